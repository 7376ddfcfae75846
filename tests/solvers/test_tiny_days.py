"""Every solver against the brute forces of both formats, on seeded days with every optional field."""

import pytest

from rmcdp import check, solve
from rmcdp.dayfile.day import Day1 as Day
from rmcdp.dayfile.day import Dispatched1 as Dispatched
from rmcdp.dayfile.day import Plant1 as Plant
from rmcdp.dayfile.day import Site1 as Site
from rmcdp.dayfile.day import TruckOut
from rmcdp.solvers.api import prepare
from rmcdp.solvers.exact.mip import cbc, stage
from rmcdp.solvers.obstacles import find_obstacle
from rmcdp.solvers.registry import SOLVERS
from tests.brute_force import brute_force, tiny_day
from tests.brute_force2 import brute_force2
from tests.days import sample, with_plant
from tests.tiny_days2 import tiny_day2

SEEDS = range(120)


def test_the_brute_force_finds_the_papers_optimum():
    day = with_plant(sample("paper-example"), closes="12:00")
    assert brute_force(day) == 60
    assert brute_force(with_plant(day, closes="08:39")) is None


def test_the_tiny_days_use_every_field_and_some_have_no_plan():
    days = [tiny_day(seed).to_json() for seed in SEEDS]
    records = {
        Day: days,
        Plant: [day["plant"] for day in days],
        Site: [site for day in days for site in day["sites"]],
        Dispatched: [fact for day in days for fact in day.get("dispatched", [])],
        TruckOut: [out for day in days for out in day["plant"].get("trucks_out", [])],
    }
    for kind, found in records.items():
        assert set().union(*found) == set(kind.model_fields)
    assert 10 < sum(brute_force(tiny_day(seed)) is None for seed in SEEDS) < 50


def cases(version, seeds=SEEDS):
    """(seed, day, its least cost or None)"""
    for seed in seeds:
        day = tiny_day(seed) if version == 1 else tiny_day2(seed)
        yield seed, day, brute_force(day) if version == 1 else (best := brute_force2(day)) and best.cost


def assert_sound(seed, day, plan, best):
    if plan.found:
        assert check(day, plan) == [], seed
        assert best is not None and plan.lower_bound <= best <= plan.cost, seed
        assert (plan.status == "optimal") == (plan.lower_bound == plan.cost), seed
    else:
        assert plan.reason and not plan.loads, seed
        assert best is None or (plan.status == "unknown" and plan.lower_bound <= best), seed


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("solver", [name for name in SOLVERS if name != "mip"])
def test_plans_are_lawful_and_neither_cost_nor_bound_passes_the_optimum(solver, version):
    found = 0
    for seed, day, best in cases(version):
        plan = solve(day, solver, seed=seed, iterations=2000)
        found += plan.found
        assert_sound(seed, day, plan, best)
        assert solver != "search" or plan.status != "unknown", seed
    assert found > len(SEEDS) / 3


@pytest.mark.parametrize("version", [1, 2])
def test_mip_equals_the_brute_force(monkeypatch, version):
    asked, exact = set(), []

    def run_cbc(*arguments):
        asked.add(seed)
        return cbc.run_cbc(*arguments)

    monkeypatch.setattr(stage, "run_cbc", run_cbc)
    seeds = SEEDS if version == 1 else range(30, 90)
    for seed, day, best in cases(version, seeds):
        plan, problem = solve(day, "mip", iterations=15_000 if version == 1 else 3000), prepare(day)
        assert_sound(seed, day, plan, best)
        # Arithmetic settles these before any solver runs.
        assert (seed in asked) == bool(problem.open_orders and not find_obstacle(problem)), seed
        is_exact = (plan.status, plan.cost) == (("infeasible", 0) if best is None else ("optimal", best))
        exact.append(is_exact and (version == 1 or best is None or plan.rank == brute_force2(day).rank))
    assert len(asked) > 0.75 * len(seeds)
    # Where trucks have a cost, a few days take more than the 30 nodes allowed here.
    assert all(exact) if version == 1 else sum(exact) > 0.9 * len(seeds)


def test_the_one_plant_search_takes_the_fewest_trucks_at_its_cost():
    days = [day for _, day, best in cases(1) if best is not None and not day.dispatched and not day.plant.trucks_out]
    plans = [(day, plan) for day in days if (plan := solve(day, iterations=200_000)).trucks_used > 1]
    for day, plan in plans:
        if day.plant.closes < "09:00":
            with_one_less = brute_force(with_plant(day, trucks=plan.trucks_used - 1))
            assert with_one_less is None or with_one_less > plan.cost, day.to_json()
    assert sum(day.plant.closes < "09:00" for day, _ in plans) > 30
