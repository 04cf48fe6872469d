"""Show how a liquid's curve of h was scaled from the conditions of its data to those of a stage."""

from collections.abc import Iterator

from lumped.analysis.media.distance import has_stages
from lumped.analysis.media.heat_transfer import heat_transfer_of, settings_of
from lumped.model import measures as m
from lumped.model.case import Case
from lumped.model.curves import as_curve, values_of
from lumped.model.liquids import WATER_BASED
from lumped.model.measures import Units, figures
from lumped.model.medium import GasFlow, Medium
from lumped.model.result import Result
from lumped.model.stage import Stage
from lumped.physics.media import boiling
from lumped.physics.media.boiling import Factors, Response, Setting
from lumped.report import words
from lumped.report.blocks import Step, Table
from lumped.report.media.words import basis_words, conditions_of_data
from lumped.report.notation import Notation

SHOWN_SURFACES = (100, 200, 300, 400, 500, 600, 700, 800)


def _changes(data: Setting, actual: Setting, change: Response, units: Units) -> Iterator[tuple[str, Factors]]:
    """Yield each change from the data's conditions to the stage's, with its factors on h."""

    def span(field: str, kind: m.Kind) -> str:
        return " to ".join(words.shown(getattr(setting, field) or 0.0, kind, units) for setting in (data, actual))

    yield f"Bath, {span('bath', m.TEMPERATURE)}", change.bath
    yield f"Agitation, {data.agitation} to {actual.agitation}", change.agitation
    yield f"Polymer, {span('concentration', m.FRACTION)}", change.concentration
    yield f"V/As, {span('size', m.LENGTH)}", change.section


def _relations(medium: Medium, change: Response) -> Iterator[str]:
    """Yield a sentence on the relation behind each change that has an effect."""
    if change.bath != Factors() and medium.kind in WATER_BASED:
        yield (
            "The boiling flux is proportional to 1 + 0.045·ΔT, with ΔT the kelvins that the bath is below boiling "
            "(Ivey and Morris). From 100 K above boiling, the curve is stretched along the surface's temperature in "
            f"proportion to ΔT (Gotovskij), here by {figures(change.stretch)}."
        )
    elif change.bath != Factors():
        yield "A warmer oil is thinner: its convection gains 0.2 % for each kelvin (an estimate)."
    if change.agitation != Factors():
        low_flow = (
            "; with little flow, convection falls by more (an estimate)" if len(set(change.agitation)) > 1 else ""
        )
        yield f"Agitation acts by the ratio of Grossmann's severities{low_flow}."
    if change.concentration != Factors():
        yield "Polymer divides h by 1 + (c/13 %)^1.5, and the film's by the root of that (an estimate)."
    if change.section != Factors():
        assert medium.kind is not None
        film = boiling.FILM_LAWS[medium.kind].power
        convection = f", and convection to the power {boiling.OIL_CONVECTION.power:g}" if medium.kind == "oil" else ""
        yield (
            f"The vapour film's h is proportional to V/As to the power {film:g}{convection}. That follows measured "
            "bars and spheres, and is not carried far beyond their sizes."
        )


def _staged_steps(case: Case, stage: Stage, medium: Medium, notation: Notation) -> Iterator[Step]:
    """Yield the steps for a boiling curve, whose convection, boiling and vapour film each scale differently."""
    assert medium.kind is not None and not isinstance(medium.h, GasFlow)
    units = notation.units
    used = heat_transfer_of(case, case.stages.index(stage))
    given = as_curve(medium.h)
    data, actual = settings_of(medium, values_of(stage.fluid_temperature)[0], case.shape.volume_over_area)
    change = boiling.response(medium.kind, data, actual, medium.boils_at or boiling.WATER_BOILS)
    changes = [*_changes(data, actual, change, units), ("Your factor on h", Factors(*[stage.h_factor] * 3))]
    rows = tuple(
        (what, *(f"× {figures(factor)}" for factor in factors))
        for what, factors in changes
        if any(abs(factor - 1) > 5e-4 for factor in factors)
    )
    follows = "As the bath's temperature changes, the curve follows it." if used.by_bath else ""
    yield Step(
        f"The h of {stage.label}, from its data to this stage",
        result=basis_words(used.basis),
        note=" ".join(
            filter(
                None, [f"Its data hold for {conditions_of_data(medium, units)}.", *_relations(medium, change), follows]
            )
        ),
        table=Table(("Change", "Convection", "Boiling", "Vapour film"), rows, (2.6, 1, 1, 1)) if rows else None,
    )
    if rows:
        surfaces = [surface for surface in SHOWN_SURFACES if surface > actual.bath]
        header = (
            m.TEMPERATURE.titled("Surface", units),
            *(notation.number(surface, m.TEMPERATURE) for surface in surfaces),
        )
        unit = m.HEAT_TRANSFER.unit(units)
        curves = tuple(
            (name, *(figures(unit.from_si(curve.at(surface))) for surface in surfaces))
            for name, curve in (("Its data", given), ("As used", used.h))
        )
        widths = (1.7, *[1.0] * len(surfaces))
        yield Step(f"The h of {stage.label}, in {unit.label}", table=Table(header, curves, widths))


def _plain_step(case: Case, stage: Stage, medium: Medium, notation: Notation) -> Iterator[Step]:
    """Yield the step for an h that is scaled by one factor, unless that factor is 1."""
    assert medium.kind is not None and not isinstance(medium.h, GasFlow)
    data, actual = settings_of(medium, medium.tested_bath, case.shape.volume_over_area)
    factor = boiling.plain_factor(medium.kind, data, actual)
    if factor != 1:
        polymer = ", and polymer by an estimate" if data.concentration != actual.concentration else ""
        yield Step(
            f"The h of {stage.label}, from its data to this stage",
            result=f"h × {figures(factor)}",
            note=f"Its data hold for {conditions_of_data(medium, notation.units)}. Agitation acts by the ratio of "
            f"Grossmann's severities{' for an oil' if medium.kind == 'salt' else ''}{polymer}.",
        )


def liquid_steps(result: Result, notation: Notation) -> Iterator[Step]:
    """Yield the steps for each liquid. One that several stages use at the same settings is shown once."""
    first_stages = {
        (stage.medium, stage.fluid_temperature, stage.h_factor): stage for stage in result.case.stages[::-1]
    }
    for stage in result.case.stages:
        medium = stage.medium
        if (
            medium
            and medium.kind
            and medium.responds
            and not medium.is_computed_salt
            and first_stages[medium, stage.fluid_temperature, stage.h_factor] is stage
        ):
            steps_of = _staged_steps if has_stages(medium) else _plain_step
            yield from steps_of(result.case, stage, medium, notation)
