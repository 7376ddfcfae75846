"""Importing all the days of a sheet at once, and again when it has changed."""

import datetime
import hashlib
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.validate import edited
from rmcdp.editor.importing.merge import Import
from rmcdp.model.faults import InputError, counted
from rmcdp.session.titles import short_date
from rmcdp.sheets.columns.layout import Layout
from rmcdp.sheets.dating.dated_sheet import DatedSheet
from rmcdp.sheets.orders.all_days import read_all_days
from rmcdp.sheets.orders.holds import StatusWord
from rmcdp.sheets.orders.order_row import Choices, KnownSites
from rmcdp.sheets.orders.plants import plant_names
from rmcdp.sheets.orders.reading import Orders, sheet_faults
from rmcdp.ui.during_the_day.live_day import faults_shown
from rmcdp.ui.during_the_day.tickets.opened_as_orders import offer_as_tickets
from rmcdp.ui.orders.importing.choices import choose_in_turn, choose_statuses, choose_usual_times
from rmcdp.ui.orders.importing.columns import choose_columns, remember_columns
from rmcdp.ui.orders.importing.preview import changes_heading, changes_preview, namesake_lines
from rmcdp.ui.orders.importing.tab import SHEETS_IMPORTED, chosen_worksheet, listed, sheet_source
from rmcdp.ui.week.choice import EARLIEST, LATEST, PICTURE, TAB_KEY, chosen_date, show_dates
from rmcdp.ui.week.steps import attempt
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.week.importing import SheetDays, WeekImport, import_days, week_import
from rmcdp.week.order_book import OrderBook

_NOTHING_NEW = "nothing new"
_WEEK = datetime.timedelta(7)
_MOST_DAYS = 62
"""In one import. A year's export would otherwise make hundreds of days with one click."""


def import_all_days(book: OrderBook) -> None:
    with faults_shown():
        day = book.new_work(chosen_date()).day
        if (source := sheet_source(day)) is None:
            return
        content, name = source
        key = f"week-sheet-{hashlib.sha256(content).hexdigest()[:16]}"
        layout = chosen_worksheet(content, name, key, plant_names(day))
        key = f"{key}-{layout.table.name}"
        if offer_as_tickets(layout, content, name, key):
            return
        layout, choices = choose_columns(layout, key)
        sites = book.days.site_book.catch_up().in_units(day.units).as_json()
        choices = replace(choices, known=[KnownSites("the site book", sites)])
        sheet, choices = _settled(book, layout, day, choices, key)
        _offer(book, sheet, week_import(book, sheet), layout, choices)


def _settled(book: OrderBook, layout: Layout, day: Day, remembered: Choices, key: str) -> tuple[SheetDays, Choices]:
    """Each question depends on the answers before it, so the sheet is read again after one that changes anything."""
    if remarks := sheet_faults(layout):
        raise InputError(remarks.faults)
    bare = replace(remembered, travel=None, unload=None)
    # The rows stay in memory while the opened sheet does, so no other rows can have their id.
    identity = f"{key} {id(layout.body)} {layout.columns} {day.date} {book.days.folder.whole_stamp()}"
    dates = _kept(identity, lambda: DatedSheet(layout, day, None).dates)
    if _kept(f"{identity} weekdays", lambda: _has_only_weekdays(layout, day, dates)):
        st.warning(
            f"The sheet names days without their dates, so they are read as **{_span(dates)}**. "
            "If that is wrong, click the sheet's first day above."
        )
    with st.container(horizontal=True):
        # New boxes for other dates, or the earlier choice would leave some of them out.
        first, last = _choose_dates(book, dates, f"{key}-{_span(dates)}" if dates else key)
        saved = {date: book.day_for(date) for date in dates or [first] if first <= date <= last}
        settings = {date: booked.day for date, booked in saved.items() if booked}

        def read(choices: Choices) -> SheetDays:
            choices = replace(choices, date=None if dates else first)
            reading = partial(read_all_days, layout, day, choices, settings=settings, first=first, last=last)
            return _kept(f"{identity} {first} {last} {replace(choices, known=())}", reading)

        chosen = choose_statuses(_together(day, read(bare)), bare, key)
        together = _together(day, read(chosen))
        final = choose_usual_times(together, replace(chosen, travel=remembered.travel, unload=remembered.unload), key)
    final = choose_in_turn(together, final, key)
    return read(final), final


@st.cache_resource(max_entries=6, show_spinner="Reading the sheet's days…")
def _kept(identity: str, _reading: Callable[[], Any]) -> Any:
    """A long export is not read again at every click. `identity` stands for all that the reading depends on."""
    return _reading()


def _has_only_weekdays(layout: Layout, day: Day, dates: Sequence[datetime.date]) -> bool:
    """Whether the sheet's dates would be others if it were read a week later."""
    if not dates or dates[-1] - dates[0] >= _WEEK:
        return False
    later = edited(day, date=(chosen_date() + _WEEK).isoformat())
    return DatedSheet(layout, later, None).dates[0] == dates[0] + _WEEK


def _span(dates: Sequence[datetime.date]) -> str:
    return " to ".join(map(short_date, sorted({dates[0], dates[-1]})))


