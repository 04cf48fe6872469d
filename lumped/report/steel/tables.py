"""Build the rows that compare the cases' structure and hardness."""

from collections.abc import Callable, Iterable

from lumped.model.hardening import PHASE_NAMES, Hardening
from lumped.model.measures import STRENGTH
from lumped.model.result import Result
from lumped.report import words
from lumped.report.blocks import Cell
from lumped.report.compare.rows import Row, Rows
from lumped.report.compare.view import View
from lumped.report.steel.words import hardness_scale, hardness_words, short_hardness, uneven_surface_words


def phase_words(fractions: Iterable[float]) -> str:
    """List the phases by their share, the largest first. Traces are left out."""
    shares = sorted(zip(fractions, PHASE_NAMES, strict=True), reverse=True)
    return ", ".join(f"{share * 100:.0f} % {name}" for share, name in shares if share >= 0.005)


def place_hardness_rows(view: View) -> list[Row]:
    """Return the hardness at the surface and at each named point, which the main table leaves out."""
    rows = Rows(view)
    scale = hardness_scale(view.study.requirements)
    for place in ("surface", *view.point_names):

        def hardness(result: Result, place: str = place) -> str | None:
            point = result.hardening.at(place) if result.hardening else None
            return short_hardness(point, scale) if point else None

        rows.add("Surface hardness" if place == "surface" else f"Hardness at {place}", hardness)
    return rows.rows


def hardness_rows(view: View) -> list[Row]:
    """Return the rows for hardness and tensile strength at each place, the phases, and Ms."""
    rows = Rows(view)
    scale = hardness_scale(view.study.requirements)

    def add(label: str, read: Callable[[Hardening], str | Cell | None]) -> None:
        rows.add(label, lambda result: read(result.hardening) if result.hardening else None)

    def add_places(what: str, read: Callable[[Hardening, str], str | Cell | None]) -> None:
        named = dict.fromkeys(name for result in view.results if result.hardening for name in result.hardening.points)
        for place in ("core", *named, "surface"):
            label = f"{what.capitalize()} at {place}" if place in named else f"{place.capitalize()} {what}"

            def cell(hardening: Hardening, place: str = place) -> str | Cell | None:
                return read(hardening, place) if hardening.at(place) else None

            add(label, cell)

    def hardness(hardening: Hardening, place: str) -> Cell:
        limit = view.study.requirements.hardness
        specified_place = limit.at if limit else "core"
        return Cell(hardness_words(hardening.at(place), scale), "strong" if place == specified_place else "")

    def strength(hardening: Hardening, place: str) -> str | None:
        point = hardening.at(place)
        return (
            words.shown(point.tensile, STRENGTH, view.units) if hardening.tempered and point and point.tensile else None
        )

    add_places("hardness", hardness)
    add("Softest to hardest surface", lambda hardening: uneven_surface_words(hardening, scale))
    add_places("tensile strength", strength)
    add_places(
        "hardness as quenched",
        lambda hardening, place: short_hardness(hardening.as_quenched.at(place), scale) if hardening.tempered else None,
    )
    for index, phase in enumerate(PHASE_NAMES):

        def shares(hardening: Hardening, index: int = index) -> str:
            core, surface = (round(100 * point.fractions[index]) for point in (hardening.core, hardening.surface))
            return f"{core} / {surface} %" if core or surface else ""

        add(f"{phase.capitalize()}, core / surface", shares)
    add("Martensite start, Ms", lambda hardening: rows.degrees(hardening.ms))
    return rows.rows


HARDNESS_NOTE = (
    "Once the part has cooled to room temperature. Nine heats in ten lie in the range in brackets, which allows for "
    "the grade's spread of composition, the model's error and h. The mill certificate's end-quench readings narrow it."
)
