"""Rows that say the same thing twice: a ticket that was exported again, or an order in two versions."""

import re
from collections.abc import Sequence

from rmcdp.dayfile.day import Day
from rmcdp.sheets.columns import vocabulary
from rmcdp.sheets.columns.headings import has_word, is_numbering
from rmcdp.sheets.columns.layout import Column, Layout
from rmcdp.sheets.orders.order_row import OrderRow
from rmcdp.sheets.pours.tickets import largest_load
from rmcdp.sheets.remarks import Remarks, orders_named, quoted
from rmcdp.sheets.values import as_text, fold

_SERIAL = re.compile(r"[A-Za-z]{0,3}[ /-]?[0-9]{4,}")
_VERSION = "rev revision version ver amendment indice versao revisao fassung"


def without_repeats(orders: Sequence[OrderRow], layout: Layout, day: Day, remarks: Remarks) -> list[OrderRow]:
    """Count a ticket or an order once, however often it is listed. The rows must have been read."""
    serials = [one for one in layout.holding("ticket") if has_word(one.heading, vocabulary.DELIVERY_NOTE)]
    dropped = set(_repeated_tickets(orders, serials[0], remarks) if serials else ())
    dropped.update(
        _copied_rows([order for order in orders if order not in dropped], layout, largest_load(day), remarks)
    )
    for order in dropped:
        remarks.forget(order.row)
    return [order for order in orders if order not in dropped]


def _repeated_tickets(orders: Sequence[OrderRow], column: Column, remarks: Remarks) -> list[OrderRow]:
    """Each plant numbers its own tickets, and one ticket may have a line for each mix."""
    first: dict[object, OrderRow] = {}
    dropped = []
    for order in orders:
        ticket = as_text(order.row.cell(column.index))
        serial = fold(ticket).lstrip("0").removesuffix(".0")
        key = (serial, fold(order.sheet_name), order.number, order.fields.get("mix"), order.held, *order.plants)
        if not re.search("[1-9]", ticket) or (earlier := first.setdefault(key, order)) is order:
            continue
        rows = f"rows {earlier.row.number}, {order.row.number}"
        if earlier.fields.get("demand") == order.fields.get("demand"):
            dropped.append(order)
            remarks.notice(f"Ticket {quoted(ticket)} is listed twice ({rows}), and counts once.")
        else:
            remarks.notice(f"Ticket {quoted(ticket)} is listed twice ({rows}), with different volumes. Both count.")
    return dropped


def _copied_rows(orders: Sequence[OrderRow], layout: Layout, largest: float, remarks: Remarks) -> list[OrderRow]:
    """A truck cannot bring two loads in one minute. But where loads carry their order's time, equal rows are usual."""
    times: dict[object, set[object]] = {}
    for order in orders:
        times.setdefault((order.sheet_name, order.number), set()).add(order.fields.get("requested"))
    first: dict[object, OrderRow] = {}
    dropped = []
    for order in orders:
        if (earlier := first.setdefault((order.row.cells, order.held, order.section), order)) is order:
            continue
        is_a_whole_order = order.fields.get("demand", 0) > largest and not layout.holding("ticket")
        has_own_time = len(times[order.sheet_name, order.number]) > 1
        text = f"Row {order.row.number} ({quoted(order.sheet_name)}) is a copy of row {earlier.row.number}"
        if serial := _serial_number(order, orders, layout):
            dropped.append(order)
            remarks.notice(f"{text}, with the same number {quoted(serial)}, and is left out.")
        elif (is_a_whole_order and order.number) or (has_own_time and layout.holding("ticket")):
            dropped.append(order)
            remarks.notice(f"{text}, and is left out.")
        else:
            remarks.row_notice(order.row, f"{text}. Both count.", "copied")
    return dropped


def _serial_number(order: OrderRow, orders: Sequence[OrderRow], layout: Layout) -> str | None:
    """Give the row's number in a column, under any heading, in which each of its site's rows has another."""
    rows = {one.row.cells: one.row for one in orders if one.sheet_name == order.sheet_name}.values()
    for column in (*layout.unused, *layout.holding("reference", "note")) if len(rows) > 1 else ():
        numbers = {as_text(row.cell(column.index)) for row in rows}
        if len(numbers) == len(rows) and all(map(_SERIAL.fullmatch, numbers)):
            return as_text(order.row.cell(column.index))
    return None


def without_old_versions(orders: Sequence[OrderRow], layout: Layout, remarks: Remarks) -> list[OrderRow]:
    """Of rows with one order number and a column such as "Revision", keep those of the highest."""
    versions = [column for column in layout.unused if is_numbering(column.heading, _VERSION)]
    if not versions or not layout.holding("reference"):
        return list(orders)

    def version(order: OrderRow) -> tuple[int, str]:
        # With the length first, 10 comes after 9.
        text = fold(as_text(order.row.cell(versions[0].index)))
        return len(text), text

    numbers = {order: as_text(order.row.cell(layout.holding("reference")[0].index)) for order in orders}
    latest = {numbers[order]: version(order) for order in sorted(orders, key=version)}
    old = [order for order in orders if numbers[order] and version(order) < latest[numbers[order]]]
    if old:
        which = orders_named([order.row for order in old], layout.holding("name")[0])
        remarks.notice(f"Left out, as column {versions[0].label} shows a later version of the order: {which}.")
    for order in old:
        remarks.forget(order.row)
    left_out = set(old)
    return [order for order in orders if order not in left_out]
