"""Materials, media and shapes in TOML files, and the shelf of library entries that a file carries with it."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, Protocol

from lumped.formats.codecs import (
    BOOLEAN,
    PLAIN_NUMBER,
    TEXT,
    WHOLE,
    Codec,
    Record,
    choice,
    listed,
    quantity,
    tabulated,
    within,
)
from lumped.model import measures
from lumped.model.material import ELEMENTS, Composition, Material, Steel
from lumped.model.medium import GASES, Agitation, GasFlow, Medium
from lumped.model.messages import InputError
from lumped.model.shapes import SHAPES, Layer, Plate, Shape, size_kind
from lumped.model.sources import QUALITY_WORDS, Source, Sources
from lumped.physics.steel.phases import generic_steel

TEMPERATURE = quantity(measures.TEMPERATURE)
DENSITY = quantity(measures.DENSITY)
SPECIFIC_HEAT = quantity(measures.SPECIFIC_HEAT)
H = tabulated(measures.TEMPERATURE, measures.HEAT_TRANSFER)
FLOW = {"pressure": quantity(measures.PRESSURE), "velocity": quantity(measures.VELOCITY)}


class Lookup(Protocol):
    """What a file needs of a library."""

    def material(self, id: str, /) -> Material: ...
    def medium(self, id: str, /) -> Medium: ...


def _default_library() -> Lookup:
    from lumped.library import open_library

    return open_library()


class Shelf:
    """The entries that a file refers to by id. Those written in the file win over the library's, so that it gives the
    same answer anywhere. The library is opened only if it is needed."""

    def __init__(self, library: Lookup | None = None) -> None:
        self._library = library
        self.materials: dict[str, Material] = {}
        self.media: dict[str, Medium] = {}

    @property
    def library(self) -> Lookup:
        self._library = self._library or _default_library()
        return self._library

    def material(self, id: str) -> Material:
        if id not in self.materials:
            self.materials[id] = self.library.material(id)
        return self.materials[id]

    def medium(self, id: str) -> Medium:
        if id not in self.media:
            self.media[id] = self.library.medium(id)
        return self.media[id]

    def take_from(self, tables: dict[str, Any]) -> None:
        """Move a file's [materials.ID] and [media.ID] tables onto the shelf."""
        for key, shelved, codec in self._sections():
            section = tables.pop(key, {})
            if not isinstance(section, dict) or not all(isinstance(raw, dict) for raw in section.values()):
                raise InputError(key, f"must hold tables that are named by their ids, like [{key}.my-id].")
            for id, raw in section.items():
                shelved[id] = replace(within(f"{key}.{id}", codec, raw, self), id=id)

    def as_tables(self) -> dict[str, Any]:
        return {
            key: {id: codec.write(replace(entry, id=""), self) for id, entry in shelved.items()}
            for key, shelved, codec in self._sections()
            if shelved
        }

    def _sections(self) -> list[tuple[str, dict[str, Any], Codec]]:
        return [("materials", self.materials, MATERIAL), ("media", self.media, MEDIUM)]


_SOURCE = Record(Source, quality=choice(list(QUALITY_WORDS)), citation=TEXT)


def _read_sources(raw: Any, shelf: Shelf) -> Sources:
    if not isinstance(raw, dict):
        raise InputError("", 'must be a table like { density = { quality = "measured", citation = "Lab report 12" } }.')
    return tuple((field, within(field, _SOURCE.codec, raw[field], shelf)) for field in sorted(raw))


_DESCRIPTION = {
    "name": TEXT,
    "id": TEXT,
    "family": TEXT,
    "aliases": listed(TEXT),
    "note": TEXT,
    "sources": Codec(_read_sources, lambda sources, shelf: {key: _SOURCE.write(one, shelf) for key, one in sources}),
}
COMPOSITION = Record(Composition, **dict.fromkeys(ELEMENTS, PLAIN_NUMBER))
_STEEL = Record(Steel, composition=COMPOSITION.codec, grain_size=PLAIN_NUMBER, martensite_start=TEMPERATURE)
_PLAIN_MATERIAL = Record(
    Material,
    **_DESCRIPTION,
    density=DENSITY,
    specific_heat=tabulated(measures.TEMPERATURE, measures.SPECIFIC_HEAT),
    conductivity=tabulated(measures.TEMPERATURE, measures.CONDUCTIVITY),
    emissivity=PLAIN_NUMBER,
    melting_point=TEMPERATURE,
)
_MATERIAL_KEYS = Record(dict, **_PLAIN_MATERIAL.fields, **_STEEL.fields, base=TEXT)
_THERMAL = ("density", "specific_heat", "conductivity")


