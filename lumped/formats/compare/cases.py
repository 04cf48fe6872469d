"""Read and write a case in a study file."""

from dataclasses import replace
from typing import Any

from lumped.analysis.cycle.roles import MIN_HARDENING_HEAT, compared_stage
from lumped.formats.compare.readings import READINGS
from lumped.formats.compare.stages import STAGE
from lumped.formats.toml.codecs import (
    BOOLEAN,
    PLAIN_NUMBER,
    SPECIFIC_HEAT,
    TEMPERATURE,
    TEXT,
    UNREAD,
    WHOLE,
    Codec,
    Record,
    choice,
    listed,
    quantity,
    within,
)
from lumped.formats.toml.entries import CarriedEntries
from lumped.formats.toml.equipment import EQUIPMENT
from lumped.formats.toml.materials import LUMP_MATERIAL, MATERIAL
from lumped.formats.toml.media import MEDIUM, SETTINGS
from lumped.formats.toml.shapes import SHAPE
from lumped.formats.units import parse_quantity
from lumped.library.cycles import DIRECT_QUENCH, READY_CYCLES, ready_cycle
from lumped.model import measures
from lumped.model.case import (
    MAX_STAGES,
    METHODS,
    Case,
    Load,
    Ranges,
)
from lumped.model.equipment import Equipment
from lumped.model.measures import ROOM_TEMPERATURE
from lumped.model.medium import Medium
from lumped.model.messages import InputError
from lumped.model.points import Point

_LOAD = Record(
    Load,
    parts=WHOLE,
    mass=quantity(measures.MASS),
    fixture_mass=quantity(measures.MASS),
    fixture_specific_heat=SPECIFIC_HEAT,
    handling=quantity(measures.TIME),
    part_mass=quantity(measures.MASS),
)
_RANGES = Record(
    Ranges,
    **dict.fromkeys(("h", "conductivity", "specific_heat", "emissivity", "size"), quantity(measures.FRACTION)),
    temperature=quantity(measures.DIFFERENCE),
)
_SHARE = Codec(
    lambda raw, _: parse_quantity(raw, measures.FRACTION) if isinstance(raw, str) else PLAIN_NUMBER.read(raw, None),
    PLAIN_NUMBER.write,
)
_POINT = Record(
    Point, name=TEXT, depth=quantity(measures.LENGTH), fraction=_SHARE, position=listed(quantity(measures.LENGTH))
)
CASE_KEYS = {
    "name": TEXT,
    "shape": SHAPE,
    "material": MATERIAL,
    "initial": TEMPERATURE,
    "emissivity": PLAIN_NUMBER,
    "method": choice(METHODS),
    "transformation": BOOLEAN,
    "load": _LOAD.codec,
    "ranges": _RANGES.codec,
    "points": listed(_POINT.codec),
    "readings": READINGS,
    "stage": UNREAD,
    "cycle": choice(list(READY_CYCLES)),
    "quench": UNREAD,
}
_CASE = Record(Case, **CASE_KEYS)
_LUMPED_CASE = Record(Case, **CASE_KEYS | {"material": LUMP_MATERIAL})


def repeated_tables(raw: Any, header: str, max_count: int) -> list[dict[str, Any]]:
    """Return the tables under a repeated [[header]]. A single table under [header] is accepted too."""
    key = header.rpartition(".")[2]
    tables = [raw] if isinstance(raw, dict) else raw
    if not isinstance(tables, list) or not tables or not all(isinstance(table, dict) for table in tables):
        raise InputError(key, f"is missing. Start each {key} with the line [[{header}]].")
    if len(tables) > max_count:
        raise InputError(key, f"the limit is {max_count:,} {key}s, and this has {len(tables):,}. Split it.")
    return tables


def quenchant_of(tank: Equipment) -> Medium:
    """Return a tank's medium at the tank's temperature, from which a ready cycle chooses its take-out temperature."""
    return tank.medium if tank.temperature is None else replace(tank.medium, temperature=tank.temperature)


def _read_ready_cycle(values: dict[str, Any], carried: CarriedEntries) -> Case:
    """Build the stages of a ready cycle. An `initial` that is as hot as a furnace is the temperature to heat to."""
    if "stage" in values:
        raise InputError("cycle", "takes the place of the stages. Give one or the other.")
    stated_quench = values.pop("quench", {})
    stated_quench = {"medium": stated_quench} if isinstance(stated_quench, str) else stated_quench
    if not isinstance(stated_quench, dict):
        raise InputError("quench", 'must be a table like { medium = "oil" }.')
    hardening_temperature = values.pop("initial") if values["initial"] >= MIN_HARDENING_HEAT else None
    if values["cycle"] == DIRECT_QUENCH:
        values.pop("initial", None)
    tank = (
        within("quench.equipment", EQUIPMENT, stated_quench["equipment"], carried)
        if "equipment" in stated_quench
        else None
    )
    medium = quenchant_of(tank) if tank else None
    if "medium" in stated_quench:
        medium = within("quench.medium", MEDIUM, stated_quench["medium"], carried)
    case = ready_cycle(medium=medium, temperature=hardening_temperature, library=carried, **values)
    index = compared_stage(case)
    default_quench = STAGE.write(case.stages[index], CarriedEntries())  # the file's own would start to carry the medium
    if tank and tank.temperature is not None:
        default_quench.pop("fluid", None)
    if stated_quench.keys() & {"medium", "h", "equipment"}:
        default_quench = {key: value for key, value in default_quench.items() if key not in ("medium", *SETTINGS)}
    return case.with_stage(index, within("quench", STAGE, default_quench | stated_quench, carried))


def read_case(raw: dict[str, Any], carried: CarriedEntries) -> Case:
    """Read a case that has either its own stages or a ready cycle."""
    lumped = str(raw.get("method")).strip().lower() == "lumped"
    record = _LUMPED_CASE if lumped else _CASE
    if "cycle" in raw:
        return _read_ready_cycle(record.values({"initial": f"{ROOM_TEMPERATURE} °C"} | raw, carried), carried)
    if "quench" in raw:
        raise InputError("quench", 'goes only with a ready cycle, such as cycle = "harden-and-temper".')
    values = record.values(raw, carried)
    stages = enumerate(repeated_tables(values.pop("stage", None), "case.stage", MAX_STAGES), start=1)
    return Case(stages=tuple(within(f"stage {n}", STAGE, stage, carried, ", ") for n, stage in stages), **values)


def write_case(case: Case, carried: CarriedEntries) -> dict[str, Any]:
    """Return the table of a case, with its stages in full."""
    stages = [STAGE.write(stage, carried) for stage in case.stages]
    return {"name": case.name, **_CASE.write(case, carried), "stage": stages}
