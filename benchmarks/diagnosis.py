"""A blind test of "Why is it soft?" on synthetic loads, each with one hidden cause.

The loads come from Lumped's own model, so this tests the search and the ranking, and not the model. Their faults,
heats and noise are drawn here, apart from the diagnosis's steps and priors.
"""

import math
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from unittest.mock import patch

import numpy as np
from numpy.random import Generator

from lumped import Case, Requirements, open_library
from lumped.analysis.cycle.practice import hardening_temperature, with_hardening_temperature
from lumped.analysis.cycle.roles import compared_stage, stages_with_role
from lumped.analysis.cycle.tempers import temper_temperature, with_temper
from lumped.analysis.planning.readings import diagnosis
from lumped.analysis.planning.readings.assessment import assess
from lumped.analysis.planning.readings.causes import CAUSE_NAMES
from lumped.analysis.planning.readings.circumstances import tied_to
from lumped.analysis.planning.study import Answer, Question, answer_to
from lumped.analysis.planning.variables import VARIABLES
from lumped.formats.compare.study import parse_study
from lumped.model.readings import AFTERS, HardnessReading
from lumped.model.stage import Until

SEED = 20
CYCLES = (  # grade, diameter in mm, quench, and the specification: its place and its minimum in HRC
    ("4140", 30, 'medium = "oil-fast"', "surface", 34),
    ("4140", 65, 'medium = "polymer", concentration = "12 %"', "core", 28),
    ("4340", 90, 'medium = "oil-fast"', "core", 32),
    ("1045", 14, 'medium = "water"', "surface", 40),
    ("1045", 22, 'medium = "water"', "core", 26),
    ("5160", 28, 'medium = "oil-fast"', "core", 42),
    ("8640", 35, 'medium = "polymer", concentration = "15 %"', "core", 36),
    ("4130", 25, 'medium = "polymer", concentration = "8 %"', "surface", 30),
)
STUDY = """
requirements = {{ hardness = {{ least = "{least} HRC", most = "{most} HRC", at = "{at}" }} }}
[[case]]
material = "{grade}"
shape = {{ kind = "cylinder", diameter = "{diameter} mm" }}
cycle = "harden-and-temper"
quench = {{ {quench} }}
"""
CAUSES = (
    *("lean-heat", "weak-agitation", "warm-bath", "strong-polymer"),
    *("slow-transfer", "cold-furnace", "short-soak", "over-temper"),
)
PLACES = [HardnessReading(50, at, after) for at in ("surface", "core") for after in AFTERS]
WINDOW_HRC = 4
MAX_DRAWS = 20  # for each cycle and cause
MAX_LOADS = 5  # that are kept of those draws
NOTICEABLE_HRC = 1.5  # the fault itself must take this much from the specified hardness
TESTER_SIGMA = 1.0  # HRC


@dataclass(frozen=True)
class Trial:
    """A load's hidden cause, and the causes that were listed from one reading and from four."""

    cause: str
    one_reading: list[str]
    four_readings: list[str]


def _scaled_heat(case: Case, factors: dict[str, float], grain: float = 0.0) -> Case:
    """Return the case with these elements multiplied by their factors, and with `grain` added to the grain size."""
    steel = case.material.steel
    assert steel
    amounts = {name: getattr(steel.composition, name) * factor for name, factor in factors.items()}
    heat = replace(steel, composition=replace(steel.composition, **amounts), grain_size=steel.grain_size + grain)
    return replace(case, material=replace(case.material, steel=heat))


def ordinary_load(case: Case, random: Generator) -> Case:
    """Scatter what differs between sound loads: each element, the grain size, the quench's h and the temper."""
    factors = {"C": random.normal(1, 0.025)} | {name: random.normal(1, 0.06) for name in ("Mn", "Cr", "Mo", "Ni")}
    case = _scaled_heat(case, factors, grain=random.normal(0, 0.4))
    quench = compared_stage(case)
    case = case.with_stage(quench, replace(case.stages[quench], h_factor=random.lognormal(0, 0.08)))
    return with_temper(case, (temper_temperature(case) or 0) + random.normal(0, 4))


def _retimed(case: Case, indices: Sequence[int], factor: float, extra: float = 0.0) -> Case:
    """Return the case with these stages' times multiplied by `factor`, and lengthened by `extra` seconds."""
    for index in indices:
        stage = case.stages[index]
        case = case.with_stage(index, replace(stage, until=Until("time", stage.until.value * factor + extra)))
    return case


