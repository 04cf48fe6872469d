"""Which column a header names, and in what unit: `Density (kg/m³)`, `DENSITY [kg/m3]`, `density_kg_m3`."""

import difflib
import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from lumped.formats.units import parse_unit
from lumped.model.measures import NUMBER, Kind, Unit
from lumped.model.messages import InputError

_LONGEST_HEADER = 100
_NO_UNIT = ("", "-", "–", "1")


@dataclass(frozen=True)
class Column:
    """A column that a table may have: of text, or of a `kind` of quantity. Its `key` is also its usual header."""

    key: str
    kind: Kind | None = None
    aliases: tuple[str, ...] = ()
    required: bool = False

    @property
    def header(self) -> str:
        title = self.key.replace("_", " ")
        return self.kind.titled(title, "SI") if self.kind else title


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text).casefold()))


def unit_of(text: str, kind: Kind) -> Unit | None:
    """The unit written in a header or a cell, or None if there is none."""
    text = text.strip()
    if text[:1] + text[-1:] in ("()", "[]"):
        text = text[1:-1].strip()
    if text in _NO_UNIT:
        return None
    if kind == NUMBER:
        raise InputError("", f'takes a plain number like {kind.example}, without "{text[:40]}".')
    text = re.sub(r"(?i)^in (?=\S)|^wt\.?[ -]?(?=%)", "", text)
    return parse_unit(text.replace("_", "/", 1).replace("_", " "), kind)


class Headers:
    """Recognises the headers of a set of columns."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self._by_name = {_letters(name): column for column in columns for name in (column.key, *column.aliases)}

    def match(self, header: str) -> tuple[Column, str] | None:
        """The column, and the text of its unit. Text in brackets is always a unit; other text only if it is one."""
        header = header.strip(" #:*\t\n\u00a0")
        if len(header) > _LONGEST_HEADER:
            return None
        if column := self._by_name.get(_letters(header)):
            return column, "%" if "%" in header else ""
        for gap in reversed(list(re.finditer(r"[\s_,/]+|(?=[(\[°])", header))):
            column, rest = self._by_name.get(_letters(header[: gap.start()])), header[gap.end() :]
            if column and rest.startswith(("(", "[")):
                return column, rest
            if column and column.kind:
                with suppress(InputError):
                    unit_of(rest, column.kind)
                    return column, rest
        return None

    def resembling(self, header: str) -> Column | None:
        """The column of which an unknown header looks like a misspelling."""
        name = _letters(re.split(r"[(\[]", header[:_LONGEST_HEADER])[0])
        close = difflib.get_close_matches(name, self._by_name, n=1, cutoff=0.82)
        return self._by_name[close[0]] if close else None
