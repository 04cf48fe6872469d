"""The Cases tab: duplicate, rename or remove a case, or give it a part, a material or stages of its own."""

from dataclasses import replace

import streamlit as st

from lumped.analysis.conditions import main_stage
from lumped.model.case import MAX_STAGES
from lumped.model.measures import TEMPERATURE
from lumped.model.stage import Stage, Until
from lumped.report import words
from lumped.ui import display, fields, session
from lumped.ui.bench import Bench, Slot
from lumped.ui.editors.entries import material_editor
from lumped.ui.editors.shape import shape_editor
from lumped.ui.editors.stage import stage_editor

CHOSEN = "cases:chosen"


def _choose(slot: Slot) -> None:
    fields.settings()[CHOSEN] = slot.id


def _duplicate(bench: Bench, slot: Slot) -> None:
    with fields.guard():
        _choose(bench.duplicate(slot))


def _rearrange(slot: Slot, index: int, action: str) -> None:
    stages = list(slot.own["stages"])
    if action == "add":
        stages.insert(index + 1, Stage(Until("time", 60), medium=session.catalogue().medium("air-still")))
    elif action == "remove":
        del stages[index]
    else:
        stages.insert(index - 1, stages.pop(index))
    slot.own["stages"] = tuple(stages)
    fields.show_afresh()


def _stages(slot: Slot, key: str) -> None:
    stages = list(slot.own["stages"])
    for index, stage in enumerate(stages):
        own_key = f"{key}:{index}"
        with st.container(border=True):
            with st.container(horizontal=True, vertical_alignment="bottom"):
                name = fields.text(
                    f"Stage {index + 1}", stage.name, f"{own_key}:name", placeholder="Its name (optional)"
                )
                actions = (
                    ("up", "Move up", index == 0),
                    ("add", "Add a stage after", len(stages) >= MAX_STAGES),
                    ("remove", "Remove stage", len(stages) == 1),
                )
                for action, label, disabled in actions:
                    st.button(
                        label,
                        key=f"{own_key}:{action}",
                        disabled=disabled,
                        on_click=_rearrange,
                        args=(slot, index, action),
                    )
            stages[index] = stage_editor(replace(stage, name=name), own_key)
    slot.own["stages"] = tuple(stages)
    slot.quench = stages[main_stage(stages)]


def _owned(bench: Bench, slot: Slot, key: str) -> None:
    titles = {"shape": "Own part", "material": "Own material", "initial": "Own start", "stages": "Own stages"}
    if "load" in slot.own:
        titles["load"] = "Own load"
    with st.container(horizontal=True, gap="medium"), fields.guard():
        for name, title in titles.items():
            if not fields.toggle(title, name in slot.own, f"{key}:own:{name}"):
                slot.own.pop(name, None)
            elif name not in slot.own:
                slot.own[name] = bench.stages_around(slot.quench) if name == "stages" else getattr(bench.shared, name)
    if not slot.own.keys() & {"shape", "material", "initial"}:
        return
    left, right = st.columns(2, gap="medium")
    if "shape" in slot.own:
        with left:
            slot.own["shape"] = shape_editor(slot.own["shape"], f"{key}:shape")
    with right if "shape" in slot.own else left, fields.guard():
        if "material" in slot.own:
            slot.own["material"] = material_editor(slot.own["material"], f"{key}:material")
        if "initial" in slot.own:
            initial = fields.number("Start of this case", slot.own["initial"], TEMPERATURE, f"{key}:initial")
            slot.own["initial"] = replace(bench.shared, initial=initial).initial


def _method(bench: Bench, slot: Slot, key: str) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        method = slot.own.get("method", bench.shared.method)
        slot.own["method"] = fields.select("Method", method, words.METHOD_WORDS, f"{key}:method", width=220)
        if slot.own.get("material", bench.shared.material).steel:
            transformation = slot.own.get("transformation", bench.shared.transformation)
            slot.own["transformation"] = fields.toggle(
                "Steel transforms, with latent heat", transformation, f"{key}:transforms"
            )


def _drawn_above(bench: Bench) -> object:
    """What the sidebar and the list of cases show, both of which are drawn before this tab's edits."""
    cases = [(slot.name, slot.medium_id, slot.own.keys() - {"method", "transformation"}) for slot in bench.slots]
    return cases, bench.fluid


def show(bench: Bench) -> None:
    if not bench.slots:
        display.note("Choose a medium on the left to make a case.")
        return
    by_id = {slot.id: slot for slot in bench.slots}
    shown = _drawn_above(bench)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        slot = by_id[fields.pick("Case", {id: slot.name for id, slot in by_id.items()}, CHOSEN)]
        key = f"case:{slot.id}"
        slot.name = bench.free_name(fields.text("Name", slot.name, f"{key}:name") or slot.name, but=slot)
        st.button("Duplicate", icon=":material/content_copy:", on_click=_duplicate, args=(bench, slot))
        st.button("Remove", icon=":material/delete:", on_click=bench.slots.remove, args=(slot,))
    _owned(bench, slot, key)
    before = slot.quench.medium
    if "stages" in slot.own:
        _stages(slot, key)
    else:
        slot.quench = stage_editor(replace(slot.quench, bath=None), key, with_end=False)
    after = slot.quench.medium
    if before and slot.name.startswith(before.name) and before.name != (after and after.name):  # named after its medium
        slot.name = bench.free_name(after.name if after else "Own h", but=slot)
    _method(bench, slot, key)
    if shown != _drawn_above(bench):
        st.rerun()
