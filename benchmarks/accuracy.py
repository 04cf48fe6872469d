"""Compare the default grid with a converged one, on random cases from a foil to a forging."""

import random
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from lumped.analysis.parallel import mapped
from lumped.analysis.solver.conditions import conditions_of
from lumped.analysis.solver.numerical import grid_for, run_numerical, run_on, skin_depth
from lumped.analysis.solver.refinement import PLANS
from lumped.library import Library, open_library
from lumped.model.case import Case
from lumped.model.messages import LumpedError
from lumped.model.shapes import Block, Cube, Cylinder, Plate, Shape, Sphere, Tube
from lumped.model.stage import PLACES, Stage, Until

CASE_COUNTS = {1: 600, 2: 120, 3: 30}  # cases, by the number of axes
CONVERGED_SETTINGS = {1: (256, 0.001), 2: (40, 0.004), 3: (18, 0.01)}  # intervals and step tolerance
START_TEMPERATURES = {
    "stainless-304": 1050,
    "aisi-4140": 850,
    "aisi-1045": 850,
    "aluminium-6061": 530,
    "ti-6al-4v": 950,
}
MEDIA = ("water", "water", "brine", "polymer-5", "oil-fast", "oil-hot", "salt-nitrate", "air-still", "air-blast")


def _random_shape(axes: int, generator: random.Random) -> Shape:
    """Return a regular shape in which heat flows along this many axes."""
    size = 10 ** generator.uniform(-4, 0)
    aspect_ratio = 10 ** generator.uniform(-0.7, 1.2)
    bore = size * generator.uniform(0.2, 0.95)
    shapes: dict[int, list[Shape]] = {
        1: [Sphere(size), Cylinder(size), Plate(size), Plate(size, 1), Tube(size, bore)],
        2: [
            Cylinder(size, size * aspect_ratio),
            Block(size, size * aspect_ratio),
            Tube(size, bore, size * aspect_ratio),
        ],
        3: [Cube(size), Block(size, size * aspect_ratio, size * generator.uniform(1, 8))],
    }
    return generator.choice(shapes[axes])


def random_cases(library: Library, axes: int, count: int, seed: int = 0) -> Iterator[Case]:
    """Yield random quenches.

    Targets lie anywhere from 3 % to 97 % of the way to the medium. One case in four has a transfer first.
    """
    generator = random.Random(seed)
    for _ in range(count):
        shape = _random_shape(axes, generator)
        (material, start) = generator.choice(list(START_TEMPERATURES.items()))
        medium = library.medium(generator.choice(MEDIA))
        target = medium.temperature + (start - medium.temperature) * generator.uniform(0.03, 0.97)
        stages = [Stage(Until(generator.choice(("core", *PLACES)), target), medium=medium)]
        if generator.random() < 0.25:
            transfer = Until("time", 200 * shape.volume_over_area)
            stages.insert(0, Stage(transfer, medium=library.medium("air-still")))
        yield Case(shape, library.material(material), start, tuple(stages))


def error_of(case: Case) -> float | None:
    """Return the relative error of the default grid's time, or None if the case fails to solve or takes no time."""
    stages = conditions_of(case)
    try:
        run = run_numerical(case, stages)[0]
    except LumpedError:
        return None
    intervals, tolerance = CONVERGED_SETTINGS[len(case.shape.axes)]
    grid = grid_for(case, skin_depth(run.properties, stages, run.durations), intervals)
    converged = sum(run_on(grid, case, stages, tolerance).durations)
    return sum(run.durations) / converged - 1 if converged else None


def main() -> int:
    """Print the errors, and return 1 if any case fails or is less accurate than promised."""
    bad_cases = 0
    with tempfile.TemporaryDirectory() as folder:
        library = open_library(Path(folder) / "library.db")
        print("axes  cases  failed  promised  median    99 %  largest  over")
        for axes, count in CASE_COUNTS.items():
            outcomes = mapped(error_of, list(random_cases(library, axes, count)))
            errors = 100 * np.abs([error for error in outcomes if error is not None])
            failed = count - len(errors)
            promised = 100 * PLANS[axes].accuracy
            over = int((errors > promised).sum())
            quantiles = np.quantile(errors, [0.5, 0.99, 1]) if len(errors) else np.full(3, np.nan)
            columns = "".join(f"{quantile:7.3f} %" for quantile in quantiles)
            print(f"{axes:4}{count:7}{failed:8}{promised:8.1f} %{columns}{over:5}", flush=True)
            bad_cases += failed + over
    return int(bad_cases > 0)


if __name__ == "__main__":
    sys.exit(main())
