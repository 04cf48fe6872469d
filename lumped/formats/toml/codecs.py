"""Describe how each type of value is written in a TOML file.

A codec is a pair of functions that read and write one type. They are defined together, so they cannot drift apart. In
this package, `raw` is a value as the TOML parser gives it, and `carried` is the file's CarriedEntries.
"""

import dataclasses
import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from lumped.formats.quantities.thousands import AMBIGUOUS_NUMBER
from lumped.formats.units import parse_quantity, write_quantity
from lumped.model import measures
from lumped.model.curves import Curve, Pulse, Sine
from lumped.model.measures import DIFFERENCE, TIME, Kind
from lumped.model.messages import InputError, Text, suggestion

MAX_PROBLEMS_LISTED = 5


@dataclass(frozen=True)
class Codec:
    """The reader and the writer of one type of value.

    `read` and `write` each take the value and the file's CarriedEntries, which resolves library ids.
    """

    read: Callable[[Any, Any], Any]
    write: Callable[[Any, Any], Any]
    kind: Kind | None = None  # of a lone quantity, whose key helps to tell thousands from decimals


def _plain(convert: Callable[[Any], Any], wanted: str) -> Codec:
    """Return the codec of a value that is written as it is.

    `convert` returns None for a value that it cannot take, and `wanted` describes a valid value for the error.
    """

    def read(raw: Any, _: Any) -> Any:
        if (value := convert(raw)) is None:
            raise InputError("", f"must be {wanted}, not {str(raw)[:40]!r}.")
        return value

    return Codec(read, lambda value, _: value)


def _number(raw: Any) -> float | None:
    """Return a finite number with no unit, or None if the value is not one."""
    if type(raw) in (int, float, str):
        with suppress(ValueError, OverflowError):
            return float(raw) if math.isfinite(float(raw)) else None
        with suppress(InputError):
            return parse_quantity(raw, measures.NUMBER)
    return None


def _whole(raw: Any) -> int | None:
    """Return a whole number, or None if the value is not one."""
    if isinstance(raw, str) and (either := AMBIGUOUS_NUMBER.fullmatch(raw.strip())) and not either[4]:
        raw = either[1] + either[3]  # "1.000" parts are not one part
    number = _number(raw)
    return int(number) if number is not None and number.is_integer() else None


_BOOLEAN_WORDS = dict.fromkeys(("true", "t", "yes", "y", "on", "1", "1.0"), True)
_BOOLEAN_WORDS |= dict.fromkeys(("false", "f", "no", "n", "off", "0", "0.0"), False)
UNREAD = Codec(lambda raw, _: raw, lambda value, _: value)  # for a value that its caller reads later
TEXT = _plain(lambda raw: str(raw) if type(raw) in (str, int, float) else None, "text in quotes")
BOOLEAN = _plain(lambda raw: _BOOLEAN_WORDS.get(str(raw).lower()), "true or false")
WHOLE = _plain(_whole, "a whole number")
PLAIN_NUMBER = _plain(_number, "a number with no unit")


def quantity(kind: Kind) -> Codec:
    """Return the codec of a number with its unit, such as "25 mm"."""
    return Codec(lambda raw, _: parse_quantity(raw, kind), lambda value, _: write_quantity(value, kind), kind)


def choice(options: Sequence[str]) -> Codec:
    """Return the codec of one word among the options, in any letter case."""

    def read(raw: Any, carried: Any) -> str:
        word = TEXT.read(raw, carried).strip().lower()
        if word not in options:
            raise InputError("", f'"{word[:40]}" is unknown. {suggestion(word, options)}')
        return word

    return Codec(read, TEXT.write)


def listed(item: Codec, length: int | None = None) -> Codec:
    """Return the codec of a list of items. If `length` is given, the list must have that many."""

    def read(raw: Any, carried: Any) -> tuple[Any, ...]:
        if not isinstance(raw, list) or length not in (None, len(raw)):
            of_length = f" of {length} values" if length else ""
            raise InputError("", f"must be a list{of_length} in [square brackets].")
        return tuple(within(str(number), item, entry, carried) for number, entry in enumerate(raw, start=1))

    return Codec(read, lambda values, carried: [item.write(value, carried) for value in values])


def within(place: str, codec: Codec, raw: Any, carried: Any, separator: str = ".") -> Any:
    """Read a value, naming its place in any error."""
    try:
        return codec.read(raw, carried)
    except InputError as error:
        raise error.inside(place, separator) from None


