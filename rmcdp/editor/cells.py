"""Between a day file's values and the text of a row."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from rmcdp.dayfile.field import Fields
from rmcdp.dayfile.fields import BY_PLANT, DAY_FIELDS, KINDS, by_plant, flattened, split_key
from rmcdp.editor.draft import YES, Row, new_id
from rmcdp.editor.hours import hours_text, minutes_in
from rmcdp.sheets.cells.parser import CellError, Reading, Setting, read_cell
from rmcdp.sheets.cells.plus import firm_part, has_plus
from rmcdp.sheets.cells.will_call import expected_time, is_will_call
from rmcdp.sheets.values import fold

ESTIMATE = "~"
"""Before a travel time that is only an estimate."""
_IN_HOURS = frozenset(name for name, field in DAY_FIELDS.items() if field.in_hours)


def cell_text(value: Any) -> str:
    if isinstance(value, list | tuple):
        return ", ".join(map(cell_text, value))
    if isinstance(value, bool):
        return YES if value else ""
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def is_estimate(text: str) -> bool:
    return text.startswith((ESTIMATE, "≈"))


@lru_cache(maxsize=20_000)
def _read(field: str, text: str, units: str) -> Reading:
    if field in _IN_HOURS and (minutes := minutes_in(text)) is not None:
        return Reading(minutes)
    bare = _bare(field, text)
    # A cell that is no field of the day file, such as the site book's note of an earlier order, is text.
    name = field.rpartition(".")[2]
    return read_cell(name if name in KINDS else "note", bare, Setting(units=units))


def _bare(field: str, text: str) -> str:
    """Take off what a cell says beside its figure: that it is an estimate, a "plus" or a will-call."""
    if field == "travel_minutes" and is_estimate(text):
        return text[1:]
    if field == "demand" and has_plus(text):
        return firm_part(text) or text
    if field == "requested" and is_will_call(text):
        return expected_time(text) or ""
    if field == "percent" or field.startswith("spread."):
        return text.strip("+% ")
    return text


def read(row: Row, key: str, units: str) -> Reading:
    """Raises `CellError`."""
    text = row.cells.get(key, "")
    if is_as_in_the_file(row, key):
        return Reading(row.kept[key])
    return _read(split_key(key)[0], text, units)


def is_as_in_the_file(row: Row, key: str) -> bool:
    """Whether the cell still shows a value of the day file that its text would not give back."""
    text = row.cells.get(key, "")
    return key in row.kept and (text.removesuffix("+") if key == "demand" else text) == cell_text(row.kept[key])


def value_of(row: Row, key: str, units: str) -> Any:
    """Read the cell, or give None if it is empty or cannot be read."""
    try:
        return read(row, key, units).value
    except CellError:
        return None


def row_of(values: Mapping[str, Any], fields: Fields, units: str, row_id: str | None = None) -> Row:
    """Make a row from one record of a format 2 day file."""
    flat = {name: value for name, value in flattened(values).items() if name not in (*BY_PLANT, "estimated")}
    empty = {name: values[name] for name in BY_PLANT if values.get(name) == {}}
    flat |= {by_plant(name, plant): value for name in BY_PLANT for plant, value in values.get(name, {}).items()}
    cells = {key: text for key, value in flat.items() if split_key(key)[0] in fields and (text := cell_text(value))}
    for key in {by_plant("travel_minutes", plant) for plant in values.get("estimated", ())} & cells.keys():
        cells[key] = ESTIMATE + cells[key]
    for key in _IN_HOURS & cells.keys():
        cells[key] = hours_text(flat[key])
    if "demand" in cells and "plus" in cells:
        cells["demand"] += "+"
        del cells["plus"], flat["plus"]
    kept = {
        key: value for key, value in flat.items() if key not in cells or not _reads_as(key, cells[key], value, units)
    }
    return Row(id=row_id or new_id(), cells=cells, kept=kept | empty)


def _reads_as(key: str, text: str, value: Any, units: str) -> bool:
    try:
        return _read(split_key(key)[0], text, units) == Reading(value)
    except CellError:
        return False


def name_meant(text: str, known: Sequence[str]) -> str:
    """Give the known name that is meant, whatever the capitals and accents; or else the text."""
    return text if text in known else next((name for name in known if fold(name) == fold(text)), text)


def names_meant(text: str, known: Sequence[str]) -> list[str]:
    """Read a list of plants, pumps or mixes. A known name may have commas in it."""
    pieces, names = re.split("([,;\n])", text), []
    while pieces:
        ends = range(min(len(pieces), 9), 0, -1)
        end = next((end for end in ends if end % 2 and name_meant("".join(pieces[:end]), known) in known), 1)
        names.append(name_meant("".join(pieces[:end]).strip(), known))
        del pieces[: end + 1]
    return list(dict.fromkeys(filter(None, names)))
