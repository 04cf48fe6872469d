"""The Details tab: the values that the main table leaves out, the notes, the calculation and the sources."""

from lumped.report.compare import charts, comparison, inputs, plant_rows
from lumped.report.compare.full_steps import calculation_steps, method_words
from lumped.report.compare.view import View
from lumped.report.media.charts import CAPTION, h_plot
from lumped.ui import display, page_state
from lumped.ui.compare.picker import pick_result


def _values(view: View) -> None:
    if any(
        len(result.stages) > 1 or result.tanks or result.case.load.parts or result.case.load.mass
        for result in view.results
    ):
        display.comparison(view, plant_rows.throughput_rows(view) + plant_rows.tank_rows(view))
        display.note(plant_rows.THROUGHPUT_NOTE)
    if any(len(result.stages) > 1 for result in view.results):
        display.chart(charts.timeline(view), "timeline", 145 + 32 * min(len(view.results), charts.MAX_DRAWN))
    display.comparison(view, comparison.cooling_rows(view))
    display.note("Rates and times are the core's, and count from the start of the quench.")
    if notes := view.notice_lines("note"):
        display.bullets("Good to know", notes)


def _calculation(view: View) -> None:
    result = pick_result(view.results)
    display.note(" ".join([*inputs.part_lines(result, view.units), f"Method: {method_words(result)}"]))
    display.table(inputs.stage_table(result, view.units))
    display.steps(calculation_steps(result, view.units))
    display.bullets("Assumptions", inputs.assumptions([result]))


def _sources(view: View) -> None:
    if plot := h_plot(view.results, view.colours, view.units):
        display.note(CAPTION)
        display.chart(plot, "h")
    for entry in inputs.entries_of(result.case for result in view.results):
        display.table(inputs.entry_table(entry, view.units))
        display.note(entry.note)
    display.bullets("References", inputs.references(view.results))


def show(view: View) -> None:
    """Draw the tab."""
    for title, show_section in (("Calculation, step by step", _calculation), ("Sources", _sources)):
        if fold := page_state.fold(title, f"details:{title}"):
            with fold:
                show_section(view)
    _values(view)
