"""The compiled search on any day, held to `Schedule`, the checker and brute force."""

import math
from dataclasses import replace

import pytest

from rmcdp import solve
from rmcdp.dayfile.validate import parse_day
from rmcdp.model.assemble import plan_from_trips
from rmcdp.model.problem import Pin
from rmcdp.solvers.api import prepare
from rmcdp.solvers.job import Job
from rmcdp.solvers.search import annealing
from rmcdp.solvers.search.annealing import Annealing
from tests.brute_force2 import brute_force2
from tests.solvers.busy_days import busy_day
from tests.tiny_days2 import tiny_day2


def annealed(problem, iterations, **job):
    """The plan, once the kernels' own totals, the schedule's and the checked plan's are seen to agree."""
    search = Annealing(problem, Job(math.inf, iterations=iterations, **job))
    list(search.stages())
    if (schedule := search.best()) is not None:
        plan = plan_from_trips(problem, schedule.trips, "search")
        assert search.cost == schedule.cost == plan.cost
        assert search.rank[2] + len(problem.last_facts) == plan.rank[1]
    return schedule


def small_day(weights=(3, 1, 120, 0), capacities=(8, 12), output=90, **site):
    return {
        "format": 2,
        "weights": dict(zip(("waiting", "truck_minute", "truck", "declined"), weights, strict=True)),
        "stand_minutes": 5,
        "plants": [{"name": "P", "opens": "06:00", "output_per_hour": output}],
        "trucks": [
            {"number": 10 * n + 1, "count": 2, "capacity": own, "home": "P"} for n, own in enumerate(capacities)
        ],
        "sites": [
            {"name": name, "demand": 30, "requested": "08:00", "pour_rate": 32, "travel_minutes": {"P": 20}} | site
            for name in "ABC"
        ],
    }


def test_tiny_days_get_the_best_plan_or_none():
    days = [day for day in map(tiny_day2, range(150)) if prepare(day).open_orders]
    pairs = [(annealed(prepare(day), 2000), brute_force2(day)) for day in days]
    assert all((found is None) == (best is None) for found, best in pairs)
    pairs = [(found, best) for found, best in pairs if best]
    assert len(pairs) > 100 and all(found.cost >= best.cost for found, best in pairs)
    assert sum(found.rank > best.rank for found, best in pairs) <= 4


def test_busy_days_get_lawful_plans_no_worse_than_as_booked():
    found = 0
    for day in map(busy_day, range(40)):
        schedule, booked = annealed(prepare(day), 1500), solve(day, "booked")
        assert not booked.found or schedule.cost <= booked.cost
        found += schedule is not None
    assert found >= 35


def test_a_lawful_hint_is_never_lost_and_any_other_is_mended():
    ran = 0
    for problem in (prepare(busy_day(seed)) for seed in range(40, 60)):
        if good := annealed(problem, 1500):
            assert annealed(problem, 1, hint=tuple(good.pours)).rank <= good.rank
            last = len(problem.trucks) - 1
            clashing = tuple(
                tuple(trip._replace(truck=min(trip.truck + 1, last)) for trip in own) for own in good.pours
            )
            assert annealed(problem, 500, hint=clashing) is not None
            ran += 1
    assert ran >= 17


@pytest.mark.parametrize("pins", ["both", "trucks", "times"])
def test_a_day_with_every_load_pinned_is_planned_without_a_hint(pins):
    def pinned(order, pour):
        kept = [(None if pins == "times" else t.truck, None if pins == "trucks" else t.unload_start) for t in pour]
        return replace(order, pins=tuple(Pin(number, *own) for number, own in enumerate(kept, 1)))

    ran = 0
    for problem in (prepare(busy_day(seed)) for seed in range(60, 72)):
        if good := annealed(problem, 500):
            orders = tuple(map(pinned, problem.orders, good.pours))
            assert annealed(replace(problem, orders=orders), 3000) is not None
            ran += 1
    assert ran >= 10


def test_a_budget_gives_the_same_plan_on_any_number_of_cores(monkeypatch):
    plans = []
    for count in (1, 4):
        monkeypatch.setattr(annealing, "cores", lambda count=count: count)
        plans.append(solve(busy_day(1), iterations=800, seed=5).loads)
    assert plans[0] and plans[0] == plans[1]


def test_chains_on_several_cores_report_ever_better_plans_and_stop_when_asked(monkeypatch):
    monkeypatch.setattr(annealing, "cores", lambda: 3)
    costs = []
    plan = solve(
        busy_day(1),
        time_limit=600,
        on_progress=lambda plan: costs.append(plan.cost),
        should_stop=lambda: len(set(costs)) > 1,
    )
    assert costs == sorted(costs, reverse=True) and plan.cost == costs[-1] < costs[0]


@pytest.mark.parametrize(
    "day",
    [
        small_day(capacities=(7.333333333333333, 12), demand=22),
        small_day(capacities=(0.30000000000000004 * 25, 9.174658), output=91.74658, demand=32.00000000000001),
        small_day(capacities=(7.333333333333333, 9.000000000000002), demand=0.30000000000000004),
        small_day(weights=(10**6, 10**6, 10**6, 10**6), priority=1000, may_decline=True) | {"gap_weight": 1000},
        small_day(weights=(0, 0, 0, 0)),
    ],
)
def test_odd_decimals_and_extreme_weights(day):
    assert annealed(prepare(parse_day(day)), 300) is not None


def test_volumes_beyond_64_bits():
    day = small_day(demand=1300, pour_rate=60, output=200)
    day["trucks"][1] |= {"count": 12}
    day["sites"][0]["demand"] = 0.1 + 0.2 - 0.29
    problem = prepare(parse_day(day))
    assert problem.orders[1].left > 2**64 and annealed(problem, 300) is not None


def test_loads_start_in_the_order_in_which_they_unload():
    day = small_day(weights=(1, 0, 0, 0), spacing_minutes=3) | {"stand_minutes": 20}
    for pour in annealed(prepare(parse_day(day)), 3000).pours:
        assert [trip.load_start for trip in pour] == sorted(trip.load_start for trip in pour)


def test_days_that_only_just_fit_get_a_plan():
    def hurried(order, pour):
        limits = order.limits._replace(finish_by=max(trip.unload_end for trip in pour) + 15)
        return replace(order, limits=limits, stated_limits=limits, decline_cost=None)

    hard = found = 0
    for problem in (prepare(busy_day(seed)) for seed in range(72, 90)):
        if good := annealed(problem, 1500, seed=1):
            pairs = zip(problem.orders, good.pours, strict=True)
            tight = replace(problem, orders=tuple(hurried(order, pour) if pour else order for order, pour in pairs))
            if Annealing(tight, Job(math.inf, iterations=1)).best() is None:
                hard, found = hard + 1, found + (annealed(tight, 12_000) is not None)
    assert hard >= 8 and found >= hard - 1
