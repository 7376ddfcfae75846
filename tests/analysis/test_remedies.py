import pytest

from rmcdp import solve
from rmcdp.analysis.causes.remedies import find_remedies
from rmcdp.analysis.effort import Effort
from rmcdp.analysis.what_if.effect import NOISE
from rmcdp.dispatch.events.departures import advance
from rmcdp.model.clock import minute
from rmcdp.solvers.stated_plan import check
from rmcdp.wording.bottleneck import remedy_action, remedy_result
from tests.brute_force import brute_force, tiny_day
from tests.days import make_day, sample, site, with_plant

EFFORT = Effort(iterations=2000)


def mends_of(day, solver="search"):
    return find_remedies(day, solve(day, solver, iterations=2000), EFFORT)


def text(day, remedy):
    return f"{remedy_action(remedy)}: {remedy_result(day, remedy)}"


def others_waiting(plan, name):
    return sum(delivery.waiting_minutes for delivery in plan.deliveries if delivery.site != name)


def test_opening_earlier():
    day = make_day(site(requested="06:55"))
    [remedy] = mends_of(day)
    assert text(day, remedy) == "Open 20 min earlier: 20 min less waiting"
    assert (remedy.day.plant.opens, remedy.plan.waiting_minutes, remedy.proved) == ("06:40", 0, True)


def test_the_plant_cannot_open_before_midnight_or_in_the_past():
    [remedy] = mends_of(make_day(site(requested="00:00"), plant={"opens": "00:10"}))
    assert remedy.day.plant.opens == "00:00"
    assert mends_of(make_day(site(requested="06:55"), now="07:00")) == []


def test_one_more_truck():
    day = make_day(site(), plant={"trucks": 1})
    [remedy] = mends_of(day)
    assert (text(day, remedy), remedy.day.plant.trucks) == ("One more truck: 25 min less waiting", 2)


def test_a_moved_request_counts_only_what_the_others_gain():
    day = make_day(site("A", demand=10, priority=2), site("B", demand=10), plant={"output_per_hour": 30})
    # B waits 20 min for the bay. Asking B to come later would only hide that.
    [remedy] = mends_of(day)
    assert remedy_action(remedy).startswith("Ask A") and remedy.minutes == 20 - others_waiting(remedy.plan, "A")
    assert remedy.day.sites[1] == day.sites[1]


def test_a_poor_plan_does_not_inflate_a_remedy():
    day = sample("ordinary-morning")
    booked, best = solve(day, "booked"), solve(day, iterations=20_000)
    replan, *others = find_remedies(day, booked, Effort(iterations=20_000))
    assert (replan.kind, replan.day) == ("replan", day) and replan.plan.solver == "search"
    assert replan.minutes == booked.waiting_minutes - best.waiting_minutes > 0
    [opening] = [remedy for remedy in others if remedy.kind == "open"]
    assert opening.minutes == best.waiting_minutes - opening.plan.waiting_minutes


def test_an_unproved_gain_is_larger_than_the_noise():
    day = sample("overbooked-day")
    plan = solve(day, iterations=5000)
    remedies = find_remedies(day, plan, EFFORT)
    assert len(remedies) <= 3 and "truck" in [remedy.kind for remedy in remedies]
    today = remedies[0].plan if remedies[0].kind == "replan" else plan
    for remedy in remedies:
        assert check(remedy.day, remedy.plan) == []
        assert remedy.kind == "replan" or (not remedy.proved and today.cost - remedy.plan.cost > NOISE * today.cost)


def test_loads_that_have_left_stay():
    morning = with_plant(sample("paper-1"), trucks=9)
    day = advance(morning, solve(morning, "booked"), minute("08:12"))
    plan = solve(day, iterations=2000)
    remedies = find_remedies(day, plan, EFFORT)
    assert remedies
    for remedy in remedies:
        assert check(remedy.day, remedy.plan) == [] and remedy.kind != "open"
        assert [load for load in remedy.plan.loads if load.dispatched] == [
            load for load in plan.loads if load.dispatched
        ]


def test_a_stopped_search_offers_nothing():
    day = sample("paper-1")
    assert find_remedies(day, solve(day, "booked"), EFFORT, should_stop=lambda: True) == []


@pytest.mark.parametrize("solver", ["search", "booked"])
def test_every_mend_of_a_tiny_day_is_lawful_and_real(solver):
    kinds = set()
    for day in map(tiny_day, range(60)):
        plan = solve(day, solver, iterations=500)
        for remedy in find_remedies(day, plan, EFFORT) if plan.found else []:
            kinds.add(remedy.kind)
            assert check(remedy.day, remedy.plan) == []
            assert remedy.plan.lower_bound <= brute_force(remedy.day) <= remedy.plan.cost
            if remedy.kind != "replan":
                assert remedy.plan.cost < brute_force(day)
            if remedy.kind == "move" and solver == "search":
                [moved] = [new for old, new in zip(day.sites, remedy.day.sites, strict=True) if old != new]
                assert remedy.minutes <= others_waiting(plan, moved.name) - others_waiting(remedy.plan, moved.name)
    assert {"truck", "move"} <= kinds
