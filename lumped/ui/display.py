"""Show text, tables, charts and calculation steps.

Streamlit reads most strings as Markdown, so anything that may hold a user's text goes through here, as escaped HTML.
"""

import base64
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from html import escape
from itertools import zip_longest
from pathlib import Path
from time import monotonic
from typing import Literal, NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lumped.analysis.solver.methods import COMPILING, kernel_is_ready
from lumped.model.messages import LumpedError, Notice
from lumped.model.warning_codes import SEVERITIES
from lumped.report.blocks import Cell, Step, Table
from lumped.report.blocks import Tone as CellTone
from lumped.report.compare.rows import Row
from lumped.report.compare.view import View
from lumped.report.drawing.plot import Figure, Plot
from lumped.ui import manual, session

Tone = Literal["answer", "warning", "error", "success"]


class Fold(NamedTuple):
    """A fold is a short `title` that opens a longer `text`."""

    tone: CellTone
    title: str
    text: str


PROGRESS_DELAY = 0.4  # s of work before a progress bar appears
SCROLL_DELAY_MS = 200
MAX_COLUMNS = 6  # cases side by side; more get a line each
MAX_TRANSPOSED_ROWS = 9  # a comparison with more rows is split into several tables instead
CROWDED_ABOVE = 8  # columns
NARROW_UP_TO = 3  # columns
_QUANTITY = re.compile(r"(?:\d+ (?:h|min) )*\d[\d.]* (?:s|min|h|°C|°F|K|%|HRC|HV|HB|mm|in)(?!\w)")


@cache
def _styles() -> str:
    return f"<style>{Path(__file__).with_name('styles.css').read_text(encoding='utf-8')}</style>"


def add_styles() -> None:
    """Add the style sheet to the page."""
    st.html(_styles())


def header(title: str) -> DeltaGenerator:
    """Show the page's title and the units switch. Return the place between them, for the page's own buttons."""
    with st.container(horizontal=True, vertical_alignment="center", key="header"):
        st.html(f'<h1 class="lumped-title">{escape(title)}</h1>')
        buttons = st.container(horizontal=True, width="content", vertical_alignment="center", key="page-buttons")
        st.session_state["units switch"] = session.units()
        st.segmented_control(
            "Units",
            ["SI", "US"],
            key="units switch",
            required=True,
            label_visibility="collapsed",
            on_change=lambda: session.show_in(st.session_state["units switch"]),
        )
        manual.menu()
    return buttons


def scroll_to(key: str) -> None:
    """Bring the container that has this key to the top of the window. The key must not be a user's text."""
    scroll = f'document.querySelector(".st-key-{key}")?.scrollIntoView()'
    # The browser runs a script only when its text changes, and needs a moment to lay the page out.
    script = f"/* {monotonic()} */ setTimeout(() => {scroll}, {SCROLL_DELAY_MS})"
    st.html(f'<span class="lumped-script"></span><script>{script}</script>', unsafe_allow_javascript=True)


def _unbroken(text: str) -> str:
    """Return the text as HTML in which a number stays on the same line as its unit."""
    return _QUANTITY.sub(r'<span class="unbroken">\g<0></span>', escape(text))


def note(text: str) -> None:
    """Show a line of small, muted text."""
    st.html(f'<div class="lumped-note">{escape(text)}</div>')


def value_and_remark(value: str, remark: str) -> None:
    """Show a value in bold, followed by a muted remark."""
    st.html(f'<div class="lumped-value"><b>{escape(value)}</b> <span class="lumped-note">{escape(remark)}</span></div>')


def callout(tone: Tone, *lines: str) -> None:
    """Show lines of text in a coloured box. Empty lines are left out."""
    body = "".join(f"<div>{_unbroken(line)}</div>" for line in lines if line)
    st.html(f'<div class="lumped-callout {tone}" role="{"alert" if tone == "error" else "status"}">{body}</div>')


def _folded(folds: Sequence[Fold]) -> str:
    """Return the HTML of a row of folds."""

    def fold(tone: str, title: str, text: str) -> str:
        return f'<details class="{tone}"><summary>{escape(title)}</summary><p>{_unbroken(text)}</p></details>'

    return f'<div class="lumped-folds">{"".join(fold(*parts) for parts in folds)}</div>' if folds else ""


