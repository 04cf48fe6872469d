"""The inputs that all cases share."""

from dataclasses import replace

import streamlit as st

from lumped.model.curves import constant_of
from lumped.model.measures import TEMPERATURE
from lumped.ui import display, fields
from lumped.ui.bench import Bench
from lumped.ui.compare.cycles import CYCLES, OTHER, STAGE_NAMES, cycle_of, use_cycle
from lumped.ui.editors.entries import entry_options, material_editor
from lumped.ui.editors.shape import shape_editor
from lumped.ui.editors.stage import ending_picker, ending_value


def _other_stages(bench: Bench) -> None:
    """The one figure of each stage around the quench. The Cases tab has the rest."""
    stages = bench.shared.stages
    places = iter([place for _ in range(len(stages) // 2 + 1) for place in st.columns(2)] if len(stages) > 1 else [])
    if stages[0].name == "Heat" and (furnace := constant_of(stages[0].fluid_temperature)) is not None:
        with next(places), fields.guard():
            if (wanted := fields.number("Furnace", furnace, TEMPERATURE, "shared:furnace")) != furnace:
                for index, stage in enumerate(stages):
                    if stage.station == stages[0].station:
                        bench.set_stage(index, replace(stage, fluid=wanted))
    for index, stage in enumerate(bench.shared.stages):
        if index != bench.position and stage.until.kind != "ms":
            name = stage.name if stage.name in STAGE_NAMES else f"Stage {index + 1}"
            with next(places), fields.guard():
                bench.set_stage(index, replace(stage, until=ending_value(stage.until, f"shared:{name}", name)))


def show(bench: Bench) -> None:
    bench.shared = replace(bench.shared, shape=shape_editor(bench.shared.shape, "shared:shape"))
    bench.shared = replace(bench.shared, material=material_editor(bench.shared.material, "shared:material"))
    start, target = st.columns(2)
    in_use = [slot.quench.medium for slot in bench.slots if slot.quench.medium and slot.medium_id]
    options = entry_options("media", "shared:media", in_use, aliases=False)
    with fields.guard():
        bench.keep_media(
            fields.several("Media", bench.medium_ids, options, "shared:media", placeholder="Choose media", wrap=True)
        )
    with fields.guard():
        fluid = fields.optional_number(
            "Media at", bench.fluid, TEMPERATURE, "shared:fluid", "each at its own temperature"
        )
        if fluid != bench.fluid:
            bench.set_fluid(fluid)
    bench.follow_the_part()

    cycle = cycle_of(bench)
    names = {name: name for name in [*CYCLES, *([OTHER] if cycle == OTHER else [])]}
    if (chosen := fields.select("Cycle", cycle, names, "shared:cycle")) != cycle:
        with fields.guard():
            use_cycle(bench, chosen)
            fields.show_afresh()
            st.rerun()
    _other_stages(bench)
    label = "The quench ends when" if len(bench.shared.stages) > 1 else "Ends when"
    until = ending_picker(bench.quench.until, "shared:until", label)
    with start, fields.guard():
        bench.shared = replace(
            bench.shared, initial=fields.number("Start", bench.shared.initial, TEMPERATURE, "shared:initial")
        )
    with target, fields.guard():
        until = ending_value(until, "shared:until", "Quench" if len(bench.shared.stages) > 1 else "")
        bench.set_stage(bench.position, replace(bench.quench, until=until))
    if own := sum(bool(slot.own.keys() & {"shape", "material", "initial", "stages"}) for slot in bench.slots):
        display.note(
            f"{'One case has' if own == 1 else f'{own} cases have'} settings that override these: see the Cases tab."
        )
