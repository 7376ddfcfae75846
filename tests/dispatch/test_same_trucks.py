"""Alike trucks are never swapped for nothing."""

from itertools import combinations

import pytest

from rmcdp.dispatch.replanning.same_trucks import on_planned_trucks
from rmcdp.model.checker import broken_rules
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.api import prepare
from rmcdp.solvers.hints import hint_of, trips_of
from tests.full_days import busy_full_day
from tests.under_way import yard_morning


def lawful_swaps(problem, trips):
    """Two trucks trade their loads from some time on."""
    for one, other in combinations(sorted({trip.truck for trip in trips}), 2):
        theirs = [trip for trip in trips if trip.truck in (one, other)]
        for first in theirs:
            traded = {trip: one + other - trip.truck for trip in theirs if trip.load_start >= first.load_start}
            swapped = [trip._replace(truck=traded.get(trip, trip.truck)) for trip in trips]
            if problem.kind_of[one] == problem.kind_of[other] and not broken_rules(problem, swapped):
                yield swapped
                break


@pytest.mark.parametrize("make", [yard_morning, busy_full_day])
def test_a_swap_is_undone_unless_it_gains_even_where_another_load_has_moved(make):
    undone = 0
    for seed in (0, 2):
        day, plan = make(seed)
        problem = prepare(day, plan)
        planned = hint_of(problem, plan.loads)
        trips, cost = trips_of(planned), Schedule(problem, trips_of(planned)).cost
        last = max(trips, key=lambda trip: trip.load_start)
        # The last load's own truck cannot have it back, so the trucks cannot all be restored at once.
        in_the_way = max((trip for trip in trips if trip.truck != last.truck), key=lambda trip: trip.unload_end)
        wishes = tuple(tuple(t._replace(truck=in_the_way.truck) if t == last else t for t in pour) for pour in planned)
        for swapped in lawful_swaps(problem, trips):
            schedule = Schedule(problem, swapped)
            restored = on_planned_trucks(schedule, wishes)
            assert broken_rules(problem, restored) == [] and Schedule(problem, restored).cost <= schedule.cost
            if schedule.cost >= cost:
                assert len(set(restored) - set(trips)) <= 2
                assert set(on_planned_trucks(schedule, planned)) == set(trips)
                undone += 1
    assert undone
