"""The placing solvers on format 2, and pins for every solver."""

import pytest

from rmcdp import check, solve
from rmcdp.dayfile.derive import derive
from rmcdp.dayfile.validate import parse_day
from rmcdp.model.clock import clock
from rmcdp.solvers.api import prepare
from tests.brute_force2 import brute_force2
from tests.tiny_days2 import tiny_day2
from tests.yards import BALANCED, LEAST_WAITING, NORTH, SOUTH, TRUCKS, busy_yard, make_yard, order

PLACING = ["booked", "greedy", "priority"]
every_heuristic = pytest.mark.parametrize("solver", [*PLACING, "search"])


def planned(day, solver, **options):
    plan = solve(day, solver, iterations=60 if solver == "priority" else 2000, **options)
    assert plan.found, plan.reason
    assert check(day, plan) == []
    return plan


def pin(name="A", number=1, **fields):
    return {"site": name, "number": number, **fields}


def test_booked_loads_at_the_nearest_plant_that_is_allowed():
    day = make_yard(order("Near"), order("Bound", plants=["South"], requested="12:00"))
    assert {(load.site, load.plant) for load in planned(day, "booked").loads} == {("Near", "North"), ("Bound", "South")}


def test_priority_takes_a_further_plant_where_that_costs_less():
    day = make_yard(order(), plants=[NORTH | {"opens": "09:00"}, SOUTH])
    assert planned(day, "priority").cost == 0 < planned(day, "booked").cost


def test_the_cost_is_waiting_driving_standing_trucks_and_declined_orders():
    far = order("Far", travel_minutes={"North": 200}, may_decline=True, demand=7.5, priority=2)
    sites = order("A", demand=10, requested="07:00"), order("B", demand=10, requested="07:25"), far
    day = make_yard(*sites, trucks=TRUCKS[:1], weights=BALANCED | {"declined": 10})
    plan = planned(day, "booked")
    assert (plan.waiting_minutes, plan.driving_minutes, plan.trucks_used, plan.declined) == (15, 40, 2, ("Far",))
    assert plan.cost == 3 * 15 + 40 + 2 * 120 + 10 * 2 * 8


@every_heuristic
def test_pins_are_kept(solver):
    pins = [pin(truck=11), pin(number=2, unload_start="08:40"), pin("B", truck=1, unload_start="08:00")]
    plan = planned(make_yard(order(), order("B"), pins=pins), solver)
    a, b = (delivery.loads for delivery in plan.deliveries)
    assert (a[0].truck, clock(a[1].unload_start), b[0].truck, clock(b[0].unload_start)) == (11, "08:40", 1, "08:00")


@every_heuristic
@pytest.mark.parametrize(
    ("site", "fields", "words"),
    [
        ({}, {"pins": [pin(unload_start="07:50")]}, "pinned to 07:50, but the site asked for 08:00"),
        ({}, {"pins": [pin(number=2, unload_start="08:10")]}, "cannot unload before 08:15"),
        ({}, {"pins": [pin(number=5, truck=1)]}, "at most 4 loads"),
        ({"trucks": [1]}, {"pins": [pin(truck=2)]}, "truck 2 may not serve this order"),
        ({}, {"pins": [pin(truck=2)], "trucks_out": [{"truck": 2}]}, "truck 2 is out for the day"),
        ({}, {"pins": [pin(unload_start="08:00"), pin(number=2, unload_start="11:00")]}, "between 08:15 and 09:30"),
        (
            {},
            {"pins": [pin(truck=1, unload_start="08:00"), pin("B", truck=1, unload_start="08:20")]},
            "Truck 1 cannot take both",
        ),
        ({"finish_by": "08:20"}, {}, "cannot finish by 08:20"),
        ({"trucks": [1], "max_idle_minutes": 5}, {}, "Too few trucks to keep the pour"),
        ({"trucks": [1]}, {"trucks_out": [{"truck": 1}]}, "Every truck that may serve"),
    ],
)
def test_a_pin_or_restriction_that_cannot_be_kept_is_refused_with_the_site_and_the_reason(solver, site, fields, words):
    plan = solve(make_yard(order(**site), order("B"), **fields), solver)
    assert (plan.status, plan.loads) == ("infeasible", ())
    assert words in plan.reason and " A " in f" {plan.reason}"


@every_heuristic
def test_pins_that_only_clash_in_the_bay_are_named(solver):
    pins = [pin(unload_start="08:00"), pin("B", unload_start="08:00")]
    sites = (order(name, demand=6, plants=["North"]) for name in "AB")
    plan = solve(make_yard(*sites, pins=pins), solver, iterations=200)
    assert not plan.found and "B did not fit beside A" in plan.reason and "pinned to 08:00" in plan.reason


def under_way(day, plan, now, fields):
    gone = [load.to_json() for load in plan.loads if load.load_start < now]
    facts = [{field: load[field] for field in ("site", "truck", "load_start", "plant", *fields)} for load in gone]
    return parse_day(day.to_json() | {"now": clock(now), "dispatched": facts})


@every_heuristic
@pytest.mark.parametrize("seed", range(12))
def test_a_busy_yard_under_way_goes_on_with_no_concession(solver, seed):
    day = busy_yard(seed)
    first = planned(day, "priority")
    later = under_way(day, first, first.loads[len(first.loads) // 2].load_start, ["unload_start"])
    for start_from in (None, first):
        assert planned(later, solver, start_from=start_from).warnings == ()


def test_an_idle_limit_is_given_up_before_a_cold_joint_is():
    fact = {"site": "A", "truck": 1, "load_start": "07:45", "plant": "North"}
    day = make_yard(order(max_idle_minutes=5), now="08:30", dispatched=[fact], weights=LEAST_WAITING)
    (warning,) = planned(day, "booked").warnings
    assert warning.startswith("A is idle for 30 min until 08:45 (limit 5)")


def test_a_load_may_unload_before_one_that_has_left_so_no_bound_is_claimed():
    day = make_yard(order(split=True, demand=12), trucks=[TRUCKS[1], TRUCKS[1] | {"number": 1, "home": "North"}])
    far = {"site": "A", "truck": 11, "load_start": "07:32", "plant": "South", "unload_start": "08:15"}
    later = parse_day(day.to_json() | {"stand_minutes": 20, "now": "07:33", "dispatched": [far]})
    times = {"load_start": "07:47", "arrive": "08:00", "unload_start": "08:00", "back": "08:25"}
    gone = far | {"volume": 6, "arrive": "08:00", "back": "08:55"}
    assert (
        check(later, {"cost": 0, "loads": [gone, {"site": "A", "truck": 1, "volume": 6, "plant": "North", **times}]})
        == []
    )
    assert planned(later, "booked").lower_bound == 0


@every_heuristic
def test_a_small_truck_goes_first_where_a_large_one_would_pour_past_the_next_pin(solver):
    day = make_yard(order(pour_rate=20, demand=16), pins=[pin(number=2, unload_start="08:20")])
    assert planned(day, solver).deliveries[0].loads[0].volume == 6


def test_nothing_is_conceded_on_a_tiny_day_that_has_a_lawful_plan():
    days = [day for day in map(tiny_day2, range(150)) if day.dispatched and brute_force2(day)]
    assert len(days) > 20
    assert [day.to_json() for day in days if prepare(day).orders != derive(day).orders] == []
