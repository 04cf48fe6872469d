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

OVERHEATED, COARSE_GRAIN = 1000.0, 5.0  # the atlas's runs from 1050 °C are taken to have this grain size
RAMP = np.linspace(880, ROOM_TEMPERATURE + 10, 300)


@dataclass(frozen=True, eq=False)
class Sample:
    """One steel, and its HRC after each cooling. A band's is its middle, which is NaN where a limit is open."""

    kind: Kind
    grade: str
    steel: Steel
    paths: Callable[[Refit], list[Path]]
    hrc: Array
    distances: Array | None = None
    limits: tuple[Array, Array] | None = None
    phases: tuple[Array, Array] | None = None  # ferrite with pearlite, and martensite


def series(cell: str) -> Array:
    return np.array(cell.split(), dtype=float)


def _on_the_bar(steel: Steel, distances: Array, refit: Refit) -> list[Path]:
    return [bar_path(steel, distances, refit)]


def _imposed(steel: Steel, times: list[Array], refit: Refit) -> list[Path]:
    """A dilatometer's sample follows its programme, whatever heat it gives off."""
    return [path_of(steel, time, RAMP[:, None], refit) for time in times]


@cache
def samples() -> list[Sample]:
    found = []
    for band in bands().values():
        steel, grade = Steel(band.composition), band.name.removeprefix("AISI ").removeprefix("E").removesuffix("H")
        kind: Kind = "boron band" if band.composition.B else "band"
        paths, middle = partial(_on_the_bar, steel, band.distances), (band.low + band.high) / 2
        found.append(Sample(kind, grade, steel, paths, middle, band.distances, (band.low, band.high)))
    measured = tomllib.loads((DATA_FOLDER / "validation" / "hardness.toml").read_text(encoding="utf-8"))
    for heat in measured["heat"]:
        steel = Steel(Composition(**heat["composition"]), heat["grain_size"])
        distances, grade = np.array(heat["distance_mm"]) / 1000, heat["name"].removeprefix("AISI ")
        paths = partial(_on_the_bar, steel, distances)
        found.append(Sample("heat", grade, steel, paths, in_rockwell(heat["hv"]), distances))
    for heat in measured["constant_rate"]:
        steel = Steel(Composition(**heat["composition"]), heat["grain_size"])
        paths = partial(_imposed, steel, [(RAMP[0] - RAMP) / rate for rate in heat["rate_K_s"]])
        found.append(Sample("constant rate", heat["name"], steel, paths, in_rockwell(heat["hv"])))
    newton = np.log((RAMP[0] - ROOM_TEMPERATURE) / (RAMP - ROOM_TEMPERATURE)) / np.log(
        (RAMP[0] - ROOM_TEMPERATURE) / (500 - ROOM_TEMPERATURE)
    )
    for row in rows_of("steel-atlas.csv"):
        steel = Steel(composition_in(row), COARSE_GRAIN if float(row["austenitised_C"]) > OVERHEATED else 7)
        paths = partial(_imposed, steel, [newton * time for time in series(row["time_to_500C_s"])])
        phases = series(row["soft_pct"]) / 100, series(row["martensite_pct"]) / 100
        found.append(Sample("atlas", row["grade"], steel, paths, in_rockwell(series(row["hv"])), phases=phases))
    return found
