"""The structure and hardness that a cycle leaves in a steel, once the part has cooled to room temperature."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from lumped.analysis.solver.conditions import Conditions, conditions_of
from lumped.analysis.solver.marching import Run, run_stages
from lumped.analysis.steel import cautions
from lumped.analysis.steel.bar import SCALED_EMISSIVITY, STILL_AIR_H
from lumped.analysis.steel.cautions import steel_notices
from lumped.analysis.steel.cooling import cooling_uncertainty
from lumped.analysis.steel.estimate import Estimate, estimate
from lumped.analysis.steel.surface import surface_notices, with_resolved_surface, with_softer_surfaces
from lumped.model.arrays import Array
from lumped.model.case import Case
from lumped.model.hardening import Hardening, Structure
from lumped.model.history import History
from lumped.model.measures import ROOM_TEMPERATURE
from lumped.model.messages import Notice
from lumped.model.stage import Stage, Until
from lumped.model.steel import Steel
from lumped.physics.conduction import nodes
from lumped.physics.steel import scales, scope
from lumped.physics.steel.critical import critical_temperatures
from lumped.physics.steel.hardness import RETAINED_AUSTENITE_HV
from lumped.physics.steel.path import Path, martensite_share, path_of, reheated_into_austenite

__all__ = ["cooled_on", "final_hardness", "hardening_of", "steel_notices"]


# These thresholds are estimates.
MIN_UNTRANSFORMED = 0.01  # a point with a smaller fraction of its original structure counts as fully austenitised
MIN_AUSTENITE = 1e-3  # a smaller fraction is not worth following
COOLING_MARGIN = 10  # K


def cooled_on(case: Case, run: Run) -> Run:
    """Return the run, continued in still air for as long as austenite could still decompose."""
    austenite = 1 - run.state[nodes.PHASES : nodes.SUMS].sum(axis=0)
    last = max(run.properties.steel.ms - COOLING_MARGIN, ROOM_TEMPERATURE + COOLING_MARGIN)
    if not np.any(
        (austenite > MIN_AUSTENITE) & (run.state[nodes.T] > last + COOLING_MARGIN) & (run.grid.material == 0)
    ):
        return run
    air = Stage(Until("core", last), h=STILL_AIR_H, fluid=ROOM_TEMPERATURE, emissivity=SCALED_EMISSIVITY)
    stages = conditions_of(replace(case, stages=(air,)))
    onward = run_stages(run.grid, run.properties, stages, run.state.copy(), 2 * run.tolerance, run.records[-1])
    return replace(onward, records=run.records + onward.records, ends=run.ends + onward.ends)


def _unknown(steel: Steel, path: Path, phases: Array) -> NDArray[np.bool_]:
    """Mark the points that were only partly austenite, whose hardness depends on what the rest was before."""
    return (phases[nodes.ORIGINAL - nodes.PHASES] > MIN_UNTRANSFORMED) | reheated_into_austenite(steel, path)


def final_hardness(steel: Steel, time: Array, temperatures: Array, phases: Array) -> Array:
    """Return many nodes' HV, or NaN if unknown, from time[steps], temperatures[steps, n] and phases[5, n]."""
    path = path_of(steel, time, temperatures)
    return np.where(_unknown(steel, path, phases), np.nan, estimate(steel, path).hv)


def _structures(steel: Steel, path: Path, hardness: Estimate, phases: Array) -> list[Structure]:
    """Return each point's phase fractions and hardness, with martensite split from retained austenite."""
    original = phases[nodes.ORIGINAL - nodes.PHASES]
    soft, bainite, hard = hardness.shares * (1 - original)
    ferrite = np.minimum(phases[nodes.FERRITE - nodes.PHASES], soft)
    share = float(martensite_share(steel, ROOM_TEMPERATURE))
    fractions = np.array([hard * share, bainite, soft - ferrite, ferrite, hard * (1 - share), original]).T.tolist()
    soft_hv, bainite_hv, hard_hv = hardness.hardnesses
    martensite_hv = (hard_hv - (1 - share) * RETAINED_AUSTENITE_HV) / share if share else hard_hv
    by_phase = np.array([martensite_hv, bainite_hv, soft_hv, soft_hv, np.full_like(soft, RETAINED_AUSTENITE_HV)])
    vickers = np.array([hardness.hv, hardness.low, hardness.high])
    values = np.vstack([vickers, scales.in_rockwell(vickers), path.rate_at_700, _unknown(steel, path, phases)])
    severities = [None] * len(soft) if hardness.severity is None else hardness.severity.tolist()
    structures = []
    for shares, phase_hv, severity, (hv, low, high, hrc, hrc_low, hrc_high, rate, unknown) in zip(
        fractions, by_phase.T.tolist(), severities, values.T.tolist(), strict=True
    ):
        if unknown:
            structure = Structure(tuple(shares), hv=None, hrc=None, phase_hv=tuple(phase_hv), rate_at_700=rate)
        else:
            structure = Structure(
                tuple(shares),
                hv=hv,
                hrc=hrc if scales.on_rockwell_scale(hv) else None,
                phase_hv=tuple(phase_hv),
                rate_at_700=rate,
                hv_low=low,
                hv_high=high,
                hrc_range=(hrc_low, hrc_high),
                tensile=scales.tensile_strength(hv),
                temper_severity=severity,
            )
        structures.append(structure)
    return structures


