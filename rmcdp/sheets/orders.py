"""From a sheet's layout to checked orders."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from itertools import count, islice
from typing import Any

from pydantic import ValidationError

from rmcdp.model.clock import clock
from rmcdp.model.day import Day
from rmcdp.model.day import Site1 as Site
from rmcdp.model.faults import Fault, InputError
from rmcdp.model.limits import MAX_ORDERS
from rmcdp.model.validate import parse_day
from rmcdp.sheets.cells import is_blank
from rmcdp.sheets.decoding import guess_notice
from rmcdp.sheets.fields import LABELS
from rmcdp.sheets.layout import Column, Layout
from rmcdp.sheets.midnight import place_times
from rmcdp.sheets.order_rows import order_rows
from rmcdp.sheets.remarks import Remarks, quoted
from rmcdp.sheets.rows import RowReader, empty_problem
from rmcdp.sheets.table import MAX_ROWS, Row
from rmcdp.sheets.times import Moment, read_moment
from rmcdp.sheets.values import CellError


@dataclass(frozen=True)
class Orders:
    """With any fault there are no `sites`: a sheet is taken whole or not at all."""

    sites: tuple[Site, ...]
    notices: tuple[str, ...]
    faults: tuple[Fault, ...]


def read_orders(layout: Layout, day: Day, taken_names: Collection[str] = ()) -> Orders:
    """The sheet's orders for this day's plant, in its units, with names unlike each other and `taken_names`."""
    remarks = Remarks()
    _check_columns(layout, remarks)
    rows = [] if remarks.faults else _rows_within_limits(layout, remarks)
    sites = _read_rows(rows, layout, day, taken_names, remarks) if rows else ()
    _tell_choices(layout, remarks)
    return Orders(() if remarks.faults else sites, remarks.notices, remarks.faults)


def with_sites(day: Day, sites: Iterable[dict[str, Any]]) -> Day:
    """The day's settings with other orders, none of them under way."""
    return parse_day(
        day.model_copy(update={"sites": (), "now": None, "dispatched": ()}).to_json() | {"sites": [*sites]}
    )


def _check_columns(layout: Layout, remarks: Remarks) -> None:
    if not layout.body:
        remarks.fault("The sheet holds no orders. It needs a row of headings, then a row for each order.")
        return
    if layout.missing:
        unused = ", ".join(column.label for column in layout.columns[:30] if not column.field)
        where = f"Row {layout.header[0].number} has no heading" if layout.header else "The sheet has no headings"
        choices = f" Columns not understood: {unused}." if unused and layout.header else ""
        remarks.fault(f"{where} for {'; '.join(layout.missing)}.{choices}", field="columns")
    for field, label in LABELS.items():
        if field != "note" and len(rivals := layout.holding(field)) > 1:
            names = " and ".join(column.label for column in rivals)
            remarks.fault(f"Columns {names} could each be the {label.lower()}. Choose one.", field="columns")


def _rows_within_limits(layout: Layout, remarks: Remarks) -> list[Row]:
    rows = list(islice(order_rows(layout, remarks), MAX_ORDERS + 1))
    if len(rows) > MAX_ORDERS:
        problem = f"is order {MAX_ORDERS + 1}; a day can have at most {MAX_ORDERS} orders. Split the sheet."
        remarks.cell_fault(rows[-1], layout.holding("name")[0], problem)
    elif len(layout.table.rows) >= MAX_ROWS:
        remarks.fault(f"The sheet has {MAX_ROWS:,} rows or more. Copy the day's orders to a new sheet.")
    elif not rows:
        remarks.fault("The sheet holds no orders under its headings.")
    return [] if remarks.faults else rows