def folded(folds: Sequence[Fold]) -> None:
    """Show a row of short titles, each of which opens its text."""
    if folds:
        st.html(_folded(folds))


def headline(tone: CellTone, text: str, reason: str = "", folds: Sequence[Fold] = ()) -> None:
    """Show the answer, its reason, and the warnings that go with it by their short titles."""
    lines = "".join(f"<div>{_unbroken(line)}</div>" for line in (text, reason) if line)
    shade, role = {"bad": (" error", "alert"), "warning": (" warning", "status")}.get(tone, ("", "status"))
    st.html(f'<div class="lumped-callout answer{shade}" role="{role}">{lines}{_folded(folds)}</div>')


def literal(text: str) -> str:
    """Escape a user's text for the label of a widget, which Streamlit reads as Markdown."""
    unlinked = re.sub(r"(?<=[:@.])(?=[\w/])(?!\d)", "\u2060", text)  # an address would still become a link
    return re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", unlinked)


def problem(error: LumpedError, about: str = "") -> None:
    """Show an error in the page's units. `about` goes before it, and says what failed."""
    text = error.text.show(session.units())
    if about:
        text = f"{about}: {text}"
    elif not text.startswith("h:"):  # the symbol h must stay in lower case
        text = text[:1].upper() + text[1:]
    callout("error", text)


def unanswered(refused: Sequence[LumpedError]) -> bool:
    """Show the first refused input in place of the answer, and return whether there was one.

    An answer for the last good inputs could be mistaken for an answer to the present ones.
    """
    if refused:
        problem(refused[0], "No answer until this is fixed")
    return bool(refused)


def warnings(notices: Sequence[Notice]) -> None:
    """Show warnings grouped by severity: stops, then checks, then notes."""
    stops, checks, notes = (
        [notice.text.show(session.units()) for notice in notices if notice.severity == severity]
        for severity in SEVERITIES
    )
    if stops:
        callout("error", *stops)
    if checks:
        callout("warning", *checks)
    if notes:
        note(" ".join(notes))


def picture(svg: str, description: str) -> None:
    """Show an SVG drawing. `description` is its text for screen readers."""
    source = base64.b64encode(svg.encode()).decode()
    st.html(f'<img class="lumped-sketch" alt="{escape(description)}" src="data:image/svg+xml;base64,{source}">')


def chart(drawn: Plot | Figure, key: str, height: int = 340) -> None:
    """Show a chart that is `height` pixels high, unless it is empty."""
    if not drawn:
        return
    figure = drawn.figure() if isinstance(drawn, Plot) else drawn
    st.vega_lite_chart(spec={**figure.spec, "datasets": dict(figure.data)}, height=height, width="stretch", key=key)


def _cell(cell: str | Cell, column: str, is_text: bool) -> str:
    """Return the HTML of one cell. A cell of text is aligned left, and a number right."""
    cell = Cell(cell) if isinstance(cell, str) else cell
    content = _unbroken(cell.text) + (f" <small>{_unbroken(cell.detail)}</small>" if cell.detail else "")
    if cell.warning:
        content += f'&nbsp;<abbr class="warning" title="{escape(cell.warning)}">⚠</abbr>'
    css_class = f"{cell.tone} words" if is_text else cell.tone
    return f'<td class="{css_class}" data-column="{escape(column)}"><span>{content}</span></td>'


def _row(row: Sequence[str | Cell], content: Table, hint: str, colour: str) -> str:
    """Return the HTML of one row, with an optional tooltip and a coloured edge."""
    label, *cells = row
    attributes = f' title="{escape(hint)}"' if hint else ""
    if colour:
        attributes += f' style="border-left:4px solid {colour}"'
    body = "".join(
        _cell(cell, content.header[index], is_text=index < content.numeric_from)
        for index, cell in enumerate(cells, start=1)
    )
    return f"<tr><th{attributes}>{escape(label if isinstance(label, str) else label.text)}</th>{body}</tr>"


