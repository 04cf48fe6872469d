"""Compare the liquids' response to bath, agitation and section with measurements. See docs/validation.md."""

import tempfile
import tomllib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from lumped.about import DATA_FOLDER
from lumped.analysis.calibration.rig import PROBE, PROBE_ALLOY, PROBE_START
from lumped.analysis.media.heat_transfer import curve_of
from lumped.analysis.planning.spread import spread
from lumped.analysis.solve import solve
from lumped.analysis.solver.methods import history_of, stage_times
from lumped.analysis.steel.bar import austenitising_temperature
from lumped.analysis.steel.jominy import SIXTEENTHS, jominy
from lumped.library import Library, open_library
from lumped.model.case import Case
from lumped.model.curves import Curve
from lumped.model.liquids import AGITATIONS
from lumped.model.material import Material
from lumped.model.medium import Medium
from lumped.model.result import CoolingFigures
from lumped.model.shapes import Cylinder, Sphere
from lumped.model.stage import Stage, Until
from lumped.physics.media.boiling import severity_ratio
from lumped.physics.media.convection import convection, stand_in
from lumped.physics.media.gases import FluidState
from lumped.physics.media.salts import salt_h
from lumped.report.calibration.medium import LOG_H_RANGE

MEASUREMENTS: dict[str, Any] = tomllib.loads((DATA_FOLDER / "validation" / "liquids.toml").read_text("utf-8"))
OILS = ("oil-conventional", "oil-fast")
BAR_STEEL = "aisi-4140"
SPHERE_STEEL = "aisi-52100"  # the nearest to the spheres' 0.98 C 1.63 Cr
AGITATION_BAR = Cylinder(0.05, 0.15)


def sphere_errors(library: Library, medium: Medium) -> list[float]:
    """Return the relative error in the centre's cooling rate at 720 °C, for each measured sphere."""
    measured = MEASUREMENTS["spheres"][medium.kind]
    errors = []
    stage = Stage(Until("core", 650), medium=medium.agitated("still"), fluid=20)
    for diameter, rate in zip(measured["diameter_mm"], measured["rate"], strict=True):
        trace = history_of(Case(Sphere(diameter / 1000), library.material(SPHERE_STEEL), 875, (stage,))).traces[0]
        early, late = np.interp([-730, -710], -trace.core, trace.time)
        errors.append(float(20 / (late - early) / rate - 1))
    return errors


def _in_the_tank(bar: dict[str, Any], medium: Medium, target: float) -> Case:
    """Return a measured bar's run, with its time in air."""
    properties = MEASUREMENTS["tank"]["steel"]
    steel = Material(properties["density"], Curve(properties["specific_heat"]), Curve(properties["conductivity"]))
    in_air = Stage(Until("time", bar["air_s"]), h=10, fluid=25, emissivity=0.6)
    quench = Stage(Until("core", target), medium=medium, fluid=40)
    return Case(Cylinder(*(size / 1000 for size in bar["size_mm"])), steel, 850, (in_air, quench))


def tank_errors(library: Library, bar: dict[str, Any]) -> dict[str, list[float]]:
    """Return, for each liquid, the errors in a measured bar's times to 500 and 300 °C, as fractions."""
    return {
        id: [
            stage_times(_in_the_tank(bar, library.medium(id), target))[1] / measured - 1
            for target, measured in zip((500, 300), times, strict=True)
        ]
        for id, times in bar["times_s"].items()
    }


class BarError(NamedTuple):
    """The relative errors in the end-quench distance that matches a bar's centre. Negative means too quick."""

    by_hardness: float
    by_rate: float
    hv: float  # the core's, less the chart's
    in_range: bool  # whether the chart's hardness lies in the range that is stated for the core


def bar_errors(library: Library, medium: Medium, steel: str = BAR_STEEL) -> Iterator[BarError]:
    """Yield the errors for each bar of the published chart of bar diameter against end-quench distance."""
    material = library.material(steel)
    chart = MEASUREMENTS["bars"][medium.kind]
    assert material.steel is not None
    test = jominy(material)
    distances = np.arange(1, len(SIXTEENTHS) + 1)
    stage = Stage(Until("core", 100), medium=medium.agitated("mild"))
    for distance, diameter in zip(chart["sixteenths"], chart["diameter_mm"], strict=True):
        result = solve(Case(Cylinder(diameter / 1000), material, austenitising_temperature(material.steel), (stage,)))
        assert result.hardening is not None
        core = result.hardening.core
        assert core.hv and core.hv_low and core.hv_high
        by_hardness = np.interp(-core.hv, -np.minimum.accumulate(test.hv), distances)
        by_rate = np.interp(-np.log(core.rate_at_700), -np.log(test.rate_at_700), distances)
        in_range = core.hv_low <= test.hv[distance - 1] <= core.hv_high
        yield BarError(
            by_hardness=float(by_hardness / distance - 1),
            by_rate=float(by_rate / distance - 1),
            hv=float(core.hv - test.hv[distance - 1]),
            in_range=bool(in_range),
        )


def on_the_probe(library: Library, medium: Medium, bath: float) -> CoolingFigures:
    """Return the cooling values of the standard probe in a bath at this temperature."""
    stage = Stage(Until("core", 190), medium=medium, fluid=bath)
    return solve(Case(PROBE, library.material(PROBE_ALLOY), PROBE_START, (stage,))).cooling


