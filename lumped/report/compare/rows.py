"""Collect the rows of a table that sets cases side by side."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from lumped.model import measures as m
from lumped.model.measures import Kind
from lumped.model.result import Result
from lumped.report import words
from lumped.report.blocks import BLANK, Cell
from lumped.report.compare.view import View


@dataclass(frozen=True)
class Row:
    """A row has a cell for each case. `hint` is its tooltip, and `key` lets a shorter table pick it."""

    label: str
    cells: tuple[Cell, ...]
    hint: str = ""
    key: str = ""

    def part(self, columns: Iterable[int]) -> tuple[str | Cell, ...]:
        """Return the label, and the cells of the cases at these indices."""
        return self.label, *(self.cells[index] for index in columns)


Reader = Callable[[Result], str | Cell | None]


class Rows:
    """The rows of a comparison, as they are collected. A row is dropped if no case has a value for it."""

    def __init__(self, view: View, stopped: bool = True) -> None:
        """Start with no rows. Unless `stopped` is true, the cells of a case with a stop are left blank."""
        self.view = view
        self.units = view.units
        self.rows: list[Row] = []
        self._results = [
            outcome if isinstance(outcome, Result) and (stopped or not outcome.stops) else None
            for outcome in view.outcomes
        ]

    def add(self, label: str, read: Reader, hint: str = "", key: str = "") -> None:
        """Add a row. `read` gives each result's cell."""
        values = [read(result) if result else None for result in self._results]
        if any(values):
            cells = (value if isinstance(value, Cell) else Cell(value or BLANK) for value in values)
            self.rows.append(Row(label, tuple(cells), hint, key))

    def measure(self, label: str, kind: Kind, read: Callable[[Result], float | None], hint: str = "") -> None:
        """Add a row of quantities. `read` gives each result's value in SI units."""

        def cell(result: Result) -> str | None:
            value = read(result)
            return None if value is None else self._shown(value, kind)

        self.add(label, cell, hint)

    def _shown(self, value: float, kind: Kind) -> str:
        return m.shop_time(value) if kind == m.TIME else words.shown(value, kind, self.units)

    def degrees(self, celsius: float) -> str:
        """Write a temperature in the view's units."""
        return words.shown(celsius, m.TEMPERATURE, self.units)
