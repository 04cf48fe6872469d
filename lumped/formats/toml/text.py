"""Parse and write TOML text. Errors say how to fix the file, and the output looks like a file written by hand."""

import io
import re
import tomllib
from collections.abc import Iterator
from typing import Any

import tomli_w

from lumped.formats.files import PDF, decode_text
from lumped.model.messages import InputError
from lumped.model.plain_numbers import plain_number

FORMAT = 1
ATTACHMENT = "inputs.toml"  # the file's name inside a PDF report
LINE_WIDTH = 120  # characters
# A string, or else a no-break space, which text pasted from a web page has between its keys and values.
_STRING_OR_NO_BREAK_SPACE = re.compile(r'"(?:[^"\\\n]++|\\.)*+"|\u00a0')
_BARE_DEGREES = re.compile(r"""["'][-−\d.,]{1,12} ?(?:[°º]|deg(?:rees)?)["']""")
_SCALE = re.compile(r"""\d ?(?:[°º]|deg(?:rees)?\.?)? ?([CF])["']""")
_TEXT_KEYS = ("title", "name", "note", "report", "aliases", "between", "point", "at")  # keys that hold no quantity
_PATH_HINT = (
    "Between double quotes a backslash starts a special character. Write a path with forward slashes, "
    "like \"C:/parts/shaft.stl\", or in single quotes, like 'C:\\parts\\shaft.stl'."
)
# The pattern of a line that TOML cannot read, with the advice for it. The first match is used.
_HINTS = (
    (r'=\s*"[^"\\]*(?:\\\\[^"\\]*)*\\(?:[^"\\]|"\s*(?:[,}]|$))', _PATH_HINT),
    (r"[“”‘’]", 'Use straight quotes (") in place of curly ones.'),
    (r"=\s*[-\d.,]+\s*[A-Za-z°]", 'Put a quantity in quotes, like "25 mm".'),
    (r'^[^"]*("[^"]*"[^"]*)*"[^"]*$', "A quote is not closed."),
    (r"\{[^}]*$", "A { table } must close on the line where it opens."),
    (r"=\s*[A-Za-z]", "Put text in quotes."),
)


def _attached_inputs(pdf: bytes, name: str) -> str:
    """Return the text of the inputs that are attached to a PDF report."""
    import logging

    import pypdf

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)  # its complaints would repeat the message below
    try:
        return pypdf.PdfReader(io.BytesIO(pdf)).attachments[ATTACHMENT][0].decode()
    except Exception:  # a damaged PDF raises errors of many types
        raise InputError(name, "this PDF carries no inputs. Open a report as Lumped wrote it, not a print.") from None


def _require_whole_paths(value: Any, name: str) -> None:
    """Refuse a path in which TOML has read a backslash and the next letter as a control character."""
    if isinstance(value, dict):
        path = value.get("file")
        if isinstance(path, str) and re.search(r"[\x08\t\n\f\r\x1b]", path):
            typed = tomli_w.dumps({"file": path[:200]}).strip().replace("\t", "\\t")
            raise InputError(name, f"cannot be read at {typed}. {_PATH_HINT}")
        value = list(value.values())
    for item in value if isinstance(value, list) else ():
        if isinstance(item, dict | list):
            _require_whole_paths(item, name)


def load_toml(data: bytes, name: str) -> dict[str, Any]:
    """Return the tables of a TOML file, or of the file that a PDF report carries.

    The key `format` is checked and removed.
    """
    text = _attached_inputs(data, name) if data.startswith(PDF) else decode_text(data, name)
    text = _STRING_OR_NO_BREAK_SPACE.sub(lambda match: match[0] if len(match[0]) > 1 else " ", text)
    try:
        tables = tomllib.loads(text)
        _require_whole_paths(tables, name)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        place = re.search(r"line (\d+)", str(error))
        line = text.split("\n")[int(place[1]) - 1].strip()[:200] if place else ""
        hint = next((hint for pattern, hint in _HINTS if re.search(pattern, line)), "Fix that line.")
        shown = f" The line reads: {line}" if line else ""
        raise InputError(name, f"cannot be read: {str(error)[:200]}. {hint}{shown}") from None
    version = tables.pop("format", FORMAT)
    version = int(version) if isinstance(version, str) and re.fullmatch(r"\d{1,3}", version) else version
    if isinstance(version, int) and version > FORMAT:
        raise InputError(name, f"has format {version}, and this version reads up to {FORMAT}. Update Lumped.")
    if version != FORMAT or isinstance(version, bool):
        raise InputError(name, f"format must be the number {FORMAT}.")
    scales = set(_SCALE.findall(text)) if _BARE_DEGREES.search(text) else set()
    return _with_scale(tables, scales.pop()) if len(scales) == 1 else tables


def _with_scale(value: Any, scale: str) -> Any:
    """Add the scale, C or F, to each bare temperature such as "850°". It is that of the file's other temperatures."""
    if isinstance(value, dict):
        return {key: item if key in _TEXT_KEYS else _with_scale(item, scale) for key, item in value.items()}
    if isinstance(value, list):
        return [_with_scale(item, scale) for item in value]
    return f"{value} {scale}" if isinstance(value, str) and _BARE_DEGREES.fullmatch(f'"{value}"') else value


def _key_text(key: str) -> str:
    """Write a key, in quotes if it needs them."""
    return tomli_w.dumps({key: 0}).removesuffix(" = 0\n")


def _value_text(value: Any) -> str:
    """Write a value on one line."""
    value = plain_number(value)
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_key_text(key)} = {_value_text(item)}" for key, item in value.items()) + " }"
    if isinstance(value, str) and value.isascii() and value.isprintable() and not re.search(r'["\\]', value):
        return f'"{value}"'  # the library goes letter by letter, which a CAD surface would make slow
    if isinstance(value, list):
        return "[" + ", ".join(map(_value_text, value)) + "]"
    return tomli_w.dumps({"v": value})[4:-1]


def _table_lines(table: dict[str, Any], path: str) -> Iterator[str]:
    """Yield the lines of a table. `path` is the table's own dotted name with a final dot, or is empty at the top.

    A value that fits on a line is written inline. Lists of tables, top-level tables and long tables get headers.
    """
    keys_with_headers = []
    for key, value in table.items():
        line = f"{_key_text(key)} = {_value_text(value)}"
        is_list_of_tables = isinstance(value, list) and bool(value) and isinstance(value[0], dict)
        if is_list_of_tables or (isinstance(value, dict) and (not path or len(line) > LINE_WIDTH)):
            keys_with_headers.append(key)
        elif isinstance(value, list) and len(line) > LINE_WIDTH:
            yield from [f"{_key_text(key)} = [", *(f"    {_value_text(row)}," for row in value), "]"]
        else:
            yield line
    for key in keys_with_headers:
        value = table[key]
        name = path + _key_text(key)
        for item in value if isinstance(value, list) else [value]:
            body = list(_table_lines(item, name + "."))
            if isinstance(value, list) or not body or body[0]:  # a table of tables needs no header of its own
                yield from ["", f"[[{name}]]" if isinstance(value, list) else f"[{name}]"]
            yield from body


def dump_toml(tables: dict[str, Any]) -> str:
    """Return the text of a file that holds these tables and the number of its format."""
    return "\n".join(_table_lines({"format": FORMAT, **tables}, "")) + "\n"
