"""Build charts that serve both the page and the PDF."""

import sys
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lumped.model.messages import LumpedError
from lumped.report.drawing.labels import Axis, Canvas, spread_apart
from lumped.report.drawing.specs import GREY, MARGINS, Scale, bars_spec, plot_spec

Tables = dict[str, pd.DataFrame]

MAX_NUMBERED_LINES = 12
PAGE_SIZE = (600, 200)  # pixels: about what a chart has on the page
LATE_MARK = 0.8  # of the width: from here on, a mark's label ends at the mark and does not start there
RENDERER_SPACE = 70 << 30  # bytes
PRINT_FONT = "Libertinus Serif"  # it ships inside Typst


def _require_address_space() -> None:
    """Raise LumpedError if this process may not reserve the renderer's address space.

    The renderer's JavaScript engine reserves, but does not use, 64 GiB. If that is refused, it ends the process.
    """
    if sys.platform == "linux":
        import resource

        limit = resource.getrlimit(resource.RLIMIT_AS)[0]
        if 0 <= limit < RENDERER_SPACE:
            needs = f"Drawing a report's charts reserves {RENDERER_SPACE >> 30} GiB of address space, and this process "
            fix = f"may have {limit >> 30}. Lift the limit with ulimit -v unlimited, or write a workbook instead."
            raise LumpedError("address-space", needs, fix)


@dataclass(frozen=True)
class Figure:
    """An Altair chart's specification and the tables that it names. Never change the shared specification."""

    spec: dict[str, Any]
    data: Mapping[str, pd.DataFrame]

    def svg(self, width: int, height: int) -> str:
        """Draw the chart for print, at this size in pixels."""
        import vl_convert

        _require_address_space()
        datasets = {name: table.to_dict("records") for name, table in self.data.items()}
        sized = {"width": width, "height": height, "autosize": {"type": "fit-x", "contains": "padding"}}
        config = {"font": PRINT_FONT, "axis": {"labelFontSize": 11, "titleFontSize": 12, "gridColor": "#e4e4e4"}}
        config["legend"] = {"labelFontSize": 11}
        return vl_convert.vegalite_to_svg({**self.spec, **sized, "config": config, "datasets": datasets})


