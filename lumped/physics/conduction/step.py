"""One step of the Rosenbrock method ROS2 (Verwer, Spee, Blom and Hundsdorfer, SIAM J. Sci. Comput. 20, 1999).

It is second order whatever stands in for the Jacobian, which is what allows the split into one solve per axis.
The heat that leaves is advanced by the same formulas as the enthalpy, so the two balance to rounding.
"""

import math
from typing import NamedTuple

from lumped.model.arrays import Array, Indices
from lumped.physics.conduction.control import step_error
from lumped.physics.conduction.flows import BY_FLUID, factorise, heat_flows, solve_in_place, surface_sinks
from lumped.physics.conduction.grid import NODE, Grid
from lumped.physics.conduction.jit import inner, merged, shared
from lumped.physics.conduction.mesh import factorise_mesh, solve_mesh
from lumped.physics.conduction.nodes import FERRITE, C, H, T, ferrite_heat, react, settle
from lumped.physics.conduction.tables import Exposure, Transformation

GAMMA = 1 - 1 / math.sqrt(2)  # damps the fastest modes fully, and has the smaller error of the two values that do
# A first stage in which a node's capacity falls by more than this ratio is repeated. Both values are estimates.
MAX_CAPACITY_RATIO = 1.5
MAX_KINK_TRIES = 3
# Rows of `Work.vectors`. FIRST and SECOND are the rates of the method's two stages. HEAT_CAPACITY is a node's during
# the step, in J/K. FERRITE_SLOPE is the ferrite that forms for each kelvin that it cools, and LATENT is its heat.
# RESPONSE is how the nodes share a change in the heat that a furnace gives.
FIRST, SECOND, RELEASED, RELEASED_FIRST, ENDS = range(5)
HEAT_CAPACITY, FERRITE_SLOPE, FERRITE_SLOPE_AFTER, LATENT, CAPACITY = range(5, 10)
RESPONSE = 10
VECTORS = 11


class Work(NamedTuple):
    """Arrays that every step reuses. `gain` and `faces` describe the state at the step's start."""

    gain: Array
    faces: Array
    trial_faces: Array
    sinks: Array
    factors: Array
    by_link: Array  # these two are a mesh's
    by_node: Array
    vectors: Array
    rows: Indices


class Instant(NamedTuple):
    """The surroundings at the start of a step, with their rates of change."""

    fluid: float
    fluid_slope: float
    power: float
    power_slope: float
    mean: float
    loss: float
    volume: float
    at_full_power: bool


@inner
def total_volume(grid: Grid) -> float:
    """Return the sum of the nodes' volumes."""
    total = 0.0
    for cell in grid.volume:
        total += cell
    return total


@inner
def mean_temperature(grid: Grid, state: Array, volume: float) -> float:
    """Return the temperature averaged over the volume."""
    total = 0.0
    for i in range(len(grid.volume)):
        total += grid.volume[i] * state[T, i]
    return total / volume


@merged
def _solve_linear(grid: Grid, work: Work, heat: Array) -> float:
    """Apply the step's factorised matrix to `heat`, in place. Returns the heat that this sends through the surface."""
    heat_capacity = work.vectors[HEAT_CAPACITY]
    if len(grid.stride):
        return solve_in_place(grid, heat_capacity, work.factors, work.sinks, heat)
    solve_mesh(grid.pairs, work.by_link, work.by_node, heat)
    lost = 0.0
    for face in range(len(work.sinks)):
        lost += work.sinks[face] * heat[grid.faces[NODE, face]]
    for i in range(len(heat)):
        heat[i] *= heat_capacity[i]
    return lost


@shared
def _find_response(grid: Grid, work: Work) -> None:
    """Find each node's share of the heat that a slightly hotter furnace would add during the step."""
    response = work.vectors[RESPONSE]
    for i in range(len(response)):
        response[i] = 0.0
    for face in range(len(work.sinks)):
        response[grid.faces[NODE, face]] += work.faces[BY_FLUID, face]
    _solve_linear(grid, work, response)
    total = 0.0
    for i in range(len(response)):
        total += response[i]
    for i in range(len(response)):
        response[i] /= total


@inner
def _stage_rates(grid: Grid, work: Work, now: Instant, heat: Array, loss: float, drift: float, warming: float) -> float:
    """Turn `heat` and `loss` into one stage's rates. `drift` weighs the schedules' slopes; `warming` is the bath's
    response, which is solved as one more factor.

    At full power the furnace's temperature is one more unknown, which keeps the total loss as it is given
    (the Sherman–Morrison formula). So the intake is exact however long the step.
    """
    given_loss = loss
    by_fluid = 0.0
    for face in range(len(work.sinks)):
        by_fluid += work.faces[BY_FLUID, face]
    loss = (loss - drift * now.fluid_slope * by_fluid) / (1 + warming * by_fluid)
    for face in range(len(work.sinks)):
        heat[grid.faces[NODE, face]] += work.faces[BY_FLUID, face] * (drift * now.fluid_slope + warming * loss)
    if now.power_slope != 0:
        for i in range(len(heat)):
            heat[i] += drift * now.power_slope * grid.volume[i]
    loss += _solve_linear(grid, work, heat)
    if not now.at_full_power:
        return loss
    for i in range(len(heat)):
        heat[i] += (loss - given_loss) * work.vectors[RESPONSE, i]
    return given_loss


@inner
def _lower_capacities(capacity: Array, new: Array) -> bool:
    """Lower the capacity of each node that the first stage took past the end of a transformation, and return whether
    any was.

    The method is unstable with a capacity that is a sixth too high, while one that is too low only costs accuracy.
    """
    lowered = False
    for i in range(len(capacity)):
        if capacity[i] > MAX_CAPACITY_RATIO * new[C, i]:
            capacity[i] = new[C, i]
            lowered = True
    return lowered


