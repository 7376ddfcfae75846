"""An order's changed time, volume or date, put in place of the first one before the row is read."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from rmcdp.sheets.cells.dates import split_date
from rmcdp.sheets.cells.parser import is_blank
from rmcdp.sheets.columns.layout import Column, Layout
from rmcdp.sheets.fields import CHANGES
from rmcdp.sheets.orders.order_row import OrderRow
from rmcdp.sheets.remarks import Remarks, quoted
from rmcdp.sheets.values import Cell, CellError, as_text, fold


def apply_changes(orders: Sequence[OrderRow], layout: Layout, remarks: Remarks) -> None:
    """Of several columns of changes, the last is the latest."""
    for column in layout.holding(*CHANGES):
        for first in layout.holding(CHANGES[column.field or ""])[:1]:
            for order in orders:
                _apply(order, column, first, remarks)


def _apply(order: OrderRow, column: Column, first: Column, remarks: Remarks) -> None:
    row = order.row
    old, new = row.cell(first.index), row.cell(column.index)
    if is_blank(new) or new == old or column.index in row.struck:
        return
    if as_text(new) in ("0", "00:00", "0:00"):
        remarks.cell_notice(row, column, f"taken as no change, so column {first.label} counts")
        return
    remarks.row_notice(
        row, f"Row {row.number}: {quoted(new)} in column {column.label} replaces {quoted(old)}.", ("changed", column)
    )
    cells = [row.cell(index) for index in range(max(len(row.cells), first.index + 1))]
    cells[first.index] = _with_the_date_of(old, new) if first.field == "requested" else new
    # The first figure is often struck through, which then does not stop the order.
    order.row = replace(row, cells=tuple(cells), struck=row.struck - {first.index})


def _with_the_date_of(old: Cell, new: Cell) -> Cell:
    """A new time with no date is on the old one's day."""
    old_text, new_text = fold(as_text(old)), fold(as_text(new))
    with suppress(CellError):
        dates, time = split_date(old_text)
        if dates and time and not split_date(new_text)[0]:
            return old_text.removesuffix(time) + new_text
    return new
