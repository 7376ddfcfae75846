"""Sites for the book from a spreadsheet, which is read as an order sheet is."""

from dataclasses import dataclass, field

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.fields import BY_PLANT, by_plant, split_key
from rmcdp.editor.cells import ESTIMATE, cell_text, is_estimate
from rmcdp.editor.change_times import SITE_FIGURES
from rmcdp.editor.draft import Cells, Row
from rmcdp.editor.row_reader import short
from rmcdp.editor.site_book.book import BOOK_FIELDS, ORDER_NOTE, cell_fault
from rmcdp.model.faults import InputError
from rmcdp.sheets.cells.parser import CellError, Setting, read_cell
from rmcdp.sheets.columns.layout import Column, Layout
from rmcdp.sheets.orders.order_rows import names_a_total
from rmcdp.sheets.orders.plants import find_plant, plant_names
from rmcdp.sheets.orders.rows import RowReader
from rmcdp.sheets.remarks import Remarks
from rmcdp.sheets.source import open_sheet
from rmcdp.sheets.table import TableRow
from rmcdp.sheets.values import Cell, as_text, fold

_USED = ("name", *SITE_FIGURES, "latitude", "longitude", "note")


@dataclass
class SheetSites:
    rows: list[Cells] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    """Cells and columns that were left out, and guesses."""


def sites_from_sheet(content: bytes, name: str, day: Day) -> SheetSites:
    """Read a sheet's sites in the day's units. Raises `InputError` if it has none."""
    plants = plant_names(day)
    layouts = open_sheet(content, name, plants=plants)
    layout = max(
        layouts, key=lambda layout: (bool(layout.holding("name") and layout.body), len(layout.holding(*_USED)))
    )
    if not layout.holding("name") or len(layout.holding(*_USED)) < 2:
        raise InputError(
            f'{name} needs a column headed "Site", and one or more such as "Distance (km)", "Unload (min)", '
            '"Position" or "Note". An exported book shows the form.'
        )
    found, settings = SheetSites(), RowReader(layout, day, Remarks()).settings
    keys = _keys(layout, plants, found)
    if layout.table.guessed_encoding:
        found.remarks.append("The file is not UTF-8. Check the accents.")
    heading = fold(layout.holding("name")[0].heading)
    for row in layout.body:
        site = as_text(row.cell(layout.holding("name")[0].index))
        if len(row.cells) > len(layout.header[0].cells if layout.header else row.cells) and layout.table.delimiter:
            found.remarks.append(f"Row {row.number} is left out: it has more cells than there are headings.")
        elif not site:
            found.remarks.append(f"Row {row.number} is left out: it names no site.")
        elif names_a_total(site) or len(row.filled) == 1:
            found.remarks.append(f'Row {row.number} is left out: "{short(site)}" is a total, or has nothing beside it.')
        elif fold(site) != heading and "name" in (cells := _cells(row, keys, settings, found)):
            found.rows.append(cells)
    if not found.rows:
        raise InputError(f"{name} has no sites under its headings.")
    return found


def _keys(layout: Layout, plants: list[str], found: SheetSites) -> dict[Column, str]:
    keys = {}
    for column in layout.columns:
        if fold(column.heading) == fold(BOOK_FIELDS[ORDER_NOTE].label):
            keys[column] = ORDER_NOTE
            continue
        if column.field == "note" and not layout.missing and fold(column.heading) != fold(BOOK_FIELDS["note"].label):
            keys[column] = ORDER_NOTE
            found.remarks.append(f"Column {column.label} has notes of single orders, so new orders do not get them.")
        elif column.field not in _USED:
            found.remarks += (
                [f"Column {column.label} {column.doubt or 'is not used'}."] if layout.values(column) else []
            )
        elif column.field not in BY_PLANT:
            keys[column] = "position" if column.field in ("latitude", "longitude") else column.field
        elif column.plant or len(plants) == 1:
            plant = column.plant or plants[0]
            keys[column] = by_plant(column.field, find_plant(plant, plants) or plant)
        else:
            found.remarks.append(f'Column {column.label} names no plant. Head it "Travel from {plants[0]} (min)".')
        if column in keys and not column.sure:
            found.remarks.append(f"Column {column.label} is taken as {split_key(keys[column])[0].replace('_', ' ')}.")
    return dict(sorted(keys.items(), key=lambda pair: pair[0].field == "longitude"))


def _cells(row: TableRow, keys: dict[Column, str], settings: dict[Column, Setting], found: SheetSites) -> Cells:
    cells = {}
    for key in dict.fromkeys(keys.values()):
        columns = [column for column in keys if keys[column] == key and row.cell(column.index) != ""]
        if not columns:
            continue
        parts = [
            row.cell(column.index) for column in (columns if key in ("note", ORDER_NOTE, "position") else columns[:1])
        ]
        cell: Cell = "; ".join(map(as_text, parts)) if len(parts) > 1 else parts[0]
        mark = ESTIMATE if key.startswith("travel_minutes") and is_estimate(as_text(cell)) else ""
        setting, fault = settings[columns[0]], None
        try:
            field = "note" if key == ORDER_NOTE else split_key(key)[0]
            value = read_cell(field, as_text(cell)[1:] if mark else cell, setting).value
        except CellError as error:
            value, fault = None, str(error)
        text = "" if value is None else mark + cell_text(value)
        if fault := fault or cell_fault(Row(cells={key: text}), key, setting.units):
            place = f"Row {row.number}, column {columns[0].label}"
            found.remarks.append(f'{place} is left out: "{short(as_text(cell))}" {fault}')
        elif text:
            cells[key] = text
    return cells
