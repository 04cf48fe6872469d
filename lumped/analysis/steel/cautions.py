"""Warn of what to know before relying on a steel's hardness."""

import math
from collections.abc import Iterator

import numpy as np

from lumped.analysis.cycle.roles import UNDERHEATED_BY, visits
from lumped.analysis.cycle.tempers import temper_stages, temper_temperature
from lumped.analysis.steel.austempering import MOSTLY_PEARLITE, austempering_notices
from lumped.analysis.steel.heat import heat_of
from lumped.model.case import Case
from lumped.model.curves import values_of
from lumped.model.hardening import Hardening
from lumped.model.history import History
from lumped.model.measures import FRACTION, Measure
from lumped.model.messages import Notice, Text, degrees, warning
from lumped.model.steel import Steel
from lumped.model.warning_codes import Severity
from lumped.physics.steel import scope
from lumped.physics.steel.critical import critical_temperatures
from lumped.physics.steel.embrittlement import brittle_range
from lumped.physics.steel.mixture import reading_offset
from lumped.physics.steel.path import Path, hardened_share, reheated_into_austenite
from lumped.physics.steel.scales import in_rockwell

# These thresholds are estimates.
MAX_FIT_ERROR_HRC = 2.5  # RMS, of the curve that is fitted to end-quench readings
MAX_READING_OFFSET_HRC = 7.0  # of a tempered reading from the model
MAX_RATE_OFFSET = 1.5  # ln of a heat's factor on its reaction rates: three standard deviations
MAX_UNHARDENED = 0.2  # of the core, still austenite as a temper begins
SAME_TEMPERATURE = 2.0  # K
MAX_QUENCHANT_TEMPERATURE = 200.0  # °C: a colder liquid is there to quench
MIN_REPORTED_LOSS_HRC = 1  # by self-tempering
SERIOUS_LOSS_HRC = 5
HOT_TEMPER = 550.0  # °C, from which fine pearlite softens
HARD_PEARLITE_HV = 250.0  # softer pearlite is coarse already, and has little to lose

TRANSFORMATION_OFF = warning(
    "transformation-off",
    "The steel's transformation is switched off, so its latent heat is left out and the time may be short.",
)


def _heat_it_through(steel: Steel) -> Text:
    return Text("Heat it through to above ", degrees(critical_temperatures(steel).ae3), " (Ae3) first.")


def never_austenite(case: Case, steel: Steel, hottest: float) -> Notice:
    """Say that the steel never forms austenite. It is only a note, unless a red-hot part is quenched in a liquid."""
    liquids = [stage for stage in case.stages if stage.medium and not stage.medium.transparent]
    cold = any(values_of(stage.fluid_temperature)[0] < MAX_QUENCHANT_TEMPERATURE for stage in liquids)
    meant_to_harden = cold and hottest > critical_temperatures(steel).ae1 - UNDERHEATED_BY
    reached = "The steel reaches only ", degrees(hottest), ", so it forms no austenite and does not harden. "
    return warning(
        "not-austenitised",
        *reached,
        _heat_it_through(steel) if meant_to_harden else "",
        severity="check" if meant_to_harden else "note",
    )


def partly_austenite(steel: Steel, untransformed: float, *, only_heats: bool) -> Notice:
    """Say that a fraction of the core never became austenite."""
    share = f"{untransformed * 100:.0f} % of the core never became austenite, so it does not harden fully. "
    return warning("not-austenitised", share, _heat_it_through(steel), severity="note" if only_heats else "check")


def _model_notices(steel: Steel) -> Iterator[Notice]:
    """Warn of a steel outside the model's tested range, and of readings that do not suit its composition."""
    heat = heat_of(steel)
    untested = scope.untested(steel)
    if untested and not steel.jominy:
        text = f"The hardness model is outside its tested range: {'; '.join(untested)}. "
        yield warning("hardness-untested", text, "Enter the heat's end-quench readings, or try a part.")
    if heat.rms_error > MAX_FIT_ERROR_HRC or abs(heat.offsets[:2]).max() > MAX_RATE_OFFSET:
        text = "The end-quench readings are unlike this composition's "
        error = f"(the fitted curve is off by {heat.rms_error:.1f} HRC)"
        yield warning(
            "jominy-misfit", text, error, ". Check the grade, and whether the distances are mm or sixteenths."
        )
    offset = reading_offset(steel)
    if abs(offset) > MAX_READING_OFFSET_HRC:
        text = f"The tempered reading is {abs(offset):.0f} HRC {'harder' if offset > 0 else 'softer'} than this steel "
        yield warning("temper-misfit", text, "usually is. Check the grade, and that the piece had hardened fully.")


