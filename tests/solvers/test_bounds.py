"""The bounds of the general search, held to the brute force."""

import math
import random
from contextlib import suppress

import pytest

from rmcdp import InputError, solve
from rmcdp.dayfile.validate import parse_day
from rmcdp.model.clock import clock, minute
from rmcdp.solvers.api import prepare
from rmcdp.solvers.bounds import relaxation
from rmcdp.solvers.bounds.conflicts import decline_for_conflicts
from rmcdp.solvers.bounds.lone_bound import has_room_before_a_fact, lone_bound
from rmcdp.solvers.bounds.progress import Progress
from rmcdp.solvers.bounds.run import Bounds
from tests.brute_force2 import TooLargeError, brute_force2
from tests.tiny_days2 import tiny_day2
from tests.yards import busy_yard, make_yard, order


def progress_on(problem, cost, work=30_000):
    bounds = Bounds(problem)
    bounds.work(cost, work)
    return bounds.progress


def bounds_on_tiny_days(seeds):
    """(lone bound, bound, least cost) for the days with a plan. The prices aim too high, to tempt a false bound."""
    for seed in seeds:
        problem, best = prepare(tiny_day2(seed)), brute_force2(tiny_day2(seed))
        if best and problem.open_orders and not has_room_before_a_fact(problem):
            progress = progress_on(problem, best.cost * 5 // 4 + 3)
            assert not progress.impossible and progress.bound <= best.cost, seed
            yield lone_bound(problem), progress.bound, best.cost


def test_the_bound_never_passes_the_optimum_and_mostly_meets_it():
    found = list(bounds_on_tiny_days(range(150)))
    assert len(found) > 80
    assert sum(lone == best for lone, _, best in found) < len(found) / 3
    assert sum(bound == best for _, bound, best in found) > len(found) / 2


@pytest.mark.parametrize(
    ("module", "setting", "value"),
    [(relaxation, "_MOST_ARCS", 12), (relaxation, "_MINUTES_AFTER_THE_LAST_POUR", -25), (relaxation, "_MOST_POOLS", 1)],
)
def test_the_short_cuts_for_large_days_keep_the_bound_true(monkeypatch, module, setting, value):
    monkeypatch.setattr(module, setting, value)
    assert len(list(bounds_on_tiny_days(range(70)))) > 35


def test_an_order_that_fits_nowhere_makes_the_day_impossible():
    days = [tiny_day2(seed) for seed in range(150) if not brute_force2(tiny_day2(seed))]
    assert sum(progress_on(prepare(day), math.inf).impossible for day in days) > 5


@pytest.mark.parametrize("seed", [s for s in range(12) if busy_yard(s).weights.truck][:3])
def test_the_search_reports_a_close_bound_and_the_same_on_every_run(seed):
    first, again = (solve(busy_yard(seed), iterations=10_000) for _ in range(2))
    assert (first.loads, first.lower_bound) == (again.loads, again.lower_bound)
    assert lone_bound(prepare(busy_yard(seed))) < first.lower_bound > 0.7 * first.cost


def with_tight_times(seed):
    """A tiny day on which only declining costs, and every order must finish soon."""
    rng, data = random.Random(seed), tiny_day2(seed).to_json()
    for own in data["sites"]:
        own |= {"may_decline": rng.random() < 0.9, "finish_by": clock(minute(own["requested"]) + rng.randint(6, 18))}
    return parse_day(data | {"weights": {"waiting": 0, "truck_minute": 0, "truck": 0, "declined": 1}})


def test_conflicts_never_pass_the_optimum_and_often_meet_it():
    found = []
    for seed in range(150):
        with suppress(InputError, TooLargeError):
            day, progress = with_tight_times(seed), Progress(0)
            best = brute_force2(day, most_steps=200_000)
            if best and not has_room_before_a_fact(problem := prepare(day)):
                list(decline_for_conflicts(problem, progress))
                assert not progress.impossible and progress.bound <= best.cost, seed
                found += [progress.bound == best.cost] * (best.cost > 0)
    assert sum(found) > len(found) / 3 > 15


def test_two_trucks_that_can_serve_only_some_orders_get_a_proof():
    # A round trip outlasts the window, so each truck makes one; in fractions the trucks would carry more.
    window = {"may_decline": True, "finish_by": "08:40", "max_idle_minutes": 5}
    sites = [order(name, demand=demand, **window) for name, demand in (("A", 11), ("B", 7), ("C", 6), ("D", 3))]
    weights = {"waiting": 0, "truck_minute": 0, "truck": 0, "declined": 1}
    day = make_yard(*sites, trucks=[{"number": 1, "count": 2, "capacity": 10, "home": "North"}], weights=weights)
    plan = solve(day, iterations=20_000)
    assert (plan.status, plan.cost, plan.declined) == ("optimal", 14, ("A", "D"))


@pytest.mark.parametrize("limit", [{"time_limit": 600}, {"iterations": 5000}], ids=["time", "iterations"])
def test_a_day_that_only_cbc_proves_impossible_is_infeasible(limit):
    # Each order needs all five trucks at once, and neither can wait for the other.
    sites = [
        order(name, demand=42, finish_by="09:05", unload_minutes=10, travel_minutes={"North": 25}) for name in "AB"
    ]
    trucks = [{"number": 1, "count": 5, "capacity": 10, "home": "North"}]
    assert solve(make_yard(sites[0], trucks=trucks), **limit).found
    assert solve(make_yard(*sites, trucks=trucks), **limit).status == "infeasible"
