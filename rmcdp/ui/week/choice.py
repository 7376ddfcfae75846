"""Which week, day and tab the page shows."""

import datetime
from collections.abc import Callable
from typing import Any

import streamlit as st

from rmcdp.editor.sample_parts import is_sample
from rmcdp.session.titles import day_title, short_date
from rmcdp.ui.navigation import page
from rmcdp.ui.week.steps import forget_refusal, week_undo_button
from rmcdp.ui.widgets.backlog import list_backlog
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.week.booked_day import BookedDay
from rmcdp.week.order_book import OrderBook

TAB_KEY = "week-tab"
PICTURE, NEW_ORDER, MOVE, FIND, IMPORT = "Picture", "New order", "Move or repeat", "Find an order", "Import a sheet"
EARLIEST, LATEST = datetime.date(1990, 1, 1), datetime.date(2199, 12, 31)
"""The limits of every date box."""
_FIRST, _CHOSEN, _CHOSEN_KEY = "week-first", "week-chosen", "week-chosen-key"
_WEEK = datetime.timedelta(7)


def chosen_date() -> datetime.date:
    return st.session_state[_CHOSEN]


def shows_picture() -> bool:
    return bool(st.session_state.get(TAB_KEY, PICTURE) == PICTURE)


def choose(date: datetime.date, key: str | None = None) -> None:
    """Show this date, and of several days with it the one with this key. The week follows if it does not hold it."""
    date = min(max(date, EARLIEST), LATEST)
    st.session_state[_CHOSEN], st.session_state[_CHOSEN_KEY] = date, key
    first = st.session_state.get(_FIRST)
    if first is None or not first <= date < first + _WEEK:
        st.session_state[_FIRST] = date
    forget_refusal()


def show_dates(first: datetime.date, last: datetime.date) -> None:
    """Choose the first date. The week begins there unless it holds both already."""
    choose(first)
    if last >= st.session_state[_FIRST] + _WEEK:
        _start_at(first)


def date_box(
    label: str, date: datetime.date, name: str, on_change: Callable[[datetime.date], None], **looks: Any
) -> None:
    """Draw a box for a date that buttons change too."""
    # With one key for all dates, a message that the browser had already sent could put the old date back.
    key = f"{name}-box-{date}"

    def changed() -> None:
        on_change(st.session_state[key] or date)

    st.date_input(label, date, EARLIEST, LATEST, key, on_change=changed, format="YYYY-MM-DD", **looks)


def week_link(label: str, tab: str) -> None:
    """Draw a way from another page to one of the Week page's tabs."""
    if st.button(label, type="tertiary", icon=":material/calendar_view_week:"):
        st.session_state[TAB_KEY] = tab
        st.switch_page(page("week"))


def week_bar(book: OrderBook) -> list[datetime.date]:
    """Draw the choice of week with Undo, and give the week's dates."""
    if _FIRST not in st.session_state:
        _choose_at_first(book)
    first = st.session_state[_FIRST]
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.button("Earlier", icon=":material/chevron_left:", on_click=_start_at, args=(first - _WEEK,))
        date_box("Week from", first, _FIRST, _start_at, label_visibility="collapsed", width=120)
        st.button("Later", icon=":material/chevron_right:", on_click=_start_at, args=(first + _WEEK,))
        st.button("Today", on_click=_start_at, args=(book.today,), type="tertiary")
        if book.days.current.draft.date is None:
            st.caption("The open day has no date, so it is not in any week.", text_alignment="center")
        else:
            st.space("stretch")
        week_undo_button(book.days)
    list_backlog(book.days, book.listed, "Until then, the week may lack a day.")
    return [first + datetime.timedelta(ahead) for ahead in range(_WEEK.days)]


def shown_day(book: OrderBook, date: datetime.date) -> BookedDay | None:
    """Give the date's day, or of several the one that was chosen."""
    days = book.on(date)
    return next((day for day in days if day.key == st.session_state.get(_CHOSEN_KEY)), days[0] if days else None)


def chosen_day(book: OrderBook) -> BookedDay | None:
    """Give the chosen date's day. Where several have that date, it asks which."""
    date = chosen_date()
    booked, summaries = shown_day(book, date), book.summaries.get(date, {})
    if booked and len(summaries) > 1:
        keys, box = sorted(summaries), f"week-which-{booked.key}"
        st.session_state[box] = booked.key
        st.selectbox(
            f"{len(keys)} saved days have this date. New and moved orders go to the first, or to the one that is open.",
            book.keys_on(date),
            format_func=lambda key: f"{keys.index(key) + 1}. {day_title(summaries[key])}",
            key=box,
            on_change=lambda: choose(date, st.session_state[box]),
            width=600,
        )
    return booked


def say_no_orders() -> None:
    st.info(f"{short_date(chosen_date())} has no orders. Take one under {NEW_ORDER}, or import a sheet.")


def open_buttons(book: OrderBook, booked: BookedDay) -> None:
    """Draw the ways to the day's own pages."""
    for name, label in (("orders", "Open its orders"), ("plan", "Open its plan")):
        if st.button(label, help=f"Opens {escape_markdown(day_title(booked.work.draft))} on all pages."):
            book.days.open(booked.key)
            st.switch_page(page(name))


def _start_at(first: datetime.date) -> None:
    st.session_state.pop(_FIRST, None)
    choose(first)


def _choose_at_first(book: OrderBook) -> None:
    """The week begins today. If no day is coming up this week, it begins at the open day, unless that has passed."""
    choose(book.today)
    date = book.days.current.draft.date
    open_date = datetime.date.fromisoformat(date) if date else book.today
    coming = [date for date in book.summaries if book.today <= date < book.today + _WEEK]
    # A sample is there to be looked at, whatever its date.
    if open_date in coming or (not coming and (open_date > book.today or is_sample(book.days.current.draft))):
        choose(open_date)
