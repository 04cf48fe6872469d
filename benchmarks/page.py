"""The page's speed in Chromium: a redraw against a bare Streamlit page, the first page, and ten tabs at once."""

import tempfile
import time
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, sync_playwright

from benchmarks.browser import PATIENCE, Tab, launch, serving

BARE = Path(__file__).with_name("bare_page.py")
BARE_FLAGS = (
    "--server.address=127.0.0.1",
    "--server.headless=true",
    "--browser.gatherUsageStats=false",
    "--server.port",
)
CHART = "[data-testid=stVegaLiteChart] .mark-line path"
CHANGES, TABS = 15, 10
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


def first_page(browser: Browser, folder: Path) -> float:
    """From the command to the first chart. The kernel's cache is in the folder, so the first call finds it cold."""
    start = time.perf_counter()
    with serving(folder, NUMBA_CACHE_DIR=str(folder / "cache")) as address:
        page = browser.new_page()
        page.goto(address)
        page.wait_for_selector(CHART, state="attached", timeout=PATIENCE)
        seconds = time.perf_counter() - start
        page.close()
    return seconds


def many_tabs(browser: Browser, address: str) -> None:
    tabs = [Tab(browser, address) for _ in range(TABS)]
    alone = median(redraw(tab, 60.0 + number) for number, tab in enumerate(tabs))
    for number, tab in enumerate(tabs):
        change(tab, 80.0 + number)
    together = [tab.page.evaluate("window.redraw") / 1000 for tab in tabs]
    apart = all(f"{80 + number} mm" in tab.messages for number, tab in enumerate(tabs))
    print(f"{TABS} tabs open: {alone:.2f} s one at a time; all changed together, {median(together):.2f} s", end="")
    print(f" (slowest {max(together):.2f} s); studies kept apart: {apart}")


def main() -> None:
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        browser, folder = launch(playwright), Path(name)
        cold, warm = first_page(browser, folder), first_page(browser, folder)
        print(f"first page: {cold:.1f} s with a cold kernel cache, {warm:.1f} s with a warm one", flush=True)
        with serving(folder, ("-m", "streamlit", "run", str(BARE), *BARE_FLAGS)) as bare, serving(folder) as ours:
            tabs = Tab(browser, bare), Tab(browser, ours)
            pairs = [[redraw(tab, 26.0 + number) for tab in tabs] for number in range(CHANGES)]
            least, compare = (median(times) for times in zip(*pairs, strict=True))
            print(
                f"redraw: {compare:.2f} s against {least:.2f} s for the bare page: {compare / least:.2f}× (at most "
                "1.5×)"
            )
            many_tabs(browser, ours)


if __name__ == "__main__":
    main()
