"""The page's speed in Chromium: a redraw against a bare Streamlit page, the first page, and ten tabs at once."""

import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, sync_playwright

from benchmarks.browser import APP, PATIENCE, Tab, launch, serving

BARE = (
    *("-m", "streamlit", "run", str(Path(__file__).with_name("bare_page.py"))),
    "--server.address=127.0.0.1",
    "--server.headless=true",
    "--browser.gatherUsageStats=false",
    "--server.port",
)
CHART = "[data-testid=stVegaLiteChart] .mark-line path"
STARTS = 5
CHANGES = 21
TABS = 10
# From the key press until the first line of both charts has another shape, and has been painted.
WATCH = """() => {
    const shapes = () => [...document.querySelectorAll('[data-testid=stVegaLiteChart]')].map(
        chart => chart.querySelector('.mark-line path')?.getAttribute('d'));
    const before = shapes();
    window.redraw = new Promise(done => document.addEventListener('keydown', () => {
        const start = performance.now();
        const look = () => {
            const now = shapes();
            const redrawn = now.length == 2 && now.every((shape, n) => shape && shape != before[n]);
            if (redrawn) done(performance.now() - start);
            else requestAnimationFrame(look);
        };
        look();
    }, {once: true, capture: true}));
}"""


def change(tab: Tab, diameter: float) -> None:
    box = tab.page.get_by_label("Diameter (mm)", exact=True)
    box.fill(str(diameter))
    tab.page.evaluate(WATCH)
    box.press("Enter")


def redraw(tab: Tab, diameter: float) -> float:
    change(tab, diameter)
    seconds = tab.page.evaluate("window.redraw") / 1000
    tab.settle()
    return seconds


def first_page(browser: Browser, folder: Path, arguments: Sequence[str] = APP) -> tuple[float, float]:
    """Time the wait from the command to the inputs, and to the first chart. In a new folder the kernel must compile."""
    start = time.perf_counter()
    seconds = []
    with serving(folder, arguments, NUMBA_CACHE_DIR=str(folder / "cache")) as address:
        page = browser.new_page()
        page.goto(address)
        for selector in ("[data-testid=stSidebar] input", CHART):
            page.wait_for_selector(selector, state="attached", timeout=PATIENCE)
            seconds.append(time.perf_counter() - start)
        page.close()
    return seconds[0], seconds[1]


def many_tabs(browser: Browser, address: str) -> None:
    tabs = [Tab(browser, address) for _ in range(TABS)]
    alone = median(redraw(tab, 60.0 + number) for number, tab in enumerate(tabs))
    for number, tab in enumerate(tabs):
        change(tab, 80.0 + number)
    together = [tab.page.evaluate("window.redraw") / 1000 for tab in tabs]
    apart = all(f"{80 + number} mm" in tab.title for number, tab in enumerate(tabs))
    print(f"{TABS} tabs open: {alone:.2f} s one at a time; all changed together, {median(together):.2f} s", end="")
    print(f" (slowest {max(together):.2f} s); studies kept apart: {apart}")


def report(work: str, pairs: list[list[float]]) -> None:
    bare, ours = (median(times) for times in zip(*pairs, strict=True))
    print(f"{work}: {ours:.2f} s, {ours / bare:.2f}× the bare page's {bare:.2f} s", flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        browser = launch(playwright)
        folder = Path(name)
        inputs, chart = first_page(browser, folder)
        print(f"never started before: the inputs after {inputs:.1f} s, the first chart after {chart:.1f} s", flush=True)
        starts = [[first_page(browser, folder, command)[1] for command in (BARE, APP)] for _ in range(STARTS)]
        report("first chart", starts)
        with serving(folder, BARE) as bare, serving(folder) as ours:
            tabs = Tab(browser, bare), Tab(browser, ours)
            report("redraw", [[redraw(tab, 26.0 + number) for tab in tabs] for number in range(CHANGES)])
            many_tabs(browser, ours)


if __name__ == "__main__":
    main()
