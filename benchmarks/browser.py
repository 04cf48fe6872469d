"""Start the dashboard and use it in Chromium. The browser tests and the page's benchmarks share this."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Literal

from playwright.sync_api import Browser, Playwright, ViewportSize, expect

BROWSERS = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
)
PATIENCE = 120_000  # ms: enough for the solver to compile on a busy machine
APP = ("-m", "lumped", "app", "--no-browser", "--port")


def find_browser() -> str | None:
    return next(filter(None, map(shutil.which, filter(None, (os.environ.get("LUMPED_BROWSER"), *BROWSERS)))), None)


def launch(playwright: Playwright) -> Browser:
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-gpu"]
    return playwright.chromium.launch(executable_path=find_browser(), args=quiet)


@contextmanager
def serving(folder: Path, arguments: Sequence[str] = APP, port: int = 0, **environment: str) -> Iterator[str]:
    """Run a server with its library in `folder`, and give its address. `arguments` end with the flag for the port."""
    if not port:
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
    variables = {**os.environ, "LUMPED_DB": str(folder / "library.db"), **environment}
    with (folder / "server.log").open("w") as log:
        server = subprocess.Popen(
            [sys.executable, *arguments, str(port)], cwd=folder, env=variables, stdout=log, stderr=log
        )
    try:
        deadline = time.monotonic() + 60
        while not _listening(port):
            if server.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"The server did not start: {(folder / 'server.log').read_text()}")
            time.sleep(0.05)
        yield f"http://127.0.0.1:{port}"
    finally:
        server.kill()
        server.wait()


def _listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Tab:
    """One browser tab. Each action waits until the page has run to its end."""

    def __init__(
        self,
        browser: Browser,
        url: str,
        scheme: Literal["light", "dark"] = "light",
        height: int = 900,
        width: int = 1366,
    ) -> None:
        screen: ViewportSize = {"width": width, "height": height}
        self.page = browser.new_context(viewport=screen, color_scheme=scheme, reduced_motion="reduce").new_page()
        self.requests: list[str] = []
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.go_to(url)

    def go_to(self, url: str) -> None:
        self.page.goto(url)
        self.page.wait_for_selector(".lumped-title", timeout=PATIENCE)
        self.settle()

    def settle(self) -> None:
        """Wait until the script has been at rest for a while, since one run can start another."""
        self.page.evaluate("window.restingSince = performance.now()")
        self.page.wait_for_function(
            """() => {
                const state = document.querySelector('[data-testid=stApp]').dataset.testScriptState;
                if (state != 'notRunning') window.restingSince = performance.now();
                return performance.now() - window.restingSince > 350;
            }""",
            polling=25,  # ms: asking at every frame would keep the browser painting
            timeout=PATIENCE,
        )
        expect(self.page.get_by_test_id("stException")).to_have_count(0)

    def fill(self, label: str, value: object, nth: int = 0) -> None:
        box = self.page.get_by_label(label, exact=True).nth(nth)
        box.fill(str(value))
        box.press("Enter")
        self.settle()

    def choose(self, label: str, option: str, nth: int = 0) -> None:
        box = self.page.get_by_role("combobox", name=label, exact=True).nth(nth)
        box.click()
        box.fill(option)
        matches = self.page.get_by_role("option").filter(has_text=option)
        matches.first.wait_for()
        named = matches.filter(has_text=re.compile(f"^{re.escape(option)}"))  # rather than one that has it as an alias
        (named if named.count() else matches).first.click()
        self.settle()
        if self.page.get_by_role("listbox").count():  # a list of several stays open
            self.page.keyboard.press("Escape")

    def type_into_cell(self, row: int, column: int, text: str) -> None:
        """Type into the first table on the page. It is a canvas, so it is worked by the keyboard."""
        grid = self.page.get_by_test_id("stDataFrame").first
        selected = grid.locator("td[aria-selected=true]")
        for _ in range(20):  # a canvas that is still being drawn drops the click
            if selected.count():
                break
            grid.click(position={"x": 60, "y": 52})
            self.page.wait_for_timeout(300)
        grid.get_by_test_id("data-grid-canvas").focus()
        for key in ("Control+Home", *["ArrowDown"] * row, *["ArrowRight"] * column, "Enter"):
            self.page.keyboard.press(key, delay=60)
        box = self.page.locator(".gdg-input")
        box.fill(text)
        box.press("Enter", delay=60)
        self.settle()

    def click(self, text: str, nth: int = 0) -> None:
        """Click a button, tab, switch or link, which is found by its words."""
        self.page.get_by_text(text, exact=True).filter(visible=True).nth(nth).click()
        self.settle()

    def download(self, text: str) -> bytes:
        with self.page.expect_download(timeout=PATIENCE) as download:
            self.page.get_by_text(text, exact=True).filter(visible=True).first.click()
        return Path(download.value.path()).read_bytes()

    def upload(self, name: str, data: bytes, nth: int = 0) -> None:
        with self.page.expect_response(lambda response: "upload_file" in response.url):
            self.page.locator("input[type=file]").nth(nth).set_input_files(
                {"name": name, "mimeType": "text/plain", "buffer": data}
            )
        self.settle()

    def expect_charts(self, count: int) -> None:
        expect(self.page.locator("[data-testid=stVegaLiteChart] .marks")).to_have_count(count, timeout=PATIENCE)

    def row(self, label: str) -> list[str]:
        """Return the cells of the first table row whose label starts with these words."""
        for row in self.page.locator(".lumped-table tbody tr").all_inner_texts():
            if row.startswith(label):
                return row.split("\t")[1:]
        raise LookupError(f"No row starts with {label!r}")

    @property
    def title(self) -> str:
        return self.page.locator(".lumped-title").inner_text()

    @property
    def messages(self) -> str:
        return "\n".join(self.page.locator(".lumped-callout").all_inner_texts())
