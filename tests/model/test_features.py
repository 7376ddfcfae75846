"""Every field of a problem belongs to a feature, and no engine is run on a feature that it has not declared."""

import dataclasses
from enum import Enum

import pytest

from rmcdp import solve
from rmcdp.dayfile.derive import derive
from rmcdp.dayfile.validate import parse_day
from rmcdp.dispatch.events.day_changes import enlarge_order
from rmcdp.dispatch.events.departures import advance
from rmcdp.dispatch.replanning import calm_search
from rmcdp.dispatch.replanning.calls import Told
from rmcdp.dispatch.replanning.replan import push_along
from rmcdp.model import problem as problem_module
from rmcdp.model.cost import CostEvaluator
from rmcdp.model.features import ADVISORY_FIELDS, BASIC_FIELDS, DEFINITIONS, Feature, Scope, features_of
from rmcdp.model.problem import Limits, Order, Pin, Plant, Problem, Truck
from rmcdp.model.schedule import SCHEDULE_SCOPE
from rmcdp.model.trip import Trip
from rmcdp.solvers import search
from rmcdp.solvers.bounds.carried_bound import with_carried_bound
from rmcdp.solvers.bounds.run import Bounds
from rmcdp.solvers.exact.mip.stage import Declined, Stage
from rmcdp.solvers.exact.single_bay.view import view_of
from rmcdp.solvers.obstacles import find_obstacle
from rmcdp.solvers.registry import SOLVERS
from rmcdp.solvers.sequence import why_no_sequence
from tests.days import make_day, sample, site
from tests.tiny_days2 import tiny_day2
from tests.tiny_full_days import tiny_full_day
from tests.yards import make_yard, order


class Future(Enum):
    NIGHT_BANS = "night bans"


def fields_of(kind):
    return [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else kind._fields


def test_every_field_is_classified_once():
    kinds = Problem, Plant, Truck, Order, Limits, Pin, Trip, CostEvaluator
    fields = [f"{kind.__name__}.{name}" for kind in kinds for name in fields_of(kind)]
    basic = [f"{kind}.{name}" for kind, names in BASIC_FIELDS.items() for name in names]
    of_features = [name for definition in DEFINITIONS.values() for name in definition.fields]
    assert sorted(fields) == sorted([*basic, *of_features, *ADVISORY_FIELDS])
    assert DEFINITIONS.keys() == set(Feature)


def test_the_papers_days_have_no_feature_and_the_tiny_days_have_every_one():
    assert derive(sample("paper-1")).features == set()
    days = (make(seed) for make in (tiny_day2, tiny_full_day) for seed in range(40))
    assert set().union(*(derive(day).features for day in days)) == set(Feature)


@pytest.fixture
def add_feature(monkeypatch):
    """From when it is called, every problem has a feature that nothing has declared."""

    def add():
        derive.cache_clear()
        monkeypatch.setattr(problem_module, "features_of", lambda problem: features_of(problem) | {Future.NIGHT_BANS})

    yield add
    derive.cache_clear()


LATE = make_day(site("A", requested="07:00"), site("B", requested="07:00"))


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_solver_is_not_run_on_an_undeclared_feature(solver, add_feature, monkeypatch):
    assert solve(LATE, solver, iterations=200).found
    add_feature()
    never = dataclasses.replace(SOLVERS[solver], load=lambda: lambda problem, job: pytest.fail("it was run"))
    monkeypatch.setitem(SOLVERS, solver, never)
    plan = solve(LATE, solver, iterations=200)
    assert (plan.status, plan.lower_bound) == ("unknown", 0) and "cannot plan a day with night bans" in plan.reason


def test_the_calm_search_is_not_run_on_an_undeclared_feature(add_feature, monkeypatch):
    plan = solve(LATE, iterations=200)
    under_way = advance(LATE, plan, plan.loads[0].load_start + 1)
    changed = enlarge_order(under_way, "B", 5)

    def replanned():
        return push_along(LATE, plan, changed, Told.of(plan))

    assert replanned().found
    add_feature()
    monkeypatch.setattr(calm_search, "calm_schedules", lambda *arguments: pytest.fail("it was run"))
    assert "cannot plan a day with night bans" in replanned().reason


def test_nothing_is_proved_of_an_undeclared_feature(add_feature, monkeypatch):
    impossible = make_day(site("Mill"), plant={"closes": "08:04"})
    window = {"may_decline": True, "finish_by": "08:40", "max_idle_minutes": 5}
    crowded = make_yard(
        *(order(name, demand=9, **window) for name in "ABC"),
        trucks=[{"number": 1, "capacity": 10, "home": "North"}],
        weights={"waiting": 0, "truck_minute": 0, "truck": 0, "declined": 1},
    )
    proved = solve(LATE, iterations=2000)
    unproved = dataclasses.replace(proved, lower_bound=0, status="feasible")

    def claims():
        bounds = Bounds(derive(crowded))
        bounds.work(100, 100_000)
        return [
            view_of(derive(LATE)),
            find_obstacle(derive(impossible)),
            bounds.progress.bound,
            solve(LATE, iterations=2000).lower_bound,
            with_carried_bound(LATE, proved, LATE, unproved).lower_bound,
            why_no_sequence(LATE) is None,
        ]

    assert all(claims())
    add_feature()
    # As when the rule has been written into `Schedule` and the search, and nowhere else.
    wider = Scope(SCHEDULE_SCOPE.supports | {Future.NIGHT_BANS})
    monkeypatch.setitem(SOLVERS, "search", dataclasses.replace(SOLVERS["search"], scope=wider))
    search.load()
    assert solve(LATE, iterations=2000).found
    assert not any(claims())
    with pytest.raises(Declined, match="night bans"):
        Stage(derive(LATE))


def test_a_held_order_brings_no_feature():
    held = order("Held", on_hold=True, stand_minutes=9, may_decline=True)
    data = make_yard(order("A"), held).to_json()
    assert not derive(parse_day(data)).features & {Feature.STANDING, Feature.DECLINING}
