"""Put the verdict on a study into words, for the head of a page, a sheet or the command's output."""

from collections.abc import Sequence
from dataclasses import replace

from lumped.analysis.planning.recipe import Recipe
from lumped.analysis.verdict.margins import SOFT_LOAD
from lumped.analysis.verdict.practice import TOO_SLOW
from lumped.analysis.verdict.ruling import HARDNESS_TIE_HRC, Recommendation, Ruling, quenched_hrc, solution_rate
from lumped.model.measures import COOLING_RATE, Units, shop_time
from lumped.model.result import Result
from lumped.report.compare.case_headline import Headline, case_headline, failure_words, fix_words
from lumped.report.steel.words import hardness_and_range
from lumped.report.words import listing, shown

MAX_NAMED_CASES = 3


def _times(rulings: Sequence[Ruling]) -> str:
    """List the quickest of these cases, each with its time."""
    ordered = sorted((ruling.result for ruling in rulings), key=lambda result: result.time)
    more = ["others"] if len(ordered) > MAX_NAMED_CASES else []
    return listing([*(f"{result.name} ({shop_time(result.time)})" for result in ordered[:MAX_NAMED_CASES]), *more])


def _harder_but_riskier(verdict: Recommendation, best: Ruling) -> Result | None:
    """Return a case that hardens the core clearly further than the best, and lost only by its risk of cracks."""
    if verdict.aim != "hardens":
        return None
    clearly_harder = quenched_hrc(best.result)[0] + HARDNESS_TIE_HRC
    riskier = (ruling.result for ruling in verdict.order if ruling.usable and ruling.risks_cracks)
    return next((result for result in riskier if quenched_hrc(result)[0] > clearly_harder), None)


def _merit(verdict: Recommendation, best: Ruling) -> str:
    """Say why the best case was chosen, as words that follow its name."""
    meets = " that meets the specification" if best.checks and best.standing != "not judged" else ""
    if _harder_but_riskier(verdict, best):
        return f"is the best quench{meets or ' that hardens the part'} with no warning of cracks"
    if verdict.aim in ("meets", "hardens"):
        return f"is the mildest quench{meets or ' that hardens the part about as well as any'}"
    if verdict.aim == "usual":
        return f"is the mildest of these quenches that suits {best.result.case.material.name}"
    if verdict.aim == "cools fastest":
        return "cools fastest within the alloy's practice"
    if verdict.aim == "changes most":
        return "changes the core most"
    if len({ruling.result.throughput.handling for ruling in verdict.order}) > 1:
        return f"has the shortest cycle{meets}, handling included"
    return f"is the quickest case{meets}" if meets else "is quickest"


def _runner_up(verdict: Recommendation, best: Ruling, units: Units) -> str:
    """Name the other case that is most worth knowing about, if there is one."""
    others = [ruling for ruling in verdict.order if ruling.usable and ruling is not best]
    if not others or verdict.aim in ("changes most", "usual"):
        return ""
    if verdict.aim == "quickest":
        return f"Then come {_times(others)}." if len(others) > 1 else f"Next is {_times(others)}."
    if verdict.aim == "cools fastest":
        rate = solution_rate(others[0].result)
        return f"Next is {others[0].result.name}, at {shown(rate, COOLING_RATE, units)}." if rate else ""
    harder = _harder_but_riskier(verdict, best)
    if harder and harder.hardening:
        core, _ = hardness_and_range(harder.hardening.as_quenched.core)
        return f"{harder.name} hardens the core further, to {core} as quenched, but may crack the part."
    surer = [ruling for ruling in others if ruling.risks_cracks and ruling.standing == "passes"]
    if verdict.aim == "meets" and surer and best.standing == "likely":
        return f"{surer[0].result.name} is sure to meet it, but may crack the part."
    milder = [ruling for ruling in others if ruling.standing == "likely" and ruling.mildness < best.mildness]
    if verdict.aim == "meets" and milder and best.standing == "passes":
        return f"{milder[0].result.name} is milder, and likely but not sure to meet it."
    quickest = verdict.quickest
    if quickest is None or any(stage.role == "temper" for stage in best.result.stages):  # that outlasts any quench
        return ""
    if quickest is best:
        return "It is also the quickest."
    drawback = "harsher" if quickest.mildness > best.mildness and not quickest.is_marginal else "less suitable"
    return f"{quickest.result.name} is quickest ({shop_time(quickest.result.time)}), but {drawback}."


