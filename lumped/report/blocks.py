"""Define the blocks that a report is made of. The PDF and the page each know how to show them."""

from dataclasses import dataclass
from typing import Literal

Tone = Literal["", "strong", "good", "warning", "bad"]
BLANK = "–"


@dataclass(frozen=True)
class Cell:
    """A cell of a table has its text, and a `detail` that follows in small print. `warning` qualifies its value."""

    text: str
    tone: Tone = ""
    detail: str = ""
    warning: str = ""

    def __str__(self) -> str:
        return " ".join(filter(None, [self.text, self.detail, self.warning and "(!)"]))


@dataclass(frozen=True)
class Heading:
    """A heading starts a section. Level 1 is the largest."""

    text: str
    level: int = 1


@dataclass(frozen=True)
class Paragraph:
    """A paragraph is plain text, optionally in small print."""

    text: str
    small: bool = False


@dataclass(frozen=True)
class Conclusion:
    """A conclusion is an answer in a coloured box, with its reason as `detail`."""

    text: str
    detail: str = ""
    tone: Tone = ""


@dataclass(frozen=True)
class Bullets:
    """A bulleted or numbered list."""

    items: tuple[str, ...]
    numbered: bool = False
    tone: Tone = ""


@dataclass(frozen=True)
class Table:
    """A table has a header and rows of cells.

    `widths` are the columns' shares of the page. Columns from `numeric_from` on are aligned right. A `form` is ruled,
    and has room for handwriting in its empty cells.
    """

    header: tuple[str, ...]
    rows: tuple[tuple[str | Cell, ...], ...]
    widths: tuple[float, ...] = ()
    numeric_from: int = 1
    colours: tuple[str, ...] = ()  # of the header's cells
    form: bool = False


@dataclass(frozen=True)
class Facts:
    """Pairs of a label and a value, shown side by side."""

    items: tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Picture:
    """A picture is an SVG drawing with a caption."""

    svg: str
    caption: str = ""
    share: float = 1.0  # of the page's width


@dataclass(frozen=True)
class SideBySide:
    """Groups of blocks that share the page's width, by their `widths` or else equally."""

    columns: "tuple[tuple[Block, ...], ...]"
    widths: tuple[float, ...] = ()


@dataclass(frozen=True)
class Step:
    """A step is one calculation: the formula, then the numbers put into it, then the result."""

    title: str
    formula: str = ""
    numbers: str = ""
    result: str = ""
    note: str = ""
    table: Table | None = None


Block = Heading | Paragraph | Conclusion | Bullets | Table | Facts | Picture | SideBySide | Step
