"""Hardness against the temperature of the temper, from one solved cycle."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from lumped.analysis.cycle.tempers import main_temper_stages, temper_stages, temper_temperature
from lumped.analysis.solver.conditions import conditions_of
from lumped.analysis.steel.cooling import cooling_uncertainty
from lumped.analysis.steel.corrections import after_the_temper, corrected_hrc
from lumped.analysis.steel.estimate import estimate
from lumped.analysis.verdict.hardness import TABLE_SCATTER, may_not_have_hardened, predicted_hardness, uses_its_table
from lumped.model.arrays import Array
from lumped.model.material import Material
from lumped.model.points import column_of
from lumped.model.result import Result
from lumped.physics.steel.critical import critical_temperatures
from lumped.physics.steel.path import path_of
from lumped.physics.steel.scales import in_rockwell
from lumped.physics.steel.tempering import TEMPERS_ABOVE

# These limits are estimates of shop practice.
COOLEST_TEMPER = 150.0  # °C
HOTTEST_TEMPER = 700.0
MARGIN_BELOW_AE1 = 20.0  # K
CURVE_STEP = 25.0
MIN_REHEAT = 30.0  # K: a history that rises by less is not stretched in proportion


@dataclass(frozen=True, eq=False)
class TemperCurve:
    """The hardness after a temper at each of the `temperatures`, in HRC. The scale is extended below 20 HRC.

    For each place, `hrc` has an array [3, points, temperatures] of the likeliest, low and high values. The "surface"
    has a point for each face, starting with the one nearest to the core.
    """

    temperatures: Array
    hrc: Mapping[str, Array]

    def _interpolated(self, rows: Array, temperatures: Array) -> Array:
        return np.array([np.interp(temperatures, self.temperatures, row) for row in rows])

    def at(self, place: str, temperatures: Array) -> Array:
        """Return the likeliest, the low and the high hardness at a place's first point."""
        return self._interpolated(self.hrc[place][:, 0], temperatures)

    def likeliest(self, place: str, temperatures: Array) -> Array:
        """Return the likeliest hardness of a place's softest point and of its hardest."""
        middle = self.hrc[place][0]
        return self._interpolated(np.array([middle.min(axis=0), middle.max(axis=0)]), temperatures)

    def bounds(self, place: str, temperatures: Array) -> Array:
        """Return the low end and the high end of the range, over all of a place's points."""
        _, low, high = self.hrc[place]
        return self._interpolated(np.array([low.min(axis=0), high.max(axis=0)]), temperatures)


def _histories(result: Result, place: str) -> dict[str, Array]:
    """Return the temperatures [time, points] of the surface, the core and the place."""
    history = result.history
    hardening = result.hardening
    assert hardening
    section = history.joined("section")
    core = next(index for index, point in enumerate(hardening.section) if point is hardening.core)
    surfaces = [section[:, len(hardening.section) - 1]]
    if hardening.faces:  # a real part's, or else a tube's bore
        surfaces.append(section[:, 0] if history.traces[0].faces is None else history.joined("faces"))
    columns = {"surface": np.column_stack(surfaces), "core": section[:, [core]]}
    if place not in columns:
        columns[place] = history.joined(column_of(place))[:, None]
    return columns


def _share_of_the_change(result: Result, solved: Array, set_point: float) -> Array:
    """Return how much of a change in the tempering temperature each moment of the history takes up, from 0 to 1.

    It is how far the point has risen towards the set point, during the main temper and the cooling after it.
    """
    main = main_temper_stages(result.case)
    tempers = temper_stages(result.case)
    follows = []
    following = False
    for index, trace in enumerate(result.history.traces):
        following = index in main or (following and index not in tempers)
        follows += [following] * len(trace.time)
    start = follows.index(True)
    foot = np.maximum(np.minimum.accumulate(solved[start:]), TEMPERS_ABOVE / 2)  # a core that is still hot is left so
    share = np.zeros_like(solved)
    share[start:] = np.clip((solved[start:] - foot) / np.maximum(set_point - foot, MIN_REHEAT), 0, 1)
    return share * np.array(follows)[:, None]


def temper_curve(result: Result, place: str = "core") -> TemperCurve:
    """Return the curves of the surface, the core and a place. The result must have a hardness there, and a temper.

    The history of the main temper is stretched to each other temperature. Its times are kept.
    """
    case = result.case
    history = result.history
    steel = case.material.steel
    set_point = temper_temperature(case)
    assert steel and set_point
    top = min(HOTTEST_TEMPER, critical_temperatures(steel).ae1 - MARGIN_BELOW_AE1)
    temperatures = np.unique(
        np.clip([*np.arange(COOLEST_TEMPER, top, CURVE_STEP), top, set_point], COOLEST_TEMPER, top)
    )
    columns = _histories(result, place)
    solved = np.hstack(list(columns.values()))
    share = _share_of_the_change(result, solved, set_point)
    stretched = solved[:, :, None] + share[:, :, None] * (temperatures - set_point)
    path = path_of(steel, history.joined("time"), stretched.reshape(len(solved), -1))
    hardness = estimate(steel, path, cooling_uncertainty(history, conditions_of(case), path))
    hrc = in_rockwell([hardness.hv, hardness.low, hardness.high]).reshape(3, solved.shape[1], -1)
    ends = np.cumsum([points.shape[1] for points in columns.values()])
    return TemperCurve(temperatures, dict(zip(columns, np.split(hrc, ends[:-1], axis=1), strict=True)))


def table_curve(material: Material, place: str) -> TemperCurve:
    """Return the supplier's table as a curve, which is the same at every place in a part that has hardened fully."""
    temperatures, hrc = np.array(material.tempering).T
    rows = np.array([hrc, hrc - TABLE_SCATTER, hrc + TABLE_SCATTER])[:, None]
    return TemperCurve(temperatures, dict.fromkeys(("surface", "core", place), rows))


def _predicted_curve(result: Result, place: str) -> TemperCurve | None:
    """Return the curve from the model or the supplier's table, before any correction by readings."""
    if not temper_stages(result.case):
        return None
    if uses_its_table(result.case.material):
        hardened = any(stage.role == "quench" for stage in result.stages) and not may_not_have_hardened(result)
        return table_curve(result.case.material, place) if hardened else None
    known = predicted_hardness(result, place) and predicted_hardness(result, "core")
    return temper_curve(result, place) if known else None


def curve_of(result: Result, place: str = "core") -> TemperCurve | None:
    """Return the curve for a solved cycle that has a temper, or None if its hardness is not known at that place."""
    curve = _predicted_curve(result, place)
    if curve is None:
        return None
    corrections = after_the_temper(result.case)
    hrc = {name: corrected_hrc(rows, name, corrections, curve.temperatures) for name, rows in curve.hrc.items()}
    return TemperCurve(curve.temperatures, hrc)
