"""A material's practice, and the values of a case that are compared with it."""

from dataclasses import replace

from lumped.analysis.cycle.outline import MAX_STILL_GAS_H, typical_h
from lumped.analysis.cycle.roles import compared_stage, stages_with_role, visits, with_roles
from lumped.analysis.cycle.tempers import with_set_point
from lumped.model.case import Case
from lumped.model.material import Material
from lumped.model.practice import Practice, Quenchant
from lumped.model.shapes import Custom, Meshed, Shape, Tube
from lumped.model.stage import Stage
from lumped.physics.steel.practice import derived_practice

# Only the order matters: a higher rank is a harsher quench.
HARSHNESS: dict[Quenchant, int] = {"air": 0, "gas": 1, "salt": 2, "oil": 2, "polymer": 3, "water": 4, "brine": 5}


def practice_of(material: Material) -> Practice | None:
    """Return how a material is usually heat treated, or None if that is not known or it is not heat treated."""
    if material.practice is None and material.steel is not None:
        return derived_practice(material.steel)
    return material.practice


def quenchant_of(stage: Stage) -> Quenchant | None:
    """Return the kind of quenchant that a stage uses, or None for a typed h or a medium of no known kind."""
    if stage.medium is None:
        return None
    if stage.medium.is_gas:
        return "air" if typical_h(stage) <= MAX_STILL_GAS_H else "gas"
    return stage.medium.kind


def is_harsher(quenchant: Quenchant, practice: Practice) -> bool:
    """Return whether a quenchant is harsher than any that the grade takes. No gas is."""
    return quenchant != "gas" and HARSHNESS[quenchant] > max(HARSHNESS[kind] for kind in practice.quenchants)


def is_milder(quenchant: Quenchant, practice: Practice) -> bool:
    """Return whether a quenchant is milder than any that the grade takes."""
    return HARSHNESS[quenchant] < min(HARSHNESS[kind] for kind in practice.quenchants)


def only_cools_in_air(stage: Stage, practice: Practice) -> bool:
    """Return whether a quench is in still air that is too mild for the grade, and so is no hardening at all."""
    return quenchant_of(stage) == "air" and is_milder("air", practice)


def hardening_stages(case: Case) -> list[int]:
    """Return the indices of the stages in the last furnace before the quench. A part that starts hot has none."""
    quenches = stages_with_role(case, "quench")
    heats = [index for index in stages_with_role(case, "heat") if quenches and index < quenches[0]]
    return [index for index in heats if case.stages[index].station == case.stages[heats[-1]].station]


def hardening_temperature(case: Case) -> float:
    """Return the set point of the last heat before the quench, or the starting temperature if there is none."""
    quench = compared_stage(case)
    heats = [index for index in stages_with_role(case, "heat") if index < quench]
    return case.stages[heats[-1]].set_point if heats else case.initial


def with_hardening_temperature(case: Case, temperature: float) -> Case:
    """Move the last heat before the quench, with any target in it, or the starting temperature if there is none."""
    heats = [visit for visit in visits(case, "heat") if visit[-1] < compared_stage(case)]
    if not heats:
        return replace(case, initial=temperature)
    stages = list(with_roles(case).stages)
    for index in heats[-1]:
        stages[index] = with_set_point(stages[index], temperature)
    return replace(case, stages=tuple(stages))


def thickness_of(shape: Shape) -> float:
    """Return the section that makers' rules go by: a bar's diameter, a plate's thickness or a tube's wall."""
    if isinstance(shape, Tube):
        return (shape.outer_diameter - shape.inner_diameter) / 2
    if isinstance(shape, Meshed | Custom):
        return 3 * shape.volume_over_area  # between a plate's 2 and a bar's 4: an estimate
    return min(shape.sizes.values())


def max_quench_delay(practice: Practice, shape: Shape) -> float | None:
    """Return the longest transfer that the grade allows for this part, in seconds, if it has such a rule."""
    if not practice.max_quench_delay:
        return None
    thickness = thickness_of(shape)
    allowed = (delay for up_to, delay in practice.max_quench_delay if thickness <= up_to)
    return next(allowed, practice.max_quench_delay[-1][1])
