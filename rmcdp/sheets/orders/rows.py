"""One row's cells as the fields of an order."""

import re
from dataclasses import replace

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.fields import BY_PLANT, ORDER_FIELDS
from rmcdp.model.amounts import exact
from rmcdp.sheets.cells.numbers import Marks, decimal_mark
from rmcdp.sheets.cells.parser import CellError, Setting, is_blank, read_cell, unit_in
from rmcdp.sheets.cells.plus import firm_part, has_plus
from rmcdp.sheets.cells.units import Quantity, Unit, day_unit, find_unit
from rmcdp.sheets.columns.headings import OTHER_MEASURE, heading_unit
from rmcdp.sheets.columns.layout import Column, Layout
from rmcdp.sheets.fields import DETAILS, NEEDED, QUANTITIES
from rmcdp.sheets.orders.order_row import OrderRow
from rmcdp.sheets.remarks import Remarks, quoted
from rmcdp.sheets.table import TableRow
from rmcdp.sheets.values import Cell, Formula, as_text, fold

# Each of these has a reader that looks at more than one cell.
_READ_APART = ("requested", "on_hold", "note", "position", "plants", "will_call", "pumps")
_READ_BY_KIND = tuple(name for name in ORDER_FIELDS if name not in _READ_APART)
_CELLS_SEARCHED = 3000
_UNIT_IN_TITLE = re.compile(r"\b(?:in|en|em) ((?:cubic|cu\.?) \w+|\w+ cub\w+|\w+3|yards|kubikmeter|miles|km)\b")


def order_number(row: TableRow, layout: Layout) -> str:
    return "".join(_without_point(as_text(row.cell(column.index))) for column in layout.holding("reference"))


def _without_point(number: str) -> str:
    """Some programs write order 310 as "310.0"."""
    return re.sub(r"^([0-9]+)\.0$", r"\1", number)


