"""The part and the cycle that a study's cases share, and how a whole case is made from them and taken apart."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from lumped.analysis.cycle.roles import compared_stage, quench_of, roles_of, with_roles
from lumped.formats.compare.refused import text_of_fields, typed_fields
from lumped.library.cycle_matching import UsualQuench
from lumped.model.case import Case, FailedCase
from lumped.model.messages import LumpedError
from lumped.model.points import Point
from lumped.model.stage import Stage
from lumped.ui import session
from lumped.ui.open_case import OpenCase

# The fields, besides its stages, in which a case may differ from the shared inputs.
OWN_FIELDS = (
    "shape", "material", "initial", "load", "method", "transformation", "ranges", "points", "emissivity", "readings",
    "notices",
)  # fmt: skip


class SharedInputs:
    """Combines the inputs that are `shared` with an open case's own.

    `shared` is a whole case. Its quench gives every case's quench its end and its role. While there is a
    `usual_quench`, each case takes that end and its wash from the ready cycle for its own medium instead.
    """

    def __init__(self, first_case: Case) -> None:
        self.shared = replace(first_case, readings=(), notices=())
        self.usual_quench: UsualQuench | None = None

    @property
    def position(self) -> int:
        """The index of the quench in the shared cycle."""
        return compared_stage(self.shared)

    @property
    def quench(self) -> Stage:
        return self.shared.stages[self.position]

    def stages_around(self, quench: Stage) -> tuple[Stage, ...]:
        """Return the shared cycle with a case's quench in it."""
        own = replace(quench, until=self.quench.until, role=self.quench.role)
        case = self.shared.with_stage(self.position, own)
        if compared_stage(case) != self.position:  # so mild a medium would be taken for a transfer
            case = case.with_stage(self.position, replace(own, role=roles_of(self.shared)[self.position]))
        return (self.usual_quench.applied_to(case) if self.usual_quench else case).stages

    def stages_of(self, open_case: OpenCase) -> tuple[Stage, ...]:
        """Return a case's own stages, or else the shared ones around its quench."""
        return open_case.own.get("stages") or self.stages_around(open_case.quench)

    def cycle_of(self, open_case: OpenCase) -> Case:
        """Return a case's start and stages on a part that suits them, so that even a refused case can be shown."""
        stages = self.stages_of(open_case)
        typed: dict[str, Any] = open_case.own | {"stages": stages}
        try:
            return replace(self.shared, **typed)
        except LumpedError:
            # A point on the surface fits every part, and stands in for each point that a stage ends on.
            names = dict.fromkeys(stage.until.point for stage in stages if stage.until.point)
            points = tuple(Point(name, fraction=0.0) for name in names)
            own = {name: open_case.own[name] for name in ("material", "initial") if name in open_case.own}
            return replace(self.shared, stages=stages, points=points, method="lumped", **own)

    def case_of(self, open_case: OpenCase) -> Case | FailedCase:
        """Return the whole case, or the reason that its inputs cannot be combined."""
        typed: dict[str, Any] = open_case.own | {"name": open_case.name, "stages": self.stages_of(open_case)}
        try:
            return replace(self.shared, **typed)
        except LumpedError as error:
            return FailedCase(open_case.name, error, text_of_fields(vars(self.shared) | typed))

    def as_open(self, case: Case) -> OpenCase:
        """Return a case for editing. It shares whatever it has in common with the shared inputs."""
        same_length = len(case.stages) == len(self.shared.stages)
        quench = case.stages[self.position if same_length else compared_stage(case)]
        open_case = OpenCase(case.name, quench, own=self._differences(vars(case)), named=True)
        if self.case_of(open_case) != case:
            open_case.quench = quench_of(case)
            open_case.own["stages"] = case.stages
        return open_case

    def refused_as_open(self, failed: FailedCase) -> OpenCase | None:
        """Return a refused case for editing, if each of its fields can be read and only their combination is wrong."""
        if (values := typed_fields(failed, session.catalogue())) is None:
            return None
        stages = values["stages"]
        quench = stages[min(self.position, len(stages) - 1)]
        open_case = OpenCase(failed.name, quench, own=self._differences(values), named=True)
        if self.stages_around(quench) != stages:
            open_case.own["stages"] = stages
        return open_case if isinstance(self.case_of(open_case), FailedCase) else None

    def _differences(self, values: dict[str, Any]) -> dict[str, Any]:
        return {name: values[name] for name in OWN_FIELDS if values[name] != getattr(self.shared, name)}

    def share_stages(self, stages: Sequence[Stage], quench_index: int) -> bool:
        """Make these the shared stages, and return True, if the shared quench is then the stage at this index.

        In a cycle that does not harden, the severest stage counts as the quench. So if this case's medium is too mild,
        the shared cycle keeps the one that it had.
        """
        quench = stages[quench_index]
        for stand_in in (quench, replace(self.quench, until=quench.until, role=quench.role)):
            shared = replace(self.shared, stages=tuple(stages)).with_stage(quench_index, stand_in)
            if compared_stage(shared) == quench_index:
                self.shared = shared
                return True
        return False

    def set_quench(self, open_case: OpenCase, quench: Stage) -> None:
        """Change the medium of a case's quench, or its settings."""
        if "stages" in open_case.own:
            cycle = self.cycle_of(open_case)
            index = compared_stage(cycle)
            old = cycle.stages[index]
            if replace(quench, until=old.until, role=old.role) != old:
                cycle = with_roles(cycle)
                quench = replace(quench, until=old.until, role=cycle.stages[index].role)
                open_case.own["stages"] = cycle.with_stage(index, quench).stages
        open_case.quench = quench