class Plot:
    """A plot collects lines, bands, points and rules on two axes.

    Values are given in the units that the axes' titles name. `colours` gives each series its colour, by name.
    """

    def __init__(self, x: Scale, y: Scale, colours: Mapping[str, str], legend: bool = True) -> None:
        self.x = x
        self.y = y
        self.colours = colours
        self.legend = legend
        self._parts: dict[str, list[dict[str, Any]]] = defaultdict(list)

    def _add(self, layer: str, numbers: Mapping[str, ArrayLike], **labels: object) -> None:
        """Add points to a layer. Points that are not finite, or that a log axis cannot show, are left out."""
        columns = {name: np.atleast_1d(np.asarray(values, dtype=float)) for name, values in numbers.items()}
        keep = np.logical_and.reduce([np.isfinite(values) for values in columns.values()])
        for name, scale in (("x", self.x), ("y", self.y)):
            if scale.log and name in columns:
                keep &= columns[name] > 0
        if count := int(keep.sum()):
            drawable = {name: values[keep] for name, values in columns.items()}
            self._parts[layer].append(drawable | {name: np.full(count, label) for name, label in labels.items()})

    def line(self, series: str, x: ArrayLike, y: ArrayLike, style: str = "") -> None:
        """Add a line. Each distinct `style` gets its own dash pattern and an entry in the legend."""
        numbers = {"x": x, "y": y, "n": np.arange(np.size(x))}
        self._add("lines", numbers, series=series, style=style, line=len(self._parts.get("lines", ())))

    def band(self, series: str, x: ArrayLike, low: ArrayLike, high: ArrayLike) -> None:
        """Add a shaded band between two curves."""
        self._add("bands", {"x": x, "y": low, "top": high}, series=series)

    def points(self, series: str, x: ArrayLike, y: ArrayLike, label: str = "", what: str = "") -> None:
        """Add points. `label` is printed beside them, and `what` is their tooltip."""
        self._add("points", {"x": x, "y": y}, series=series, label=label, what=what or f"{series} {label}")

    def cell(self, series: str, x: Sequence[float], y: Sequence[float], what: str) -> None:
        """Add a rectangle between two values on each axis, with `what` as its tooltip."""
        self._add("cells", {"x": x[0], "right": x[1], "y": y[0], "top": y[1]}, series=series, what=what)

    def level(self, y: float, label: str) -> None:
        """Add a labelled horizontal rule."""
        self._add("levels", {"y": y}, label=label)

    def mark(self, x: float, label: str) -> None:
        """Add a labelled vertical rule."""
        self._add("marks", {"x": x}, label=label)

    def _axes(self, size: tuple[int, int]) -> tuple[Axis, Axis]:
        """Return both axes of a chart of this size in pixels."""

        def values(*names: str) -> np.ndarray:
            columns = [part[name] for parts in self._parts.values() for part in parts for name in names if name in part]
            return np.concatenate(columns) if columns else np.ones(1)

        return Axis.of(self.x, values("x"), size[0] - MARGINS), Axis.of(self.y, values("y"), size[1])

    def _canvas(self, x: Axis, y: Axis) -> Canvas:
        """Collect everything that a label must keep off, the lines first and in their order."""
        lines = [(part["x"], part["y"]) for part in self._parts.get("lines", ())]
        across, up = (axis.values(np.array([0, axis.length])) for axis in (x, y))
        lines += [(across, part["y"].repeat(2)) for part in self._parts.get("levels", ())]
        lines += [(part["x"].repeat(2), up) for part in self._parts.get("marks", ())]
        lines += [(part["x"][:1], part["y"][:1]) for part in self._parts.get("points", ())]
        return Canvas(x, y, lines)

    def _numbers(self, canvas: Canvas, numbers: Mapping[str, int]) -> pd.DataFrame:
        """Number the lines, so that they can be told apart without colour. Of many, only each series's first is."""
        series = [str(part["series"][0]) for part in self._parts["lines"]]
        numbered = [index for index, name in enumerate(series) if name in numbers]
        if len(numbered) > MAX_NUMBERED_LINES:
            numbered = [index for index in numbered if series.index(series[index]) == index]
        rows = []
        for index in numbered:
            rivals = [other for other, name in enumerate(series) if name != series[index]]
            rows.append(canvas.number(index, str(numbers[series[index]]), rivals) | {"series": series[index]})
        return pd.DataFrame(rows)

    def _labelled(self, data: Mapping[str, pd.DataFrame], size: tuple[int, int], numbers: Mapping[str, int]) -> Tables:
        """Return the tables that say where each label stands."""
        x, y = self._axes(size)
        tables = {}
        if "levels" in data:
            levels = data["levels"][y.shows(data["levels"]["y"])]
            heights = spread_apart(y.pixels(levels["y"].to_numpy())) if len(levels) else np.empty(0)
            tables["levels"] = levels.assign(label_y=y.values(heights))
        if "marks" in data:
            marks = data["marks"][x.shows(data["marks"]["x"])]
            is_late = x.pixels(marks["x"].to_numpy()) > LATE_MARK * x.length
            tables["marks"] = marks.assign(align=np.where(is_late, "right", "left"))
        points = [
            (float(across), float(up), str(label))
            for part in self._parts.get("points", ())
            for across, up, label in zip(part["x"], part["y"], part["label"], strict=True)
            if label and x.shows(across) and y.shows(up)
        ]
        if points or numbers:
            canvas = self._canvas(x, y)
            tables["labels"] = pd.DataFrame([canvas.label(*point) for point in points])
            if numbers:
                tables["numbers"] = self._numbers(canvas, numbers)
        return tables

    def figure(self, size: tuple[int, int] = PAGE_SIZE, numbered: bool = False) -> Figure:
        """Build the chart, with its labels placed for about this width and height."""
        data = {
            layer: pd.DataFrame({name: np.concatenate([part[name] for part in parts]) for name in parts[0]})
            for layer, parts in self._parts.items()
        }
        used = {str(part["series"][0]) for parts in self._parts.values() for part in parts if "series" in part}
        colours = {name: colour for name, colour in self.colours.items() if name in used}
        styles = tuple(dict.fromkeys(str(part["style"][0]) for part in self._parts.get("lines", ())))
        numbers = {}
        if numbered and len(self.colours) > 1 and "lines" in data:
            numbers = {name: number for number, name in enumerate(self.colours, start=1) if self.colours[name] != GREY}
        data |= self._labelled(data, size, numbers)
        if numbers:
            titles = {name: f"{number}  {name}" for name, number in numbers.items()}
            colours = {titles.get(name, name): colour for name, colour in colours.items()}
            for table in data.values():
                if "series" in table:
                    table["series"] = [titles.get(name, name) for name in table["series"]]
        data = {name: table for name, table in data.items() if len(table)}
        legend_width = size[0] if self.legend else 0
        spec = plot_spec(self.x, self.y, tuple(colours.items()), styles, frozenset(data), legend_width)
        return Figure(spec, data)

    def svg(self, width: int, height: int) -> str:
        """Draw the chart for print, with a number beside each line."""
        return self.figure((width, height), numbered=True).svg(width, height)

    def __bool__(self) -> bool:
        """Return whether there is anything to draw."""
        return bool(self._parts.keys() & {"lines", "points", "cells"})


def bars(x: Scale, table: pd.DataFrame, colours: Mapping[str, str]) -> Figure:
    """Draw horizontal bars.

    Each row of the table is a bar from `x` to `end` in a `row`, coloured by `series`. It has a `label`, and `what` is
    its tooltip.
    """
    return Figure(bars_spec(x, tuple(dict.fromkeys(table["row"])), tuple(colours.items())), {"bars": table})
