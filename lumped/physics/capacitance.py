"""The lumped-capacitance method in closed form (Incropera et al., Fundamentals of Heat and Mass Transfer, 5.1–5.2).

It gives the whole part one temperature, which holds while the Biot number is below about 0.1.
"""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lumped.model.measures import ABSOLUTE_ZERO

VALID_BIOT = 0.1
STEFAN_BOLTZMANN = 5.670374419e-8  # W/(m²·K⁴)
KELVIN = -ABSOLUTE_ZERO  # add it to °C to get kelvins


def biot(h: float, length: float, conductivity: float) -> float:
    """Return the Biot number, Bi = h·L/k."""
    return h * length / conductivity


def time_constant(volumetric_capacity: float, length: float, h: float) -> float:
    """Return the time constant, τ = ρ·cp·Lc/h, in seconds."""
    return volumetric_capacity * length / h


def temperature_at(time: ArrayLike, initial: float, fluid: float, tau: float) -> NDArray[np.float64]:
    """Return the temperature, T(t) = T∞ + (Ti − T∞)·exp(−t/τ)."""
    return fluid + (initial - fluid) * np.exp(-np.asarray(time, dtype=float) / tau)


def time_to(target: float, initial: float, fluid: float, tau: float) -> float:
    """Return the time, t = τ·ln((Ti − T∞)/(T − T∞)), for a target between the start and the fluid."""
    return tau * math.log((initial - fluid) / (target - fluid))


def radiation_h(emissivity: float, surface: ArrayLike, surroundings: ArrayLike) -> NDArray[np.float64]:
    """Return the h that carries a small grey body's radiation, from temperatures in °C.

    h = ε·σ·(Ts + Tsur)·(Ts² + Tsur²), with Ts and Tsur in kelvin.
    """
    hot = np.add(surface, KELVIN)
    cold = np.add(surroundings, KELVIN)
    return emissivity * STEFAN_BOLTZMANN * (hot + cold) * (hot**2 + cold**2)


def ramp_lag(tau: float, rate: float) -> float:
    """Return how far, in kelvin, a lump settles behind a fluid that changes at a steady rate."""
    return tau * rate


def sine_response(tau: float, period: float) -> tuple[float, float]:
    """Return the share of a sine's amplitude that a lump follows, and its delay in seconds.

    They are 1/√(1 + ω²τ²) and atan(ωτ)/ω.
    """
    omega = math.tau / period
    return 1 / math.hypot(1, omega * tau), math.atan(omega * tau) / omega
