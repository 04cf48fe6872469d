"""The role of each stage. `roles_of` is the only code that infers one; docs/cycles.md gives its rules for users."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from lumped.analysis.cycle.outline import StageOutline, outline_of
from lumped.model.case import Case
from lumped.model.liquids import WATER_BASED
from lumped.model.stage import Role, Stage
from lumped.model.unit_sizes import HOUR, MINUTE
from lumped.physics.steel.critical import critical_temperatures
from lumped.physics.steel.scope import martensite_start

# Every threshold here is an estimate of shop practice. Temperatures are in °C, and times in seconds.
LONGEST_TRANSFER = 2 * MINUTE
MIN_HARDENING_HEAT = 300.0  # nothing cooler hardens or solution treats a metal
UNDERHEATED_BY = 50.0  # a steel that is heated to within this of Ae1 was meant to harden
SAME_HEAT_FRACTION = 0.85  # of the cycle's highest temperature: a furnace this hot belongs to the hardening heat
STILL_HOT_FRACTION = 0.6  # of the same: a part this hot is still on its way to the quench
QUENCHED_FRACTION = 0.3  # of the same: the quench of a metal other than steel is over
STEEL_QUENCHED_RANGE = (200.0, 300.0)  # a steel's quench is over at its Ms, kept within this range
NEAR_BATH = 50.0  # a part this close to its bath has finished with it
SEVERER_BY = 3.0  # the ratio of h that makes the stage before a quench a mere transfer
MIN_TEMPER = 100.0
MAX_QUENCH_GAS = 150.0  # a hotter gas is a furnace
MAX_FREEZER = -20.0
MAX_HOLD_STEP = 100.0  # an austempering hold may move to a bath that is this much hotter
MIN_NATURAL_AGEING = 4 * HOUR
IRON_DENSITIES = (6900.0, 8050.0)  # kg/m³: with no practice, such a material is tempered, and any other is aged

AFTER_THE_HEAT: tuple[Role, ...] = ("quench", "wash", "freeze", "temper", "age")
REHEATS: tuple[Role, ...] = ("temper", "age")


@dataclass(frozen=True)
class _Treatment:
    """What the rules need to know about the material and the cycle's highest temperature.

    A heat above `sure_heat` is a hardening heat, and one above `possible_heat` may be. `ms` is None except for steel.
    """

    sure_heat: float
    possible_heat: float
    still_hot: float
    quenched: float
    ms: float | None
    reheat: Role


def _treatment_of(case: Case, outlines: Sequence[StageOutline]) -> _Treatment:
    """Derive the thresholds from a steel's critical temperatures, or else from the cycle's highest temperature."""
    hottest = max(case.initial, *(outline.peak for outline in outlines))
    still_hot = STILL_HOT_FRACTION * hottest
    if steel := case.material.steel:
        critical = critical_temperatures(steel)
        ms = martensite_start(steel)
        return _Treatment(
            sure_heat=max(min(critical.ae3, hottest - 1), critical.ae1 - UNDERHEATED_BY),
            possible_heat=critical.ae1,
            still_hot=still_hot,
            quenched=min(max(ms, STEEL_QUENCHED_RANGE[0]), STEEL_QUENCHED_RANGE[1]),
            ms=ms,
            reheat="temper",
        )
    is_iron = IRON_DENSITIES[0] < case.material.density < IRON_DENSITIES[1]
    hardens = case.material.practice.treatment == "harden" if case.material.practice else is_iron
    return _Treatment(
        sure_heat=max(SAME_HEAT_FRACTION * hottest, MIN_HARDENING_HEAT),
        possible_heat=max(still_hot, MIN_HARDENING_HEAT),
        still_hot=still_hot,
        quenched=QUENCHED_FRACTION * hottest,
        ms=None,
        reheat="temper" if hardens else "age",
    )


def _heats_past(outline: StageOutline, temperature: float) -> bool:
    """Return whether the stage heats the part past a temperature. A ramp down from it does not count."""
    return outline.drive > temperature or outline.entering < temperature < outline.peak


def _cools_hard(outline: StageOutline) -> bool:
    """Return whether the stage could be a quench: a liquid or a moving gas, well below the part's temperature."""
    in_furnace = outline.in_gas and outline.drive > MAX_QUENCH_GAS
    return outline.drive < outline.entering - NEAR_BATH and not (outline.in_still_gas or in_furnace)


