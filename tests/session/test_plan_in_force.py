import json
from dataclasses import replace

import pytest

from rmcdp import Plan, solve
from rmcdp.session.plan_in_force import PlanInForce, Solved
from rmcdp.store.memory import PRINTED
from tests.days import make_day, site, with_plant
from tests.drafts import with_cells

SITES = site("Far", demand=10, travel_minutes=40), site("Near", demand=10, requested="08:01")
DAY = make_day(*SITES, plant={"trucks": 1, "opens": "07:45"})


@pytest.fixture
def dear():
    return replace(solve(DAY, "booked"), solver="search")


@pytest.fixture
def cheap(dear):
    plan = replace(solve(DAY, "priority"), solver="search")
    assert plan.cost < dear.cost
    return plan


@pytest.fixture
def in_force(workspace):
    workspace.add(DAY)
    return PlanInForce(workspace)


def test_a_plan_stands_through_a_note_but_not_through_a_new_volume(in_force, workspace, dear):
    current = workspace.current
    in_force.end_solve(DAY, Solved(dear))
    assert current.last_step is None
    current.type(with_cells(current.draft, 0, note="Gate 2"))
    assert (in_force.plan(current.work.day), in_force.out_of_date(current.work.day)) == (dear, None)
    current.type(with_cells(current.draft, 0, demand="20"))
    assert (in_force.plan(current.work.day), in_force.out_of_date(current.work.day)) == (None, (DAY, dear))
    assert in_force.out_of_date(make_day(site("Other"))) is None


def test_a_better_solve_replaces_the_plan_as_a_step(in_force, workspace, dear, cheap):
    in_force.end_solve(DAY, Solved(dear))
    in_force.end_solve(DAY, Solved(cheap))
    assert (in_force.plan(DAY).loads, workspace.current.last_step.label) == (cheap.loads, "new plan")
    workspace.current.undo()
    assert in_force.plan(DAY).loads == dear.loads


def test_a_worse_solve_is_only_offered(in_force, dear, cheap):
    in_force.end_solve(DAY, Solved(cheap))
    in_force.end_solve(DAY, Solved(dear))
    kept = in_force.plan(DAY)
    assert (kept.loads, in_force.worse_plan(kept).loads) == (cheap.loads, dear.loads)
    in_force.choose(DAY, in_force.worse_plan(kept))
    assert in_force.plan(DAY).loads == dear.loads and in_force.worse_plan(in_force.plan(DAY)) is None


def test_a_failed_solve_leaves_the_plan_and_is_forgotten_with_the_next(in_force, dear):
    failed = Plan("search", "unknown", reason="It was stopped.")
    in_force.end_solve(DAY, Solved(dear))
    in_force.end_solve(DAY, Solved(failed))
    assert (in_force.plan(DAY), in_force.failure(DAY)) == (dear, failed)
    assert in_force.failure(with_plant(DAY, trucks=2)) is None
    in_force.begin_solve(DAY)
    assert in_force.failure(DAY) is None


def test_a_solve_is_not_wanted_once_the_day_or_its_plan_has_changed(in_force, workspace, dear):
    basis = in_force.begin_solve(DAY)
    assert in_force.still_stands(basis, DAY)
    assert not in_force.still_stands(basis, with_plant(DAY, trucks=2))
    workspace.current.accept(DAY, dear)
    assert not in_force.still_stands(basis, DAY)


def test_orders_that_come_back_get_the_plan_that_they_had(in_force, workspace, dear):
    other = with_plant(DAY, trucks=2)
    in_force.end_solve(DAY, Solved(dear))
    in_force.plan(DAY)
    workspace.current.set_day(other, solve(other, "booked"))
    assert (in_force.seen_before(DAY, "search"), in_force.seen_before(DAY, "booked")) == (Solved(dear), None)


def test_a_stand_in_is_known_after_a_restart_until_a_solve_confirms_or_replaces_it(in_force, new_tab, dear):
    in_force.end_solve(DAY, Solved(dear, "stand_in"))
    restarted = PlanInForce(new_tab())
    assert restarted.is_stand_in
    restarted.end_solve(DAY, Solved(dear))
    assert not restarted.is_stand_in


@pytest.mark.parametrize(("work_format", "is_stand_in"), [(3, True), (4, False)])
def test_only_in_an_earlier_format_does_a_note_mark_a_stand_in(in_force, workspace, new_tab, work_format, is_stand_in):
    note = "A first plan, made while the search was being prepared."
    in_force.end_solve(DAY, Solved(replace(solve(DAY, "priority"), note=note)))
    file = workspace.folder.work_file(workspace.current.key)
    file.write_text(json.dumps(json.loads(file.read_bytes()) | {"format": work_format}), "utf-8")
    assert PlanInForce(new_tab()).is_stand_in == is_stand_in


@pytest.mark.parametrize("hindrance", [None, "printed in another tab", "board", "another solver", "chosen"])
def test_a_better_plan_is_taken_unasked_only_where_nobody_relies_on_the_old(
    in_force, workspace, new_tab, dear, cheap, hindrance
):
    if hindrance == "chosen":
        in_force.note_cost(DAY, cheap)
    plan = replace(dear, solver="booked") if hindrance == "another solver" else dear
    workspace.current.accept(DAY, plan, "board" if hindrance == "board" else "solver")
    if hindrance == "printed in another tab":
        new_tab().current.remember(PRINTED, True)
    assert in_force.take_better(DAY, cheap) == (hindrance is None)
    assert in_force.plan(DAY).cost == (dear if hindrance else cheap).cost


def test_a_plan_that_an_earlier_release_saved_may_be_on_paper_and_stays(in_force, workspace, new_tab, dear, cheap):
    workspace.current.accept(DAY, dear)
    file = workspace.folder.work_file(workspace.current.key)
    saved = json.loads(file.read_bytes()) | {"format": 2}
    del saved["accepted"]["made"]
    file.write_text(json.dumps(saved), "utf-8")
    upgraded = PlanInForce(new_tab())
    assert not upgraded.take_better(DAY, cheap)
    assert upgraded.plan(DAY).loads == dear.loads
