"""The stage key `equipment`. Expected values are what was typed, or the study that was saved."""

from dataclasses import replace

import lumped as lp
from lumped.analysis.cycle.roles import quench_of
from lumped.formats.compare.study import parse_study, study_text
from lumped.model.equipment import LoadTrial

STUDY = """
[equipment.tank-1]
name = "Tank 1"
kind = "tank"
medium = "polymer"
concentration = "12 %"
agitation = "good"
volume = "2000 L"
temperature = "35 °C"

[[case]]
material = "4140"
shape = { kind = "cylinder", diameter = "25 mm", length = "100 mm" }
initial = "850 °C"
"""


class EmptyLibrary:
    def entry(self, *name):
        raise lp.InputError("", f"The library has no {name}.")

    material = medium = entry


def case_with(lines, library):
    return parse_study((STUDY + lines).encode(), library=library).cases[0]


def stage_with(keys, library):
    return case_with(f'stage = [{{ equipment = "tank-1", until = {{ core = "150 °C" }}{keys} }}]', library).stages[0]


def test_a_stage_takes_the_values_of_its_tank(built_in):
    stage = stage_with("", built_in)
    assert (stage.place, stage.fluid, stage.bath) == ("Tank 1", 35, lp.Bath(2.0))
    assert stage.medium.settings == {"agitation": "good", "concentration": 0.12}


def test_the_keys_of_a_stage_override_its_tank(built_in):
    stage = stage_with(', fluid = "45 °C", agitation = "mild", bath = { allowed_rise = "5 K" }', built_in)
    assert (stage.fluid, stage.bath) == (45, lp.Bath(2.0, allowed_rise=5))
    assert stage.medium.settings == {"agitation": "mild", "concentration": 0.12}
    assert stage_with(", bath = false", built_in).bath is None


def test_a_ready_cycle_quenches_in_a_tank(built_in):
    quench = quench_of(case_with('cycle = "harden-and-temper"\nquench = { equipment = "tank-1" }', built_in))
    assert replace(quench, role=None) == replace(stage_with("", built_in), until=quench.until)


def test_unknown_equipment_is_named_in_the_error(built_in):
    failed = case_with('stage = [{ equipment = "Pit 9", until = { core = "150 °C" } }]', built_in)
    assert 'stage 1, equipment: unknown equipment "Pit 9"' in str(failed.error)


def test_a_saved_study_opens_equal_with_an_empty_library(built_in):
    case = case_with('cycle = "heat-and-quench"\nquench = { equipment = "tank-1" }', built_in)
    trials = (LoadTrial(200, 0.006, 0.4),)
    furnace = lp.Equipment("furnace", built_in.medium("furnace"), power=45e3, trials=trials, name="Box", id="box")
    heat = case.stages[0].in_equipment(furnace)
    quench = case.stages[-1]
    changed = [
        heat,
        replace(heat, furnace=None),
        replace(heat, furnace=lp.Furnace(30e3)),
        heat.in_equipment(replace(furnace, power=60e3)),  # other values under the same id
        heat.in_equipment(replace(furnace, id="")),
        quench,
        replace(quench, bath=None, fluid=None),
        replace(quench, bath=lp.Bath(0.5), fluid=50),
        replace(quench, medium=quench.medium.adjusted("mild", concentration=0.08)),
        replace(quench, medium=built_in.medium("water")),
        quench.with_own_h(900),
    ]
    study = lp.Study([replace(case, stages=(stage,), name=str(number)) for number, stage in enumerate(changed)])
    assert parse_study(study_text(study).encode(), library=EmptyLibrary()) == study
