"""Warnings about a medium: where a stage has left its data, or its bath has come near a limit."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from lumped.analysis.media.distance import NEAR_WATER, has_stages
from lumped.analysis.media.salt import salt_notices
from lumped.model.case import Case
from lumped.model.curves import Curve
from lumped.model.liquids import TYPICAL, WATER_BASED
from lumped.model.measures import DIFFERENCE, Measure
from lumped.model.medium import Medium
from lumped.model.messages import Notice, Text, degrees, warning
from lumped.model.plausibility import beyond_table
from lumped.model.sources import source_of
from lumped.model.stage import Role

FLASH_MARGIN = 50 / 1.8  # K: 29 CFR 1910.126 wants an oil tank's alarm within 50 °F of the flash point
BOILING_MARGIN = 3.0  # K: the liquid among the parts is hotter than the tank's mean
MELT_MARGIN = 15.0  # K above its freezing point, from which a bath flows well: an estimate
SALT_BREAKS_DOWN = 50.0  # K above its working limit: an estimate
BEYOND_H_TABLE = 100.0  # K past the ends of a table of h, from which the user is warned: an estimate
BEYOND_FILM = 350.0  # K: a vapour film's h changes little with the surface's temperature
OIL_STOPS_BOILING = 300.0  # °C at the surface: an estimate
PHASE_TOLERANCE = 1  # K past a boiling or freezing point, before it counts as passed
SEVERAL_PARTS = 1.5  # a load with more than this many times one part's mass holds several
COOLER_BATH = "Use a larger or cooler bath, or a smaller load."


def usable_range(medium: Medium) -> tuple[float, float]:
    """Return the temperatures, in °C, between which a medium may be run with no warning about its bath."""
    flash_point = medium.flash_point or (TYPICAL["oil"].flash_point if medium.kind == "oil" else None)
    limits = medium.working_limit, flash_point and flash_point - FLASH_MARGIN, medium.boils_at
    coldest = -math.inf if medium.freezes_at is None else medium.freezes_at + MELT_MARGIN
    return coldest, min((limit for limit in limits if limit is not None), default=math.inf)


def _fire(medium: Medium, hottest: float) -> Iterator[Notice]:
    """Warn of a bath that comes near its flash point, or near a typical oil's if its own is not known."""
    flash = medium.flash_point
    usual = TYPICAL["oil"].flash_point or 0
    reaches = Text(f"{medium.name} reaches ", degrees(hottest))
    if flash is not None and hottest > flash - FLASH_MARGIN:
        near = Text("within ", Measure(FLASH_MARGIN, DIFFERENCE), " of") if hottest < flash else "above"
        guessed = " (an estimate)" if source_of(medium.sources, "flash_point").quality == "estimate" else ""
        point = Text(", ", near, " its flash point of ", degrees(flash), f"{guessed}. ")
        yield warning("flash-point", "Fire risk: ", reaches, point, COOLER_BATH)
    elif flash is None and medium.kind == "oil" and hottest > usual - FLASH_MARGIN:
        unknown = Text(", and quench oils flash from about ", degrees(usual), ". Enter this oil's flash point.")
        yield warning("flash-unknown", "Possible fire risk: ", reaches, unknown)


def _boiling_limit(boils: float, surface: float) -> float:
    """Return the hottest safe bath. Boiling water may well heat a colder part, since nothing boils on that."""
    if surface > boils + PHASE_TOLERANCE:
        return boils - BOILING_MARGIN
    return boils + PHASE_TOLERANCE


def _change_of_phase(medium: Medium, fluids: Sequence[float], surfaces: Sequence[float]) -> Iterator[Notice]:
    """Warn of a bath that boils or freezes, or that freezes onto a cold part."""
    coldest, hottest = min(fluids), max(fluids)
    boils = medium.boils_at
    freezes = medium.freezes_at
    if boils is not None and hottest > _boiling_limit(boils, max(surfaces)):
        at = Text(f"The bath boils: {medium.name} reaches ", degrees(min(hottest, boils)))
        why = ", where steam blankets the parts and the tank may boil over. "
        if coldest > boils + PHASE_TOLERANCE:
            at = Text(f"The bath boils: {medium.name} cannot be hotter than ", degrees(boils))
            why = ". "
        yield warning("bath-boils", at, why, COOLER_BATH)
    if freezes is None:
        return
    if coldest < freezes:
        state, verb = ("solid", "melts") if medium.kind == "salt" else ("frozen", "freezes")
        at = Text(f"The bath is {state}: {medium.name} {verb} at about ", degrees(freezes))
        yield warning("bath-frozen", at, ", and is at ", degrees(coldest), ". Use a warmer bath.")
    elif min(surfaces) < freezes - PHASE_TOLERANCE:
        crust = Text(f"{medium.name} freezes onto a part below ", degrees(freezes))
        yield warning("crust", crust, ". That crust is left out, so the first heating is slower.")


