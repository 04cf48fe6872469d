"""The measured hardness that the steel model is fitted to and checked against, each heat with how it was cooled."""

import tomllib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from typing import Literal

import numpy as np

from lumped.about import DATA_FOLDER
from lumped.analysis.steel.bands import bands, composition_in, rows_of
from lumped.analysis.steel.bar import bar_path
from lumped.model.arrays import Array
from lumped.model.measures import ROOM_TEMPERATURE
from lumped.model.steel import Composition, Steel
from lumped.physics.steel.path import Path, path_of
from lumped.physics.steel.refit import Refit
from lumped.physics.steel.scales import in_rockwell

Kind = Literal["band", "boron band", "heat", "atlas", "constant rate"]

# The atlas gives no grain sizes. These ASTM numbers are estimates, and its runs from 1050 °C get the coarse one.
USUAL_GRAIN = 7
COARSE_GRAIN = 5.0
COARSE_GRAIN_ABOVE = 1000.0  # °C
# The temperatures, in °C, at which an imposed cooling curve is sampled.
RAMP = np.linspace(880, ROOM_TEMPERATURE + 10, 300)


@dataclass(frozen=True, eq=False)
class Sample:
    """One steel, and its HRC after each cooling. For a band, `hrc` is its middle, or NaN where it has one limit."""

    kind: Kind
    grade: str
    steel: Steel
    paths: Callable[[Refit], list[Path]]
    hrc: Array
    distances: Array | None = None
    limits: tuple[Array, Array] | None = None
    phases: tuple[Array, Array] | None = None  # ferrite with pearlite, and martensite


def series(cell: str) -> Array:
    """Read a cell of numbers that are separated by spaces."""
    return np.array(cell.split(), dtype=float)


def _on_the_bar(steel: Steel, distances: Array, refit: Refit) -> list[Path]:
    """Return the cooling at these distances along the end-quench bar."""
    return [bar_path(steel, distances, refit)]


def _imposed(steel: Steel, times: list[Array], refit: Refit) -> list[Path]:
    """Return the cooling of a dilatometer's samples, which follow their programme whatever heat they give off."""
    return [path_of(steel, time, RAMP[:, None], refit) for time in times]


@cache
def samples() -> list[Sample]:
    """Return every hardenability band, measured heat and cooling experiment in data/validation."""
    collected = []
    for band in bands().values():
        steel = Steel(band.composition)
        grade = band.name.removeprefix("AISI ").removeprefix("E").removesuffix("H")
        kind: Kind = "boron band" if band.composition.B else "band"
        paths = partial(_on_the_bar, steel, band.distances)
        middle = (band.low + band.high) / 2
        collected.append(Sample(kind, grade, steel, paths, middle, band.distances, (band.low, band.high)))
    measured = tomllib.loads((DATA_FOLDER / "validation" / "hardness.toml").read_text(encoding="utf-8"))
    for heat in measured["heat"]:
        steel = Steel(Composition(**heat["composition"]), heat["grain_size"])
        distances = np.array(heat["distance_mm"]) / 1000
        grade = heat["name"].removeprefix("AISI ")
        paths = partial(_on_the_bar, steel, distances)
        collected.append(Sample("heat", grade, steel, paths, in_rockwell(heat["hv"]), distances))
    for heat in measured["constant_rate"]:
        steel = Steel(Composition(**heat["composition"]), heat["grain_size"])
        paths = partial(_imposed, steel, [(RAMP[0] - RAMP) / rate for rate in heat["rate_K_s"]])
        collected.append(Sample("constant rate", heat["name"], steel, paths, in_rockwell(heat["hv"])))
    # The atlas's curves are taken to be exponential. These are their times, as multiples of the time to 500 °C.
    relative_times = np.log((RAMP[0] - ROOM_TEMPERATURE) / (RAMP - ROOM_TEMPERATURE)) / np.log(
        (RAMP[0] - ROOM_TEMPERATURE) / (500 - ROOM_TEMPERATURE)
    )
    for row in rows_of("steel-atlas.csv"):
        steel = Steel(
            composition_in(row), COARSE_GRAIN if float(row["austenitised_C"]) > COARSE_GRAIN_ABOVE else USUAL_GRAIN
        )
        paths = partial(_imposed, steel, [relative_times * time for time in series(row["time_to_500C_s"])])
        phases = series(row["soft_pct"]) / 100, series(row["martensite_pct"]) / 100
        collected.append(Sample("atlas", row["grade"], steel, paths, in_rockwell(series(row["hv"])), phases=phases))
    return collected
