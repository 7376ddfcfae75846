"""From a file of tickets to an `Export`, with the tickets of all its days."""

import datetime
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from rmcdp.dayfile.day import Day
from rmcdp.dispatch.observed import STAMP_NAMES, STAMPS
from rmcdp.dispatch.tickets.ticket import Export, Ticket, plain
from rmcdp.model.clock import wall_clock
from rmcdp.model.faults import Fault, InputError, shortened
from rmcdp.sheets.cells.amounts import Setting, read_amount
from rmcdp.sheets.cells.dates import Dates, cell_dates, is_stand_in, title_dates
from rmcdp.sheets.cells.numbers import Marks, decimal_mark
from rmcdp.sheets.cells.parser import is_blank, read_cell
from rmcdp.sheets.cells.times import Moment
from rmcdp.sheets.cells.units import find_unit
from rmcdp.sheets.columns.headings import heading_unit
from rmcdp.sheets.columns.layout import Layout
from rmcdp.sheets.columns.vocabulary import pattern
from rmcdp.sheets.files.decoding import guess_notice
from rmcdp.sheets.files.workbooks import is_workbook
from rmcdp.sheets.orders.plants import find_plant, plant_names
from rmcdp.sheets.orders.statuses import is_negated, words_of
from rmcdp.sheets.source import open_sheet
from rmcdp.sheets.table import MAX_ROWS, TableRow
from rmcdp.sheets.tickets.columns import missing_columns, ticket_layout
from rmcdp.sheets.tickets.stamps import Calendar, in_order, read_stamp, timed
from rmcdp.sheets.tickets.vocabulary import REJECTED, VOID
from rmcdp.sheets.values import Cell, CellError, as_text, fold

_LONGEST_TEXT = 200
_MOST_NOTICES = 20
_TEXTS = {"number": "ticket_number", "order": "reference", "site": "name"}
_TEXTS |= {name: name for name in ("customer", "truck", "mix")}


class TicketSheet(NamedTuple):
    layout: Layout
    """Its columns' fields are those of `TICKET_FIELDS`."""
    name: str
    ends_in_a_line: bool
    """A text with no line break at its end may have been read while it was being written."""


def open_export(content: bytes, name: str, encoding: str | None = None) -> TicketSheet:
    """Open a file of tickets at the worksheet that is most like one. Raises `InputError`."""
    layouts = [ticket_layout(layout.table) for layout in open_sheet(content, name, encoding)]
    best = min(layouts, key=lambda layout: (len(missing_columns(layout)), not layout.body, layout.table.hidden))
    ends_in_a_line = not is_workbook(content) and not content.rstrip(b"\0\x1a").endswith((b"\n", b"\r"))
    return TicketSheet(best, name, ends_in_a_line)


def read_tickets(sheet: TicketSheet, day: Day) -> Export:
    """Read the tickets of every date; `Export.by_date` sorts them. The day gives the units and the plants' names.

    Raises `InputError` if a needed column is missing. A row that cannot be read is a ticket with a `fault`.
    """
    layout = sheet.layout
    if missing := missing_columns(layout):
        headings = shortened(", ".join(column.label for column in layout.columns), 400)
        message = f"{sheet.name} has no column for {', nor for '.join(missing)}. Its columns are {headings}."
        raise InputError([Fault(message, field="columns")])
    if len(layout.table.rows) > MAX_ROWS:
        raise InputError(f"{sheet.name} has more than {MAX_ROWS:,} rows. Export fewer days.")
    is_cut = sheet.ends_in_a_line and _last_row_is_cut(layout)
    reader = _Reader(layout, layout.body[:-1] if is_cut else layout.body, day)
    tickets = reader.tickets()
    notices = list(dict.fromkeys(reader.notices))
    if len(notices) > _MOST_NOTICES:
        notices[_MOST_NOTICES:] = [f"There are {len(notices) - _MOST_NOTICES:,} more remarks of this kind."]
    if is_cut:
        notices.insert(0, f"{sheet.name} ends in the middle of row {layout.body[-1].number}, which is not read yet.")
    return Export(tuple(tickets), tuple(notices), not is_cut)