def _soft_load_elsewhere(verdict: Recommendation, best: Ruling) -> str:
    """Say that another case's load was too soft, since a reading corrects only its own case."""
    soft = next((ruling for ruling in verdict.order if ruling.has_warning(SOFT_LOAD)), None)
    if soft is None or best.has_warning(SOFT_LOAD):
        return ""
    return f"A load in {soft.result.name} was too soft. If its steel or furnace was the cause, this will be soft too."


def _no_winner(verdict: Recommendation, units: Units, recipe: Recipe | None) -> Headline:
    """Return the headline that says why no case is recommended."""
    order = verdict.order
    first = order[0]
    usable = [ruling for ruling in order if ruling.usable]
    material = first.result.case.material.name
    if all(ruling.result.stops for ruling in order):
        stop = first.result.stops[0]
        return Headline(stop.text.show(units), "No timer is advised for any case.", "bad", stated_warnings=(stop,))
    if verdict.aim == "unrelated":
        passing = sum(ruling.standing == "passes" for ruling in order)
        judged = any(check.standing != "not judged" for ruling in order for check in ruling.checks)
        count = f"{passing} of {len(order)} meet the specification." if judged else ""
        return Headline("These cases differ in their part, start or end, so none is ranked above another.", count)
    if not usable:
        why = f"The nearest, {first.result.name}, fails on {failure_words(first, units)}."
        return Headline("No case meets the specification.", f"{why} {fix_words(first, recipe, units)}".strip(), "bad")
    if verdict.aim == "hardens":
        return Headline(
            "No case that can be used hardens the part.", f"Those that remain take: {_times(usable)}.", "bad"
        )
    if verdict.aim == "usual":
        too_slow = next(notice for notice in first.result.warnings if notice.code == TOO_SLOW)
        why = f"{too_slow.text.show(units)} Add a faster quench, or choose a grade that hardens more deeply."
        return Headline(
            f"No quench here is sure to harden this {material}.", why, "warning", stated_warnings=(too_slow,)
        )
    why = (
        "The quickest quench may crack it. Specify the cooling rate that its data sheet asks for, to find the mildest."
    )
    return Headline(f"No hardness is known for {material}, so no quench is recommended.", why, "warning")


def headline(verdict: Recommendation, units: Units, recipe: Recipe | None = None) -> Headline:
    """Put the verdict on a study into words. `recipe` is that of the first case in the verdict's order."""
    if not verdict.order:
        return Headline("No case has an answer yet.")
    if len(verdict.order) == 1:
        return case_headline(verdict.order[0], units, recipe)
    best = verdict.best
    if best is None:
        return _no_winner(verdict, units, recipe)
    if best.risks_cracks and verdict.aim in ("meets", "hardens"):
        of_best = case_headline(best, units, recipe, "is the mildest that does")
        enough = " enough" if verdict.aim == "meets" else ""
        return replace(
            of_best,
            text=f"Only a quench with a risk of cracks hardens the part{enough}. {of_best.text}",
            tone="warning",
        )
    of_best = case_headline(best, units, recipe, _merit(verdict, best))
    of_best = replace(of_best, reason=f"{of_best.reason} {_soft_load_elsewhere(verdict, best)}".strip())
    return replace(of_best, details=tuple(filter(None, [*of_best.details, _runner_up(verdict, best, units)])))
