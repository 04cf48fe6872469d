"""The practice of a carbon or low-alloy steel that states none, derived from its critical temperatures."""

from typing import NamedTuple

from lumped.model.practice import Practice, Quenchant, Span
from lumped.model.steel import Steel
from lumped.physics.steel.cracking import cracks_easily
from lumped.physics.steel.critical import critical_temperatures
from lumped.physics.steel.scope import MODEL_LIMITS, is_for_carburising


class HardeningRule(NamedTuple):
    """The constants for the middle of the hardening range. `python -m benchmarks.practice` fits them."""

    above_ae3: float  # K
    lowest: float  # °C; makers do not follow Ae3 down as carbon and nickel lower it
    above_ae1: float  # K, for a high-carbon steel, which is hardened with some of its carbides undissolved


FITTED_RULE = HardeningRule(above_ae3=40.0, lowest=835.0, above_ae1=80.0)

# These are estimates.
HIGH_CARBON = 0.7  # per cent: about the eutectoid, with the usual manganese
MAX_CARBON = 1.3  # per cent
HALF_WIDTH = 20.0  # K either side of the middle
LOW_CARBON = 0.28  # per cent: no grade in the fit has less
LOW_CARBON_EXTENSION = 30.0  # K on the top of the range, since such steels are often hardened from 900 °C
NORMALISING_ABOVE_MIDDLE = (30.0, 70.0)  # K
TEMPERING_RANGE = (200.0, 680.0)  # °C
HIGH_CARBON_TEMPERING_RANGE = (150.0, 260.0)  # °C
CARBURISED_TEMPERING_RANGE = (150.0, 200.0)  # °C
ROUNDING = 5.0  # K


def hardening_temperature(steel: Steel, rule: HardeningRule = FITTED_RULE) -> float:
    """Return the middle of a carbon or low-alloy steel's hardening range, in °C.

    From `HIGH_CARBON` upwards it is Ae1 + `rule.above_ae1`. Otherwise it is Ae3 + `rule.above_ae3`, and at least
    `rule.lowest`.
    """
    critical = critical_temperatures(steel)
    if steel.composition.C >= HIGH_CARBON:
        return critical.ae1 + rule.above_ae1
    return max(critical.ae3 + rule.above_ae3, rule.lowest)


def derived_practice(steel: Steel) -> Practice | None:
    """Estimate a steel's practice. Returns None for a high-alloy steel, whose carbides decide its practice."""
    limits = MODEL_LIMITS | {"C": MAX_CARBON}
    if any(getattr(steel.composition, element) > limit for element, limit in limits.items()):
        return None
    middle = ROUNDING * round(hardening_temperature(steel) / ROUNDING)
    extension = LOW_CARBON_EXTENSION if steel.composition.C < LOW_CARBON else 0.0
    return Practice(
        hardening=(middle - HALF_WIDTH, middle + HALF_WIDTH + extension),
        quenchants=_quenchants(steel),
        tempering=_tempering_range(steel),
        normalising=(middle + NORMALISING_ABOVE_MIDDLE[0], middle + NORMALISING_ABOVE_MIDDLE[1]),
    )


def _quenchants(steel: Steel) -> tuple[Quenchant, ...]:
    if cracks_easily(steel):
        return "oil", "polymer"
    if is_for_carburising(steel) or steel.composition.C >= HIGH_CARBON:
        return "oil", "polymer", "water", "brine"
    return "water", "polymer", "oil", "brine"


def _tempering_range(steel: Steel) -> Span:
    if is_for_carburising(steel):
        return CARBURISED_TEMPERING_RANGE
    return HIGH_CARBON_TEMPERING_RANGE if steel.composition.C >= HIGH_CARBON else TEMPERING_RANGE
