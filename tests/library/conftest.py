import shutil

import pytest

from lumped.library import open_library


@pytest.fixture(scope="session")
def seeded(tmp_path_factory):
    """Return a library that is shared by every test that only reads."""
    return open_library(tmp_path_factory.mktemp("seeded") / "library.db")


@pytest.fixture
def library(seeded, tmp_path):
    return open_library(shutil.copy(seeded.path, tmp_path / "library.db"))
