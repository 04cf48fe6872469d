"""The hardness of each constituent as quenched, after Maynier's equations as given by Li et al. (1998), refitted."""

import numpy as np

from lumped.model.arrays import Array
from lumped.model.steel import Composition
from lumped.model.unit_sizes import HOUR
from lumped.physics.steel.refit import FITTED, Refit
from lumped.physics.steel.scope import TESTED

RETAINED_AUSTENITE_HV = 250.0  # an estimate; it is a few per cent of the volume
MAX_SILICON = 0.5  # per cent: past it, Maynier's ferrite would grow softer with silicon
COARSE_UNDERCOOLING = 50.0  # K below Ae1, down to which pearlite is as coarse as Maynier's
UPPER_BAINITE_TEMPERATURE = 500.0  # °C: the fitted hardness of bainite rises as it forms below this


def constituent_hardness(
    c: Composition, cooling_rate: Array, undercooling: Array, bainite_at: Array, refit: Refit = FITTED
) -> Array:
    """Return the HV of ferrite with pearlite, of bainite and of martensite, along the first axis.

    The steel cooled through 700 °C at `cooling_rate` K/s, formed its pearlite `undercooling` K below Ae1, and formed
    its bainite at `bainite_at` °C. Maynier's equations are linear in the elements and in log₁₀ of the rate in K/h.
    Bainite's equation is fitted here. `scope.TESTED` gives the compositions on which they were checked.
    """
    log_rate = np.log10(np.clip(cooling_rate, 1e-3, 1e3) * HOUR)
    martensite = 127 + refit.martensite_hv + 949 * c.C + 27 * c.Si + 11 * c.Mn + 8 * c.Ni + 16 * c.Cr + 21 * log_rate
    silicon = np.minimum(c.Si, MAX_SILICON)
    soft = 42 + refit.soft_hv + 223 * c.C + 53 * silicon + 30 * c.Mn + 12.6 * c.Ni + 7 * c.Cr + 19 * c.Mo
    soft = soft + log_rate * (10 - 19 * silicon + 4 * c.Ni + 8 * c.Cr + 130 * refit.dissolved_vanadium * c.V)
    dissolved = refit.silicon_hv * (c.Si - silicon)
    soft += dissolved
    carbon = np.minimum(c.C, TESTED["C"][1])  # the fitted terms are not carried past their data
    fine = soft + refit.fine_pearlite * carbon * np.maximum(undercooling - COARSE_UNDERCOOLING, 0)
    bainite = refit.bainite_hv + refit.bainite_hv_chromium * c.Cr + dissolved
    bainite = bainite + carbon * (
        refit.bainite_hv_carbon + refit.bainite_hv_cold * (UPPER_BAINITE_TEMPERATURE - bainite_at)
    )
    return np.minimum([fine, np.maximum(bainite, soft), martensite], martensite)
