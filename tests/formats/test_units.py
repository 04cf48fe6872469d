import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lumped import InputError
from lumped.formats.units import parse_quantity, write_quantity
from lumped.model import measures as m

KINDS = [kind for kind in vars(m).values() if isinstance(kind, m.Kind) and kind.stored]


@pytest.mark.parametrize(
    ("text", "kind", "value"),
    [
        ("25mm", m.LENGTH, 0.025),
        ("Ø25 mm", m.LENGTH, 0.025),
        ("1/2 in", m.LENGTH, 0.0127),
        ('1 1/2"', m.LENGTH, 0.0381),
        ("1½ in", m.LENGTH, 0.0381),
        ("2,5 mm", m.LENGTH, 0.0025),
        ("50 µm", m.LENGTH, 5e-5),
        ("1550 °F", m.TEMPERATURE, 843.3333),
        ("850 C", m.TEMPERATURE, 850),
        ("850ºC", m.TEMPERATURE, 850),
        ("−40 deg F", m.TEMPERATURE, -40),
        ("300 K", m.TEMPERATURE, 26.85),
        ("18 °F", m.DIFFERENCE, 10),
        ("5 W/m2K", m.HEAT_TRANSFER, 5),
        ("5 W/m²·K", m.HEAT_TRANSFER, 5),
        ("5 W m^-2 K^-1", m.HEAT_TRANSFER, 5),
        ("1 Btu/h·ft²·°F", m.HEAT_TRANSFER, 5.678263),
        ("25 W/mK", m.CONDUCTIVITY, 25),
        ("25 W/(m*degC)", m.CONDUCTIVITY, 25),
        ("500 J/kgK", m.SPECIFIC_HEAT, 500),
        ("1 Btu/lb°F", m.SPECIFIC_HEAT, 4186.8),
        ("7 850 kg/m3", m.DENSITY, 7850),
        ("1.5 h", m.TIME, 5400),
        ("100 US gal", m.BATH_VOLUME, 0.3785412),
    ],
)
def test_quantities_as_engineers_type_them(text, kind, value):
    assert parse_quantity(text, kind) == pytest.approx(value, rel=1e-6)


@pytest.mark.parametrize(
    ("text", "kind", "words"),
    [
        (25, m.LENGTH, 'has no unit. Write it with one, like "25 mm"'),
        ("25 kg", m.LENGTH, "not a unit of length"),
        ("25 furlongs", m.LENGTH, "not a unit that Lumped knows"),
        ("7,850 kg/m3", m.DENSITY, "ambiguous"),
        ("nan mm", m.LENGTH, "does not start with a number"),
        ("1/0 in", m.LENGTH, "does not start with a number"),
        ("5 W/mK", m.HEAT_TRANSFER, "not a unit of heat-transfer"),
    ],
)
def test_a_bad_quantity_says_how_to_mend_it(text, kind, words):
    with pytest.raises(InputError, match=words):
        parse_quantity(text, kind)


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.us.label)
def test_the_shown_units_agree_with_pint(kind):
    for unit in (kind.si, kind.us):
        assert parse_quantity(f"3 {unit.label}", kind) == pytest.approx(unit.to_si(3), rel=1e-9)


@given(st.sampled_from(KINDS), st.floats(1e-6, 1e6))
def test_what_is_written_reads_back(kind, value):
    assert parse_quantity(write_quantity(value, kind), kind) == pytest.approx(value, rel=1e-11)


@settings(max_examples=600)
@given(st.sampled_from(KINDS), st.text() | st.text("0123456789.,/ -+e^*()°²·mKWJkghsinftBtuCF", max_size=25))
def test_any_text_gives_a_number_or_a_clear_error(kind, text):
    try:
        assert math.isfinite(parse_quantity(text, kind))
    except InputError as error:
        assert kind.example in str(error)
