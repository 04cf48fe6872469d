"""Turn a calibration into a medium for the library, with a record of where it came from."""

from dataclasses import dataclass, replace
from datetime import date

from lumped.about import VERSION
from lumped.analysis.calibration.data_sheet import SheetFit
from lumped.analysis.calibration.reading import ReadingFit
from lumped.analysis.calibration.result import LogFit
from lumped.analysis.media.recognition import likely_liquid
from lumped.analysis.media.situation import effusivity_of
from lumped.model.liquids import Tested
from lumped.model.measures import tidy
from lumped.model.medium import Medium
from lumped.model.messages import InputError, require_temperature
from lumped.model.sources import TYPED, Source
from lumped.report import words
from lumped.report.calibration import answers
from lumped.report.calibration.answers import Fit

FAMILY = "Calibrated"
MAX_NOTE_LENGTH = 2000
# Factors on h: estimates of how far it carries over to the next load of like parts, which one test cannot show.
LOG_H_RANGE = (0.75, 1.3)
SHEET_H_RANGE = (0.7, 1.45)
WEAK_FIT_H_RANGE = (0.6, 1.6)  # for one reading, or a poor fit
# An uncertain fit widens its range of h up to these factors (estimates).
MAX_BOILING_FACTOR = 3
MAX_CONSTANT_FACTOR = 10
# The medium holds for a bath this near to the test's (estimates). The share, of a heating test's span, suits a furnace.
LOWEST_BATH = -273.0  # °C: keeps a bath's range just above absolute zero
BATH_TOLERANCE = 10.0  # K
BATH_TOLERANCE_SHARE = 0.1
BORROWED_FIELDS = ("density", "specific_heat", "flash_point", "working_limit", "freezing_point", "boiling_point")


@dataclass(frozen=True)
class WorkingConditions:
    """The conditions in which a shop runs an oil. The oil's data sheet is for a still, cool bath.

    The defaults are those of the library's oils.
    """

    temperature: float = 60.0
    agitation: str = "mild"
    flash_point: float | None = None

    def __post_init__(self) -> None:
        require_temperature("working temperature", self.temperature)
        if self.flash_point is not None:
            require_temperature("flash point", self.flash_point)
            if self.flash_point <= self.temperature:
                raise InputError("flash point", "must be above the working temperature. Check both values.")


def _source(fit: Fit, log_name: str) -> Source:
    """Return the source of the fitted h: what it was fitted to, by which version, and when."""
    part = answers.rig_words(fit.rig, "SI")
    made_by = f"Lumped {VERSION}, {date.today().isoformat()}"
    if isinstance(fit, SheetFit):
        table = answers.sheet_table(fit, "SI")
        stated = "; ".join(f"{label} {wanted}" for label, wanted, *_ in table.rows)
        return Source("computed", f"from a data sheet ({stated}); {made_by}")
    if isinstance(fit, ReadingFit):
        return Source("computed", f"from one reading on a {part}; {made_by}")
    sensors = words.listing([answers.sensor_words(track.sensor, "SI") for track in fit.tracks])
    how = f"{'poor fit' if fit.poor else 'fitted'} to {sensors} of the log {log_name}, on a {part}; {made_by}"
    return Source("estimate" if fit.poor else "measured", how)


