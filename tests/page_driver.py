"""Drive a page without a browser."""

import html
import re

from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.testing.v1 import AppTest, local_script_runner

from lumped.formats.units import unambiguous_digits

SCRIPT = """
import streamlit as st
from lumped.ui.shell import show_page
show_page(st.session_state["page under test"])
"""


def _wait_for_the_run(runner, timeout):
    runner._script_thread.join(timeout)
    assert runner.script_stopped(), f"The page did not finish in {timeout} s."


# AppTest spends a fifth of its time on two things that these tests do not need. It asks every millisecond whether the
# run has ended, and it searches every installed package for custom components, of which Lumped has none.
local_script_runner.require_widgets_deltas = _wait_for_the_run
BidiComponentManager.discover_and_register_components = lambda *_, **__: None


def plain_text(markup):
    """Return the words and tables of some HTML, with cells set apart by " | "."""
    marked = re.sub(r"</t[dh]>", " | ", re.sub(r"</(tr|div|li|h\d)>", "\n", markup))
    return html.unescape(re.sub(r"<[^>]+>", "", marked))


class NumberBox:
    """A box that takes a number, or a quantity as text. Its `value` is a float where it shows a bare number."""

    def __init__(self, box):
        self.box = box

    def __getattr__(self, name):
        return getattr(self.box, name)

    @property
    def value(self):
        try:
            return float(self.box.value) if self.box.value else None
        except ValueError:
            return self.box.value

    def set_value(self, value):
        is_number = isinstance(value, int | float)
        return self.box.set_value(unambiguous_digits(value) if is_number else value or "")


class Page:
    """One session. Each action runs the page again, and fails the test on a traceback."""

    def __init__(self, name):
        self.app = AppTest.from_string(SCRIPT, default_timeout=120)
        self.opened = {}
        self.go_to(name)

    def go_to(self, name):
        self.app.session_state["page under test"] = name
        return self.run()

    def run(self, widget_states=None):
        for key, value in self.opened.items():  # AppTest forgets tabs and popovers between runs
            self.app.session_state[key] = value
        if widget_states:
            self.app._run(widget_states)
        else:
            self.app.run()
        assert not self.app.exception, self.app.exception[0].stack_trace  # AppTest only collects them
        return self

    def open(self, key, value=True):
        """Open the popover, or choose among the tabs, that have this key."""
        self.opened[key] = value
        return self.run()

    def widget(self, label, nth=0):
        """Find a widget by its label. A time box's label follows its value, so "(s)" finds it in any unit."""
        kinds = (
            "selectbox",
            "multiselect",
            "text_input",
            "toggle",
            "checkbox",
            "button",
            "button_group",
        )
        labels = {label, *(re.sub(r"\(s\)$", unit, label) for unit in ("(min)", "(h)"))}
        matches = [widget for kind in kinds for widget in self.app.get(kind) if widget.label in labels]
        assert matches, f"{label!r} is not among {[widget.label for kind in kinds for widget in self.app.get(kind)]}"
        found = matches[nth]
        return NumberBox(found) if found.type == "text_input" and found.proto.autocomplete == "off" else found

    def set(self, label, value, nth=0):
        widget = self.widget(label, nth)
        if widget.label != label and isinstance(value, int | float):
            value = f"{unambiguous_digits(value)} s"
        widget.set_value(value)
        return self.run()

    def type_option(self, label, text):
        """Type a choice that the list does not have. AppTest has no call for that, so send what a browser sends."""
        states = self.app._tree.get_widget_states()
        next(state for state in states.widgets if state.id == self.widget(label).id).string_value = text
        return self.run(states)

    def click(self, label, nth=0):
        self.widget(label, nth).click()
        return self.run()

    @property
    def text(self):
        """The words and tables, with cells set apart by " | "."""
        bodies = (part.proto.body for part in self.app.get("html") if not part.proto.body.startswith("<style"))
        return plain_text("\n".join(bodies))
