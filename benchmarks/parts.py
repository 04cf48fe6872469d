"""Compare real parts with finite elements: `accuracy` (a few minutes), `speed`, or both. It needs scikit-fem."""

import resource
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial

import numpy as np

from benchmarks import parts_baseline as fem
from lumped import Case, Curve, Material, Plate, Stage, Until, solve
from lumped.analysis.solver.methods import stage_times
from lumped.model.geometry import starts
from lumped.model.geometry.parts import Extruded, Hexagon, Prism, Revolved, Section, Step, Stepped, Turned
from lumped.model.shapes import Shape
from lumped.physics.geometry import parts
from tests.cases import ALLOY_STEEL
from tests.geometry.solids import as_cad

STAINLESS = Material(7900, 560, fem.CONDUCTIVITY)
# Boiling curves of the usual form.
OIL = Curve([(60, 410), (150, 650), (300, 950), (350, 1080), (450, 2920), (550, 3190), (700, 2210), (780, 1120)])
WATER = Curve([(60, 4050), (125, 4590), (175, 10790), (200, 11770), (300, 9880), (600, 1790), (780, 710)])
MEDIA = {"oil": OIL, "water": WATER, "h = 1500": Curve([(0, 1500)]), "h = 100": Curve([(0, 100)])}
ENDS = [(place, target) for place in ("core", "mean") for target in (650.0, 300.0, 120.0)]


def _mm(*corners: tuple[float, float]) -> tuple[tuple[float, float], ...]:
    """Convert corners from millimetres to metres."""
    return tuple((x / 1000, y / 1000) for x, y in corners)


def _steps(*steps: tuple[float, ...]) -> Stepped:
    """Return a stepped part. Each step is a diameter, a length and perhaps a bore, in millimetres."""
    return Stepped(tuple(Step(*(size / 1000 for size in step)) for step in steps))


def _circle(x: float, y: float, radius: float, corners: int) -> tuple[tuple[float, float], ...]:
    angles = 2 * np.pi * np.arange(corners) / corners
    return _mm(*zip(x + radius * np.cos(angles), y + radius * np.sin(angles), strict=True))


SECTIONS: dict[str, Section] = {
    "shaft": _steps((30, 60), (60, 40), (40, 80)),
    "hub": _steps((120, 15, 30), (70, 35, 30)),
    "hexagon": Hexagon(0.04),
    "cone": Revolved(_mm((0, 0), (35, 0), (10, 70), (0, 70))),
    "tee": Extruded(_mm((0, 0), (80, 0), (80, 12), (50, 12), (50, 60), (30, 60), (30, 12), (0, 12))),
    "thin flange": _steps((160, 3), (40, 50)),
    "cup": _steps((80, 12), (80, 50, 64)),
    "ring": _steps((200, 20, 170)),
    "roll": _steps((200, 200), (400, 600), (200, 200)),
    "pointed cone": Revolved(_mm((0, 0), (20, 0), (0, 100))),
    "round ring": Revolved(_circle(40, 0, 12, 60)),
    "angle": starts.angle(0.06, 0.04, 0.005),
    "blade": Extruded(_mm((0, 0), (70, 25), (-4, 11))),
    "gear": replace(starts.spur_gear(0.064, 14, 0.02, 0.02), length=None),
    "drilled bar": Extruded(_mm((0, 0), (60, 0), (60, 30), (0, 30)), (_circle(15, 15, 6, 36), _circle(45, 10, 3, 24))),
}
TIMED_CASES = (("shaft", "oil"), ("hub", "water"), ("hexagon", "oil"), ("cone", "oil"), ("tee", "water"))


def case_of(shape: Shape, h: Curve, place: str, target: float) -> Case:
    """Return the quench of a stainless part until `place` reaches `target`."""
    return Case(shape, STAINLESS, fem.START, (Stage(Until(place, target), h=h, fluid=fem.FLUID),))  # type: ignore[arg-type]


@cache
def reference(name: str, medium: str) -> fem.Cooling:
    """Return the converged finite-element solution for a section."""
    shape = SECTIONS[name]
    h = MEDIA[medium]
    step = stage_times(case_of(shape, h, "mean", 300))[0] / 400
    return fem.converged(shape, h, shape.volume_over_area / 3.5, step, 110)


def with_ends(name: str, medium: str, length: float) -> fem.Cooling:
    """Return the reference for a prism of finite length.

    Under a constant h, its dimensionless temperature is that of its section times that of a plate.
    """
    section = reference(name, medium)
    plate = solve(case_of(Plate(length), MEDIA[medium], "time", section.time[-1])).history
    shares = {
        place: (plate.sample(place, section.time) - fem.FLUID) / (fem.START - fem.FLUID) for place in ("core", "mean")
    }
    return replace(
        section, **{place: fem.FLUID + (getattr(section, place) - fem.FLUID) * shares[place] for place in shares}
    )


