"""Measure how far a stage is from the test that its medium's h comes from, and widen the range of h to match.

Each departure adds an uncertainty, as the natural logarithm of a factor on h. They are independent, so they add as
squares, on top of the medium's own range. docs/quenchants.md says what each rests on.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lumped.analysis.media.situation import Situation
from lumped.model.curves import Curve
from lumped.model.liquids import WATER_BASED
from lumped.model.measures import FRACTION, Measure, figures
from lumped.model.medium import GasFlow, Medium
from lumped.model.messages import Notice, Text, warning
from lumped.model.sources import Basis, source_of
from lumped.physics.media import boiling

# These limits and uncertainties are estimates. Within a NEAR limit, a measured h still counts as measured. Beyond a
# FAR limit, the user is asked to check it.
NEAR_SIZE = 1.4  # times the test piece's V/As, either way
FAR_SIZE = 2.5
FAR_THINNER_IF_MODELLED = 5.0  # for a thinner part, if the curve follows the section
NEAR_EFFUSIVITY = 1.55  # times the test piece's: every steel is near another
FAR_EFFUSIVITY = 1.9  # aluminium and copper are far from steel
NEAR_WATER = 10.0  # K from the test's bath
NEAR_OTHER = 25.0
NEAR_HOT_FRACTION = 0.1  # of the test's bath in °C, if that is more than NEAR_OTHER
NEAR_CONCENTRATION = 0.011  # the difference in a polymer's fraction
FAR_CONCENTRATION = 0.151

# For each unit of ln(size): towards a lower h on a larger part and a higher on a smaller, and the other way.
SIZE_UNCERTAINTY_WATER = (0.45, 0.45)
SIZE_UNCERTAINTY_GAS = (0.4, 0.1)
SIZE_UNCERTAINTY_OTHER = (0.9, 0.2)
TYPICAL_CURVE_SHARE = 0.5  # an estimate was never one piece's, and its own range covers much of that
MAX_UNCERTAINTY = 0.7  # of one departure: a factor of two
RELATION_UNCERTAINTY = 0.5  # of the change that a relation makes
AGITATION_UNCERTAINTY = 0.12  # tanks that go by one word for their agitation differ
BATH_UNCERTAINTY_PER_KELVIN = 0.003
MATERIAL_UNCERTAINTY = 0.8  # for each unit of ln(effusivity) beyond NEAR_EFFUSIVITY
DIRECTION_UNCERTAINTY = 0.5  # for heating with an h from cooling, or the other way round


class Departure(NamedTuple):
    """One way in which a stage differs from the medium's test.

    `respect` names what differs. `lower` and `higher` are the uncertainties that it adds to ln h, downwards and
    upwards. `words` are given only where the user should hear of it: as a check if it is `far`.
    """

    respect: str
    lower: float
    higher: float
    near: bool
    words: Text | None = None
    far: bool = False


def has_stages(medium: Medium) -> bool:
    """Return whether the medium's curve has boiling stages that follow the bath's temperature and the section."""
    h = medium.h
    kind = medium.kind
    return medium.responds and kind is not None and isinstance(h, Curve) and boiling.has_stages(h, kind)


def _section(medium: Medium, size: float, tested: float) -> Departure:
    """Return the departure of the part's V/As from the test piece's."""
    ratio = size / tested
    modelled = has_stages(medium)
    times = max(ratio, 1 / ratio)
    if medium.is_gas:
        uncertainties = SIZE_UNCERTAINTY_GAS
    elif medium.kind in WATER_BASED:
        uncertainties = SIZE_UNCERTAINTY_WATER
    else:
        uncertainties = SIZE_UNCERTAINTY_OTHER
    share = TYPICAL_CURVE_SHARE if source_of(medium.sources, "h").quality == "estimate" else 1.0
    expected, other = (share * uncertainty * math.log(times) for uncertainty in uncertainties)
    far = times > (FAR_THINNER_IF_MODELLED if modelled and ratio < 1 else FAR_SIZE)
    words = None
    if far or (times > NEAR_SIZE and not modelled):
        words = Text(f"the section is {figures(times, 2)} times {'thicker' if ratio > 1 else 'thinner'}")
    lower, higher = (expected, other) if ratio > 1 else (other, expected)
    return Departure("section", lower, higher, near=times <= NEAR_SIZE, words=words, far=far)


def _material(effusivity: float, tested: float) -> Departure:
    """Return the departure of the part's thermal effusivity from the test piece's."""
    times = max(effusivity / tested, tested / effusivity)
    if times <= NEAR_EFFUSIVITY:
        return Departure("material", 0.0, 0.0, near=True)
    uncertainty = MATERIAL_UNCERTAINTY * math.log(times / NEAR_EFFUSIVITY)
    pace = "faster" if effusivity > tested else "more slowly"
    words = Text(f"this material brings heat to its surface much {pace} than the test piece that h was found on")
    return Departure("material", uncertainty, uncertainty, near=False, words=words, far=times > FAR_EFFUSIVITY)


def _bath(medium: Medium, situation: Situation) -> Departure:
    """Return the departure of the bath's likely temperatures from the test's.

    A bath outside the medium's range is warned of after the run, when its true extremes are known.
    """
    tested = medium.tested_bath
    mean = sum(situation.likely) / 2
    aqueous = medium.kind in WATER_BASED
    leeway = NEAR_WATER if aqueous else max(NEAR_OTHER, NEAR_HOT_FRACTION * tested)
    near = all(abs(bath - tested) <= leeway for bath in situation.likely)
    uncertainty = 0.0
    if aqueous and medium.responds:
        boils = medium.boils_at or boiling.WATER_BOILS
        uncertainty = RELATION_UNCERTAINTY * abs(math.log(boiling.stretch_of(tested, mean, boils)))
    elif has_stages(medium) or medium.tested.size:
        uncertainty = BATH_UNCERTAINTY_PER_KELVIN * abs(mean - tested) * NEAR_OTHER / leeway
    return Departure("bath temperature", uncertainty, uncertainty, near=near)


def _settings(medium: Medium) -> Iterator[Departure]:
    """Yield the departures of the agitation and of a polymer's concentration."""
    if not (medium.kind and medium.responds):
        return
    if medium.level != medium.tested_level:
        stirring = boiling.stirring_of(medium.kind, medium.tested_level, medium.level)
        # Much of an oil quench's time is convection, and little of a water quench's.
        ratio = math.sqrt(stirring.convection * stirring.boiling) if medium.kind == "oil" else stirring.boiling
        uncertainty = AGITATION_UNCERTAINTY + RELATION_UNCERTAINTY * abs(math.log(ratio))
        yield Departure("agitation", uncertainty, uncertainty, near=False)
    concentration, tested = medium.concentration, medium.tested_concentration
    if concentration is not None and tested is not None and concentration != tested:
        uncertainty = abs(math.log(boiling.polymer_ratio(tested, concentration))) * RELATION_UNCERTAINTY
        far = abs(concentration - tested) > FAR_CONCENTRATION
        words = Text("the polymer is at ", Measure(concentration, FRACTION), ", not ", Measure(tested, FRACTION))
        yield Departure(
            "concentration",
            uncertainty,
            uncertainty,
            near=abs(concentration - tested) < NEAR_CONCENTRATION,
            words=words if far else None,
            far=far,
        )


