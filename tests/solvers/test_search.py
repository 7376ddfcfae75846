import random
from itertools import islice

import numpy as np
import pytest

import rmcdp
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.api import plan_of, prepare
from rmcdp.solvers.construct.placement import as_booked
from rmcdp.solvers.exact.single_bay import branching
from rmcdp.solvers.exact.single_bay.annealing import annealing
from rmcdp.solvers.exact.single_bay.beams import beams
from rmcdp.solvers.exact.single_bay.grid import Ticks
from rmcdp.solvers.exact.single_bay.incumbent import Incumbent
from rmcdp.solvers.exact.single_bay.programme import Programme
from rmcdp.solvers.exact.single_bay.proof import proof
from rmcdp.solvers.exact.single_bay.view import view_of
from rmcdp.solvers.obstacles import find_obstacle
from tests.brute_force import brute_force, tiny_day
from tests.days import make_day, sample, site, with_plant

SEEDS = range(150)


def incumbents(*, with_a_plan):
    """For each tiny day that reaches the search: its seed, its least cost and a fresh incumbent."""
    for seed in SEEDS:
        problem = prepare(tiny_day(seed))
        if (view := view_of(problem)) and not find_obstacle(problem):
            incumbent = Incumbent(Ticks(view))
            if with_a_plan and isinstance(booked := as_booked(problem), Schedule):
                incumbent.offer(incumbent.ticks.from_starts(view.starts(booked)))
            yield seed, brute_force(tiny_day(seed)), incumbent


def checked_cost(incumbent):
    return plan_of(incumbent.ticks.view.schedule(incumbent.ticks.to_starts(incumbent.best)), "search").cost


def test_tiny_days_are_proved_at_the_brute_force_optimum():
    for seed in SEEDS:
        plan, least = rmcdp.solve(tiny_day(seed), iterations=200_000, seed=seed), brute_force(tiny_day(seed))
        if least is None:
            assert plan.status == "infeasible", seed
        else:
            assert (plan.status, plan.cost, plan.lower_bound) == ("optimal", least, least), seed


@pytest.mark.parametrize("with_a_plan", [False, True])
def test_the_proof_alone_never_overshoots_and_ends_at_the_optimum(with_a_plan):
    # An optimal plan from another task would hide a bound that is too high.
    for seed, least, incumbent in incumbents(with_a_plan=with_a_plan):
        for _ in proof(incumbent):
            assert least is None or incumbent.ticks.to_cost(incumbent.bound) <= least, seed
        assert incumbent.settled, seed
        assert (None if incumbent.best is None else checked_cost(incumbent)) == least, seed


@pytest.mark.parametrize("with_a_plan", [False, True])
def test_branching_alone_never_overshoots(monkeypatch, with_a_plan):
    # With room for more states, a tiny day needs no branch.
    monkeypatch.setattr(branching, "_MOST_WIDTH", 1)
    split, branches = branching._Branch.split, []
    monkeypatch.setattr(branching._Branch, "split", lambda self: branches.extend(new := split(self)) or new)
    for seed, least, incumbent in incumbents(with_a_plan=with_a_plan):
        for _ in islice(branching.branching(incumbent), 300):
            assert least is None or incumbent.ticks.to_cost(incumbent.bound) <= least, seed
        assert least is None or incumbent.ticks.to_cost(incumbent.bound) <= least, seed
    assert len(branches) > 100


def test_branching_raises_the_bound_of_a_day_short_of_trucks_and_agrees_with_the_proof(monkeypatch):
    monkeypatch.setattr(branching, "_MOST_WIDTH", 5)
    raised = 0
    for seed in range(12):
        rng = random.Random(seed)
        orders = [
            site(name, demand=rng.choice([20, 30, 70]), travel_minutes=rng.randint(10, 30), requested=f"08:{at:02}")
            for name, at in zip("ABCD", rng.sample(range(60), 4), strict=True)
        ]
        day = make_day(*orders, plant={"trucks": 4}, gap_weight=3)
        best, view = rmcdp.solve(day, iterations=10**6), view_of(prepare(day))
        incumbent = Incumbent(Ticks(view))
        incumbent.offer(incumbent.ticks.from_starts(view.starts(as_booked(view.problem))))
        bounds = sorted({incumbent.bound for _ in islice(branching.branching(incumbent), 400)} - {0})
        assert best.status == "optimal" and incumbent.ticks.to_cost(incumbent.bound) <= best.cost, seed
        raised += bool(bounds) and incumbent.bound > 1.05 * bounds[0]
    assert raised >= 6


