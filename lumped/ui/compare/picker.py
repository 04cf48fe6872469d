"""Choose the one case that a detail is shown for."""

from lumped.model.result import Result
from lumped.ui import page_state


def pick_result(results: list[Result]) -> Result:
    """Draw a list of the cases, and return the chosen one."""
    by_name = {result.name: result for result in results}
    return by_name[page_state.pick("Case", {name: name for name in by_name}, "details:case", width=320)]
