"""The Library page, without a browser. Expected values are what was typed, or the exact factors between units."""

import shutil
from dataclasses import replace

import pytest

from lumped import Material, open_library
from lumped.model.sources import Source
from lumped.ui.editors.entries import MOST_OPTIONS
from tests.page_driver import Page


@pytest.fixture
def library(seeded, tmp_path):
    """Open the library at the path that the page uses."""
    return open_library(shutil.copy(seeded.path, tmp_path / "library.db"))


@pytest.fixture
def page(library):
    return Page("library")


def listed(page):
    return list(page.app.dataframe[0].value["Name"])


def test_search_and_filters_narrow_the_list_and_outlive_a_change_of_tab(page):
    page.set("Search", "1.4301").open("library:materials:tab", "Values and sources")
    assert listed(page) == ["Stainless 304"]
    assert "Handbook: " in page.text
    page.open("library:tab", "Media").set("Family", "Oil").set("Show", "sourced")
    assert listed(page) == ["Fast oil", "Oil, by agitation"]
    assert listed(page.open("library:tab", "Materials")) == ["Stainless 304"]
    assert "Nothing matches" in page.set("Search", "unobtainium").text


def test_a_built_in_entry_can_only_be_copied_and_a_changed_value_loses_its_source(page, library):
    original = library.material("copper")
    page.set("Search", " ".join(original.aliases))
    assert "Edit" not in [button.label for button in page.app.button]
    page.click("Copy").set("Name", "Our copper").set("Density (kg/m³)", 8800).set("Emissivity", 0.5)
    page.set("Emissivity: basis", "measured").set("Emissivity: source", "Lab report 12").click("Save")

    saved = library.material("our-copper")
    expected = dict(original.sources) | {"emissivity": Source("measured", "Lab report 12")}
    del expected["density"]
    assert dict(saved.sources) == expected
    assert (saved.density, saved.conductivity) == (8800, original.conductivity)
    assert library.material("copper") == original
    assert "ρ: your value; cp, k: handbook" in page.text


def test_a_slip_is_queried_and_an_impossible_value_refused(page, library):
    assert "Not saved: name: is missing" in page.click("New material").click("Save").text
    page.set("Name", "Foam").set("Density (kg/m³)", -1).click("Save")
    assert "Not saved: density" in page.text
    page.set("Density (kg/m³)", 7.85).click("Save")
    assert "really 7.85 kg/m³" in page.text
    assert library.listing("materials", own=True) == []
    page.set("These values are right", True).click("Save")
    assert library.material("foam").density == 7.85


def test_editing_in_other_units_changes_only_what_was_typed(page, library):
    own = replace(library.medium("water-grossmann"), id="tank", name="Tank", note="Long. " * 200 + "\nTwo lines.")
    library.save_medium(own)
    page.open("library:tab", "Media").set("Show", "own").click("Edit").set("Units", "US")
    page.set("Working limit (°F)", 122).open("library:tab", "Materials").open("library:tab", "Media").click("Save")
    assert replace(library.medium("tank"), sources=own.sources) == replace(own, working_limit=50)

    page.click("Edit").set("Units", "SI").set("h (W/(m²·K))", 1234).click("Save")
    assert (library.medium("tank").h, library.medium("tank").agitations) == (1234, ())


def test_a_long_list_keeps_the_entry_that_was_just_saved(page, library):
    library.save_all(Material(8000, 450, 20, id=f"heat-{n}", name=f"Heat {n}") for n in range(MOST_OPTIONS + 50))
    page.click("New material").set("Name", "Zinc die").set("Family", "Zinc").click("Save")
    assert "Zinc die · Zinc" in page.text
    assert len(listed(page)) == MOST_OPTIONS


@pytest.mark.parametrize(
    ("search", "words"),
    [
        ("4140", "against the band of AISI 4140H"),
        ("5160", "Nine heats in ten lie in the range"),
        ("52100", "No hardness can be given for AISI 52100"),
        ("6061", "has no composition"),
    ],
)
def test_the_end_quench_says_how_far_it_holds(page, search, words):
    assert words in page.set("Search", search).open("library:materials:tab", "End quench").text


def test_deleting_an_entry_asks_first(page, library):
    name = "![a](b) <b>$x$</b> :red[=1+1]"
    assert f"{name} is saved" in page.click("Copy").set("Name", name).click("Save").text
    (id,) = (row.id for row in library.listing("materials") if row.name == name)
    assert f"Delete {name}?" in page.open(f"library:materials:delete:{id}").text
    assert library.material(id).name == name
    page.click("Yes, delete it")
    assert name not in [row.name for row in library.listing("materials")]


def test_an_import_is_previewed_and_a_doubtful_value_must_be_confirmed(page, library):
    def upload(last_row):
        text = f"name;density (kg/m3);cp (J/kgK);k (W/mK)\nGood;2700;900;160,5\n{last_row}\n"
        page.app.file_uploader[0].set_value(("ours.csv", text.encode(), "text/csv"))
        return page.run().text

    page.open("library:tab", "Import and export")
    assert "row 3" in upload("Bad;heavy;480;40")
    assert "really 7.85" in upload("Light;7,85;480;40")
    assert page.widget("Import").disabled
    page.set("These values are right", True).click("Import")
    assert library.material("Light").density == 7.85
