"""Import a table of materials, media or equipment.

A preview comes first, and changes nothing. Then either every entry is stored, or none is.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from lumped.formats.library.certificate import EndQuenchColumns, amount_in, read_materials, readings_in
from lumped.formats.library.columns import COLUMNS
from lumped.formats.library.equipment import TRIAL_KEYS, medium_cell
from lumped.formats.library.exporting import rows_of
from lumped.formats.library.practice import PAIR_KEYS
from lumped.formats.library.rows import Record, entry_from_records
from lumped.formats.notices import noticing
from lumped.formats.tables import Row, Table, read_table
from lumped.library import Category, Entry, Library, queries
from lumped.library.entries import id_from
from lumped.model.equipment import Equipment
from lumped.model.measures import ROOM_TEMPERATURE
from lumped.model.medium import Medium
from lumped.model.messages import InputError, LumpedError, Text
from lumped.model.steel import ELEMENTS

_MAX_PROBLEMS_LISTED = 200


@dataclass
class Preview:
    """What an import would do. Each error and warning names its row.

    `changed` entries would replace the user's own. `queries` are warnings about unusual values, which the user must
    accept.
    """

    new: list[Entry] = field(default_factory=list)
    changed: list[Entry] = field(default_factory=list)
    unchanged: list[Entry] = field(default_factory=list)
    errors: list[Text] = field(default_factory=list)
    queries: list[Text] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def counts(self) -> str:
        """A summary of how many entries would be added, replaced and left unchanged."""
        return f"{len(self.new):,} added, {len(self.changed):,} replaced, {len(self.unchanged):,} unchanged"


def preview_import(library: Library, category: Category, data: bytes, name: str) -> Preview:
    """Return what importing a file would do. Raise InputError only if the file as a whole cannot be read."""
    if category == "materials":
        table, end_quench = read_materials(data, name)
    else:
        table = read_table(data, name, COLUMNS[category])
        end_quench = {}
    builtin = {row.id for row in library.listing(category) if row.builtin}
    present = {entry.id: entry for entry in library.entries(category)}
    preview = Preview(notes=table.notes)
    groups, errors = _records_by_id(table, end_quench, builtin, preview.queries)
    for id, records in groups.items():
        row = records[0][0]
        preview.notes += _keep_cold_density(records)
        try:
            entry = entry_from_records(category, id, records, partial(_medium_named, library, present.get(id)))
        except InputError as error:
            errors.append((row.number, error.text))
            continue
        if id in present and rows_of(entry) == rows_of(present[id]):
            preview.unchanged.append(entry)
        elif id in builtin:
            problem = f'"{id}" is built in and cannot be changed. Give these rows another id, or remove them.'
            errors.append((row.number, InputError(row.place("id"), problem).text))
        else:
            (preview.changed if id in present else preview.new).append(entry)
            preview.queries += [Text(f"{row.place()}: ", query.text) for query in queries(entry)]
    preview.errors = [text for _, text in sorted(errors, key=lambda error: error[0])]
    return preview


def _medium_named(library: Library, stored: Entry | None, name: str) -> Medium:
    """Return the medium with this name.

    Equipment that is already stored keeps its own copy of its medium, which the library may no longer have.
    """
    if isinstance(stored, Equipment) and name == medium_cell(stored.medium):
        return stored.medium
    return library.medium(name)


def _keep_cold_density(records: list[Record]) -> list[str]:
    """Keep only the density that is nearest to room temperature, if several are given, and return a note on it.

    A part's sizes are measured cold, and its mass does not change.
    """
    given = [(row, values) for row, values in records if "density" in values and "temperature" in values]
    if len({values["density"] for _, values in given}) < 2:
        return []
    if len({values["temperature"] for _, values in given}) < len(
        given
    ):  # these are different entries, or a typing error
        return []
    kept, _ = min(given, key=lambda record: abs(record[1]["temperature"] - ROOM_TEMPERATURE))
    for row, values in given:
        if row is not kept:
            del values["density"]
    return [f"{kept.place()}: this density is used at every temperature, since a part's sizes are taken cold."]


def _records_by_id(
    table: Table, end_quench: EndQuenchColumns, builtin: set[str], warnings: list[Text]
) -> tuple[dict[str, list[Record]], list[tuple[int, Text]]]:
    """Return the rows of each entry whose cells can all be read, and the row number and error of each unreadable cell.

    Warnings about cells are added to `warnings`.
    """
    keys = ["name", *(key for key in table.placed if key not in ("id", "name", "heat", *end_quench)), "jominy"]
    groups: dict[str, list[Record]] = defaultdict(list)
    errors: dict[Text, int] = {}
    ids_by_name: dict[str, str] = {}
    unreadable_ids = set()
    id = ""
    for row in table.rows:
        values: dict[str, Any] = {}
        try:
            id = _id_of(row, ids_by_name, builtin) or id
            ids_by_name[_name_of(row)] = id
        except InputError as error:
            errors[error.text] = row.number
            continue
        for key in keys:
            try:
                with noticing() as notices:
                    value = _value_of(row, key, end_quench)
            except InputError as error:
                errors[error.text] = row.number
                unreadable_ids.add(id)
            else:
                if value is not None:
                    values[key] = value
                warnings += [Text(f"{row.place(key)}: ", notice.text) for notice in notices]
        groups[id].append((row, values))
    readable = {id: records for id, records in groups.items() if id not in unreadable_ids}
    return readable, [(number, text) for text, number in errors.items()]


def _name_of(row: Row) -> str:
    """Return an entry's name. A certificate's row is named by its grade and its heat number."""
    heat = row.text("heat")
    if not heat:
        return row.text("name")
    label = heat if heat.lower().startswith("heat") else f"Heat {heat}"
    return f"{row.text('name')} {label}".strip()


def _value_of(row: Row, key: str, end_quench: EndQuenchColumns) -> Any:
    """Return a cell's value, or None if it is empty. Elements are in per cent, and "jominy" has the J columns."""
    if key == "name":
        return _name_of(row) or None
    if key == "jominy":
        return readings_in(row, end_quench) or None
    if key in ELEMENTS:
        return amount_in(row, key)
    if row.table.placed[key].column.kind:
        return row.value(key)
    return row.text(key) or None