def _last_row_is_cut(layout: Layout) -> bool:
    if not layout.body:
        return False
    *others, last = layout.body
    width = min(len(row.cells) for row in (*layout.header, *others))
    if len(last.cells) < width:
        return True
    index, text = len(last.cells) - 1, as_text(last.cells[-1])
    if not text or not any(column.index == index for column in layout.holding(*STAMPS)):
        return text.startswith('"') and text.count('"') == 1
    try:
        read_stamp(text)
    except CellError:
        return True
    # "1:05" is a time, but may be the start of "1:05 PM".
    shapes = {
        _shape(as_text(row.cell(column.index))) for row in layout.body[-50:-1] for column in layout.holding(*STAMPS)
    }
    shapes |= {_shape(as_text(last.cell(column.index))) for column in layout.holding(*STAMPS) if column.index != index}
    return _shape(text) not in shapes and any(shape.startswith(_shape(text)) for shape in shapes)


def _shape(text: str) -> str:
    return re.sub("[ap]m", "am", re.sub("[0-9]+", "0", text.lower()))


class _Reader:
    def __init__(self, layout: Layout, rows: tuple[TableRow, ...], day: Day) -> None:
        self.layout, self.day, self.notices = layout, day, list[str]()
        self.columns = {column.field: column for column in layout.columns if column.field}
        self.rows = [row for row in rows if self._is_a_ticket(row)]
        self.plants: dict[str, str] = {"": ""}
        self.setting = self._volume_setting()
        titles = (title_dates(as_text(cell)) for row in layout.titles for cell in row.filled)
        dated_titles = set(filter(None, titles))
        self.title_dates = dated_titles.pop() if len(dated_titles) == 1 else None
        if layout.table.guessed_encoding:
            self.notices.append(guess_notice(layout.table.guessed_encoding))

    def _cell(self, row: TableRow, field: str) -> Cell:
        return row.cell(self.columns[field].index) if field in self.columns else ""

    def _text(self, row: TableRow, field: str) -> str:
        cell = self._cell(row, field)
        return "" if is_blank(cell) else " ".join(as_text(cell)[:_LONGEST_TEXT].removeprefix("'").split())

    def _is_a_ticket(self, row: TableRow) -> bool:
        """Repeated headings, totals and footers are not."""
        if self._text(row, "truck") == self.columns["truck"].heading:
            return False
        has_number = any(char.isdigit() for char in self._text(row, "ticket_number"))
        has_time = any(re.search("[0-9]", self._text(row, stamp)) for stamp in STAMPS)
        is_named = has_number or any(self._text(row, field) for field in ("truck", "reference", "name", "customer"))
        return (has_time and is_named) or (has_number and self._is_void(row))

    def _volume_setting(self) -> Setting:
        if "volume" not in self.columns:
            return Setting(self.day.units)
        marks = {decimal_mark(self._text(row, "volume")) for row in self.rows[:200]} - {None}
        mark = marks.pop() if len(marks) == 1 else "," if self.layout.table.delimiter == ";" else "."
        return Setting(self.day.units, heading_unit(self.columns["volume"].heading, "volume"), Marks(mark or "."))

    def tickets(self) -> list[Ticket]:
        moments = [dict(self._moments(row)) for row in self.rows]
        dates = [self._dates(row) for row in self.rows]
        written = (*dates, *(moment.dates for of_a_row in moments for moment in of_a_row.values()))
        known = datetime.date.fromisoformat(self.day.date) if self.day.date else None
        calendar = Calendar(filter(None, written), known, month_first=self.day.units == "us")
        if calendar.is_guessed:
            self.notices.append(f"The dates are read with the {'month' if calendar.month_first else 'day'} first.")
        if any(moment.zone in ("z", "utc", "gmt") for of_a_row in moments for moment in of_a_row.values()):
            self.notices.append(
                "The times are marked as UTC, and are taken as written. Export local times if they differ."
            )
        rows = zip(self.rows, dates, moments, strict=True)
        return self._once_each([self._ticket(row, date, of_a_row, calendar) for row, date, of_a_row in rows])

    def _dates(self, row: TableRow) -> Dates | None:
        dates = cell_dates(self._cell(row, "date")) if "date" in self.columns else self.title_dates
        return None if dates is None or is_stand_in(dates[0]) else dates

    def _moments(self, row: TableRow) -> Iterator[tuple[str, Moment]]:
        for name in STAMPS:
            try:
                if moment := read_stamp(self._cell(row, name)):
                    yield name, moment
            except CellError:
                self.notices.append(f"{self._about(row, name)} is not a time, and is left out.")

    def _about(self, row: TableRow, field: str) -> str:
        return f'Row {row.number}: "{shortened(self._text(row, field), 40)}" under {self.columns[field].label}'

    def _ticket(self, row: TableRow, dates: Dates | None, moments: dict[str, Moment], calendar: Calendar) -> Ticket:
        date, stamps = timed(moments, dates and calendar.date(dates), calendar)
        volume, fault = None, ""
        try:
            volume = self._volume(row)
        except CellError as error:
            self.notices.append(f"{self._about(row, 'volume')} {error} It is taken as a full load.")
        if date is None and self._text(row, "date"):
            fault = f"{self._about(row, 'date')} is not a date."
        if (plant := self._text(row, "plant")) not in self.plants:
            names = plant_names(self.day)
            self.plants[plant] = find_plant(plant, names) or find_plant(plain(plant), names) or plant
        return Ticket(
            **{name: self._text(row, field) for name, field in _TEXTS.items()},  # type: ignore[arg-type]
            date=date,
            plant=self.plants[plant],
            volume=volume,
            stamps=stamps,
            void=self._is_void(row),
            rejected=self._status_is(row, REJECTED),
            fault=fault,
            row=row.number,
        )

    def _volume(self, row: TableRow) -> float | None:
        """A line for a fee or an admixture has none."""
        cell, written = self._cell(row, "volume"), fold(self._text(row, "unit"))
        unit = find_unit(written, "volume") if written else self.setting.unit
        if is_blank(cell) or (written.isalpha() and (unit is None or unit.symbol == "litres")):
            return None
        if re.match("- ?[0-9]", as_text(cell)):
            # A credit for a load that was not delivered.
            return 0
        return float(read_amount(cell, "volume", replace(self.setting, unit=unit)).value)

    def _status_is(self, row: TableRow, words: str) -> bool:
        status = self._text(row, "status")
        return bool(status and pattern(words).search(words_of(status))) and not is_negated(status)

    def _is_void(self, row: TableRow) -> bool:
        is_marked = bool(mark := self._text(row, "void"))
        with suppress(CellError):
            is_marked = is_marked and bool(read_cell("on_hold", mark).value)
        is_struck = self.columns["truck"].index in row.struck
        return is_marked or is_struck or self._status_is(row, VOID)

    def _once_each(self, rows: list[Ticket]) -> list[Ticket]:
        """A ticket may have a row for each product, or a new one for each stamp."""
        tickets: dict[object, Ticket] = {}
        doubles = []
        for ticket in rows:
            first = tickets.setdefault((ticket.date, ticket.key), ticket)
            if _is_another_load(first, ticket) and first.void:
                tickets[ticket.date, ticket.key] = ticket
            elif _is_another_load(first, ticket):
                fault = f"Row {first.row} has the same number for another load."
                doubles.append(replace(ticket, fault=fault, is_double=True))
            elif first is not ticket:
                tickets[ticket.date, ticket.key] = _joined(first, ticket)
        return [self._checked(ticket) for ticket in (*tickets.values(), *doubles)]

    def _checked(self, ticket: Ticket) -> Ticket:
        kept = in_order({name: ticket.stamps[name] for name in STAMPS if name in ticket.stamps})
        for name in (name for name in ticket.stamps if name not in kept and not ticket.void):
            time = wall_clock(ticket.stamps[name])
            self.notices.append(
                f"{ticket.label}: {STAMP_NAMES[name]} at {time} does not fit its other times, and is left out."
            )
        return replace(ticket, stamps=kept, void=ticket.void or ticket.volume == 0)


def _is_another_load(first: Ticket, later: Ticket) -> bool:
    pairs = ((first.truck, later.truck), (first.order or first.site, later.order or later.site))
    return not later.void and any(one and other and plain(one) != plain(other) for one, other in pairs)


def _joined(first: Ticket, later: Ticket) -> Ticket:
    is_same_product = plain(later.mix) in ("", plain(first.mix))
    takes_volume = later.volume is not None and (is_same_product or not first.volume)
    return replace(
        first,
        **{name: getattr(first, name) or getattr(later, name) for name in ("order", "site", "customer", "truck")},
        mix=later.mix or first.mix if takes_volume else first.mix,
        volume=later.volume if takes_volume else first.volume,
        stamps={**first.stamps, **later.stamps},
        void=first.void or later.void,
        rejected=first.rejected or later.rejected,
    )
