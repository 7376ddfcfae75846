"""`Schedule` against the checker, which shares none of its bookkeeping."""

import random

import pytest

from rmcdp.dayfile.derive import derive
from rmcdp.model.assemble import plan_from_trips
from rmcdp.model.checker import broken_rules
from rmcdp.model.clock import clock
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.construct.placement import place, place_cheapest
from tests.brute_force2 import brute_force2, trips_of
from tests.days import make_day, site
from tests.tiny_days2 import tiny_day2
from tests.yards import BALANCED, busy_yard, make_yard, order

DAYS = [(busy_yard, range(25)), (tiny_day2, range(150))]


@pytest.mark.parametrize(("maker", "seeds"), DAYS)
def test_after_any_adding_and_removing_it_agrees_with_the_checker(maker, seeds):
    complete = 0
    for seed in seeds:
        problem, rng = derive(maker(seed)), random.Random(seed)
        schedule = Schedule(problem)
        for _ in range(4):
            for index in rng.sample(problem.open_orders, len(problem.open_orders)):
                if rng.random() < 0.4:
                    schedule.remove(index)
            for index in rng.sample(problem.open_orders, len(problem.open_orders)):
                if schedule.left[index]:
                    place_cheapest(schedule, index)
            assert schedule.is_complete == (broken_rules(problem, schedule.trips) == []), seed
            if schedule.is_complete:
                complete += 1
                assert schedule.rank == plan_from_trips(problem, schedule.trips, "test").rank, seed
    assert complete > 2 * len(seeds)


def test_it_prices_the_best_plans_as_the_brute_force_does():
    best = {seed: found for seed in range(150) if (found := brute_force2(tiny_day2(seed)))}
    assert len(best) > 90
    for seed, found in best.items():
        assert Schedule(derive(tiny_day2(seed)), trips_of(tiny_day2(seed), found.loads)).rank == found.rank, seed


def test_no_lawful_first_load_unloads_before_the_earliest():
    compared = 0
    for seed in range(150):
        day = tiny_day2(seed)
        problem, found = derive(day), brute_force2(day)
        trips = trips_of(day, found.loads) if found else []
        for index in {trip.order for trip in trips}:
            others = Schedule(problem, [trip for trip in trips if trip.order != index])
            own = sorted((trip for trip in trips if trip.order == index), key=lambda trip: trip.unload_start)
            if len(own) == 1 and own[0].unload_start >= problem.orders[index].release:
                compared += 1
                assert others.earliest(index).unload_start <= own[0].unload_start, seed
    assert compared > 40


def test_a_copy_goes_its_own_way():
    schedule = Schedule(derive(make_yard(order("A"), order("B"), weights=BALANCED)))
    assert place(schedule, 0)
    before, twin = (schedule.rank, schedule.trips), schedule.copy()
    twin.remove(0)
    assert place(twin, 1)
    assert (schedule.rank, schedule.trips) == before


def test_alike_trucks_swap_trips_to_make_room():
    early, late = site("Early", demand=10, requested="07:15"), site("Late", demand=10, requested="08:15")
    problem = derive(make_day(early, late, site("Between", demand=10, requested="07:45"), plant={"trucks": 2}))
    schedule = Schedule(problem, [problem.trip(0, 0, 0, 1, 420, 435), problem.trip(1, 0, 1, 1, 480, 495)])
    assert place(schedule, 2)
    assert (schedule.cost, broken_rules(problem, schedule.trips)) == (0, [])


def test_a_truck_stands_so_that_two_sites_are_both_on_time():
    schedule = Schedule(derive(make_yard(order("A", demand=10), order("B", demand=10), stand_minutes=10)))
    assert place(schedule, 0, [0]) and place(schedule, 1, [0])
    times = [(clock(trip.load_start), trip.standing, clock(trip.unload_start)) for trip in schedule.trips]
    assert times == [("07:45", 0, "08:00"), ("07:40", 5, "08:00")]


def test_adding_the_earliest_load_never_breaks_a_rule():
    refused = 0
    for seed in range(150):
        problem = derive(tiny_day2(seed))
        schedule = Schedule(problem)
        for index in problem.open_orders:
            while trip := schedule.earliest(index):
                schedule.add(trip)
            refused += schedule.earliest_even_if_late(index) is not None
        unfinished = ("R1", "R8")
        assert [fault for fault in broken_rules(problem, schedule.trips) if not fault.startswith(unfinished)] == []
    assert refused > 3
