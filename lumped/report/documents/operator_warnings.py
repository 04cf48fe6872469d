"""Reword a case's stops and checks for the furnace operator, who cannot change the study."""

from collections.abc import Iterator, Sequence

from lumped.analysis.planning.plan import Plan
from lumped.model.measures import Units
from lumped.model.messages import Notice
from lumped.report.blocks import Block, Bullets, Heading, Paragraph
from lumped.report.documents.operator_limits import rate_rule

# These warnings name no control of the software, and are printed as they are.
SHOP_WARNINGS = frozenset({
    "bath-boils", "bath-frozen", "bath-limit", "cracking", "equipment-load", "equipment-temperature", "flash-point",
    "melting", "nitrate-carried-over", "oil-into-furnace", "oil-into-salt", "overheated", "quench-delay", "reacts",
    "softened", "wet-into-hot-oil", "wet-into-salt",
})  # fmt: skip

# With one of these checks the cycle breaks a limit, and only another set point, time, load or equipment cures that.
BROKEN_LIMITS = frozenset({
    "bath-limit", "equipment-load", "equipment-temperature", "flash-point", "melting", "not-austenitised", "overheated",
    "quench-delay", "softened", "temper-too-hot", "too-cold", "too-hot",
})  # fmt: skip

_TIME_IT = "The times are uncertain: confirm them with a load thermocouple."
_TEST_IT = "The hardness is uncertain: test the first piece before you release the load."
_HEAT_THROUGH = "The load may not be at temperature in the time given: confirm it with a load thermocouple."

# These are worded for the engineer, so the operator gets an instruction in their place.
INSTRUCTIONS = {
    "austemper-short": "The hold may be too short: test the first piece before you release the load.",
    "austempered": _TEST_IT,
    "bore-unflushed": "Force the quenchant through the bore, or the part cools more slowly than these timers allow.",
    "ends-hot": "The parts are still hot after the last step. Let them cool in still air before you test them.",
    "extrapolated": _TIME_IT,
    "gas-range": _TIME_IT,
    "gas-shape": _TIME_IT,
    "flash-unknown": "Possible fire risk: the oil's flash point is not known. Look it up before you run.",
    "hardness-untested": _TEST_IT,
    "harsh-quench": "This quench is harsh for the grade. Inspect the parts for cracks and distortion.",
    "hot-out-of-oil": "The parts leave the oil hot enough to set it alight. Lift them only under a protective "
    "atmosphere. If you have none, take this sheet back to the engineer.",
    "lumped-invalid": _TIME_IT,
    "lumped-misleads": _TIME_IT,
    "marquench-bainite": _TEST_IT,
    "medium-conditions": _TIME_IT,
    "near-limit": "The result is close to a limit of the specification. Test the first piece of each heat.",
    "no-tank": "The bath's warming under this load is not known. Watch its temperature during the quench.",
    "packed-load": "Space the parts well apart. A packed load is far slower: time it with a load thermocouple.",
    "quench-too-slow": _TEST_IT,
    "reading-outside": _TEST_IT,
    "reading-soft": "An earlier load came out too soft. Test the first piece as quenched, and again after the temper.",
    "slack-quench": "The core may not harden fully, so the hardness will vary. Test the first piece of each heat.",
    "soak-short": _HEAT_THROUGH,
    "surface-bainite": _TEST_IT,
    "temper-short": _HEAT_THROUGH,
    "thick-section": _TEST_IT,
    "unusual-temper": "The temper is unusual for this grade. Test the first piece before you release the load.",
}


def _instruction(notice: Notice, units: Units) -> str | None:
    """Return what the operator must do about a warning, or None if it is only for the engineer."""
    return notice.text.show(units) if notice.code in SHOP_WARNINGS else INSTRUCTIONS.get(notice.code)


def stop_words(stop: Notice, units: Units) -> str:
    """Give the reason that a cycle must not be run."""
    if stop.code in SHOP_WARNINGS:
        return stop.text.show(units)
    return "The times cannot be relied on." if INSTRUCTIONS.get(stop.code) == _TIME_IT else f"{stop.title}."


def broken_limits(plan: Plan, units: Units) -> list[str]:
    """Give the reasons that a cycle with no stop must still go back to the engineer."""
    checks = [notice for notice in plan.warnings if notice.severity == "check" and notice.code in BROKEN_LIMITS]
    reasons = [stop_words(notice, units) for notice in checks]
    if (rule := rate_rule(plan)) and rule.is_broken:
        reasons.append("The core cools more slowly than the grade needs.")
    return reasons


def operator_checks(warnings: Sequence[Notice], precautions: Sequence[str], units: Units) -> Iterator[Block]:
    """List the checks that the operator must act on, and the precautions. Other checks are named for the engineer."""
    checks = [
        (notice, _instruction(notice, units))
        for notice in warnings
        if notice.severity == "check" and notice.code not in BROKEN_LIMITS
    ]
    if instructions := (*dict.fromkeys(text for _, text in checks if text), *precautions):
        yield Heading("Before you run", 2)
        yield Bullets(instructions)
    if titles := dict.fromkeys(notice.title for notice, text in checks if not text):
        yield Paragraph(f"For the engineer to accept before signing: {'; '.join(titles)}. See the full report.")
