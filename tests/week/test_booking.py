"""Taking an order for any date."""

import datetime
from dataclasses import replace

import pytest

from rmcdp import check, solve
from rmcdp.dispatch.events.journal import Journal
from rmcdp.model.clock import minute
from rmcdp.model.faults import InputError
from rmcdp.session.plan_in_force import PlanInForce
from rmcdp.store.journal import JOURNAL
from rmcdp.week import booking, changes
from rmcdp.week.order_book import OrderBook
from tests.drafts import with_cells, with_row
from tests.week.days import FRI, MON, THU, TUE, WED
from tests.yards import order

CALLER = order("Caller")
ONE_TRUCK = [{"number": 1, "capacity": 10, "home": "North"}]
SMALL = order("Caller", demand=10)
NOON = datetime.time(12)


def add_planned(week, date, *sites, **fields):
    week.add(date, *sites, **fields)
    day = week.days.current.work.day
    week.days.current.accept(day, solve(day, "booked"))


def add_full(week, *dates):
    for date in dates:
        sites = [order(time, demand=10, requested=time) for time in ("07:15", "07:55", "08:35", "09:15")]
        add_planned(week, date, *sites, trucks=ONE_TRUCK)


def test_booking_begins_the_day_with_a_lawful_plan_and_undo_removes_it(week):
    week.add(MON, order("A"))
    wednesday = booking.day_to_book(week.book, WED)
    answer = booking.quote_on(wednesday, CALLER)
    assert answer.offers[0].time == minute("08:00") and not booking.is_full(answer) and WED not in week.names()
    booking.book_offer(week.days, wednesday, answer.offers[0])
    plan, is_accepted = week.on(WED).known_plan()
    assert week.names()[WED] == ["Caller"] and is_accepted and check(week.on(WED).day, plan) == []
    with pytest.raises(InputError, match="has changed since"):
        booking.book_offer(week.days, wednesday, answer.offers[0])
    changes.undo(week.days, week.last_step())
    assert week.names() == {MON: ["A"]}


def test_a_plan_with_a_promised_time_is_not_swapped_for_a_better_one(week):
    add_planned(week, WED, order("A"))
    wednesday = week.on(WED)
    booking.book_offer(week.days, wednesday, booking.quote_on(wednesday, CALLER).offers[0])
    in_force, day = PlanInForce(week.days), week.days.current.work.day
    promised = replace(in_force.plan(day), solver="search")
    week.days.current.accept(day, promised)
    assert not in_force.take_better(day, replace(promised, expected_cost=-1.0))


def test_a_full_day_brings_the_nearest_working_days_with_room(week):
    add_full(week, THU, FRI)
    add_planned(week, WED, order("Caller", demand=10, requested="13:00"), trucks=ONE_TRUCK)
    friday = week.on(FRI)
    assert booking.is_full(booking.quote_on(friday, SMALL))
    others = booking.other_days_with_room(week.book, friday, SMALL)
    assert [other.day.date for other in others] == [WED, MON + datetime.timedelta(7)]
    for _, offer in others:
        assert (offer.time, offer.delayed, check(offer.day, offer.plan)) == (minute("08:00"), (), [])
    booking.book_offer(week.days, *others[0])
    assert week.names()[WED] == ["Caller", "Caller (2)"]


def test_no_day_or_hour_that_has_passed_is_offered(week):
    add_full(week, WED)
    book = OrderBook(week.days, today=TUE)

    def dates(now):
        return [other.day.date for other in booking.other_days_with_room(book, week.on(WED), SMALL, now)]

    assert (dates(datetime.time(6)), dates(NOON)) == ([TUE, THU], [THU, FRI])


def test_sites_that_a_booking_delays_come_up_on_the_call_list(week):
    add_full(week, MON)
    monday = week.on(MON)
    offer = next(offer for offer in booking.quote_on(monday, SMALL).offers if offer.delayed)
    booking.book_offer(week.days, monday, offer)
    current = week.days.current
    day, plan = current.accepted()
    sites, _ = Journal.resume(current.work.memory[JOURNAL], day, plan).calls(day, plan, 0)
    assert len(sites) == len(offer.delayed)


def test_an_offer_is_not_booked_once_the_day_has_changed(week, new_tab):
    add_planned(week, MON, order("A"))
    monday = week.on(MON)
    offer = booking.quote_on(monday, CALLER).offers[0]
    other_tab = new_tab(monday.key).current
    other_tab.type(with_cells(other_tab.draft, 0, demand="30"))
    with pytest.raises(InputError, match="has changed since"):
        booking.book_offer(week.days, monday, offer)
    assert week.names() == {MON: ["A"]}


def test_a_day_with_a_half_typed_row_takes_an_order_but_promises_no_time(week):
    add_planned(week, MON, order("A"))
    current = week.days.current
    current.type(with_row(current.draft, name="Half"))
    accepted = current.work.accepted
    with pytest.raises(InputError, match="to mend"):
        booking.quote_on(week.on(MON), CALLER)
    booking.add_unpromised(week.days, week.on(MON), CALLER)
    assert [row.name for row in current.draft.rows] == ["A", "Half", "Caller"] and current.work.accepted == accepted
