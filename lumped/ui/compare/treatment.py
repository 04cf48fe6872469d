"""The open study's treatment: choosing a ready cycle, and following the grade when the material changes."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from lumped.analysis.cycle.practice import hardening_temperature, with_hardening_temperature
from lumped.analysis.cycle.roles import compared_stage, quench_of, roles_of
from lumped.library.cycle_matching import UsualQuench, ready_cycle_of
from lumped.library.cycles import (
    DIRECT_QUENCH,
    READY_CYCLES,
    cycles_for,
    ready_cycle,
    usual_cycle,
    usual_media,
    usual_temperature_of,
)
from lumped.model.case import Case
from lumped.model.curves import Schedule
from lumped.model.material import Material
from lumped.model.medium import Medium
from lumped.ui import fields, session
from lumped.ui.earlier_cycle import EarlierCycle
from lumped.ui.open_study import OpenCase, OpenStudy

OWN_CYCLE = "own"


def starts_in_a_furnace(case: Case) -> bool:
    """Return whether the cycle heats the part before its quench."""
    return compared_stage(case) > 0 and roles_of(case)[0] == "heat"


def current(opened: OpenStudy) -> str:
    """Return the id of the study's ready cycle, or `OWN_CYCLE`."""
    return ready_cycle_of(opened.shared, session.catalogue()) or OWN_CYCLE


def options(opened: OpenStudy, cycle: str) -> dict[str, str]:
    """Return the titles of the treatments that can be chosen, by id. `cycle` is the current one."""
    titles = {name: READY_CYCLES[name].title for name in cycles_for(opened.shared.material)}
    has_own = OWN_CYCLE in (cycle, *opened.earlier_cycles)
    return titles | ({OWN_CYCLE: "My own cycle"} if has_own else {})


def _hardening_temperature(opened: OpenStudy, cycle: str) -> float:
    """Return the temperature that was typed, or else the grade's usual one for this cycle."""
    usual = usual_temperature_of(cycle, opened.shared.material, session.units())
    return usual if usual is not None and "temperature" in opened.usual else hardening_temperature(opened.shared)


def _build(opened: OpenStudy, cycle: str, medium: Medium | None) -> Case:
    return ready_cycle(
        cycle,
        opened.shared.shape,
        opened.shared.material,
        medium=medium or session.catalogue().medium("water"),
        temperature=_hardening_temperature(opened, cycle),
        library=session.catalogue(),
        units=session.units(),
    )


def _swap_media(opened: OpenStudy, old: str, new: str) -> None:
    """Take the media that the new cycle needs, if any. The study's media come back when such a cycle is left."""
    had, needs = (READY_CYCLES[name].media if name in READY_CYCLES else () for name in (old, new))
    if not had:
        opened.media_before = opened.medium_ids
    if needs:
        opened.keep_media(needs)
    elif had:
        usual = usual_media(opened.shared.material, opened.shared.shape)
        opened.keep_media(opened.media_before or usual or opened.medium_ids)


def _in_shared_salt(opened: OpenStudy) -> list[OpenCase]:
    """Return the cases whose salt bath has a temperature that the treatment may set."""
    sharing = (case for case in opened.cases if "stages" not in case.own and not case.quench.equipment)
    return [case for case in sharing if case.quench.medium and case.quench.medium.kind == "salt"]


def _usual_salt_temperature(opened: OpenStudy, cycle: str, open_case: OpenCase) -> Schedule | None:
    if cycle not in cycles_for(opened.shared.material):
        return None
    return quench_of(_build(opened, cycle, open_case.quench.medium)).fluid


def _take_ready_cycle(opened: OpenStudy, cycle: str, old: str, typed_baths: Collection[OpenCase] = ()) -> None:
    """Replace the shared cycle with a ready one. It sets the salt baths too, except for the `typed_baths`."""
    shared = opened.shared
    built = _build(opened, cycle, opened.cases[0].quench.medium if opened.cases else None)
    set_by_old_cycle = old in READY_CYCLES and shared.emissivity == READY_CYCLES[old].emissivity
    emissivity = built.emissivity if set_by_old_cycle or shared.emissivity is None else shared.emissivity
    opened.shared = replace(shared, initial=built.initial, stages=built.stages, emissivity=emissivity)
    opened.usual_quench = UsualQuench(cycle, session.catalogue(), session.units())
    for open_case in _in_shared_salt(opened):
        temperature = _usual_salt_temperature(opened, cycle, open_case)
        if temperature is not None and open_case not in typed_baths:
            open_case.quench = replace(open_case.quench, fluid=temperature)
    opened.heading = replace(opened.heading, find_temper="temper" in roles_of(built))
    opened.usual.add("cycle")


