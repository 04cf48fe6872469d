"""The open study as the pages edit it: one shared part and cycle, and cases that may each depart from them."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any

import streamlit as st

from lumped.about import DATA_FOLDER
from lumped.analysis.conditions import main_stage
from lumped.analysis.parallel import Progress
from lumped.formats.study import free_name, read_study
from lumped.model.case import MAX_CASES, Case, FailedCase, Study
from lumped.model.medium import Medium
from lumped.model.messages import InputError, LumpedError
from lumped.model.stage import Stage
from lumped.report import words
from lumped.report.view import View
from lumped.ui import fields, session

SHARED = ("shape", "material", "initial", "load", "method", "transformation", "ranges")
EXAMPLES = DATA_FOLDER / "examples"
_IDS = count()


@dataclass
class Slot:
    """A case. `quench` is its stage in the shared cycle; `own` has the fields of the case that it does not share."""

    name: str
    quench: Stage
    colour: int
    own: dict[str, Any] = field(default_factory=dict)
    id: int = field(default_factory=lambda: next(_IDS))

    @property
    def medium_id(self) -> str:
        return self.quench.medium.id if self.quench.medium else ""


class Bench:
    """`shared` is a whole case. Its stage at `position` gives every case's quench its end and its bath."""

    def __init__(self, study: Study, saved_id: int | None = None) -> None:
        cases = [case for case in study.cases if isinstance(case, Case)]
        self.unread = [case for case in study.cases if isinstance(case, FailedCase)]
        if not cases:
            raise InputError(f'case "{self.unread[0].name}"', self.unread[0].error.text)
        self.heading = replace(study, cases=())
        self.shared, self.position = cases[0], main_stage(cases[0].stages)
        self.saved_id = saved_id
        self.titled_for: object = None  # the part that an example's title speaks of; None once the title is the user's
        self.set_aside: list[Slot] = []  # while the cycle needs other media
        self.slots: list[Slot] = []
        for case in cases:
            self.add_case(case)

    @property
    def quench(self) -> Stage:
        return self.shared.stages[self.position]

    @property
    def fluid(self) -> float | None:
        """The temperature that has been set for every case's quench, if there is one."""
        fluids = {slot.quench.fluid for slot in self.slots if "stages" not in slot.own}
        fluid = fluids.pop() if len(fluids) == 1 else None
        return fluid if isinstance(fluid, int | float) else None

    def set_fluid(self, fluid: float | None) -> None:
        """With None, each medium is at its own temperature."""
        for slot in self.slots:
            if "stages" not in slot.own and (slot.quench.medium or fluid is not None):
                slot.quench = replace(slot.quench, fluid=fluid)

    def follow_the_part(self) -> None:
        """An example's title must not head the report on another part."""
        shape, material = self.shared.shape, self.shared.material
        if self.titled_for not in (None, (shape, material.id)):
            self.titled_for = "any part"
            self.heading = replace(self.heading, title=words.part_words(shape, material.name, session.units()))

    def set_stage(self, index: int, stage: Stage) -> None:
        self.shared = replace(
            self.shared, stages=(*self.shared.stages[:index], stage, *self.shared.stages[index + 1 :])
        )

    def stages_around(self, quench: Stage) -> tuple[Stage, ...]:
        bath, medium = self.quench.bath, quench.medium
        if bath and not (bath.density or (medium and medium.density and not medium.transparent)):
            bath = None  # a gas has no tank
        stages = self.shared.stages
        return (
            *stages[: self.position],
            replace(quench, until=self.quench.until, bath=bath),
            *stages[self.position + 1 :],
        )

    def case_of(self, slot: Slot) -> Case | FailedCase:
        try:
            stages = slot.own.get("stages") or self.stages_around(slot.quench)
            return replace(self.shared, **{**slot.own, "name": slot.name, "stages": stages})
        except LumpedError as error:
            return FailedCase(slot.name, error)

    def study(self) -> Study:
        return replace(self.heading, cases=tuple(map(self.case_of, self.slots)))

    def view(self, progress: Progress | None = None) -> View:
        return View(self.study(), session.units(), [slot.colour for slot in self.slots], progress)

    def free_name(self, name: str, but: Slot | None = None) -> str:
        return free_name(name, (slot.name for slot in self.slots if slot is not but))

    def _add(self, name: str, quench: Stage, own: dict[str, Any]) -> Slot:
        if len(self.slots) >= MAX_CASES:
            raise InputError("cases", f"a study takes at most {MAX_CASES:,}. Remove some first.")
        used = {slot.colour for slot in self.slots}
        self.slots.append(Slot(self.free_name(name), quench, next(n for n in count() if n not in used), own))
        return self.slots[-1]

    def add_medium(self, medium: Medium) -> Slot:
        return self._add(
            medium.name, Stage(self.quench.until, medium=medium, fluid=self.fluid, name=self.quench.name), {}
        )

    def add_case(self, case: Case) -> Slot:
        """It shares whatever it has in common with the shared case."""
        own = {name: getattr(case, name) for name in SHARED if getattr(case, name) != getattr(self.shared, name)}
        same_length = len(case.stages) == len(self.shared.stages)
        slot = self._add(case.name, case.stages[self.position if same_length else main_stage(case.stages)], own)
        if self.case_of(slot) != replace(case, name=slot.name):
            slot.quench, own["stages"] = case.stages[main_stage(case.stages)], case.stages
        return slot

    def duplicate(self, slot: Slot) -> Slot:
        return self._add(slot.name, slot.quench, dict(slot.own))

    @property
    def medium_ids(self) -> list[str]:
        return list(dict.fromkeys(slot.medium_id for slot in self.slots if slot.medium_id))

    def keep_media(self, ids: Iterable[str]) -> None:
        """Make the cases those of these media. Cases with an h of their own stay."""
        wanted, present = list(ids), self.medium_ids
        self.slots = [slot for slot in self.slots if not slot.medium_id or slot.medium_id in wanted]
        for id in wanted:
            if id not in present:
                self.add_medium(session.catalogue().medium(id))


def example(name: str) -> Bench:
    bench = Bench(read_study(EXAMPLES / f"{name}.toml", session.catalogue()))
    bench.titled_for = bench.shared.shape, bench.shared.material.id
    return bench


def current() -> Bench:
    return session.kept("bench", lambda: example("shaft"))


def open_bench(bench: Bench) -> None:
    st.session_state["bench"] = bench
    fields.show_afresh()


def open_study(study: Study, saved_id: int | None = None) -> None:
    open_bench(Bench(study, saved_id))


def send_to_compare(cases: Iterable[Case]) -> None:
    """Add cases to the open study, leaving out those that it has already, and go there."""
    bench = current()
    for case in cases:
        if not any(bench.case_of(slot) == replace(case, name=slot.name) for slot in bench.slots):
            bench.add_case(case)
    session.go_to("compare")
