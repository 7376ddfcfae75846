import itertools
import threading
from itertools import pairwise

import pytest

from rmcdp import InputError, check, solve
from rmcdp.model.assemble import UnlawfulPlanError
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.construct.placement import place
from rmcdp.solvers.job import Outcome
from rmcdp.solvers.registry import SOLVERS, SolverEntry
from tests.days import make_day, sample, site

AN_HOUR = 3600
# The hard day is beyond `mip`, whose progress, Stop and time limit are in test_mip.py.
IMPROVING = ["priority", "search"]
HARD = sample("overbooked-day")


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"solver": "best"}, 'no solver "best". Choose from search, priority'),
        ({"time_limit": 0}, "time limit"),
        ({"time_limit": float("nan")}, "time limit"),
        ({"time_limit": float("inf")}, "time limit"),
        ({"iterations": 0}, "iterations"),
        ({"beta": 0.9}, "Beta"),
    ],
)
def test_bad_settings_are_refused_in_words(settings, words):
    with pytest.raises(InputError, match=words):
        solve(sample("paper-example"), **settings)


def test_unparsed_json_is_pointed_to_parse_day():
    with pytest.raises(TypeError, match="parse_day"):
        solve(sample("paper-example").to_json())


def test_search_is_the_default():
    assert solve(sample("paper-example")).solver == "search"


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_day_with_nothing_to_deliver_has_an_empty_best_plan(solver):
    plan = solve(make_day(site(on_hold=True)), solver)
    assert (plan.status, plan.cost, plan.loads) == ("optimal", 0, ())


@pytest.mark.parametrize("solver", IMPROVING)
def test_progress_brings_lawful_and_ever_better_plans_on_the_calling_thread(solver):
    seen, threads = [], set()

    def on_progress(plan):
        seen.append(plan)
        threads.add(threading.current_thread())

    final = solve(HARD, solver, iterations=2000, on_progress=on_progress)
    assert threads == {threading.current_thread()}
    assert seen[0].cost > seen[-1].cost == final.cost
    assert all(b.cost <= a.cost and b.lower_bound >= a.lower_bound for a, b in pairwise([*seen, final]))
    assert all(check(HARD, plan) == [] for plan in seen)


@pytest.mark.parametrize("solver", IMPROVING)
def test_stop_returns_the_best_plan_so_far(solver):
    seen = []
    plan = solve(HARD, solver, AN_HOUR, on_progress=seen.append, should_stop=lambda: len(seen) > 1)
    assert plan.status == "feasible"
    assert plan.cost <= seen[1].cost


@pytest.mark.parametrize("solver", IMPROVING)
def test_even_no_time_at_all_gives_a_plan(solver):
    assert solve(HARD, solver, 1e-6).found


@pytest.mark.parametrize("solver", IMPROVING)
def test_a_seed_and_iterations_give_the_same_plan_again(solver):
    first, second = (solve(HARD, solver, seed=7, iterations=1000) for _ in range(2))
    assert first.loads == second.loads


def test_an_unlawful_plan_never_leaves_a_solver(monkeypatch):
    def careless(problem, job):
        alone = [Schedule(problem), Schedule(problem)]
        assert place(alone[0], 0, floors=[600 + problem.orders[0].haul(0)])
        assert place(alone[1], 1, floors=[600 + problem.orders[1].haul(0)])
        return Outcome(Schedule(problem, [trip for own in alone for trip in own.trips]))

    monkeypatch.setitem(SOLVERS, "careless", SolverEntry("Careless", "", lambda: careless))
    with pytest.raises(UnlawfulPlanError, match="share the bay"):
        solve(sample("paper-example"), "careless")


@pytest.mark.parametrize("solver", ["booked", "priority", "greedy"])
def test_a_solver_that_overruns_its_limit_says_so(solver, monkeypatch):
    day, clock = make_day(site("A"), site("B", requested="10:00")), itertools.count()
    assert "time limit" not in (solve(day, solver, 600).note or "")
    monkeypatch.setattr("time.monotonic", lambda: float(next(clock)))
    plan = solve(day, solver, 0.5)
    assert plan.found and "could not keep the time limit of 0.5 s" in plan.note


def test_only_a_plan_can_be_started_from():
    day = make_day(site())
    plan = solve(day, "booked")
    for other in (plan.to_json(), {}, "plan.json"):
        with pytest.raises(InputError, match="start_from must be a Plan"):
            solve(day, "booked", start_from=other)
    assert solve(day, "booked", start_from=plan).loads == plan.loads
