"""Write hardness in words, in the scale that the drawing uses."""

from lumped.analysis.verdict.hardness import Prediction
from lumped.analysis.verdict.windows import Window, from_hrc
from lumped.model.hardening import Hardening, Structure
from lumped.model.measures import figures
from lumped.model.requirements import Requirements
from lumped.model.result import Result
from lumped.model.scales import HardnessScale, Scale
from lumped.physics.steel.scales import rockwell_c_extended

LOWEST_HRC = 20
UNEVEN_HRC = 1.5  # surfaces that differ by this much are told apart
AS_QUENCHED_SOURCES = (
    "ASTM E140, table 1: HV to HRC.",
    "Hardness refitted to data after SAE J1268; Li et al.; Collins et al., Metals 13 (2023) 1168; and Rose and "
    "Hougardy's atlas, as tabulated by Smokvina Hanza et al., 2021, and Marohnić et al., 2025.",
)
TEMPERED_SOURCES = (
    "Tempering fitted to data after Grange and Baughman, 1956; Hollomon and Jaffe, 1945; Penha, 2010; and Birbilis, "
    "Ghorbani and Zhao, 2025, doi 10.17632/jmwb9ddd43.1.",
    "Tensile strength from hardness: after the NIMS fatigue data sheets.",
)


def rockwell_range(low: float, high: float) -> str:
    """Write a range of HRC without its unit. An end below the scale is written "under 20"."""
    if round(high) < LOWEST_HRC:
        return f"under {LOWEST_HRC}"
    return f"{low:.0f} to {high:.0f}" if round(low) >= LOWEST_HRC else f"under {LOWEST_HRC} to {high:.0f}"


def _number_in_scale(hrc: float, scale: Scale, decimals: int = 0) -> str:
    """Convert from HRC, and write the number alone. A tensile strength is rounded to 10 MPa."""
    value = from_hrc(hrc, scale)
    return f"{round(value, -1) if scale == 'MPa' and not decimals else value:.{decimals}f}"


def value_in_scale(hrc: float, scale: Scale, decimals: int = 0) -> str:
    """Write a hardness, given in HRC, in a drawing's scale."""
    if scale == "HRC" and round(hrc) < LOWEST_HRC:
        return f"under {LOWEST_HRC} HRC"
    return f"{_number_in_scale(hrc, scale, decimals)} {scale}"


def range_in_scale(low: float, high: float, scale: Scale) -> str:
    """Write a range, given in HRC, in a drawing's scale and without its unit."""
    if scale == "HRC":
        return rockwell_range(low, high)
    return f"{_number_in_scale(low, scale)} to {_number_in_scale(high, scale)}"


def window_words(window: Window) -> str:
    """Write a required hardness, such as "≥ 50 HRC" or "300 to 340 HB"."""
    ends = [figures(from_hrc(end, window.scale), 4) for end in (window.least, window.most) if end is not None]
    if len(ends) == 2:
        return f"{ends[0]} to {ends[1]} {window.scale}"
    return f"{'≤' if window.least is None else '≥'} {ends[0]} {window.scale}"


def prediction_words(prediction: Prediction, scale: Scale) -> str:
    """Give a hardness with its range, or its softest and hardest value where those differ clearly."""
    if prediction.typical:
        halves = round(2 * prediction.softest) / 2  # 59.5 must not read as the limit of "58 to 60"
        return f"about {value_in_scale(halves, scale, decimals=int(scale == 'HRC' and halves % 1 > 0))}"
    if prediction.hardest - prediction.softest >= UNEVEN_HRC:
        return f"{range_in_scale(prediction.softest, prediction.hardest, scale)} {scale}, from face to face,"
    return f"{value_in_scale(prediction.softest, scale)} ({range_in_scale(prediction.low, prediction.high, scale)})"


def hardness_scale(requirements: Requirements) -> HardnessScale:
    """Return the scale that hardness is shown in: the drawing's."""
    return requirements.hardness.scale if requirements.hardness else "HRC"


def hardness_and_range(structure: Structure | None, scale: HardnessScale = "HRC") -> tuple[str, str]:
    """Return the hardness, and its 5 to 95 % range in brackets. Steel that is too soft for HRC is given in HV."""
    if structure is None or structure.hv is None or structure.hrc_range is None:
        return "–", ""
    scale = "HV" if scale == "HRC" and structure.hrc is None else scale
    return value_in_scale(rockwell_c_extended(structure.hv), scale), f"({range_in_scale(*structure.hrc_range, scale)})"


def short_hardness(structure: Structure | None, scale: HardnessScale = "HRC") -> str:
    """Write a point's hardness, followed by its range in brackets."""
    return " ".join(filter(None, hardness_and_range(structure, scale)))


def uneven_surface_words(hardening: Hardening, scale: HardnessScale = "HRC") -> str:
    """Write the range from the softest to the hardest surface, if they differ clearly."""
    ends = [rockwell_c_extended(point.hv or 0.0) for point in hardening.extremes_at("surface")]
    return f"{range_in_scale(ends[0], ends[1], scale)} {scale}" if ends and ends[1] - ends[0] >= UNEVEN_HRC else ""


def hardness_words(structure: Structure | None, scale: HardnessScale = "HRC") -> str:
    """Write a point's hardness and range, followed by its value in HV if that is another scale."""
    also_vickers = f", {structure.hv:.0f} HV" if structure and structure.hrc and scale != "HV" else ""
    return short_hardness(structure, scale) + also_vickers


def steel_assumptions(result: Result) -> list[str]:
    """Return the assumptions that this result's hardness rests on."""
    steel = result.case.material.steel
    hardening = result.hardening
    if steel is None or hardening is None:
        return []
    heat = (
        f"The hardness is corrected by this heat's {len(steel.jominy)} end-quench readings; the times are not."
        if steel.jominy
        else "The heat may lie anywhere in its grade's range of composition."
    )
    lines = [f"A hardness in brackets is the 5 to 95 % range. {heat}", "The surface neither gains nor loses carbon."]
    if hardening.tempered:
        corrected = " It is corrected by this heat's tempered reading." if steel.temper_reading else ""
        lines.append(f"Each point is tempered along its own history.{corrected} Toughness is not predicted.")
    return lines


def steel_references(result: Result) -> list[str]:
    """Return the works that this result's hardness comes from, besides Li's."""
    if result.hardening is None:
        return []
    return [*AS_QUENCHED_SOURCES, *(TEMPERED_SOURCES if result.hardening.tempered else ())]
