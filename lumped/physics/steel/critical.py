"""A steel's critical temperatures, in °C, from its composition in per cent by weight."""

from dataclasses import dataclass
from functools import lru_cache

from lumped.model.steel import Steel

MIN_CRITICAL_GAP = 20.0  # K from Ae1 to Ae3; near and past the eutectoid Grange's two lines cross. An estimate


@dataclass(frozen=True)
class Critical:
    """A steel's critical temperatures, in °C.

    In equilibrium, austenite starts to form at Ae1 and is complete at Ae3. On cooling, bainite can form below Bs, and
    martensite below Ms.
    """

    ae3: float
    ae1: float
    bs: float
    ms: float


def _celsius(fahrenheit: float) -> float:
    return (fahrenheit - 32) / 1.8


@lru_cache(maxsize=256)
def critical_temperatures(steel: Steel) -> Critical:
    """Calculate the critical temperatures by regressions on the composition, for carbon and low-alloy steels.

    Ae3 and Ae1 are after Grange, whose equations are in °F. Bs and Ms are as in Li et al., Metall. Mater. Trans. B 29
    (1998) 661. A steel's own Ms is used if it has one.
    """
    c = steel.composition
    # Grange's lines are for low-alloy steel. Carried to 12 % chromium they would put Ae1 above 1000 °C.
    chromium, nickel = min(c.Cr, 3.0), min(c.Ni, 5.0)
    manganese = min(c.Mn, 3.0)
    silicon = min(c.Si, 2.5)
    ae3 = _celsius(1570 - 323 * c.C - 25 * manganese + 80 * silicon - 3 * chromium - 32 * nickel)
    ae1 = _celsius(1333 - 25 * manganese + 40 * silicon + 42 * chromium - 26 * nickel)
    bs = 637 - 58 * c.C - 35 * c.Mn - 15 * c.Ni - 34 * c.Cr - 41 * c.Mo
    ms = 539 - 423 * c.C - 30.4 * c.Mn - 17.7 * c.Ni - 12.1 * c.Cr - 7.5 * c.Mo + 10 * c.Co - 7.5 * c.Si
    if steel.martensite_start is not None:
        ms = steel.martensite_start
    return Critical(ae3=max(ae3, ae1 + MIN_CRITICAL_GAP), ae1=ae1, bs=bs, ms=min(ms, ae1 - MIN_CRITICAL_GAP))
