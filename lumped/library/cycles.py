"""Ready cycles: a whole heat treatment, built from a grade's practice and the library's furnaces and quenchants."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from lumped.analysis.cycle.practice import practice_of, thickness_of
from lumped.library import cycle_stages
from lumped.library.cycle_stages import Media, StageBuilder
from lumped.model.case import Case
from lumped.model.material import Material
from lumped.model.measures import ROOM_TEMPERATURE, Units, round_temperature
from lumped.model.medium import Medium
from lumped.model.messages import InputError, suggestion
from lumped.model.practice import Quenchant
from lumped.model.shapes import Shape
from lumped.model.stage import Stage

USUAL_MEDIA: dict[Quenchant, str] = {
    "air": "air-still",
    "gas": "nitrogen-6bar",
    "salt": "salt-nitrate",
    "oil": "oil-fast",
    "polymer": "polymer",
    "water": "water",
    "brine": "brine",
}
GASES = ("air", "gas")
MAX_USUAL_MEDIA = 4

# These are estimates of shop practice. Temperatures are in °C.
NORMALISING_ABOVE_HARDENING = 40.0
BRIGHT_EMISSIVITY = 0.3  # of steel that stays bright in a vacuum


def usual_hardening_temperature(material: Material, units: Units = "SI") -> float | None:
    """Return the middle of a grade's hardening or solution range, or None for a material with no practice."""
    practice = practice_of(material)
    return round_temperature(sum(practice.hardening) / 2, units) if practice else None


def usual_media(material: Material, shape: Shape) -> tuple[str, ...]:
    """Return the ids of the media that a grade is usually quenched in, the most usual for this section first."""
    practice = practice_of(material)
    if practice is None:
        return ()
    usual, *others = practice.quenchants
    # The cases may share one target, and that of a gas is out of a liquid's reach. A salt bath is too hot for either.
    others = [kind for kind in others if kind != "salt" and (kind in GASES) == (usual in GASES)]
    too_thick = practice.max_section is not None and thickness_of(shape) > practice.max_section
    kinds = [*others, usual] if too_thick else [usual, *others]
    return tuple(USUAL_MEDIA[kind] for kind in kinds[:MAX_USUAL_MEDIA])


@dataclass(frozen=True)
class ReadyCycle:
    """A kind of heat treatment that can be built for any suitable grade.

    Attributes:
        title: The name under which it is offered.
        stages: The function that makes its stages.
        treatments: The kinds of practice that it suits. None stands for a material with no practice.
        media: The ids of the quenchants that it needs, if the grade's usual ones will not do.
        emissivity: The part's emissivity in this cycle, if it differs from the material's.
    """

    title: str
    stages: Callable[[StageBuilder], list[Stage]]
    treatments: tuple[str | None, ...] = ("harden",)
    media: tuple[str, ...] = ()
    emissivity: float | None = None


DIRECT_QUENCH = "direct-quench"
_ANY_TREATMENT = ("harden", "solution", None)
READY_CYCLES = {
    DIRECT_QUENCH: ReadyCycle("Direct quench", cycle_stages.direct_quench, _ANY_TREATMENT),
    "heat-and-quench": ReadyCycle("Heat and quench", cycle_stages.heat_and_quench, _ANY_TREATMENT),
    "harden-and-temper": ReadyCycle("Harden and temper", cycle_stages.harden_and_temper),
    "vacuum-harden": ReadyCycle(
        "Vacuum harden",
        cycle_stages.vacuum_harden,
        media=("nitrogen-6bar", "nitrogen-2bar", "nitrogen-10bar"),
        emissivity=BRIGHT_EMISSIVITY,
    ),
    "martemper": ReadyCycle("Martemper", cycle_stages.martemper, media=("salt-nitrate", "oil-hot")),
    "austemper": ReadyCycle("Austemper", cycle_stages.austemper, media=("salt-nitrate",)),
    "normalise": ReadyCycle("Normalise", cycle_stages.normalise, media=("air-still",)),
    "solution-and-age": ReadyCycle("Solution treat and age", cycle_stages.solution_and_age, ("solution",)),
}


