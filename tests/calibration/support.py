"""Logs whose h is known, computed without the product's solver."""

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from lumped.analysis.calibration.rig import Rig
from lumped.model.curves import Curve, as_curve
from lumped.model.log import Sensor
from lumped.model.material import Material
from lumped.model.shapes import Sphere

STEEL = Material(7900, 500, 20)
BALL = Rig(Sphere(0.04), STEEL, 600, 30)
STUDY = """format = 1
[[case]]
shape = { kind = "sphere", diameter = "40 mm" }
material = { density = "7900 kg/m3", specific_heat = "500 J/kgK", conductivity = "20 W/mK" }
initial = "600 degC"
[[case.stage]]
h = "1 W/m2K"
fluid = "30 degC"
until = { time = "1 s" }
"""
OIL = Curve([(40, 280), (300, 450), (400, 1500), (520, 3600), (620, 1900), (700, 380), (850, 330)])
WATER = Curve([(40, 1500), (100, 3000), (180, 10000), (280, 12500), (450, 6000), (600, 1200), (700, 600), (850, 500)])


def sphere_series(rig, h, time, depth=None):
    """Return the textbook series for a sphere, whose roots solve 1 − ζ·cot ζ = Bi. It is constant before time 0."""
    radius = rig.shape.diameter / 2
    material = rig.material
    biot = h * radius / material.conductivity
    ends = [(n * np.pi + 1e-9, (n + 1) * np.pi - 1e-9) for n in range(80)]
    roots = np.array([brentq(lambda z: 1 - z / np.tan(z) - biot, *pair) for pair in ends])
    weights = 4 * (np.sin(roots) - roots * np.cos(roots)) / (2 * roots - np.sin(2 * roots))
    shape = np.sinc(roots * (0 if depth is None else 1 - depth / radius) / np.pi)
    fourier = material.conductivity / material.density / material.specific_heat / radius**2 * np.maximum(time, 0)
    theta = np.where(fourier > 2e-4, np.exp(-np.outer(fourier, roots**2)) @ (weights * shape), 1)
    return rig.fluid + (rig.initial - rig.fluid) * theta


def ball_log(h=800, rig=BALL, immersion=10.0, end=200.0, step=0.5, noise=0.3, depth=None, seed=0):
    time = np.arange(0, end, step)
    exact = sphere_series(rig, h, time - immersion, depth)
    return Sensor("TC1", time, exact + np.random.default_rng(seed).normal(0, noise, len(time)), depth)


def long_bar(material, diameter, h, times, in_air=0.0, cells=40):
    """Return the centre of a long bar from 850 °C into 40 °C at time 0, by the method of lines with LSODA."""
    radii = np.linspace(0, diameter / 2, cells + 1)
    faces = np.r_[0, (radii[1:] + radii[:-1]) / 2, radii[-1]]
    heat, conductivity, h = (
        np.array(as_curve(value).points).T for value in (material.specific_heat, material.conductivity, h)
    )

    def change(time, t):
        in_liquid = np.interp(t[-1], *h) * (t[-1] - 40)
        loss = in_liquid if time >= 0 else 10 * (t[-1] - 25) + 0.7 * 5.67e-8 * ((t[-1] + 273.15) ** 4 - 298.15**4)
        inner = np.interp((t[1:] + t[:-1]) / 2, *conductivity) * np.diff(t) / radii[1]
        return np.diff(faces * np.r_[0, inner, -loss]) / (
            np.diff(faces**2) / 2 * material.density * np.interp(t, *heat)
        )

    start = np.full(cells + 1, 850.0)
    run = solve_ivp(change, (-in_air, times[-1]), start, "LSODA", dense_output=True, rtol=1e-6, lband=1, uband=1)
    return run.sol(np.maximum(times, -in_air))[0]


def as_csv(sensor, header="Time (s),TC1 (°C)"):
    return "\n".join([header, *(f"{t:g},{y:.2f}" for t, y in zip(sensor.time, sensor.temperature, strict=True))]) + "\n"
