"""Compare tempered hardness and the tensile strength of bars with measurements.

With --refit, also find the constants, and predict each grade with constants that were fitted without it.
"""

import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from numpy.typing import NDArray

from benchmarks.hardness_data import series
from lumped import Case, Cylinder, Medium, Stage, Steel, Until
from lumped.analysis.solver.conditions import conditions_of
from lumped.analysis.solver.methods import history_of
from lumped.analysis.steel.bands import composition_in, rows_of
from lumped.analysis.steel.bar import austenitising_temperature
from lumped.analysis.steel.cooling import cooling_uncertainty
from lumped.analysis.steel.estimate import ranged, three_heats
from lumped.library.builtin import entries
from lumped.model.arrays import Array
from lumped.model.points import Point
from lumped.physics.steel.mixture import Mixture, remaining_uncertainty, tempered
from lumped.physics.steel.path import path_of
from lumped.physics.steel.phases import generic_steel
from lumped.physics.steel.refit import SCATTER, TEMPERING, Tempering
from lumped.physics.steel.scales import STRENGTH_PER_HV, in_vickers
from lumped.physics.steel.tempering import Temper, severity_of, tempered_martensite

MEDIA = {"oil": "oil-conventional", "water": "water", "": "air-still"}
CENTRE_UP_TO = 0.038  # m: a thicker bar's test piece is taken from half its radius
LOWEST_HRC = 20.0
MARTENSITE_CONSTANTS = ("carbon", "carbon_hot", "silicon", "manganese", "chromium", "carbides")
USUAL_HOLD = (600.0, 14_400.0)  # s
NEARBY_SEVERITY = 25.0  # K of severity
HRC_PER_RELATIVE_STRENGTH = 30  # puts the bars' residuals on about the scale of HRC; an estimate


@dataclass(frozen=True, eq=False)
class Heat:
    """One fully hardened steel, and its measured HRC after each temper."""

    grade: str
    steel: Steel
    severity: Array
    hrc: Array
    seconds: Array

    def predicted(self, fit: Tempering) -> Array:
        return tempered_martensite(self.steel.composition, self.severity, fit)


@dataclass(frozen=True, eq=False)
class Bars:
    """Bars of one grade that were cooled in one medium. Their tempers are taken to last an hour."""

    grade: str
    steel: Steel
    quenched: Mixture
    held: Array
    tempers: list[Temper]
    strength: Array

    def errors(self, fit: Tempering) -> Array:
        """Return the relative error in each bar's tensile strength."""
        return STRENGTH_PER_HV * tempered(self.steel, self.quenched, self.tempers, fit).hv[0] / self.strength - 1

    def inside(self, fit: Tempering) -> NDArray[np.bool_]:
        """Return, for each bar, whether its measured tensile strength lies in the predicted range."""
        found = ranged(self.steel, self.quenched, self.held, self.tempers, fit=fit)
        return (found.low <= self.strength / STRENGTH_PER_HV) & (self.strength / STRENGTH_PER_HV <= found.high)


@cache
def heats() -> list[Heat]:
    """Read the fully hardened steels from data/validation."""

    def heat(row: dict[str, str]) -> Heat:
        severity = severity_of(series(row["temper_C"]), series(row["time_s"]))
        return Heat(row["grade"], Steel(composition_in(row)), severity, series(row["hrc"]), series(row["time_s"]))

    return [heat(row) for row in rows_of("steel-tempering.csv")]


@cache
def bars(name: str = "steel-tempered-bars.csv") -> list[Bars]:
    """Read a table of bars from data/validation, and simulate the quench of each bar."""
    media = {medium.id: medium for medium in entries("media") if isinstance(medium, Medium)}

    @cache
    def quench(steel: Steel, medium: str, start: float, diameter: float) -> tuple[Mixture, Array]:
        stage = Stage(Until("core", 90), medium=media[MEDIA[medium]])
        piece = 1 if diameter <= CENTRE_UP_TO else 0.5
        case = Case(Cylinder(diameter), generic_steel(steel), start, (stage,), points=(Point("test", fraction=piece),))
        history = history_of(case)
        path = path_of(steel, history.joined("time"), history.joined("point:test")[:, None])
        return three_heats(steel, path, cooling_uncertainty(history, conditions_of(case), path)), path.held

    groups = []
    for row in rows_of(name):
        steel = Steel(composition_in(row))
        start = float(row["austenitised_C"] or austenitising_temperature(steel))
        quenches = [quench(steel, row.get("medium", ""), start, size / 1000) for size in series(row["diameter_mm"])]
        mixed = Mixture(
            *(np.dstack([getattr(mixture, part) for mixture, _ in quenches]) for part in ("shares", "hardnesses"))
        )
        tempers = [Temper(np.ones(len(quenches)), series(row["temper_C"]))] if "temper_C" in row else []
        held = np.concatenate([held for _, held in quenches])
        groups.append(Bars(row["grade"], steel, mixed, held, tempers, 1e6 * series(row["tensile_MPa"])))
    return groups


def _fitted(start: list[float], residuals: Callable[[Sequence[float]], Array]) -> list[float]:
    """Return the values that minimise the residuals, to three significant digits."""
    from scipy.optimize import least_squares

    return [float(f"{value:.3g}") for value in least_squares(residuals, start, loss="soft_l1", ftol=1e-5).x]


