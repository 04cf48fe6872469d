"""A heat's readings and the recipe, on Compare."""

from dataclasses import replace

import numpy as np
import pytest

from lumped.model.unit_sizes import SIXTEENTH
from tests.page_driver import Page


@pytest.fixture
def page(without_ranges):
    return Page("compare")


def steel_of(page):
    return page.app.session_state["open study"].study().cases[0].material.steel


def test_readings_are_pasted_and_kept(page):
    page.open("shared:material:open").app.text_area[0].set_value("1 4 8\n57 55")
    assert "3 distances but 2 hardnesses" in page.run().text
    page.app.text_area[0].set_value("1 4 8\n57 55 52")
    page.run().set("Distances in", SIXTEENTH)
    assert np.array(steel_of(page).jominy) == pytest.approx(
        np.array([[1 / 16, 57], [1 / 4, 55], [1 / 2, 52]]) * [0.0254, 1]
    )
    page.open("shared:material:open", False).open("shared:material:open")
    assert page.app.text_area[0].value == "1 4 8\n57 55 52"


def test_only_a_tempered_case_is_told_of_tempering(page):
    untempered = page.open("compare:tab", "Hardness").text
    assert not any(words in untempered for words in ("as quenched", "against the temper", "embrittle"))
    text = page.set("Treatment", "harden-and-temper").text
    assert "Core hardness as quenched" in text
    assert "Core tensile strength" in text
    assert "can embrittle this steel" in text


def material_of(page):
    return page.app.session_state["open study"].study().cases[0].material


def paste(page, label, text):
    next(area for area in page.app.text_area if label in area.label).set_value(text)
    return page.run()


def test_a_certificate_is_pasted_and_a_slip_of_ppm_is_refused(page):
    page.open("shared:material:open")
    assert "20 ppm is 0.002 %" in paste(page, "certificate", "C 0.41 Mn 0.85 B 20").text
    paste(page, "certificate", "Heat C Mn Cr Mo Sn B J4 J16\nH1 0.42% 0.8% 1.1 0.2 0.01 3 ppm 55 42")
    assert "Sn" in page.text
    steel = steel_of(page.run())
    assert (steel.composition.C, steel.composition.B, page.widget("Cr (%)").value) == (0.42, 0.0003, 1.1)
    assert steel.jominy == ((0.00635, 55), (0.0254, 42))
    assert "20 ppm is 0.002 %" in page.set("B (%)", 20).text
    assert steel_of(page) == steel


def test_j_numbers_set_the_unit_of_pasted_readings(page):
    paste(page.open("shared:material:open"), "Jominy", "J4 J16\n55 42")
    assert np.array(steel_of(page).jominy) == pytest.approx(np.array([[0.00635, 55], [0.0254, 42]]))


def test_practice_and_a_suppliers_table_are_edited_under_properties(page):
    page.set("Material", "tool-h13").open("shared:material:open").open("shared:material:practice:open")
    h13 = material_of(page)
    assert h13.id == "tool-h13"
    assert "Harden at 996 to 1050 °C" in page.text
    assert "needs 2 to" in paste(page, "tempering table", "540 52").text
    paste(page, "tempering table", "°F 1004 1112\nHRC 52 45-47")
    page.set("Harden up to (°C)", 1030).set("Normalise from (°C)", 900).set("Normalise up to (°C)", 920)
    page.open("shared:material:practice:open", False)
    edited = material_of(page)
    assert edited.tempering == ((540, 52), (600, 46))
    assert edited.practice == replace(h13.practice, hardening=(996, 1030), normalising=(900, 920))
    assert not dict(edited.sources).keys() & {"practice", "tempering"}


def test_opening_the_practice_changes_nothing(page):
    page.set("Material", "aluminium-7075").open("shared:material:open").open("shared:material:practice:open")
    assert material_of(page.run()).id == "aluminium-7075"
