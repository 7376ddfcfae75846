"""The state of plants, trucks and pours at a time."""

import datetime

import pytest

from rmcdp import solve
from rmcdp.dispatch.events import day_changes
from rmcdp.dispatch.now.clock import clock_time
from rmcdp.dispatch.now.loads import LoadStage, load_states
from rmcdp.dispatch.now.plants import next_loads
from rmcdp.dispatch.now.pours import pour_states
from rmcdp.dispatch.now.trucks import truck_states
from rmcdp.model.clock import clock, minute
from tests.days import make_day, site
from tests.under_way import at, replanned, yard_morning
from tests.yards import make_yard, order, pumped_yard

# Loads of 10 begin at 07:45, 08:00, 08:15 and 08:30: 5 min to load, 10 to drive and 15 to unload.
DAY = make_yard(order("Quay", demand=40, plus=True))


def trucks_at(day, plan, time):
    return {truck.number: truck for truck in truck_states(day, load_states(day, plan, minute(time)), minute(time))}


def pours_at(day, plan, time):
    return {pour.site.name: pour for pour in pour_states(day, load_states(day, plan, minute(time)), minute(time))}


@pytest.mark.parametrize(
    ("time", "place"),
    [("07:44", "yard"), ("07:45", "loading"), ("07:50", "to job"), ("08:00", "on site"), ("08:15", "returning")],
)
def test_with_nothing_observed_a_truck_is_where_the_plan_has_it(time, place):
    truck = trucks_at(*at(DAY, "07:00"), time)[1]
    assert (truck.place, truck.plant) == (place, "North")
    assert truck.last is None or not (truck.last.is_seen or truck.last.is_overdue)


def test_a_plants_next_loads_begin_with_the_one_that_is_loading_though_the_day_is_behind():
    day, plan = at(DAY, "07:00")
    coming = next_loads(day, plan, "North", minute("08:03"))
    assert [(clock(state.load.load_start), state.stage) for state in coming] == [
        ("08:00", LoadStage.LOADING),
        ("08:15", LoadStage.TO_LOAD),
        ("08:30", LoadStage.TO_LOAD),
    ]
    assert next_loads(day, plan, "South", minute("08:03")) == []


def test_a_pour_counts_what_has_arrived_and_not_a_rejected_load():
    day, plan = at(DAY, "08:06")
    pour = pours_at(day, plan, "08:06")["Quay"]
    assert (pour.stage, pour.delivered, pour.seen_delivered, pour.on_the_way) == ("under way", 10, 0, 10)
    rejected = day_changes.reject_load(day, plan.loads[0])
    assert pours_at(rejected, replanned(day, plan, rejected), "08:06")["Quay"].delivered == 0


def test_the_balance_of_a_plus_is_asked_for_shortly_before_its_last_load():
    day, plan = at(DAY, "07:00")
    asked = [pours_at(day, plan, time)["Quay"].needs_balance for time in ("08:19", "08:20", "10:00", "10:01")]
    assert asked == [False, True, True, False]


def test_an_order_behind_a_will_call_waits_with_it():
    stages = {name: pour.stage for name, pour in pours_at(*at(pumped_yard(), "08:05"), "08:05").items()}
    assert [stages[name] for name in ("Wall", "Pit", "Lid")] == ["to come", "will call", "will call"]


def test_a_truck_that_is_out_finishes_its_trip_first():
    day, plan = at(DAY, "08:06")
    out = day_changes.truck_out_for_the_day(day, 1)
    plan = replanned(day, plan, out)
    assert [trucks_at(out, plan, time)[1].place for time in ("08:06", "08:30")] == ["on site", "out of service"]


@pytest.mark.parametrize("seed", range(4))
def test_every_truck_is_in_one_place_and_loads_where_it_stands(seed):
    day, plan = yard_morning(seed)
    for load in plan.loads:
        trucks = trucks_at(day, plan, clock(load.load_start))
        assert len(trucks) == day.fleet_size
        assert (trucks[load.truck].place, trucks[load.truck].plant) == ("loading", load.plant)
    assert {pour.stage for pour in pours_at(day, plan, clock(plan.last_back)).values()} <= {"finished", "declined"}


@pytest.mark.parametrize(
    ("requested", "moment", "time"),
    [
        ("08:00", "2027-03-01 09:07", "09:07"),
        ("08:00", "2027-03-02 00:30", None),
        ("23:50", "2027-03-02 00:30", "24:30"),
        ("23:50", "2027-03-02 09:00", None),
        ("08:00", "2027-02-28 09:00", None),
    ],
)
def test_the_clock_counts_on_todays_day_and_through_a_night_pour(requested, moment, time):
    day = make_day(site(requested=requested), date="2027-03-01")
    found = clock_time(day, solve(day, "booked"), datetime.datetime.fromisoformat(moment))
    assert found == (time and minute(time))
