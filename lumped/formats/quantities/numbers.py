"""Read the number at the start of a text: `25`, `2,5`, `1 1/2`, `7 850`, `1.2e-5`, `1.2 × 10^-5`."""

import math
import re
import unicodedata
from functools import lru_cache

from lumped.model.messages import AmbiguousNumberError, InputError

LONGEST_TEXT = 80  # characters

_QUANTITY = re.compile(
    r"(?P<sign>[-+]?)\s*(?:(?:(?P<whole>\d+)[\s-]+)?(?P<top>\d+)\s*/\s*(?P<bottom>\d+)"
    r"|(?P<digits>(?:[1-9]\d{0,2}(?:[ ']\d{3})+(?!\d)|[\d.,])[\d.,]*)(?:[eE](?P<power>[-+]?\d{1,3}))?)\s*(?P<unit>.*)",
    re.ASCII,
)
_LOOKALIKES = str.maketrans("⁄∕−–‑∙•⋅’′”“С", "//---···''\"\"C")  # the last is the Cyrillic letter
_SUPERSCRIPTS = "⁰¹²³⁴-⁹"
_RAISED_ZERO_AS_DEGREE = re.compile(rf"(?<![{_SUPERSCRIPTS}⁻⁺^])⁰(?![{_SUPERSCRIPTS}])")
_TYPESET_FRACTION = re.compile(rf"(\d[ -]?)?([¼-¾⅐-⅞]|[{_SUPERSCRIPTS}]+[/⁄∕][₀-₉]+)")
_EXPONENT = re.compile(rf"\^?([⁻⁺]?[{_SUPERSCRIPTS}]+)")
_INCH_DIVISIONS = (2, 4, 8, 16, 32, 64, 128)
_MAX_MIXED_DENOMINATOR = 10  # of the other fractions that may follow a whole number, as in 1 2/3


def _written_out(fraction: re.Match[str]) -> str:
    """Write 1½ as "1 1/2", and ½ as "0 1/2", which cannot be taken for a range."""
    whole = fraction[1][0] if fraction[1] else "0"
    return f"{whole} {unicodedata.normalize('NFKC', fraction[2])} "


def _without_false_digits(text: str) -> str:
    """Rewrite the signs that Unicode normalisation would turn into digits of the number: 70⁰C is not 700 °C."""
    text = _TYPESET_FRACTION.sub(_written_out, text)
    text = _RAISED_ZERO_AS_DEGREE.sub("°", text)
    text = _EXPONENT.sub(lambda power: "^" + unicodedata.normalize("NFKC", power[1]), text)
    return "".join(
        "\ufffd" if not sign.isdecimal() and re.match(r"\(?\d", unicodedata.normalize("NFKC", sign)) else sign
        for sign in text
    )


@lru_cache(maxsize=1024)  # a table repeats its temperatures, and each text is asked for more than once
def normalised(text: str) -> str:
    """Return the text with one spelling for each sign that keyboards and word processors write in several ways."""
    if not text.isascii():
        text = _without_false_digits(re.sub("[º˚ᵒ∘◦]", "°", text).replace("″", '"'))
        text = unicodedata.normalize("NFKC", text).translate(_LOOKALIKES)
    text = " ".join(text.split()).replace("**", "^").replace("''", '"')
    text = re.sub(r"(?<=\d) ?[x×*·] ?10\^\(?([-+]?\d{1,2})\)?", r"e\1", text)
    text = re.sub(r"(?i)(°|deg(?:rees?|s)?\.?)[\s_]*(?=[CFKR])", "°", text)
    text = re.sub(r"(?i)deg(?:rees?|s)?\.?$", "°", text)
    return re.sub(r"(?i)°(?=celsius|centigrade|fahrenheit|kelvin|rankine)", "", text)


def _decimal(digits: str, text: str) -> str:
    """Return the digits with a decimal point and no thousands marks. `7,850` is ambiguous, so it is refused."""
    digits = re.sub("[ ']", "", digits)
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        whole, decimal = digits.replace(",", ""), digits.replace(",", ".")
        raise AmbiguousNumberError(
            "", f'"{text}" is ambiguous: the comma could mean {whole} or {decimal}. Write one of those.'
        )
    if re.fullmatch(r"\d{1,3}(,\d{3})+\.\d*|\d{1,3}(,\d{3}){2,}", digits):
        return digits.replace(",", "")
    if re.fullmatch(r"\d{1,3}(\.\d{3})+,\d*|[1-9]\d{0,2}(\.\d{3}){2,}", digits):
        digits = digits.replace(".", "")
    return digits.replace(",", ".")


def range_error(text: str) -> InputError:
    """Make the error for two values with a slash between them."""
    fix = "Give one value. A fraction is for inches, feet and hours; write any other as a decimal."
    return InputError("", f'"{text[:LONGEST_TEXT]}" is a range, and a range is not taken. {fix}')


def starts_with_lone_fraction(text: str) -> bool:
    """Tell whether the text starts like 3/4, with no whole number before it. In most units that means 3 to 4."""
    match = _QUANTITY.fullmatch(normalised(text))
    return bool(match and match["top"] and not match["whole"])


def _is_usual_fraction(numerator: int, denominator: int, *, mixed: bool) -> bool:
    """Tell a fraction that people write, such as 5/16, from a range such as 20/25 or 6/8."""
    if not 0 < numerator < denominator or math.gcd(numerator, denominator) > 1:
        return False
    return numerator == 1 or denominator in _INCH_DIVISIONS or (mixed and denominator <= _MAX_MIXED_DENOMINATOR)


def split_quantity(text: str) -> tuple[float, str]:
    """Return the number at the start of the text, and the text that follows it."""
    match = _QUANTITY.fullmatch(normalised(text)) if len(text) <= LONGEST_TEXT else None
    number = math.nan
    if match and match["top"] and int(match["bottom"]):
        if not _is_usual_fraction(int(match["top"]), int(match["bottom"]), mixed=bool(match["whole"])):
            raise range_error(text)
        number = int(match["whole"] or 0) + int(match["top"]) / int(match["bottom"])
    elif match and match["digits"]:
        digits = _decimal(match["digits"], text)
        if re.fullmatch(r"\d+\.?\d*|\.\d+", digits):
            number = float(f"{digits}e{match['power'] or 0}")
    if match is None or not math.isfinite(number):
        raise InputError("", f'"{text[:LONGEST_TEXT]}" does not start with a number.')
    return -number if match["sign"] == "-" else number, match["unit"].strip()
