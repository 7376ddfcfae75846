"""A sheet of several days put into the order book, the first time or again. An order whose date has changed moves."""

import datetime
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from rmcdp.dayfile.spelling import without_number
from rmcdp.editor.draft import Draft, Row, filled, new_id
from rmcdp.editor.importing.matching import matched
from rmcdp.editor.importing.merge import Import, imported
from rmcdp.editor.importing.rows import SheetRow, last_imported, sheet_row, stopped_row, with_imported, with_plants_of
from rmcdp.model.faults import InputError, counted
from rmcdp.session.shared_step import step_on_days
from rmcdp.session.workspace import Workspace
from rmcdp.sheets.orders.filling import name_key
from rmcdp.sheets.orders.plants import plant_names
from rmcdp.sheets.orders.reading import Orders
from rmcdp.week.order_book import OrderBook
from rmcdp.week.pours import has_begun, typed_pour, with_pours, without_pours

SheetDays = Mapping[datetime.date, Orders]


class DateChange(NamedTuple):
    site: str
    before: datetime.date
    after: datetime.date


@dataclass
class WeekImport:
    """What an import would do."""

    days: dict[datetime.date, Import]
    """The days that the sheet covers, and any other that an order leaves."""
    moves: list[DateChange]
    left_behind: dict[datetime.date, int]
    """How many orders of this sheet's last import stay on each coming day that it no longer covers."""
    moved_and_gone: list[tuple[str, datetime.date]]
    """The orders that were moved by hand and have since left the sheet, each with the date on which it stays."""


@dataclass
class _DayOfImport:
    draft: Draft
    is_covered: bool
    """Whether the sheet speaks for this date, even by having no row for it."""
    sheet: list[SheetRow] = field(default_factory=list)
    stopped: list[SheetRow] = field(default_factory=list)
    records: dict[str, SheetRow] = field(default_factory=dict)
    """What the last import put on this day, by the id of each row. A row keeps its id when it is moved by hand."""

    def merged(self, tags: set[str]) -> Import:
        if not self.is_covered:
            return Import(self.draft, (), 0)
        return imported(self.draft, self.sheet, "update", self.stopped, sheets=tags)


def week_import(book: OrderBook, sheet: SheetDays) -> WeekImport:
    """Work out the import, and save nothing. A date whose rows could not be read is left as it is."""
    days = _days_of_import(book, sheet)
    tags = _tags_of_the_sheet(days) or {new_id()}
    merged = {date: day.merged(tags) for date, day in days.items()}
    record_counts = {date: len(day.records) for date, day in days.items()}
    known_before = {key for day in days.values() for key in day.records}
    moves = []
    for source, row, target in list(_changed_dates(days, merged, tags)):
        # A follower may have gone along with its pour already.
        if any(other.id == row.id for other in days[source].draft.rows):
            _move(row, days[source], days[target], days.values())
            moves.append(DateChange(row.name, source, target))
    touched = {date for move in moves for date in (move.before, move.after)}
    for date, day in days.items():
        if date in touched or len(day.records) != record_counts[date]:
            day.draft = with_imported(day.draft, list(day.records.values()))
            merged[date] = day.merged(tags)
    staying = {date: _count_from_the_sheet(day, tags) for date, day in days.items() if not day.is_covered}
    gone = known_before - {record.row.id for update in merged.values() for record in last_imported(update.draft)}
    return WeekImport(
        {date: merged[date] for date in sorted(days) if days[date].sheet or merged[date].changes or date in touched},
        moves,
        {date: count for date, count in staying.items() if count},
        [(row.name, date) for date, update in merged.items() for row in update.draft.rows if row.id in gone],
    )


def import_days(days: Workspace, sheet: SheetDays) -> WeekImport:
    """Do the import as one step of Undo. Raises `InputError`, with nothing changed."""
    with step_on_days(days) as step:
        book = OrderBook(days)
        result = week_import(book, sheet)
        step.label = f"import of {counted(len(result.days), 'day')}"
        for date, update in result.days.items():
            book.day_in_step(step, date).type(update.draft)
    return result


