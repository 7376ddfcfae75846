"""Re-plans, pins and quotes on days with mixes in turn, pumps, shifts, rush hours and a call-in."""

import random

import pytest

from rmcdp import check, solve
from rmcdp.dayfile.derive import derive
from rmcdp.dispatch.events import day_changes
from rmcdp.dispatch.events.departures import Correction, advance
from rmcdp.dispatch.quotes.openings import firsts_to_try
from rmcdp.dispatch.quotes.quoting import quote
from rmcdp.dispatch.replanning.around_pins import plan_around
from rmcdp.dispatch.replanning.calls import Told
from rmcdp.dispatch.replanning.pins import Move, with_move
from rmcdp.dispatch.replanning.replan import CALM_NOTE
from rmcdp.model.clock import clock, minute
from tests.full_days import busy_full_day
from tests.under_way import at, replanned, trips
from tests.yards import NORTH, make_yard, order

BOOM = [{"name": "Boom", "set_up_minutes": 20, "move_minutes": 30}]
ONE_PLANT = {
    "plants": [NORTH | {"travel_minutes": None}],
    "trucks": [{"number": 1, "count": 6, "capacity": 10, "home": "North"}],
}


def near(name, **fields):
    return order(name, travel_minutes={"North": 10}, **fields)


def one_plant(*orders, **fields):
    return make_yard(*orders, **ONE_PLANT | fields)


def unloadings(plan, name):
    return [clock(load.unload_start) for load in plan.loads if load.site == name]


