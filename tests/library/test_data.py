"""Every built-in row against the ranges that physics allows its family, and against the rules for sources."""

import shutil
import tomllib

import pytest

from lumped.about import DATA_FOLDER
from lumped.formats.toml.entries import CarriedEntries
from lumped.library import builtin, open_library, queries
from lumped.library.entries import require_storable
from lumped.model.curves import Curve, as_curve, values_of
from lumped.model.liquids import AGITATIONS
from lumped.model.medium import GasFlow
from lumped.model.messages import InputError
from lumped.model.sources import Source

MATERIALS = list(builtin.entries("materials"))
MEDIA = list(builtin.entries("media"))

STEEL = (7600, 8050), (400, 750), (13, 85)
FAMILY_RANGES = {  # density, and cp and k at 25 °C
    "Carbon steel": STEEL,
    "Alloy steel": STEEL,
    "Tool steel": ((7600, 8200), *STEEL[1:]),  # tungsten makes a high-speed steel dense
    "Stainless steel": ((7600, 8050), (440, 510), (13, 26)),
    "Cast iron": ((6900, 7400), (400, 550), (25, 60)),
    "Aluminium": ((2600, 2900), (850, 970), (120, 240)),
    "Titanium": ((4400, 4550), (510, 560), (6, 23)),
    "Copper alloy": ((7400, 8950), (350, 430), (45, 405)),
    "Nickel alloy": ((8100, 8950), (390, 460), (9, 95)),
    "Thermocouple": ((8500, 21500), (130, 530), (18, 75)),
    "Other metal": ((1700, 19400), (130, 1050), (110, 430)),
    "Glass and ceramic": ((2200, 4000), (700, 850), (0.9, 37)),
    "Polymer": ((890, 2250), (950, 2100), (0.1, 0.55)),
    "Food": ((800, 1100), (3000, 4000), (0.4, 0.6)),
    "Battery": ((2000, 2900), (800, 1200), (0.3, 2)),
    "Teaching": ((2500, 8900), (385, 900), (1.4, 385)),
}
SOURCED = (
    *("density", "specific_heat", "conductivity", "emissivity", "melting_point", "steel", "limits"),
    *("practice", "tempering"),
    *("h", "h_range", "flash_point", "working_limit", "freezing_point", "boiling_point"),
)
PEAK_H = {
    "Oil": (400, 4000),
    "Water": (1500, 15_000),
    "Polymer": (2500, 10_000),
    "Salt": (300, 2500),
    "Fluidised bed": (300, 700),
}


def each(entries):
    return pytest.mark.parametrize("entry", entries, ids=lambda entry: entry.id)


def test_the_library_has_its_promised_size_and_ids(seeded):
    materials, media = ({row.id for row in rows} for rows in (seeded.materials(), seeded.media()))
    assert len(materials) >= 50
    assert len(media) >= 20
    assert materials >= {"aisi-4140", "stainless-304", "aluminium-6061", "copper", "inconel-600"}
    assert media >= {"oil-fast", "water", "polymer-5", "air-still"}
    assert sum(entry.steel is not None for entry in MATERIALS) >= 20


def test_the_database_returns_exactly_what_the_files_hold(seeded):
    assert {*seeded.entries("materials"), *seeded.entries("media")} == {*MATERIALS, *MEDIA}


@each(MATERIALS)
def test_a_material_lies_within_its_family(entry):
    for value, (low, high) in zip(
        (entry.density, entry.specific_heat, entry.conductivity), FAMILY_RANGES[entry.family], strict=True
    ):
        assert low <= as_curve(value).at(25) <= high
    assert 0.02 <= entry.emissivity <= 0.96
    assert entry.melting_point or entry.family in ("Food", "Battery") or entry.id == "rubber"


@each([entry for entry in MATERIALS if "steel" in entry.family])
def test_a_steel_covers_hardening_temperatures_and_counts_latent_heat_once(entry):
    assert min(entry.specific_heat.xs[-1], entry.conductivity.xs[-1]) >= 900
    if entry.steel:
        assert list(entry.specific_heat.ys) == sorted(entry.specific_heat.ys)
    elif max(entry.specific_heat.ys) > 900:
        assert "slow heating and cooling" in entry.note


@each(MEDIA)
def test_a_medium_lies_within_its_family(entry):
    if entry.transparent:
        assert isinstance(entry.h, GasFlow) or entry.h == 0
        return
    low, high = PEAK_H[entry.family]
    for h in (entry.h, *(level.h for level in entry.agitations)):
        assert low <= max(values_of(h)) <= high
    assert entry.temperature_range[0] <= entry.temperature <= entry.temperature_range[1] <= entry.working_limit
    assert 1e6 < entry.density * entry.specific_heat < 4.3e6
    assert (entry.flash_point is not None) == (entry.family == "Oil")
    if isinstance(entry.h, Curve):  # boiling: the peak lies between film boiling and convection
        assert max(entry.h.ys) > 2 * max(entry.h.ys[0], entry.h.ys[-1])


