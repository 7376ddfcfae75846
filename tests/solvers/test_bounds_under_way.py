"""Bounds on days under way that are too large for a brute force, held to the best plan that any solver finds."""

import random

import pytest

from rmcdp import check, solve
from rmcdp.dayfile.validate import parse_day
from rmcdp.dispatch.events.departures import advance
from rmcdp.model.clock import clock
from rmcdp.model.plan import STRICT_VARIABLE, FalseBoundError
from rmcdp.solvers import api
from rmcdp.solvers.bounds.lone_bound import has_room_before_a_fact
from rmcdp.solvers.bounds.run import Bounds
from tests.yards import BALANCED, busy_yard, make_yard, order


def day_under_way(seed):
    """In mid-morning, with the last load sent a little late, and on odd seeds an order that is hours overdue."""
    rng, day = random.Random(seed), busy_yard(seed)
    plan = solve(day, iterations=500)
    now = plan.loads[len(plan.loads) // 2].load_start + 1
    data = advance(day, plan, now).to_json()
    delay = rng.randint(1, 6)
    last = max(data["dispatched"], key=lambda load: load["load_start"])
    last.pop("unload_start", None)
    last["load_start"], data["now"] = clock(now - 1 + delay), clock(now + delay)
    if seed % 2:
        travel = {plant["name"]: rng.randint(8, 20) for plant in data["plants"]}
        overdue = order("Overdue", demand=rng.choice([40, 90]), requested=clock(now - 150), travel_minutes=travel)
        data["sites"].append(overdue)
    return parse_day(data)


def highest_bound(problem, cost):
    """The prices aim too high, to tempt a false bound."""
    bounds = Bounds(problem)
    bounds.work(cost * 5 // 4 + 3, 150_000)
    return bounds.progress.bound


@pytest.mark.parametrize("seed", range(16))
def test_no_bound_passes_any_solvers_plan(seed):
    day = day_under_way(seed)
    plans = [solve(day, solver, iterations=30) for solver in ("booked", "priority", "greedy")]
    plans += [solve(day, seed=search_seed, iterations=15_000) for search_seed in range(2)]
    least = min(plan.cost for plan in plans if plan.found)
    assert max(plan.lower_bound for plan in plans) <= least
    if not has_room_before_a_fact(problem := api.prepare(day)):
        assert 0 < highest_bound(problem, least) <= least


@pytest.mark.parametrize("start", [{"now": "11:00"}, {}], ids=["under way", "before the plant opens"])
def test_an_order_wanted_hours_before_it_can_be_loaded_gets_a_true_bound(start):
    plant = {"name": "North", "opens": "07:00" if start else "11:00", "output_per_hour": 120}
    trucks = [{"number": 1, "count": 3, "capacity": 10, "home": "North"}]
    site = order(demand=60, requested="07:30", travel_minutes={"North": 10})
    day = make_yard(site, plants=[plant], trucks=trucks, weights=BALANCED, **start)
    # All three trucks keep it going from 11:15: 225 minutes late, with six round trips of 20 minutes.
    assert solve(day, "booked").cost == 3 * 225 + 3 * 120 + 6 * 20
    best = solve(day, iterations=5000)
    assert highest_bound(api.prepare(day), best.cost) <= best.cost


def test_a_contradicted_bound_is_dropped_with_a_warning_but_fails_a_test(monkeypatch):
    day = busy_yard(1)
    sound = solve(day, "booked")
    monkeypatch.setattr(api, "lone_bound", lambda problem: sound.cost + 1)
    with pytest.raises(FalseBoundError):
        solve(day, "booked")
    monkeypatch.delenv(STRICT_VARIABLE)
    plan = solve(day, "booked")
    assert (plan.loads, plan.status, plan.lower_bound) == (sound.loads, "feasible", 0)
    assert "not known how far it is from the best" in plan.warnings[0]
    assert check(day, plan) == []
