"""List what the shop measures and records on the operator sheet."""

from collections.abc import Iterator, Sequence

from lumped.analysis.cycle.roles import REHEATS, stages_with_role
from lumped.analysis.planning.plan import Plan
from lumped.analysis.verdict.hardness import is_case_hardness, predicted_hardness
from lumped.model import measures as m
from lumped.model.case import Case
from lumped.model.hardening import Structure
from lumped.model.measures import Units
from lumped.model.points import STANDARD_PLACES
from lumped.model.scales import TENSILE_SCALES, HardnessScale
from lumped.physics.steel.scales import rockwell_c_extended
from lumped.report import words
from lumped.report.blocks import BLANK, Block, Cell, Table
from lumped.report.compare.requirement_words import limit_words, value_words
from lumped.report.documents.operator_limits import bath_limit_words, rate_rule
from lumped.report.steel.words import LOWEST_HRC, hardness_scale, prediction_words, value_in_scale

Line = tuple[str | Cell, ...]

NOT_PREDICTED = "Not predicted"


def is_hardened(case: Case) -> bool:
    """Return whether the case quenches a material that can harden."""
    material = case.material
    can_harden = material.steel or material.tempering or material.practice
    return bool(can_harden and stages_with_role(case, "quench"))


def needs_carburising(plan: Plan) -> bool:
    """Return whether the specified hardness is that of a carburised case."""
    return any(check.window and is_case_hardness(check.window, plan.case.material) for check in plan.checks)


def _in_scale(hrc: float, scale: HardnessScale) -> str:
    """Write a hardness in this scale, or in HV if it is too soft for HRC."""
    return value_in_scale(hrc, "HV" if scale == "HRC" and round(hrc) < LOWEST_HRC else scale)


def _quenched_hardness(points: Sequence[Structure], scale: HardnessScale) -> Cell:
    """Give the likeliest hardness of the softest of these points and the low end of its range."""
    known = [(rockwell_c_extended(point.hv), point.hrc_range[0]) for point in points if point.hv and point.hrc_range]
    if not known:
        return Cell(NOT_PREDICTED)
    likeliest, lowest = (_in_scale(min(values), scale) for values in zip(*known, strict=True))
    return Cell(f"{likeliest} (at least {lowest})")


def _hardness_lines(plan: Plan, units: Units) -> Iterator[Line]:
    """Give the hardness at the surface, wherever else the drawing specifies it, and under a carburised case."""
    run = plan.on_timers
    scale = hardness_scale(plan.requirements)
    specified = [check for check in plan.checks if check.window and check.window.scale not in TENSILE_SCALES]
    if not (specified or run.hardening or is_hardened(plan.case)):
        return
    reheats = stages_with_role(plan.case, *REHEATS)
    if reheats:
        when = "after ageing" if run.stages[reheats[-1]].role == "age" else "after the temper"
    else:
        when = "as quenched" if stages_with_role(plan.case, "quench") else "after the cycle"
    places = dict.fromkeys(["surface", *(check.window.at for check in specified if check.window)])
    if needs_carburising(plan) and predicted_hardness(run, "core"):
        places["core"] = None
    as_quenched_lines = []
    final_lines = []
    for place in places:
        checks = [check for check in specified if check.window and check.window.at == place]
        title = f"{place.capitalize()} hardness" if place in STANDARD_PLACES else f"Hardness at {place}"
        # A carburised case, for one, has a hardness that the model's value for the steel does not describe.
        is_known = not run.stops and all(check.predictable for check in checks)
        quenched = run.hardening.as_quenched.extremes_at(place) if is_known and run.hardening else ()
        final = predicted_hardness(run, place) if is_known else None
        expected = Cell(prediction_words(final, scale).rstrip(",") if final else NOT_PREDICTED)
        if final and final.typical:
            expected = Cell(expected.text, detail="(supplier's table; assumes full hardening)")
        limits = "; ".join(limit_words(check, units) for check in checks)
        as_quenched_lines.append((f"{title} as quenched", _quenched_hardness(quenched, scale), BLANK))
        final_lines.append((f"{title} {when}", expected, Cell(limits or BLANK, "strong" if limits else "")))
    if when == "after the temper" and stages_with_role(plan.case, "quench"):
        yield from as_quenched_lines
    yield from final_lines


def _rate_lines(plan: Plan, units: Units) -> Iterator[Line]:
    """Give the core's cooling rate, if the grade has a minimum."""
    if rule := rate_rule(plan):
        kind = m.rate_kind(rule.minimum)
        span = " to ".join(words.given(end, m.TEMPERATURE, units) for end in (rule.upper, rule.lower))
        expected = NOT_PREDICTED
        if rule.expected is not None and not plan.result.stops:
            expected = words.shown(rule.expected, kind, units)
        minimum = Cell(f"≥ {words.shown(rule.minimum, kind, units)}", "strong", detail="(the grade's practice)")
        yield f"Core cooling rate, {span}", expected, minimum


def measurements(plan: Plan, units: Units) -> Iterator[Block]:
    """List what the shop can measure: the cooling rate, hardness, strength, and the warming of each tank."""
    lines = [*_rate_lines(plan, units), *_hardness_lines(plan, units)]
    stopped = bool(plan.result.stops)
    for check in plan.checks:
        if check.window and check.window.scale in TENSILE_SCALES:
            expected = NOT_PREDICTED if stopped or check.value is None else value_words(check, units)
            lines.append((check.title.show(units), expected, Cell(limit_words(check, units), "strong")))
    for tank in plan.on_timers.tanks:
        peak = words.shown(round(tank.peak), m.TEMPERATURE, units)
        limit = bath_limit_words(plan, tank.stage, units)
        lines.append((f"Highest bath temperature in step {tank.stage + 1}", peak, f"≤ {limit}" if limit else BLANK))
    if lines:
        header = ("Measurement", "Expected (likely range)", "Specification", "Actual", "Initials")
        rows = tuple((*line, "", "") for line in lines)
        yield Table(header, rows, (3.7, 3.6, 2.0, 1.7, 0.9), numeric_from=len(header), form=True)
