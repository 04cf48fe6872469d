"""The hardenability bands that SAE J1268 specifies, and the other measurements in `data/validation`."""

import csv
from dataclasses import dataclass
from functools import cache

import numpy as np

from lumped.about import DATA_FOLDER
from lumped.model.arrays import Array
from lumped.model.material import Material
from lumped.model.steel import ELEMENTS, Composition
from lumped.model.unit_sizes import SIXTEENTH


@dataclass(frozen=True, eq=False)
class Reference:
    """A grade's band in HRC, where NaN is no limit, and the middle of its range of composition."""

    name: str
    distances: Array
    low: Array
    high: Array
    composition: Composition


def rows_of(name: str) -> list[dict[str, str]]:
    """Read a CSV file of `data/validation`, without its comment lines."""
    lines = (DATA_FOLDER / "validation" / name).read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


def composition_in(row: dict[str, str]) -> Composition:
    """Return the composition that a row's element columns give."""
    return Composition(**{element: float(row[element]) for element in ELEMENTS if row.get(element)})


@cache
def bands() -> dict[str, Reference]:
    """Return the specified bands, keyed by the id that each grade has in the library."""
    by_id = {}
    for row in rows_of("steel-bands.csv"):
        limits = {int(key[1:]): cell.split("..") for key, cell in row.items() if key.startswith("J") and cell}
        low, high = np.array([[float(hrc or "nan") for hrc in pair] for pair in limits.values()]).T
        band = Reference(f"AISI {row['grade']}", SIXTEENTH * np.array(list(limits)), low, high, composition_in(row))
        by_id[f"aisi-{row['grade'].removesuffix('H').lower()}"] = band
    return by_id


def band_of(material: Material) -> Reference | None:
    """Return the specified band of a library grade, which it keeps when it is given a heat's readings."""
    composition = material.steel.composition if material.steel else None
    return bands().get(material.id) or next(
        (band for band in bands().values() if band.composition == composition), None
    )
