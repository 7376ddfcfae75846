"""The values in a draft's rows, and what is wrong with them in the words of the screen."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from rmcdp.dayfile.checks.json_limits import shown
from rmcdp.dayfile.field import Fields
from rmcdp.dayfile.fields import (
    BY_PLANT,
    DAY_FIELDS,
    LISTS,
    ORDER_FIELDS,
    PLANT_FIELDS,
    SHIFT_KEYS,
    STOP_FIELDS,
    TRUCK_FIELDS,
    WEIGHT_FIELDS,
    cell_keys,
    nested,
    split_key,
)
from rmcdp.dayfile.spelling import without_number
from rmcdp.dayfile.values import ValueKind
from rmcdp.editor.cells import is_as_in_the_file, is_estimate, name_meant, names_meant, read
from rmcdp.editor.draft import Draft, Row, TableName, further_lists
from rmcdp.editor.mixes import mixes_listed, mixes_made
from rmcdp.editor.orders.states import time_says_will_call
from rmcdp.model.faults import Fault, shortened
from rmcdp.sheets.cells.parser import CellError
from rmcdp.sheets.values import fold

_FIELDS: dict[TableName | None, Fields] = {
    "rows": ORDER_FIELDS,
    "plants": PLANT_FIELDS,
    "trucks": TRUCK_FIELDS,
    "stops": STOP_FIELDS,
    None: DAY_FIELDS | WEIGHT_FIELDS,
}
_FILE_WORD = re.compile(r"\b(?:[a-z]+(?:_[a-z]+)+|demand)\b")
"""The name of a field that does not read as plain English in a message."""
_SUBJECT = r"(Plant|Day|Drivers|Rush hours, row [0-9]+|Trucks?,? [\w ]+?)(?=: )"
"""How a message about a row with no name begins."""
_PLAIN_HOUR = re.compile(r"0?[6-9]|1[0-9]|2[0-3]")
_LONGEST_QUOTE = 60


@dataclass(frozen=True)
class CellFault:
    text: str
    table: TableName | None = None
    """None for the day's settings, and for the loads that have left."""
    row: int | None = None
    field: str | None = None
    more_fields: tuple[str, ...] = ()
    """One problem names all the empty cells of a row."""

    @property
    def fields(self) -> list[str]:
        return [self.field, *self.more_fields] if self.field else []


