"""Present readings from real loads as text, as a table and as JSON."""

from collections.abc import Iterator

from lumped.analysis.cycle.tempers import temper_temperature
from lumped.analysis.planning.readings.assessment import Assessment, retest_words
from lumped.analysis.planning.study import Answer
from lumped.analysis.steel.corrections import after_the_temper
from lumped.analysis.verdict.hardness import uses_its_table
from lumped.model.measures import TEMPERATURE, Units, figures, set_time, shop_time
from lumped.model.readings import HardnessReading, Reading, TimeReading
from lumped.report.blocks import BLANK, Block, Bullets, Cell, Heading, Table
from lumped.report.json_parts import Json
from lumped.report.steel.recipe import place_words
from lumped.report.steel.words import range_in_scale, value_in_scale
from lumped.report.words import sentence, shown

UNSEEN_HARDENING = "The hardening: the supplier's table assumes that it is full. Test a part as quenched."
UNSEEN_CAUSES = (
    "Decarburisation: grind 0.5 mm off the surface, and test again.",
    "A mixed grade: check the certificate, or test the steel with a spectrometer.",
    "A packed basket: compare parts from its middle with parts from its edge.",
    "The test itself: check the tester on a reference block, and the part's finish and support.",
)


def reading_words(reading: Reading, units: Units) -> str:
    """Describe a reading, such as "44 HRC at the surface, as quenched"."""
    if isinstance(reading, TimeReading):
        return f"Stage {reading.stage} met its end after {set_time(reading.time)}"
    temper = reading.taken_on.temper if reading.taken_on else None
    state = "as quenched"
    if reading.after == "temper":
        state = "after the temper" + ("" if temper is None else f" at {shown(temper, TEMPERATURE, units, 4)}")
    return f"{figures(reading.hardness, 4)} {reading.scale} at {place_words(reading.at)}, {state}"


def _predicted_words(assessment: Assessment) -> str:
    """Write what was predicted for a reading, with its range."""
    reading = assessment.reading
    predicted = assessment.predicted
    if assessment.times:
        likeliest, low, high = assessment.times
        return f"{shop_time(likeliest)} ({shop_time(low)} to {shop_time(high)})"
    if predicted and isinstance(reading, HardnessReading):
        span = range_in_scale(predicted.low, predicted.high, reading.scale)
        return f"{value_in_scale(predicted.softest, reading.scale)} ({span})"
    return BLANK


def _change_words(answer: Answer, assessment: Assessment, units: Units) -> str:
    """Say what a reading changes in the answer."""
    reading = assessment.reading
    if not assessment.applied:
        return sentence(f"not used: {assessment.reason}")
    if isinstance(reading, TimeReading):
        if assessment.load_factor != answer.assessed.case.stages[reading.stage - 1].load_factor:
            return "The stage is fitted to a slower reading, which covers this one."
        factor = figures(assessment.load_factor or 1, 2)
        return f"The stage is fitted to it, with {factor} times the heat transfer of one part alone."
    if reading.after == "quench":
        tempered = temper_temperature(answer.plan.case) is not None
        limit = " It does not narrow the tempered range: that takes a reading after the temper." if tempered else ""
        return f"It narrows the range as quenched.{limit}"
    corrections = after_the_temper(answer.assessed.case)
    narrows = any(correction.at == reading.at and correction.sigma is not None for correction in corrections)
    effects = ["The reading corrects the tempered hardness" + (", and narrows its range." if narrows else ".")]
    recipe = answer.recipe
    if recipe and recipe.temperature is not None:
        opening = "Temper" if assessment.inside else "If the fault stays, temper"
        if assessment.below_specification:
            opening = "If the reading is true and its cause stays, temper"
        effects.append(f"{opening} the next load at {shown(recipe.temperature, TEMPERATURE, units, 4)}.")
    second_temper = answer.retemper(reading)
    if second_temper is not None:
        effects.append(f"Temper this load again at {shown(second_temper, TEMPERATURE, units, 4)}, for the same time.")
    return " ".join(effects)


def effect_words(answer: Answer, assessment: Assessment, units: Units) -> str:
    """Say what a reading changes in the answer, after what to do with its load if that is below the specification."""
    change = _change_words(answer, assessment, units)
    if not (assessment.below_specification and isinstance(assessment.reading, HardnessReading)):
        return change
    rework = "If it is still soft, harden this load again: no temper makes it harder."
    return f"First {retest_words(assessment.reading)}. {rework} {change}"


def _range_cell(assessment: Assessment) -> Cell:
    """Say whether a reading lies in the predicted range, and whether it is too soft all the same."""
    if assessment.inside is None:
        return Cell(BLANK)
    where = "Inside the predicted range" if assessment.inside else "Outside the predicted range"
    aside = f"({where.lower()})"
    if assessment.below_specification:
        return Cell("Below the specification", "bad", detail=aside)
    if assessment.inside and assessment.too_soft:
        return Cell("Soft as quenched", "warning", detail=aside)
    return Cell(where, "good" if assessment.inside else "bad")


def readings_table(answer: Answer, units: Units) -> Table:
    """Tabulate each reading beside its prediction, with its effect on the answer."""
    rows = tuple(
        (
            f"No. {number}: {reading_words(assessment.reading, units)}",
            _predicted_words(assessment),
            _range_cell(assessment),
            effect_words(answer, assessment, units),
        )
        for number, assessment in enumerate(answer.assessments, start=1)
    )
    return Table(("Reading", "Predicted", "Result", "Effect"), rows, (2.5, 1.7, 1.8, 4), numeric_from=4)


def cause_lists(answer: Answer, units: Units) -> Iterator[tuple[str, tuple[str, ...]]]:
    """Yield titled lists: the warnings that point to a cause, each load's causes, and what the model cannot see."""
    diagnosed = [assessment for assessment in answer.assessments if assessment.diagnosed]
    suspects = dict.fromkeys(notice.text.show(units) for assessment in diagnosed for notice in assessment.suspects)
    if suspects:
        yield "First rule out this warning as the cause", tuple(suspects)
    for causes in dict.fromkeys(assessment.causes for assessment in diagnosed):
        lines = tuple(cause.text.show(units) for cause in causes)
        yield (
            "Possible causes, the likeliest first",
            lines or ("No cause that Lumped can solve reaches these readings.",),
        )
    if diagnosed:
        from_table = uses_its_table(answer.plan.case.material)
        yield (
            "Also check what the model cannot see",
            (UNSEEN_HARDENING, *UNSEEN_CAUSES) if from_table else UNSEEN_CAUSES,
        )


def reading_blocks(answer: Answer, units: Units) -> Iterator[Block]:
    """Yield the report's section on a case's readings, if it has any."""
    if answer.assessments:
        yield Heading(f"Readings from real loads: {answer.plan.case.name}", 2)
        yield readings_table(answer, units)
    for title, lines in cause_lists(answer, units):
        yield from (Heading(title, 2), Bullets(lines))


def readings_json(answer: Answer) -> list[Json]:
    """Return, for each reading, whether it lies in the predicted range, its effect and its possible causes."""
    return [
        {
            "inside": assessment.inside,
            "applied": assessment.applied,
            "message": effect_words(answer, assessment, "SI"),
            "causes": [{"code": cause.code, "message": cause.message} for cause in assessment.causes],
            "load_factor": assessment.load_factor,
            "retemper_C": answer.retemper(assessment.reading),
        }
        for assessment in answer.assessments
    ]
