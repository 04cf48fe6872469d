"""The closed lumped form and the series, against textbook figures and independent solutions."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy import special

from lumped import Block, Cube, Curve, Custom, Cylinder, Material, Plate, Sphere, Tube, solve
from lumped.analysis.calculator.lumped_error import error_curves
from lumped.physics import asymptotic
from lumped.physics.series import axis_series
from tests.cases import COPPER, PLAIN, SHAPES, between, codes, quench


def with_tau(tau, **case):
    return quench(Custom(characteristic_length=0.01), Material(1000, tau, 400), h=10, **case)


def test_the_textbook_copper_sphere():
    result = solve(quench(Sphere(0.01), COPPER, h=20, start=150, fluid=25, until=("core", 50), method="lumped"))
    assert result.biot == pytest.approx(8.31e-5, abs=5e-8)
    assert result.time_constant == pytest.approx(286.6, abs=0.05)
    assert result.time == pytest.approx(461.3, abs=0.05)
    assert result.heat_removed == pytest.approx(8933 * 385 * math.pi / 6e6 * 100)
    assert result.lumped.valid


def test_the_textbook_time_constants():
    assert solve(with_tau(780, start=300, fluid=25, until=("time", 60))).stages[0].core == pytest.approx(
        279.64, abs=0.005
    )
    assert solve(with_tau(60, start=100, fluid=20, until=("core", 50))).time == pytest.approx(58.8, abs=0.05)


@pytest.mark.parametrize(
    ("shape", "length"),
    [
        (Sphere(6), 1),
        (Cylinder(4), 1),
        (Cylinder(6, 6), 1),
        (Plate(2), 1),
        (Plate(2, cooled_faces=1), 2),
        (Cube(6), 1),
        (Block(3, 6), 1),
        (Block(2, 3, 6), 0.5),
        (Tube(10, 6), 1),
        (Tube(10, 6, 2), 0.5),
        (Custom(3, 2), 1.5),
    ],
)
def test_volume_over_area(shape, length):
    assert shape.volume_over_area == pytest.approx(length)


@pytest.mark.parametrize(
    ("curvature", "biot", "root", "coefficient"),
    [
        (0, 0.1, 0.3111, 1.0161),
        (0, 10, 1.4289, 1.2620),
        (1, 1, 1.2558, 1.2071),
        (2, 1, 1.5708, 1.2732),
        (2, 10, 2.8363, 1.9249),
    ],
)
def test_the_first_term_is_that_of_incroperas_table(curvature, biot, root, coefficient):
    series = axis_series(curvature, biot)
    assert series.roots(1)[0] == pytest.approx(root, abs=1e-4)
    assert series.coefficients(series.roots(1))[0][0] == pytest.approx(coefficient, abs=2e-4)


def by_laplace(curvature, biot, fourier, position):
    """Return an independent solution: the Laplace transform of θ, inverted on Talbot's contour."""
    angle = (np.arange(24) + 0.5) * np.pi / 24
    s = 9.6 / fourier * angle * (1 / np.tan(angle) + 1j)
    slope = 9.6 / fourier * (1 / np.tan(angle) - angle / np.sin(angle) ** 2 + 1j)
    q = np.sqrt(s)
    order = (curvature - 1) / 2
    radius = max(position, 1e-9)
    inside = special.ive(order, q * radius) * np.exp(q.real * (radius - 1)) / radius**order
    lost = biot * inside / (s * (q * special.ive(order + 1, q) + biot * special.ive(order, q)))
    return 1 - (np.exp(s * fourier) * lost * slope).imag.sum() / 24


@given(st.integers(0, 2), between(1e-6, 1e4), between(1e-8, 1e3), st.sampled_from([0.0, 0.5, 0.999, 1.0]))
@example(2, 1e4, 9.9e-6, 0.997)  # the last instant of the short-time form
def test_the_series_agrees_with_the_laplace_transform(curvature, biot, fourier, position):
    theta = axis_series(curvature, biot).theta(np.array([fourier]), np.array([position]))[0, 0]
    assert theta == pytest.approx(by_laplace(curvature, biot, fourier, position), abs=5e-6)


@pytest.mark.parametrize("shape", SHAPES, ids=repr)
def test_at_a_tiny_biot_number_the_series_is_the_lumped_answer(shape):
    result = solve(quench(shape, h=1e-6 * 25 / shape.volume_over_area))
    assert result.method == "series"
    assert result.time == pytest.approx(result.time_constant * math.log(800 / 150), rel=1e-4)


@settings(max_examples=20)
@given(st.sampled_from(SHAPES), between(1, 1e6), st.floats(0.02, 0.98), st.sampled_from(["core", "surface", "mean"]))
def test_heating_mirrors_cooling(shape, h, share, place):
    cooling = solve(quench(shape, h=h, start=900, fluid=100, until=(place, 100 + 800 * share)))
    heating = solve(quench(shape, h=h, start=100, fluid=900, until=(place, 900 - 800 * share)))
    assert heating.time == pytest.approx(cooling.time, rel=1e-6)
    assert heating.heat_removed == pytest.approx(-cooling.heat_removed, rel=1e-6)


def test_a_lumped_answer_past_its_limit_warns_and_gives_its_error():
    exact, lumped = solve(quench()), solve(quench(method="lumped"))
    assert "lumped-invalid" in codes(lumped)
    assert lumped.lumped.error == exact.lumped.error == pytest.approx(lumped.time / exact.time - 1)


def test_validity_is_judged_by_the_lowest_conductivity_wherever_it_lies():
    dipping = replace(PLAIN, conductivity=Curve([(100, 50), (500, 5), (900, 50)]))
    result = solve(quench(material=dipping, h=100))
    assert result.biot == pytest.approx(100 * 0.00625 / 5)
    assert not result.lumped.valid


@pytest.mark.parametrize("curvature", [0, 1, 2])
def test_the_composite_error_falls_as_the_cube_of_biot_at_all_times(curvature):
    def largest_error(model, biot):
        fourier = np.geomspace(1e-5, 20 / biot, 400)
        return np.abs(model(curvature, biot, fourier) - axis_series(curvature, biot).mean(fourier)).max()

    def order(model):
        return math.log2(largest_error(model, 0.05) / largest_error(model, 0.025))

    assert order(asymptotic.composite) > 2.95
    assert order(asymptotic.corrected) == pytest.approx(2, abs=0.1)


def test_the_lumped_error_grows_from_nothing_with_biot():
    curves = error_curves(0.2, (1e-4, 0.01, 0.1, 1, 10))
    assert len(curves) == 3  # plate, cylinder and sphere
    for errors in curves.values():
        assert len(errors) == 5
        assert abs(errors[0]) < 2e-4
        assert (np.diff(errors) < 0).all()
