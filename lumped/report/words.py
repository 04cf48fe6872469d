"""Write values, stages and lists in words, for the page, the command and the report."""

from collections.abc import Sequence

from lumped.model.case import Case, Method
from lumped.model.curves import Curve, Pulse, Schedule, Sine
from lumped.model.measures import DIFFERENCE, TEMPERATURE, TIME, Kind, Measure, Units, figures, set_time
from lumped.model.result import Result
from lumped.model.stage import Until

METHOD_WORDS: dict[Method, str] = {
    "auto": "Automatic",
    "lumped": "Lumped",
    "series": "Exact series",
    "numerical": "Numerical",
}


def shown(value: float, kind: Kind, units: Units, digits: int | None = None) -> str:
    """Write a computed SI value with its unit, in the chosen units."""
    return Measure(value, kind, digits).show(units)


def given(value: float, kind: Kind, units: Units) -> str:
    """Write an input with its unit, with the digits that it was typed with."""
    return set_time(value) if kind == TIME else shown(value, kind, units, 4)


def title_of(key: str) -> str:
    """Turn a field's name into a title, such as "Flash point"."""
    return key.replace("_", " ").capitalize()


def listing(items: Sequence[str]) -> str:
    """Join items as in "a, b and c"."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def some_of(names: Sequence[str], max_items: int = 5) -> str:
    """List the names, or of too many the first few and a count of the rest."""
    return listing(
        names if len(names) <= max_items else [*names[: max_items - 1], f"{len(names) - max_items + 1:,} more"]
    )


def clipped(name: str, max_length: int) -> str:
    """Cut a name to this length, with an ellipsis."""
    return name if len(name) <= max_length else name[: max_length - 1] + "…"


def signed_percent(fraction: float) -> str:
    """Write a fraction as a percentage with its sign."""
    if abs(fraction) < 1e-4:
        return "under 0.01 %"
    sign = "+" if fraction > 0 else ""
    return f"{sign}{figures(100 * fraction, 2)} %"


def biot_words(biot: float, digits: int = 3) -> str:
    """Write a Biot number. One that is below 0.1 is never rounded up to that limit."""
    return figures(min(biot, 0.1 - 0.1 ** (digits + 1)) if biot < 0.1 else biot, digits)


def goal_words(until: Until, units: Units) -> str:
    """Say what the watched point does to end a stage that is not timed, such as "reaches 150 °C"."""
    if until.kind == "within":
        return f"is within {given(until.value, DIFFERENCE, units)} of the medium"
    return f"reaches {'Ms' if until.kind == 'ms' else given(until.value, TEMPERATURE, units)}"


def until_words(until: Until, units: Units) -> str:
    """Say what ends a stage, such as "for 30 s" or "until the core reaches 150 °C"."""
    if until.kind == "time":
        return f"for {given(until.value, TIME, units)}"
    return f"until the {until.watched} {goal_words(until, units)}"


def stage_title(result: Result, index: int) -> str:
    """Return a stage's own name, or else its role."""
    return result.case.stages[index].name or (result.stages[index].role or "").capitalize()


def value_words(value: Schedule, kind: Kind, units: Units, against: Kind = TEMPERATURE) -> str:
    """Describe a constant, a table or a repeating pattern in brief. `against` is the kind of a table's x."""
    if isinstance(value, Sine):
        swing = given(value.amplitude, DIFFERENCE if kind == TEMPERATURE else kind, units)
        return f"{given(value.mean, kind, units)} ± {swing}, a sine of period {set_time(value.period)}"
    if isinstance(value, Pulse):
        on, off = given(value.on, kind, units), given(value.off, kind, units)
        return f"{on} for {set_time(value.on_time)}, then {off} for {set_time(value.off_time)}, repeated"
    if not isinstance(value, Curve):
        return given(value, kind, units)
    low = figures(kind.unit(units).from_si(min(value.ys)))
    over = f"{shown(value.xs[0], against, units)} to {shown(value.xs[-1], against, units)}"
    return f"{low} to {shown(max(value.ys), kind, units)}, tabulated from {over}"


def all_timed(case: Case) -> bool:
    """Return whether every stage ends after a set time."""
    return all(stage.until.kind == "time" for stage in case.stages)


def lower_first(text: str) -> str:
    """Return the text with its first letter in lower case."""
    return text[0].lower() + text[1:]


def sentence(text: str) -> str:
    """Return the text with a capital first letter and a full stop."""
    return f"{text[0].upper()}{text[1:]}."