@each([entry for entry in MEDIA if entry.agitations])
def test_more_agitation_cools_faster(entry):
    levels = [level.h for level in entry.agitations]
    assert levels == sorted(set(levels))
    assert entry.agitated(entry.agitation) == entry


@each([entry for entry in MEDIA if entry.family in ("Water", "Polymer", "Oil", "Salt")])
def test_a_liquid_takes_every_agitation_and_a_variant_names_a_real_one(entry):
    assert entry.agitation_choices == AGITATIONS
    assert entry.variant_of in ["", *(real.id for real in MEDIA if real.kind == entry.kind and not real.variant_of)]


@pytest.mark.parametrize("word", ["oil", "air", "polymer", "PAG", "brine", "salt"])
def test_a_shop_word_means_one_medium(word):
    (found,) = (entry for entry in MEDIA if word in entry.aliases)
    assert not found.variant_of


@each(MATERIALS + MEDIA)
def test_every_value_has_a_source_and_raises_no_query(entry):
    stated = {field for field in SOURCED if getattr(entry, field, None) not in (None, ())}
    assert stated <= set(dict(entry.sources))
    assert all(getattr(entry, field, True) not in (None, ()) for field, _ in entry.sources)
    for _, source in entry.sources:
        assert bool(source.citation) == (source.quality != "estimate")
    assert len(entry.name) <= 24
    assert entry.note
    assert queries(entry) == ()
    require_storable(entry)


def test_every_listed_source_is_used():
    text = "\n".join(path.read_text("utf-8") for path in (DATA_FOLDER / "sources").iterdir())
    listed = tomllib.loads(text)["sources"].values()
    used = {source.citation for entry in MATERIALS + MEDIA for _, source in entry.sources}
    assert {source.get("citation", "") for source in listed} == used


def test_an_entry_of_a_study_file_can_be_pasted_into_the_data_folder(tmp_path, monkeypatch):
    shutil.copytree(DATA_FOLDER, tmp_path / "data")
    monkeypatch.setattr(builtin, "DATA_FOLDER", tmp_path / "data")
    medium = '[media.tank-3]\nliquid = "polymer"\nh = "2500 W/m2K"\ntemperature = "95 °F"\nconcentration = "12 %"'
    material = '[materials.our-d2]\nbase = "D2"\ntempering = [["200 °C", "61 HRC"], ["540 °C", "54 HRC"]]'
    (tmp_path / "data" / "media" / "ours.toml").write_text(medium, "utf-8")
    (tmp_path / "data" / "materials" / "ours.toml").write_text(material, "utf-8")
    library = open_library(tmp_path / "library.db")
    assert (library.medium("tank-3").temperature, library.medium("tank-3").concentration) == (35, 0.12)
    assert library.material("our-d2").tempering == ((200, 61), (540, 54))
    assert library.material("our-d2").practice == library.material("D2").practice


def test_a_table_without_its_category_is_refused_with_the_name_of_its_file(tmp_path, monkeypatch):
    (tmp_path / "media").mkdir()
    (tmp_path / "media" / "ours.toml").write_text('[tank-3]\nh = "2500 W/m2K"', "utf-8")
    monkeypatch.setattr(builtin, "DATA_FOLDER", tmp_path)
    with pytest.raises(InputError) as caught:
        builtin.entries("media")
    assert caught.value.field == "ours.toml"


def test_a_material_borrows_only_thermal_properties_from_the_one_that_it_is_like(built_in):
    carried = CarriedEntries(built_in)
    ours = {"like": "D2", "density": "7500 kg/m3", "emissivity": 0.5, "sources": {"density": "lab"}}
    carried.take_from({"sources": {"lab": {"quality": "measured", "citation": "Lab 12"}}, "materials": {"ours": ours}})
    material = carried.material("ours")
    d2 = built_in.material("D2")
    assert (material.density, material.conductivity, material.family) == (7500, d2.conductivity, d2.family)
    assert (material.steel, material.practice, material.tempering, material.aliases) == (None, None, (), ())
    borrowed = {key: dict(d2.sources)[key] for key in ("specific_heat", "conductivity", "melting_point")}
    assert dict(material.sources) == borrowed | {"density": Source("measured", "Lab 12")}


def test_an_unknown_source_is_refused(built_in):
    with pytest.raises(InputError) as caught:
        CarriedEntries(built_in).take_from({"materials": {"ours": {"like": "D2", "sources": {"density": "lab"}}}})
    assert caught.value.field == "materials.ours.sources.density"
