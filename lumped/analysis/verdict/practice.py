"""Warnings about a cycle that departs from its grade's practice."""

from collections.abc import Iterator, Sequence

from lumped.analysis.cycle.practice import (
    HARSHNESS,
    hardening_stages,
    hardening_temperature,
    is_harsher,
    is_milder,
    max_quench_delay,
    only_cools_in_air,
    practice_of,
    quenchant_of,
    thickness_of,
)
from lumped.analysis.cycle.roles import REHEATS, roles_of, stages_with_role
from lumped.analysis.findings.curve_values import CoolingCurve
from lumped.model.case import Case
from lumped.model.history import History, Trace
from lumped.model.measures import LENGTH, TIME, Measure, rate_kind
from lumped.model.messages import Notice, Text, degrees, warning
from lumped.model.practice import Practice, Quenchant, Span, Treatment
from lumped.model.sources import source_of
from lumped.physics.steel.scope import is_for_carburising, why_outside

OUTSIDE_PRACTICE = ("too-cold", "too-hot", "harsh-quench", "quench-delay")
TOO_SLOW = "quench-too-slow"

# These are estimates, in kelvin unless marked. Solution treatment has a far narrower range than hardening.
TOLERANCE: dict[Treatment, float] = {"harden": 10.0, "solution": 4.0}
FAR_BELOW: dict[Treatment, float] = {"harden": 100.0, "solution": 50.0}
CORE_LAG = 15.0  # a core this far below the set point is at temperature
CARBURISING_HEAT = 950.0  # °C: a carburised part may be quenched straight from there

# Estimates of the section up to which a supplier's table is trusted, where the maker has no rule for the quench.
TRUSTED_SECTION = 0.05  # m
TRUSTED_SECTION_IF_AIR_HARDENING = 0.1  # m
HARSHER_QUENCH_FACTOR = 2.0  # times the maker's section for the usual quench

QUENCHANT_WORDS = {"air": "still air", "gas": "forced gas"}


def _range_words(case: Case, span: Span) -> Text:
    """Write a range of the practice's temperatures, and mark it if it is an estimate."""
    material = case.material
    estimated = material.practice is None or source_of(material.sources, "practice").quality == "estimate"
    low, high = (degrees(end, 4 if end >= 1000 else None) for end in span)
    return Text(*((low,) if span[0] == span[1] else (low, " to ", high)), " (an estimate)" if estimated else "")


def _usual_quenchants(practice: Practice) -> str:
    """List the practice's quenchants in words."""
    *others, last = (QUENCHANT_WORDS.get(kind, kind) for kind in practice.quenchants)
    return f"{', '.join(others)} or {last}" if others else last


def _temperature_notices(case: Case, practice: Practice, heating: Sequence[Trace]) -> Iterator[Notice]:
    """Warn of a hardening temperature outside the practice's range.

    `heating` has the stages of the last heat, or none if the part starts hot.
    """
    low, high = practice.hardening
    hardens = practice.treatment == "harden"
    usual = Text(f"{case.material.name} is {'hardened' if hardens else 'solution treated'} at ")
    usual = Text(usual, _range_words(case, practice.hardening))
    core = max((float(trace.core.max()) for trace in heating), default=case.initial)
    surface = max((float(trace.surface.max()) for trace in heating), default=case.initial)
    nominal = max(hardening_temperature(case), surface)
    tolerance = TOLERANCE[practice.treatment]
    effect = "It will not harden fully" if hardens else "It will not reach its strength"
    if surface < low - FAR_BELOW[practice.treatment]:
        reaches = "Far too cold: ", usual, ", and the part reaches only ", degrees(round(surface))
        fix = '. Raise the temperature. If the part is only being cooled, give that stage the role "cool".'
        yield warning("too-cold", *reaches, fix, severity="stop")
    elif nominal < low - tolerance:
        yield warning("too-cold", usual, ", and this cycle uses ", degrees(round(nominal)), f". {effect}.")
    elif core < low - tolerance - CORE_LAG:
        yield warning("too-cold", usual, ", and the core reaches only ", degrees(round(core)), f". {effect}.")
    steel = case.material.steel
    hottest = max(high, CARBURISING_HEAT) if steel and is_for_carburising(steel) else high
    if min(nominal, surface + CORE_LAG) > hottest + tolerance:
        risk = "grain growth, distortion and cracking" if hardens else "melting at the grain boundaries"
        yield warning("too-hot", usual, ", and this cycle uses ", degrees(round(nominal)), f". That risks {risk}.")


def quench_delay(case: Case, history: History) -> float | None:
    """Return the time from the furnace to the quench, or None if the cycle has no transfer there."""
    roles = roles_of(case)
    quench = roles.index("quench") if "quench" in roles else 0
    first = quench
    while first and roles[first - 1] == "transfer":
        first -= 1
    return history.traces[quench].start - history.traces[first].start if first < quench else None


def _delay_notices(case: Case, history: History, practice: Practice) -> Iterator[Notice]:
    """Warn of a transfer that is longer than the grade allows."""
    delay = quench_delay(case, history)
    allowed = max_quench_delay(practice, case.shape)
    if allowed is not None and delay is not None and delay > allowed * (1 + 1e-9):
        takes = "The transfer takes ", Measure(delay, TIME), ", and the limit for "
        limit = Measure(thickness_of(case.shape), LENGTH), f" of {case.material.name} is ", Measure(allowed, TIME)
        yield warning("quench-delay", *takes, *limit, ". A longer delay costs strength and corrosion resistance.")


