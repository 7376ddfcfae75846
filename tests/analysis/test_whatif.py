import random
from itertools import product

import pytest

from rmcdp import check, solve
from rmcdp.analysis.effort import FIRST_LOOK, Effort, slider_effort
from rmcdp.analysis.what_if.changed_day import changed_day
from rmcdp.analysis.what_if.changes import Changes, OrderChange
from rmcdp.analysis.what_if.reuse import reused_trips
from rmcdp.analysis.what_if.scenarios import scenario_effects
from rmcdp.analysis.what_if.solving import WhatIf
from rmcdp.dayfile.derive import derive
from rmcdp.wording.effect import remarks, scenario_notes, scenario_rows, site_rows, verdict
from tests.brute_force import brute_force, tiny_day
from tests.days import make_day, sample, site, with_plant

BRIEF = Effort(iterations=2000)


def crowded_day(seed):
    rng = random.Random(seed)
    sites = [
        site(
            f"S{number}",
            demand=rng.randint(8, 40),
            travel_minutes=rng.randint(5, 30),
            unload_minutes=rng.randint(8, 20),
            requested=f"{rng.randint(7, 9):02}:{rng.randint(0, 59):02}",
            priority=rng.randint(1, 2),
        )
        for number in range(8)
    ]
    return make_day(*sites, plant={"trucks": 6, "output_per_hour": 100}, gap_weight=2)


def test_untouched_sliders_change_nothing_even_where_the_accepted_plan_was_poor():
    day = crowded_day(0)
    booked = solve(day, "booked")
    effect = WhatIf(day, booked).effect(Changes(), BRIEF)
    assert effect.before == effect.after
    assert effect.before.cost < booked.cost
    assert (effect.change, site_rows(effect), remarks(effect)) == (0, [], [])


def test_a_change_that_does_not_bite_moves_no_load():
    day = sample("paper-1")
    effect = WhatIf(day, solve(day, "priority")).effect(Changes(setting=120, trucks=30), BRIEF)
    assert effect.after.loads == effect.before.loads
    assert verdict(effect) == "No change in waiting: 195 min."


def test_the_first_look_is_searched_and_the_usual_search_only_improves_on_it():
    day, changes = crowded_day(0), Changes(traffic=20)
    what_if, least = WhatIf(day, solve(day, iterations=5000)), Effort(iterations=1)
    repaired = what_if.first_look(changes, least).after
    first = what_if.first_look(changes, BRIEF)
    assert check(first.changed_day, first.after) == [] and first.after.cost < repaired.cost
    assert what_if.effect(changes, Effort(iterations=5000)).after.cost <= first.after.cost
    assert slider_effort(day).covers(FIRST_LOOK) and not FIRST_LOOK.covers(slider_effort(day))


