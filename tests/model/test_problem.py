import random

import pytest

from rmcdp import solve
from rmcdp.dayfile.derive import derive
from rmcdp.model.clock import clock
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.exact.single_bay.view import view_of
from tests.brute_force import tiny_day
from tests.days import make_day, site


def only_order(plant=None, **fields):
    return derive(make_day(site(**fields), plant=plant)).orders[0]


def loads(plant=None, **fields):
    return solve(make_day(site(**fields), plant=plant), "booked").loads


@pytest.mark.parametrize(
    ("demand", "capacity", "volumes"),
    [(8.4, 2.8, (2.8, 2.8, 2.8)), (25, 10, (10, 10, 5)), (0.5, 10, (0.5,)), (0.3, 0.1, (0.1, 0.1, 0.1))],
)
def test_loads_are_full_but_the_last_in_exact_arithmetic(demand, capacity, volumes):
    assert tuple(load.volume for load in loads({"truck_capacity": capacity}, demand=demand)) == volumes


@pytest.mark.parametrize(("capacity", "output", "minutes"), [(10, 120, 5), (8, 100, 5), (8.3, 83, 6), (1, 1000, 1)])
def test_loading_rounds_up(capacity, output, minutes):
    own = loads({"truck_capacity": capacity, "output_per_hour": output})
    assert {load.load_end - load.load_start for load in own} == {minutes}


@pytest.mark.parametrize(
    ("fields", "haul"),
    [
        ({"travel_minutes": None, "distance": 10.1}, 11),
        ({"travel_minutes": None, "distance": 8.3, "speed": 83}, 6),
        ({"travel_minutes": 7, "distance": 40}, 7),
        ({"travel_minutes": 0, "distance": 40}, 0),
    ],
)
def test_travel_minutes_win_over_the_sites_speed_and_that_over_the_plants(fields, haul):
    assert only_order({"speed": 60}, **fields).haul(0) == haul


def test_a_trip_is_loading_two_hauls_unloading_and_washing():
    load = loads({"washout_minutes": 7})[0]
    assert (load.arrive - load.load_start, load.back - load.load_start) == (5 + 10, 5 + 10 + 15 + 7 + 10)


@pytest.mark.parametrize(
    ("fields", "max_gap"),
    [({}, 80), ({"setting_minutes": 120}, 120), ({"max_gap_minutes": 30}, 30), ({"max_gap_minutes": 200}, 80)],
)
def test_the_longest_gap_never_exceeds_the_setting_time(fields, max_gap):
    assert only_order({"setting_minutes": 80}, **fields).limits.max_gap == max_gap


def test_slots_follow_the_hours_the_step_and_the_stops():
    plant = {"opens": "07:02", "closes": "07:47", "step_minutes": 10, "stops": [{"from": "07:17", "to": "07:32"}]}
    slots = Schedule(derive(make_day(site(), plant=plant))).open_starts(0, 5)
    assert [clock(slot) for slot in range(slots.bit_length()) if slots >> slot & 1] == [
        "07:02",
        "07:12",
        "07:32",
        "07:42",
    ]


def test_an_order_on_hold_is_left_out():
    assert [order.name for order in derive(make_day(site("A", on_hold=True), site("B"))).orders] == ["B"]


def test_the_first_and_last_load_give_the_same_cost_as_all_of_them():
    rng = random.Random(0)
    views = [view for seed in range(100) if (view := view_of(derive(tiny_day(seed))))]
    assert len(views) > 90
    for view in views:
        problem, empty = view.problem, Schedule(view.problem)
        for index, pour in view.pours.items():
            starts = [pour.release + rng.randrange(9)]
            while len(starts) < pour.loads:
                starts.append(starts[-1] + pour.min_gap + rng.randrange(9))
            lead = problem.plants[0].min_loading + problem.orders[index].haul(0)
            trips = [problem.trip(index, 0, 0, 1, start, start + lead) for start in starts]
            assert pour.cost(starts) == empty.weighted_waiting(index, trips) - empty.weighted_waiting(index, ())