class RowReader:
    def __init__(self, layout: Layout, day: Day, remarks: Remarks) -> None:
        self.layout, self.day, self.remarks = layout, day, remarks
        self.capacity = max(group.capacity for group in day.trucks)
        # A plant's mixes are compared exactly, so "c25/30" takes the plant's spelling.
        self.mixes = {fold(mix).replace(" ", ""): mix for plant in day.plants for mix in plant.mixes or ()}
        marks = _marks(layout)
        self.settings = {
            column: Setting(day.units, self._stated_unit(column, QUANTITIES.get(column.field or "")), marks)
            for column in layout.columns
        }

    def read(self, order: OrderRow) -> None:
        """Read all that the row's own cells give, but for the requested time and the plant."""
        row = order.row
        if not self._fits_the_headings(row):
            self.remarks.forget(row)
            self.remarks.fault(self._overflow(row), row)
            # Its figures are in the wrong columns, so none of them is taken.
            order.sources |= dict.fromkeys(("distance", "unload_minutes"), self.layout.columns[0])
            order.fields.pop("requested", None)
            self._read_cell(order, self.layout.holding("name")[0])
            return
        for column in self.layout.holding(*_READ_BY_KIND):
            self._read_cell(order, column)
        for need, (field,) in NEEDED.items():
            if field not in order.sources:
                column = self.layout.holding(field)[0]
                self.remarks.cell_fault(row, column, empty_problem(row, column, need))
        for column in self.layout.holding("date", "am_pm", "minute", "plant", "on_hold", "confirmed"):
            if isinstance(row.cell(column.index), Formula):
                self.remarks.cell_notice(row, column, "a formula with no saved value. Open the sheet and save it again")
        self._read_position(order)
        order.sheet_name = order.fields.get("name", "")
        order.number = order.fields.get("reference", "")
        if note := "; ".join(filter(None, (as_text(row.cell(one.index)) for one in self.layout.holding("note")))):
            order.fields["note"] = note

    def _read_cell(self, order: OrderRow, column: Column) -> None:
        row, cell = order.row, order.row.cell(column.index)
        field = self._field(row, column)
        if field in DETAILS and is_blank(cell):
            return
        try:
            if isinstance(cell, Formula):
                raise CellError
            is_plus = field == "demand" and has_plus(cell)
            reading = read_cell(field, firm_part(cell) if is_plus else cell, self._setting(row, column, field))
        except CellError as error:
            if field in ("customer", "phone", "reference"):
                self.remarks.cell_notice(row, column, "a formula with no saved value, so it is not used")
                return
            self.remarks.cell_fault(row, column, cell_problem(cell, error))
            order.sources[field], order.unread[field, column.plant] = column, as_text(cell)
            return
        value = reading.value
        if _says_nothing(field, value) or (field == "load_size" and self._is_full(value)):
            return
        order.fields[field] = order.fields.get(field, {}) | {column.plant: value} if field in BY_PLANT else value
        order.sources[field] = column
        if field in ("reference", "phone"):
            order.fields[field] = _without_point(value)
        if field == "mix":
            order.fields[field] = self.mixes.get(fold(value).replace(" ", ""), value)
        if is_plus:
            order.fields["plus"] = True
        if reading.note:
            self.remarks.cell_notice(row, column, reading.note)

    def _is_full(self, load_size: float) -> bool:
        """A load size that limits nothing is no reason to turn a format 1 day into format 2."""
        return self.day.file_format == 1 and load_size >= self.capacity

    def _read_position(self, order: OrderRow) -> None:
        """The plan never depends on it, so a wrong one is only pointed out."""
        columns = self.layout.holding("position") or [
            *self.layout.holding("latitude"),
            *self.layout.holding("longitude"),
        ]
        parts = [as_text(cell) for column in columns if not is_blank(cell := order.row.cell(column.index))]
        try:
            if parts and (position := read_cell("position", "; ".join(parts)).value) != [0, 0]:
                order.fields["position"], order.sources["position"] = position, columns[0]
        except CellError:
            self.remarks.cell_notice(order.row, columns[0], "not used: it gives no latitude and longitude")

    def _beyond_the_headings(self, row: TableRow) -> list[Cell]:
        width = max((len(heading.cells) for heading in self.layout.header), default=len(row.cells))
        return [cell for cell in row.cells[width:] if cell != ""]

    def _fits_the_headings(self, row: TableRow) -> bool:
        """An unquoted "7,5" in a comma-separated file pushes every later cell one column to the right."""
        return self.layout.table.delimiter in (None, "\t") or not self._beyond_the_headings(row)

    def _overflow(self, row: TableRow) -> str:
        return (
            f"Row {row.number} has more cells than there are headings: {quoted(self._beyond_the_headings(row)[0])} is "
            "beyond the last column. "
            f'Put quotes around any name or number with a "{self.layout.table.delimiter}" in it.'
        )

    def tell_assumed_units(self) -> None:
        """Warn that, where one column is in foreign units, another that names none may be too."""
        columns = {
            column: QUANTITIES[column.field or ""] for column in self.layout.holding("demand", "distance", "pour_rate")
        }
        named = {
            column: {self.settings[column].unit or unit_in(cell, kind) for cell in _some_values(self.layout, column)}
            for column, kind in columns.items()
        }
        if any(units - {None, day_unit(columns[column], self.day.units)} for column, units in named.items()):
            for column, kind in columns.items():
                if None in named[column] and not (kind == "volume" and self.layout.holding("unit")):
                    symbol = day_unit(kind, self.day.units).symbol
                    self.remarks.notice(f"Column {column.label}: figures with no unit are read as {symbol}.")

    def _stated_unit(self, column: Column, kind: Quantity | None) -> Unit | None:
        if kind is None:
            return None
        truckload = exact(self.capacity) * day_unit("volume", self.day.units).size
        titles = fold(" ".join(as_text(cell)[:200] for row in self.layout.titles for cell in row.filled))
        in_titles = (find_unit(name, kind) for name in _UNIT_IN_TITLE.findall(titles))
        heading = column.heading.replace(column.plant, "", 1) if column.plant else column.heading
        return heading_unit(heading, kind, truckload) or next(filter(None, in_titles), None)

    def _field(self, row: TableRow, column: Column) -> str:
        """A cell's own unit overrules its column: "25 min" under Distance is a travel time."""
        field, cell = column.field or "", row.cell(column.index)
        other = OTHER_MEASURE.get(field) if field != "demand" else None
        return other if other and unit_in(cell, QUANTITIES[other]) and not unit_in(cell, QUANTITIES[field]) else field

    def _setting(self, row: TableRow, column: Column, field: str) -> Setting:
        for beside in self.layout.holding("unit") if field == "demand" else ():
            if not is_blank(name := as_text(row.cell(beside.index))):
                if (unit := find_unit(fold(name), "volume")) is None:
                    raise CellError(f'is in "{name[:20]}" (column {beside.label}), which is not m³ or yd³.')
                return replace(self.settings[column], unit=unit)
        return self.settings[column]


def _says_nothing(name: str, value: object) -> bool:
    """Sheets hold a 0 where nothing was filled in. It counts only where it is allowed and differs from the default."""
    field = ORDER_FIELDS[name]
    if value is None:
        return True
    return not value and not field.required and (value == field.default or field.complaint(value) is not None)


def cell_problem(cell: Cell, error: CellError) -> str:
    if isinstance(cell, Formula):
        return "is a formula with no saved value. Open the sheet in Excel or LibreOffice, and save it again."
    return str(error)


def empty_problem(row: TableRow, column: Column, need: str) -> str:
    return f"{'is empty' if row.cell(column.index) == '' else 'will not do'}. Fill in {need}."


def _marks(layout: Layout) -> Marks:
    """One "7,5" in the sheet shows that its commas are decimal."""
    cells = (cell for column in layout.holding(*QUANTITIES) for cell in _some_values(layout, column))
    seen = {decimal_mark(fold(cell[:80])) for cell in cells if isinstance(cell, str)} - {None}
    if seen == {","}:
        return Marks(",", ".")
    if seen == {"."}:
        return Marks(".", ",")
    return Marks("." if layout.table.delimiter == "," and not seen else "")


def _some_values(layout: Layout, column: Column) -> set[Cell]:
    """Enough to show how a column is written, however long the sheet."""
    return set(layout.values(column)[:_CELLS_SEARCHED])