def _choose_dates(book: OrderBook, in_sheet: Sequence[datetime.date], key: str) -> tuple[datetime.date, datetime.date]:
    def box(label: str, value: datetime.date, name: str) -> datetime.date:
        value = min(max(value, EARLIEST), LATEST)
        return st.date_input(label, value, EARLIEST, LATEST, f"{key}-{name}", format="YYYY-MM-DD", width=200)

    if not in_sheet:
        date = box("The sheet has no dates. It is for", chosen_date(), "only")
        return date, date
    # Days that have passed are a record of what was poured, so they are taken only if the sheet has no others.
    dates = [date for date in in_sheet if date >= book.today] or list(in_sheet)[-_MOST_DAYS:]
    first, last = box("Take the days from", dates[0], "first"), box("Until", dates[:_MOST_DAYS][-1], "last")
    taken = sum(first <= date <= last for date in in_sheet)
    if taken > _MOST_DAYS:
        raise InputError(f"That is {taken} days, and the most at once is {_MOST_DAYS}. Choose nearer dates.")
    if taken < len(in_sheet):
        left_out = counted(len(in_sheet) - taken, "day")
        st.caption(f"Left out: {left_out}. The sheet runs from {_span(in_sheet)}.", width=200)
    return first, last


def _together(day: Day, sheet: SheetDays) -> Orders:
    """All the days' orders as one, for the questions that hold for the whole sheet."""
    words: dict[str, StatusWord] = {}
    for word in (word for orders in sheet.values() for word in orders.statuses):
        words[word.text] = replace(word, rows=word.rows + (words[word.text].rows if word.text in words else 0))
    rows = [row for orders in sheet.values() for row in orders.rows]
    topics = {topic for orders in sheet.values() for topic in orders.topics}
    pours = sum(orders.mixes_at_once for orders in sheet.values())
    return Orders(day, rows, statuses=list(words.values()), topics=topics, mixes_at_once=pours)


def _offer(book: OrderBook, sheet: SheetDays, result: WeekImport, layout: Layout, choices: Choices) -> None:
    def take() -> str:
        done = import_days(book.days, sheet)
        remember_columns(layout, choices)
        show_dates(min(sheet), max(sheet))
        st.session_state[SHEETS_IMPORTED] = st.session_state.get(SHEETS_IMPORTED, 0) + 1
        st.session_state[TAB_KEY] = PICTURE
        summary = _summary(done)
        return "The sheet has nothing new." if summary == _NOTHING_NEW else f"Imported: {summary}. Undo takes it back."

    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{counted(len(result.days), 'day')}: {_summary(result)}.**", width="content")
        help_text = "Your own edits, orders and pins stay wherever the sheet has not changed."
        st.button("Import these days", type="primary", on_click=attempt, args=(take,), help=help_text)
    _remarks(sheet, result)
    for date, update in result.days.items():
        with st.expander(f"**{short_date(date)}** &ensp; {_day_heading(date, update, result)}"):
            if update.changes:
                changes_preview(update)
            for fill in sheet[date].fills if date in sheet else ():
                st.caption(escape_markdown(fill))


def _summary(result: WeekImport) -> str:
    kinds = Counter(change.kind for update in result.days.values() for change in update.changes)
    counts = {"new": kinds["new"], "moved": len(result.moves), "changed": kinds["changed"], "gone": kinds["gone"]}
    return ", ".join(f"{count} {kind}" for kind, count in counts.items() if count) or _NOTHING_NEW


def _day_heading(date: datetime.date, update: Import, result: WeekImport) -> str:
    arriving = sum(move.after == date for move in result.moves)
    leaving = sum(move.before == date for move in result.moves)
    moved = [f"{count} moved {way}" for count, way in ((arriving, "here"), (leaving, "away")) if count]
    parts = [*moved, changes_heading(update)] if update.changes or not moved else moved
    if taken_out := sum(change.kind == "deleted here" for change in update.changes):
        parts.append(f"{taken_out} left out, as moved or cancelled here")
    return "; ".join(parts)


def _remarks(sheet: SheetDays, result: WeekImport) -> None:
    """What could change who gets concrete stands above the days, where it cannot be missed."""
    if moves := [f"{site}: from {short_date(old)} to {short_date(new)}" for site, old, new in result.moves]:
        st.info(listed("**Moved to another day**", moves))
    unread = {date: orders for date, orders in sheet.items() if not orders.rows}
    if lines := _dated({date: [fault.message for fault in orders.faults] for date, orders in unread.items()}):
        st.error(listed("**These days cannot be read, and stay as they are.**", lines))
    faults = {date: [fault.message for fault in orders.faults] for date, orders in sheet.items() if orders.rows}
    if lines := _dated(faults):
        st.warning(listed("**To mend.** You can import now: the cells will be marked in the orders.", lines))
    doubts = {date: [one for one in orders.notices if one not in orders.fills] for date, orders in sheet.items()}
    lines = _dated(doubts) + _dated({date: namesake_lines(update) for date, update in result.days.items()})
    lines += [
        f"{short_date(date)} is outside these dates, and keeps {counted(count, 'order')} from the last import."
        for date, count in result.left_behind.items()
    ]
    lines += [
        f"{site} is no longer in the sheet, but stays on {short_date(date)}, where you moved it."
        for site, date in result.moved_and_gone
    ]
    if lines:
        st.info(listed("**Please check**", lines))


def _dated(texts: dict[datetime.date, list[str]]) -> list[str]:
    """Each text once, with its date unless it holds for all the days."""
    dates: dict[str, list[datetime.date]] = {}
    for date, own in texts.items():
        for text in dict.fromkeys(own):
            dates.setdefault(text, []).append(date)
    return [
        text if len(own) == len(texts) > 1 else f"{', '.join(map(short_date, own))}: {text}"
        for text, own in dates.items()
    ]
