"""The part and the cycle that a reading belongs to, and whether it still applies once they have changed."""

from dataclasses import replace
from statistics import fmean

from lumped.analysis.cycle.practice import hardening_temperature
from lumped.analysis.cycle.roles import quench_of, roles_of
from lumped.analysis.cycle.tempers import temper_temperature
from lumped.model.case import Case
from lumped.model.curves import values_of
from lumped.model.equipment import SIMILAR_LOAD_RATIO
from lumped.model.measures import tidy
from lumped.model.readings import Circumstances, Reading, TimeReading
from lumped.model.stage import HEATING_ROLES, Role, Stage

# Changes within these still count as the same part and cycle. They are estimates.
SAME_SECTION = 1.05  # a ratio of V/As
SAME_BATH = 5.0  # K
SAME_HARDENING = 20.0  # K
SAME_FURNACE = 100.0  # K: a load's fitted heat transfer carries over this far


def _medium_words(stage: Stage) -> list[str]:
    """Describe the stage's medium and its settings, or its mean h if it has no medium."""
    if stage.medium is None:
        words = [f"h {fmean(values_of(stage.h or 0.0)):.4g}"]
    else:
        settings = (
            f"{value:g}" if isinstance(value, float | int) else value for value in stage.medium.settings.values()
        )
        words = [stage.medium.id or stage.medium.name, *settings]
    return words if stage.h_factor == 1 else [*words, f"h × {stage.h_factor:g}"]


def _end_words(stage: Stage, role: Role) -> str:
    """Describe what ends the stage. A furnace's target is counted from its set point, since the two move together."""
    until = stage.until
    value = stage.set_point - until.value if until.has_target and role in HEATING_ROLES else until.value
    return f"until {until.point or until.kind} {value:.0f}"


def _treatment_fingerprint(case: Case, reading: Reading) -> str:
    """Return the text for `Circumstances.medium`: the medium, and the end or the times that the reading depends on.

    Saved studies hold this text. If its wording changed, their readings would no longer apply.
    """
    roles = roles_of(case)
    if isinstance(reading, TimeReading):
        stage = case.stages[reading.stage - 1]
        return ", ".join([*_medium_words(stage), _end_words(stage, roles[reading.stage - 1])])
    words = _medium_words(quench_of(case))
    for role in ("transfer", "temper") if reading.after == "temper" else ("transfer",):
        ends = [stage.until for stage, its_role in zip(case.stages, roles, strict=True) if its_role == role]
        words.append(f"{role} {sum(until.value for until in ends if until.kind == 'time'):.0f} s")
    return ", ".join(words)


def circumstances_of(case: Case, reading: Reading) -> Circumstances:
    """Describe the case as it stands, for this kind of reading."""
    timed = isinstance(reading, TimeReading)
    stage = case.stages[reading.stage - 1] if isinstance(reading, TimeReading) else quench_of(case)
    load = case.load_mass(stage)
    return Circumstances(
        material=case.material.id or case.material.name,
        section=tidy(case.shape.volume_over_area),
        medium=_treatment_fingerprint(case, reading),
        bath=stage.set_point,
        hardening=None if timed else hardening_temperature(case),
        temper=None if timed else temper_temperature(case),
        load=tidy(load) if timed and load else None,
    )


def tied_to(case: Case, reading: Reading) -> Reading:
    """Record that a reading was taken on this case, unless it is tied to one already."""
    if reading.taken_on or (isinstance(reading, TimeReading) and reading.stage > len(case.stages)):
        return reading
    return replace(reading, taken_on=circumstances_of(case, reading))


def _differ(first: float | None, second: float | None, ratio: float) -> bool:
    """Return whether two values differ by more than this ratio, or only one of them is given."""
    if first is None or second is None:
        return first != second
    return not 1 / ratio <= first / second <= ratio


def why_not_applied(case: Case, reading: Reading) -> str | None:
    """Say what has changed since a reading was taken, if that means that it no longer applies."""
    if isinstance(reading, TimeReading):
        if reading.stage > len(case.stages):
            return f"the cycle has no stage {reading.stage}"
        if case.stages[reading.stage - 1].until.kind == "time":
            return f"stage {reading.stage} is timed, so it has no end for a thermocouple to meet"
    elif reading.at not in ("core", "surface", *(point.name for point in case.points)):
        return f'the part has no point "{reading.at}"'
    elif reading.after == "temper" and temper_temperature(case) is None:
        return "the cycle has no temper"
    then = reading.taken_on
    if then is None:
        return None
    now = circumstances_of(case, reading)
    role = roles_of(case)[reading.stage - 1] if isinstance(reading, TimeReading) else "quench"
    same_bath = SAME_FURNACE if role in HEATING_ROLES else SAME_BATH
    treatment = (
        "medium or end of the stage" if isinstance(reading, TimeReading) else "medium, transfer or tempering time"
    )
    changes = {
        "material": then.material != now.material,
        "section": _differ(then.section, now.section, SAME_SECTION),
        treatment: then.medium != now.medium,
        # A temper's set point may be only a placeholder for the one that Lumped finds.
        "temperature of the medium": role != "temper" and abs(then.bath - now.bath) > same_bath,
        "hardening temperature": abs((then.hardening or 0) - (now.hardening or 0)) > SAME_HARDENING,
        "load": _differ(then.load, now.load, SIMILAR_LOAD_RATIO),
    }
    changed = [name for name, differs in changes.items() if differs]
    return f"it was taken with another {' and '.join(changed)}" if changed else None
