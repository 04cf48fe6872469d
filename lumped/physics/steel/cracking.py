"""Which steels are likely to crack when martensite forms under a water-like quench."""

import math

import numpy as np

from lumped.model.steel import Steel
from lumped.physics.steel.kinetics import BORON_MAX_CARBON
from lumped.physics.steel.scope import BORON

# Each element multiplies the ideal critical diameter by 1 + slope × its per cent, as in Grossmann's method.
MULTIPLIER_SLOPES = {"Mn": 3.33, "Si": 0.7, "Ni": 0.36, "Cr": 2.16, "Mo": 3.0, "V": 1.73, "Cu": 0.37}
BORON_SLOPE = 1.5  # for each per cent of carbon below BORON_MAX_CARBON
# Per cent of carbon, and the alloy factor from which that steel is usually quenched in oil or air. These are estimates,
# chosen to separate the water-hardening grades (1045, 1095, 4130, 8620) from the others (410, 4140, 10B38, 9260).
CRACKING_FACTORS = ((0.1, 50.0), (0.3, 20.0), (0.35, 6.0), (0.5, 6.0), (0.6, 4.8))
MIN_AUSTENITIC_ALLOY = 8.0  # per cent of Mn + Ni: such a steel stays austenitic, and is quenched in water


def alloy_factor(steel: Steel) -> float:
    """Return how many times the alloying elements multiply the hardenability of iron with this carbon.

    The factor is Π(1 + slope·amount) over `MULTIPLIER_SLOPES`, with amounts in per cent. Boron adds a factor of its
    own, which falls as the carbon rises.
    """
    composition = steel.composition
    factor = math.prod(1 + slope * getattr(composition, element) for element, slope in MULTIPLIER_SLOPES.items())
    if composition.B >= BORON:
        factor *= 1 + BORON_SLOPE * max(BORON_MAX_CARBON - composition.C, 0)
    return factor


def cracks_easily(steel: Steel) -> bool:
    """Return whether the steel hardens so deeply, for its carbon, that a water-like quench is likely to crack it."""
    composition = steel.composition
    carbons, factors = zip(*CRACKING_FACTORS, strict=True)
    if carbons[0] > composition.C or composition.Mn + composition.Ni >= MIN_AUSTENITIC_ALLOY:
        return False
    return alloy_factor(steel) >= math.exp(np.interp(composition.C, carbons, np.log(factors)))
