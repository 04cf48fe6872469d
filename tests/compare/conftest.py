import pytest

from tests.page_driver import Page


@pytest.fixture
def page(without_ranges):
    """Open the Compare page on its example: a 25 mm bar of 4140 in oil, polymer, water and air."""
    return Page("compare")
