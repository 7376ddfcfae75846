"""Sending the call-in, and what later plans make of it."""

import pytest

from rmcdp import check, solve
from rmcdp.dayfile.validate import edited
from rmcdp.dispatch.call_in import drivers_to_call, note_called_in, send_call_in, take_back_call_in, with_notice
from rmcdp.dispatch.events.day_changes import cancel_order
from rmcdp.dispatch.events.departures import advance, rewind
from rmcdp.dispatch.events.journal import Journal
from rmcdp.dispatch.events.stamps import mark_loaded
from rmcdp.dispatch.replanning.calls import Told
from rmcdp.dispatch.replanning.replan import push_along
from rmcdp.editor.drafting import draft_of
from rmcdp.editor.edits import next_day, without_events
from rmcdp.editor.reading import read_draft
from rmcdp.model.clock import minute
from tests.days import make_day, sample, site
from tests.yards import LEAST_WAITING, NORTH, make_yard, order

PLANT = {key: value for key, value in NORTH.items() if key != "travel_minutes"}
PAID = LEAST_WAITING | {"waiting": 10, "paid_minute": 1}


def job(name="A", **fields):
    """One load, which leaves the plant 15 minutes before it is wanted, and is back 25 minutes after."""
    return order(name, **{"demand": 10, "travel_minutes": {"North": 10}, "requested": "08:03"} | fields)


def planned(*orders, truck=None, **fields):
    trucks = [{"number": 1, "count": 3, "capacity": 10, "home": "North"} | (truck or {})]
    day = make_yard(*orders or [job()], plants=[PLANT], trucks=trucks, **fields)
    return day, solve(day, "booked")


def starts(day):
    return {driver.truck: driver.start for driver in day.call_in.drivers}


def at(day, plan, time):
    later = advance(day, plan, minute(time))
    return later, push_along(day, plan, later, Told.of(plan))


def with_order(day, plan, extra):
    changed = edited(day, sites=[*(own.to_json() for own in day.sites), extra])
    return changed, solve(changed, "priority", iterations=50, start_from=plan)


def rush_order():
    """At 08:30 the one driver who was called in is out until 10:10, and a caller wants a load at once."""
    day, plan = at(*send_call_in(*planned(job(unload_minutes=117), setting_minutes=200)), "08:30")
    return with_order(day, plan, job("B", requested="08:50"))


def test_a_start_is_rounded_down_and_paid_from_then():
    day, plan = planned(weights=PAID)
    sent_day, sent = send_call_in(day, plan)
    assert starts(sent_day) == {1: "07:45"} and sent.loads == plan.loads
    assert (plan.cost, sent.cost) == (40, 43) and check(sent_day, sent) == []


@pytest.mark.parametrize(
    "rule",
    [
        {"truck": {"from": "07:47"}},
        {"shift": {"max_minutes": 42}},
        {"shift": {"break_minutes": 10, "break_from": "07:47", "break_by": "08:00"}},
    ],
    ids=["from", "longest shift", "break"],
)
def test_a_start_stays_exact_where_rounding_would_break_a_rule(rule):
    day, plan = send_call_in(*planned(**rule))
    assert starts(day) == {1: "07:48"} and check(day, plan) == []


def test_a_start_is_rounded_into_needing_a_break_that_has_room():
    shift = {"break_minutes": 10, "break_from": "07:47", "break_by": "09:00"}
    day, plan = send_call_in(*planned(job(), job("B", requested="10:00"), truck={"count": 1}, shift=shift))
    assert starts(day) == {1: "07:45"} and plan.shifts[0].break_start == minute("08:28")


def test_a_start_is_not_rounded_into_the_past():
    day, _ = send_call_in(*at(*planned(), "07:47"))
    assert starts(day) == {1: "07:48"}


def test_a_format_1_day_keeps_its_plan_and_its_proof_and_comes_back_as_it_was():
    day = make_day(site(), site("B"))
    # The two first loads cannot share the bay, so one is 5 minutes late.
    plan = solve(day, "booked").with_bound(5)
    sent_day, sent = send_call_in(day, plan)
    assert (sent.loads, sent.status) == (plan.loads, "optimal") and len(starts(sent_day)) == plan.trucks_used
    freed_day, freed = take_back_call_in(sent_day, sent)
    assert freed_day.call_in is None and (freed.loads, freed.cost) == (plan.loads, plan.cost)