def _table(content: Table, hints: Sequence[str] = (), row_colours: Sequence[str] = ()) -> str:
    """Return the HTML of a table. `hints` and `row_colours` have an item for each row."""
    head = ""
    for index, (title, colour) in enumerate(zip_longest(content.header, content.colours)):
        underline = f' style="border-bottom:3px solid {colour}"' if colour else ""
        head += f'<th class="{"words" if index < content.numeric_from else ""}"{underline}>{_unbroken(title)}</th>'
    body = "".join(
        _row(row, content, hint or "", colour or "")
        for row, hint, colour in zip_longest(content.rows, hints, row_colours)
    )
    width = len(content.header)
    if width > CROWDED_ABOVE or row_colours:
        css_class = "crowded"
    elif width <= NARROW_UP_TO and content.numeric_from < width:
        css_class = "narrow"
    else:
        css_class = ""
    if row_colours and width <= CROWDED_ABOVE:
        css_class += " turned"
    html = f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
    return f'<div class="lumped-table {css_class}">{html}</div>'


def table(content: Table) -> None:
    """Show a table."""
    st.html(_table(content))


def comparison(view: View, rows: Sequence[Row]) -> None:
    """Show a table with a column for each case, under the case's colour.

    Many cases get a line each, or else are split over several tables.
    """
    names = list(view.colours)
    colours = list(view.colours.values())
    if len(names) > MAX_COLUMNS and 0 < len(rows) <= MAX_TRANSPOSED_ROWS:
        lines: list[tuple[str | Cell, ...]] = [(name, *(row.cells[n] for row in rows)) for n, name in enumerate(names)]
        st.html(_table(Table(("", *(row.label for row in rows)), tuple(lines)), row_colours=colours))
        return
    tables = []
    for start in range(0, len(names) if rows else 0, MAX_COLUMNS):
        columns = slice(start, start + MAX_COLUMNS)
        body = tuple(row.part(range(len(names))[columns]) for row in rows)
        tables.append(
            _table(Table(("", *names[columns]), body, colours=("", *colours[columns])), [row.hint for row in rows])
        )
    if tables:
        st.html("<br>".join(tables))


def _formula(text: str) -> str:
    """Return a formula as HTML, with `_x` as a subscript."""
    return re.sub(r"_([a-z]+)", r"<sub>\1</sub>", escape(text))


def steps(calculation: Sequence[Step]) -> None:
    """Show the numbered steps of a calculation."""
    parts = []
    for number, step in enumerate(calculation, start=1):
        lines = [("Formula", _formula(step.formula)), ("Numbers", escape(step.numbers))]
        lines.append(("Result", step.result and f"<b>{_formula(step.result)}</b>"))
        lines.append(("", step.note and f'<span class="lumped-note">{_formula(step.note)}</span>'))
        lines.append(("", _formula_table(step.table) if step.table else ""))
        cells = "".join(f'<span class="lumped-note">{label}</span><div>{text}</div>' for label, text in lines if text)
        parts.append(f'<div class="lumped-step"><h4>{number}. {escape(step.title)}</h4>{cells}</div>')
    st.html("".join(parts))


def _formula_table(content: Table) -> str:
    """Return the HTML of a table in which `_r` at the end of a cell is a subscript."""
    return _table(content).replace("_r<", "<sub>r</sub><")


def bullets(title: str, items: Sequence[str]) -> None:
    """Show a bulleted list under a bold title."""
    st.html(f"<b>{escape(title)}</b><ul>{''.join(f'<li>{escape(item)}</li>' for item in items)}</ul>")


@contextmanager
def progress(label: str, quiet: float = PROGRESS_DELAY) -> Iterator[Callable[[float], None]]:
    """Yield a function that reports the share of the work that is done.

    A bar appears once the work has taken `quiet` seconds, and a message is shown while the solver compiles. Reporting
    progress also lets a changed input stop the work.
    """
    place = st.empty()
    started = monotonic()
    if not kernel_is_ready():
        place.info(COMPILING, icon="spinner")
    else:  # the style sheet shows it only after a while: one long solve, or a slow import, reports no progress
        place.html(f'<div class="lumped-busy" role="status">{escape(label)} …</div>')

    def report(share: float) -> None:
        if monotonic() - started > quiet:
            place.progress(min(share, 1.0), label)
        else:
            session.units()  # any use of the session's state gives Streamlit the chance to stop this run

    try:
        yield report
    except LumpedError:
        place.empty()
        raise
    place.empty()
