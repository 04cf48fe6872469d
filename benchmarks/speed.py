"""Measure the solver's speed, as ratios to SciPy's LSODA at equal accuracy in the same run. --fipy adds FiPy."""

import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median

from benchmarks.baselines import Bar, by_fipy, method_of_lines
from lumped.about import DATA_FOLDER
from lumped.analysis.planning.cohort import SAMPLES_AFTER_STAGES
from lumped.analysis.planning.spread import spread
from lumped.analysis.solve import solve_afresh
from lumped.analysis.solver.conditions import conditions_of
from lumped.analysis.solver.methods import stage_times
from lumped.analysis.solver.numerical import grid_for, run_numerical, run_on, skin_depth
from lumped.formats.compare.study import read_study
from lumped.library import Library, open_library
from lumped.model.case import Case
from lumped.model.shapes import Block, Cylinder
from lumped.model.stage import Stage, Until
from lumped.model.unit_sizes import HOUR
from lumped.report.compare.view import View
from lumped.report.documents.pdf import study_pdf
from lumped.report.documents.typesetting import PageSetup

ACCURACY = 0.002
INTERVALS = (3, 4, 5, 6, 8, 12, 16)
STUDIES = Path(__file__).parent / "studies"


def median_time(work: Callable[[], object], repeats: int) -> float:
    """Return the median seconds that `work` takes, after one run to warm up."""
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return median(times)


def time_against(work: Callable[[], object], other: Callable[[], object], repeats: int) -> tuple[float, float]:
    """Return the seconds that `work` takes, and how many times as long `other` takes.

    They take turns, so that a busy machine slows both alike.
    """
    turns = [(median_time(work, repeats), median_time(other, 3)) for _ in range(25)]
    return median(own for own, _ in turns), median(others / own for own, others in turns)


def quickest_accurate_setting(
    solve: Callable[[int, float], float], tolerances: Sequence[float], exact: float
) -> tuple[int, float]:
    """Return the quickest intervals and tolerance that are accurate.

    Every finer setting must be accurate too, because a coarse one may be right by luck.
    """
    errors = {(n, tolerance): abs(solve(n, tolerance) / exact - 1) for n in INTERVALS for tolerance in tolerances}
    safe = [
        (n, tolerance)
        for n, tolerance in errors
        if all(error < ACCURACY for (m, other), error in errors.items() if m >= n and other <= tolerance)
    ]
    return min(safe, key=lambda setting: median_time(partial(solve, *setting), 9))


def print_timing(label: str, seconds: float, ratio: str = "") -> None:
    print(f"{label:58}{1000 * seconds:10.3f} ms  {ratio}", flush=True)


def sample_afresh(case: Case) -> None:
    """Solve 1,024 samples of a case, with an empty cache."""
    SAMPLES_AFTER_STAGES.clear()
    spread(case, 1024)


def single_solves(bar: Case, steel: Case) -> float:
    """Time single solves against LSODA, and return the seconds that LSODA takes."""
    exact = method_of_lines(Bar(bar), 200, 1e-9)
    stages = conditions_of(bar)
    lsoda = partial(method_of_lines, Bar(bar))
    setting = quickest_accurate_setting(lsoda, (1e-2, 3e-3, 1e-3, 3e-4, 1e-4), exact)
    tuned = partial(lsoda, *setting)
    baseline = median_time(tuned, 100)
    print_timing(
        f"baseline: {setting[0] + 1} nodes, tolerance {setting[1]:g}, {lsoda(*setting) / exact - 1:+.2%}", baseline, ""
    )

    run = run_numerical(bar, stages)[0]
    skin = skin_depth(run.properties, stages, run.durations)

    def kernel(intervals: int, tolerance: float) -> float:
        return run_on(grid_for(bar, skin, intervals), bar, stages, tolerance, run.properties).durations[0]

    setting = quickest_accurate_setting(kernel, (0.1, 0.075, 0.05, 0.035, 0.025), exact)
    seconds, ratio = time_against(partial(kernel, *setting), tuned, 100)
    label = f"kernel: {setting[0] + 1} nodes, tolerance {setting[1]:g}, {kernel(*setting) / exact - 1:+.2%}"
    print_timing(label, seconds, f"{ratio:.0f}× the baseline")
    seconds, ratio = time_against(partial(stage_times, bar), tuned, 50)
    label = f"as shipped, with its grid check, {stage_times(bar)[0] / exact - 1:+.3%}"
    print_timing(label, seconds, f"{ratio:.0f}× the baseline")

    for name, shape in (
        ("25 × 100 mm bar (2-D)", Cylinder(0.025, 0.1)),
        ("25 × 40 × 100 mm block (3-D)", Block(0.025, 0.04, 0.1)),
    ):
        seconds = median_time(partial(stage_times, replace(bar, shape=shape)), 50)
        print_timing(name, seconds, f"{seconds / baseline:.2f} baseline solves")
    for name, part in (("bar", steel.shape), ("40 × 60 × 120 mm block", Block(0.04, 0.06, 0.12))):
        on, off = (partial(stage_times, replace(steel, shape=part, transformation=on)) for on in (True, False))
        seconds, ratio = time_against(on, off, 3)
        print_timing(f"4140 {name}, transforming", seconds, f"{1 / ratio:.1f}× without")
    for case in (bar, steel):
        print_timing(f"1,024 samples of {case.material.name}", median_time(partial(sample_afresh, case), 5))
    if "--fipy" in sys.argv:
        began = time.perf_counter()
        error = by_fipy(Bar(bar), 10, 0.06) / exact - 1
        seconds = time.perf_counter() - began
        print_timing(
            f"FiPy: 10 cells, steps of 0.06 s, {error:+.2%}", seconds, f"{seconds / baseline:.0f} baseline solves"
        )
    return baseline


