"""Stamps on a load, and the assumed times that follow from them."""

import pytest

from rmcdp import InputError, solve
from rmcdp.dayfile.validate import edited, parse_day
from rmcdp.dispatch.observed import stamps_of, with_stamps
from rmcdp.model.clock import minute


def yard(now, *loads, demand=32):
    """Loading takes 5 min, the drive 20 and unloading 15."""
    plant = {"opens": "06:00", "output_per_hour": 96, "truck_capacity": 8, "trucks": 3}
    site = {"name": "School", "demand": demand, "travel_minutes": 20, "unload_minutes": 15, "requested": "07:25"}
    dispatched = [{"site": "School", "truck": truck, "load_start": start} for truck, start in loads]
    return parse_day({"format": 1, "plant": plant, "sites": [site], "now": now, "dispatched": dispatched})


def stamp(day, index, **times):
    return with_stamps(day, day.dispatched[index], {name: time and minute(time) for name, time in times.items()})


def times(fact):
    return fact.load_start, fact.arrive, fact.unload_start, fact.unload_end, fact.back


def test_a_stored_load_counts_as_assumed():
    fact = yard("07:10", (1, "07:00")).dispatched[0]
    assert not fact.is_observed and stamps_of(fact) == {}


def test_a_late_arrival_pushes_its_own_times_and_the_truck_behind():
    day = stamp(yard("07:33", (1, "07:00"), (2, "07:15")), 0, on_site="07:33")
    first, second = day.dispatched
    assert first.to_json()["observed"] == {"on_site": "07:33"} and not second.is_observed
    assert times(first) == ("07:00", "07:33", "07:33", "07:48", None)
    assert times(second) == ("07:15", "07:40", "07:48", "08:03", None)
    assert parse_day(day.to_json()) == day


def test_a_load_of_the_plan_is_recorded_when_it_is_seen_loading():
    day = yard("06:50")
    day = with_stamps(day, solve(day, solver="greedy").loads[0], {"loading": minute("07:04")})
    assert day.now == "07:04"
    assert [times(fact) for fact in day.dispatched] == [("07:04", "07:29", "07:29", "07:44", None)]


def test_an_early_return_pulls_the_assumed_times_before_it():
    day = stamp(yard("07:58", (1, "07:00")), 0, back="07:58")
    assert times(day.dispatched[0]) == ("07:00", "07:23", "07:23", "07:38", "07:58")


def test_a_load_assumed_on_a_truck_that_is_still_out_has_not_left():
    day = stamp(yard("08:05", (1, "07:00"), (1, "08:00")), 0, unloaded="08:05")
    assert [fact.load_start for fact in day.dispatched] == ["07:00"]


def test_a_load_assumed_before_its_truck_was_back_is_put_off():
    day = stamp(yard("08:30", (1, "07:00"), (1, "08:00")), 0, back="08:10")
    assert [(fact.load_start, fact.is_observed) for fact in day.dispatched] == [("07:00", True), ("08:10", False)]


def test_a_truck_seen_loading_was_back():
    day = stamp(yard("08:05", (1, "07:00"), (1, "08:00")), 1, loading="07:52")
    assert day.dispatched[0].back == "07:52" and not day.dispatched[0].is_observed
    assert solve(day, solver="greedy").loads[0].back == minute("07:52")


def test_a_stamp_can_be_taken_back():
    day = stamp(stamp(yard("07:33", (1, "07:00")), 0, on_site="07:33"), 0, on_site=None)
    assert not day.dispatched[0].is_observed and day.dispatched[0].arrive == "07:25"


def test_stamps_out_of_order_are_refused():
    with pytest.raises(InputError, match="cannot be on site at 06:55 and loading at 07:00"):
        stamp(yard("07:33", (1, "07:00")), 0, loading="07:00", on_site="06:55")


def test_an_edit_of_the_order_keeps_what_was_seen():
    day = stamp(yard("07:30", (1, "07:00")), 0, on_site="07:28", unloading="07:30")
    site = day.sites[0].to_json() | {"requested": "08:00", "unload_minutes": 20}
    after = solve(edited(day, sites=[site]), solver="greedy").loads[0]
    assert (after.arrive, after.unload_start, after.unload_end) == tuple(map(minute, ("07:28", "07:30", "07:50")))
