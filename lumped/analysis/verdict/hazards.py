"""Warnings about what a part brings into a bath: its own metal, or whatever clings to it from an earlier stage."""

from collections.abc import Iterator, Sequence
from typing import Literal

from lumped.analysis.solver.conditions import Conditions
from lumped.model.case import Case
from lumped.model.history import History, Trace
from lumped.model.liquids import TYPICAL, WATER_BASED
from lumped.model.medium import Medium
from lumped.model.messages import Notice, degrees, warning
from lumped.model.stage import Stage

Residue = Literal["water", "oil", "nitrate"]

WATER_BOILS = 100.0  # °C
# These are estimates, in °C.
OIL_IGNITES = 350.0  # a film of quench oil needs no flame to catch fire, and burns off
NITRATE_DECOMPOSES = 600.0


def reaction_notices(case: Case) -> Iterator[Notice]:
    """Stop a cycle that puts a metal such as magnesium into a nitrate salt."""
    salts = [stage.medium for stage in case.stages if stage.medium and stage.medium.nitrate]
    metals = [material for material, _ in case.portions if material.reacts_with_nitrate]
    if salts and metals:
        reacts = f"Explosion risk: {metals[0].name} can react violently with {salts[0].name}."
        yield warning("reacts", reacts, " Use a furnace.")


def _residue_after(conditions: Conditions, trace: Trace, before: Residue | None) -> Residue | None:
    """Return what clings to the part as it leaves a stage. A liquid replaces what it brought."""
    medium = conditions.stage.medium
    if medium and medium.nitrate:
        return "nitrate"
    if medium and medium.kind:
        if medium.kind in WATER_BASED:
            return "water"
        return "oil" if medium.kind == "oil" else None
    if conditions.role == "wash":
        return "water"
    if conditions.role == "transfer":  # too short to dry a blind hole or a basket
        return before
    gone_above = {"water": WATER_BOILS, "oil": OIL_IGNITES, "nitrate": NITRATE_DECOMPOSES}
    return None if before and trace.surface.max() > gone_above[before] else before


def _entry_notices(stage: Stage, medium: Medium, number: int, residue: Residue | None) -> Iterator[Notice]:
    """Warn if what clings to the part is dangerous in the medium that it enters."""
    into = f"{medium.name} (stage {number})"
    in_salt = medium.kind == "salt" or bool(medium.nitrate)
    if residue == "water" and in_salt:
        danger = f"Water on the parts erupts as steam in {into}, and throws molten salt."
        yield warning("wet-into-salt", danger, " Dry the parts and the basket completely first, blind holes included.")
    elif residue == "water" and medium.kind == "oil" and stage.set_point > WATER_BOILS:
        danger = f"Water on the parts boils in {into}, which can then foam over and catch fire."
        yield warning("wet-into-hot-oil", danger, " Dry the parts and the basket completely first.")
    elif residue == "oil" and in_salt:
        effect = "can react violently with" if medium.nitrate else "can catch fire in"
        yield warning(
            "oil-into-salt", f"Oil on the parts {effect} {into}. Wash and dry the parts and the basket first."
        )
    elif residue == "oil" and medium.is_gas and stage.set_point > (TYPICAL["oil"].flash_point or 0.0):
        danger = f"Oil on the parts smokes and can catch fire in {medium.name}."  # once for a heat-up and its soak
        yield warning("oil-into-furnace", danger, " Wash the parts and the basket first.")
    elif residue == "nitrate" and not medium.nitrate and stage.set_point > NITRATE_DECOMPOSES:
        where = f"Nitrate on the parts is carried into {into} at ", degrees(stage.set_point)
        if in_salt:
            fix = ", where it decomposes and can explode. Preheat in a furnace or a neutral salt instead."
            yield warning("nitrate-carried-over", "Explosion risk. ", *where, fix, severity="stop")
        else:
            fix = ", where it decomposes and attacks the parts and the furnace. Wash and dry them first."
            yield warning("nitrate-carried-over", *where, fix)


def _lifting_notices(medium: Medium, trace: Trace) -> Iterator[Notice]:
    """Warn of a part that leaves an oil hot enough to set it alight.

    The surface of a part that is lifted early warms again, up to about the part's mean temperature.
    """
    flash_point = medium.flash_point or TYPICAL["oil"].flash_point or 0.0
    surface, mean = float(trace.surface[-1]), float(trace.mean[-1])
    if surface > flash_point or mean > OIL_IGNITES:
        hot = f"The part leaves {medium.name} with a mean temperature of ", degrees(round(mean))
        flash = ", and the oil on it flashes at ", degrees(flash_point)
        fix = ". Leave it in for longer, or lift it only under a protective atmosphere."
        yield warning("hot-out-of-oil", *hot, *flash, fix)


def carry_over_notices(stages: Sequence[Conditions], history: History) -> Iterator[Notice]:
    """Follow the water, oil or nitrate on the part from each stage to the next."""
    residue: Residue | None = None
    for index, (conditions, trace) in enumerate(zip(stages, history.traces, strict=True)):
        stage = conditions.stage
        if stage.medium:
            yield from _entry_notices(stage, stage.medium, index + 1, residue)
            stays_in = index + 1 < len(stages) and stages[index + 1].stage.liquid == stage.liquid
            if stage.medium.kind == "oil" and trace.duration and not stays_in:
                yield from _lifting_notices(stage.medium, trace)
        residue = _residue_after(conditions, trace, residue)
