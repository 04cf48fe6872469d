"""Choose the case that a row of a parts list starts from, before its own cells change it.

That is a ready cycle, or else the case of the open study.
"""

import re
from dataclasses import replace

from lumped.analysis.cycle.roles import roles_of, with_roles
from lumped.formats.compare.cases import quenchant_of
from lumped.formats.notices import notify
from lumped.library.cycle_stages import Media
from lumped.library.cycles import READY_CYCLES, ready_cycle, usual_hardening_temperature
from lumped.library.entries import id_from
from lumped.model.case import Case
from lumped.model.equipment import Equipment
from lumped.model.material import Material
from lumped.model.measures import Units
from lumped.model.medium import Medium
from lumped.model.messages import InputError, suggestion, warning
from lumped.model.shapes import Shape

_OTHER_NAMES = {
    "harden-and-temper": ("Q&T", "Q+T", "QT", "H&T", "quench and temper", "quenched and tempered"),
    "normalise": ("normalize", "normalising", "normalizing"),
    "martemper": ("marquench", "martempering"),
    "austemper": ("austempering",),
}


def _key(name: str) -> str:
    """Return a cycle's name without case, punctuation or the word "and", for comparing names."""
    return "".join(word for word in id_from(name).split("-") if word != "and")


_CYCLES = {
    _key(name): id for id, cycle in READY_CYCLES.items() for name in (id, cycle.title, *_OTHER_NAMES.get(id, ()))
}


def cycle_named(name: str) -> str:
    """Return the id of a ready cycle from its id, its title or a usual other name."""
    if _key(name) not in _CYCLES:
        raise InputError("", f'unknown cycle "{name[:40]}". {suggestion(id_from(name), READY_CYCLES)}')
    return _CYCLES[_key(name)]


def is_a_number(cell: str) -> bool:
    """Return whether a cell holds a count or a time, as a shop's own "Cycle" column may."""
    return re.match(r"\d", cell) is not None


def initial_temperature_for(material: Material, study: Case | None, units: Units) -> float | None:
    """Return the hardening temperature in °C for a row that gives none, or None to keep the study's.

    The study's is kept for its own grade, for a material with no practice, and if the study has no quench.
    """
    if study and (study.material.name == material.name or "quench" not in roles_of(study)):
        return None
    return usual_hardening_temperature(material, units)


def ready_case(
    cycle: str,
    shape: Shape,
    material: Material,
    *,
    quenchant: Medium | Equipment | None,
    temperature: float | None,
    library: Media,
    units: Units,
) -> Case:
    """Return the case of a ready cycle. A quenchant or a temperature of None means the grade's usual one."""
    medium = quenchant_of(quenchant) if isinstance(quenchant, Equipment) else quenchant
    try:
        return ready_cycle(cycle, shape, material, medium=medium, temperature=temperature, library=library, units=units)
    except InputError as error:
        if error.field != "quench":
            raise
        raise InputError("medium", f"is empty, and {material.name} has no usual quenchant. Fill it in.") from None


def heated_in(case: Case, furnace: Equipment) -> Case:
    """Put the stages that heat and soak the part in one of the shop's furnaces, at their own set points.

    A cycle that starts hot has no such stages. It is returned unchanged, with a warning.
    """
    if "heat" not in roles_of(case):
        text = f"{furnace.name} was not used, since this row's cycle starts hot. Give the row a cycle."
        notify(warning("column-unused", text))
        return case
    stages = (
        replace(stage, fluid=stage.fluid_temperature).in_equipment(furnace)
        if stage.role == "heat" and stage.equipment != furnace
        else stage
        for stage in with_roles(case).stages
    )
    return replace(case, stages=tuple(stages))
