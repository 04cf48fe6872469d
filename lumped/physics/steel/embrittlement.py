"""The tempers that leave a steel less tough than its hardness suggests. The ranges are the trade's rules of thumb."""

from dataclasses import dataclass

from lumped.model.steel import Steel

# Per cent of Cr + Ni, and of Mn past 1: with less, impurities hardly gather at the grain boundaries.
MIN_ALLOY_CONTENT = 0.4
PROTECTIVE_MOLYBDENUM = 0.15  # per cent
MARTENSITE_EMBRITTLEMENT = (250, 400)  # °C
TEMPER_EMBRITTLEMENT = (400, 575)  # °C


@dataclass(frozen=True)
class BrittleRange:
    """A range of tempering temperatures, in °C, that embrittles.

    `prone` is false for a steel that suffers little.
    """

    name: str
    low: float
    high: float
    advice: str
    prone: bool = True


def brittle_ranges(steel: Steel) -> list[BrittleRange]:
    """Return the ranges of tempering temperature that embrittle this steel."""
    c = steel.composition
    advice = "Avoid it for parts that take blows."
    ranges = [BrittleRange("tempered martensite embrittlement", *MARTENSITE_EMBRITTLEMENT, advice)]
    if c.Cr + c.Ni + max(c.Mn - 1, 0) >= MIN_ALLOY_CONTENT:
        prone = c.Mo < PROTECTIVE_MOLYBDENUM
        advice = "Test the toughness" if prone else "This steel's molybdenum lessens it. Test the toughness"
        ranges.append(
            BrittleRange(
                "temper embrittlement", *TEMPER_EMBRITTLEMENT, f"{advice} of parts that take blows.", prone=prone
            )
        )
    return ranges


def brittle_range(steel: Steel, temperature: float) -> BrittleRange | None:
    """Return the embrittling range in which a tempering temperature lies, if there is one."""
    return next((span for span in brittle_ranges(steel) if span.low < temperature <= span.high), None)
