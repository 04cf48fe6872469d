"""Split a size cell such as `Rd 30 x 150 lg` into its shape's word and its lengths, each with its label."""

import re
from contextlib import suppress
from dataclasses import dataclass

from lumped.formats.notices import notify
from lumped.formats.quantities.numbers import normalised
from lumped.formats.shape_names import form_named
from lumped.formats.units import DecimalMark, parse_quantity, parse_unit
from lumped.model.measures import LENGTH, Unit
from lumped.model.messages import InputError, warning
from lumped.model.unit_sizes import INCH

LONGEST_CELL = 200  # characters
LARGEST_SHARED_UNIT = INCH  # m: in "30 x 3 m" the metres are those of the length alone
MAX_PITCH_RATIO = 0.25  # of a thread's diameter: in "M12 x 1.5" the second number is the pitch (an estimate)

_LABELS = {
    "outer_diameter": r"o\.?d|o/d|outer dia(?:meter)?|outside dia(?:meter)?",
    "inner_diameter": r"i\.?d|i/d|bore|inner dia(?:meter)?|inside dia(?:meter)?",
    "diameter": r"ø|dia(?:m|meter)?|d",
    "wall": r"wall(?: thickness| thk)?|wt",
    "thickness": r"thick(?:ness)?|thk|t",
    "length": r"long|length|lg|l",
    "width": r"wide|width|w",
    "height": r"high|height|h",
    "across_flats": r"a/?f|across flats|sw",
}
_LABEL = re.compile(
    "|".join(rf"(?P<{name}>(?<![a-z])(?:{words})(?![a-z])(?:\.(?!\d))? ?[=:]?)" for name, words in _LABELS.items())
)
_DIAMETER_SIGN = re.compile("[ø⌀φϕф∅]|%%c")  # the last is how AutoCAD exports the sign
_TIMES = re.compile(r"[×*✕]|(?<!he)(?<!ma)[xх]|\bby\b|(?<=[\d\"a-z]) ?/ ?(?=ø)|, (?=\D)")
_TWO_DIAMETERS = re.compile(r"ø ?(\d{2,}(?:[.,]\d+)?) ?/ ?(\d+(?:[.,]\d+)?)(?= ?(?:mm)? ?(?:[x×*]|$))")
_STRUCTURAL_SECTION = re.compile(
    r"^[lthuw] ?\d[^a-zø]*x[^a-zø]*x[^a-zø]*(?:mm|in)?$|\b(?:angle|channel|beam|box|[rs]hs)\b|\b(?:square|sq) tub"
)
_WORDS = re.compile(r"[a-z]+(?:\.(?!\d))?")
_METRIC_THREAD = re.compile(r"m ?(\d+(?:[.,]\d+)?)")
_INCH_THREAD = re.compile(r"(.+?)\"? ?- ?\d+ ?un[cf]?|(\d+/\d+)\"? ?- ?\d+")
_UNIT_AT_END = re.compile(r"(?:[a-zμ]+\.?|[\"'])$")


@dataclass(frozen=True)
class Term:
    """One length of a size cell, in metres. `label` is the size that the cell says it is, or is empty."""

    label: str
    metres: float


def _as_two_terms(pair: re.Match[str]) -> str:
    """Write "Ø90/40" as a diameter and a bore. "Ø20/25" may be a range and "Ø15/16" a fraction, so they stay."""
    first, second = (float(number.replace(",", ".")) for number in pair.groups())
    return f"ø {pair[1]} × ø {pair[2]}" if first > second else pair[0]


def _take_shape_word(text: str) -> tuple[str, str]:
    """Return the longest run of words that names a shape, and the text without it."""
    words = list(_WORDS.finditer(text))
    for count in (3, 2, 1):
        for first, last in zip(words, words[count - 1 :], strict=False):
            phrase = text[first.start() : last.end()]
            with suppress(InputError):
                form_named(phrase, ("cube",))
                return phrase, f"{text[: first.start()]} {text[last.end() :]}"
    return "", text