def _has_section_rule(kind: Quenchant | None, practice: Practice) -> bool:
    """Return whether the grade's `max_section` is about this quenchant: its usual one, or one that is no harsher."""
    return bool(kind and practice.max_section and HARSHNESS[kind] <= HARSHNESS[practice.quenchants[0]])


def _section_notices(case: Case, practice: Practice, kind: Quenchant | None) -> Iterator[Notice]:
    """Warn of a part that is too thick for a supplier's table to be trusted, where the maker gives no rule for it."""
    if not case.material.tempering or practice.min_cooling_rate or _has_section_rule(kind, practice):
        return
    if practice.max_section:
        trusted = HARSHER_QUENCH_FACTOR * practice.max_section
    else:
        trusted = TRUSTED_SECTION_IF_AIR_HARDENING if "air" in practice.quenchants else TRUSTED_SECTION
    thickness = thickness_of(case.shape)
    if thickness > trusted:
        section = Measure(thickness, LENGTH), f" of {case.material.name} may not harden through in this quench, "
        effect = "and the supplier's table is for small pieces. The part may come out several HRC softer, or far more."
        yield warning("thick-section", *section, effect)


def core_rate_from(history: History, quench: int, upper: float, lower: float) -> float | None:
    """Return the core's mean cooling rate between two temperatures, in K/s, from the stage `quench` on.

    If the core enters the quench below `upper`, the rate counts from there.
    """
    traces = history.traces[quench:]
    return CoolingCurve.of(traces).mean_rate(min(upper, float(traces[0].core[0])), lower)


def _why_too_slow(case: Case, history: History, practice: Practice, quench: int) -> Text | None:
    """Apply the maker's rule on the cooling rate, or else that on the section, or else the usual quenchants."""
    kind = quenchant_of(case.stages[quench])
    if practice.min_cooling_rate:
        wanted, upper, lower = practice.min_cooling_rate
        rate = core_rate_from(history, quench, upper, lower)
        if rate is None or rate >= wanted:
            return None
        cools = Text("the core cools at ", Measure(rate, rate_kind(wanted), 2), " from ", degrees(upper, 4), " to ")
        return Text(cools, degrees(lower), ", and its maker asks for ", Measure(wanted, rate_kind(wanted), 2))
    if kind is None:
        return None
    if is_milder(kind, practice):
        return Text(f"it is usually quenched in {_usual_quenchants(practice)}")
    if practice.max_section and _has_section_rule(kind, practice) and thickness_of(case.shape) > practice.max_section:
        return Text(f"{QUENCHANT_WORDS.get(kind, kind)} hardens it only up to ", Measure(practice.max_section, LENGTH))
    return None


def _reheat_notices(case: Case, practice: Practice) -> Iterator[Notice]:
    """Warn of a temper or an ageing outside the practice's range."""
    reheats = [case.stages[index].set_point for index in stages_with_role(case, *REHEATS)]
    if not (reheats and practice.tempering):
        return
    low, high = practice.tempering
    tolerance = TOLERANCE[practice.treatment]
    if not low - tolerance <= max(reheats) <= high + tolerance:
        verb = "tempered" if practice.treatment == "harden" else "aged"
        usual = f"{case.material.name} is usually {verb} at ", _range_words(case, practice.tempering)
        yield warning("unusual-temper", *usual, ", and this cycle uses ", degrees(max(reheats)), ".")


def practice_notices(case: Case, history: History) -> Iterator[Notice]:
    """Compare a solved cycle with its grade's practice. A cycle that has no quench is left alone."""
    practice = practice_of(case.material)
    quenches = stages_with_role(case, "quench")
    if practice is None or not quenches:
        return
    kinds = [quenchant_of(case.stages[index]) for index in quenches]
    steel = case.material.steel
    predicted = steel is not None and not why_outside(steel)
    if not only_cools_in_air(case.stages[quenches[0]], practice):
        yield from _temperature_notices(case, practice, [history.traces[index] for index in hardening_stages(case)])
    for index, kind in zip(quenches, kinds, strict=True):
        if kind and is_harsher(kind, practice):
            harsher = f"{case.stages[index].label} is harsher than {case.material.name} takes: its usual quench is "
            yield warning("harsh-quench", harsher, f"{_usual_quenchants(practice)}. It may crack or distort the part.")
            break
    yield from _delay_notices(case, history, practice)
    if not predicted:  # the hardness model shows the effect of a slow quench or an odd temper by itself
        if why := _why_too_slow(case, history, practice, quenches[0]):
            yield warning("quench-too-slow", f"This quench may be too slow for {case.material.name}: ", why, ".")
        else:
            yield from _section_notices(case, practice, kinds[0])
        yield from _reheat_notices(case, practice)
    if practice.treatment == "solution":
        text = "Strength is not predicted. A shorter delay and a faster quench favour it, but distort the part more."
        yield warning("strength-not-predicted", text)