def _typed_baths(opened: OpenStudy, cycle: str) -> list[OpenCase]:
    """Return the cases whose salt bath is not at the temperature that this cycle gave it."""
    cases = _in_shared_salt(opened)
    return [case for case in cases if case.quench.fluid not in (None, _usual_salt_temperature(opened, cycle, case))]


def _restore(opened: OpenStudy, cycle: str) -> None:
    earlier = opened.earlier_cycles[cycle]
    was = earlier.shared
    needed = {stage.until.point for stage in was.stages} - {point.name for point in opened.shared.points}
    points = (*opened.shared.points, *(point for point in was.points if point.name in needed))
    restored = replace(opened.shared, initial=was.initial, stages=was.stages, emissivity=was.emissivity, points=points)
    if cycle != OWN_CYCLE:
        restored = with_hardening_temperature(restored, _hardening_temperature(opened, cycle))
    opened.shared = restored
    opened.usual_quench = earlier.usual_quench
    for open_case in _in_shared_salt(opened):
        open_case.quench = replace(open_case.quench, fluid=earlier.salt_baths.get(open_case.id, open_case.quench.fluid))
    opened.heading = replace(opened.heading, find_temper=earlier.find_temper)
    opened.usual.discard("cycle")
    del opened.earlier_cycles[cycle]


def use(opened: OpenStudy, cycle: str) -> None:
    """Switch to a ready cycle. A typed hardening temperature carries over, and an edited cycle comes back as it was."""
    old = current(opened)
    if cycle not in opened.earlier_cycles:
        _build(opened, cycle, None)  # if it is refused, nothing has changed yet
    if "cycle" not in opened.usual or _typed_baths(opened, old):
        salt_baths = {case.id: case.quench.fluid for case in _in_shared_salt(opened)}
        opened.earlier_cycles[old] = EarlierCycle(
            opened.shared, opened.heading.find_temper, salt_baths, opened.usual_quench
        )
    _swap_media(opened, old, cycle)
    if cycle in opened.earlier_cycles:
        _restore(opened, cycle)
    else:
        _take_ready_cycle(opened, cycle, old)
    fields.show_afresh()


def _take_usual_media(opened: OpenStudy, cycle: str, media: Sequence[str]) -> None:
    opened.media_before = list(media)
    if not (cycle in READY_CYCLES and READY_CYCLES[cycle].media):
        opened.keep_media(media)
        opened.cases.sort(key=lambda case: media.index(case.medium_id) if case.medium_id in media else len(media))


def change_material(opened: OpenStudy, material: Material) -> None:
    """Take another grade. Whatever the user has not typed follows its practice, if it has one."""
    old_cycle = current(opened)
    typed_baths = _typed_baths(opened, old_cycle)
    opened.shared = replace(opened.shared, material=material)
    media = usual_media(material, opened.shared.shape)
    if not media:
        return
    # An unedited cycle counts as the user's own only while the material, such as copper, has no such ready cycle.
    cycle_follows = "cycle" in opened.usual and old_cycle != DIRECT_QUENCH
    cycle = old_cycle
    if cycle_follows and cycle not in cycles_for(material):
        cycle = usual_cycle(material) or cycle
        _swap_media(opened, old_cycle, cycle)
    if "media" in opened.usual:
        _take_usual_media(opened, cycle, media)
    if cycle_follows:
        _take_ready_cycle(opened, cycle, old_cycle, typed_baths)
    elif "quench" in roles_of(opened.shared) or len(opened.shared.stages) == 1 or cycle != OWN_CYCLE:
        opened.shared = with_hardening_temperature(opened.shared, _hardening_temperature(opened, cycle))