def hard_cases(library: Library) -> None:
    """Time cases that need many steps."""
    air = library.medium("air-still")
    bed = library.medium("fluidised-bed")
    cycle = (
        Stage(Until("time", 16), medium=air),
        Stage(Until("mean", 380), medium=bed),
        Stage(Until("within", 10), medium=air),
    )
    water = (Stage(Until("mean", 260), medium=library.medium("water-grossmann")),)
    hold = (Stage(Until("time", 20 * HOUR), medium=library.medium("salt-nitrate"), fluid=315),)
    for name, shape, material, start, stages in (
        ("a 530 × 1170 × 2120 mm die block of 4340", Block(0.53, 1.17, 2.12), "aisi-4340", 950, cycle),
        ("a 1025 mm roll of 1020", Cylinder(1.025, 12.5), "aisi-1020", 842, water),
        ("4140, held for 20 h just below Ms", Cylinder(0.006), "aisi-4140", 850, hold),
    ):
        case = Case(shape, library.material(material), start, stages)
        steps = run_numerical(case, conditions_of(case))[1].steps
        print_timing(name, median_time(partial(solve_afresh, case), 3), f"{steps} steps")


def run_command(study: Path, *flags: str) -> None:
    """Run a study in a new process, in which nothing is cached. A verdict that fails has an exit status of its own."""
    done = subprocess.run([sys.executable, "-m", "lumped", "run", str(study), *flags], capture_output=True, check=False)
    if not done.stdout:
        raise RuntimeError(f"lumped run {study.name} failed: {done.stderr.decode(errors='replace')}")


def whole_studies() -> None:
    """Time whole commands, against a plain run of one small part, which is mostly the time to start."""
    start_up = median_time(partial(run_command, STUDIES / "small-bar.toml"), 3)
    print_timing("lumped run, one small bar", start_up)
    for name in ("large-block", "large-cone"):
        seconds = median_time(partial(run_command, STUDIES / f"{name}.toml"), 3)
        print_timing(f"lumped run {name}.toml", seconds, f"{seconds / start_up:.1f}× the small bar")
    recipes = partial(run_command, STUDIES / "four-recipes.toml")
    plain = median_time(recipes, 3)
    ranged = median_time(partial(recipes, "--ranges"), 3)
    print_timing("lumped run four-recipes.toml", plain, f"{plain / start_up:.1f}× the small bar")
    print_timing("what --ranges adds to that", ranged - plain, f"{ranged / plain - 1:.1f}× the plain run")


def batch(folder: Path, rows: int) -> tuple[float, float]:
    """Return the seconds and megabytes that `lumped batch` takes, on rows that all differ."""
    generator = random.Random(0)
    table = folder / "parts.csv"
    lines = ["name,material,shape,diameter (mm),initial (°C),medium,fluid (°C),target (°C)"]
    for row in range(rows):
        diameter = generator.uniform(20, 30)
        initial = generator.randint(830, 870)
        fluid = generator.randint(40, 60)
        lines.append(f"Part {row},stainless-304,cylinder,{diameter:.3f},{initial},oil-fast,{fluid},150")
    table.write_text("\n".join(lines), encoding="utf-8")
    command = [sys.executable, "-m", "lumped", "batch", str(table), "-o", str(folder / "times.csv")]
    start = time.perf_counter()
    process = subprocess.Popen(command, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError("lumped batch failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def batches(folder: Path, baseline: float) -> None:
    """Time `lumped batch` on 10,000 and 100,000 rows."""
    start_up, small = (
        median(times)
        for times in zip(*([batch(folder, rows)[0] for rows in (1, 10_000)] for _ in range(3)), strict=True)
    )
    large, megabytes = batch(folder, 100_000)
    per_row = (small - start_up) / 10_000
    print_timing(
        f"lumped batch, a row of 10,000, less {start_up:.1f} s to start",
        per_row,
        f"{baseline / per_row:.0f}× the baseline",
    )
    ratio = (large - start_up) / (small - start_up)
    print_timing("100,000 rows, less the same", large - start_up, f"{ratio:.1f}× 10,000; {megabytes:.0f} MB")


def reports() -> None:
    """Time the PDF report, with and without the sampling of its ranges."""
    study = read_study(DATA_FOLDER / "examples" / "shaft.toml")
    print_timing("PDF of four cases, their ranges known", median_time(lambda: study_pdf(View(study), PageSetup()), 5))
    starts = iter(range(851, 900))

    def report_of_new_cases() -> bytes:
        start = next(starts)
        cases = tuple(replace(case, initial=start) for case in study.cases if isinstance(case, Case))
        return study_pdf(View(replace(study, cases=cases)), PageSetup())

    print_timing("PDF of four new cases, with 4,096 samples", median_time(report_of_new_cases, 3), "")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["LUMPED_DB"] = str(Path(folder) / "library.db")
        library = open_library()
        oil = Stage(Until("core", 150), medium=library.medium("oil-fast"))
        bar, steel = (Case(Cylinder(0.025), library.material(id), 850, (oil,)) for id in ("stainless-304", "aisi-4140"))
        baseline = single_solves(bar, steel)
        hard_cases(library)
        whole_studies()
        batches(Path(folder), baseline)
        reports()


if __name__ == "__main__":
    main()