def comparisons(cad: bool) -> Iterator[tuple[str, Shape, str, fem.Cooling]]:
    """Yield each part's name, shape, medium and reference. With `cad`, the shape is a tilted STL."""
    for name, shape in SECTIONS.items():
        if isinstance(shape, Turned) or not cad:
            part = as_cad(shape, tilted=True) if cad else shape
            yield from ((name, part, medium, reference(name, medium)) for medium in MEDIA if medium != "h = 1500")
        if isinstance(shape, Prism):
            short = replace(shape, length=6 * shape.volume_over_area)  # type: ignore[call-arg]
            exact = with_ends(name, "h = 1500", 6 * shape.volume_over_area)
            yield f"{name}, short", as_cad(short, tilted=True) if cad else short, "h = 1500", exact


def accuracy(cad: bool) -> None:
    """Print the errors in each part's times to the targets."""
    all_errors = []
    for name, shape, medium, exact in comparisons(cad):
        began = time.process_time()
        errors = [stage_times(case_of(shape, MEDIA[medium], *end))[0] / exact.time_to(*end) - 1 for end in ENDS]
        columns = "".join(f"{100 * error:+7.2f}" for error in errors)
        seconds = (time.process_time() - began) / len(ENDS)
        print(f"{'tilted STL of ' * cad + name:34}{medium:10}{columns} %{seconds:8.2f} s", flush=True)
        all_errors += errors
    sizes = 100 * np.abs(all_errors)
    promised = 3 if cad else 1
    print(f"{len(sizes)} times: median {np.median(sizes):.2f} %, largest {sizes.max():.2f} %, ", end="")
    print(f"{(sizes > promised).sum()} over {promised} %\n")


def quickest_times(*tasks: Callable[[], object], repeats: int = 12) -> list[float]:
    """Return the least processor time of each task. They take turns, so that a busy spell slows all alike."""
    times = np.zeros((repeats, len(tasks)))
    for repeat, index in np.ndindex(times.shape):
        began = time.process_time()
        tasks[index]()
        times[repeat, index] = time.process_time() - began
    return times.min(axis=0).tolist()


def solve_uncached(case: Case) -> float:
    """Return the stage's time, after forgetting the shape's meshes, core and view factors."""
    parts.forget_bodies()
    return stage_times(case)[0]


def section_speed() -> None:
    """Time the sections against scikit-fem.

    The baseline gets its quickest mesh and tolerance that are within 1 %, and stay so at every finer setting.
    """
    for name, medium in TIMED_CASES:
        shape = SECTIONS[name]
        h = MEDIA[medium]
        exact = reference(name, medium).time_to("core", 300)
        baseline = partial(fem.by_bdf, shape, h, "core", 300)
        sizes = [shape.volume_over_area / cells for cells in (1, 1.5, 2, 3, 4, 6)]
        errors = {
            (size, tolerance): baseline(size, tolerance) / exact - 1 for size in sizes for tolerance in (3e-3, 1e-3)
        }
        safe = [
            setting
            for setting in errors
            if all(abs(error) < 0.01 for finer, error in errors.items() if np.all(np.less_equal(finer, setting)))
        ]
        case = case_of(shape, h, "core", 300)
        tried = sorted(safe)[-3:]
        ours, *others = quickest_times(
            partial(solve_uncached, case), *(partial(baseline, *setting) for setting in tried)
        )
        theirs, setting = min(zip(others, tried, strict=True))
        error = solve_uncached(case) / exact - 1
        print(f"{name:8}{medium:6} scikit-fem {1000 * theirs:5.0f} ms, {errors[setting]:+.2%}   ", end="")
        print(f"Lumped {1000 * ours:4.0f} ms, {error:+.2%}   {theirs / ours:.1f}×", flush=True)


def cad_speed() -> None:
    """Time CAD parts from the file's bytes to the whole result, in a steel that transforms."""
    for name, shape, sectors in (
        ("shaft", SECTIONS["shaft"], 96),
        ("gear", starts.spur_gear(0.104, 24, 0.025, 0.03), 0),
        ("thin flange", SECTIONS["thin flange"], 96),
        ("round ring", SECTIONS["round ring"], 3300),
    ):
        began = time.process_time()
        part = as_cad(shape, tilted=True, sectors=sectors)
        grid = solve(replace(case_of(part, WATER, "core", 150), material=ALLOY_STEEL)).grid
        assert grid
        seconds = time.process_time() - began
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        print(
            f"STL of {name:12}{len(part.surface.faces):8,} triangles{grid.nodes:8,} nodes{seconds:6.1f} s{peak:6.0f} MB"
        )


def main(asked: list[str]) -> None:
    if "speed" in asked:
        stage_times(case_of(as_cad(SECTIONS["cone"]), OIL, "core", 300))  # so that everything is compiled
        section_speed()
        cad_speed()
    if "accuracy" in asked:
        print(f"{'error in the time to':44}" + "".join(f"{place[0]}{target:.0f}".rjust(7) for place, target in ENDS))
        accuracy(cad=False)
        accuracy(cad=True)


if __name__ == "__main__":
    main(sys.argv[1:] or ["speed", "accuracy"])
