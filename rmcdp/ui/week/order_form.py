"""Taking an order for any date, with the form and the offers of During the day."""

import datetime
from dataclasses import dataclass
from functools import partial

import streamlit as st

from rmcdp.dispatch.quotes.enquiry import MOST_OFFERS
from rmcdp.dispatch.quotes.offers import Offer, Quote
from rmcdp.model.clock import wall_clock
from rmcdp.session.titles import short_date
from rmcdp.ui.during_the_day.answers import AnswerReader
from rmcdp.ui.during_the_day.live_day import faults_shown, searching
from rmcdp.ui.during_the_day.phone_order.caller import (
    checked_order,
    explains_no_offers,
    offer_card,
    order_form,
    say_no_time,
)
from rmcdp.ui.solving import prepare_search
from rmcdp.ui.week.choice import choose, chosen_date, date_box
from rmcdp.ui.week.steps import attempt, forget_refusal
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.week import booking
from rmcdp.week.booked_day import BookedDay
from rmcdp.week.order_book import OrderBook

_CALL, _ORDERS_TAKEN = "week-call", "week-orders-taken"


@dataclass
class _Call:
    """A caller's order, and what can be offered."""

    wished: BookedDay
    order: booking.NewOrder
    remarks: list[str]
    answer: Quote
    other_days: list[booking.OtherDayOffer] | None = None
    """None until they have been looked at."""


def take_an_order(book: OrderBook) -> None:
    date = chosen_date()
    date_column, form_column = st.columns([1, 8])
    with date_column:
        date_box(f"For {date:%A}", date, "week-order-date", choose)
    with faults_shown():
        book.refuse_past(date)
        wished = booking.day_to_book(book, date)
        reader = AnswerReader(wished.day, wished.week_plan.plan if wished.week_plan else None)
        # New keys empty the form once an order is taken. They leave out the date, so that another can be tried.
        turn = st.session_state.get(_ORDERS_TAKEN, 0)
        with form_column:
            typed, find, add = order_form(reader, lambda field: f"week-caller-{field}-{turn}")
        if find or add:
            forget_refusal()
            st.session_state.pop(_CALL, None)
            # The open day's sites count too, though they may yet be mended.
            book.days.site_book.catch_up()
            order = checked_order(reader, typed)
            if add:
                _finish(booking.add_unpromised(book.days, wished, order), book, date, reader.remarks)
            elif not explains_no_offers(wished.day, order):
                with searching("Looking for times…"):
                    st.session_state[_CALL] = _Call(wished, order, reader.remarks, booking.quote_on(wished, order))
        call: _Call | None = st.session_state.get(_CALL)
        if call and call.wished.work == wished.work:
            _offers(book, call)
        # The search is then ready by the time that the form is filled in.
        prepare_search(wished.day)


def _offers(book: OrderBook, call: _Call) -> None:
    for remark in call.remarks:
        st.caption(escape_markdown(remark))
    if not call.answer.offers:
        say_no_time(call.answer)
    is_full = booking.is_full(call.answer)
    if is_full:
        full = f"{short_date(call.wished.date)} is full at about {wall_clock(call.answer.wish)}."
        st.markdown(f":orange[**{full}**] The nearest days with room follow below.")
    _cards(book, call, [booking.OtherDayOffer(call.wished, offer) for offer in call.answer.offers])
    if not is_full:
        return
    # The wished day's offers are on screen meanwhile.
    if call.other_days is None:
        with searching("Looking at the nearest days…"):
            call.other_days = booking.other_days_with_room(book, call.wished, call.order)
    if not call.other_days:
        st.info("No room was found at that time on any working day within a week.")
    _cards(book, call, call.other_days)


def _cards(book: OrderBook, call: _Call, offers: list[booking.OtherDayOffer]) -> None:
    def take(booked: BookedDay, offer: Offer) -> str:
        said = booking.book_offer(book.days, booked, offer)
        _clear_form(book, booked.date, call.remarks)
        return said

    for column, (booked, offer) in zip(st.columns(MOST_OFFERS), offers, strict=False):
        with column:
            key, date = f"week-book-{booked.date}", short_date(booked.date)
            if offer_card(offer, call.answer.wish, key, date, is_another_day=booked is not call.wished):
                attempt(partial(take, booked, offer))
                st.rerun()


def _finish(said: str, book: OrderBook, date: datetime.date, remarks: list[str]) -> None:
    book.days.notices.append(said)
    _clear_form(book, date, remarks)
    st.rerun()


def _clear_form(book: OrderBook, date: datetime.date, remarks: list[str]) -> None:
    book.days.notices.extend(remarks)
    st.session_state[_ORDERS_TAKEN] = st.session_state.get(_ORDERS_TAKEN, 0) + 1
    st.session_state.pop(_CALL, None)
    choose(date)
