"""Solve a case, and gather its findings and warnings into a result."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from lumped.analysis.findings import curve_values, furnace, plant
from lumped.analysis.solver.conditions import Conditions, conditions_of
from lumped.analysis.solver.methods import Solution, best_method, chosen_method, solve_by
from lumped.analysis.solver.numerical import energy_balance
from lumped.analysis.steel.corrections import corrected
from lumped.analysis.steel.hardening import hardening_of
from lumped.analysis.verdict.cautions import cautions, lumped_notices
from lumped.analysis.verdict.cracking import cracking_notices
from lumped.analysis.verdict.equipment import cooler_notices
from lumped.analysis.verdict.shop import tank_notices, unfinished_notices
from lumped.model.case import Case, FailedCase, Method, Ranges
from lumped.model.messages import DangerError, InputError, LumpedError, Text, gravest_first
from lumped.model.result import GridCheck, LumpedCheck, Result, StageResult, Timers
from lumped.physics import capacitance

Outcome = Result | FailedCase

SHORT_TIMER_FRACTION = 0.5  # of a stage's time to its target: a shorter timer may need a finer grid (an estimate)


def _for_comparison(case: Case, stages: Sequence[Conditions], method: Method) -> Solution | None:
    """Solve by a second method, or return None: a lump and the real part may not both meet an end."""
    try:
        return solve_by(case, stages, method)
    except LumpedError:
        return None


def _lumped_check(
    stages: Sequence[Conditions], lumped: Solution | None, full: Solution | None, *, valid: bool
) -> LumpedCheck:
    """Compare the lumped solution with the full one, where both exist."""
    if lumped is None:
        return LumpedCheck(time=None, error=None, core_error=None, valid=valid, history=None)
    time = lumped.history.end
    error = None
    core_error = None
    if full is not None:
        core_error = float(lumped.history.traces[-1].core[-1] - full.history.traces[-1].core[-1])
        if full.history.end > 0 and any(stage.until.kind != "time" for stage in stages):
            error = time / full.history.end - 1
    return LumpedCheck(time=time, error=error, core_error=core_error, valid=valid, history=lumped.history)


def _stage_results(stages: Sequence[Conditions], solution: Solution) -> tuple[StageResult, ...]:
    return tuple(
        StageResult(
            trace.duration,
            **{place: float(getattr(trace, place)[-1]) for place in ("core", "surface", "mean", "fluid")},
            h=conditions.h,
            emissivity=conditions.emissivity,
            h_basis=conditions.heat_transfer.basis,
            points=tuple(float(values[-1]) for values in trace.points.values()),
            role=conditions.role,
            power_limited=furnace.is_power_limited(conditions, trace),
        )
        for conditions, trace in zip(stages, solution.history.traces, strict=True)
    )


def solve_afresh(case: Case, timers: Timers = (), *, in_full: bool = True, checked: GridCheck | None = None) -> Result:
    """Solve a case without the cache, for jobs whose many cases would push the open study's results out of it.

    Unless `in_full`, it leaves out what no verdict reads: the lumped answer, the energy balance and most cooling
    values. `checked` is a grid that is known to be fine enough for this case.
    """
    stages = conditions_of(case, timers)
    method = chosen_method(case, stages)
    best = best_method(case, stages)
    solution = solve_by(case, stages, method, checked)
    history = solution.history
    run = solution.run
    lumped: Solution | None = None
    full: Solution | None = None
    if method == "lumped":
        lumped = solution
        if best != "lumped" and case.material.has_conductivity:
            full = _for_comparison(case, stages, best)
    else:
        full = solution
        if in_full:
            lumped = _for_comparison(case, stages, "lumped")

    terms = curve_values.biot_terms(case, stages, solution)
    biot = capacitance.biot(terms.h, case.shape.volume_over_area, terms.conductivity)
    valid = biot < capacitance.VALID_BIOT
    hardening, steel_notices = hardening_of(case, history, run, stages)
    check = _lumped_check(stages, lumped, full, valid=valid)
    throughput = plant.throughput(case, [trace.duration for trace in history.traces])
    throughput = plant.paced_by_coolers(case, history, throughput)
    tanks = plant.tanks(case, history, throughput.pace)
    notices = [
        *(lumped_notices(case, biot, check.error) if method == "lumped" else ()),
        *cautions(case, stages, history, solution.grid),
        *tank_notices(case, stages, history, tanks),
        *furnace.furnace_notices(stages, history),
        *cooler_notices(case, throughput),
        *steel_notices,
        *unfinished_notices(history, hardening),
        *cracking_notices(case, stages, history, hardening),
        *case.notices,
    ]
    return Result(
        case=case,
        method=method,
        time=history.end,
        characteristic_length=case.shape.volume_over_area,
        biot=biot,
        biot_terms=terms,
        time_constant=curve_values.time_constant(case, stages, history),
        lumped=check,
        stages=_stage_results(stages, solution),
        history=history,
        heat_removed=sum(float(trace.lost[-1]) for trace in history.traces) * case.shape.volume_and_area()[0],
        cooling=(
            curve_values.cooling_values(case, stages, history) if in_full else curve_values.judged_values(case, history)
        ),
        tanks=tanks,
        throughput=throughput,
        hardening=corrected(hardening, case),
        grid=solution.grid,
        energy=energy_balance(case, run) if run and in_full else None,
        warnings=gravest_first(notices),
        point_cooling=curve_values.point_values(case, history),
        timers=timers,
    )


@lru_cache(maxsize=256)
def _solve_unnamed(case: Case, timers: Timers, checked: GridCheck | None) -> Result:
    return solve_afresh(case, timers, in_full=not timers, checked=checked)


def _solve_cached(case: Case, timers: Timers = (), checked: GridCheck | None = None) -> Result:
    """Solve the case, or reuse the result of one that differs only in its name, ranges and notices."""
    result = _solve_unnamed(replace(case, name="", ranges=Ranges(), notices=()), timers, checked)
    return replace(result, case=case, warnings=gravest_first([*result.warnings, *case.notices]))


def solve_on_timers(to_targets: Result, timers: Timers) -> Result:
    """Solve a case again on its timers. It keeps the grid of its run to the targets, unless a stage is cut short."""
    settings = zip(to_targets.stages, timers, strict=True)
    is_cut_short = any(timer is not None and timer < SHORT_TIMER_FRACTION * stage.time for stage, timer in settings)
    return _solve_cached(to_targets.case, tuple(timers), None if is_cut_short else to_targets.grid)


def solve(case: Case, timers: Timers = ()) -> Result:
    """Solve a case by its method, and by the lumped method beside it.

    Recent results are cached, so an unchanged case is not solved again.

    Args:
        case: The part and its stages, in SI units with temperatures in °C.
        timers: A time in seconds, or None, for each stage. A stage that has one runs for that time and not to its
            own end. The lumped answer and most cooling values are then left out.

    Returns:
        The times in seconds, the temperature history in °C, what follows from them, and the warnings.

    Raises:
        LumpedError: The case has no answer, for example because a stage never reaches its end.
    """
    if not timers:
        return _solve_cached(case)
    if len(timers) != len(case.stages):
        raise InputError("timers", f"give a time or None for each stage. This case has {len(case.stages)}.")
    to_targets = outcome_of(case)
    if isinstance(to_targets, FailedCase):  # a timer also ends a stage that would never reach its target
        return _solve_cached(case, tuple(timers))
    return solve_on_timers(to_targets, timers)


def outcome_of(case: Case) -> Outcome:
    """Return the result, or the reason that there is none."""
    try:
        return solve(case)
    except LumpedError as error:
        return failure_of(case, error)


def failure_of(case: Case, error: LumpedError) -> FailedCase:
    """Record why a case has no answer, with any check on how its file was read, since that may be the cause."""
    checks = [Text(" ", notice.text) for notice in case.notices if notice.severity == "check"]
    explained = checks and not isinstance(error, DangerError)
    return FailedCase(case.name, LumpedError(error.code, error.text, *checks) if explained else error)
