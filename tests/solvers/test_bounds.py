"""The bounds of the general search, held to the brute force."""

import math

import pytest

from rmcdp import solve
from rmcdp.solvers.api import prepare
from rmcdp.solvers.bounds import relaxation
from rmcdp.solvers.bounds.run import Bounds
from rmcdp.solvers.lone_bound import has_room_before_a_fact, lone_bound
from tests.brute_force2 import brute_force2
from tests.tiny_days2 import tiny_day2
from tests.yards import busy_yard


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
