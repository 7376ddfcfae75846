import json

import pytest

from rmcdp import solve
from rmcdp.model.clock import minute
from tests.days import make_day, sample, site
from tests.plans import plan_at


@pytest.fixture
def plan():
    """A is 3 min late and stands idle for 4; B is on time."""
    day = make_day(
        site("A", demand=12.5, priority=2),
        site("B", demand=10, requested="09:00"),
        plant={"washout_minutes": 5},
        gap_weight=10,
    )
    return plan_at(day, ((minute("07:48"), minute("08:07")), (minute("08:45"),)), "test")


def test_cost_weighs_what_waiting_only_adds(plan):
    assert (plan.delay_minutes, plan.idle_minutes, plan.waiting_minutes) == (3, 4, 7)
    assert plan.cost == 2 * (3 + 10 * 4)


def test_totals(plan):
    assert (plan.sites_on_time, plan.trucks_used, plan.last_back) == (1, 2, minute("09:30"))


def test_the_json_keeps_its_published_fields(plan):
    data = json.loads(json.dumps(plan.to_json()))
    totals = {"solver": "test", "status": "feasible", "cost": 86, "waiting_minutes": 7, "lower_bound": 0, "seconds": 0}
    load = {"site": "A", "number": 2, "truck": 2, "volume": 2.5}
    times = {"load_start": "08:07", "arrive": "08:22", "back": "08:52"}
    assert data.items() >= totals.items()
    assert data["loads"][1].items() >= (load | times).items()


def test_a_night_pour_counts_its_hours_on_past_midnight():
    plan = solve(make_day(site(requested="23:55")), "booked")
    assert [load["arrive"] for load in plan.to_json()["loads"]] == ["23:55", "24:10"]


@pytest.mark.parametrize("name", ["paper-1", "paper-2", "overbooked-day"])
def test_no_more_trucks_are_used_than_are_ever_out_at_once(name):
    loads = solve(sample(name), "booked").loads
    at_once = max(sum(other.load_start <= load.load_start < other.back for other in loads) for load in loads)
    assert {load.truck for load in loads} == set(range(1, at_once + 1))
