"""The wait for the timers in Chromium: four cases that are hardened and tempered, against a bare page's redraw."""

import tempfile
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright

from benchmarks.browser import Tab, launch, serving
from benchmarks.page import BARE, redraw

CHANGES = 5
# Gives the milliseconds from the key press until the verdict has the new size's timer, and until every case has one.
WATCH = """(size) => {
    window.timers = new Promise(done => document.addEventListener('keydown', () => {
        const start = performance.now();
        let recommended = null, waited = false;
        const look = () => {
            const title = document.querySelector('.lumped-title')?.textContent ?? '';
            const table = document.querySelector('.lumped-table')?.textContent ?? '…';
            const waiting = table.includes('…');
            const verdict = document.querySelector('.lumped-callout.answer')?.textContent ?? '';
            waited ||= waiting && title.startsWith(size);
            if (waited && verdict.includes('timer')) recommended ??= performance.now() - start;
            if (waited && !waiting) done([recommended, performance.now() - start]);
            else if (performance.now() - start > 30000) done([NaN, NaN]);
            else setTimeout(look, 20);
        };
        look();
    }, {once: true, capture: true}));
}"""


def wait_for_timers(tab: Tab, diameter: int) -> list[float]:
    """Change the diameter, and return the seconds until the recommended case's timer and until the last timer."""
    box = tab.page.get_by_label("Diameter (mm)", exact=True)
    box.fill(str(diameter))
    tab.page.evaluate(WATCH, str(diameter))
    box.press("Enter")
    milliseconds = tab.page.evaluate("window.timers")
    tab.settle()
    return [value / 1000 for value in milliseconds]


def main() -> None:
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        browser = launch(playwright)
        folder = Path(name)
        with serving(folder, BARE) as bare_address, serving(folder) as address:
            bare = Tab(browser, bare_address)
            compare = Tab(browser, address)
            compare.choose("Treatment", "Harden and temper")
            compare.click("Specification")
            compare.fill("Min", 28)
            compare.fill("Max", 32)
            runs = [(redraw(bare, size), *wait_for_timers(compare, size)) for size in range(26, 26 + CHANGES)]
    bare_time, recommended, last = (median(times) for times in zip(*runs, strict=True))
    for work, seconds in (("the recommended case's timer", recommended), ("the last timer", last)):
        print(f"{work}: {seconds:.2f} s, {seconds / bare_time:.1f}× the bare page's redraw of {bare_time:.2f} s")


if __name__ == "__main__":
    main()