def _read_rows(
    rows: list[Row], layout: Layout, day: Day, taken_names: Collection[str], remarks: Remarks
) -> tuple[Site, ...]:
    rows = [row for row in rows if _fits_the_headings(row, layout, remarks)]
    reader = RowReader(layout, day, remarks)
    read = {row: reader.read(row) for row in rows}
    reader.tell_assumed_units()
    time_column = layout.holding("requested")[0]
    for row, minutes in place_times(_moments(rows, time_column, remarks), layout, day, remarks).items():
        fields, sources = read[row]
        fields["requested"], sources["requested"] = clock(minutes), time_column
    _make_names_distinct({row: fields for row, (fields, _) in read.items()}, taken_names, remarks)
    sound = {row: fields for row, (fields, sources) in read.items() if _check_order(row, fields, sources, day, remarks)}
    try:
        return with_sites(day, sound.values()).sites
    except InputError as error:
        for fault in error.faults:
            row = list(sound)[fault.order or 0]
            _place_fault(fault, row, read[row][1], remarks)
        return ()


def _fits_the_headings(row: Row, layout: Layout, remarks: Remarks) -> bool:
    """An unquoted "7,5" in a comma-separated file pushes every later cell one column to the right."""
    width = max((len(heading.cells) for heading in layout.header), default=len(row.cells))
    if layout.table.delimiter in (None, "\t") or not (extra := [cell for cell in row.cells[width:] if cell != ""]):
        return True
    remarks.fault(
        f"Row {row.number} has more cells than there are headings: {quoted(extra[0])} is beyond the last column. "
        f'Put quotes around any name or number with a "{layout.table.delimiter}" in it.',
        row,
    )
    return False


def _moments(rows: list[Row], column: Column, remarks: Remarks) -> dict[Row, Moment]:
    moments = {}
    for row in rows:
        try:
            if is_blank(cell := row.cell(column.index)):
                raise CellError(empty_problem(row, column, "the requested time"))
            moments[row] = read_moment(cell)
        except CellError as error:
            remarks.cell_fault(row, column, str(error))
            continue
        if note := moments[row].note:
            remarks.cell_notice(row, column, note)
    return moments


def _make_names_distinct(orders: dict[Row, dict[str, Any]], taken_names: Collection[str], remarks: Remarks) -> None:
    named = {row: fields for row, fields in orders.items() if "name" in fields}
    used = set(taken_names)
    reserved = used | {fields["name"] for fields in named.values()}
    for row, fields in named.items():
        if (name := fields["name"]) in used:
            fields["name"] = next(new for number in count(2) if (new := f"{name} ({number})") not in reserved)
            reserved.add(fields["name"])
            remarks.notice(
                f"Row {row.number}: the name {quoted(name)} is repeated, so it is now {quoted(fields['name'])}."
            )
        used.add(fields["name"])


def _check_order(row: Row, fields: dict[str, Any], sources: dict[str, Column], day: Day, remarks: Remarks) -> bool:
    """Row by row, so that one row's fault does not hide another's."""
    try:
        Site.model_validate(fields)
        if sources.keys() - fields.keys() - {"rate"} or not fields.keys() & {"distance", "travel_minutes"}:
            return False
        with_sites(day, [fields])
    except InputError as error:
        for fault in error.faults:
            _place_fault(fault, row, sources, remarks)
    except ValidationError as error:
        for detail in error.errors():
            if detail["type"] != "missing":
                expected = detail.get("ctx", {}).get("error", "cannot be used")
                _place_fault(Fault(f"It {expected}.", field=str(detail["loc"][0])), row, sources, remarks)
    else:
        return True
    return False


def _place_fault(fault: Fault, row: Row, sources: dict[str, Column], remarks: Remarks) -> None:
    column = sources.get(fault.field or "") or sources.get("distance")
    if column is None:
        remarks.fault(f"Row {row.number}: {fault.message}", row, fault.field)
    else:
        remarks.cell_fault(row, column, f"will not do. {fault.message}")


def _tell_choices(layout: Layout, remarks: Remarks) -> None:
    for column in layout.columns:
        if column.field and not column.sure:
            remarks.notice(f"Column {column.label} is taken as: {LABELS[column.field].lower()}.")
    unused = [column.label for column in layout.columns if not column.field and layout.values(column)]
    if unused and not layout.missing:
        remarks.notice(f"Columns not used: {', '.join(unused)}.")
    if layout.table.guessed_encoding:
        remarks.notice(guess_notice(layout.table.guessed_encoding))