def test_a_coarser_hold_on_max_gaps_gives_a_lower_bound():
    def least_with(incumbent, grain):
        steps = Programme(incumbent.grid).run(incumbent.cost, 3000, np.full(len(incumbent.grid.pours), grain))
        while True:
            try:
                next(steps)
            except StopIteration as end:
                return incumbent.ticks.to_cost(end.value.bound)

    between = 0
    for seed, least, incumbent in incumbents(with_a_plan=False):
        if least is not None:
            free, coarse, finer, exact = (least_with(incumbent, grain) for grain in (0, 6, 3, 1))
            assert free <= coarse <= finer <= exact == least, seed
            between += free < finer or coarse < exact
    assert between > 5


@pytest.mark.parametrize("task", [beams, lambda incumbent: annealing(incumbent, 1)], ids=["beams", "annealing"])
def test_each_task_alone_makes_lawful_plans_and_mostly_the_best(task):
    results = []
    for seed, least, incumbent in incumbents(with_a_plan=False):
        list(islice(task(incumbent), 8))
        if incumbent.best is not None:
            assert checked_cost(incumbent) == incumbent.ticks.to_cost(incumbent.cost) >= least, seed
        if least is not None:
            results.append(incumbent.best is not None and checked_cost(incumbent) == least)
    assert sum(results) > 0.85 * len(results) > 50


def test_the_bounds_of_a_morning_and_an_afternoon_add_up():
    morning = [site(f"M{n}", demand=30, unload_minutes=10 + n) for n in range(5)]
    afternoon = [site(f"A{n}", demand=20, unload_minutes=9 + 2 * n, requested="14:00") for n in range(5)]
    parts = [rmcdp.solve(make_day(*sites, gap_weight=2), iterations=10**6) for sites in (morning, afternoon)]
    view = view_of(prepare(make_day(*morning, *afternoon, gap_weight=2)))
    incumbent = Incumbent(Ticks(view))
    incumbent.offer(incumbent.ticks.from_starts(view.starts(as_booked(view.problem))))
    list(proof(incumbent))
    assert incumbent.settled
    assert checked_cost(incumbent) == sum(part.lower_bound for part in parts) > 0


@pytest.mark.parametrize(("name", "least"), [("paper-1", 195), ("paper-2", 885)])
def test_the_papers_days_are_proved_long_before_the_time_limit(name, least):
    plan = rmcdp.solve(sample(name), time_limit=3600)
    assert (plan.solver, plan.status, plan.cost) == ("search", "optimal", least)


def test_a_seed_and_an_iteration_budget_give_the_same_plan_on_any_number_of_cores(monkeypatch):
    day = sample("overbooked-day")
    first = rmcdp.solve(day, iterations=5000, seed=3)
    monkeypatch.setattr("rmcdp.solvers.exact.single_bay.run.cores", lambda: 7)
    again = rmcdp.solve(day, iterations=5000, seed=3)
    assert first.status == "feasible"
    assert (again.loads, again.lower_bound) == (first.loads, first.lower_bound)


def test_it_starts_from_the_plan_of_a_tighter_day():
    day = sample("overbooked-day")
    earlier = rmcdp.solve(day, iterations=20_000)
    roomier = with_plant(day, trucks=day.plant.trucks + 1)
    assert rmcdp.solve(roomier, iterations=1, start_from=earlier).cost <= earlier.cost
    assert rmcdp.solve(roomier, iterations=1).cost > earlier.cost


def test_it_reports_each_better_plan_and_stops_on_request():
    day, seen = sample("overbooked-day"), []
    plan = rmcdp.solve(day, time_limit=3600, on_progress=seen.append, should_stop=lambda: len(seen) >= 3)
    costs, bounds = [each.cost for each in seen], [each.lower_bound for each in seen]
    assert costs == sorted(costs, reverse=True)
    assert bounds == sorted(bounds)
    assert plan.cost <= costs[-1]
    assert all(rmcdp.check(day, each) == [] for each in seen)