def _is_hardening_heat(outlines: Sequence[StageOutline], index: int, treatment: _Treatment) -> bool:
    """Return whether the stage austenitises a steel, or solution treats another metal."""
    outline = outlines[index]
    if outline.stage.role not in (None, "heat"):
        return False
    if _heats_past(outline, treatment.sure_heat):
        return True
    # A cooler heat is a hardening heat if a real quench follows it. Otherwise it is a temper that is too hot.
    if not _heats_past(outline, treatment.possible_heat):
        return False
    quenched_before = any(map(_cools_hard, outlines[:index]))
    quenched_after = any(_cools_hard(later) and later.entering > treatment.still_hot for later in outlines[index + 1 :])
    return quenched_after and (treatment.ms is not None or not quenched_before)


def _first_after_the_heat(case: Case, outlines: Sequence[StageOutline], treatment: _Treatment) -> int | None:
    """Return the stage that follows the last hardening heat, or None if the cycle has no such heat."""
    stated = [index for index, stage in enumerate(case.stages) if stage.role == "quench"]
    candidates = range(stated[0] if stated else len(outlines))
    heats = [index for index in candidates if _is_hardening_heat(outlines, index, treatment)]
    if heats:
        return heats[-1] + 1
    if case.initial > treatment.sure_heat:
        return 0
    return stated[0] if stated else None


def _is_brief(outline: StageOutline) -> bool:
    """Return whether the stage is timed, and short enough to be a transfer."""
    until = outline.stage.until
    return until.kind == "time" and until.value <= LONGEST_TRANSFER


def _is_a_move(outlines: Sequence[StageOutline], index: int) -> bool:
    """Return whether the stage is a few seconds in room air, between two other stations."""
    outline = outlines[index]
    if not 0 < index < len(outlines) - 1 or outline.stage.power:
        return False
    between_others = outline.stage.station not in (outlines[index - 1].stage.station, outlines[index + 1].stage.station)
    return between_others and outline.in_still_gas and outline.peak < MAX_QUENCH_GAS and _is_brief(outline)


def _heating_or_cooling(outlines: Sequence[StageOutline], index: int, earlier: Sequence[Role]) -> Role:
    """Infer the role of a stage up to the last hardening heat, or in a cycle that has none."""
    outline = outlines[index]
    if earlier and not outline.stage.power and outline.stage.station == outlines[index - 1].stage.station:
        return "cool" if outlines[index - 1].stage.power else earlier[-1]
    if _is_a_move(outlines, index):
        return "transfer"
    return "heat" if outline.stage.power or outline.peak >= outline.entering else "cool"


def _before_the_quench(
    outlines: Sequence[StageOutline], index: int, treatment: _Treatment, *, slow_cooled: bool
) -> Role:
    """Infer the role of a stage that follows the last hardening heat, while no stage has been the quench yet."""
    outline = outlines[index]
    elsewhere = (later for later in outlines[index + 1 :] if later.stage.station != outline.stage.station)
    following = next(elsewhere, None)
    if slow_cooled and outline.entering < treatment.still_hot and outline.peak > max(outline.entering, MIN_TEMPER):
        return treatment.reheat
    if outline.in_gas and outline.peak > MAX_QUENCH_GAS:
        return "cool"
    stated_later = any(later.stage.role == "quench" for later in outlines[index + 1 :])
    if outline.in_gas and following and (stated_later or _cools_hard(following) or _is_brief(outline)):
        severer = following.h > SEVERER_BY * outline.h and following.drive < outline.entering
        stays_hot = outline.in_still_gas and outline.leaving > treatment.still_hot
        if (severer or stated_later) and (_is_brief(outline) or stays_hot):
            return "transfer"
    too_late = slow_cooled and (outline.in_still_gas or outline.entering < treatment.still_hot)
    return "cool" if too_late or (stated_later and outline.in_still_gas) else "quench"