def cycles_for(material: Material) -> list[str]:
    """Return the ids of the ready cycles that suit a material."""
    practice = practice_of(material)
    treatment = "harden" if material.steel else None
    if practice:
        treatment = practice.treatment
    return [name for name, cycle in READY_CYCLES.items() if treatment in cycle.treatments]


def usual_cycle(material: Material) -> str | None:
    """Return the id of the whole cycle that a grade usually gets, or None for a material with no practice."""
    practice = practice_of(material)
    if practice is None:
        return None
    if practice.treatment == "solution":
        return "solution-and-age"
    return "vacuum-harden" if practice.quenchants[0] == "gas" else "harden-and-temper"


def usual_temperature_of(cycle: str, material: Material, units: Units = "SI") -> float | None:
    """Return the temperature that a ready cycle heats this grade to, or None for a material with no practice."""
    practice = practice_of(material)
    hardening = usual_hardening_temperature(material, units)
    if cycle != "normalise" or practice is None or hardening is None:
        return hardening
    usual = sum(practice.normalising) / 2 if practice.normalising else hardening + NORMALISING_ABOVE_HARDENING
    return round_temperature(usual, units)


def ready_cycle(
    cycle: str,
    shape: Shape,
    material: Material,
    *,
    medium: Medium | None = None,
    temperature: float | None = None,
    library: Media | None = None,
    units: Units = "SI",
    **case_fields: Any,
) -> Case:
    """Build a case with a whole heat treatment, from the grade's practice.

    Args:
        cycle: "harden-and-temper", "vacuum-harden", "martemper", "austemper", "normalise", "solution-and-age",
            "heat-and-quench" or "direct-quench".
        shape: The part.
        material: Its material.
        medium: The quenchant. By default it is the usual one for the grade and the cycle.
        temperature: The hardening, solution or normalising temperature in °C. By default it is the grade's usual one.
        library: Where the furnaces and quenchants are looked up. By default it is the user's library.
        units: The system in which the temperatures are to be round numbers.
        **case_fields: Any other field of the `Case`, such as `name` or `load`.

    Returns:
        A case that starts at room temperature, unless the cycle is "direct-quench".

    Raises:
        InputError: If the cycle is unknown or does not suit the material, or if the material has no practice and no
            temperature or medium is given.
    """
    if cycle not in READY_CYCLES:
        raise InputError("cycle", f'"{cycle[:40]}" is unknown. {suggestion(cycle, READY_CYCLES)}')
    suitable = cycles_for(material)
    if cycle not in suitable:
        raise InputError("cycle", f'"{cycle}" does not suit {material.name}. Choose from {", ".join(suitable)}.')
    if library is None:
        from lumped.library import open_library

        library = open_library()
    ready = READY_CYCLES[cycle]
    furnace_temperature = usual_temperature_of(cycle, material, units) if temperature is None else temperature
    if furnace_temperature is None:
        raise InputError("initial", f"{material.name} has no known practice. Give the temperature to heat it to.")
    media = ready.media or usual_media(material, shape)
    if medium is None and not media:
        raise InputError("quench", f'{material.name} has no usual quenchant. Name one, like {{ medium = "oil" }}.')
    builder = StageBuilder(
        shape=shape,
        material=material,
        practice=practice_of(material),
        furnace_temperature=furnace_temperature,
        medium=medium or library.medium(media[0]),
        library=library,
        units=units,
    )
    stages = ready.stages(builder)
    start = builder.rounded(ROOM_TEMPERATURE) if stages[0].role == "heat" else furnace_temperature
    fields: dict[str, Any] = {"initial": start, "emissivity": ready.emissivity} | case_fields
    return Case(shape, material, stages=tuple(stages), **fields)
