"""Choose the shop's furnaces from the sidebar. The choice is stored only in the stages, as in the Cycle tab."""

from dataclasses import replace

from lumped.analysis.cycle.roles import compared_stage, stages_with_role, with_roles
from lumped.model.stage import Role, Stage
from lumped.ui import fields, session
from lumped.ui.compare import cases
from lumped.ui.open_case import EQUIPMENT_PREFIX, choice_of, with_choice
from lumped.ui.open_study import OpenCase, OpenStudy

LABELS: dict[Role, str] = {"heat": "Heating furnace", "temper": "Tempering furnace", "age": "Ageing furnace"}
NO_FURNACE = ""


def _saved_furnaces() -> dict[str, str]:
    """Return the names of the library's furnaces, by key."""
    catalogue = session.catalogue()
    owned = (catalogue.equipment(row.id) for row in catalogue.search("equipment"))
    return {EQUIPMENT_PREFIX + item.id: item.name for item in owned if item.kind == "furnace"}


def _moved(stage: Stage, choice: str) -> Stage:
    """Put a stage in a furnace, or take it out of one. It keeps its set point."""
    moved = stage.in_medium(stage.medium) if choice == NO_FURNACE and stage.medium else with_choice(stage, choice)
    return replace(moved, fluid=stage.fluid_temperature)


def _picker(opened: OpenStudy, open_case: OpenCase, role: Role, furnaces: dict[str, str]) -> None:
    """Choose the furnace of the hottest stage with this role. Others with the role and the same place move with it."""
    cycle = with_roles(opened.cycle_of(open_case))
    indices = [index for index in stages_with_role(cycle, role) if index != compared_stage(cycle)]
    if not indices:
        return
    hottest = max((cycle.stages[index] for index in indices), key=lambda stage: stage.set_point)
    current = choice_of(hottest) if hottest.equipment else NO_FURNACE
    options = {NO_FURNACE: "None of ours", **furnaces}
    options.setdefault(current, hottest.place)
    choice = fields.select(LABELS[role], current, options, f"load:furnace:{role}")
    if choice == current:
        return
    stages = [
        _moved(stage, choice) if index in indices and choice_of(stage) == choice_of(hottest) else stage
        for index, stage in enumerate(cycle.stages)
    ]
    opened.set_stages(open_case, stages, range(len(stages)))
    opened.usual.discard("cycle")


def show(opened: OpenStudy) -> None:
    """Draw a list of furnaces for each kind of heating in the cycle, if the library has a furnace."""
    furnaces = _saved_furnaces()
    if not (furnaces and opened.cases):
        return
    sharing = (open_case for open_case in opened.cases if "stages" not in open_case.own)
    open_case = cases.chosen(opened) or next(sharing, opened.cases[0])
    for role in LABELS:
        with fields.guard():
            _picker(opened, open_case, role, furnaces)
