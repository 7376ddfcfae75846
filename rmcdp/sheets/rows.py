"""One row's cells as the fields of an order."""

import math
import re
from dataclasses import replace
from typing import Any

from rmcdp.model.amounts import exact
from rmcdp.model.day import Day
from rmcdp.sheets.cells import KINDS, CellError, Setting, is_blank, read_cell, unit_in
from rmcdp.sheets.fields import NEEDED, status_holds
from rmcdp.sheets.headings import OTHER_MEASURE, heading_unit
from rmcdp.sheets.layout import Column, Layout
from rmcdp.sheets.numbers import Marks, decimal_mark
from rmcdp.sheets.remarks import Remarks
from rmcdp.sheets.table import MAX_COLUMNS, Row
from rmcdp.sheets.units import Kind, Unit, day_unit, find_unit
from rmcdp.sheets.values import as_text, fold

# Sheets hold a 0 where nothing was filled in, and none of these can be 0.
_ZERO_IS_EMPTY = ("spacing_minutes", "rate", "speed", "setting_minutes", "max_gap_minutes", "priority")
_USUAL_UNLOAD = Column(MAX_COLUMNS, "Unload time", "unload_minutes")
_UNIT_IN_TITLE = re.compile(r"\b(?:in|en|em) ((?:cubic|cu\.?) \w+|\w+ cub\w+|\w+3|yards|kubikmeter|miles|km)\b")


class RowReader:
    def __init__(self, layout: Layout, day: Day, remarks: Remarks) -> None:
        self.layout, self.day, self.remarks = layout, day, remarks
        marks = _marks(layout)
        self.settings = {
            column: Setting(day.units, self._stated_unit(column, KINDS.get(column.field or "")), marks)
            for column in layout.columns
        }

    def read(self, row: Row) -> tuple[dict[str, Any], dict[str, Column]]:
        """The fields that could be read, but for the requested time, and the column that each came from."""
        fields: dict[str, Any] = {}
        sources: dict[str, Column] = {}
        for column in self.layout.holding("name", "priority", "on_hold", *KINDS):
            field = self._field(row, column)
            try:
                reading = read_cell(field, row.cell(column.index), self._setting(row, column, field))
            except CellError as error:
                self.remarks.cell_fault(row, column, str(error))
                sources[field] = column
                continue
            if reading.value is None or (reading.value == 0 and field in _ZERO_IS_EMPTY):
                continue
            fields[field], sources[field] = reading.value, column
            if reading.note:
                self.remarks.cell_notice(row, column, reading.note)
        if self.layout.usual_unload and "unload_minutes" not in sources:
            fields["unload_minutes"], sources["unload_minutes"] = self.layout.usual_unload, _USUAL_UNLOAD
        self._name_gaps(row, sources)
        self._settle_pace(row, fields, sources)
        return fields | self._status(row) | self._note(row), sources

    def tell_assumed_units(self) -> None:
        """Where one column is in foreign units, another that names none may be too."""
        columns = {column: KINDS[column.field or ""] for column in self.layout.holding("demand", "distance", "rate")}
        named = {
            column: {self.settings[column].unit or unit_in(cell, kind) for cell in self.layout.values(column)}
            for column, kind in columns.items()
        }
        if any(units - {None, day_unit(columns[column], self.day.units)} for column, units in named.items()):
            for column, kind in columns.items():
                if None in named[column] and not (kind == "volume" and self.layout.holding("unit")):
                    symbol = day_unit(kind, self.day.units).symbol
                    self.remarks.notice(f"Column {column.label}: figures with no unit are read as {symbol}.")

    def _stated_unit(self, column: Column, kind: Kind | None) -> Unit | None:
        if kind is None:
            return None
        truckload = exact(self.day.plant.truck_capacity) * day_unit("volume", self.day.units).size
        titles = fold(" ".join(as_text(cell)[:200] for row in self.layout.titles for cell in row.filled))
        in_titles = (find_unit(name, kind) for name in _UNIT_IN_TITLE.findall(titles))
        return heading_unit(column.heading, kind, truckload) or next(filter(None, in_titles), None)

    def _field(self, row: Row, column: Column) -> str:
        """A cell's own unit overrules its column: "25 min" under Distance is a travel time."""
        field, cell = column.field or "", row.cell(column.index)
        other = OTHER_MEASURE.get(field) if field != "demand" else None
        return other if other and unit_in(cell, KINDS[other]) and not unit_in(cell, KINDS[field]) else field

    def _setting(self, row: Row, column: Column, field: str) -> Setting:
        for beside in self.layout.holding("unit") if field == "demand" else ():
            if not is_blank(name := as_text(row.cell(beside.index))):
                if (unit := find_unit(fold(name), "volume")) is None:
                    raise CellError(f'is in "{name[:20]}" (column {beside.label}), which is not m³ or yd³.')
                return replace(self.settings[column], unit=unit)
        return self.settings[column]

    def _name_gaps(self, row: Row, sources: dict[str, Column]) -> None:
        for need, fields in NEEDED.items():
            columns = self.layout.holding(*fields)
            if columns and "requested" not in fields and not sources.keys() & set(fields):
                self.remarks.cell_fault(row, columns[0], empty_problem(row, columns[0], need))

    def _settle_pace(self, row: Row, fields: dict[str, Any], sources: dict[str, Column]) -> None:
        """A pour rate gives the spacing or the unload time; with no unload time, one truck unloads until the next."""
        if rate := fields.pop("rate", None):
            minutes = max(1, math.ceil(round(60 * exact(self.day.plant.truck_capacity) / exact(rate), 2)))
            target = next((one for one in ("unload_minutes", "spacing_minutes") if one not in sources), None)
            note = "not used, as the row has an unload time and a spacing"
            if target:
                fields[target], sources[target] = minutes, sources["rate"]
                what = "unload time" if target == "unload_minutes" else "spacing"
                note = f"a pour rate, which makes the {what} {minutes} min a truck"
            self.remarks.cell_notice(row, sources["rate"], note)
        if "unload_minutes" not in sources and "spacing_minutes" in fields:
            fields["unload_minutes"], sources["unload_minutes"] = fields["spacing_minutes"], sources["spacing_minutes"]
            self.remarks.cell_notice(row, sources["spacing_minutes"], "used as the unload time too")

    def _status(self, row: Row) -> dict[str, bool]:
        for column in self.layout.holding("status"):
            if status_holds(fold(as_text(row.cell(column.index)))):
                self.remarks.cell_notice(row, column, "read as on hold")
                return {"on_hold": True}
        return {}

    def _note(self, row: Row) -> dict[str, str]:
        parts = [as_text(row.cell(column.index)) for column in self.layout.holding("note")]
        return {"note": "; ".join(filter(None, parts))} if any(parts) else {}


def empty_problem(row: Row, column: Column, need: str) -> str:
    return f"{'is empty' if row.cell(column.index) == '' else 'will not do'}. Fill in {need}."


def _marks(layout: Layout) -> Marks:
    """One "7,5" in the sheet shows that its commas are decimal."""
    cells = (cell for column in layout.holding(*KINDS) for cell in layout.values(column))
    seen = {decimal_mark(cell[:80]) for cell in cells if isinstance(cell, str)} - {None}
    if seen == {","}:
        return Marks(",", ".")
    if seen == {"."}:
        return Marks(".", ",")
    return Marks("." if layout.table.delimiter == "," and not seen else "")
