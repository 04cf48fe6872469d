"""The solver against closed forms, an independent integration, 80-digit arithmetic and the conservation of energy."""

import math
from dataclasses import replace
from decimal import Decimal, localcontext
from itertools import pairwise

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from lumped import Case, Curve, InputError, Material, Pulse, Sine, Sphere, Stage, Until, solve
from lumped.analysis.network.solve import solve_network
from lumped.model.network import FixedNode, Link, Network, Node, Solid

AIR = FixedNode("air", 20)


def one_lump(duration=100, air=AIR, **more):
    """Return a network of one lump with τ = 10 s, which one watt raises by one kelvin."""
    return Network([Node("lump", 10, more.pop("initial", 20), **more), air], [Link(("lump", "air"), 1)], duration)


def codes(result):
    return [notice.code for notice in result.warnings]


def test_one_node_equals_the_lumped_solution():
    copper = Material(8933, 385, 401)
    ball = Sphere(0.0127)
    lumped = solve(Case(ball, copper, 300, (Stage(Until("mean", 50), h=80, fluid=20),), method="lumped"))
    node = Node("ball", Solid(ball, copper, count=7), 300, target=50)
    result = solve_network(Network([node, AIR], [Link(("air", "ball"), h=80)], 60))
    assert result.arrivals["ball"].time == pytest.approx(lumped.time, rel=1e-8)
    assert result.time_constants == pytest.approx([lumped.time_constant], rel=1e-12)
    assert result.solids["ball"].biot == pytest.approx(lumped.biot, rel=1e-12)
    assert result.at(30)["ball"] == pytest.approx(20 + 280 * math.exp(-30 / lumped.time_constant), rel=1e-12)
    assert codes(result) == []


def test_a_chain_has_the_time_constants_of_the_discrete_cosine_modes():
    count = 200
    names = [*map(str, range(count)), "air"]
    chain = Network([*(Node(name, 3, 90) for name in names[:-1]), AIR], [Link(pair, 2) for pair in pairwise(names)], 10)
    rates = 4 * 2 / 3 * np.sin((2 * np.arange(count) + 1) * np.pi / (4 * count + 2)) ** 2
    assert solve_network(chain).time_constants == pytest.approx(1 / rates, rel=1e-11)


def test_every_kind_of_schedule_against_an_ode_solver():
    oven = Curve([(5, 20), (25, 120), (25, 60), (70, 80)])
    nodes = [
        Node("a", 2, 35, power=Pulse(9, 7, 13, 1), target=66),
        Node("b", 30, 10, power=Sine(2, 5, 17)),
        Node("alone", 4, 50, power=Curve([(0, 0), (40, -2), (50, 1)])),
        FixedNode("oven", oven),
        FixedNode("wall", Sine(30, 12, 41)),
    ]
    links = [Link(("a", "b"), 0.1), Link(("b", "a"), resistance=5), Link(("oven", "a"), 0.4), Link(("b", "wall"), 1.5)]
    result = solve_network(Network(nodes, links, 80))

    def slopes(t, y):
        a, b, _ = y
        wall = 30 + 12 * math.sin(math.tau * t / 41)
        load = 2 + 5 * math.sin(math.tau * t / 17)
        return (
            ((9 if t % 20 < 7 else 1) + 0.3 * (b - a) + 0.4 * (oven.at(t) - a)) / 2,
            (load + 0.3 * (a - b) + 1.5 * (wall - b)) / 30,
            np.interp(t, [0, 40, 50], [0, -2, 1]) / 4,
        )

    times = np.linspace(0, 100, 10_001)  # past the duration too
    ode = solve_ivp(
        slopes, (0, 100), [35, 10, 50], "DOP853", times, events=lambda _, y: y[0] - 66, rtol=1e-12, atol=1e-12
    )
    assert np.array(list(result.history(times, ["a", "b", "alone"]).values())) == pytest.approx(ode.y, abs=1e-6)
    assert result.arrivals["a"].time == pytest.approx(ode.t_events[0][0], abs=1e-6)
    assert list(result.highest.values()) == pytest.approx(ode.y[:, times <= 80].max(axis=1), abs=0.01)
    assert result.at(25)["oven"] == 60


def precise_temperatures(network, time):
    """Compute exp(A·t) by scaling and squaring in 80 digits. The constant term is one more state."""
    number = {node.name: index for index, node in enumerate(network.nodes)}
    size = len(number) + 1
    with localcontext(prec=80):
        step = np.full((size, size), Decimal(0))
        for node in network.lumps:
            row = step[number[node.name]]
            scale = Decimal(time) / 2**140 / Decimal(node.capacity)
            row[-1] = Decimal(node.power) * scale
            for link in (link for link in network.links if node.name in link.between):
                for end in link.between:
                    row[number[end]] += Decimal(link.conductance) * scale * (-1 if end == node.name else 1)
        change = step + step @ step / 2  # exp − 1
        for _ in range(140):
            change = 2 * change + change @ change
        start = np.array([*(Decimal(n.initial if isinstance(n, Node) else n.temperature) for n in network.nodes), 1])
        return (start + change @ start)[:-1].astype(float)