def refit(left_out: str = "") -> Tempering:
    """Fit the tempering constants to every grade except `left_out`.

    Martensite's constants come from the hardened steels alone. Those of bainite and pearlite then come from the bars.
    """

    def of_martensite(values: Sequence[float]) -> Tempering:
        knots = len(TEMPERING.plain)
        return replace(
            TEMPERING, plain=tuple(values[:knots]), **dict(zip(MARTENSITE_CONSTANTS, values[knots:], strict=True))
        )

    def hardened(values: Sequence[float]) -> Array:
        fit = of_martensite(values)
        return np.concatenate([heat.predicted(fit) - heat.hrc for heat in heats() if heat.grade != left_out])

    fit = of_martensite(
        _fitted([*TEMPERING.plain, *(getattr(TEMPERING, name) for name in MARTENSITE_CONSTANTS)], hardened)
    )

    def of_products(values: Sequence[float]) -> Tempering:
        return replace(fit, bainite_ratio=values[0], pearlite_ratio=values[1])

    def strengths(values: Sequence[float]) -> Array:
        return HRC_PER_RELATIVE_STRENGTH * np.concatenate(
            [group.errors(of_products(values)) for group in bars() if group.grade != left_out]
        )

    return of_products(_fitted([TEMPERING.bainite_ratio, TEMPERING.pearlite_ratio], strengths))


def hardened_errors(fits: Mapping[str, Tempering]) -> Array:
    """Return the errors in HRC, at the points that are on the Rockwell C scale. `fits` has constants by grade."""
    return np.concatenate(
        [(heat.predicted(fits.get(heat.grade, TEMPERING)) - heat.hrc)[heat.hrc >= LOWEST_HRC] for heat in heats()]
    )


def bar_errors(fits: Mapping[str, Tempering], name: str = "steel-tempered-bars.csv") -> Array:
    """Return the relative errors in tensile strength for a table of bars. `fits` has constants by grade."""
    return np.concatenate([group.errors(fits.get(group.grade, TEMPERING)) for group in bars(name)])


def _in_range(predicted: Array, measured: Array, remaining_share: Array | float = 1.0) -> NDArray[np.bool_]:
    """Return whether each measured HRC lies in its range, of which `remaining_share` is left after a reading."""
    return np.abs(np.log(in_vickers(measured) / in_vickers(predicted))) <= SCATTER.tempered_martensite * remaining_share


def _report_readings(fits: Mapping[str, Tempering]) -> None:
    """Print the error that is left after one reading.

    Among the tempers of a usual length, each point in turn is the heat's reading, and its other points are predicted.
    """
    columns = []
    for heat in heats():
        keep = (heat.hrc >= LOWEST_HRC) & (heat.seconds >= USUAL_HOLD[0]) & (heat.seconds <= USUAL_HOLD[1])
        hrc = heat.hrc[keep]
        severity = heat.severity[keep]
        predicted = heat.predicted(fits.get(heat.grade, TEMPERING))
        apart = np.abs(severity - severity[:, None])
        others = ~np.eye(len(hrc), dtype=bool)
        correlation = np.exp(-apart / SCATTER.reading_reach)
        corrected = predicted[keep] + (hrc - predicted[keep])[:, None] * correlation
        in_range = _in_range(corrected, hrc, remaining_uncertainty(correlation))
        columns.append(np.array([apart, np.abs(corrected - hrc), in_range])[:, others])
    apart, errors, inside = np.hstack(columns)
    for title, chosen in ((f"within {NEARBY_SEVERITY:g} K of it", apart <= NEARBY_SEVERITY), ("anywhere", apart >= 0)):
        print(f"given one reading, {title}: error {errors[chosen].mean():.2f} HRC, ", end="")
        print(f"{inside[chosen].mean():.0%} in range")


def report(title: str, fits: Mapping[str, Tempering]) -> None:
    """Print the errors on the hardened steels and on the bars."""
    errors = hardened_errors(fits)
    inside = np.concatenate(
        [
            _in_range(heat.predicted(fits.get(heat.grade, TEMPERING)), heat.hrc)[heat.hrc >= LOWEST_HRC]
            for heat in heats()
        ]
    )
    print(f"\n{title}\nhardened steel, {len(errors)} points: error {np.abs(errors).mean():.2f} HRC, ", end="")
    print(f"bias {errors.mean():+.2f}, largest {np.abs(errors).max():.1f}, {inside.mean():.0%} in range")
    _report_readings(fits)
    for kind in ("tempered", "normalised"):
        name = f"steel-{kind}-bars.csv"
        errors = bar_errors(fits, name)
        inside = np.concatenate([group.inside(fits.get(group.grade, TEMPERING)) for group in bars(name)])
        print(f"{kind} bars, {len(errors)}: error {np.abs(errors).mean():.1%}, bias {errors.mean():+.1%}, ", end="")
        print(f"largest {np.abs(errors).max():.0%}, {inside.mean():.0%} in range")


def main() -> None:
    report("With the constants as shipped", {})
    if "--refit" in sys.argv:
        print(f"\n{refit()}")
        report(
            "Each grade left out of the fit",
            {grade: refit(grade) for grade in {sample.grade for sample in heats() + bars()}},
        )


if __name__ == "__main__":
    main()
