"""Write the calculation steps that give a steel's hardness."""

from collections.abc import Iterator

from lumped.model.hardening import Structure
from lumped.model.measures import STRENGTH, TEMPERATURE, Units, figures
from lumped.model.result import Result
from lumped.physics.steel.scales import STRENGTH_PER_HV
from lumped.physics.steel.tempering import HOLLOMON_JAFFE_CONSTANT
from lumped.report import words
from lumped.report.blocks import Step
from lumped.report.steel.tables import phase_words
from lumped.report.steel.words import hardness_words

MIN_SHOWN_SHARE = 0.0005  # a smaller share of a phase would be written as 0.000


def _as_quenched(title: str, point: Structure) -> Step:
    """Return the step that mixes the phases' hardness by their shares."""
    shares = zip(point.fractions, point.phase_hv, strict=False)
    terms = [f"{share:.3f} × {hv:.0f}" for share, hv in shares if share >= MIN_SHOWN_SHARE]
    note = (
        f"{phase_words(point.fractions)}. Each phase's HV follows from the composition, the temperature at which it "
        f"formed, and the rate of {figures(point.rate_at_700)} K/s at 700 °C."
    )
    return Step(
        title,
        formula="HV = Σ share × HV of the phase",
        numbers=" + ".join(terms),
        result=hardness_words(point),
        note=note,
    )


def _tempered(title: str, point: Structure, units: Units) -> Step:
    """Return the step that gives the tempered hardness, by the Hollomon–Jaffe parameter P."""
    one_hour_temperature = words.shown(point.temper_severity or 0, TEMPERATURE, units)
    note = f"Summed over this point's own history, the temper does as much as one hour at {one_hour_temperature}."
    if point.tensile:
        strength = words.shown(point.tensile, STRENGTH, units)
        note += f" The tensile strength, at {STRENGTH.si.from_si(STRENGTH_PER_HV):g} MPa for each HV, is {strength}."
    return Step(title, f"P = T × ({HOLLOMON_JAFFE_CONSTANT:g} + log₁₀ hours)", result=hardness_words(point), note=note)


def hardness_steps(result: Result, units: Units = "SI") -> Iterator[Step]:
    """Yield the steps for the core, the surface and each named point."""
    hardening = result.hardening
    if hardening is None:
        return
    for place in ("core", "surface", *hardening.points):
        before = hardening.as_quenched.at(place)
        after = hardening.at(place)
        if before is None or after is None or after.hv is None:
            continue
        title = f"Hardness at {place}" if place in hardening.points else f"{place.capitalize()} hardness"
        yield _as_quenched(f"{title}, as quenched" if hardening.tempered else title, before)
        if after.hv != before.hv:
            yield _tempered(f"{title}, tempered", after, units)