def _take_label(text: str) -> tuple[str, str]:
    """Return the size that a term's label names, and the rest of the term. In "Ø40 ID" the bore is meant."""
    labels = {str(match.lastgroup) for match in _LABEL.finditer(text)}
    if labels & {"outer_diameter", "inner_diameter"}:
        labels.discard("diameter")
    if len(labels) > 1:
        raise InputError("", f'"{text.strip()[:40]}" names two sizes. Put an x between them, like "Ø30 x 150".')
    return labels.pop() if labels else "", _LABEL.sub(" ", text).strip(" ,;:")


def _own_unit(text: str) -> Unit | None:
    """Return the unit at the end of a term, or None if it has none."""
    written = _UNIT_AT_END.search(text)
    return parse_unit(written[0], LENGTH) if written else None


def _unit_of_bare_numbers(texts: list[str], header_unit: Unit | None) -> Unit | None:
    """Return the unit that ends the cell, or else the header's, or else the only one in the cell."""
    units = [_own_unit(text) for text in texts]
    shared = [unit for unit in units if unit and unit.scale <= LARGEST_SHARED_UNIT]
    if units[-1] in shared:
        return units[-1]
    return header_unit or (shared[0] if len({unit.scale for unit in shared}) == 1 else None)


def _thread_terms(texts: list[str], mark: DecimalMark) -> list[Term] | None:
    """Read `M12 x 50`, `M12 x 1.5 x 50` or `1/2-13 x 2` as a bar of the thread's diameter. Return None for others."""
    metric = _METRIC_THREAD.fullmatch(texts[0])
    inch = _INCH_THREAD.fullmatch(texts[0])
    if metric:
        unit = LENGTH.si
        nominal = metric[1]
    elif inch:
        unit = LENGTH.us
        nominal = inch[1] or inch[2]
    else:
        return None
    diameter = parse_quantity(nominal, LENGTH, "diameter", unit, mark)
    lengths = [parse_quantity(text, LENGTH, "length", unit, mark) for text in texts[1:]]
    if metric and lengths and lengths[0] <= MAX_PITCH_RATIO * diameter:
        del lengths[0]
    advice = "was read as a plain bar of the thread's diameter. A head is thicker, and cools more slowly."
    notify(warning("size-assumed", f'The thread "{texts[0].upper()}" {advice}'))
    return [Term("diameter", diameter), *(Term("length", length) for length in lengths)]


def split_size(cell: str, header_unit: Unit | None, mark: DecimalMark) -> tuple[str, list[Term]]:
    """Return the cell's word for its shape, which may be empty, and its lengths in the order that they are written."""
    if len(cell) > LONGEST_CELL:
        raise InputError("", 'is too long for a size. Write it like "Ø30 x 150".')
    text = _DIAMETER_SIGN.sub(" ø ", re.sub(r"[()\[\]]", " ", normalised(cell).lower()))
    text = _TWO_DIAMETERS.sub(_as_two_terms, " ".join(text.split()))
    if _STRUCTURAL_SECTION.search(text):
        fix = "Give it as a plate of its thickest wall, or draw it on the Compare page."
        raise InputError("", f'"{cell[:40]}" looks like an angle, a beam or a hollow section. {fix}')
    word, text = _take_shape_word(" × ".join(_TIMES.split(text)))
    labels, texts = zip(*(_take_label(term) for term in text.split("×")), strict=True)
    if not all(re.search(r"\d", term) for term in texts):
        raise InputError("", f'"{cell[:40]}" lacks a number. Write it like "Ø30 x 150".')
    if thread := _thread_terms(list(texts), mark):
        return word, thread
    unit = _unit_of_bare_numbers(list(texts), header_unit)
    terms = []
    for index, (label, term) in enumerate(zip(labels, texts, strict=True)):
        key = label or ("length" if index else "diameter")  # tells how large the size is likely to be
        terms.append(Term(label, parse_quantity(term, LENGTH, key, usual=unit, mark=mark)))
    return word, terms
