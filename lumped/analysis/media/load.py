"""The heat transfer of a whole load, where a thermocouple has shown how it differs from that of one part alone."""

from dataclasses import replace

from lumped.analysis.cycle.roles import roles_of
from lumped.analysis.media.heat_transfer import HeatTransfer, heat_transfer_of
from lumped.model.case import Case
from lumped.model.measures import figures
from lumped.model.messages import Notice, warning
from lumped.model.stage import Stage

FITTED_RANGE = (0.92, 1.08)  # factors on a fitted h, from one load to the next: an estimate
SETTLED_BY_A_FIT = ("extrapolated", "gas-range", "gas-shape", "gas-schedule")


def load_factor_of(case: Case, stage: Stage) -> float | None:
    """Return the factor that was fitted to this stage, or else to the latest like load in its equipment."""
    if stage.load_factor is not None or stage.equipment is None or (mass := case.load_mass(stage)) is None:
        return stage.load_factor
    like = [trial.factor for trial in stage.equipment.trials if trial.is_like(mass, case.shape.volume_over_area)]
    return like[-1] if like else None


def borrowed_factor(case: Case, index: int) -> float | None:
    """Return the factor that a furnace or air stage with no fit of its own takes from the slowest that has one.

    Parts that shield each other in one furnace do so in the next. A transfer or a gas quench neither lends nor
    borrows, and no stage is made quicker on another's evidence.
    """
    factors = [load_factor_of(case, stage) for stage in case.stages]
    if factors[index] is not None or not any(factors):
        return None
    alike = [
        bool(stage.medium and stage.medium.is_gas) and role not in ("transfer", "quench")
        for stage, role in zip(case.stages, roles_of(case), strict=True)
    ]
    fitted = [factor for factor, lends in zip(factors, alike, strict=True) if factor and lends]
    return min(*fitted, 1.0) if fitted and alike[index] else None


def factor_in_load(case: Case, index: int) -> float:
    """Return the factor on a stage's h and radiation: its own, a borrowed one, or 1."""
    return load_factor_of(case, case.stages[index]) or borrowed_factor(case, index) or 1.0


def heat_transfer_in_load(case: Case, index: int) -> HeatTransfer:
    """Return the h of the stage with this index, with its load factor. Only a fit of its own narrows its range."""
    found = heat_transfer_of(case, index)
    factor = load_factor_of(case, case.stages[index])
    if factor is None:
        borrowed = borrowed_factor(case, index)
        return found if borrowed is None else found.scaled(borrowed)
    notices = tuple(notice for notice in found.notices if notice.code not in SETTLED_BY_A_FIT)
    return replace(found.scaled(factor), range=FITTED_RANGE, basis="user", notices=notices)


def borrowing_notice(factor: float) -> Notice:
    effect = (
        f"are slowed as the timed one was, to {figures(factor, 2)} times the heat transfer of one part alone"
        if factor < 1
        else "are as for one part alone, since the timed one was no slower than that"
    )
    text = f"The furnace and air stages that were not timed {effect}. They keep their wide range until you time them."
    return warning("packed-load", text, severity="note")