@pytest.mark.parametrize("seed", range(12))
def test_a_very_stiff_network_against_80_digits(seed):
    """Capacities and conductances each span ten decades. The eigenvalues of G itself would be off by kelvins."""
    chance = np.random.default_rng(seed)
    nodes = [
        Node(str(n), 10 ** chance.uniform(-5, 5), chance.uniform(0, 300), power=chance.uniform(0, 1e-3))
        for n in range(6)
    ]
    nodes.append(FixedNode("6", 100.0))
    pairs = [(n, chance.integers(n)) for n in range(1, 7 - seed % 2)] + [(0, 5)]  # an odd seed has no way out
    network = Network(nodes, [Link(tuple(map(str, pair)), 10 ** chance.uniform(-4, 6)) for pair in pairs], 1e6)
    result = solve_network(network)
    for time in (1e-9, 1e-4, 1.0, 1e3, 1e6):
        assert list(result.at(time).values()) == pytest.approx(precise_temperatures(network, time), abs=1e-4)
    if seed % 2 == 0:
        assert list(result.steady.values()) == pytest.approx(precise_temperatures(network, 1e13), rel=1e-10)


def test_with_no_fixed_node_energy_is_conserved_and_there_is_no_steady_state():
    nodes = [Node("a", 1e-4, 300, power=Pulse(8, 1, 3)), Node("b", 50, 20), Node("c", 900, 60)]
    result = solve_network(Network(nodes, [Link(("a", "b"), 3), Link(("b", "c"), 0.2)], 400))
    stored = sum(node.capacity * (result.at(400)[node.name] - node.initial) for node in nodes)
    assert stored == pytest.approx(8 * 100, rel=1e-10)
    assert set(result.steady.values()) == {None}
    assert len(result.time_constants) == 2
    assert result.warnings[0].code == "no-steady-state"
    assert "A net 2 W heats" in result.warnings[0].message


def test_a_lone_lump_rises_in_a_straight_line():
    result = solve_network(Network([Node("a", 10, 20, power=5, target=70)], [], 10))
    assert result.arrivals["a"].time == pytest.approx(100)
    assert result.time_constants == ()


@pytest.mark.parametrize("target", [20, 19, 101])
def test_a_target_at_or_beyond_the_steady_state_is_never_reached(target):
    arrival = solve_network(one_lump(initial=100, target=target)).arrivals["lump"]
    assert (arrival.time, arrival.never) == (None, True)


def test_a_target_very_near_the_steady_state_or_at_the_start():
    near = solve_network(one_lump(initial=100, target=20.001)).arrivals["lump"]
    assert near.time == pytest.approx(10 * math.log(80 / 0.001), rel=1e-6)
    assert solve_network(one_lump(target=20)).arrivals["lump"].time == 0


def test_a_brief_spike_in_a_long_run_is_found():
    """Two equal lumps, each tied to the air and the other: the cold one is at 50·(exp(−kt) − exp(−3kt)) above it."""
    nodes = [Node("hot", 1e-3, 120), Node("cold", 1e-3, 20, target=39.2), AIR]
    links = [Link(pair, 1) for pair in (("hot", "cold"), ("hot", "air"), ("cold", "air"))]
    result = solve_network(Network(nodes, links, 1e6))
    top = math.log(3) / 2000

    def cold(t):
        return 20 + 50 * (math.exp(-1000 * t) - math.exp(-3000 * t))

    assert result.arrivals["cold"].time == pytest.approx(brentq(lambda t: cold(t) - 39.2, 0, top, xtol=1e-15), rel=1e-6)
    assert result.highest["cold"] == pytest.approx(cold(top), abs=0.01)


def test_thousands_of_pulses_settle_to_the_periodic_solution():
    result = solve_network(one_lump(3000, power=Pulse(100, 0.25, 0.75), target=50))
    assert result.highest["lump"] == pytest.approx(20 + 100 * math.expm1(-0.025) / math.expm1(-0.1), rel=1e-10)
    assert result.steady["lump"] == pytest.approx(45)
    assert (result.arrivals["lump"].time, result.arrivals["lump"].never) == (None, False)


def test_what_is_past_a_limit_is_refused():
    with pytest.raises(InputError, match="switch more than 100,000 times"):
        solve_network(one_lump(1e9, power=Pulse(1, 1e-3, 1e-3)))
    nodes = [Node("foil", 1e-9, 20), Node("earth", 1e9, 20), AIR]
    with pytest.raises(InputError, match='Give "foil" more capacity'):
        solve_network(Network(nodes, [Link(("foil", "earth"), 1e6), Link(("earth", "air"), 1e-3)], 10))


def test_a_tabulated_specific_heat_is_averaged_to_the_target_or_over_the_run():
    solid = Solid(Sphere(0.01), Material(8000, Curve([(0, 400), (400, 800)]), 50))
    network = Network([Node("ball", solid, 380, target=220), AIR], [Link(("ball", "air"), h=100)], 1e4)
    assert solve_network(network).solids["ball"].specific_heat == pytest.approx(700)
    whole = solve_network(replace(network, nodes=[Node("ball", solid, 380), AIR]))
    assert whole.capacities["ball"] == pytest.approx(600 * 8000 * math.pi / 6 * 1e-6)
    assert codes(whole) == ["constant-capacity"]


def test_a_quenched_steel_bar_is_told_that_it_is_no_job_for_a_network(built_in):
    bar = Node("bar", Solid(Sphere(0.05), built_in.material("aisi-4140")), 850, target=150)
    result = solve_network(Network([bar, AIR], [Link(("bar", "air"), h=1000)], 300))
    assert {"lumped-invalid", "no-latent-heat", "constant-links"} <= set(codes(result))
    assert codes(solve_network(one_lump(power=-400))) == ["impossible"]