def steel_notices(steel: Steel, name: str, *, hardness: bool = True) -> list[Notice]:
    """Return the model's warnings for this steel, whatever the cycle. Without `hardness`, only those about time."""
    reason = scope.why_outside(steel)
    if reason is None:
        return list(_model_notices(steel)) if hardness else []
    none = f"No hardness is given for {name}: {reason}. "
    if scope.knows_ms(steel):
        heat = "Martensite's latent heat is included; in slow cooling it really comes earlier, as pearlite or bainite."
        return [warning("no-hardness", none, heat, severity="note")]
    heat = "Its Ms is not known, so no latent heat is included and the time may be short. Give martensite_start."
    return [warning("no-hardness", none, heat)]


def _embrittlement_notices(case: Case, steel: Steel, history: History) -> Iterator[Notice]:
    """Judge every temper that no hotter one follows. A hotter temper undoes the embrittlement of an earlier one."""
    reached = [
        max(min(case.stages[index].set_point, float(history.traces[index].surface.max())) for index in visit)
        for visit in visits(case, "temper")
    ]
    hottest_later = -math.inf
    for temperature in reversed(reached):
        brittle = brittle_range(steel, temperature)
        if brittle and temperature > hottest_later + SAME_TEMPERATURE:
            span = degrees(brittle.low), " to ", degrees(brittle.high)
            lies = "A temper at ", degrees(round(temperature)), f" lies in the range of {brittle.name}, "
            severity: Severity = "check" if brittle.prone else "note"
            yield warning("embrittlement", *lies, *span, f". {brittle.advice}", severity=severity)
        hottest_later = max(hottest_later, temperature)


def _temper_notices(case: Case, steel: Steel, history: History, path: Path, core: int) -> Iterator[Notice]:
    """Warn of a temper that embrittles the steel, is outside the model's range, or begins too early."""
    stages = temper_stages(case)
    yield from _embrittlement_notices(case, steel, history)
    if untested := scope.untested_tempering(steel):
        text = f"The tempering model is outside its tested range: {untested}. Temper one piece, and enter its reading."
        yield warning("tempering-untested", text)
    last = int(path.time.searchsorted(history.traces[stages[-1]].start, "right")) - 1
    coldest = min(path.coldest[last, core], path.temperatures[last, core])  # the first is infinite until the core cools
    unhardened = 1 - float(hardened_share(steel, coldest))
    if unhardened > MAX_UNHARDENED and coldest > 0:
        begins = "The temper begins with the core no colder than ", degrees(float(coldest)), ", so up to "
        fix = " of it has not hardened yet, and may end as soft bainite or untempered martensite. Quench further."
        yield warning("temper-early", *begins, Measure(unhardened, FRACTION, 2), fix)


def _pearlite_notices(case: Case, hardening: Hardening) -> Iterator[Notice]:
    """Warn of a hard pearlitic core after a hot temper, which the model hardly softens."""
    core = hardening.core
    temper = temper_temperature(case) or 0.0
    if temper >= HOT_TEMPER and core.ferrite_and_pearlite >= MOSTLY_PEARLITE and (core.hv or 0.0) >= HARD_PEARLITE_HV:
        text = "The core is mostly pearlite, which softens little in this model. After a temper at ", degrees(temper)
        yield warning("pearlite-tempered", *text, " it may be softer than shown. Test a part.")


def cycle_notices(
    case: Case, steel: Steel, history: History, path: Path, core: int, hardening: Hardening
) -> list[Notice]:
    """Return the warnings about what this cycle does to the steel. `core` is the core's column of the `path`."""
    if reheated_into_austenite(steel, path).any():
        ae1 = degrees(critical_temperatures(steel).ae1)
        text = " (Ae1), where it turns partly to austenite again, so no hardness is given. Temper below that."
        return [warning("temper-too-hot", "The steel is reheated above ", ae1, text)]
    notices = list(austempering_notices(case, steel, history, path, core, hardening.core))
    if scope.is_for_carburising(steel):
        text = "If the part is carburised, these hardnesses are those under its case."
        notices.append(warning("carburised", text))
    if temper_stages(case):
        notices += _temper_notices(case, steel, history, path, core)
        notices += _pearlite_notices(case, hardening)
    elif hardening.tempered:
        lost = _loss(hardening)
        if lost >= MIN_REPORTED_LOSS_HRC:
            text = f"The part tempers itself after hardening, which takes up to {lost:.0f} HRC off. That is included."
            notices.append(warning("self-tempered", text, severity="check" if lost >= SERIOUS_LOSS_HRC else "note"))
    return notices


def _loss(hardening: Hardening) -> float:
    """Return the most HRC that tempering takes off any point of the section."""
    pairs = zip(hardening.as_quenched.section, hardening.section, strict=True)
    hv = [(before.hv, after.hv) for before, after in pairs if before.hv and after.hv]
    return float(-np.diff(in_rockwell(hv)).min()) if hv else 0.0
