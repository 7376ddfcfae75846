"""The solvers and the bounds against the brute force, on days with followers, pumps, shifts and rush hours."""

import pytest

from rmcdp import solve
from rmcdp.dayfile.derive import derive
from rmcdp.model.features import FULL_DAY_FEATURES
from rmcdp.model.schedule import Schedule
from rmcdp.solvers import search
from rmcdp.solvers.bounds.lone_bound import has_room_before_a_fact
from rmcdp.solvers.bounds.run import Bounds
from rmcdp.solvers.hints import hint_of, trips_of
from rmcdp.solvers.job import Job
from rmcdp.solvers.search.annealing import Annealing
from tests.brute_force2 import brute_force2
from tests.solvers.test_tiny_days import assert_sound
from tests.tiny_full_days import tiny_full_day

SEEDS = range(150)


def cases():
    for seed in SEEDS:
        day = tiny_full_day(seed)
        yield seed, day, (best := brute_force2(day)) and best.cost


@pytest.mark.parametrize(("solver", "share"), [("booked", 0.75), ("priority", 0.85), ("greedy", 0.5), ("search", 0.98)])
def test_plans_are_lawful_and_neither_cost_nor_bound_passes_the_optimum(solver, share):
    found, best_ones, possible = 0, 0, 0
    for seed, day, best in cases():
        plan = solve(day, solver, seed=seed, iterations=4000 if solver == "search" else 100)
        assert_sound(seed, day, plan, best)
        found, possible = found + plan.found, possible + (best is not None)
        best_ones += plan.found and plan.cost == best
        if plan.found and not plan.warnings:
            problem = derive(day)
            assert Schedule(problem, trips_of(hint_of(problem, plan.loads))).cost == plan.cost, seed
    assert found >= share * possible
    assert solver != "search" or best_ones >= 0.95 * possible


def test_the_search_counts_the_cost_as_the_schedule_does():
    search.load()
    compared = 0
    for seed, day, _ in cases():
        if (problem := derive(day)).open_orders:
            annealing = Annealing(problem, Job(float("inf"), seed, iterations=500))
            list(annealing.stages())
            if schedule := annealing.best():
                assert schedule.is_complete and annealing.cost == pytest.approx(schedule.cost), seed
                compared += 1
    assert compared > 100


def test_the_bound_never_passes_the_optimum_and_mostly_comes_near():
    search.load()
    gaps = []
    for seed, day, best in cases():
        if best and (problem := derive(day)).open_orders and not has_room_before_a_fact(problem):
            bounds = Bounds(problem)
            # Told of a dearer plan, it does not stop at the optimum.
            bounds.work(1.2 * best + 2, 60_000)
            assert bounds.progress.bound <= best and not bounds.progress.impossible, seed
            gaps.append(1 - bounds.progress.bound / best)
    assert len(gaps) > 80 and sum(gaps) / len(gaps) < 0.25


def test_mip_says_which_feature_is_beyond_it():
    refused = [day for _, day, _ in cases() if derive(day).features & FULL_DAY_FEATURES]
    for day in refused[:20]:
        plan = solve(day, "mip", iterations=10)
        assert plan.status == "unknown" and "cannot plan a day with" in plan.reason and "search" in plan.reason
    assert len(refused) > 100