@merged
def take_step(
    grid: Grid,
    table: Array,
    steel: Transformation,
    exposure: Exposure,
    now: Instant,
    state: Array,
    step: float,
    work: Work,
    new: Array,
) -> tuple[float, float, float, float]:
    """Advance `state` into `new`.

    Returns the heat lost and, in K, the error estimate, the largest change of a node, and the largest spike: a node's
    own error, which the filter takes out of the estimate.
    """
    count = len(grid.volume)
    volume = grid.volume
    weight = GAMMA * step
    first = work.vectors[FIRST]
    second = work.vectors[SECOND]
    heat_capacity = work.vectors[HEAT_CAPACITY]
    ferrite_slope = work.vectors[FERRITE_SLOPE]
    released = work.vectors[RELEASED]
    released_first = work.vectors[RELEASED_FIRST]
    ends = work.vectors[ENDS]
    ferrite_slope_after = work.vectors[FERRITE_SLOPE_AFTER]
    latent = work.vectors[LATENT]
    warming = weight * (exposure.bath_gain + exposure.fixture_gain / state[C, 0]) / now.volume

    # Latent heat enters each solve as a source, so that conduction spreads it within the step. Enthalpy itself
    # changes by conduction alone, so the source is taken off again. In slow cooling ferrite keeps up with its
    # equilibrium, and so with the temperature: that part of the heat is stiff, and enters as capacity instead.
    capacity = work.vectors[CAPACITY]
    for i in range(count):
        capacity[i] = state[C, i]
    for _ in range(MAX_KINK_TRIES):
        if steel.active:
            react(steel, grid.material, state, state[T], step, new, released_first, ferrite_slope)
            for i in range(count):
                ferrite_slope[i] = ferrite_slope[i] if work.gain[i] < 0 else 0.0
                latent[i] = ferrite_heat(steel, state[T, i]) if state[T, i] > steel.ae1 else steel.latent[0]
        for i in range(count):
            heat_capacity[i] = (capacity[i] + latent[i] * ferrite_slope[i]) * volume[i]
            first[i] = work.gain[i] + released_first[i] * volume[i] / step
        surface_sinks(grid, heat_capacity, work.faces, weight, work.sinks)
        if len(grid.stride):
            factorise(grid, state, heat_capacity, work.sinks, weight, work.factors)
        else:
            factorise_mesh(grid, state, heat_capacity, work.sinks, weight, work.by_link, work.by_node)
        if now.at_full_power:
            _find_response(grid, work)
        first_loss = _stage_rates(grid, work, now, first, now.loss, weight, warming)
        for i in range(count):
            new[H, i] = state[H, i] + step * first[i] / volume[i] - released_first[i]
            new[T, i] = state[T, i] + step * first[i] / heat_capacity[i]
        if steel.active:
            for i in range(count):
                new[FERRITE, i] = max(new[FERRITE, i] + ferrite_slope[i] * (state[T, i] - new[T, i]), state[FERRITE, i])
        settle(table, steel, grid.material, work.rows, new)
        if not (steel.active and _lower_capacities(capacity, new)):
            break

    fluid = now.fluid + step * (now.fluid_slope + exposure.bath_gain * first_loss / now.volume)
    if exposure.fixture_gain > 0:
        fluid += exposure.fixture_gain * (now.mean - mean_temperature(grid, new, now.volume))
    loss, _ = heat_flows(grid, exposure, new, fluid, now.power + step * now.power_slope, second, work.trial_faces)
    if steel.active:
        for i in range(count):
            ends[i] = new[T, i]
        react(steel, grid.material, state, ends, step, new, released, ferrite_slope_after)
        for i in range(count):
            released[i] -= latent[i] * ferrite_slope[i] * (state[T, i] - ends[i])
    for i in range(count):
        second[i] += (2 * released[i] - released_first[i]) * volume[i] / step - 2 * first[i]
    second_loss = _stage_rates(grid, work, now, second, loss - 2 * first_loss, -weight, warming)

    for i in range(count):
        correction = step * (first[i] + second[i]) / (2 * volume[i])
        new[H, i] += correction + released_first[i] - released[i]
        new[T, i] += correction / (new[C, i] + latent[i] * ferrite_slope_after[i])
        # From here on the two rows hold each node's error and change. Latent heat can keep a node's temperature still
        # while much happens, so it counts as change too.
        first[i] = correction * volume[i]
        second[i] = (abs(new[H, i] - state[H, i]) + abs(released[i])) * volume[i] / heat_capacity[i]
    # As steel is heated through Ae3, each node that passes it is left with an error that conduction wipes out at once.
    # One more solve takes such errors out of the estimate (Shampine's filter).
    is_filtered = steel.active and now.loss < 0
    if is_filtered:
        _solve_linear(grid, work, first)
    for i in range(count):
        first[i] = abs(first[i]) / heat_capacity[i]
    if steel.active:
        for i in range(count):
            new[FERRITE, i] = max(new[FERRITE, i] + ferrite_slope_after[i] * (ends[i] - new[T, i]), state[FERRITE, i])
    settle(table, steel, grid.material, work.rows, new)
    error, largest = step_error(first, second, steel.active or not len(grid.stride))
    spike = 0.0
    if is_filtered:
        for i in range(count):
            spike = max(spike, abs(new[T, i] - ends[i]))
    return step * (1.5 * first_loss + 0.5 * second_loss), error, largest, spike