def with_fault(case: Case, cause: str, random: Generator) -> Case | None:
    """Give a load a fault of a random size, or return None if this cycle cannot have it."""
    quench = compared_stage(case)
    stage = case.stages[quench]
    match cause:
        case "lean-heat":
            alloy = {name: random.uniform(0.72, 0.95) for name in ("Mn", "Cr", "Mo", "Ni")}
            return _scaled_heat(case, {"C": random.uniform(0.88, 0.98), **alloy})
        case "weak-agitation":
            return VARIABLES["agitation"].write(case, int(random.integers(1, 3)))
        case "warm-bath":
            return VARIABLES["fluid"].write(case, stage.set_point + random.uniform(12, 45))
        case "strong-polymer":
            now = VARIABLES["concentration"].read(case)
            return None if now is None else VARIABLES["concentration"].write(case, now + random.uniform(0.03, 0.12))
        case "slow-transfer":
            return _retimed(case, stages_with_role(case, "transfer"), 1, random.uniform(20, 200))
        case "cold-furnace":
            return with_hardening_temperature(case, hardening_temperature(case) - random.uniform(40, 115))
        case "short-soak":
            return _retimed(case, stages_with_role(case, "heat"), random.uniform(0.12, 0.55))
    return with_temper(case, (temper_temperature(case) or 0) + random.uniform(15, 90))


def _listed_causes(case: Case, requirements: Requirements, readings: Sequence[HardnessReading]) -> list[str]:
    """Return the codes of the causes that the diagnosis lists for these readings, likeliest first."""
    assessed = assess(replace(case, readings=tuple(tied_to(case, reading) for reading in readings)), requirements)
    return [cause.code for cause in next(found for found in assessed.assessments if found.diagnosed).causes]


def trials_of(answer: Answer, at: str, minimum: float, random: Generator) -> Iterator[Trial]:
    """Yield the loads that a fault has taken below the specification, since only those would be asked about."""
    plan = answer.plan
    as_run = diagnosis.as_it_was_run(plan.on_timers)
    nominal = diagnosis.hardness_with(as_run, PLACES, [math.nan] * len(PLACES)).tolist()
    specified = PLACES.index(HardnessReading(50, at, "temper"))
    for cause in CAUSES:
        kept = 0
        for _ in range(MAX_DRAWS):
            sound = ordinary_load(as_run, random)
            if kept == MAX_LOADS or (faulty := with_fault(sound, cause, random)) is None:
                break
            true = diagnosis.hardness_with(faulty, PLACES, nominal)
            measured = np.maximum(np.round(2 * random.normal(true, TESTER_SIGMA)) / 2, 5)
            if not np.isfinite(true).all() or measured[specified] >= minimum:
                continue
            if diagnosis.hardness_with(sound, PLACES, nominal)[specified] - true[specified] < NOTICEABLE_HRC:
                continue
            kept += 1
            readings = [replace(place, hardness=hrc) for place, hrc in zip(PLACES, measured, strict=True)]
            from_one, from_four = (
                _listed_causes(plan.case, plan.requirements, used) for used in ([readings[specified]], readings)
            )
            yield Trial(cause, from_one, from_four)


def all_trials() -> Iterator[Trial]:
    """Yield the trials of every cycle in `CYCLES`."""
    random = np.random.default_rng(SEED)
    with tempfile.TemporaryDirectory() as folder:
        library = open_library(Path(folder) / "library.db")
        for grade, diameter, quench, at, minimum in CYCLES:
            text = STUDY.format(
                grade=grade, diameter=diameter, quench=quench, at=at, least=minimum, most=minimum + WINDOW_HRC
            )
            study = parse_study(text.encode(), library=library)
            (case,) = study.cases
            assert isinstance(case, Case)
            answer = answer_to(Question.of(study, case))
            assert isinstance(answer, Answer)
            # Every diagnosis of one cycle solves the same cases, so they are solved once.
            with patch.object(diagnosis, "solve_afresh", cache(diagnosis.solve_afresh)):
                yield from trials_of(answer, at, minimum, random)


def _row(title: str, trials: Sequence[Trial]) -> str:
    """Return a table row: how often the hidden cause came first, and among the first three."""
    counts = [
        sum(trial.cause in getattr(trial, readings)[:places] for trial in trials)
        for readings in ("one_reading", "four_readings")
        for places in (1, 3)
    ]
    return f"| {title} | {len(trials)} | {' | '.join(f'{count / len(trials):.0%}' for count in counts)} |"


def main() -> None:
    trials = list(all_trials())
    print(
        "| hidden cause | loads | one reading: first | in the first three | four readings: first | in the first three |"
    )
    print("| --- " * 6 + "|")
    for cause in CAUSES:
        if of_this_cause := [trial for trial in trials if trial.cause == cause]:
            print(_row(CAUSE_NAMES[cause], of_this_cause))
    print(_row("all", trials))
    commonest = [count / len(trials) for _, count in Counter(trial.cause for trial in trials).most_common(3)]
    print(f"Always naming the commonest causes: first {commonest[0]:.0%}, in the first three {sum(commonest):.0%}.")
    for readings in ("one_reading", "four_readings"):
        lengths = [len(getattr(trial, readings)) for trial in trials]
        label = readings.replace("_", " ")
        print(f"From {label}: {np.mean(lengths):.1f} causes are listed on average, and none for {lengths.count(0)}.")


if __name__ == "__main__":
    main()
