"""Provide inputs that show a value of the model and return it, changed only if the user has changed it.

The model holds the value, and a widget only shows it. So nothing is lost when a widget is hidden, its page is left or
the units are switched, and a value that was never touched keeps all its digits.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from typing import Any, TypeVar

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lumped.model.curves import Curve
from lumped.model.measures import NUMBER, TIME, Kind, Unit, spoken_unit
from lumped.model.messages import InputError, LumpedError
from lumped.ui import display, session
from lumped.ui.time_units import typed_unit
from lumped.ui.typed_numbers import number_text as number_text
from lumped.ui.typed_numbers import parse_typed_number as parse_typed_number

Value = TypeVar("Value")
NumberInput = Callable[[str, float, Kind, str], float]
"""Takes a label, a value, its kind and a key, as `number` does."""


@dataclass
class _Memory:
    """This is what a widget was `given` and what it `returned` in its last run, and the `unit` that it showed.

    An editable table also has a `version`, which is part of its key, and the `frame` that it started from.
    """

    given: Any
    returned: Any
    unit: object
    version: int = 0
    frame: Any = None
    content: Any = None


def _memories() -> dict[str, _Memory]:
    return session.kept("field memories", dict)


def begin_run() -> None:
    """Clear the list of refused inputs at the start of a run."""
    st.session_state["refused"] = []


def refused() -> list[LumpedError]:
    """Return the errors of this run's inputs. While there are any, a page should show no answer."""
    return st.session_state["refused"]


def end_run() -> None:
    """Record that every edit has reached the model, so that any other value must have been set elsewhere."""
    if not refused():
        for memory in _memories().values():
            memory.given = memory.returned


def show_afresh() -> None:
    """Drop edits that were refused, as when another study is opened."""
    for memory in _memories().values():
        memory.unit = object()


@contextmanager
def guard(place: DeltaGenerator | None = None) -> Iterator[None]:
    """Show an input's error where it was made, or in another `place`, and go on with the model as it was."""
    try:
        yield
    except LumpedError as error:
        refused().append(error)
        with place or nullcontext():
            display.problem(error)


def _changed_elsewhere(key: str, value: object, unit: object) -> bool:
    """Return whether the value or its unit was changed elsewhere, so that the widget must be reset."""
    memory = _memories().get(key)
    return memory is None or memory.unit != unit or not (value == memory.given or value == memory.returned)


def _just_typed(key: str, unit: object) -> bool:
    """Return whether the user has typed in a box since the last run. That wins over a change made elsewhere."""
    memory = _memories().get(key)
    if memory is None or unit is None or memory.unit != unit:
        return False
    return memory.content not in (None, st.session_state[key])


def _bound(
    key: str, value: Value, shown: Any, widget: Callable[[], Any], read: Callable[[Any], Value], unit: object = None
) -> Value:
    """Draw a widget for a value of the model, and return the value after the user's edit.

    `shown` is the value as the widget holds it. `widget` draws the widget, and `read` turns its content into a value.
    """
    if key not in st.session_state or (_changed_elsewhere(key, value, unit) and not _just_typed(key, unit)):
        st.session_state[key] = shown
    memory = _memories()[key] = _Memory(value, value, unit)
    typed = memory.content = widget()
    memory.returned = value if typed == shown else read(typed)
    return memory.returned


def _unit_of_box(key: str, value: float | None, kind: Kind, optional: bool) -> Unit:
    """Return the unit that a box's label names, which is also the unit of a bare number in it.

    A time starts in the unit that it would be said in, and then follows the unit that was last typed in the box.
    """
    if kind != TIME:
        return kind.unit(session.units())
    memory = _memories().get(key)
    typed = st.session_state.get(key)
    if (
        memory is None
        or typed is None
        or not isinstance(memory.unit, Unit)
        or _changed_elsewhere(key, value, memory.unit)
    ):
        return spoken_unit(value)
    shows_placeholder = optional and not typed.strip()
    unit = TIME.si if shows_placeholder else typed_unit(typed) or memory.unit
    memory.unit = unit  # otherwise the change of unit would discard what was typed
    return unit


def _titled(label: str, unit: Unit) -> str:
    """Return the label followed by its unit, if it has one."""
    return f"{label} ({unit.label})" if unit.label else label


def _number(label: str, value: float | None, kind: Kind, unit: Unit, key: str, **options: Any) -> float | None:
    """Edit a number in a text box.

    A browser's number box drops the characters that it does not accept, so 1 1/2 would become 112.
    """

    def widget() -> str | None:
        return st.text_input(label, key=key, autocomplete="off", **options)

    with guard():
        return _bound(
            key,
            value,
            number_text(value, unit),
            widget,
            lambda typed: parse_typed_number(typed, kind, unit, label),
            unit,
        )
    return value


def optional_number(
    label: str, value: float | None, kind: Kind, key: str, placeholder: str = "none", help: str | None = None
) -> float | None:
    """Edit a number in the page's units. Return it in SI units, or None if the box is empty."""
    unit = _unit_of_box(key, value, kind, optional=True)
    return _number(_titled(label, unit), value, kind, unit, key, placeholder=placeholder, help=help)


def number(label: str, value: float, kind: Kind, key: str, help: str | None = None) -> float:
    """Edit a number in the page's units, which the label names. Return it in SI units."""
    unit = _unit_of_box(key, value, kind, optional=False)
    return number_in(unit, _titled(label, unit), value, key, help=help, kind=kind)


def number_in(
    unit: Unit, label: str, value: float, key: str, help: str | None = None, kind: Kind | None = None
) -> float:
    """Edit a number in the given unit, and return it in SI units.

    An emptied box is reported, and keeps the model's value. Without a `kind`, only a bare number is accepted.
    """
    typed = _number(label, value, kind or NUMBER, unit, key, help=help)
    if typed is None:
        with guard():
            raise InputError(label, "is empty. Enter a number.")
    return value if typed is None else typed


