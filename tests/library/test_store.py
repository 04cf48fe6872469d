from dataclasses import replace

import numpy as np
import pytest

from lumped import Case, Sphere, Stage, Study, Until
from lumped.formats.compare.study import parse_study, study_text
from lumped.formats.compare.updates import with_library_values
from lumped.library import builtin, open_library, queries, store
from lumped.model.curves import Curve
from lumped.model.material import Material
from lumped.model.medium import Medium
from lumped.model.messages import InputError

OWN = Material(8000, Curve([(20, 450), (800, 600)]), 20, id="mine", name="Mine", family="Ours", aliases=("X-1",))


@pytest.mark.parametrize("word", ["4140", "42CrMo4", "42 crmo 4", "1.7225", "AISI 4140"])
def test_a_steel_is_found_by_the_names_people_use(seeded, word):
    assert "aisi-4140" in [row.id for row in seeded.materials(word)]
    assert seeded.material(word).id == "aisi-4140"


def test_lists_filter_and_limit(seeded):
    assert {row.family for row in seeded.media(family="Oil")} == {"Oil"}
    assert "Oil" in seeded.families("media")
    assert len(seeded.materials(limit=3)) == 3
    assert seeded.materials("'; DROP TABLE entries; --") == []


def test_a_listing_shows_the_weakest_of_the_values_that_decide_a_time(seeded):
    quality = {row.id: row.quality for row in seeded.materials() + seeded.media()}
    assert [quality[id] for id in ("aisi-4140", "copper", "water")] == ["estimate", "handbook", "measured"]


def test_a_listing_gives_the_basis_of_each_value_as_the_data_files_state_it(library):
    library.save_material(OWN)
    basis = {row.id: row.basis for row in library.materials() + library.media()}
    assert basis["aluminium-6061"] == "ρ: handbook; cp, k: estimate"
    assert [basis[id] for id in ("copper", "water", "mine")] == ["handbook", "measured", "your value"]


def test_an_own_entry_is_saved_replaced_only_on_request_and_deleted(library):
    revisions = [library.revision()]
    library.save_material(OWN)
    revisions.append(library.revision())
    with pytest.raises(InputError, match="taken"):
        library.save_material(replace(OWN, density=8100))
    assert library.material("mine") == OWN
    assert library.revision() == revisions[-1]
    open_library(library.path).save_material(replace(OWN, density=8100), replace=True)
    revisions.append(library.revision())
    assert library.material("mine").density == 8100
    library.delete_material("mine")
    assert library.materials("mine") == []
    assert len({*revisions, library.revision()}) == 4


def test_built_in_entries_are_read_only_but_can_be_copied(library):
    water = library.medium("water")
    with pytest.raises(InputError, match="built in"):
        library.save_medium(replace(water, temperature=20), replace=True)
    with pytest.raises(InputError, match="built in"):
        library.delete_medium("water")
    library.save_medium(replace(water, id=library.free_id("media", water.name)))
    assert library.medium("water-2").h == library.medium("water").h
    assert library.free_id("media", "Water") == "water-3"


def test_saving_several_is_all_or_nothing(library):
    with pytest.raises(InputError):
        library.save_all([OWN, replace(OWN, id="copper")])
    assert library.materials("mine") == []


@pytest.mark.parametrize("change", [{"id": ""}, {"id": "My Steel"}, {"name": " "}, {"name": "a\nb"}, {"note": "\0"}])
def test_words_that_a_file_could_not_carry_are_refused(library, change):
    with pytest.raises(InputError) as caught:
        library.save_material(replace(OWN, **change))
    assert caught.value.field in change


def test_a_later_version_updates_its_entries_but_never_hides_a_users(library, monkeypatch):
    library.save_material(OWN)
    theirs = replace(OWN, density=2000, name="Theirs")
    copper = replace(library.material("copper"), density=8900)
    monkeypatch.setattr(builtin, "digest", lambda: "later")
    monkeypatch.setattr(builtin, "entries", lambda category: [theirs, copper] if category == "materials" else [])
    library = open_library(library.path)
    assert library.material("copper") == copper
    assert library.material("mine") == OWN
    assert [(row.name, row.builtin) for row in library.materials(family="Ours")] == [("Mine", False)]
    library.delete_material("mine")
    assert library.material("mine") == theirs


def test_listing_5000_materials_builds_none_of_them(library, monkeypatch):
    library.save_all(Material(8000, 450, 20, id=f"heat-{n}", name=f"Heat {n}", family="Heats") for n in range(5000))
    monkeypatch.delattr(store, "entry_from")
    assert len(library.materials(family="Heats")) == 5000
    assert [row.id for row in library.materials("heat 4999")] == ["heat-4999"]


def test_saved_studies(library):
    studies = library.studies
    text = "title = \"O'Neil's\"\n"
    first = studies.save("Shaft", text)
    second = studies.duplicate(first)
    assert [study.title for study in studies.all()] == ["Shaft (copy)", "Shaft"]
    assert studies.save("Shaft, oil", "changed", replacing=first) == first
    assert (studies.text(np.int64(first)), studies.text(second)) == ("changed", text)
    studies.delete(second)
    assert studies.save("Again", text, replacing=second) not in (first, second)
    with pytest.raises(InputError, match="no longer"):
        studies.text(second)


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        (replace(OWN, density=7.85), "density really 7.85 kg/m³"),
        (replace(OWN, specific_heat=0.46), "specific heat"),
        (replace(OWN, specific_heat=4600), "any known solid"),
        (replace(OWN, conductivity=0.045), "conductivity"),
        (Medium(1.5, 60), "h really"),
        (Medium(1500, 200, flash_point=174), "flash point"),
    ],
)
def test_a_likely_slip_is_queried(entry, words):
    (query,) = queries(entry)
    assert query.code == "implausible"
    assert words in query.message  # every query has that code, so the words show which value it is about


def test_a_heating_curve_with_a_composition_is_queried(seeded):
    doubled = replace(seeded.material("steel-en1993"), steel=seeded.material("astm-a36").steel)
    assert [query.code for query in queries(doubled)] == ["implausible"]
    assert queries(replace(doubled, steel=None)) == ()


def test_a_saved_study_outlives_a_change_to_its_material_and_its_deletion(library):
    library.save_material(OWN)
    case = Case(Sphere(0.02), OWN, 850, (Stage(Until("core", 150), medium=library.medium("water")),))
    saved = library.studies.save("Ball", study_text(Study((case,))))

    library.save_material(replace(OWN, density=9000), replace=True)
    (reopened,) = parse_study(library.studies.text(saved).encode(), library=library).cases
    assert reopened == case
    updated, names = with_library_values(reopened, library)
    assert (updated.material.density, names) == (9000, {OWN.name})

    library.delete_material(OWN.id)
    assert parse_study(library.studies.text(saved).encode(), library=library).cases == (case,)
