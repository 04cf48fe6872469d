"""The checks that make a result marginal: a slack quench, a value near its limit, or a departure from practice."""

import math
from collections.abc import Iterator, Sequence

from lumped.analysis.cycle.practice import quenchant_of
from lumped.analysis.cycle.roles import stages_with_role
from lumped.analysis.verdict.hardness import is_case_hardness, predicted_hardness
from lumped.analysis.verdict.practice import TOO_SLOW
from lumped.analysis.verdict.requirements import Check
from lumped.model.measures import FRACTION, Measure
from lumped.model.messages import Notice, warning
from lumped.model.result import Result
from lumped.physics.steel.scales import in_vickers, rockwell_c_extended

# The codes of warnings with which a case is at best "likely", and of those that make it marginal.
NEVER_SURE = ("too-cold", "too-hot", "quench-delay", "slack-quench", "thick-section", "pearlite-first")
MARGINAL_AS_PLANNED = (*NEVER_SURE, "near-limit")  # whatever real loads have shown
SOFT_LOAD = "reading-soft"
MARGINAL = (*MARGINAL_AS_PLANNED, SOFT_LOAD)
TOO_HARSH_IF_CARBURISED = ("water", "brine")

# These are estimates.
HARDENED_FRACTION = 0.5  # of martensite, as hardenability is defined
SLACK_FRACTION = 0.25  # of martensite: with less, a tempered part's quench is slack whatever its hardness
SOUND_TEMPER_LOSS = 8.0  # HRC: a partly hardened place that the temper softens by this much has hardness to spare
NEAR_LIMIT_FRACTION = 0.2  # of a window's width
NEAR_LIMIT_HRC = 2.0  # for a limit with one end
NEAR_RATE_FRACTION = 0.15  # h is seldom known better than this
TENSILE_DATA_HV = (195.0, 380.0)  # the span of the data that relate tensile strength to hardness


def _slack_notices(result: Result, check: Check) -> Iterator[Notice]:
    """Warn of a place that meets its hardness with too little martensite.

    A drawing's hardness means hardened and tempered steel, and not a part that never hardened.
    """
    hardening = result.hardening
    window = check.window
    if hardening is None or window is None or window.least is None or not stages_with_role(result.case, "quench"):
        return
    if any(notice.code == "austempered" for notice in result.warnings):
        return
    quenched = hardening.as_quenched.at(window.at)
    if quenched is None or quenched.hv is None or quenched.martensite >= HARDENED_FRACTION:
        return
    to_spare = rockwell_c_extended(quenched.hv) - (check.value or 0.0)
    if hardening.tempered:
        slack = quenched.martensite < SLACK_FRACTION or to_spare < SOUND_TEMPER_LOSS
    else:
        slack = check.standing == "likely"
    if slack:
        place = f"the {window.at}" if window.at in ("core", "surface") else window.at
        share = Measure(round(quenched.martensite, 2), FRACTION)
        effect = " martensite. Its hardness will vary from heat to heat, and it is less tough than hardened steel."
        yield warning("slack-quench", f"Slack quench: {place} has only ", share, effect)


def _near_limit_notices(check: Check) -> Iterator[Notice]:
    """Warn of a hardness or a cooling rate that only just meets its limit."""
    name = check.name[0].lower() + check.name[1:]
    margin = check.margin or 0.0
    if check.window and check.standing == "likely":
        width = check.window.width
        if margin < (NEAR_LIMIT_HRC if math.isinf(width) else min(NEAR_LIMIT_FRACTION * width, NEAR_LIMIT_HRC)):
            yield warning("near-limit", f"The {name} is close to its limit, so many heats will miss it.")
    elif check.key == "least_cooling_rate" and margin < NEAR_RATE_FRACTION * check.limit:
        share = f"The {name} passes by only {100 * margin / check.limit:.0f} %."
        yield warning("near-limit", share, " Confirm it with a thermocouple.")


def is_carburised(result: Result, checks: Sequence[Check]) -> bool:
    """Return whether a required hardness shows that the part has a carburised case."""
    return any(check.window and is_case_hardness(check.window, result.case.material) for check in checks)


def _carburised_notices(result: Result) -> Iterator[Notice]:
    """Warn of a quench that is too harsh or too slow for a carburised case, which is high-carbon steel."""
    for index in stages_with_role(result.case, "quench")[:1]:
        stage = result.case.stages[index]
        if quenchant_of(stage) in TOO_HARSH_IF_CARBURISED:
            text = f"{stage.place} may crack or distort a carburised case, which is usually quenched in oil."
            yield warning("harsh-quench", text)
        elif quenchant_of(stage) == "air":
            yield warning(TOO_SLOW, "Air is too slow to harden a carburised case, which is usually quenched in oil.")


def margin_notices(result: Result, checks: Sequence[Check]) -> Iterator[Notice]:
    """Warn of each requirement that is met, but not soundly, and say what a value rests on."""
    prediction = predicted_hardness(result, "core")
    if prediction and prediction.typical:
        text = "The hardness is the supplier's typical value for this temper. It assumes that the part hardens fully. "
        yield warning("supplier-table", text, "Suppliers' tables differ, and a thick part may come out softer.")
    if is_carburised(result, checks):
        yield from _carburised_notices(result)
    for check in checks:
        if check.standing in ("passes", "likely"):
            yield from _slack_notices(result, check)
            yield from _near_limit_notices(check)
        if check.key == "tensile" and check.value is not None:
            inside = TENSILE_DATA_HV[0] <= float(in_vickers(check.value)) <= TENSILE_DATA_HV[1]
            text = "The tensile strength is converted from hardness"
            text += ". Confirm it by a tensile test." if inside else ", beyond the data behind that conversion."
            yield warning("tensile-converted", text, severity="note" if inside else "check")
