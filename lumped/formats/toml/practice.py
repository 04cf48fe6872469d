"""Read and write a material's practice and its tempering table in TOML files."""

from typing import Any

from lumped.formats.toml.codecs import TEMPERATURE, WHOLE, Codec, Record, choice, listed, pairs, quantity
from lumped.model import measures
from lumped.model.measures import COOLING_RATE, HARDNESS, LENGTH, TIME
from lumped.model.messages import InputError
from lumped.model.practice import QUENCHANTS, TREATMENTS, Practice

_RATE_KEYS = Record(dict, rate=quantity(COOLING_RATE), upper=TEMPERATURE, lower=TEMPERATURE)


def _read_cooling_rate(raw: Any, carried: Any) -> tuple[float, ...]:
    """Read a rate with its upper and lower temperatures. All three are required."""
    values = _RATE_KEYS.values(raw, carried)
    if missing := [key for key in _RATE_KEYS.fields if key not in values]:
        raise InputError(missing[0], "is missing. Add it.")
    return tuple(values[key] for key in _RATE_KEYS.fields)


def _write_cooling_rate(rule: tuple[float, float, float], carried: Any) -> dict[str, Any]:
    return _RATE_KEYS.write(dict(zip(_RATE_KEYS.fields, rule, strict=True)), carried)


_RANGE = listed(TEMPERATURE, 2)
PRACTICE = Record(
    Practice,
    treatment=choice(TREATMENTS),
    hardening=_RANGE,
    quenchants=listed(choice(QUENCHANTS)),
    tempering=_RANGE,
    normalising=_RANGE,
    soak_time=quantity(TIME),
    tempering_time=quantity(TIME),
    tempers=WHOLE,
    min_cooling_rate=Codec(_read_cooling_rate, _write_cooling_rate),
    max_section=quantity(LENGTH),
    max_quench_delay=pairs(LENGTH, TIME, '["2.3 mm", "10 s"]'),
)
TEMPERING = pairs(measures.TEMPERATURE, HARDNESS, '["150 °C", "63 HRC"]')