def _read_material(raw: Any, shelf: Shelf) -> Material:
    """A library id; or a table of properties, which may change those of a `base` entry or be only a composition."""
    if isinstance(raw, str | int):
        return shelf.material(str(raw).strip())
    values = _MATERIAL_KEYS.values(raw, shelf)
    base = within("base", MATERIAL, values.pop("base"), shelf) if "base" in values else None
    if steel := {key: values.pop(key) for key in _STEEL.fields if key in values}:
        if "composition" not in steel and not (base and base.steel):
            raise InputError("composition", "is missing. Give it like { C = 0.4, Mn = 0.85 }.")
        values["steel"] = replace(base.steel, **steel) if base and base.steel else Steel(**steel)
    missing = [key for key in _THERMAL if key not in values]
    if base is None and missing and steel:
        base = generic_steel(values["steel"])
    if base is None and missing:
        raise InputError(missing[0], "is missing. A material needs density, specific_heat and conductivity.")
    return base.edited(**values) if base else Material(**values)


def _write_material(material: Material, shelf: Shelf) -> Any:
    if material.id and shelf.materials.setdefault(material.id, material) == material:
        return material.id
    return _PLAIN_MATERIAL.write(material, shelf) | (_STEEL.write(material.steel, shelf) if material.steel else {})


MATERIAL = Codec(_read_material, _write_material)


def _either(first: Codec, is_second: Callable[[Any], bool], second: Codec) -> Codec:
    return Codec(
        lambda raw, shelf: (second if isinstance(raw, dict) else first).read(raw, shelf),
        lambda value, shelf: (second if is_second(value) else first).write(value, shelf),
    )


_MEDIUM = Record(
    Medium,
    **_DESCRIPTION,
    h=_either(H, lambda h: isinstance(h, GasFlow), Record(GasFlow, gas=choice(GASES), **FLOW).codec),
    temperature=TEMPERATURE,
    h_range=listed(PLAIN_NUMBER, 2),
    temperature_range=listed(TEMPERATURE, 2),
    agitation=TEXT,
    agitations=listed(Record(Agitation, name=TEXT, h=H).codec),
    transparent=BOOLEAN,
    density=DENSITY,
    specific_heat=SPECIFIC_HEAT,
    flash_point=TEMPERATURE,
    working_limit=TEMPERATURE,
)


def set_like(base: Medium, medium: Medium) -> Medium:
    """`base` at the agitation, pressure and velocity of `medium`, as far as it has those choices."""
    try:
        return base.adjusted(**medium.settings)
    except InputError:
        return base


def _read_medium(raw: Any, shelf: Shelf) -> Medium:
    return _MEDIUM.read(raw, shelf) if isinstance(raw, dict) else shelf.medium(TEXT.read(raw, shelf).strip())


def _write_medium(medium: Medium, shelf: Shelf) -> Any:
    if medium.id and set_like(shelf.media.setdefault(medium.id, medium), medium) == medium:
        return medium.id
    return _MEDIUM.write(medium, shelf)


MEDIUM = Codec(_read_medium, _write_medium)

_LAYER = Record(Layer, thickness=quantity(measures.LENGTH), material=MATERIAL)
_PLATE_KEYS = {"cooled_faces": WHOLE, "layers": listed(_LAYER.codec), "layered_faces": WHOLE}
_SHAPES = {
    kind: Record(
        shape,
        **{name: quantity(size_kind(name)) for name in shape.size_names()},
        **(_PLATE_KEYS if shape is Plate else {}),
    )
    for kind, shape in SHAPES.items()
}


def _read_shape(raw: Any, shelf: Shelf) -> Shape:
    if not isinstance(raw, dict) or "kind" not in raw:
        raise InputError("", 'must be a table with a kind, like { kind = "cylinder", diameter = "25 mm" }.')
    kind = within("kind", choice(list(SHAPES)), raw["kind"], shelf)
    return _SHAPES[kind].read({key: value for key, value in raw.items() if key != "kind"}, shelf)


SHAPE = Codec(_read_shape, lambda shape, shelf: {"kind": shape.kind, **_SHAPES[shape.kind].write(shape, shelf)})
