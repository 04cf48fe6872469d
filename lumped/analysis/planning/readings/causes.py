"""The faults that can make a load softer or harder than predicted, each as a change to the case that was run.

The steps and the typical size of each fault are estimates of what happens in shops.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from lumped.analysis.cycle.practice import hardening_temperature, with_hardening_temperature
from lumped.analysis.cycle.roles import compared_stage, quench_of, roles_of, visits
from lumped.analysis.cycle.tempers import temper_temperature, with_temper
from lumped.analysis.media.cautions import BOILING_MARGIN, FLASH_MARGIN
from lumped.analysis.planning.variables import VARIABLES
from lumped.model.case import Case
from lumped.model.liquids import AGITATIONS, MAX_CONCENTRATION
from lumped.model.measures import DIFFERENCE, FRACTION, Measure, shop_time
from lumped.model.medium import GasFlow, Medium
from lumped.model.messages import Text, degrees
from lumped.model.stage import Stage, Until

CARBON_HALF_RANGE = 0.035  # per cent, either way from the middle of a grade
ALLOY_HALF_RANGE = 0.2  # as a fraction of each of these elements
HARDENING_ELEMENTS = ("Mn", "Cr", "Mo", "Ni")
ROOM_AIR = Medium(GasFlow("air"), 25.0, transparent=True, name="Still air")
HEAT_CODES = ("lean-heat", "rich-heat")
CAUSE_NAMES = {
    "lean-heat": "a lean heat of steel",
    "rich-heat": "a rich heat of steel",
    "weak-agitation": "weak agitation",
    "warm-bath": "a warm bath",
    "strong-polymer": "polymer that is too strong",
    "slow-transfer": "a slow transfer",
    "cold-furnace": "a low furnace temperature",
    "short-soak": "a short soak",
    "over-temper": "an over-temper",
    "under-temper": "an under-temper",
    "as-predicted": "the cycle itself",
}


@dataclass(frozen=True)
class Fault:
    """Something that may have gone wrong with a load, and that can have different sizes.

    `apply` returns the case with the fault at a given size, and `describe` says that in words. The sizes in `steps` are
    solved, and `typical` is the mean size of such a fault. Every fault's `steps` and `typical` are estimates.
    """

    code: str
    steps: tuple[float, ...]
    typical: float
    apply: Callable[[float], Case]
    describe: Callable[[float], Text]


def _heat(case: Case, direction: int) -> Iterator[Fault]:
    """Yield the fault of a rich heat (`direction` 1) or a lean one (−1), unless the heat has been measured.

    Its size is in half ranges of the grade's composition. The first step is an ordinary heat's departure.
    """
    steel = case.material.steel
    if steel is None:
        return

    def amounts(size: float) -> dict[str, float]:
        composition = steel.composition
        alloy = {
            name: getattr(composition, name) * (1 + direction * size * ALLOY_HALF_RANGE) for name in HARDENING_ELEMENTS
        }
        return {"C": max(composition.C + direction * size * CARBON_HALF_RANGE, 0.02), **alloy}

    def apply(size: float) -> Case:
        heat = replace(steel, composition=replace(steel.composition, **amounts(size)))
        return replace(case, material=replace(case.material, steel=heat))

    def describe(size: float) -> Text:
        analysis = ", ".join(f"{amount:.2f} % {name}" for name, amount in amounts(size).items() if amount)
        return Text(
            f"A {'rich' if direction > 0 else 'lean'} heat of steel, with about {analysis}. Check the certificate."
        )

    if not steel.jominy:  # otherwise the heat has been measured
        yield Fault("rich-heat" if direction > 0 else "lean-heat", (0.4, 0.8, 1.3), 0.6, apply, describe)


def _weak_agitation(case: Case) -> Iterator[Fault]:
    if (level := VARIABLES["agitation"].read(case)) and level > 1:
        yield Fault(
            "weak-agitation",
            tuple(range(1, int(level))),
            1.5,
            lambda size: VARIABLES["agitation"].write(case, level - size),
            lambda size: Text(f'Weak agitation: "{AGITATIONS[int(level - max(round(size), 1)) - 1]}" at the parts.'),
        )
    elif velocity := VARIABLES["velocity"].read(case):
        yield Fault(
            "weak-agitation",
            (0.3, 0.6, 0.9),
            0.4,
            lambda size: VARIABLES["velocity"].write(case, velocity * (1 - size)),
            lambda size: Text(
                "Weak gas flow: about ", Measure(1 - size, FRACTION, 1), " of its velocity at the parts."
            ),
        )


def _bath(case: Case) -> Iterator[Fault]:
    medium = quench_of(case).medium
    bath = VARIABLES["fluid"].read(case)
    if medium is None or medium.is_gas or bath is None:
        return
    limits = (
        medium.boils_at and medium.boils_at - BOILING_MARGIN,
        medium.flash_point and medium.flash_point - FLASH_MARGIN,
    )
    room = min((limit - bath for limit in limits if limit), default=100.0)
    if steps := tuple(step for step in (10.0, 20.0, 35.0, 55.0) if step < room):
        yield Fault(
            "warm-bath",
            steps,
            15.0,
            lambda size: VARIABLES["fluid"].write(case, bath + size),
            lambda size: Text("A warm bath: about ", degrees(round(bath + size)), ", and not ", degrees(bath), "."),
        )
    if (concentration := VARIABLES["concentration"].read(case)) is not None:
        yield Fault(
            "strong-polymer",
            tuple(step for step in (0.02, 0.05, 0.1, 0.15) if concentration + step <= MAX_CONCENTRATION),
            0.04,
            lambda size: VARIABLES["concentration"].write(case, concentration + size),
            lambda size: Text("Polymer that is too strong: about ", Measure(concentration + size, FRACTION, 2), "."),
        )


def _slow_transfer(case: Case) -> Iterator[Fault]:
    index = compared_stage(case)

    def apply(size: float) -> Case:
        delay = Stage(Until("time", size), medium=ROOM_AIR, role="transfer")
        return replace(case, stages=(*case.stages[:index], delay, *case.stages[index:]))

    quench = quench_of(case)
    if not (quench.medium and quench.medium.is_gas):
        longer = "A slow transfer: about {} longer than planned."
        yield Fault(
            "slow-transfer", (15, 40, 80, 150, 300), 45.0, apply, lambda size: Text(longer.format(shop_time(size)))
        )


def _furnace(case: Case) -> Iterator[Fault]:
    hot = hardening_temperature(case)
    yield Fault(
        "cold-furnace",
        (30, 55, 70, 85, 100, 130),
        45.0,
        lambda size: with_hardening_temperature(case, hot - size),
        lambda size: Text(
            "A low furnace temperature: about ", degrees(round(hot - size, -1)), ", and not ", degrees(hot), "."
        ),
    )
    heats = [visit for visit in visits(case, "heat") if visit[-1] < compared_stage(case)]
    if not heats:
        return
    planned = sum(case.stages[index].until.value for index in heats[-1])

    def shortened(size: float) -> Case:
        stages = list(case.stages)
        for index in heats[-1]:
            stages[index] = replace(stages[index], until=Until("time", stages[index].until.value * (1 - size)))
        return replace(case, stages=tuple(stages))

    def describe(size: float) -> Text:
        return Text(
            f"A short soak: about {shop_time(planned * (1 - size))} in the furnace, or a load that heats as slowly."
        )

    yield Fault("short-soak", (0.3, 0.5, 0.6, 0.7, 0.8, 0.9), 0.35, shortened, describe)


def _temper(case: Case, direction: int) -> Iterator[Fault]:
    temper = temper_temperature(case)
    if temper is None:
        return

    def describe(size: float) -> Text:
        what, way = ("An over-temper", "hotter") if direction > 0 else ("An under-temper", "cooler")
        return Text(f"{what}: the load was about ", Measure(round(size), DIFFERENCE), f" {way} than the set point.")

    code = "over-temper" if direction > 0 else "under-temper"
    yield Fault(code, (20, 45, 75, 120), 30.0, lambda size: with_temper(case, temper + direction * size), describe)


def faults_of(case: Case, softer: bool) -> list[Fault]:
    """Return the faults that could leave a case softer, or harder. Its stages must be timed, and state their roles."""
    if not softer:
        return [*_heat(case, 1), *_temper(case, -1)]
    if "quench" not in roles_of(case):
        return [*_heat(case, -1), *_temper(case, 1)]
    in_the_quench = *_weak_agitation(case), *_bath(case), *_slow_transfer(case)
    return [*_heat(case, -1), *in_the_quench, *_furnace(case), *_temper(case, 1)]
