"""Taking an order for any date: offers on that day, offers on the nearest days with room, and booking one."""

import datetime
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any, NamedTuple

from rmcdp.dayfile.spelling import free_name, without_number
from rmcdp.dispatch.events.day_changes import add_order
from rmcdp.dispatch.events.journal import Journal
from rmcdp.dispatch.quotes.offers import Offer, Quote
from rmcdp.dispatch.quotes.quoting import quote
from rmcdp.dispatch.quotes.room import offer_with_room
from rmcdp.editor.draft import filled
from rmcdp.editor.drafting import order_row
from rmcdp.model.clock import minute, wall_clock
from rmcdp.model.faults import InputError, counted
from rmcdp.session.shared_step import DayInStep, StepOnDays, step_on_days
from rmcdp.session.titles import short_date
from rmcdp.session.workspace import Workspace
from rmcdp.store.journal import JOURNAL
from rmcdp.store.memory import PRINTED
from rmcdp.week.booked_day import BookedDay
from rmcdp.week.order_book import OrderBook

NEAR_MINUTES = 30
"""A day has room if the order can begin this near the wish and delay nobody."""
MOST_OTHER_DAYS = 2
_DAYS_LOOKED_AT = 7
"""Before the wished day, and after it."""
_QUOTE_SECONDS, _LARGE_DAY_QUOTE_SECONDS = 0.7, 0.1
"""On a large day, making and checking the offers' plans takes most of a caller's patience."""
_LARGE_DAY_ORDERS = 60

NewOrder = dict[str, Any]
"""An entry of a day file's `sites`."""


class OtherDayOffer(NamedTuple):
    day: BookedDay
    offer: Offer


def day_to_book(book: OrderBook, date: datetime.date) -> BookedDay:
    """Give the day that takes the date's orders. One that is not saved yet has no key."""
    return book.day_for(date) or BookedDay("", book.new_work(date))


def quote_on(booked: BookedDay, order: NewOrder) -> Quote:
    """Offer times on the wished day. Raises `InputError`."""
    if booked.problem_count:
        cells = counted(booked.problem_count, "cell")
        raise InputError(f"{short_date(booked.date)} has {cells} to mend in its orders, so no time can be promised.")
    base = booked.plan_at_once()
    if not base.found:
        reason = f"The day has no plan even without this order. {base.reason}"
        return Quote(order["name"], minute(order["requested"]), base, reason=reason)
    is_large = len(booked.day.sites) > _LARGE_DAY_ORDERS
    return quote(booked.day, order, base, _LARGE_DAY_QUOTE_SECONDS if is_large else _QUOTE_SECONDS)


def is_full(answer: Quote) -> bool:
    """Whether no offer is near the wish and delays nobody."""
    harmless = (offer for offer in answer.offers if not offer.delayed and not offer.own_idle)
    return all(abs(offer.time - answer.wish) > NEAR_MINUTES for offer in harmless)


def other_days_with_room(
    book: OrderBook, wished: BookedDay, order: NewOrder, now: datetime.time | None = None
) -> list[OtherDayOffer]:
    """Offer the wished time on the nearest working days that have room for it. `now` is the time on the clock."""
    found = _days_with_room(book, wished, order, now or datetime.datetime.now().time())
    return sorted(islice(found, MOST_OTHER_DAYS), key=lambda other: other.day.date)


def book_offer(days: Workspace, booked: BookedDay, offer: Offer) -> str:
    """Put the offer's order and plan in force. Raises `InputError` if the day has changed since the offer."""
    site = offer.day.sites[-1].name
    when = f"{short_date(booked.date)}, {wall_clock(offer.time)}"
    with step_on_days(days) as step:
        day = _day_in_step(days, step, booked)
        if (day.draft, day.work.accepted) != (booked.work.draft, booked.work.accepted):
            raise InputError(f"Nothing was booked: {short_date(booked.date)} has changed since. Find times again.")
        memory: dict[str, Any] = {PRINTED: True}
        if accepted := day.accepted():
            # Whoever the new plan moves comes up on the call list. The caller knows already.
            journal = Journal.resume(day.work.memory.get(JOURNAL), *accepted)
            memory[JOURNAL] = journal.record(offer.day, offer.plan).called(offer.plan, site).to_json()
        step.label = f"{site} booked for {when}"
        day.set_day(offer.day, offer.plan, memory)
    return f"{site} is booked for {when}."


def add_unpromised(days: Workspace, booked: BookedDay, order: NewOrder) -> str:
    """Add the order without a promise. Any accepted plan stays as it is, out of date. Raises `InputError`."""
    with step_on_days(days) as step:
        day = _day_in_step(days, step, booked)
        order = _with_free_name(order, {row.name for row in day.draft.rows})
        site = add_order(day.work.day, order).sites[-1]
        row = order_row(site.to_json(), day.draft.units).but(origin=site.name)
        step.label = f"{site.name} added to {short_date(booked.date)}"
        day.type(day.draft.but(rows=(*filled(day.draft.rows), row)))
    return f"{site.name} is added to {short_date(booked.date)}."


def _days_with_room(book: OrderBook, wished: BookedDay, order: NewOrder, now: datetime.time) -> Iterator[OtherDayOffer]:
    # Of two days equally near, the later comes first: the site may not be ready sooner.
    dates = (
        wished.date + datetime.timedelta(way * apart) for apart in range(1, _DAYS_LOOKED_AT + 1) for way in (1, -1)
    )
    is_too_late_today = minute(order["requested"]) - NEAR_MINUTES <= now.hour * 60 + now.minute
    for date in dates:
        if date < book.today or (date == book.today and is_too_late_today) or not book.is_working_day(date):
            continue
        # A day that lacks the order's pump or mix has no room for it.
        with suppress(InputError):
            booked = day_to_book(book, date)
            if booked.problem_count or booked.day.units != wished.day.units or not booked.plan_at_once().found:
                continue
            # A number that the name got on the wished day may not be needed on this one.
            named = _with_free_name(
                order | {"name": without_number(order["name"])}, {site.name for site in booked.day.sites}
            )
            if offer := offer_with_room(booked.day, named, booked.plan_at_once(), NEAR_MINUTES):
                yield OtherDayOffer(booked, offer)


def _with_free_name(order: NewOrder, taken: set[str]) -> NewOrder:
    name = order["name"]
    return order | {"name": free_name(without_number(name), taken) if name in taken else name}


def _day_in_step(days: Workspace, step: StepOnDays, booked: BookedDay) -> DayInStep:
    if booked.key:
        return step.saved_day(booked.key)
    # Another tab may have begun the day meanwhile.
    saved = OrderBook(days).day_for(booked.date)
    return step.saved_day(saved.key) if saved else step.new_day(booked.work)