def _after_the_quench(
    outline: StageOutline, earlier: Sequence[tuple[StageOutline, Role]], treatment: _Treatment
) -> Role:
    """Infer the role of a later stage. `earlier` has the stages from the quench on, without the transfers."""
    previous, previous_role = earlier[-1]
    medium = outline.stage.medium
    until = outline.stage.until
    water_based = not outline.in_gas and (medium is None or medium.kind in WATER_BASED)
    quenching = all(role in ("quench", "cool") for _, role in earlier)
    unfinished = quenching and outline.entering > max(treatment.quenched, previous.drive + NEAR_BATH)

    if outline.peak > MIN_TEMPER:
        next_bath = unfinished and not outline.in_gas and outline.entering > outline.peak
        above_ms = treatment.ms is not None and all(before.drive >= treatment.ms for before, _ in earlier)
        held_on = quenching and above_ms and outline.peak <= previous.peak + MAX_HOLD_STEP
        return "quench" if next_bath or held_on else treatment.reheat
    if outline.drive <= MAX_FREEZER and not unfinished:
        return "freeze"
    if outline.in_gas:
        if treatment.reheat == "age" and until.kind == "time" and until.value >= MIN_NATURAL_AGEING:
            return "age"
        return "quench" if unfinished and previous.in_gas and not outline.in_still_gas else "cool"
    if unfinished or (previous_role == "quench" and not water_based):
        return "quench"
    return "wash" if water_based and previous_role not in REHEATS else "cool"


def roles_of(case: Case) -> tuple[Role, ...]:
    """Return the role of each stage: the stated one, or else the one that its place in the cycle implies.

    The quench is what cools the part after its last hardening heat, and may take several stages. A cycle with no
    hardening heat, such as the chilling of food, only heats and cools.

    Args:
        case: The case. It need not have been solved.

    Returns:
        One role for each stage, in order.
    """
    stated = tuple(stage.role for stage in case.stages if stage.role)
    if len(stated) == len(case.stages):
        return stated
    outlines = outline_of(case)
    treatment = _treatment_of(case, outlines)
    first = _first_after_the_heat(case, outlines, treatment)
    roles: list[Role] = []
    since_the_quench: list[tuple[StageOutline, Role]] = []
    for index, outline in enumerate(outlines):
        role = outline.stage.role
        if role is not None:
            pass
        elif first is not None and index == first - 1:
            role = "heat"
        elif first is None or index < first:
            role = _heating_or_cooling(outlines, index, roles)
        elif index > first and outline.stage.station == outlines[index - 1].stage.station:
            role = roles[-1]
        elif not since_the_quench:
            role = _before_the_quench(outlines, index, treatment, slow_cooled="cool" in roles[first:])
        elif _is_a_move(outlines, index):
            role = "transfer"
        else:
            role = _after_the_quench(outline, since_the_quench, treatment)
        roles.append(role)
        if first is not None and index >= first and role != "transfer" and (since_the_quench or role in AFTER_THE_HEAT):
            since_the_quench.append((outline, role))
    return tuple(roles)


def stages_with_role(case: Case, *wanted: Role) -> list[int]:
    """Return the indices of the stages that have one of these roles."""
    return [index for index, role in enumerate(roles_of(case)) if role in wanted]


def with_roles(case: Case) -> Case:
    """State every stage's role, so that a later change of its temperature or medium does not change it."""
    stages = (replace(stage, role=role) for stage, role in zip(case.stages, roles_of(case), strict=True))
    return replace(case, stages=tuple(stages))


def compared_stage(case: Case) -> int:
    """Return the stage whose medium a study compares and a question varies: the first stage of the quench.

    In a cycle with no quench it is the severest stage that cools the part, or failing that the severest of all.
    """
    if len(case.stages) == 1:
        return 0
    roles = roles_of(case)
    if "quench" in roles:
        return roles.index("quench")
    outlines = outline_of(case)
    cooling = [index for index, role in enumerate(roles) if role == "cool"]
    return max(cooling or range(len(roles)), key=lambda index: outlines[index].h)


def quench_of(case: Case) -> Stage:
    """Return the stage that `compared_stage` points to."""
    return case.stages[compared_stage(case)]


def visits(case: Case, *wanted: Role) -> list[list[int]]:
    """Group the stages that have these roles into visits: runs of neighbours in the same furnace or tank."""
    groups: list[list[int]] = []
    for index in stages_with_role(case, *wanted):
        if groups and groups[-1][-1] == index - 1 and case.stages[index].station == case.stages[index - 1].station:
            groups[-1].append(index)
        else:
            groups.append([index])
    return groups
