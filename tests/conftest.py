import gc
import sys
from functools import cache
from uuid import uuid4

import pytest
from hypothesis import HealthCheck, settings

from lumped import open_library
from lumped.cli import main
from lumped.library import builtin
from lumped.report.compare.view import View
from lumped.ui import background

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_collection_finish():
    """Keep the garbage collector from walking the imported libraries again and again."""
    gc.freeze()
    gc.set_threshold(50_000, 20, 100)


@pytest.fixture(autouse=True)
def own_database(request, tmp_path_factory, monkeypatch):
    """Keep every test away from the user's library. A test that has a folder of its own finds its library there."""
    if "tmp_path" in request.fixturenames:
        path = request.getfixturevalue("tmp_path") / "library.db"
    else:  # pytest is slow to number thousands of folders
        path = tmp_path_factory.getbasetemp() / "libraries" / uuid4().hex / "library.db"
    monkeypatch.setenv("LUMPED_DB", str(path))


@pytest.fixture(autouse=True)
def no_browser_is_drawing(monkeypatch):
    """Skip the wait for the browser, since a page that runs in this process has none."""
    monkeypatch.setattr(background, "DRAWING_TIME", 0)


@pytest.fixture(scope="session", autouse=True)
def data_is_read_once():
    """Read the files in data/ again only if a test has changed them, since hundreds of tests fill a new library."""
    read = builtin.entries
    read_once = cache(lambda category, _digest: read(category))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(builtin, "entries", lambda category: list(read_once(category, builtin.digest())))
        yield


@pytest.fixture(scope="session")
def built_in(tmp_path_factory):
    """The library as it ships. Tests only read it."""
    return open_library(tmp_path_factory.mktemp("built-in") / "library.db")


@pytest.fixture
def without_ranges(monkeypatch):
    """Leave out Compare's sampled timers, which take a second for each change."""
    monkeypatch.setattr(View, "spreads_in_turn", lambda *_: iter(()))


@pytest.fixture
def command(monkeypatch, capsys):
    """Run `lumped` in this process. Returns its exit status, standard output and standard error."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["lumped", *map(str, arguments)])
        with pytest.raises(SystemExit) as exit:
            main()
        return exit.value.code or 0, *capsys.readouterr()

    return run
