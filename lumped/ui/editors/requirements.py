"""Edit the specification: the limits that cases pass or fail."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from lumped.analysis.verdict.windows import from_hrc, main_hardness, to_hrc, windows_of, with_main_hardness
from lumped.model import measures as m
from lumped.model.points import Point
from lumped.model.requirements import HardnessLimit, RateLimit, Requirements, TensileLimit
from lumped.model.scales import HARDNESS_SCALES, PASCALS_PER_UNIT, TENSILE_SCALES, Scale
from lumped.ui import display, fields, page_state
from lumped.ui.editors.points import place_editor
from lumped.ui.open_study import OpenStudy

Limit = HardnessLimit | TensileLimit

_LIMITS = {
    "longest_cycle": ("Max cycle time", m.TIME),
    "hottest_bath": ("Max bath temperature", m.TEMPERATURE),
    "largest_difference": ("Max core-to-surface difference", m.DIFFERENCE),
    "least_core_martensite": ("Min core martensite", m.FRACTION),
}


def _place(opened: OpenStudy, label: str, at: str, key: str) -> str:
    """Choose where a limit applies. A point is added to the part, in place of the one that the limit had before."""
    shared = opened.shared
    chosen = place_editor(label, at, shared.points, key)
    name = chosen.name if isinstance(chosen, Point) else chosen
    needed = opened.points_in_use().count(at) > 1
    points = [point for point in shared.points if point.name != at or name == at or needed]
    if isinstance(chosen, Point) and chosen not in points:
        points.append(chosen)
    opened.shared = replace(shared, points=tuple(points))
    return name


def _converted(value: float | None, old: Scale, new: Scale) -> float | None:
    return None if value is None else float(round(from_hrc(to_hrc(value, old), new)))


def _in_its_scale(limit: HardnessLimit | TensileLimit | None) -> list[float | None]:
    """Return a limit's min and max as the numbers on the drawing."""
    if limit is None:
        return [None, None]
    factor = PASCALS_PER_UNIT[limit.scale] if isinstance(limit, TensileLimit) else 1.0
    return [None if end is None else m.tidy(end / factor) for end in (limit.least, limit.most)]


def _window(opened: OpenStudy, limit: Limit | None, key: str, scales: Sequence[Scale]) -> Limit | None:
    """Edit a min and a max in one of the scales. Choosing another scale converts them."""
    old_scale: Scale = limit.scale if limit else page_state.settings().get(f"{key}:scale", scales[0])
    min_place, max_place, scale_place = st.columns([4, 4, 5], gap="xsmall")
    with scale_place:
        scale = fields.select("Scale", old_scale, {name: name for name in scales}, f"{key}:scale")
    page_state.settings()[f"{key}:scale"] = scale
    before = ends = _in_its_scale(limit)
    if scale != old_scale:
        ends = [_converted(end, old_scale, scale) for end in ends]
    kind = replace(m.HARDNESS, si=m.NUMBER.si, us=m.NUMBER.us) if scale == "HRC" else m.NUMBER
    with min_place:
        minimum = fields.optional_number("Min", ends[0], kind, f"{key}:least", "any")
    with max_place:
        maximum = fields.optional_number("Max", ends[1], kind, f"{key}:most", "any")
    if minimum is None and maximum is None:
        return None
    at = _place(opened, "Measured at", limit.at if limit else "surface", f"{key}:at")
    if limit and ([minimum, maximum], scale, at) == (before, limit.scale, limit.at):
        return limit
    if scale == "MPa" or scale == "ksi":
        minimum, maximum = (None if end is None else end * PASCALS_PER_UNIT[scale] for end in (minimum, maximum))
        return TensileLimit(minimum, maximum, at, scale)
    return HardnessLimit(minimum, maximum, at, scale)


def _hardness(opened: OpenStudy, limits: Requirements) -> Requirements:
    """Edit the hardness or the tensile strength. A file may give both, and then each has its own boxes."""
    hardness = main_hardness(limits)
    display.note("Hardness or tensile strength")
    if hardness and limits.tensile:
        edited = [
            _window(opened, hardness, "limit", HARDNESS_SCALES),
            _window(opened, limits.tensile, "limit:tensile", TENSILE_SCALES),
        ]
    else:
        edited = [_window(opened, hardness or limits.tensile, "limit", (*HARDNESS_SCALES, *TENSILE_SCALES))]
    new_hardness = next((limit for limit in edited if isinstance(limit, HardnessLimit)), None)
    limits = replace(limits, tensile=next((limit for limit in edited if isinstance(limit, TensileLimit)), None))
    return with_main_hardness(limits, new_hardness)


def _rate(opened: OpenStudy, band: RateLimit | None) -> RateLimit | None:
    """Edit the min cooling rate, and the temperatures and the place that it applies to."""
    is_slow = band is not None and m.rate_kind(band.rate) == m.SLOW_RATE
    left, right = st.columns([5, 4], gap="xsmall", vertical_alignment="bottom")
    with right:
        per = partial(fields.buttons, "Rate per", options={False: "/s", True: "/min"}, key="limit:per")
        by_the_minute = page_state.remembered("limit:per", is_slow, partial(per, label_visibility="collapsed"))
    kind = m.SLOW_RATE if by_the_minute else m.COOLING_RATE
    with left:
        rate = fields.optional_number("Min cooling rate", band.rate if band else None, kind, "limit:rate", "any")
    if rate is None:
        return None
    band = band or RateLimit(rate)
    left, right = st.columns(2)
    with left:
        upper = fields.number("That rate from", band.upper, m.TEMPERATURE, "limit:upper")
    with right:
        lower = fields.number("Down to", band.lower, m.TEMPERATURE, "limit:lower")
    return RateLimit(rate, upper, lower, _place(opened, "That rate at", band.at, "limit:rate at"))


def specification_summary(limits: Requirements) -> str:
    """Say in a few words what is required, such as "28–32 HRC and 1 more"."""
    count = sum(limit is not None for limit in vars(limits).values())
    if (window := limits.hardness or limits.tensile) is None:
        return {0: "", 1: "1 limit"}.get(count, f"{count} limits")
    minimum, maximum = (None if end is None else m.figures(end, 4) for end in _in_its_scale(window))
    one_sided = f"min {minimum}" if minimum else f"max {maximum}"
    span = f"{minimum}–{maximum}" if minimum and maximum else one_sided
    return f"{span} {window.scale}" + (f" and {count - 1} more" if count > 1 else "")


def specification_editor(opened: OpenStudy, after_hardness: Callable[[], None] = lambda: None) -> None:
    """Edit the study's requirements. `after_hardness` draws whatever belongs under the hardness."""
    material = opened.shared.material
    limits = opened.heading.requirements
    materials = [material, *(case.own["material"] for case in opened.cases if "material" in case.own)]
    has_steel = any(other.steel for other in materials)
    if has_steel or material.practice or material.tempering or windows_of(limits):
        with fields.guard():
            limits = _hardness(opened, limits)
            opened.heading = replace(opened.heading, requirements=limits)
        after_hardness()
    with fields.guard():
        limits = replace(limits, least_cooling_rate=_rate(opened, limits.least_cooling_rate))
    for name, (title, kind) in _LIMITS.items():
        if name == "least_core_martensite" and not has_steel and limits.least_core_martensite is None:
            continue
        with fields.guard():
            value = fields.optional_number(title, getattr(limits, name), kind, f"limit:{name}", "any")
            limits = replace(limits, **{name: value})  # type: ignore[arg-type]
    opened.heading = replace(opened.heading, requirements=limits)
