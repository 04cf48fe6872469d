"""Read and write materials in TOML files."""

from dataclasses import replace
from functools import partial
from typing import Any

from lumped.formats.notices import notify
from lumped.formats.toml.codecs import (
    BOOLEAN,
    DENSITY,
    PLAIN_NUMBER,
    TEMPERATURE,
    TEXT,
    Codec,
    Record,
    quantity,
    tabulated,
    within,
)
from lumped.formats.toml.descriptions import DESCRIPTION
from lumped.formats.toml.practice import PRACTICE, TEMPERING
from lumped.formats.toml.steel import STEEL
from lumped.model import measures
from lumped.model.curves import Curve
from lumped.model.material import LIMIT_KINDS, NO_CONDUCTIVITY, Material
from lumped.model.measures import Kind, Unit
from lumped.model.messages import InputError, require_between, warning
from lumped.model.sources import Source
from lumped.model.steel import Steel
from lumped.model.unit_sizes import FOOT, HOUR

_LIMITS = Record(dict, **dict.fromkeys(LIMIT_KINDS, TEMPERATURE))
_PLAIN_MATERIAL = Record(
    Material,
    **DESCRIPTION,
    density=DENSITY,
    specific_heat=tabulated(measures.TEMPERATURE, measures.SPECIFIC_HEAT),
    conductivity=tabulated(measures.TEMPERATURE, measures.CONDUCTIVITY),
    emissivity=PLAIN_NUMBER,
    melting_point=TEMPERATURE,
    reacts_with_nitrate=BOOLEAN,
    limits=Codec(_LIMITS.read, lambda limits, carried: _LIMITS.write(dict(limits), carried)),
    practice=PRACTICE.codec,
    tempering=TEMPERING,
)
DIFFUSIVITY = Kind("diffusivity", "m²/s", "12 mm²/s", Unit("mm²/s", 1e-6), Unit("ft²/h", FOOT**2 / HOUR))
_MATERIAL_KEYS = Record(
    dict, **_PLAIN_MATERIAL.fields, **STEEL.fields, diffusivity=quantity(DIFFUSIVITY), base=TEXT, like=TEXT
)
_THERMAL_KEYS = ("density", "specific_heat", "conductivity")
_KEYS_FROM_LIKE = (*_THERMAL_KEYS, "emissivity", "melting_point", "limits", "reacts_with_nitrate", "family")
# Estimates, used only to split a known ρ·cp into a density and a specific heat.
_MIN_METAL_CONDUCTIVITY = 8.0  # W/(m·K)
_METAL_SPECIFIC_HEAT = 500.0  # J/(kg·K)
_NON_METAL_SPECIFIC_HEAT = 1000.0  # J/(kg·K)


def _from_diffusivity(values: dict[str, Any], diffusivity: float) -> dict[str, Any]:
    """Return the missing properties that follow from the diffusivity, α = k / (ρ·cp)."""
    require_between("diffusivity", diffusivity, 1e-10, 1, DIFFUSIVITY)
    density, specific_heat, conductivity = map(values.get, _THERMAL_KEYS)
    if isinstance(specific_heat, Curve) or isinstance(conductivity, Curve):
        raise InputError("diffusivity", "goes only with constant values. Give density and specific_heat in its place.")
    if conductivity is None and density and specific_heat:
        return {"conductivity": diffusivity * density * specific_heat}
    if not conductivity or (density and specific_heat):
        raise InputError("diffusivity", "goes with conductivity, or with density and specific_heat, but not all three.")
    capacity = conductivity / diffusivity
    if density or specific_heat:
        return {"specific_heat": capacity / density} if density else {"density": capacity / specific_heat}
    assumed_specific_heat = _METAL_SPECIFIC_HEAT if conductivity > _MIN_METAL_CONDUCTIVITY else _NON_METAL_SPECIFIC_HEAT
    note = "Only density × specific heat follows from the diffusivity. Times are right, but masses are a guess."
    notify(warning("mass-assumed", note))
    sources = {"density": Source("estimate"), "specific_heat": Source("estimate")} | dict(values.get("sources", ()))
    description = {"sources": tuple(sorted(sources.items())), "note": values.get("note", note)}
    return {"density": capacity / assumed_specific_heat, "specific_heat": assumed_specific_heat, **description}


def _completed_like(similar: Material, values: dict[str, Any]) -> dict[str, Any]:
    """Return the values, with the thermal properties that they lack taken from a similar material, with their sources.

    Unlike a `base`, it gives nothing that belongs to its grade: no composition, practice or tempering table.
    """
    borrowed = {key: getattr(similar, key) for key in _KEYS_FROM_LIKE if key not in values}
    sources = {key: source for key, source in similar.sources if key in borrowed} | dict(values.get("sources", ()))
    return values | borrowed | {"sources": tuple(sorted(sources.items()))}


def _read_material(raw: Any, carried: Any, *, lumped: bool = False) -> Material:
    """Read a material from its name in the library, or from a table of properties.

    The table may change those of a `base` entry, borrow those of an entry that it is `like`, or give only a steel's
    composition. With `lumped`, it may leave out the conductivity.
    """
    if isinstance(raw, str | int | float):
        return carried.material(f"{raw:.4f}" if isinstance(raw, float) else str(raw).strip())  # 1.7225 is a steel
    values = _MATERIAL_KEYS.values(raw, carried)
    base = within("base", MATERIAL, values.pop("base"), carried) if "base" in values else None
    if "diffusivity" in values:
        values |= _from_diffusivity(values, values.pop("diffusivity"))
    if "like" in values:
        similar = within("like", MATERIAL, values.pop("like"), carried)
        values = _completed_like(similar, values)
    if steel := {key: values.pop(key) for key in STEEL.fields if key in values}:
        if "composition" not in steel and not (base and base.steel):
            raise InputError("composition", "is missing. Give it like { C = 0.4, Mn = 0.85 }.")
        values["steel"] = replace(base.steel, **steel) if base and base.steel else Steel(**steel)
    missing = [key for key in _THERMAL_KEYS if key not in values]
    if base is None and missing and steel:
        from lumped.physics.steel.phases import generic_steel  # here, so that filling a new library loads no NumPy

        base = generic_steel(values["steel"])
    if base is None and missing == ["conductivity"]:
        if not lumped:
            raise InputError("conductivity", 'is missing. Only a case with method = "lumped" can do without it.')
        values["conductivity"] = NO_CONDUCTIVITY
    elif base is None and missing:
        needs = "density, specific_heat and conductivity; or conductivity and diffusivity"
        raise InputError(missing[0], f"is missing. A material needs {needs}.")
    return base.edited(**values) if base else Material(**values)


def _write_material(material: Material, carried: Any) -> Any:
    """Write the material's id if the file can carry it under that id, or else all its values."""
    if material.id and carried.materials.setdefault(material.id, material) == material:
        return material.id
    return _PLAIN_MATERIAL.write(material, carried) | (STEEL.write(material.steel, carried) if material.steel else {})


MATERIAL = Codec(_read_material, _write_material)
LUMP_MATERIAL = Codec(partial(_read_material, lumped=True), _write_material)  # which may leave out its conductivity
