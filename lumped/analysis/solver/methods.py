"""Choose among the three methods, and run one."""

from collections.abc import Sequence
from dataclasses import dataclass

from lumped.analysis.solver.conditions import Conditions, conditions_of
from lumped.analysis.solver.exact import ConstantCase, what_varies
from lumped.analysis.solver.marching import Run
from lumped.analysis.solver.numerical import run_lumped, run_numerical, run_on_checked_grid
from lumped.model.case import Case, Method
from lumped.model.history import History
from lumped.model.messages import InputError
from lumped.model.result import GridCheck
from lumped.physics.conduction.jit import is_compiled

COMPILING = "Compiling the solver. This takes up to a minute, and happens only once."


@dataclass(frozen=True)
class Solution:
    """A case's temperatures. `run` and `grid` are None where a closed form was used, and `grid` also for a lump."""

    history: History
    run: Run | None = None
    grid: GridCheck | None = None


def best_method(case: Case, stages: Sequence[Conditions]) -> Method:
    """Return the most accurate method that applies to the case."""
    if not case.shape.dimensions:
        return "lumped"
    return "numerical" if what_varies(case, stages) else "series"


def chosen_method(case: Case, stages: Sequence[Conditions]) -> Method:
    """Return the method that the case asks for. Raises InputError if it does not apply."""
    if case.method == "auto":
        return best_method(case, stages)
    if case.method != "lumped" and not case.shape.dimensions:
        raise InputError("method", 'a custom shape can only be lumped. Use "auto", or the nearest regular shape.')
    if case.method == "series" and (reason := what_varies(case, stages)):
        raise InputError("method", f'the series needs one stage with everything constant, but {reason}. Use "auto".')
    return case.method


def has_closed_form(case: Case, stages: Sequence[Conditions], method: Method) -> bool:
    """Return whether the method solves the case without the kernel."""
    return method == "series" or (method == "lumped" and not what_varies(case, stages, lumped=True))


def solve_by(case: Case, stages: Sequence[Conditions], method: Method, checked: GridCheck | None = None) -> Solution:
    """Solve the case by this method. The numerical one finds its own grid, unless one has been `checked` already."""
    if has_closed_form(case, stages, method):
        return Solution(ConstantCase.of(case, stages[0]).history(lumped=method == "lumped"))
    if method == "lumped":
        run = run_lumped(case, stages)
        return Solution(run.history, run)
    run, grid = (run_on_checked_grid(case, stages, checked), checked) if checked else run_numerical(case, stages)
    return Solution(run.history, run, grid)


def history_of(case: Case) -> History:
    """Return the temperatures alone, for work that solves many cases."""
    stages = conditions_of(case)
    return solve_by(case, stages, chosen_method(case, stages)).history


def stage_times(case: Case) -> list[float]:
    """Return only the stages' durations. They are the same as `solve` gives, in a small part of its time."""
    stages = conditions_of(case)
    method = chosen_method(case, stages)
    if has_closed_form(case, stages, method):
        return [ConstantCase.of(case, stages[0]).duration(lumped=method == "lumped")]
    return (run_lumped(case, stages) if method == "lumped" else run_numerical(case, stages)[0]).durations


def kernel_is_ready() -> bool:
    """Return whether the kernel can be loaded without waiting for it to compile."""
    return is_compiled()