def _at_depths(values: Array, own_depths: Array, depths: Array) -> Array:
    """Interpolate values[rows, own_depths] to other depths. Both run from the core to the surface."""
    if np.array_equal(own_depths, depths):
        return values
    weights = [np.interp(-depths, -own_depths, unit) for unit in np.eye(len(own_depths))]
    return values @ np.array(weights)


def _hardening(case: Case, steel: Steel, stages: Sequence[Conditions], solved: Run) -> tuple[Hardening, list[Notice]]:
    """Work out the structure and hardness across the section, with the warnings about them."""
    run = cooled_on(case, with_resolved_surface(case, stages, solved))
    depths = solved.grid.positions[-1] - solved.grid.positions
    history = run.history
    by_node = run.state[nodes.PHASES : nodes.SUMS]
    is_steel = (run.grid.material == 0).astype(float)
    steel_nodes = np.flatnonzero(solved.on_line((solved.grid.material == 0).astype(float)) > 0.5)
    temperatures = _at_depths(history.joined("section"), history.depths, depths)
    # The path's columns are the steel's nodes from the core to the surface, then the named points, then any faces.
    columns = [temperatures[:, steel_nodes], *(history.joined(point.column) for point in case.points)]
    phases = np.hstack(
        [_at_depths(run.on_line(by_node), history.depths, depths)[:, steel_nodes], run.at_points(by_node)]
    )
    if history.traces[0].faces is not None:
        columns.append(history.joined("faces"))
        phases = np.hstack([phases, run.at_faces(by_node)])
    path = path_of(steel, history.joined("time"), np.column_stack(columns))
    unwidened = estimate(steel, path, cooling_uncertainty(history, stages, path))
    core = int(path.rate_at_700[: len(steel_nodes)].argmin()) if run.grid.two_sided else 0
    first_face = len(steel_nodes) + len(case.points)
    surfaces = [len(steel_nodes) - 1, *([0] if run.grid.two_sided else []), *range(first_face, phases.shape[1])]
    hardness = with_softer_surfaces(unwidened, surfaces, core)
    in_steel = run.at_points(is_steel) > 0.5

    def state(estimated: Estimate, before: Hardening | None = None) -> Hardening:
        """Sort the path's columns into the section, the named points and the faces."""
        structures = _structures(steel, path, estimated, phases)
        section = tuple(structures[: len(steel_nodes)])
        named = zip(case.points, structures[len(steel_nodes) : first_face], in_steel, strict=True)
        faces = section[:1] if run.grid.two_sided and not case.layers else tuple(structures[first_face:])
        points = {point.name: structure for point, structure, inside in named if inside}
        ms = critical_temperatures(steel).ms
        return Hardening(
            depths=depths[steel_nodes],
            section=section,
            core=section[core],
            surface=section[-1],
            ms=ms,
            points=points,
            before_temper=before,
            faces=faces,
        )

    hardening = state(hardness, state(hardness.before_temper) if hardness.before_temper else None)
    notices = cautions.cycle_notices(case, steel, history, path, core, hardening)
    if hardening.surface.hv is not None:
        notices += surface_notices(unwidened, hardness, surfaces)
    return hardening, notices


def hardening_of(
    case: Case, history: History, run: Run | None, stages: Sequence[Conditions] | None = None
) -> tuple[Hardening | None, list[Notice]]:
    """Return what the cycle leaves in a steel, or None if no hardness can be given, and the warnings.

    `stages` are the case's conditions, if they are at hand.
    """
    steel = case.material.steel
    if steel is None:
        return None, []
    if not case.transformation:
        return None, [cautions.TRANSFORMATION_OFF]
    critical = critical_temperatures(steel)
    hottest = history.span()[1]
    if run is None or hottest <= critical.ae1:
        return None, [cautions.never_austenite(case, steel, hottest)]
    only_heats = history.traces[-1].mean[-1] > critical.ae1 > case.initial
    notices = steel_notices(steel, case.material.name, hardness=not only_heats)
    untransformed = float(run.state[nodes.ORIGINAL].max())
    if untransformed > MIN_UNTRANSFORMED:
        notices.append(cautions.partly_austenite(steel, untransformed, only_heats=only_heats))
    if scope.why_outside(steel) or only_heats:
        return None, notices
    hardening, cycle_notices = _hardening(case, steel, stages or conditions_of(case), run)
    return hardening, notices + cycle_notices