def mid_morning(seed):
    day, plan = busy_full_day(seed)
    later = advance(day, plan, plan.loads[len(plan.loads) // 3].load_start + 5)
    return later, replanned(day, plan, later)


def after_an_event(seed, kind):
    day, plan = mid_morning(seed)
    now = minute(day.now)
    last = [load for load in plan.loads if load.dispatched and load.load_start <= now - 4][-1]
    return [
        lambda: advance(day, plan, now, [Correction(last, load_start=last.load_start + 4)]),
        lambda: day_changes.truck_back_at(day, last.truck, last.back + 30, last.returns_to),
        lambda: day_changes.truck_out_for_the_day(day, last.truck),
        lambda: day_changes.stop_plant(day, now + 10, now + 30, last.plant),
        lambda: day_changes.change_pace(day, last.site, day_changes.full_unloading(day, last.site) + 6),
        lambda: day_changes.reject_load(day, last),
        lambda: day_changes.add_order(day, caller(day, random.Random(seed))),
    ][kind % 7]()


def caller(day, rng):
    travel = {plant.name: rng.randint(8, 25) for plant in day.plants}
    wish = clock(minute(day.now) + rng.randint(30, 90))
    return order("New", travel_minutes=travel, requested=wish, pumps=rng.choice([[], ["Line"]]))


@pytest.mark.parametrize("seed", range(14))
def test_any_event_gets_a_lawful_plan_that_stands_as_time_passes(seed):
    (day, plan), changed = mid_morning(seed % 6), after_an_event(seed % 6, seed)
    calm = replanned(day, plan, changed)
    assert check(changed, calm) == []
    later = advance(changed, calm, minute(day.now) + 20)
    assert trips(replanned(changed, calm, later).loads) == trips(calm.loads)


def test_a_slip_pushes_the_next_mix_and_the_pumps_next_pour():
    grout = near("Grout", demand=10, pumps=["Boom"])
    slab, wall = near("Slab", follows="Grout", requested=None), near("Wall", requested="09:35", pumps=["Boom"])
    day, plan = at(one_plant(grout, slab, wall, pumps=BOOM), "07:55")
    late = advance(day, plan, minute("07:55"), [Correction(plan.loads[0], load_start=minute("07:49"))])
    calm = replanned(day, plan, late)
    assert (unloadings(calm, "Slab"), unloadings(calm, "Wall")) == (["08:19", "08:34"], ["09:39", "09:54"])
    assert (calm.note, Told.of(plan).call_list(late, calm)) == (CALM_NOTE, ([], []))


def test_a_mix_that_is_late_does_not_wait_for_the_pump_that_its_follower_has_left_for():
    grout = order("Grout", demand=10, pumps=["Boom"], plants=["North"], trucks=[1])
    slab = order("Slab", demand=80, follows="Grout", requested=None, travel_minutes={"South": 40})
    trucks = [
        {"number": 1, "count": 1, "capacity": 10, "home": "North"},
        {"number": 2, "count": 8, "capacity": 10, "home": "South"},
    ]
    day, plan = at(
        make_yard(grout, slab, near("Wall", demand=10, requested="09:00", trucks=[1]), trucks=trucks, pumps=BOOM),
        "07:40",
    )
    first = next(load for load in plan.loads if load.site == "Slab")
    early = advance(day, plan, minute("07:40"), [Correction(first, load_start=minute("07:30"))])
    calm = replanned(day, plan, day_changes.stop_plant(early, minute("07:40"), minute("07:48"), "North"))
    assert unloadings(calm, "Grout") == ["08:03"]


def test_a_driver_whose_break_would_be_pushed_out_of_its_hours_takes_it_first():
    shift = {"break_minutes": 30, "break_from": "08:20", "break_by": "09:10"}
    trucks = [{"number": 1, "capacity": 10, "home": "North"}]
    orders = near("A", demand=10), near("B", demand=10, requested="08:40"), near("C", demand=10, requested="11:00")
    day, plan = at(one_plant(*orders, trucks=trucks, shift=shift), "08:20")
    assert clock(plan.shifts[0].break_start) == "09:05"
    calm = replanned(day, plan, day_changes.truck_back_at(day, 1, minute("08:35")))
    assert (calm.note, clock(calm.shifts[0].break_start), unloadings(calm, "B")) == (CALM_NOTE, "08:35", ["09:20"])


@pytest.mark.parametrize("seed", range(4))
def test_a_dragged_load_is_kept_before_the_day_and_during_it(seed):
    for day, plan in (busy_full_day(seed), mid_morning(seed)):
        followers = {site.name for site in day.sites if site.follows}
        to_come = [load for load in plan.loads if not load.dispatched]
        load = next((load for load in to_come if load.site in followers), to_come[-1])
        pinned = with_move(day, plan, Move(load.site, load.number, load.unload_start + 10))
        new = replanned(day, plan, pinned) if day.now else plan_around(day, plan, pinned, iterations=200)
        assert check(pinned, new) == []
        assert unloadings(new, load.site)[load.number - 1] >= clock(load.unload_start + 10)


@pytest.mark.parametrize("seed", range(4))
def test_an_offer_is_lawful_and_names_the_calls_that_booking_it_brings(seed):
    day, plan = mid_morning(seed)
    offers = quote(day, caller(day, random.Random(seed)), plan, iterations=100).offers
    assert any(not offer.delayed for offer in offers)
    for offer in offers:
        assert check(offer.day, offer.plan) == []
        listed = [call for calls in Told.of(plan).call_list(offer.day, offer.plan) for call in calls]
        assert list(offer.calls) == [call for call in listed if call.who != "New"]


def test_an_offer_says_what_calls_it_costs_once_people_know_the_plan():
    day = one_plant(near("A", demand=10, requested="09:00"), plants=[ONE_PLANT["plants"][0] | {"output_per_hour": 60}])
    new = near("New", demand=10, requested="09:00")
    assert {offer.call_effect for offer in quote(day, new, iterations=100).offers} == {None}
    under_way, plan = at(day, "07:00")
    offers = quote(under_way, new, plan, iterations=100).offers
    assert [(clock(offer.time), offer.call_effect) for offer in offers[:2]] == [
        ("09:00", "Costs 3 calls: 1 site and 2 drivers."),
        ("09:10", "Costs 1 call: 1 driver."),
    ]


def test_the_times_to_try_are_those_at_which_a_truck_can_come_through_the_rush():
    plants = [ONE_PLANT["plants"][0] | {"step_minutes": 30, "closes": "08:30"}]
    day = one_plant(near("New", demand=10), plants=plants, traffic=[{"from": "07:30", "to": "09:00", "percent": 70}])
    assert [clock(first) for first in firsts_to_try(derive(day), 480)] == ["07:15", "07:52", "08:22"]


def test_a_pumped_order_is_offered_the_nearest_time_at_which_its_pump_is_free():
    day = one_plant(near("A", pumps=["Boom"]), pumps=BOOM)
    offers = quote(day, near("New", requested="09:00", pumps=["Boom"]), iterations=100).offers
    assert [clock(offer.time) for offer in offers if not offer.delayed] == ["09:20"]


def test_a_pour_of_two_mixes_that_waits_anyway_shifts_to_make_room():
    plants = [ONE_PLANT["plants"][0] | {"step_minutes": 5, "stops": [{"from": "08:15", "to": "08:40"}]}]
    orders = near("Grout", demand=10), near("Slab", follows="Grout", requested=None)
    day = one_plant(*orders, plants=plants, gap_weight=2)
    plan = solve(day, "booked")
    assert unloadings(plan, "Slab") == ["08:15", "08:55"]
    (offer,) = quote(day, near("New", demand=10, requested="08:15"), plan, iterations=100).offers
    assert (clock(offer.time), offer.added_cost, unloadings(offer.plan, "Slab")) == ("08:15", 0, ["08:20", "08:55"])


def test_an_order_that_follows_another_has_one_time_and_none_after_a_will_call():
    day = one_plant(near("A"), near("Later", will_call=True))
    (offer,) = quote(day, near("New", follows="A", requested=None), iterations=100).offers
    assert (clock(offer.time), offer.effect, check(offer.day, offer.plan)) == ("08:30", "Delays nobody.", [])
    answer = quote(day, near("New", follows="Later", requested=None), iterations=100)
    assert (answer.offers, answer.reason) == ((), "It follows Later, which gets no loads as the day stands.")


def test_a_will_call_that_is_booked_is_firm():
    (offer,) = quote(one_plant(near("A")), near("New", requested="11:00", will_call=True), iterations=100).offers
    assert (offer.day.sites[-1].will_call, unloadings(offer.plan, "New")) == (False, ["11:00", "11:15"])
