"""Choices that show in two places on Compare, and must be one choice: the sheet's case and the shop's furnaces."""

import pytest

from lumped import Equipment, open_library
from lumped.ui import downloads
from lumped.ui.compare import exports
from tests.compare.page_support import cycle_tab, opened, stages


@pytest.fixture
def requested(monkeypatch):
    """Collect the page setup of each document that is asked for, in place of typesetting it."""
    setups = []
    monkeypatch.setattr(exports, "report_bytes", lambda _view, _ending, setup: setups.append(setup) or b"")
    return setups


def test_the_sheet_is_for_the_case_that_the_cycle_tab_shows(page, requested):
    page.set("Media", ["water", "oil-fast"]).click("Operator sheet")
    assert requested[-1].case == opened(page).view().best.name == "Fast oil"

    water = [case.name for case in opened(page).cases].index("Water")
    cycle_tab(page, water).open("compare:tab", "Curves")
    page.click("Operator sheet")
    assert (requested[-1].case, requested[-1].sheet_only) == ("Water", True)
    assert page.widget("Operator sheet").help.startswith("For Water")
    assert '"name": "sheet-water-25-mm' in page.app.session_state[downloads.FINISHED_FILE_KEY].script
    page.click("Full report")
    assert (requested[-1].case, requested[-1].sheet_only) == ("Water", False)


def furnaces_of(page, case):
    return [(stage.role, stage.equipment.id) for stage in stages(page, case) if stage.equipment]


def test_a_furnace_is_one_value_in_the_sidebar_and_the_cycle_table(page):
    page.set("Media", ["oil-fast", "water"]).set("Treatment", "harden-and-temper").open("fold:Load")
    assert "Heating furnace" not in [box.label for box in page.app.selectbox]
    library = open_library()
    for name in ("box", "pit"):
        library.save_equipment(Equipment("furnace", library.medium("furnace"), name=name, id=name))
    set_points = [stage.set_point for stage in stages(page)]

    cycle_tab(page).set("Heating furnace", "equipment box").set("Tempering furnace", "equipment pit")
    for case in (0, 1):
        assert furnaces_of(page, case) == [("heat", "box")] * 2 + [("temper", "pit")] * 2
    assert page.widget("Stage 2 medium").value == "equipment box"
    assert page.set("Stage 1 medium", "equipment pit").widget("Heating furnace").value == "equipment pit"
    assert furnaces_of(page.set("Heating furnace", ""), 0) == [("temper", "pit")] * 2
    assert [stage.set_point for stage in stages(page)] == set_points
