"""A name that fits one entry is taken; a near miss is never taken."""

import pytest

from lumped import InputError, Material
from lumped.library.entries import CATEGORIES

MATERIALS = {
    "aisi-4140": "4140; SAE 4140; sae4140; 4140H; 4140 steel; 42 CrMo 4; 42CrMo4+QT; EN 19; EN19T; 1,7225; G41400; "
    "4140 annealed; 4140 PH; 42CrMo4 V; 4140 / 42CrMo4; 42CrMo4 (1.7225); AISI 4140 alloy steel",
    "stainless-304": "304 SS; SS304; 304L; AISI 304; Type 304; stainless steel 304; S30400",
    "aluminium-6061": "6061-T6; 6061 T651; Al 6061; AA6061; 6061 aluminum; EN AW-6061",
    "inconel-718": "718; IN718; alloy 718",
    "tool-h13": "H-13; AISI H13; H13 steel",
    "aisi-10b38": "10B38; SAE 10B38",
    "bs-en9": "EN9; EN 9; 070M55",
    "stainless-303": "303; 303 SS",
}
MEDIA = {
    "water": "Water; WATER; water quench",
    "oil-conventional": "oil; Conventional oil; oil quench; OQ",
    "oil-fast": "Fast oil; oil, fast",
    "air-still": "air; still air; air cooled",
    "polymer": "polymer; polymer solution; water-polymer",
    "brine": "salt brine; Salt-water brine; brine solution; NaCl solution",
}


@pytest.mark.parametrize(("category", "names"), [("materials", MATERIALS), ("media", MEDIA)])
def test_names_that_people_use_are_taken(seeded, category, names):
    wanted = {name: id for id, listed in names.items() for name in listed.split("; ")}
    assert {name: seeded.entry(category, name).id for name in wanted} == wanted


@pytest.mark.parametrize("category", CATEGORIES)
def test_no_name_of_an_entry_gives_another_entry(seeded, category):
    names = seeded.names(category)
    for row in seeded.listing(category):
        assert row.id in [match.id for match in names.fitting(row.name)]


@pytest.mark.parametrize(
    ("category", "name", "words", "never"),
    [
        ("media", "liquid nitrogen", "unknown medium", "bar"),
        ("media", "nitrogen", '"nitrogen-6bar"', "argon"),
        ("media", "gas quench", "fits more than one", "water"),
        ("media", "oil 10 %", "unknown medium", "polymer"),
        ("materials", "water", "It is a medium", "Did you mean"),
        ("materials", "coper", 'Did you mean "copper"', "aisi"),
        ("materials", "1099", '"aisi-1095"', "aluminium"),
        ("materials", "10B35", '"aisi-10b38"', "aisi-1038"),
        ("materials", "41B40", "unknown material", "Did you mean"),
        ("materials", "30Mn5", "unknown material", "Did you mean"),
        ("materials", "440A", "unknown material", "Did you mean"),
        ("materials", "5052", "unknown material", "Did you mean"),
        ("materials", "inconnel 600", '"inconel-600"', "aisi"),
        ("materials", "SAE 1100", "unknown material", "aluminium"),
        ("materials", "SS 4140", "unknown material", "stainless"),
        ("materials", "4140 / 4340", "unknown material", "Did you mean"),
        ("materials", "steel", "unknown material", "copper"),
        ("materials", "", "unknown material", "Did you mean"),
    ],
)
def test_any_other_name_is_refused_with_entries_of_its_kind(seeded, category, name, words, never):
    with pytest.raises(InputError, match=words) as caught:
        seeded.entry(category, name)
    assert never not in str(caught.value)


def test_a_polymers_name_may_give_its_concentration(seeded):
    concentrations = [
        seeded.medium(name).settings["concentration"] for name in ("12% PAG", "polymer (7,5 %)", "Polymer 15%")
    ]
    assert concentrations == [0.12, 0.075, 0.15]


def test_a_users_own_id_wins_and_a_shared_alias_is_listed(library):
    library.save_material(Material(8000, 450, 20, id="4140", name="Our heat", aliases=("EN19",)))
    assert library.material("4140").name == library.material("our HEAT").name == "Our heat"
    with pytest.raises(InputError, match='"4140" or "aisi-4140"'):
        library.material("EN19")