class Record:
    """A TOML table with known keys, from which `build` makes an object.

    If `build` is a dataclass, a key may be left out only if its field has a default.
    """

    def __init__(self, build: Any, /, **fields: Codec) -> None:
        self.build = build
        self.fields = fields
        known = dataclasses.fields(build) if dataclasses.is_dataclass(build) else ()
        self.defaults = {field.name: field.default for field in known}

    def values(self, raw: Any, carried: Any) -> dict[str, Any]:
        """Read the keys that the table gives. The error lists several problems at once, with misspelt keys first."""
        if not isinstance(raw, dict):
            raise InputError("", f"must be a table in {{ braces }}, with keys from {', '.join(self.fields)}.")
        values: dict[str, Any] = dict.fromkeys(raw)
        unknown = [key for key in raw if key not in self.fields][:MAX_PROBLEMS_LISTED]
        problems = [InputError(key[:40], f"is not a known key. {suggestion(key, self.fields)}") for key in unknown]
        missing = []
        for key, codec in self.fields.items():
            try:
                if key in raw:
                    kind = codec.kind
                    values[key] = parse_quantity(raw[key], kind, key) if kind else codec.read(raw[key], carried)
                elif self.defaults.get(key) is dataclasses.MISSING:
                    missing.append(InputError(key, "is missing. Add it."))
            except InputError as error:
                problems.append(error.inside(key))
            except ValueError as error:
                problems.append(InputError("", str(error)).inside(key))
        if problems or missing:
            first, *rest = (problems or missing)[:MAX_PROBLEMS_LISTED]
            raise InputError(first.field, first.problem, *(Text(" Also ", more.text) for more in rest))
        return values

    def read(self, raw: Any, carried: Any) -> Any:
        """Build the object that the table describes."""
        return self.build(**self.values(raw, carried))

    def write(self, value: Any, carried: Any) -> dict[str, Any]:
        """Return the table of an object or a mapping. Values that are None or the default are left out."""
        given = value if isinstance(value, Mapping) else {name: getattr(value, name, None) for name in self.fields}
        return {
            name: codec.write(given[name], carried)
            for name, codec in self.fields.items()
            if given.get(name) is not None and given[name] != self.defaults.get(name)
        }

    @property
    def codec(self) -> Codec:
        """This record as a codec, to be used inside another record or a list."""
        return Codec(self.read, self.write)


def pairs(first: Kind, second: Kind, example: str, noun: str = "row") -> Codec:
    """Return the codec of a list of pairs of quantities. `noun` is what messages call a pair."""

    def read(raw: Any, _: Any) -> tuple[tuple[float, float], ...]:
        if not isinstance(raw, list):
            raise InputError("", f"must be a list of {noun}s, like [{example}, ...].")
        rows = []
        for number, row in enumerate(raw, start=1):
            if not isinstance(row, list) or len(row) != 2:
                raise InputError("", f"{noun} {number} must be a pair, like {example}.")
            try:
                rows.append((parse_quantity(row[0], first), parse_quantity(row[1], second)))
            except InputError as error:
                raise InputError("", f"{noun} {number}: ", error.problem) from None
        return tuple(rows)

    return Codec(read, lambda rows, _: [[write_quantity(x, first), write_quantity(y, second)] for x, y in rows])


def tabulated(against: Kind, kind: Kind) -> Codec:
    """Return the codec of a constant, or of a table of it against another quantity."""
    constant = quantity(kind)
    table = pairs(against, kind, f'["{against.example}", "{kind.example}"]')

    def read(raw: Any, carried: Any) -> float | Curve:
        return Curve(table.read(raw, carried)) if isinstance(raw, list) else constant.read(raw, carried)

    def write(value: float | Curve, carried: Any) -> Any:
        return table.write(value.points, carried) if isinstance(value, Curve) else constant.write(value, carried)

    return Codec(read, write)


def schedule(kind: Kind) -> Codec:
    """Return the codec of a value that may vary with time: a constant, a table, a sine or an on/off pulse."""
    level = quantity(kind)
    time = quantity(TIME)
    table = tabulated(TIME, kind)
    amplitude = quantity(DIFFERENCE if kind == measures.TEMPERATURE else kind)
    sine = Record(Sine, mean=level, amplitude=amplitude, period=time)
    pulse = Record(Pulse, on=level, on_time=time, off_time=time, off=level)

    def read(raw: Any, carried: Any) -> Any:
        if not isinstance(raw, dict):
            return table.read(raw, carried)
        if raw.keys() & sine.fields.keys():
            return sine.read(raw, carried)
        if kind == measures.TEMPERATURE and raw.keys() & pulse.fields.keys() and "off" not in raw:
            raise InputError("off", "is missing. Give the temperature between the pulses.")
        return pulse.read(raw, carried)

    def write(value: Any, carried: Any) -> Any:
        if isinstance(value, Pulse):
            return {**pulse.write(value, carried), "off": level.write(value.off, carried)}
        return (sine if isinstance(value, Sine) else table).write(value, carried)

    return Codec(read, write)


TEMPERATURE = quantity(measures.TEMPERATURE)
DENSITY = quantity(measures.DENSITY)
SPECIFIC_HEAT = quantity(measures.SPECIFIC_HEAT)
H = tabulated(measures.TEMPERATURE, measures.HEAT_TRANSFER)
