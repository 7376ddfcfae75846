"""Moving, repeating or cancelling one of the chosen day's orders, or all of them."""

import calendar
import datetime
from collections.abc import Callable

import streamlit as st

from rmcdp.editor.draft import Row, filled
from rmcdp.model.faults import counted
from rmcdp.session.titles import short_date
from rmcdp.ui.week.choice import EARLIEST, LATEST, say_no_orders
from rmcdp.ui.week.steps import attempt
from rmcdp.week import changes
from rmcdp.week.booked_day import BookedDay
from rmcdp.week.order_book import OrderBook
from rmcdp.week.pours import Pour, has_begun, pour_name, time_typed, typed_pour, typed_pours

_DATE_PIXELS = 130


def order_box_key(booked: BookedDay) -> str:
    """Give the key of the box that holds the id of the chosen pour's first row."""
    return f"week-order-{booked.key}"


def choose_order(booked: BookedDay, row: Row) -> None:
    st.session_state[order_box_key(booked)] = typed_pour(booked.work.draft, row.id)[0].id


def move_or_repeat(book: OrderBook, booked: BookedDay | None) -> None:
    if booked is None or not booked.work.draft.order_count:
        say_no_orders()
        return
    one, whole = st.columns([5, 2])
    with one, st.container(border=True):
        _one_order(book, booked)
    with whole, st.container(border=True):
        _whole_day(book, booked)


def _one_order(book: OrderBook, booked: BookedDay) -> None:
    days, draft = book.days, booked.work.draft
    pours = sorted(typed_pours(draft), key=lambda pour: time_typed(pour[0]))
    labels = {pour[0].id: _label(booked, pour) for pour in pours}
    if st.session_state.get(order_box_key(booked)) not in labels:
        st.session_state[order_box_key(booked)] = None
    row_id = st.selectbox(
        f"**One order of {short_date(booked.date)}**",
        list(labels),
        index=None,
        format_func=labels.__getitem__,
        key=order_box_key(booked),
        placeholder="Choose, or type to search",
    )
    is_fixed = row_id is None or has_begun(draft, typed_pour(draft, row_id))
    chosen = row_id or ""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        to = _date_box("Move it to", f"week-move-to-{booked.key}", _next_date(book, booked))
        _button("Move", lambda: changes.move_order(days, booked.key, chosen, to()), disabled=is_fixed)
        st.space("stretch")
        _button("Cancel the order", lambda: changes.cancel_order(days, booked.key, chosen), disabled=is_fixed)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        weekdays_key = f"week-weekdays-{booked.key}"
        st.pills(
            "Repeat it every",
            range(7),
            selection_mode="multi",
            default=[booked.date.weekday()],
            format_func=calendar.day_abbr.__getitem__,
            key=weekdays_key,
        )
        start = max(booked.date, book.today - datetime.timedelta(1))
        until = _date_box("Until", f"week-until-{booked.key}", start + datetime.timedelta(28))

        def repeat() -> str:
            dates = changes.repeat_dates(start, st.session_state[weekdays_key], until())
            return changes.repeat_order(days, booked.key, chosen, dates)

        _button("Repeat", repeat, disabled=row_id is None)


def _whole_day(book: OrderBook, booked: BookedDay) -> None:
    days, draft = book.days, booked.work.draft
    seen = [row.id for row in filled(draft.rows)]
    free = sum(len(pour) for pour in typed_pours(draft) if not has_begun(draft, pour))
    st.markdown(f"**The whole of {short_date(booked.date)}**")
    staying = f" Loads have left for {counted(len(seen) - free, 'order')}, which will stay." if free < len(seen) else ""
    st.caption(f"As when it is rained off. The orders keep their times.{staying}")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        to = _date_box("Move all to", f"week-move-all-to-{booked.key}", _next_date(book, booked))
        _button("Move all", lambda: changes.move_day(days, booked.key, seen, to()), disabled=not free)
    label = f"Cancel {counted(free, 'order')}" if free else "Cancel all"
    _button(label, lambda: changes.cancel_day(days, booked.key, seen), disabled=not free)


def _label(booked: BookedDay, pour: Pour) -> str:
    cells = pour[0].cells
    volumes = " + ".join(row.cells.get("demand", "?") for row in pour)
    parts = [cells.get("requested"), pour_name(pour), f"{volumes} {booked.day.volume_unit}", cells.get("customer")]
    states = {"will-call": "will_call" in cells, "on hold": "on_hold" in cells}
    states["loads have left"] = has_begun(booked.work.draft, pour)
    return " · ".join(filter(None, [*parts, *(state for state, holds in states.items() if holds)]))


def _next_date(book: OrderBook, booked: BookedDay) -> datetime.date:
    """The next date after the day's on which the firm works."""
    date = max(book.today, booked.date + datetime.timedelta(1))
    while not book.is_working_day(date):
        date += datetime.timedelta(1)
    return date


def _date_box(label: str, key: str, first_value: datetime.date) -> Callable[[], datetime.date]:
    """Gives a function, since a date that is typed just before a click is newer than what this run drew."""
    st.date_input(label, min(first_value, LATEST), EARLIEST, LATEST, key, format="YYYY-MM-DD", width=_DATE_PIXELS)
    return lambda: st.session_state[key]


def _button(label: str, change: Callable[[], str], *, disabled: bool) -> None:
    st.button(label, on_click=attempt, args=(change,), disabled=disabled)
