"""Solve one row of a parts list: for its timer and verdict or, more quickly, for its time and warnings alone."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from lumped.analysis.planning.plan import Plan, plan_of
from lumped.analysis.planning.recipe import Recipe, recipe
from lumped.analysis.solve import solve_afresh
from lumped.model.case import Case
from lumped.model.measures import Units
from lumped.model.messages import LumpedError
from lumped.model.requirements import Requirements
from lumped.model.result import Result

Given = TypeVar("Given")
Found = TypeVar("Found")


def or_error(work: Callable[[Given], Found], given: Given) -> Found | LumpedError:
    """Return the work's result, or its error, so that one bad row does not stop the others."""
    try:
        return work(given)
    except LumpedError as error:
        return error.with_traceback(None)


def time_only(case: Case) -> Result:
    """Solve a row to its targets, with every warning but no timers."""
    return solve_afresh(case, in_full=False)


@dataclass(frozen=True)
class PlannedRow:
    """A row's plan, with the `recipe` that chose its temper if the required hardness was to decide that."""

    plan: Plan
    recipe: Recipe | None = None


def planned(
    case: Case, requirements: Requirements, *, with_lumped: bool, find_temper: bool = False, units: Units = "SI"
) -> PlannedRow:
    """Solve a row on its quick timers, and judge it."""
    tempered = recipe(case, requirements, units) if find_temper else None
    if tempered:
        return PlannedRow(tempered.plan, tempered)
    return PlannedRow(plan_of(solve_afresh(case, in_full=with_lumped), requirements))