def _h_range(fit: Fit) -> tuple[float, float]:
    """Return the lowest and highest plausible factor on the fitted h."""
    if isinstance(fit, SheetFit | LogFit) and fit.poor:
        return WEAK_FIT_H_RANGE
    if isinstance(fit, SheetFit):
        return SHEET_H_RANGE
    if isinstance(fit, ReadingFit):
        low = max(min(WEAK_FIT_H_RANGE[0], fit.low / fit.h), 1 / MAX_CONSTANT_FACTOR)
        high = min(max(WEAK_FIT_H_RANGE[1], fit.high / fit.h), MAX_CONSTANT_FACTOR)
        return low, high
    median_factor = float(sorted(fit.total_uncertainty)[len(fit.total_uncertainty) // 2])
    factor = min(median_factor, MAX_BOILING_FACTOR if fit.model == "boiling" else MAX_CONSTANT_FACTOR)
    return round(min(LOG_H_RANGE[0], 1 / factor), 2), round(max(LOG_H_RANGE[1], factor), 2)


def _printable(text: str) -> str:
    """Replace characters that cannot be printed, and cut the text to the length of a note."""
    return "".join(letter if letter.isprintable() else " " for letter in text)[:MAX_NOTE_LENGTH]


def _tested(fit: Fit) -> Tested:
    """Describe the test piece, so that h can later be scaled to other parts."""
    rig = fit.rig
    effusivity = float(f"{effusivity_of(rig.material):.4g}")
    return Tested(size=tidy(rig.shape.volume_over_area), effusivity=effusivity, heating=rig.initial < rig.fluid)


def _as_its_liquid(medium: Medium, fit: Fit, like: Medium | None) -> Medium:
    """Give the medium its kind of liquid: that of `like`, or else the one that its h suggests."""
    if medium.is_gas or (like and not like.kind):
        return medium
    if like and like.kind:
        still = isinstance(fit, SheetFit) and like.kind == "oil"  # as the standard's test is
        stated = replace(medium, agitation="still" if still else like.level, concentration=like.concentration)
        return replace(stated, nitrate=like.nitrate).as_liquid(like.kind)
    if isinstance(fit, SheetFit):
        return replace(medium, agitation="still").as_liquid("oil")
    liquid = likely_liquid(fit.h, fit.rig.fluid, fit.rig.initial)
    if liquid is None:
        return medium
    note = f"Its kind was not stated, and it is taken to be {liquid} from its h. {medium.note}"
    return replace(medium, note=_printable(note)).as_liquid(liquid)


def at_working_conditions(oil: Medium, working: WorkingConditions) -> Medium:
    """Return a fitted oil with these as its usual settings. Its h still belongs to the conditions of its test."""
    low, high = sorted((oil.tested_bath, working.temperature))
    sources = dict(oil.sources)
    flash_point = oil.flash_point
    if working.flash_point is not None:
        flash_point = working.flash_point
        sources["flash_point"] = TYPED
    moved = replace(
        oil,
        temperature=working.temperature,
        temperature_range=(max(low - BATH_TOLERANCE, LOWEST_BATH), high + BATH_TOLERANCE),
        tested=replace(oil.tested, bath=oil.tested_bath),
        flash_point=flash_point,
        sources=tuple(sorted(sources.items())),
    )
    return moved.agitated(working.agitation)


def medium_of(
    fit: Fit, name: str, id: str, log_name: str = "", like: Medium | None = None, synthetic: bool = False
) -> Medium:
    """Return the fit as a library medium.

    `like` is the kind of liquid, at the test's settings. It lends what a fit cannot tell, such as a flash point.
    """
    rig = fit.rig
    source = _source(fit, log_name)
    lines = [*answers.answer(fit, "SI"), *(notice.message for notice in fit.warnings)]
    if rig.emissivity:
        lines.append(f"h leaves out radiation, which was counted with an emissivity of {rig.emissivity:g}.")
    source = replace(source, citation=_printable(source.citation))
    if synthetic:
        lines.insert(0, "From a synthetic example, not a measurement.")
        source = replace(source, quality="computed")
    borrowed = {field: value for field in BORROWED_FIELDS if (value := getattr(like, field, None)) is not None}
    sources = {field: cited for field, cited in (like.sources if like else ()) if field in borrowed}
    tolerance = max(BATH_TOLERANCE, BATH_TOLERANCE_SHARE * (rig.fluid - rig.initial))
    medium = Medium(
        fit.h,
        rig.fluid,
        h_range=_h_range(fit),
        temperature_range=(max(rig.fluid - tolerance, LOWEST_BATH), rig.fluid + tolerance),
        tested=_tested(fit),
        transparent=rig.emissivity > 0,
        name=f"{name} (poor fit)" if isinstance(fit, LogFit | SheetFit) and fit.poor else name,
        id=id,
        family=FAMILY,
        note=_printable(" ".join(lines)),
        sources=tuple(sorted((sources | {"h": source, "h_range": Source("estimate")}).items())),
        **borrowed,
    )
    return _as_its_liquid(medium, fit, like)
