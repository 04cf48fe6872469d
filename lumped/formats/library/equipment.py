"""Read and write a tank or a furnace in a table. It takes one row, and each of its load trials takes another."""

from collections.abc import Callable, Iterator
from typing import Any

from lumped.formats.tables import Cell, Column
from lumped.model import measures as m
from lumped.model.equipment import Equipment, LoadTrial
from lumped.model.medium import Medium
from lumped.model.messages import InputError

EQUIPMENT_COLUMNS = (
    Column("kind", aliases=("type",), required=True),
    Column("medium", aliases=("quenchant", "atmosphere"), required=True),
    Column("agitation"),
    Column("concentration", m.FRACTION),
    Column("pressure", m.PRESSURE),
    Column("velocity", m.VELOCITY),
    Column("volume", m.BATH_VOLUME, ("tank volume",)),
    Column("temperature", m.TEMPERATURE, ("bath temperature", "bath", "temp")),
    Column("cooler", m.DUTY, ("cooler capacity",)),
    Column("min_temperature", m.TEMPERATURE, ("min temp", "lowest temperature")),
    Column("max_temperature", m.TEMPERATURE, ("max temp", "highest temperature")),
    Column("power", m.DUTY, ("net power",)),
    Column("max_load", m.MASS, ("largest load", "maximum load")),
    Column("trial_mass", m.MASS),
    Column("trial_section", m.LENGTH),
    Column("trial_factor", m.NUMBER),
)
TRIAL_KEYS = ("trial_mass", "trial_section", "trial_factor")
NO_LOWER_LIMIT = 0.0  # °C: below any furnace or tank that states no lowest temperature
_QUANTITY_KEYS = ("volume", "temperature", "cooler", "power", "max_load")
_SETTING_KEYS = ("agitation", "concentration", "pressure", "velocity")
_RANGE_KEYS = ("min_temperature", "max_temperature")

FindMedium = Callable[[str], Medium]


def medium_cell(medium: Medium) -> str:
    """Return the text that names a medium in a table."""
    return medium.id or medium.name


def equipment_records(equipment: Equipment) -> Iterator[dict[str, Cell]]:
    """Yield the table rows of a tank or a furnace, as cells by column key: its own row, then one for each trial."""
    first: dict[str, Cell] = {key: getattr(equipment, key) for key in ("kind", *_QUANTITY_KEYS)}
    first |= {"medium": medium_cell(equipment.medium), **equipment.medium.settings}
    yield first | dict(zip(_RANGE_KEYS, equipment.temperature_range or (), strict=False))
    for trial in equipment.trials:
        yield dict(zip(TRIAL_KEYS, (trial.mass, trial.section, trial.factor), strict=True))


def _all_or_none(values: dict[str, Any], keys: tuple[str, ...]) -> tuple[Any, ...] | None:
    """Return the values of keys that go together, or None if all are missing. Refuse an incomplete set."""
    missing = [key for key in keys if key not in values]
    if missing and len(missing) < len(keys):
        raise InputError(missing[0], f"is missing. Give {', '.join(keys).replace('_', ' ')} together.")
    return None if missing else tuple(values[key] for key in keys)


def trial_in(cells: dict[str, Any]) -> LoadTrial | None:
    """Return the load trial that one row gives, if it gives one."""
    if (given := _all_or_none(cells, TRIAL_KEYS)) is None:
        return None
    try:
        return LoadTrial(*given)
    except InputError as error:
        raise InputError(f"trial_{error.field}", error.problem) from None


def equipment_from(values: dict[str, Any], find_medium: FindMedium, **fields: Any) -> Equipment:
    """Build a tank or a furnace from its row's values, which are in SI units and keyed by column.

    `find_medium` looks up the medium that the row names. Further `fields`, such as the name, go to `Equipment`.
    """
    for key in ("kind", "medium"):
        if key not in values:
            raise InputError(key, "is missing.")
    try:
        medium = find_medium(values["medium"])
    except InputError as error:
        raise InputError("medium", error.problem) from None
    settings = {key: values[key] for key in _SETTING_KEYS if key in values}
    if "agitation" in settings and settings["agitation"] not in medium.agitation_choices:
        settings["agitation"] = settings["agitation"].lower()
    fields |= {key: values[key] for key in _QUANTITY_KEYS if key in values}
    fields["temperature_range"] = temperature_range(*(values.get(key) for key in _RANGE_KEYS))
    return Equipment(values["kind"].lower(), medium.adjusted(**settings), **fields)


def temperature_range(low: float | None, high: float | None) -> tuple[float, float] | None:
    """Return the range from its ends. The lowest temperature may be left out, as it is on a maker's plate."""
    if high is None:
        if low is not None:
            raise InputError("max_temperature", "is missing. A range of temperature needs its upper end.")
        return None
    return (min(high, NO_LOWER_LIMIT) if low is None else low), high
