"""Which column of a ticket export holds what."""

import re
from collections.abc import Iterable, Mapping

from rmcdp.dispatch.observed import STAMPS
from rmcdp.sheets.columns.column_values import sample
from rmcdp.sheets.columns.layout import Column, Layout
from rmcdp.sheets.table import Table, TableRow
from rmcdp.sheets.tickets.stamps import is_clock_time
from rmcdp.sheets.tickets.vocabulary import VAGUE, Sense, senses
from rmcdp.sheets.values import Cell, as_text

_ROWS_SEARCHED = 60
_NEEDED = {
    "the order's number or site": ("reference", "name", "customer"),
    "the truck": ("truck",),
    "a time, such as that of loading": STAMPS,
}


def ticket_layout(table: Table) -> Layout:
    """Find the headings of a table of tickets, and give each column its field of `TICKET_FIELDS`."""
    searched = table.rows[:_ROWS_SEARCHED]
    known = [_known(row.cells) for row in searched]
    top = known.index(max(known)) if max(known) >= 2 else _widest(searched)
    header, body = table.rows[top], table.rows[top + 1 :]
    width = max(len(row.cells) for row in table.rows[top:])
    columns = (Column(index, " ".join(as_text(header.cell(index))[:200].split())) for index in range(width))
    used = tuple(one for one in columns if one.heading or any(row.cell(one.index) != "" for row in body))
    return _with_fields(Layout(table, table.rows[:top], (header,), body, used))


def _known(cells: Iterable[Cell]) -> int:
    return len({found[0].field for cell in cells if isinstance(cell, str) and (found := senses(cell))})


def _widest(rows: tuple[TableRow, ...]) -> int:
    """Headings in unknown words: the first row that is as full as any."""
    return max(range(len(rows)), key=lambda index: len(rows[index].filled))


def _with_fields(layout: Layout) -> Layout:
    claims = [
        (not sample(layout, column), sense.rank, column.index, sense.field, column)
        for column in layout.columns
        if (sense := _sense(layout, column))
    ]
    chosen: dict[str, Column] = {}
    for _, rank, index, field, column in sorted(claims, key=lambda claim: claim[:3]):
        chosen.setdefault(field, Column(index, column.heading, field, sure=rank < VAGUE))
    return layout.with_columns(chosen.values())


def _sense(layout: Layout, column: Column) -> Sense | None:
    found, cells = senses(column.heading), sample(layout, column)
    others = [sense for sense in found if sense.field not in STAMPS]
    stamps = [sense for sense in found if sense.field in STAMPS]
    if not cells:
        return next(iter(others or stamps), None)
    # Under "Ticket" or "Job", 1042 is a number and no time.
    is_too_large = all(sense.field == "volume" for sense in others) and all(map(_has_hundreds, cells))
    times = sum(is_clock_time(cell, bare_digits=not others or is_too_large) for cell in cells)
    if 2 * times >= len(cells):
        return next(iter(stamps or others), None)
    return next(iter(others), None)


def _has_hundreds(cell: Cell) -> bool:
    return bool(re.fullmatch("[0-9]{3,4}", as_text(cell)))


def missing_columns(layout: Layout) -> list[str]:
    return [need for need, fields in _NEEDED.items() if not layout.holding(*fields)]


def is_ticket_export(table: Table) -> bool:
    """Whether the table says what trucks did, rather than what was ordered."""
    if not table.rows:
        return False
    layout = ticket_layout(table)
    stamps = {column.field for column in layout.holding(*STAMPS) if column.sure}
    # An order sheet may have a truck, a time on site and an end too.
    has_trips = len(stamps) >= 3 or (bool(layout.holding("ticket_number")) and bool(stamps - {"on_site", "unloading"}))
    return has_trips and not missing_columns(layout)


def corrected(layout: Layout, fields: Mapping[int, str | None]) -> Layout:
    """Take the user's word on some columns, by index. A column that held the same field gives way."""
    giving_way = {column.index: None for column in layout.holding(*filter(None, fields.values()))}
    return layout.corrected({**giving_way, **fields})