def _id_of(row: Row, ids_by_name: dict[str, str], builtin: set[str]) -> str:
    """Return the id of the row's entry, which is made from its name if no id is given.

    A point of a curve may have neither. Its id is then "", and it belongs to the entry above.
    """
    if row.text("id"):
        return id_from(row.text("id")) or row.text("id")
    if name := _name_of(row):
        return ids_by_name.get(name) or id_from(f"my {name}" if id_from(name) in builtin else name) or name
    point_keys = ("temperature", "surface_temperature", "for_agitation", *PAIR_KEYS, *TRIAL_KEYS)
    if not any(map(row.text, point_keys)) or row.text("kind"):
        raise InputError(row.place("name"), "is missing.")
    return ""


def commit_import(library: Library, preview: Preview, *, accept_queried: bool = False, replace: bool = False) -> None:
    """Store every new and changed entry, or raise with the reasons and store none."""
    if preview.errors:
        raise _refusal("invalid", "Fix these and import again:", preview.errors)
    if preview.queries and not accept_queried:
        raise _refusal("queried", "Fix these values, or accept them if they are right:", preview.queries)
    if preview.changed and not replace:
        ids = [Text(entry.id) for entry in preview.changed]
        raise _refusal("would-replace", "Give these new ids, or choose to replace your entries of the same id:", ids)
    library.save_all([*preview.new, *preview.changed], replace=bool(preview.changed))


def _refusal(code: str, advice: str, problems: list[Text]) -> LumpedError:
    """Return the error that says why nothing was imported."""
    lines = [Text("\n", problem) for problem in problems[:_MAX_PROBLEMS_LISTED]]
    rest = f"\n… and {len(problems) - _MAX_PROBLEMS_LISTED:,} more." if len(problems) > _MAX_PROBLEMS_LISTED else ""
    return LumpedError(code, f"Nothing was imported. {advice}", *lines, rest)
