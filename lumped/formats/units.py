"""Quantities as engineers type them: `25mm`, `1/2 in`, `1550 °F`, `2,5 mm`, `W/m2K`, `Btu/h·ft²·°F`.

Pint would read `C` as coulomb and `mK` as millikelvin, so a unit is first split into the symbols below, and the
dimension that the field expects picks among the ways to split it. Everything after a slash is the denominator.
"""

import itertools
import math
import re
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any

from lumped.model.measures import ABSOLUTE_ZERO, LENGTH, TEMPERATURE, Kind, Unit, tidy
from lumped.model.messages import InputError

LONGEST_TEXT = 80

_SPELLINGS = {
    "micrometer": "μm um micron microns",
    "millimeter": "mm millimeter millimeters millimetre millimetres",
    "centimeter": "cm centimeter centimeters centimetre centimetres",
    "decimeter": "dm",
    "meter": "m meter meters metre metres",
    "inch": "in inch inches",
    "foot": "ft foot feet",
    "millisecond": "ms msec millisecond milliseconds",
    "second": "s sec secs second seconds",
    "minute": "min mins minute minutes",
    "hour": "h hr hrs hour hours",
    "day": "day days",
    "gram": "g gram grams",
    "kilogram": "kg kilogram kilograms",
    "metric_ton": "t tonne tonnes",
    "pound": "lb lbm lbs pound pounds",
    "kelvin": "K °K degK kelvin",
    "delta_degC": "C °C oC degC celsius",
    "delta_degF": "F °F oF degF fahrenheit",
    "degree_Rankine": "R °R degR rankine",
    "joule": "J joule joules",
    "kilojoule": "kJ",
    "megajoule": "MJ",
    "international_calorie": "cal",
    "kilointernational_calorie": "kcal",
    "Btu_it": "Btu",
    "kiloBtu_it": "kBtu",
    "milliwatt": "mW",
    "watt": "W watt watts",
    "kilowatt": "kW",
    "megawatt": "MW",
    "milliliter": "mL cc",
    "liter": "L liter liters litre litres",
    "gallon": "gal gallon gallons",
    "pascal": "Pa",
    "kilopascal": "kPa",
    "megapascal": "MPa",
    "millibar": "mbar",
    "bar": "bar bara",
    "atmosphere": "atm",
    "psi": "psi psia",
}
_SYMBOLS = {spelling: name for name, spellings in _SPELLINGS.items() for spelling in spellings.split()}
# Letter case is free, except where it tells milli from mega.
_ANY_CASE = {spelling.lower(): name for spelling, name in _SYMBOLS.items() if spelling not in ("mW", "MW", "MJ")}
_SCALES = {
    "delta_degC": (1.0, 0.0),
    "kelvin": (1.0, -ABSOLUTE_ZERO),
    "delta_degF": (5 / 9, 32.0),
    "degree_Rankine": (5 / 9, 491.67),
}

_QUANTITY = re.compile(
    r"(?P<sign>[-+]?)\s*(?:(?:(?P<whole>\d+)[\s-]+)?(?P<top>\d+)\s*/\s*(?P<bottom>\d+)"
    r"|(?P<digits>(?:\d{1,3}(?:[ ']\d{3})+(?!\d)|[\d.,])[\d.,]*)(?:[eE](?P<power>[-+]?\d{1,3}))?)\s*(?P<unit>.*)",
    re.ASCII,
)
_FACTOR = re.compile(r"(?P<letters>[A-Za-z°μ]+)(?:\^?(?P<power>-?\d))?|[\s*.·⋅×()\-]")


def _normalised(text: str) -> str:
    text = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", text.replace("º", "°").replace("˚", "°"))
    text = unicodedata.normalize("NFKC", text).translate({ord("⁄"): "/", ord("−"): "-", ord("–"): "-"})
    text = re.sub(r"(?i)(°|deg(?:rees?)?)[\s_]*(?=[CFKR])", "°", " ".join(text.split()))
    return re.sub(r"(?i)°(?=celsius|fahrenheit|kelvin)", "", text).replace("**", "^")


def _decimal(digits: str, text: str) -> str:
    """Digits with a decimal point and no grouping. `7,850` could be either, so it is refused."""
    digits = re.sub("[ ']", "", digits)
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        whole, decimal = digits.replace(",", ""), digits.replace(",", ".")
        raise InputError("", f'"{text}" is ambiguous: the comma could mean {whole} or {decimal}. Write one of those.')
    if re.fullmatch(r"\d{1,3}(,\d{3})+\.\d*|\d{1,3}(,\d{3}){2,}", digits):
        return digits.replace(",", "")
    if re.fullmatch(r"\d{1,3}(\.\d{3})+,\d*", digits):
        digits = digits.replace(".", "")
    return digits.replace(",", ".")


