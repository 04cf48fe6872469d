"""Build the rows that compare the cases' stages, throughput and tanks."""

from collections.abc import Callable

from lumped.analysis.planning.tank_size import TankSize
from lumped.model import measures as m
from lumped.model.measures import Kind, figures, shop_time
from lumped.model.result import Result, Tank
from lumped.model.unit_sizes import HOUR
from lumped.report import words
from lumped.report.blocks import Cell
from lumped.report.compare.answers import setting
from lumped.report.compare.rows import Row, Rows
from lumped.report.compare.view import View

THROUGHPUT_NOTE = (
    "The pace is for the times that the operator sets, with a load in every station at once, "
    "and a cooler that restores each bath between loads."
)


def _limiting_station(result: Result) -> str:
    """Name the station, or the cooler, that sets the pace."""
    stage = result.case.stages[result.throughput.limiting]
    return f"The cooler of {stage.place}" if result.throughput.limited_by_cooler else stage.label


def _per_hour(result: Result, amount: float | None) -> str | None:
    """Write the hourly rate of something of which each load has this amount."""
    rate = result.throughput.per_hour(amount)
    return None if rate is None else figures(rate)


def _mass_rate(result: Result) -> float | None:
    """Return the throughput in kg/s, if the load's mass is known."""
    per_hour = result.throughput.per_hour(result.throughput.mass)
    return per_hour and per_hour / HOUR


def throughput_rows(view: View) -> list[Row]:
    """Return the rows for each stage's time, the whole cycle, and the loads, parts and mass an hour."""
    rows = Rows(view, stopped=False)
    for index in range(max((len(result.stages) for result in view.results), default=0)):

        def stage(result: Result, index: int = index) -> Cell | None:
            if index >= len(result.stages):
                return None
            spread = view.spread_of(result)
            timer = spread.timers[index] if spread else None
            set_to = "" if timer is None else f"(timer {setting(result.case, index, timer)})"
            return Cell(f"{words.stage_title(result, index)}: {shop_time(result.stages[index].time)}", detail=set_to)

        rows.add(f"Stage {index + 1}", stage)
    rows.measure("Handling", m.TIME, lambda result: result.throughput.handling)
    rows.add("Total cycle, on the timers", lambda result: Cell(shop_time(result.throughput.cycle), "strong"))
    rows.add("Limiting station", _limiting_station, THROUGHPUT_NOTE)
    rows.add("Loads an hour", lambda result: _per_hour(result, 1.0), THROUGHPUT_NOTE)
    if any(result.throughput.pace < result.throughput.cycle for result in view.results):
        rows.add(
            "Loads an hour, one at a time",
            lambda result: (
                figures(HOUR / max(result.throughput.cycle, result.throughput.pace)) if result.time else None
            ),
        )
    rows.add("Parts an hour", lambda result: _per_hour(result, result.throughput.parts), THROUGHPUT_NOTE)
    rows.measure("Mass an hour", m.MASS_RATE, _mass_rate)
    return rows.rows


def _loads_uncooled(tank: Tank) -> str | None:
    """Write how many loads a tank takes, with no cooler, before it passes its working limit."""
    rise = tank.peak - tank.start
    return None if tank.limit_margin is None or rise < 1e-3 else f"{max(1 + tank.limit_margin // rise, 0):.0f}"


def _size_words(size: TankSize, units: m.Units) -> str:
    """Write the volume that a tank needs, with the rise that it then has."""
    if size.volume is None:
        return "none will do"
    return (
        f"{words.shown(size.volume, m.BATH_VOLUME, units)} for a rise of {words.shown(size.rise, m.DIFFERENCE, units)}"
    )


def tank_rows(view: View) -> list[Row]:
    """Return the rows for each tank's warming, its margins, and the volume and cooler that it needs."""
    rows = Rows(view)

    def add_for_each_tank(label: str, text: Callable[[Tank], str | None], margin: str = "") -> None:
        def read(result: Result) -> Cell | None:
            texts = [shown for tank in result.tanks if (shown := text(tank))]
            exceeded = margin and any((getattr(tank, margin) or 0) < 0 for tank in result.tanks)
            if not texts:
                return None
            return Cell("; ".join(texts), "bad" if exceeded else "")

        rows.add(label, read)

    def show(value: float | None, kind: Kind) -> str | None:
        return None if value is None else words.shown(value, kind, view.units)

    add_for_each_tank("Peak bath temperature", lambda tank: show(tank.peak, m.TEMPERATURE))
    add_for_each_tank("Rise", lambda tank: show(tank.peak - tank.start, m.DIFFERENCE))
    add_for_each_tank("Margin to the flash point", lambda tank: show(tank.flash_margin, m.DIFFERENCE), "flash_margin")
    add_for_each_tank("Margin to the working limit", lambda tank: show(tank.limit_margin, m.DIFFERENCE), "limit_margin")
    add_for_each_tank("Loads up to that limit, with no cooler", _loads_uncooled)
    rows.add(
        "Tank volume needed",
        lambda result: "; ".join(_size_words(size, view.units) for size in view.answer_of(result).tank_sizes),
    )
    add_for_each_tank("Heat from one load", lambda tank: show(tank.heat, m.ENERGY))
    add_for_each_tank("Cooler duty at full pace", lambda tank: show(tank.cooler_duty, m.DUTY))
    return rows.rows