@pytest.mark.parametrize("name", ["ordinary-morning", "three-plants"])
def test_a_plan_is_reused_unless_it_surely_costs_too_much(name):
    day = sample(name)
    problem, plan = derive(day), solve(day, "booked")
    assert list(reused_trips(problem, plan, problem, plan.cost))
    assert not list(reused_trips(problem, plan, problem, plan.cost // 2))


LOOSER = {
    "trucks": [5, 6, 7],
    "output": [75, 100, 150],
    "opens": [20, None, -25],
    "demand": [30, None, -30],
    "setting": [70, 90, 120],
    "gap_weight": [3, 2, 1],
    "stop": [(500, 530), (505, 520), None],
    "order": [OrderChange(name="S1", demand=60), None, OrderChange(name="S1", on_hold=True)],
}


@pytest.mark.parametrize("seed", range(6))
def test_looser_never_costs_more_in_whichever_order_a_noisy_solver_visits(seed):
    rng, day = random.Random(seed), crowded_day(seed)
    names = [list(LOOSER)[(3 * seed + index) % len(LOOSER)] for index in range(3)]
    grid = {
        ranks: Changes(**{name: LOOSER[name][rank] for name, rank in zip(names, ranks, strict=True)})
        for ranks in product(range(3), repeat=3)
    }
    what_if, seen = WhatIf(day, solver="priority"), []
    for ranks in rng.sample(list(grid), 14):
        what_if.effect(grid[ranks], Effort(iterations=rng.choice([1, 30, 200]), seed=rng.randrange(99)))
        seen.append(ranks)
        plans = {own: what_if.best_known(grid[own]) for own in seen}
        for tight, loose in product(seen, seen):
            if all(a <= b for a, b in zip(tight, loose, strict=True)):
                assert plans[loose].found and plans[loose].cost <= plans[tight].cost, (names, tight, loose)
    assert [check(changed_day(day, grid[ranks]), plan) for ranks, plan in plans.items()] == [[]] * len(seen)


def test_a_lucky_search_with_fewer_trucks_improves_today_instead_of_showing_a_gain():
    day = with_plant(crowded_day(1), trucks=12)
    what_if = WhatIf(day, solve(day, "booked"), solver="priority")
    lucky = what_if.solve(Changes(trucks=11), Effort(iterations=3000))
    assert lucky.cost < solve(day, "booked").cost
    assert what_if.best_known().cost <= lucky.cost


def test_going_back_does_not_search_again(monkeypatch):
    what_if = WhatIf(crowded_day(2), solver="priority")
    first = what_if.effect(Changes(traffic=20), BRIEF)
    monkeypatch.delattr("rmcdp.analysis.what_if.solving.solve_problem")
    assert first.after.status == "feasible"
    assert what_if.effect(Changes(traffic=20), BRIEF) == first


@pytest.mark.parametrize("seed", range(15))
def test_bounds_and_proofs_stay_true_when_versions_share_them(seed):
    day, rng = with_plant(tiny_day(seed), closes="07:50"), random.Random(seed)
    tried = [Changes(trucks=4), Changes(trucks=3), Changes(unload=-1), Changes(traffic=30), Changes(demand=-40)]
    what_if = WhatIf(day)
    for changes in rng.sample(tried, len(tried)):
        what_if.effect(changes, BRIEF)
    for changes in tried:
        plan = what_if.best_known(changes)
        if plan.found and not plan.warnings:
            changed = changed_day(day, changes)
            assert check(changed, plan) == []
            assert plan.lower_bound <= brute_force(changed) <= plan.cost


def test_one_truck_fewer_than_the_papers_thirteen():
    effect = WhatIf(with_plant(sample("paper-1"), trucks=13)).effect(Changes(trucks=12), Effort(iterations=50_000))
    assert verdict(effect) == "15 min more waiting: from 195 to 210."
    assert sum(site.change for site in effect.sites) == 15


def test_an_impossible_setting_says_why_and_a_cure_is_named_as_one():
    day = sample("paper-1")
    assert "Too few trucks to keep the pour" in verdict(WhatIf(day).effect(Changes(trucks=1, setting=80), BRIEF))
    assert "Site 1 is out of reach: 5 + 30 + 25" in verdict(WhatIf(day).effect(Changes(setting=55), BRIEF))
    cure = WhatIf(with_plant(day, trucks=1, setting_minutes=80)).effect(Changes(trucks=20), BRIEF)
    assert verdict(cure).startswith("This makes the day possible")


def test_a_faster_plant_that_the_step_turns_into_a_loss_is_explained():
    day = make_day(site(demand=10), plant={"step_minutes": 5})
    effect = WhatIf(day).effect(Changes(output=150), BRIEF)
    assert effect.change == 4
    assert "Loads start only every 5 min" in remarks(effect)[-1]


def test_scenarios_stand_in_a_table_under_today():
    day = make_day(site("A", demand=10), site("B", demand=10))
    scenarios = {"Without B": Changes(order=OrderChange(name="B", on_hold=True)), "Hot": Changes(setting=20)}
    effects = scenario_effects(WhatIf(day), scenarios, BRIEF)
    rows, (note,) = scenario_rows(effects), scenario_notes(effects)
    assert note.startswith("Hot: A is out of reach")
    assert [(row["Scenario"], row["Waiting"], row["Against today"]) for row in rows] == [
        ("Today", "5 min", "–"),
        ("Without B", "0 min", "−5 min"),
        ("Hot", "no plan exists", "–"),
    ]
