"""Every solver against the brute force, on seeded days with every optional field."""

import pytest

from rmcdp import check, solve
from rmcdp.model.day import Day1 as Day
from rmcdp.model.day import Dispatched1 as Dispatched
from rmcdp.model.day import Plant1 as Plant
from rmcdp.model.day import Site1 as Site
from rmcdp.model.day import TruckOut
from rmcdp.solvers.registry import SOLVERS
from tests.brute_force import brute_force, tiny_day
from tests.days import sample, with_plant

SEEDS = range(120)
PLENTY = 600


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


@pytest.mark.parametrize("solver", SOLVERS)
def test_plans_are_lawful_and_neither_cost_nor_bound_passes_the_optimum(solver):
    found = 0
    for seed in SEEDS:
        day, best = tiny_day(seed), brute_force(tiny_day(seed))
        plan = solve(day, solver, PLENTY, seed)
        found += plan.found
        if plan.found:
            assert check(day, plan) == [], seed
            assert best is not None and plan.lower_bound <= best <= plan.cost, seed
            assert (plan.status == "optimal") == (plan.lower_bound == plan.cost), seed
        else:
            assert plan.reason and not plan.loads, seed
            assert best is None or (plan.status == "unknown" and plan.lower_bound <= best), seed
    assert found > len(SEEDS) / 3


def test_mip_equals_the_brute_force():
    for seed in SEEDS:
        plan, best = solve(tiny_day(seed), "mip", PLENTY), brute_force(tiny_day(seed))
        assert (plan.status, plan.cost) == (("infeasible", 0) if best is None else ("optimal", best)), seed
