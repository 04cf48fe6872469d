"""Recognise which ready cycle a case has, and give a case the quench and the wash that suit its own medium."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from lumped.analysis.cycle.practice import hardening_temperature, with_hardening_temperature
from lumped.analysis.cycle.roles import compared_stage, quench_of, roles_of, with_roles
from lumped.library.cycle_stages import Media
from lumped.library.cycles import (
    DIRECT_QUENCH,
    READY_CYCLES,
    USUAL_MEDIA,
    cycles_for,
    ready_cycle,
    usual_temperature_of,
)
from lumped.model.case import Case
from lumped.model.material import Material
from lumped.model.measures import Units
from lumped.model.medium import Medium
from lumped.model.messages import LumpedError
from lumped.model.shapes import Sphere
from lumped.model.stage import Role, Stage

CACHE_SIZE = 128
# A ready cycle's roles, its wash and the end of its quench depend on neither of these.
ANY_SHAPE = Sphere(0.025)
ANY_TEMPERATURE = 850.0


@lru_cache(maxsize=CACHE_SIZE)
def _pattern(cycle: str, material: Material, medium: Medium, library: Media, units: Units) -> Case:
    """Return a ready cycle for a stand-in part, with every role stated. The library must not change afterwards."""
    temperature = usual_temperature_of(cycle, material) or ANY_TEMPERATURE
    return with_roles(
        ready_cycle(cycle, ANY_SHAPE, material, medium=medium, temperature=temperature, library=library, units=units)
    )


def _same_but_for_washes(roles: Sequence[Role], pattern: Case) -> bool:
    """Return whether these are the pattern's roles, if the washes of both are left out."""
    return [role for role in roles if role != "wash"] == [
        stage.role for stage in pattern.stages if stage.role != "wash"
    ]


def ready_cycle_of(case: Case, library: Media) -> str | None:
    """Return the id of the ready cycle whose stages have the same roles as this case's, if there is one."""
    if len(case.stages) == 1:
        return DIRECT_QUENCH
    roles = roles_of(case)
    quench = quench_of(case)
    medium = quench.medium or library.medium(USUAL_MEDIA["water"])
    for name in cycles_for(case.material):
        try:
            pattern = _pattern(name, case.material, medium, library, "SI")
        except LumpedError:  # such as a martemper of a material that has no Ms
            continue
        if _same_but_for_washes(roles, pattern) and (
            not READY_CYCLES[name].media or quench_of(pattern).until.kind == quench.until.kind
        ):
            return name
    return None


def is_unedited(case: Case, cycle: str, library: Media, units: Units) -> bool:
    """Return whether a case has a ready cycle's stages, apart from its hardening temperature and its bath."""
    index = compared_stage(case)
    quench = case.stages[index]
    medium = quench.medium or library.medium(USUAL_MEDIA["water"])
    typed = hardening_temperature(case)
    # The preheat follows the temperature that the cycle was built for, which may have been typed before or since.
    for temperature in {typed, usual_temperature_of(cycle, case.material, units) or typed}:
        ready = ready_cycle(
            cycle, case.shape, case.material, medium=medium, temperature=temperature, library=library, units=units
        )
        if len(ready.stages) == len(case.stages):
            ready = ready.with_stage(index, replace(quench, until=ready.stages[index].until))
            if with_hardening_temperature(ready, typed).stages == case.stages:
                return True
    return False


@dataclass(frozen=True)
class UsualQuench:
    """The stages of a ready `cycle` that depend on the medium: the end of the quench, and the wash after it."""

    cycle: str
    library: Media
    units: Units

    def applied_to(self, case: Case) -> Case:
        """Return the case with the quench's end and the wash that the ready cycle gives for its medium.

        A case that ends with its quench stays as it is, because media are compared by their times to one target.
        """
        index = compared_stage(case)
        medium = case.stages[index].medium
        if medium is None or index == len(case.stages) - 1 or self.cycle not in cycles_for(case.material):
            return case
        roles = roles_of(case)
        pattern = _pattern(self.cycle, case.material, medium, self.library, self.units)
        if not _same_but_for_washes(roles, pattern):
            return case
        others = (stage for stage, role in zip(case.stages, roles, strict=True) if role != "wash")
        stages: list[Stage] = []
        for usual in pattern.stages:
            stage = usual if usual.role == "wash" else next(others)
            stages.append(replace(stage, until=usual.until) if usual.role == "quench" else stage)
        return replace(case, stages=tuple(stages))


def has_same_quench_and_wash(first: Case, second: Case) -> bool:
    """Return whether two cycles agree in their roles, in the end of the quench and in the wash."""
    if roles_of(first) != roles_of(second):
        return False
    pairs = zip(with_roles(first).stages, with_roles(second).stages, strict=True)
    same_wash = all(stage == other for stage, other in pairs if stage.role == "wash")
    return same_wash and quench_of(first).until == quench_of(second).until