def split_quantity(text: str) -> tuple[float, str]:
    """The number at the start of the text, and what follows it."""
    match = _QUANTITY.fullmatch(_normalised(text)) if len(text) <= LONGEST_TEXT else None
    number = math.nan
    if match and match["top"] and int(match["bottom"]):
        number = int(match["whole"] or 0) + int(match["top"]) / int(match["bottom"])
    elif match and match["digits"]:
        digits = _decimal(match["digits"], text)
        if re.fullmatch(r"\d+\.?\d*|\.\d+", digits):
            number = float(f"{digits}e{match['power'] or 0}")
    if match is None or not math.isfinite(number):
        raise InputError("", f'"{text[:LONGEST_TEXT]}" does not start with a number.')
    return -number if match["sign"] == "-" else number, match["unit"].strip()


def _readings(letters: str, most: int = 3) -> Iterator[list[str]]:
    """Every way to read letters as symbols run together (`kgK`), longest symbol first."""
    for end in range(len(letters), 0, -1):
        name = _SYMBOLS.get(letters[:end]) or _ANY_CASE.get(letters[:end].lower())
        if name and end == len(letters):
            yield [name]
        elif name and most > 1:
            yield from ([name, *rest] for rest in _readings(letters[end:], most - 1))


def _products(text: str) -> Iterator[list[tuple[str, int]]]:
    """Every way to read a unit as a product of powers."""
    choices: list[list[list[tuple[str, int]]]] = []
    for index, part in enumerate(text.split("/")):
        sign = -1 if index else 1
        matches = list(_FACTOR.finditer(part))
        if sum(len(match[0]) for match in matches) != len(part):
            return
        for match in filter(lambda match: match["letters"], matches):
            power = int(match["power"] or 1)
            # Only a denominator runs symbols together; elsewhere "mil" must not become anything but an error.
            readings = _readings(match["letters"], 3 if index else 1)
            choices.append([[*((name, sign) for name in head), (last, sign * power)] for *head, last in readings])
    for choice in itertools.islice(itertools.product(*choices), 50):
        yield [factor for factors in choice for factor in factors]


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _in_base_units(product: list[tuple[str, int]]) -> Any:
    registry = _registry()
    factors = (registry.Quantity(1.0, name).to_base_units() ** power for name, power in product)
    return math.prod(factors, start=registry.Quantity(1.0))


@lru_cache(maxsize=512)
def parse_unit(text: str, kind: Kind) -> Unit:
    """The unit that the text names, which must measure this kind of quantity."""
    label = _normalised(text)
    if not kind.stored and label.lower() == kind.si.label.lower():  # per cent and HRC are no physical units
        return kind.si
    label = re.sub(r"^US ?(?=gal)", "", label)
    label = {'"': "in", "”": "in", "′′": "in", "''": "in", "'": "ft", "′": "ft"}.get(label, label)
    products = list(_products(label)) if len(label) <= LONGEST_TEXT else []
    if kind == TEMPERATURE:
        for product in products:
            if len(product) == 1 and product[0][1] == 1 and product[0][0] in _SCALES:
                return Unit(text, *_SCALES[product[0][0]])
    elif kind.stored:
        wanted = _in_base_units(next(_products(_normalised(kind.stored))))
        for product in products:
            given = _in_base_units(product)
            if given.dimensionality == wanted.dimensionality and 0 < given.magnitude < math.inf:
                return Unit(text, given.magnitude / wanted.magnitude)
    problem = f"is not a unit of {kind.name}" if products else "is not a unit that Lumped knows"
    raise InputError("", f'"{text[:LONGEST_TEXT]}" {problem}. Write it like "{kind.example}".')


def parse_quantity(text: object, kind: Kind) -> float:
    """The stored (SI, °C) value of a number with its unit."""
    if not isinstance(text, str | int | float) or isinstance(text, bool):
        raise InputError("", f'must be a {kind.name} with its unit, in quotes, like "{kind.example}".')
    try:
        number, unit = split_quantity(str(text).lstrip("Øø⌀ ") if kind == LENGTH else str(text))
    except InputError as error:
        raise InputError("", error.problem, f' A {kind.name} looks like "{kind.example}".') from None
    if not unit:
        raise InputError("", f'{text} has no unit. Write it with one, like "{kind.example}".')
    value = parse_unit(unit, kind).to_si(number)
    if not math.isfinite(value):
        raise InputError("", f'"{text}" is too large. A {kind.name} looks like "{kind.example}".')
    return value


def write_quantity(value: float, kind: Kind) -> str:
    """Text that `parse_quantity` reads back as the same value."""
    return f"{tidy(kind.si.from_si(value)):.12g} {kind.si.label}"
