"""The charts are valid, their labels lie on no curve, and a long cycle's quench gets a chart of its own."""

import altair as alt
import numpy as np
import pytest

from lumped import Cylinder, Study, ready_cycle
from lumped.report.compare import charts
from lumped.report.compare.view import View
from lumped.report.drawing.plot import Plot
from lumped.report.drawing.specs import LABEL_SIZE, LETTER_WIDTH, MARGINS, Scale, bars_spec, plot_spec

TABLES = frozenset({"cells", "bands", "levels", "marks", "lines", "points", "labels", "numbers"})
COLOURS = (("Oil", "#d9822b"), ("Water", "#3b82d6"))


@pytest.mark.parametrize(
    ("spec", "layers"),
    [
        (plot_spec(Scale("t", log=True, domain=(1, 20)), Scale("T"), COLOURS, ("a", "b"), TABLES, 600), 11),
        (plot_spec(Scale("t"), Scale("T", zero=True), COLOURS, ("",), frozenset({"lines"}), 0), 2),
        (bars_spec(Scale("t"), ("Oil",), COLOURS), 2),
    ],
)
def test_a_specification_is_valid_vega_lite(spec, layers):
    """A browser draws nothing, and says nothing, for one that is not."""
    alt.LayerChart.validate(spec)
    assert len(spec["layer"]) == layers


def square_plot():
    """Return a plot in which, at the size that the tests give it, a unit on either axis is one pixel."""
    return Plot(Scale("x", domain=(0, 200)), Scale("y", domain=(0, 200)), dict(COLOURS))


def test_new_data_reuse_the_specification():
    figures = []
    for top in (100, 150):
        plot = square_plot()
        plot.line("Oil", [0, 200], [0, top])
        figures.append(plot.figure())
    assert figures[0].spec is figures[1].spec
    assert [figure.data["lines"]["y"].max() for figure in figures] == [100, 150]


@pytest.mark.parametrize("slope", [-3, -1, -0.3, 0, 0.3, 1, 3])
def test_no_label_or_number_lies_on_a_line(slope):
    x = np.linspace(0, 200, 801)
    lines = {"Oil": 100 + slope * (x - 100), "Water": 80 + 0.1 * x}
    plot = square_plot()
    for name, y in lines.items():
        plot.line(name, x, y)
    plot.points("Oil", 100, 100, "Bainite")
    data = plot.figure((200 + MARGINS, 200), numbered=True).data
    labels = [*data["labels"].itertuples(), *data["numbers"].itertuples()]
    assert [label.label for label in labels] == ["Bainite", "1", "2"]
    for label in labels:
        beside = np.abs(x - (label.x + label.dx)) < LETTER_WIDTH * len(label.label) / 2
        assert beside.any()  # a label off the chart would be clear of every line
        assert all((np.abs(y[beside] - (label.y - label.dy)) > LABEL_SIZE / 2).all() for y in lines.values())


def test_the_labels_of_close_levels_stand_apart():
    plot = square_plot()
    plot.line("Oil", [0, 200], [0, 200])
    for height in (102, 100, 500):
        plot.level(height, str(height))
    levels = plot.figure((200 + MARGINS, 200)).data["levels"]
    assert list(levels["label"]) == ["102", "100"]
    assert levels["label_y"][0] - levels["label_y"][1] >= LABEL_SIZE


def test_a_long_cycles_quench_fills_its_chart(built_in):
    case = ready_cycle("harden-and-temper", Cylinder(0.025), built_in.material("aisi-4140"), library=built_in)
    view = View(Study((case,)))
    quench = next(stage for stage in view.plans[0].on_timers.stages if stage.role == "quench")
    assert charts.hides_its_quench(view.results)
    drawing = charts.Drawing(surface=False, lumped=False, log_time=False, quench_only=True)
    line = charts.temperature_plot(view, drawing).figure().data["lines"]
    assert (line["x"].min(), line["x"].max()) == pytest.approx((0, quench.time))
    assert line["y"].iloc[-1] == pytest.approx(quench.core, abs=0.5)
    assert line["y"].iloc[0] > 800