def with_unit(label: str, value: float, kind: Kind, key: str) -> float:
    """Edit a number in a box that shows the unit after it, for a table whose labels are hidden.

    A bare number is read in the unit that was shown.
    """
    unit = spoken_unit(value) if kind == TIME else kind.unit(session.units())
    shown = f"{number_text(value, unit)} {unit.label}"

    def widget() -> str | None:
        return st.text_input(label, key=key, autocomplete="off")

    def read(text: str) -> float:
        if (number := parse_typed_number(text, kind, unit, label)) is None:
            raise InputError(label, "is empty. Enter a number.")
        return number

    typed = _bound(key, value, shown, widget, read, (kind, unit))
    if typed != value:
        _memories()[key].unit = object()  # so that the box shows the unit again
    return typed


def count(label: str, value: int | None, key: str, placeholder: str = "none") -> int | None:
    """Edit an optional whole number."""
    typed = optional_number(label, value, NUMBER, key, placeholder)
    return None if typed is None else round(typed)


def text(label: str, value: str, key: str, **options: Any) -> str:
    """Edit one line of text, and return it without the spaces around it."""
    return _bound(key, value, value, lambda: st.text_input(label, key=key, max_chars=300, **options), str.strip)


def toggle(label: str, value: bool, key: str, help: str | None = None) -> bool:
    """Edit a boolean."""
    return _bound(key, value, value, lambda: st.toggle(label, key=key, help=help), bool)


def select(label: str, value: Value, options: Mapping[Value, str], key: str, **widget_options: Any) -> Value:
    """Choose one option from a list. `options` gives each choice its text, which is shown literally."""
    earlier: dict[str, Mapping[Any, str]] = session.kept("select options", dict)
    # The browser keeps an option's old text, so the widget is reset when that text changes.
    reworded = earlier.get(key, {}).get(value, options.get(value)) != options.get(value)
    if key in st.session_state and (reworded or st.session_state[key] not in options):
        del st.session_state[key]
    earlier[key] = options
    if value not in options:
        options = {value: str(value), **options}

    def widget() -> Value:
        return st.selectbox(label, list(options), format_func=options.__getitem__, key=key, **widget_options)

    return _bound(key, value, value, widget, lambda chosen: chosen)


def buttons(label: str, value: Value, options: Mapping[Value, str], key: str, **widget_options: Any) -> Value:
    """Choose one of a few options side by side. Their text is read as Markdown, so it must not be a user's."""

    def widget() -> Value | None:
        return st.segmented_control(
            label, list(options), format_func=options.__getitem__, key=key, required=True, **widget_options
        )

    return _bound(key, value, value, widget, lambda chosen: value if chosen is None else chosen)


def several(
    label: str, values: Sequence[Value], options: Mapping[Value, str], key: str, **widget_options: Any
) -> list[Value]:
    """Choose any number of options from a list."""

    def widget() -> list[Value]:
        return st.multiselect(
            label, list(options), format_func=options.__getitem__, key=key, select_all=False, **widget_options
        )

    return _bound(key, list(values), list(values), widget, list)


def grid(
    value: Value,
    key: str,
    to_frame: Callable[[Value], pd.DataFrame],
    read: Callable[[pd.DataFrame], Value],
    **options: Any,
) -> Value:
    """Edit a value as a table. `to_frame` makes the table, and `read` turns the edited table into a value.

    Streamlit keeps edits by row position, so the table is started again whenever the value is changed elsewhere.
    """
    memory = _memories().get(key)
    if (
        memory is None
        or _changed_elsewhere(key, value, session.units())
        or f"{key}:{memory.version}" not in st.session_state
    ):
        version = memory.version + 1 if memory else 0
        memory = _Memory(
            given=value, returned=value, unit=session.units(), version=version, frame=(to_frame(value), value)
        )
        _memories()[key] = memory
    frame, original = memory.frame
    edited = st.data_editor(frame, key=f"{key}:{memory.version}", num_rows="dynamic", hide_index=True, **options)
    memory.given = value
    memory.returned = original if edited.equals(frame) else read(edited)
    return memory.returned


def curve(value: Curve, against: tuple[str, Kind], column: tuple[str, Kind], key: str) -> Curve:
    """Edit a table of two quantities, each given as its title and kind. A half-filled row is refused."""
    titles = [kind.titled(title, session.units()) for title, kind in (against, column)]
    x_unit, y_unit = (kind.unit(session.units()) for _, kind in (against, column))

    def to_frame(table: Curve) -> pd.DataFrame:
        rows = [(number_text(x, x_unit), number_text(y, y_unit)) for x, y in table.points]
        return pd.DataFrame(rows, columns=["x", "y"], dtype=object)

    def read(frame: pd.DataFrame) -> Curve:
        rows = [
            (parse_typed_number(x, against[1], x_unit, titles[0]), parse_typed_number(y, column[1], y_unit, titles[1]))
            for x, y in frame.itertuples(index=False)
        ]
        for number, (x, y) in enumerate(rows, start=1):
            if (x is None) != (y is None):
                raise InputError(
                    titles[0 if x is None else 1], f"is empty in row {number}. Fill it in, or delete the row."
                )
        points = [(x, y) for x, y in rows if x is not None and y is not None]
        points.sort(key=lambda point: point[0])  # by time alone, so that a jump keeps its direction
        return Curve(points)

    columns = {
        name: st.column_config.TextColumn(title, alignment="right") for name, title in zip("xy", titles, strict=True)
    }
    return grid(value, key, to_frame, read, column_config=columns, height=min(35 * len(value.points) + 73, 250))