def departures(medium: Medium, situation: Situation) -> list[Departure]:
    """Return every way in which the situation differs from the medium's test."""
    if isinstance(medium.h, GasFlow):  # computed for this very part
        return []
    tested = medium.tested
    differences = [_bath(medium, situation), *_settings(medium)]
    if tested.size:
        differences.append(_section(medium, situation.size, tested.size))
    elif source_of(medium.sources, "h").quality == "measured":
        words = Text("nothing says how thick its test piece was")
        differences.append(Departure("section", 0.0, 0.0, near=False, words=words))
    if tested.effusivity and not medium.is_gas:
        differences.append(_material(situation.effusivity, tested.effusivity))
    if tested.size and situation.heating != tested.heating:
        words = Text(f"the part is {'heated, not cooled' if situation.heating else 'cooled, not heated'}")
        differences.append(
            Departure(
                "direction of heat flow",
                DIRECTION_UNCERTAINTY,
                DIRECTION_UNCERTAINTY,
                near=False,
                words=words,
                far=True,
            )
        )
    return differences


def widened(medium: Medium, differences: Sequence[Departure]) -> tuple[float, float]:
    """Return the medium's range of factors on h, with the departures' uncertainties added."""

    def side(own: float, uncertainties: list[float]) -> float:
        capped = [
            MAX_UNCERTAINTY * math.tanh(uncertainty / MAX_UNCERTAINTY) for uncertainty in uncertainties if uncertainty
        ]
        return math.exp(math.hypot(math.log(own), *capped)) if capped else own

    low, high = medium.h_range
    if not any(departure.lower or departure.higher for departure in differences):
        return low, high
    return 1 / side(1 / low, [departure.lower for departure in differences]), side(
        high, [departure.higher for departure in differences]
    )


def basis_of(medium: Medium, differences: Sequence[Departure]) -> Basis:
    """Return the quality of the medium's h. A measured one is "extrapolated" unless every departure is near."""
    quality = source_of(medium.sources, "h").quality
    return "extrapolated" if quality == "measured" and not all(departure.near for departure in differences) else quality


def distance_notices(medium: Medium, differences: Sequence[Departure]) -> tuple[Notice, ...]:
    """Return one warning that names the departures worth reporting, or none."""
    far = any(departure.far for departure in differences)
    phrases = [departure.words for departure in differences if departure.words and departure.far == far]
    if not phrases:
        return ()
    reasons = [part for words in phrases for part in (", and ", words)][1:]
    fix = "Log a trial of this part, and calibrate." if medium.tested.size or far else 'Give it as "tested.size".'
    text = Text(f"The h of {medium.name} is used beyond its data: ", *reasons, ". ", fix)
    return (warning("extrapolated", text, severity="check" if far else "note"),)
