import math
from dataclasses import replace

import pytest

from rmcdp.dispatch.events import day_changes
from rmcdp.dispatch.events.journal import Journal
from rmcdp.dispatch.replanning.calls import Told
from rmcdp.dispatch.replanning.calm import CALL_MINUTES, expectations
from rmcdp.dispatch.replanning.replan import CALM_NOTE, replan_calmly
from rmcdp.model.assemble import plan_from_trips
from rmcdp.model.clock import minute
from rmcdp.solvers.api import prepare
from rmcdp.solvers.hints import hint_of
from rmcdp.solvers.job import Job
from rmcdp.solvers.search.annealing import Annealing
from tests.days import make_day, site
from tests.under_way import ITERATIONS, at, busy_morning, called, calmly, mid_morning, mishap, trips, yard_morning


def test_a_truck_ten_minutes_late_upsets_few():
    day, plan = busy_morning("07:30")
    last = [load for load in plan.loads if load.truck == 5 and load.dispatched][-1]
    calm, full = calmly(day, plan, day_changes.truck_back_at(day, 5, last.back + 10), iterations=300)
    assert len(called(day, plan, calm)) <= 4 < len(called(day, plan, full, tolerance=0))


def test_a_stop_that_moves_loads_by_a_minute_calls_nobody():
    day, plan = busy_morning("08:00")
    calm = calmly(day, plan, day_changes.stop_plant(day, minute("08:00"), minute("08:10")), iterations=100).calm
    assert called(day, plan, calm) == [] != called(day, plan, calm, tolerance=0)


def test_small_moves_add_up_from_what_was_last_told():
    day, plan = at(make_day(site(demand=10)), "07:40")
    journal, listed = Journal.resume(None, day, plan), []
    for end in ("07:48", "07:50", "07:51", "07:56"):
        stopped = day_changes.stop_plant(day, minute("07:40"), minute(end))
        new = replan_calmly(day, plan, stopped, journal.told(day), iterations=ITERATIONS).calm
        listed.append({call.who: call.lines() for group in journal.calls(stopped, new) for call in group})
        day, plan, journal = stopped, new, journal.called(new, *listed[-1])
    assert listed == [{}, {}, {"A": [("First truck", "08:00", "08:06")], 1: [("Load", "07:45 A", "07:51 A")]}, {}]


@pytest.mark.parametrize(("hours", "is_worth_calls"), [("08:07", False), ("09:00", True)])
def test_a_gain_is_taken_where_it_is_worth_its_calls(hours, is_worth_calls):
    stop = {"from": "07:45", "to": hours}
    day, plan = at(make_day(site(demand=10, requested="08:15"), plant={"stops": [stop]}), "07:40")
    mended = day_changes.stop_plant(day, minute("07:45"), minute("07:46"))
    calm, full = calmly(day, plan, mended)
    assert (full.cost, full.status) == (0, "optimal")
    if is_worth_calls:
        assert (calm, called(day, plan, calm)) == (full, ["A", 1])
    else:
        assert (calm.cost, calm.status, calm.lower_bound, calm.note) == (2, "feasible", 0, CALM_NOTE)
        assert called(day, plan, calm) == []


def test_the_full_replan_is_offered_only_where_it_saves_much():
    def offered(until):
        plant = {"stops": [{"from": "07:00", "to": until}]}
        day, plan = at(make_day(site(demand=40), plant=plant), "07:00")
        mended = day_changes.stop_plant(day, minute("07:00"), minute("07:01"))
        return calmly(day, plan, mended).saves_much(mended)

    assert [offered("07:55"), offered("08:20"), offered("11:00")] == [False, True, False]


@pytest.mark.parametrize("seed", range(24))
def test_the_calm_plan_never_weighs_more_than_the_full_one(seed):
    (day, plan), changed = mid_morning(seed), mishap(seed)
    calm, full = calmly(day, plan, changed, iterations=60)
    weights = [own.cost + CALL_MINUTES * len(called(changed, plan, own)) for own in (calm, full)]
    # Small moves have a price too, of half a minute a load.
    assert weights[0] <= weights[1] + len(full.loads) / 2
    assert calm.lower_bound <= full.cost <= calm.cost


def test_a_new_order_that_fits_moves_nothing_else():
    day, plan = busy_morning("08:00")
    added = day_changes.add_order(day, site("Evening", demand=8, requested="17:00"))
    calm = replan_calmly(day, plan, added, Told.of(plan), iterations=1).calm
    assert trips(load for load in calm.loads if load.site != "Evening") == trips(plan.loads)


@pytest.mark.parametrize("seed", range(12))
def test_the_search_prices_the_calls_that_the_list_shows(seed):
    day, plan = yard_morning(seed)
    last = [load for load in plan.loads if load.dispatched][-1]
    changed, told = day_changes.truck_back_at(day, last.truck, last.back + 40), Told.of(plan)
    problem = prepare(changed, plan)
    expected = replace(expectations(problem, told), move_price=0)
    search = Annealing(problem, Job(math.inf, iterations=300, hint=hint_of(problem, plan.loads)), expected=expected)
    list(search.stages())
    found = plan_from_trips(problem, search.best().trips, "search")
    assert search.cost == found.cost + expected.call_price * len(called(changed, plan, found))