class DraftRowReader:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.plants = draft.plant_names
        self.mixes = mixes_made(draft)
        self.problems: list[CellFault] = []
        self.notes: list[str] = []

    def values(
        self, table: TableName | None, index: int | None, needed: Sequence[str] = (), fields: Fields | None = None
    ) -> dict[str, Any]:
        """Give a record as a day file holds it. `needed` are fields that this row must have, beyond the usual ones."""
        row, fields = self._row(table, index), fields or _fields_in(table)
        values = {key: value for key, value in row.kept.items() if split_key(key)[0] not in _fields_in(table)}
        values |= {name: {} for name in BY_PLANT if name in row.kept}
        given = set()
        for key in cell_keys(fields, self.plants):
            name, plant = split_key(key)
            if key not in row.cells and key not in row.kept:
                continue
            label = fields[name].label + (f" from {short(plant)}" if plant and len(self.plants) > 1 else "")
            text = row.cells.get(key, "")
            try:
                reading = read(row, key, self.draft.units)
            except CellError as error:
                self.refuse(table, index, name, f'{label} "{short(text)}" {error}')
                given.add(name)
                continue
            if reading.note and not _is_plain_hour(text, reading.value):
                self.notes.append(f'{self.owner(table, index, name)}: "{short(text)}" {reading.note.rstrip(".")}.')
            if reading.value is None:
                continue
            given.add(name)
            if complaint := fields[name].complaint(reading.value):
                self.refuse(table, index, name, f"{label} {complaint}, not {shown(reading.value)}.")
            elif plant:
                values.setdefault(name, {})[plant] = reading.value
                if is_estimate(text):
                    values.setdefault("estimated", []).append(plant)
            else:
                values[name] = self._with_known_names(row, key, fields[name].kind, reading.value)
        if table == "rows" and time_says_will_call(row):
            given.add("requested")
        missing = [
            name
            for name, field in fields.items()
            if (field.required or name in needed) and not {name, field.needed_unless}.intersection(given)
        ]
        if missing:
            self.refuse(
                table, index, missing[0], f"fill in {', '.join(self._asked(fields, name, row) for name in missing)}."
            )
            self.problems[-1] = replace(self.problems[-1], more_fields=tuple(missing[1:]))
        return nested(values)

    def _with_known_names(self, row: Row, key: str, kind: ValueKind, value: Any) -> Any:
        """Give the plants, pumps or mixes that a cell means, whatever their capitals; any other value as it is."""
        text = row.cells.get(key, "")
        if kind == ValueKind.PLANTS:
            return names_meant(text, self.plants)
        if kind == ValueKind.PLANT:
            return name_meant(text, self.plants)
        if is_as_in_the_file(row, key):
            return value
        if key == "pumps":
            return names_meant(text, self.draft.pump_names)
        if key == "mixes":
            return list(dict.fromkeys(self._mix(name) for name in mixes_listed(self.draft, row)))
        return self._mix(value) if key == "mix" else value

    def _mix(self, text: str) -> str:
        return self.mixes.get(fold(text), text)

    def _asked(self, fields: Fields, name: str, row: Row) -> str:
        if name == "requested" and without_number(row.name) != row.name:
            return "Requested (or Follows, if it comes straight after another order)"
        return "Travel from at least one plant" if name == "travel_minutes" else fields[name].label

    def refuse(self, table: TableName | None, index: int | None, field: str | None, text: str) -> None:
        self.problems.append(CellFault(f"{self.owner(table, index, field)}: {text}", table, index, field))

    def _row(self, table: TableName | None, index: int | None) -> Row:
        return self.draft.settings if table is None or index is None else self.draft.table(table)[index]

    def owner(self, table: TableName | None, index: int | None, field: str | None = None) -> str:
        """Say how a message names the row."""
        if table is None or index is None:
            if field and field.startswith("shift"):
                return "Drivers"
            return "Plant" if self.draft.has_one_plant else "Settings"
        name = short(self._row(table, index).name)
        if table == "rows":
            return f"Row {index + 1}" + (f", {name}" if name else "")
        if table in further_lists():
            return LISTS[table].row_called(index) + (f", {name}" if name else "")
        if table == "stops":
            return f"Stop {index + 1}"
        if table == "trucks":
            return "Plant" if self.draft.has_plain_fleet else f"Trucks, row {index + 1}"
        return "Plant" if self.draft.has_one_plant else f"Plants, row {index + 1}" + (f", {name}" if name else "")

    def take(self, fault: Fault, table: TableName | None, index: int | None) -> None:
        """Note a fault that `parse_day` found in this row."""
        message, field = fault.message, fault.field
        if field in ("dispatched", "pins", "transfers", "call_in"):
            self.problems.append(CellFault(message, field="dispatched"))
            return
        name = self._row(table, index).name.strip() if table != "trucks" else ""
        subject = re.match(
            rf"\s*{re.escape(name)}\s*?(?=[: ])" if name else _SUBJECT,
            message,
        )
        text, owner = message[subject.end() :] if subject else message, self.owner(table, index, field)
        labels = {**PLANT_FIELDS, **ORDER_FIELDS, **TRUCK_FIELDS, **WEIGHT_FIELDS, **DAY_FIELDS, **_fields_in(table)}
        labels |= {name.removeprefix("shift."): DAY_FIELDS[name] for name in SHIFT_KEYS}
        text = _FILE_WORD.sub(lambda match: labels[match[0]].label if match[0] in labels else match[0], text)
        whole = f"{owner}{text}" if subject else f"{owner}: {text}" if table else text
        self.problems.append(CellFault(whole, table, index, field))


def _is_plain_hour(text: str, value: object) -> bool:
    """Whether it is an hour such as "8" or "14", which needs no word on how it was read."""
    return isinstance(value, str) and bool(_PLAIN_HOUR.fullmatch(fold(text)))


def _fields_in(table: TableName | None) -> Fields:
    return _FIELDS.get(table) or further_lists()[str(table)]


def short(text: str) -> str:
    return shortened(text, _LONGEST_QUOTE)
