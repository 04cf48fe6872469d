"""The open study as the pages edit it: its cases, its title, and which inputs the user has typed."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Literal, cast, get_args

from lumped.analysis.cycle.practice import hardening_temperature
from lumped.analysis.cycle.roles import quench_of, roles_of
from lumped.analysis.parallel import Progress
from lumped.analysis.planning.study import Answer, Question
from lumped.formats.compare.study import free_name
from lumped.library.cycle_matching import UsualQuench, has_same_quench_and_wash, is_unedited, ready_cycle_of
from lumped.library.cycles import DIRECT_QUENCH, usual_media, usual_temperature_of
from lumped.model.case import MAX_CASES, Case, FailedCase, Study
from lumped.model.measures import Units
from lumped.model.messages import InputError
from lumped.model.readings import HardnessReading
from lumped.model.shapes import Meshed
from lumped.model.stage import Stage
from lumped.report.compare.names import case_names
from lumped.report.compare.view import View
from lumped.report.geometry.words import part_words
from lumped.ui import session
from lumped.ui.earlier_cycle import EarlierCycle
from lumped.ui.open_case import OpenCase as OpenCase
from lumped.ui.open_case import recognise_names, with_choice
from lumped.ui.shared_inputs import SharedInputs

MAX_CACHED_ANSWERS = 64

Usual = Literal["temperature", "media", "cycle"]


def _order_in(cycle: Case, edited: Case, order: Sequence[int]) -> Sequence[int]:
    """Translate the `order` of an edit to a cycle that differs from the `edited` one by a wash. A new stage gets -1."""
    if len(cycle.stages) == len(edited.stages):
        return order
    old, own = ([index for index, role in enumerate(roles_of(case)) if role != "wash"] for case in (edited, cycle))
    own_index = dict(zip(old, own, strict=False))
    return [own_index.get(index, -1) for index in order]


class OpenStudy(SharedInputs):
    """A study that is being edited. Its `heading` is the study without its cases.

    `usual` names the inputs that the user has not typed, and that therefore follow the grade.
    """

    def __init__(self, study: Study) -> None:
        valid = [case for case in study.cases if isinstance(case, Case)]
        set_aside = list[Case | FailedCase](study.set_aside)
        if not valid and set_aside and isinstance(set_aside[0], Case):  # the shared inputs, as `stored` writes them
            valid = [cast(Case, set_aside.pop(0))]
        if not valid:
            failed = cast(FailedCase, study.cases[0])
            raise InputError(f'case "{failed.name}"', failed.error.text)
        super().__init__(valid[0])
        cycle = ready_cycle_of(self.shared, session.catalogue())
        self.usual_quench = self._usual_quench_of(valid, cycle) if cycle else None
        self.heading = replace(study, cases=(), set_aside=())
        self.titled = study.title not in (Study.title, *self._automatic_titles())
        self.earlier_cycles: dict[str, EarlierCycle] = {}
        self.media_before: list[str] = []  # while the cycle has media of its own
        self.unread: list[FailedCase] = []  # cases of a file that the page cannot edit; they are saved as they came
        self._answers: dict[Question, Answer] = {}
        self.cases: list[OpenCase] = []
        for open_case in self._editable(study.cases):
            self._add(open_case)
        recognise_names(self.cases)
        self.set_aside = self._editable(set_aside)
        recognise_names(self.set_aside)
        self.usual = self._usual_inputs(cycle)

    def _editable(self, cases: Iterable[Case | FailedCase]) -> list[OpenCase]:
        """Return the cases that can be edited, and add the others to `unread`."""
        editable = []
        for case in cases:
            if isinstance(case, Case):
                editable.append(self.as_open(case))
            elif refused := self.refused_as_open(case):
                editable.append(refused)
            else:
                self.unread.append(case)
        return editable

    def _usual_quench_of(self, cases: Sequence[Case], cycle: str) -> UsualQuench | None:
        """Return the ready cycle's rule for the quench and the wash, unless a case in the shared cycle breaks it."""
        sharing = [case for case in cases if case.stages == self.stages_around(quench_of(case))]
        rules = (UsualQuench(cycle, session.catalogue(), units) for units in get_args(Units))
        return next((rule for rule in rules if all(rule.applied_to(case) == case for case in sharing)), None)

    def _usual_inputs(self, cycle: str | None) -> set[Usual]:
        """Return the inputs that have the grade's usual values. A file does not say which were typed."""
        material = self.shared.material
        usual: set[Usual] = set()
        for units in get_args(Units):
            if hardening_temperature(self.shared) == usual_temperature_of(cycle or DIRECT_QUENCH, material, units):
                usual.add("temperature")
            if cycle and cycle != DIRECT_QUENCH and is_unedited(self.shared, cycle, session.catalogue(), units):
                usual.add("cycle")
        if tuple(case.medium_id for case in self.cases) == usual_media(material, self.shared.shape):
            usual.add("media")
        return usual

    def _part_title(self, units: Units) -> str:
        return part_words(self.shared.shape, self.shared.material.name, units)

    def _automatic_titles(self) -> Iterator[str]:
        """Yield the titles that Lumped gives this part. Earlier releases kept "Copper, pure" together."""
        for units in get_args(Units):
            yield self._part_title(units)
            yield part_words(self.shared.shape, "{}", units).format(self.shared.material.name)

    @property
    def title(self) -> str:
        """The title that was typed, or else one that describes the part."""
        return self.heading.title if self.titled else self._part_title(session.units())

    def retitle(self, title: str) -> None:
        """Take a typed title. After an empty one, the title follows the part again."""
        if title != self.title:
            self.heading = replace(self.heading, title=title or self.heading.title)
            self.titled = bool(title)

    def set_stages(self, open_case: OpenCase, stages: Sequence[Stage], order: Sequence[int]) -> None:
        """Store a case's edited stages. `order` has the index that each of them had before.

        The edit is shared by the other cases, unless this case has its own cycle or the edit replaces its quench.
        """
        before = self.cycle_of(open_case)
        edited = replace(before, stages=tuple(stages))
        was_shared = "stages" not in open_case.own
        sharing = {case: self.cycle_of(case) for case in (*self.cases, *self.set_aside) if "stages" not in case.own}
        quench_index = order.index(self.position) if self.position in order else None
        if was_shared and quench_index is not None and self.share_stages(stages, quench_index):
            quench = stages[quench_index]
        else:
            quench = quench_of(edited)
            if was_shared and len(self.cases) == 1:
                self.shared = replace(self.shared, stages=edited.stages)
            else:
                open_case.own["stages"] = edited.stages
        if replace(quench, until=open_case.quench.until, role=open_case.quench.role) != open_case.quench:
            self.usual.discard("media")
        open_case.quench = quench
        if "stages" in open_case.own:
            open_case.renumber_readings(order)
        elif self.usual_quench and list(order) == sorted(order) and has_same_quench_and_wash(before, edited):
            self.shared = self.usual_quench.applied_to(self.shared)  # the edit may have changed the medium
        else:
            self.usual_quench = None
            for case, cycle in sharing.items():
                case.renumber_readings(_order_in(cycle, before, order))

    def points_in_use(self) -> list[str]:
        """Return the name of a place for each requirement, stage and reading that refers to one."""
        limits = self.heading.requirements
        cases = (*self.cases, *self.set_aside)
        stages = (*self.shared.stages, *(stage for case in cases for stage in case.own.get("stages", ())))
        return [
            *(limit.at for limit in (limits.hardness, limits.tensile, limits.least_cooling_rate) if limit),
            *(stage.until.point for stage in stages if stage.until.point),
            *(reading.at for case in cases for reading in case.readings if isinstance(reading, HardnessReading)),
        ]

    def name_cases(self) -> None:
        """Name each case after its medium and settings, unless its name was typed."""
        unnamed = [case for case in self.cases if not case.named]
        taken = [case.name for case in self.cases if case.named]
        names = case_names([case.quench for case in unnamed], session.units())
        for case, name in zip(unnamed, names, strict=True):
            case.name = free_name(name, taken)
            taken.append(case.name)

    def study(self) -> Study:
        """Return the study to solve or report."""
        self.name_cases()
        set_aside = tuple(case for case in map(self.case_of, self.set_aside) if isinstance(case, Case))
        cases = tuple(map(self.case_of, self.cases))
        return replace(self.heading, title=self.title, cases=cases, units=session.units(), set_aside=set_aside)

    def stored(self) -> Study:
        """Return the study with all that was typed. If no case is valid, the shared inputs are the first set aside."""
        study = self.study()
        set_aside = tuple(map(self.case_of, self.set_aside))
        if not any(isinstance(case, Case) for case in study.cases):
            set_aside = (self.shared, *set_aside)
        return replace(study, cases=(*study.cases, *self.unread), set_aside=set_aside)

    def view(self, progress: Progress | None = None) -> View:
        """Solve the study. A real part goes straight to its sampled timers, since each solve on timers is slow."""
        while len(self._answers) > max(MAX_CACHED_ANSWERS, len(self.cases)):
            del self._answers[next(iter(self._answers))]
        colours = [case.colour for case in self.cases]
        is_slow = isinstance(self.shared.shape, Meshed)
        return View(self.study(), session.units(), colours, progress, sampled=is_slow, finished=self._answers)

    def rename(self, open_case: OpenCase, name: str) -> None:
        """Take a typed name. After an empty one, the name follows the medium again."""
        if name != open_case.name:
            taken = (other.name for other in self.cases if other is not open_case)
            open_case.name = free_name(name or open_case.name, taken)
            open_case.named = bool(name)

    def _add(self, open_case: OpenCase, after: OpenCase | None = None) -> OpenCase:
        """Add a case, with a name and a colour that no other has."""
        if len(self.cases) >= MAX_CASES:
            raise InputError("cases", f"a study takes at most {MAX_CASES:,}. Remove some first.")
        used = {other.colour for other in self.cases}
        open_case.colour = next(colour for colour in (open_case.colour, *range(MAX_CASES)) if colour not in used)
        open_case.name = free_name(open_case.name, (other.name for other in self.cases))
        self.cases.insert(self.cases.index(after) + 1 if after else len(self.cases), open_case)
        return open_case

    def add_medium(self, choice: str) -> OpenCase:
        """Add a case in the medium or the tank that has this key. A salt bath is as hot as the cycle's salt bath."""
        template = self.quench
        quench = with_choice(Stage(template.until, h=0.0, fluid=0.0, name=template.name), choice)
        in_salt = all(stage.medium and stage.medium.kind == "salt" for stage in (template, quench))
        if in_salt and not quench.equipment:
            quench = replace(quench, fluid=template.fluid)
        return self._add(OpenCase(quench.place, quench))

    def add_case(self, case: Case) -> OpenCase:
        """Add a whole case, such as one from another page."""
        self.usual.discard("media")
        return self._add(self.as_open(case))

    def duplicate(self, open_case: OpenCase) -> OpenCase:
        """Add a copy of a case after it. Readings stay with the case that they were taken on."""
        own = {name: value for name, value in open_case.own.items() if name != "readings"}
        self.usual.discard("media")
        return self._add(OpenCase(open_case.name, open_case.quench, own=own, named=open_case.named), after=open_case)

    def remove(self, open_case: OpenCase) -> None:
        """Remove a case for good."""
        if open_case in self.cases:  # a double click asks twice
            self.cases.remove(open_case)
            self.usual.discard("media")

    @property
    def medium_ids(self) -> list[str]:
        """The keys of the library's media and tanks that the cases use, without repeats."""
        return list(dict.fromkeys(case.medium_id for case in self.cases if case.medium_id))

    def keep_media(self, ids: Iterable[str]) -> None:
        """Make the cases those of these media.

        The other cases are set aside, and come back as they were. Cases with an h of their own stay.
        """
        wanted = list(ids)
        missing = [id for id in wanted if id not in self.medium_ids]
        leaving = [case for case in self.cases if case.medium_id and case.medium_id not in wanted]
        self.cases = [case for case in self.cases if case not in leaving]
        self.set_aside += leaving
        for id in missing:
            returning = [case for case in self.set_aside if case.medium_id == id]
            self.set_aside = [case for case in self.set_aside if case not in returning]
            for case in returning:
                self._add(case)
            if not returning:
                self.add_medium(id)