def carried_over(library: Library, id: str) -> Iterator[tuple[str, float, float, float, float]]:
    """Use the 50 mm bar's curve, with a calibration's range, on the 25 mm bar.

    Yield the measured time from the immersion to each target, and the predicted one with its range.
    """
    bar = MEASUREMENTS["tank"]["bars"][0]
    calibrated = replace(library.medium(id), h_range=LOG_H_RANGE)
    for target, measured in zip((500, 300), bar["times_s"][id], strict=True):
        case = _in_the_tank(bar, calibrated, target)
        found = spread(case)
        likeliest, low, high = (time - bar["air_s"] for time in (solve(case).time, found.low, found.high))
        yield f"to {target} °C", measured, likeliest, low, high


def _percents(fractions: Sequence[float]) -> str:
    return "  ".join(f"{100 * fraction:+4.0f}" for fraction in fractions)


def _report_tank(library: Library) -> None:
    print("Measured bars in one tank: the centre's times to 500 and 300 °C, % from the measured ones")
    for bar in MEASUREMENTS["tank"]["bars"]:
        for id, errors in tank_errors(library, bar).items():
            print(f"  {bar['size_mm'][0]} mm {id:11}", _percents(errors))


def _report_salts(_: Library) -> None:
    print("A 25 mm bar in nitrate salt at 200 °C: h with the surface at 230, 400, 600 and 850 °C")
    for level in AGITATIONS:
        print(f"  {level:9}", *(f"{salt_h(Cylinder(0.025), level, 200).at(x):.0f}" for x in (230, 400, 600, 850)))
    print("A bar in still chloride salt at 850 °C: h with the surface 190, 50 and 10 K colder")
    properties = dict(MEASUREMENTS["chloride"])
    expansion = properties.pop("expansion")
    for diameter in (0.01, 0.025, 0.1):
        bar = stand_in(Cylinder(diameter))
        salt = FluidState(**properties)
        found = (convection(bar, salt, expansion, 0, 850, 850 - colder).h for colder in (190, 50, 10))
        print(f"  {diameter * 1000:3.0f} mm", *(f"{h:.0f}" for h in found))


def _report_spheres_and_bars(library: Library) -> None:
    print("Spheres in a still bath at 20 °C: the centre's rate, % from the measured one")
    for id in ("water", *OILS):
        print(f"  {id:17}", _percents(sphere_errors(library, library.medium(id))))
    distances = MEASUREMENTS["bars"]["oil"]["sixteenths"]
    print(f"Bars in a mild bath: the end-quench distance, % from the chart's, at {distances}")
    for steel in (BAR_STEEL, "aisi-4130", "aisi-8640"):
        for id in ("water", *OILS):
            by_hardness, by_rate, hv, in_range = zip(*bar_errors(library, library.medium(id), steel), strict=True)
            print(f"  {steel} {id:17} by hardness", _percents(by_hardness), f"  in range: {sum(in_range)}")
            print(f"  {'':27} by rate    ", _percents(by_rate), f"  HV {min(hv):+.0f} to {max(hv):+.0f}")


def _report_probe(library: Library) -> None:
    print("The standard probe: seconds to 200 °C in water, and in polymer at 40 °C")
    times = {bath: on_the_probe(library, library.medium("water"), bath).time_to_200 or 0 for bath in (20, 40, 60, 80)}
    print(" ", *(f"{bath} °C: {time:.1f};" for bath, time in times.items()), f"ratio {times[80] / times[20]:.1f}")
    mixes = (library.medium("polymer").adjusted(concentration=share / 100) for share in (5, 10, 15, 20, 30))
    print(" ", *(f"{mix.concentration:.0%}: {on_the_probe(library, mix, 40).time_to_200:.1f};" for mix in mixes))
    print("The standard probe in still fast oil at 40 °C, and the laboratories' span for another")
    cooling = on_the_probe(library, library.medium("oil-fast").agitated("still"), 40)
    for name, span in MEASUREMENTS["probe"].items():
        print(f"  {name:21} {getattr(cooling, name):6.1f}  {span}")


def _report_still_oil(library: Library) -> None:
    measured = MEASUREMENTS["still_oil"]
    h = curve_of(library.medium("oil-conventional").agitated("still"), 28, Cylinder(0.05, 0.2).volume_over_area)
    print("Still conventional oil on a 50 mm probe: surface °C, h, and the measured h")
    print(" ", *(f"{x}: {h.at(x):.0f} ({y});" for x, y in zip(measured["surface"], measured["h"], strict=True)))


def _report_agitation(library: Library) -> None:
    print("A 50 mm stainless bar: its equivalent H over that in a still bath, and Grossmann's ratio")
    for id in ("water", "oil-conventional"):
        medium = library.medium(id)
        assert medium.kind is not None
        stages = (Stage(Until("core", 200), medium=medium.agitated(level)) for level in AGITATIONS)
        found = [
            solve(Case(AGITATION_BAR, library.material("stainless-304"), 850, (stage,))).cooling.grossmann
            for stage in stages
        ]
        ratios = (severity_ratio(medium.kind, "still", level) for level in AGITATIONS)
        pairs = zip(found, ratios, strict=True)
        print(f"  {id:17}", *(f"{(severity or 0) / (found[0] or 1):.2f} ({ratio:.2f})" for severity, ratio in pairs))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        library = open_library(Path(folder) / "library.db")
        for report in (
            _report_tank,
            _report_spheres_and_bars,
            _report_probe,
            _report_still_oil,
            _report_agitation,
            _report_salts,
        ):
            report(library)
        print("The 50 mm bar's curve on the 25 mm bar, in seconds")
        for id in MEASUREMENTS["tank"]["bars"][0]["times_s"]:
            for name, measured, likeliest, low, high in carried_over(library, id):
                print(f"  {id:9} {name}: measured {measured:.1f}, predicted {likeliest:.1f} ({low:.1f} to {high:.1f})")


if __name__ == "__main__":
    main()