def test_the_sample_keeps_every_load_and_pump_whenever_the_call_in_is_sent():
    day = sample("full-day")
    first = solve(day, "booked")
    for before_day, before in ((day, first), at(day, first, "07:12")):
        sent_day, sent = send_call_in(before_day, before)
        assert sent.loads == before.loads and sent.pump_visits == before.pump_visits and check(sent_day, sent) == []
        assert all(0 <= old.start - new.start < 5 for old, new in zip(before.shifts, sent.shifts, strict=True))
        assert send_call_in(sent_day, sent)[0] == sent_day


def test_a_driver_at_home_gets_notice_and_is_listed_first():
    day, plan = rush_order()
    assert plan.loads[-1].load_start == minute("09:30") and drivers_to_call(day, plan) == {2: minute("09:30")}
    _, [call] = Journal.resume(None, day, plan).calls(day, plan)
    assert (call.who, call.lines()[0]) == (2, ("Call in, to start", "", "09:30"))


def test_a_new_drivers_start_does_not_slip_with_the_clock_and_is_listed_until_the_call():
    day, plan = at(*at(*rush_order(), "08:45"), "09:00")
    assert plan.loads[-1].load_start == minute("09:30") and drivers_to_call(day, plan) == {2: minute("09:30")}
    day, plan = note_called_in(day, plan, [2])
    assert drivers_to_call(day, plan) == {} and starts(day) == {1: "07:45", 2: "09:30"}


def test_a_driver_who_has_taken_a_load_is_no_longer_to_be_called_in():
    day, plan = at(*rush_order(), "09:30")
    loaded = mark_loaded(day, plan, plan.loads[-1], minute("09:30"))
    day, plan = at(loaded, push_along(day, plan, loaded, Told.of(plan)), "09:45")
    assert drivers_to_call(day, plan) == {} and [fact.truck for fact in day.dispatched] == [1, 2]


def test_no_load_is_assumed_for_a_driver_whose_start_passes_without_a_call():
    day, plan = at(*rush_order(), "09:31")
    assert [fact.truck for fact in day.dispatched] == [1] and starts(day) == {1: "07:45"}
    assert plan.loads[-1].load_start > minute("09:31") and check(day, plan) == []
    called, _ = at(*note_called_in(*rush_order(), [2]), "09:31")
    assert [fact.truck for fact in called.dispatched] == [1, 2]


@pytest.mark.parametrize(("now", "start"), [("06:30", "07:59"), ("07:30", "08:30"), ("08:20", "09:20")])
def test_a_driver_who_was_added_after_the_call_in_needs_notice_when_the_day_begins(now, start):
    long_job = job(unload_minutes=150)
    before = with_order(*send_call_in(*planned(long_job, setting_minutes=200)), job("B", requested="08:14"))
    day, plan = at(*before, now)
    assert all(fact.truck == 1 for fact in day.dispatched) and check(day, plan) == []
    _, [call] = Journal.resume(None, *before).record(day, plan).calls(day, plan)
    assert call.lines() == [("Call in, to start", "", start)]


def test_a_driver_who_was_never_called_in_is_not_called_off():
    before = with_order(*send_call_in(*planned()), job("B", requested="08:14"))
    day = cancel_order(at(*before, "06:30")[0], "B")
    plan = push_along(*before, day, Told.of(before[1]))
    assert Told.of(before[1]).call_list(day, plan)[1] == []


def test_sending_again_adds_the_new_driver_and_keeps_the_old_start():
    day, plan = with_order(*send_call_in(*planned()), job("B", requested="08:14"))
    assert drivers_to_call(day, plan) == {2: minute("07:59")}
    day, plan = send_call_in(day, plan)
    assert starts(day) == {1: "07:45", 2: "07:55"} and drivers_to_call(day, plan) == {}


def test_a_longer_notice_leaves_the_plan_as_it_is():
    day, plan = rush_order()
    changed, same = with_notice(day, plan, 120)
    assert changed.call_in.notice_minutes == 120 and same.loads == plan.loads and check(changed, same) == []


def test_clearing_the_time_keeps_only_the_starts_that_were_told():
    day, _ = at(*rush_order(), "08:45")
    assert starts(day) == {1: "07:45", 2: "09:30"} and starts(rewind(day)) == {1: "07:45"}


def test_a_call_in_lasts_through_the_editor_but_not_into_another_day():
    day, _ = at(*rush_order(), "08:45")
    draft = draft_of(day)
    assert read_draft(draft).day.call_in == day.call_in
    assert [read_draft(fresh(draft)).day.call_in for fresh in (next_day, without_events)] == [None, None]
