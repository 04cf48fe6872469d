"""An edited cycle that was left for another treatment, and the form in which a draft stores it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from lumped.formats.compare.study import parse_stored_study, study_text
from lumped.library.cycle_matching import UsualQuench
from lumped.model.case import Case, FailedCase, Study
from lumped.model.curves import Curve, Schedule
from lumped.ui import session
from lumped.ui.open_case import OpenCase


@dataclass(frozen=True)
class EarlierCycle:
    """What is needed to bring a cycle back. `salt_baths` has their temperatures, by the case's id."""

    shared: Case
    find_temper: bool
    salt_baths: dict[int, Schedule | None]
    usual_quench: UsualQuench | None

    def as_json(self, cases: Sequence[OpenCase]) -> dict[str, Any]:
        """Return the cycle for a draft. An id lasts only for a session, so a bath is stored by its case's position."""
        baths = [(index, self.salt_baths[case.id]) for index, case in enumerate(cases) if case.id in self.salt_baths]
        return {
            "study": study_text(Study((self.shared,), find_temper=self.find_temper)),
            "salt_baths": [(index, bath.points if isinstance(bath, Curve) else bath) for index, bath in baths],
            "usual_quench": self.usual_quench and (self.usual_quench.cycle, self.usual_quench.units),
        }

    @classmethod
    def from_json(cls, stored: dict[str, Any], cases: Sequence[OpenCase]) -> "EarlierCycle":
        """Read what `as_json` returned, for the same cases in another session."""
        study = parse_stored_study(stored["study"], session.catalogue())
        (shared,) = study.cases
        if isinstance(shared, FailedCase):
            raise shared.error
        baths = {
            cases[index].id: Curve(bath) if isinstance(bath, list) else bath
            for index, bath in stored["salt_baths"]
            if index < len(cases)
        }
        usual_quench = None
        if stored["usual_quench"]:
            cycle, units = stored["usual_quench"]
            usual_quench = UsualQuench(cycle, session.catalogue(), units)
        return cls(shared, study.find_temper, baths, usual_quench)
