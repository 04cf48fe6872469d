"""Read and write the keys that make a material a steel in TOML files."""

import re
from typing import Any

from lumped.formats.library.composition import SYMBOLS, composition_from, parse_amount, parse_composition
from lumped.formats.library.end_quench import J_LABEL, label_distances
from lumped.formats.toml.codecs import PLAIN_NUMBER, TEMPERATURE, Codec, Record, pairs, quantity
from lumped.formats.units import write_quantity
from lumped.model.measures import HARDNESS, LENGTH, TIME
from lumped.model.steel import ELEMENTS, Composition, Steel, TemperReading

_AMOUNT = Codec(
    lambda raw, carried: parse_amount(raw) if isinstance(raw, str) else PLAIN_NUMBER.read(raw, carried),
    PLAIN_NUMBER.write,
)
_AMOUNTS = Record(dict, **dict.fromkeys(SYMBOLS.values(), _AMOUNT))
_COMPOSITION = Record(Composition, **dict.fromkeys(ELEMENTS, PLAIN_NUMBER))
_READINGS = pairs(LENGTH, HARDNESS, '["1.5 mm", "57 HRC"]', "reading")
_TEMPER_READING = Record(TemperReading, temperature=TEMPERATURE, time=quantity(TIME), hardness=quantity(HARDNESS))


def _read_composition(raw: Any, carried: Any) -> Composition:
    return parse_composition(raw) if isinstance(raw, str) else composition_from(_AMOUNTS.values(raw, carried))


def _has_j_label(row: Any) -> bool:
    """Return whether an end-quench reading gives its distance as a label such as J4."""
    return isinstance(row, list) and len(row) == 2 and bool(re.fullmatch(J_LABEL, str(row[0]).strip(), re.IGNORECASE))


def _read_end_quench(raw: Any, carried: Any) -> tuple[tuple[float, float], ...]:
    """Read pairs of a distance and a hardness. After a J number, a bare hardness is in HRC, as on a certificate."""
    if isinstance(raw, list):
        labelled = {index: row for index, row in enumerate(raw) if _has_j_label(row)}
        distances = label_distances([label for label, _ in labelled.values()])
        raw = list(raw)
        for (index, (_, hardness)), distance in zip(labelled.items(), distances, strict=True):
            bare = type(hardness) in (int, float)
            raw[index] = [write_quantity(distance, LENGTH), f"{hardness} HRC" if bare else hardness]
    return _READINGS.read(raw, carried)


STEEL = Record(
    Steel,
    composition=Codec(_read_composition, _COMPOSITION.write),
    grain_size=PLAIN_NUMBER,
    martensite_start=TEMPERATURE,
    jominy=Codec(_read_end_quench, _READINGS.write),
    temper_reading=_TEMPER_READING.codec,
)
