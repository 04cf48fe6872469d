"""Time the pages with and without 5,000 more materials: `python -m benchmarks.library`.

The two servers are used in turn, so that a busy machine slows both alike.
"""

import statistics
import tempfile
import time
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.browser import Tab, launch, serving
from lumped.library import open_library

EXTRA_MATERIALS = 5000
SEARCHES = ("s", "st", "ste", "stee", "steel", "a", "al", "all", "allo", "alloy", "4")  # each new, so none is cached
WARM_UP_TURNS = 2  # turns that are not counted
SETTLE_TIME = 0.35  # s that Tab.settle waits after the page has come to rest

Action = Callable[[Tab, int], None]
ACTIONS: dict[str, tuple[str, Action]] = {
    "Library: open the page": ("library", lambda tab, _: _reload(tab)),
    "Library: search": ("library", lambda tab, turn: tab.fill("Search", SEARCHES[turn])),
    "Compare: pick a material": ("", lambda tab, turn: tab.choose("Material", ("AISI 4130", "AISI 4140")[turn % 2])),
    "Compare: change a size": ("", lambda tab, turn: tab.fill("Diameter (mm)", 30 + turn % 2)),
    # Last, since a new tab opens in the units that were last chosen.
    "Library: switch units": ("library", lambda tab, turn: tab.click(("US", "SI")[turn % 2])),
}


def _reload(tab: Tab) -> None:
    tab.page.reload()
    tab.page.wait_for_selector(".lumped-callout")
    tab.settle()


def _fill_library(folder: Path, extra: int) -> int:
    """Create a library with this many extra materials, and return its number of materials."""
    library = open_library(folder / "library.db")
    steel = library.material("aisi-4340")
    library.save_all(replace(steel, id=f"heat-{n}", name=f"Heat {n}") for n in range(extra))
    return len(library.materials())


def _seconds(action: Action, tab: Tab, turn: int) -> float:
    """Return the seconds that the page takes to answer an action."""
    started = time.perf_counter()
    action(tab, turn)
    return time.perf_counter() - started - SETTLE_TIME


def main() -> None:
    with ExitStack() as stack:
        browser = launch(stack.enter_context(sync_playwright()))
        folders = [Path(stack.enter_context(tempfile.TemporaryDirectory())) for _ in range(2)]
        counts = [_fill_library(folder, extra) for folder, extra in zip(folders, (0, EXTRA_MATERIALS), strict=True)]
        servers = [stack.enter_context(serving(folder)) for folder in folders]
        print(f"{'median seconds, by materials':30}{counts[0]:8,}{counts[1]:8,}   ratio")
        for title, (path, action) in ACTIONS.items():
            tabs = [Tab(browser, f"{server}/{path}") for server in servers]
            turns = [[_seconds(action, tab, turn) for tab in tabs] for turn in range(len(SEARCHES))]
            few, many = map(statistics.median, zip(*turns[WARM_UP_TURNS:], strict=True))
            print(f"{title:30}{few:8.2f}{many:8.2f}{many / few:8.2f}")
            for tab in tabs:
                tab.page.context.close()


if __name__ == "__main__":
    main()