def _days_of_import(book: OrderBook, sheet: SheetDays) -> dict[datetime.date, _DayOfImport]:
    if not sheet:
        raise InputError("The sheet has no orders on those dates.")
    first, last = min(sheet), max(sheet)
    unread = {date for date, orders in sheet.items() if orders.faults and not orders.rows}
    saved_dates = (date for date in book.summaries if date >= book.today or first <= date <= last)
    days = {}
    for date in sorted({*sheet, *saved_dates} - unread):
        saved = book.day_for(date)
        draft = (saved.work if saved else book.new_work(date)).draft
        days[date] = day = _DayOfImport(draft, is_covered=first <= date <= last)
        day.records = {record.row.id: record for record in last_imported(draft)}
        if orders := sheet.get(date):
            day.draft = with_plants_of(draft, orders.settings)
            day.sheet = [sheet_row(order, draft.units, plant_names(orders.settings)) for order in orders.rows]
            day.stopped = [stopped_row(order, draft.units) for order in orders.stopped]
    return days


def _tags_of_the_sheet(days: Mapping[datetime.date, _DayOfImport]) -> set[str]:
    """The marks of the earlier imports of this sheet. It is known by any order that it still has on the same day."""
    tags = set()
    for day in days.values():
        if rows := [*day.sheet, *day.stopped]:
            earlier = list(day.records.values())
            tags |= {earlier[index].sheet for index in matched(rows, earlier, day.draft.units, ()).values()}
    return tags - {""}


def _count_from_the_sheet(day: _DayOfImport, tags: set[str]) -> int:
    return sum(row.id in day.records and day.records[row.id].sheet in tags for row in day.draft.rows)


def _changed_dates(
    days: Mapping[datetime.date, _DayOfImport], merged: Mapping[datetime.date, Import], tags: set[str]
) -> Iterator[tuple[datetime.date, Row, datetime.date]]:
    """Pair each order that would be new on its date with the same order on another. Yields from, which and to."""
    arrivals: list[tuple[datetime.date, SheetRow]] = []
    for date, day in days.items():
        new_ids = {change.row.id for change in merged[date].changes if change.kind == "new"}
        arrivals += [(date, new) for new in day.sheet if new.row.id in new_ids]
    if not arrivals:
        return
    departures = _departures(days, merged, tags)
    units = days[arrivals[0][0]].draft.units
    pairs = matched([new for _, new in arrivals], [record for _, _, record in departures], units, ())
    for new, old in pairs.items():
        (target, _), (source, row, _) = arrivals[new], departures[old]
        if source != target:
            yield source, row, target


def _departures(
    days: Mapping[datetime.date, _DayOfImport], merged: Mapping[datetime.date, Import], tags: set[str]
) -> list[tuple[datetime.date, Row, SheetRow]]:
    """List the orders that may have got another date, each with what the last import knew of it.

    One that the sheet had and no longer has there may have, even if it has been moved by hand since. So may any other,
    but only by its number: a site that is served daily looks the same on every day.
    """
    records = {key: record for day in days.values() for key, record in day.records.items()}
    known = {date: [(row, _as_known(row, records)) for row in filled(day.draft.rows)] for date, day in days.items()}
    dates_in_sheet = Counter(key for day in days.values() for key in set(map(_number_and_site, day.sheet)))
    dates_in_book = Counter(key for rows in known.values() for key in {_number_and_site(one) for _, one in rows})
    covered = [date for date, day in days.items() if day.is_covered]
    had = {key for date in covered for key, record in days[date].records.items() if record.sheet in tags}
    still_has = {
        record.row.id for date in covered for record in last_imported(merged[date].draft) if record.sheet in tags
    }
    departures = []
    for date, rows in known.items():
        draft = days[date].draft
        for row, record in rows:
            key = _number_and_site(record)
            is_named = record.number and dates_in_sheet[key] == dates_in_book[key] == 1
            is_free = row.id not in still_has and (row.id in had or is_named)
            if is_free and not has_begun(draft, typed_pour(draft, row.id)):
                departures.append((date, row, record))
    return departures


def _as_known(row: Row, records: Mapping[str, SheetRow]) -> SheetRow:
    return records.get(row.id) or SheetRow(row=row, number=row.cells.get("reference", ""))


def _number_and_site(one: SheetRow) -> tuple[str, str]:
    return one.number, name_key(without_number(one.row.name))


def _move(row: Row, source: _DayOfImport, target: _DayOfImport, days: Iterable[_DayOfImport]) -> None:
    """The pour takes its records along, so that the dispatcher's own edits are still told from the sheet's cells."""
    pour = typed_pour(source.draft, row.id)
    target.draft = with_pours(target.draft, source.draft, [pour])
    source.draft = without_pours(source.draft, [pour])
    for day in days:
        for old, new in zip(pour, target.draft.rows[-len(pour) :], strict=True):
            if record := day.records.pop(old.id, None):
                target.records[new.id] = record.but(row=record.row.but(id=new.id))
