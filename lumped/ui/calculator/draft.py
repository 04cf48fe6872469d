"""Keep the Calculator's question, and the unit of each box, as a draft."""

from typing import Any

from lumped.analysis.calculator.question import Question
from lumped.formats.compare.study import parse_stored_study, study_text
from lumped.model.case import FailedCase, Study
from lumped.model.messages import LumpedError
from lumped.ui import autosave, display, page_state, session


def _chosen_units() -> dict[str, Any]:
    """Return the unit that is chosen for each box, by the key of its selector."""
    return {
        key: unit for key, unit in page_state.settings().items() if key.startswith("calculator:") and ":unit:" in key
    }


def restored() -> Question | None:
    """Return the question that the tab's address names, if there is one."""
    content = autosave.slot("calculator").read()
    if not content or "question" not in content:
        return None
    try:
        (case,) = parse_stored_study(content["case"], session.catalogue()).cases
        if isinstance(case, FailedCase):
            raise case.error
    except LumpedError as error:
        display.problem(error, "The calculation at this address was not opened")
        return None
    page_state.settings().update(content["chosen_units"])
    return Question(case, **content["question"])


def keep(question: Question) -> None:
    """Store the question if it has changed since the page opened."""
    slot = autosave.slot("calculator")
    chosen_units = _chosen_units()
    state = question, chosen_units, session.units()
    if slot.kept is None:
        slot.kept = state
    elif state != slot.kept:
        asked = {"unknown": question.unknown, "target": question.target, "time": question.time}
        case = study_text(Study((question.case,)))
        slot.write(state, {"case": case, "question": asked, "chosen_units": chosen_units})
