"""The search on a day with a spread."""

import math

import pytest

from rmcdp import check, solve
from rmcdp.dayfile.derive import derive
from rmcdp.dayfile.formats import upgrade
from rmcdp.dayfile.validate import parse_day
from rmcdp.dispatch.events.departures import advance
from rmcdp.model.clock import minute
from rmcdp.model.faults import InputError
from rmcdp.model.road.draws import Spread
from rmcdp.model.road.simulator import JUDGING_SEED, Simulator
from rmcdp.solvers import search
from rmcdp.solvers.hints import hint_of, trips_of
from rmcdp.solvers.job import Job
from rmcdp.solvers.search.annealing import Annealing
from rmcdp.solvers.search.arrays import Arrays
from rmcdp.solvers.search.road import judge
from rmcdp.solvers.search.settings import SETTINGS
from rmcdp.solvers.stated_plan import plan_from_json
from tests.brute_force2 import brute_force2
from tests.days import sample
from tests.tiny_days2 import tiny_day2
from tests.tiny_full_days import tiny_full_day, with_spread
from tests.yards import make_yard, order


def on_the_road(day, plan):
    """On draws that neither the search nor the plan's own figures use."""
    problem = derive(day, frozenset(load.truck for load in plan.loads))
    trips = trips_of(hint_of(problem, plan.loads))
    return Simulator(problem, Spread(), 400, seed=77).play(trips).expected_cost


@pytest.mark.parametrize("name", ["three-plants", "full-day"])
def test_it_costs_less_on_the_road_than_the_plan_made_on_paper(name):
    plain = parse_day(upgrade(sample(name)).to_json() | {"spread": None})
    day = with_spread(plain)
    paper, buffered = solve(plain, iterations=20_000), solve(day, iterations=20_000)
    assert check(day, buffered) == []
    assert on_the_road(day, buffered) < 0.98 * on_the_road(day, paper)
    assert buffered.expected_cost == pytest.approx(on_the_road(day, buffered), rel=0.02)
    assert buffered.lower_bound <= buffered.unbuffered_cost < buffered.cost < buffered.expected_cost


def test_a_day_under_way_gets_buffers_too():
    plain = parse_day(upgrade(sample("three-plants")).to_json() | {"spread": None})
    morning = solve(plain, iterations=10_000)
    plain = advance(plain, morning, minute("08:00"))
    day = with_spread(plain)
    paper, buffered = (solve(either, iterations=10_000, start_from=morning) for either in (plain, day))
    assert day.dispatched and check(day, buffered) == []
    assert on_the_road(day, buffered) < 0.99 * on_the_road(day, paper)


def test_where_trucks_may_not_stand_on_one_bay_the_least_cost_on_paper_is_still_proved():
    plain = upgrade(sample("paper-1"))
    plan = solve(with_spread(plain), iterations=20_000)
    assert plan.lower_bound == plan.unbuffered_cost == solve(plain, iterations=20_000).cost


def test_a_plan_to_start_from_is_not_given_up_for_a_worse():
    day = with_spread(upgrade(sample("three-plants")))
    good = solve(day, iterations=20_000)
    assert solve(day, iterations=20, seed=3, start_from=good).expected_cost <= 1.003 * good.expected_cost


def test_the_same_seed_gives_the_same_plan():
    day = with_spread(upgrade(sample("three-plants")))
    assert solve(day, iterations=3000, seed=4).loads == solve(day, iterations=3000, seed=4).loads


def test_plans_are_judged_on_other_draws_than_those_searched_on():
    assert JUDGING_SEED != judge._SEED


@pytest.mark.parametrize("make", [tiny_day2, tiny_full_day])
def test_on_tiny_days_plans_are_lawful_and_the_bound_keeps_its_meaning(make):
    found = possible = 0
    for seed in range(40):
        day, best = with_spread(make(seed)), brute_force2(make(seed))
        plan = solve(day, seed=seed, iterations=1500)
        if plan.found:
            assert check(day, plan) == [] and plan.expected_cost is not None, seed
        if plan.found and best and not plan.warnings:
            assert plan.lower_bound <= best.cost <= (plan.unbuffered_cost or plan.cost) <= plan.cost, seed
        found, possible = found + bool(plan.found and best), possible + bool(best)
    assert found == possible > 25


def test_the_risks_that_the_search_keeps_up_are_those_of_its_plan():
    search.load()
    problem = derive(with_spread(upgrade(sample("full-day"))))
    annealing = Annealing(problem, Job(math.inf, iterations=3000))
    list(annealing.stages())
    best = annealing.best()
    afresh = Annealing(problem, Job(math.inf, iterations=1, hint=tuple(best.pours)))
    assert annealing.cost == pytest.approx(best.cost)
    assert annealing.rank.cost == pytest.approx(afresh.rank.cost) and annealing.rank.cost != pytest.approx(best.cost)


def buffers(*orders, **fields):
    weights = {"waiting": 3, "truck_minute": 1, "truck": 120, "declined": 0}
    day = make_yard(*orders, **{"weights": weights, "stand_minutes": 25, "spread": {}} | fields)
    arrays = Arrays(derive(day), SETTINGS)
    return arrays.risks.buffers[arrays.data.orders["first"]].tolist()


def test_a_first_load_gets_the_buffer_that_theory_gives():
    # With waiting 3 times as dear as standing it should be in time on 3 days in 4, which takes 12% of the drive.
    near, far = (
        order(name, demand=6, travel_minutes={"North": minutes}) for name, minutes in (("Near", 17), ("Far", 50))
    )
    assert buffers(near, far) == [2, 6]
    assert buffers(far | {"priority": 5}) > [10]
    assert buffers(near, far, stand_minutes=3) == [2, 3]
    assert buffers(near, far, spread={"travel": 0, "unload": 0}) == [0, 0]


def test_the_expected_figures_are_in_the_json_only_with_a_spread_and_come_back_from_it():
    plain = make_yard(order(), stand_minutes=2)
    assert not {"expected_cost", "expected_waiting_minutes"} & solve(plain, "priority").to_json().keys()
    day = with_spread(plain, travel=25)
    assert day.to_json()["spread"] == {"travel": 25, "unload": 30}
    plan = solve(day, iterations=500)
    assert plan.to_json()["expected_waiting_minutes"] == round(plan.expected_waiting_minutes, 1) > 0
    assert plan_from_json(day, plan.to_json()).to_json() == plan.to_json()


@pytest.mark.parametrize("spread", [{"travel": 101}, {"unload": -1}, {"travel": 2.5}, {"drive": 20}, 20])
def test_a_bad_spread_is_named(spread):
    with pytest.raises(InputError, match="spread"):
        make_yard(order(), spread=spread)