def _working_limit(medium: Medium, hottest: float, surface: float, *, warms: bool) -> Iterator[Notice]:
    """Warn of a bath above its working limit. `warms` says that its temperature changes during the stage."""
    only_warms = medium.kind == "water" and surface <= (medium.boils_at or 0)  # the limit is for quenching
    if medium.working_limit is not None and hottest > medium.working_limit and not only_warms:
        limit = Text(", above its working limit of ", degrees(medium.working_limit), ". ")
        text = Text(f"{medium.name} reaches ", degrees(hottest), limit)
        if medium.kind == "salt" and hottest > medium.working_limit + SALT_BREAKS_DOWN:
            danger = "So far above it, a salt breaks down, and a nitrate can do so violently. Use another medium."
            yield warning("bath-limit", "Overheated salt: ", text, danger, severity="stop")
        else:
            yield warning("bath-limit", text, COOLER_BATH if warms else "Use a cooler bath.")


def _outside_its_baths(medium: Medium, coldest: float, hottest: float) -> Iterator[Notice]:
    """Warn of a bath temperature for which the medium's h does not hold."""
    follows = has_stages(medium)
    fixed_water = medium.kind in WATER_BASED and not medium.responds and isinstance(medium.h, Curve)
    span = medium.temperature_range
    if span is None and fixed_water:
        span = medium.tested_bath - NEAR_WATER, medium.tested_bath + NEAR_WATER
    # Such a medium comes from an older file, or has been told to stay as it is.
    respond = "Update the study from the library, or give the medium responds = true."
    if span and not span[0] <= coldest <= hottest <= span[1]:
        holds = Text(f"The h of {medium.name} holds for a bath at ", degrees(span[0]), " to ", degrees(span[1]))
        used = Text(", and here it is at ", degrees(hottest if hottest > span[1] else coldest), ". ")
        fix = "The curve was scaled to that, but may be well off." if follows else "The real h may differ much."
        fix += f" {respond}" if fixed_water else " Calibrate it from a log."
        oil_follows = follows and medium.kind == "oil"
        yield warning("medium-conditions", holds, used, fix, severity="note" if oil_follows else "check")
    elif fixed_water and max(abs(bath - medium.tested_bath) for bath in (coldest, hottest)) > NEAR_WATER / 2:
        fixed = Text(f"{medium.name} keeps its curve for ", degrees(medium.tested_bath), " whatever the bath. ")
        yield warning("medium-fixed", fixed, respond)


def _outside_its_surfaces(medium: Medium, surfaces: Sequence[float]) -> Iterator[Notice]:
    """Warn of surface temperatures for which the medium's h does not hold."""
    h = medium.h
    if isinstance(h, Curve):
        ends_in_film = medium.kind is not None and h.ys[-1] < max(h.ys) / 2
        for surface in surfaces:
            if not h.xs[0] - BEYOND_H_TABLE <= surface <= h.xs[-1] + BEYOND_H_TABLE:
                in_film = ends_in_film and 0 < surface - h.xs[-1] < BEYOND_FILM
                notice = beyond_table(f"The h of {medium.name}", h, surface)
                yield replace(notice, severity="note" if in_film else "check")
    elif medium.kind == "oil" and min(surfaces) < OIL_STOPS_BOILING and max(surfaces) > OIL_STOPS_BOILING:
        slower = Text(f"{medium.name} has one constant h, but an oil cools far more slowly below about ")
        # A fit whose kind of liquid was only guessed may be no oil at all.
        guessed = medium.tested.size and source_of(medium.sources, "flash_point").quality == "estimate"
        advice = ". If it is one, fit a boiling curve." if guessed else ". This time is too short: use a curve."
        yield warning("constant-h", slower, degrees(OIL_STOPS_BOILING), advice, severity="note" if guessed else "check")
    elif medium.variant_of and medium.agitations:
        text = f'{medium.name} is one mean h, with no boiling stages. "{medium.variant_of}" takes any agitation too.'
        yield warning("mean-h", text)


def medium_notices(medium: Medium, fluids: Sequence[float], surfaces: Sequence[float], role: Role) -> Iterator[Notice]:
    """Judge a medium from the extremes of the fluid's and the surface's temperatures in a stage."""
    coldest, hottest = min(fluids), max(fluids)
    dangers = [*_fire(medium, hottest), *_change_of_phase(medium, fluids, surfaces)]
    yield from dangers
    if role == "wash" and medium.kind in WATER_BASED:  # a wash is run hot, and its limits are those of a quench
        return
    overworked = list(_working_limit(medium, hottest, max(surfaces), warms=hottest > coldest))
    yield from overworked
    if all(notice.severity != "stop" for notice in dangers):
        # One check on a hot bath is enough. But water's limit is waived for aluminium, and cannot stand in for this.
        is_covered = overworked and has_stages(medium) and medium.kind != "water"
        for notice in _outside_its_baths(medium, coldest, hottest):
            yield replace(notice, severity="note") if is_covered else notice
    yield from _outside_its_surfaces(medium, surfaces)
    yield from salt_notices(medium, fluids, surfaces)
    if medium.family == "Fluidised bed":
        yield warning("settled-powder", "Powder settles on upward faces, which are slower than this.")


def packed_load(case: Case) -> Iterator[Notice]:
    """Warn that a gas's h and the radiation are for one part alone, if the load has several."""
    load = case.load
    several = (load.parts or 1) > 1 or (
        load.mass is not None and (case.shape.endless or load.mass > SEVERAL_PARTS * case.mass)
    )
    if not several:
        return
    text = (
        "Times in a furnace or a gas are for parts that stand well apart. The middle of a packed load is far slower: "
        "time it with a load thermocouple."
    )
    yield warning("packed-load", text)
