"""The solvers that place loads by a rule: booked, greedy and priority."""

import random
from itertools import permutations

import pytest

from rmcdp import solve
from rmcdp.dayfile.derive import derive
from rmcdp.model.clock import clock, minute
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.api import prepare
from rmcdp.solvers.construct.placement import place, place_in_order, repair
from rmcdp.solvers.exact.single_bay.view import view_of
from rmcdp.solvers.exact.single_bay.whole_pours import BayPlan
from rmcdp.solvers.hints import hint_of
from rmcdp.solvers.sequence import sequence_of
from tests.brute_force import tiny_day
from tests.days import make_day, sample, site
from tests.plans import load_starts
from tests.under_way import mid_morning

PLENTY = 600


def starts(plan, name="A"):
    return [clock(load.load_start) for load in plan.loads if load.site == name]


def crowded_day(seed):
    """Five orders, two of them alike, that get in each other's way."""
    rng = random.Random(seed)
    sites = [
        site(
            name,
            demand=rng.randint(5, 40),
            unload_minutes=rng.randint(6, 20),
            travel_minutes=rng.randint(3, 15),
            requested=clock(480 + rng.randint(0, 40)),
            priority=rng.randint(1, 3),
            max_gap_minutes=rng.randint(25, 50),
        )
        for name in "ABCD"
    ]
    plant = {"trucks": rng.randint(3, 7), "closes": rng.choice([None, "10:00"]), "step_minutes": rng.randint(1, 3)}
    return make_day(*sites, sites[0] | {"name": "Twin"}, plant=plant, gap_weight=rng.randint(1, 3))


def test_booked_serves_by_requested_time_whatever_it_costs():
    day = make_day(site("Vital", requested="08:01", priority=9), site("A"), plant={"trucks": 2})
    plan = solve(day, "booked")
    assert (starts(plan), starts(plan, "Vital")) == (["07:45", "08:00"], ["08:25", "08:40"])
    assert solve(day, "priority").cost < plan.cost


def test_booked_names_the_order_that_no_longer_fits():
    day = make_day(site("A"), site("B", demand=10, travel_minutes=30), plant={"trucks": 2, "closes": "08:10"})
    plan = solve(day, "booked")
    assert (plan.status, plan.loads) == ("unknown", ())
    assert "B no longer fits" in plan.reason


@pytest.mark.parametrize("solver", ["booked", "priority"])
def test_earlier_loads_are_held_back_no_more_than_the_gap_needs(solver):
    order = site(demand=30, travel_minutes=30, unload_minutes=25, requested="07:35", max_gap_minutes=50)
    assert starts(solve(make_day(order, plant={"trucks": 2}), solver)) == ["07:00", "07:40", "08:30"]


def test_a_pour_that_a_stop_would_break_starts_after_it():
    day = make_day(site(max_gap_minutes=20), plant={"stops": [{"from": "07:55", "to": "08:30"}]})
    assert starts(solve(day, "priority")) == ["08:30", "08:45"]


@pytest.mark.parametrize(("beta", "second"), [(1, "08:00"), (1.1, "08:02"), (2, "08:15")])
def test_beta_stretches_the_spacing(beta, second):
    assert starts(solve(make_day(site()), "priority", beta=beta)) == ["07:45", second]


def test_beta_never_stretches_a_gap_into_a_cold_joint():
    assert starts(solve(make_day(site(max_gap_minutes=20)), "priority", beta=3)) == ["07:45", "08:05"]


@pytest.mark.parametrize("beta", [1, 1.3])
def test_priority_equals_trying_every_order(beta):
    for day in [*map(crowded_day, range(12)), *map(tiny_day, range(60))]:
        if day.dispatched:
            continue
        problem = derive(day)
        placed = [place_in_order(Schedule(problem), order, beta) for order in permutations(problem.open_orders)]
        best = min((own.cost for own in placed if not isinstance(own, int)), default=None)
        plan = solve(day, "priority", PLENTY, beta=beta)
        assert (plan.cost if plan.found else None) == best, day.to_json()


def test_priority_says_when_it_could_not_try_every_order():
    day = sample("overbooked-day")
    plan = solve(day, "priority", iterations=1500)
    assert "no time to try them all" in plan.note
    assert plan.cost < solve(day, "booked").cost


def test_greedy_takes_the_first_listed_of_the_sites_that_are_due():
    day = make_day(site("A", demand=10, requested="07:00"), site("Most overdue", demand=10, requested="06:00"))
    assert sequence_of(day, solve(day, "greedy")) == [1, 2]


def test_greedy_feeds_an_overdue_pour_before_it_starts_another():
    waiting = [site(name, demand=10, requested="07:16") for name in "ABC"]
    day = make_day(*waiting, site("Fast", requested="07:15", spacing_minutes=6))
    # After the load at 07:10, the second for Fast (due 07:06) is overdue; after that at 07:05 it is not yet.
    assert sequence_of(day, solve(day, "greedy")) == [4, 1, 2, 4, 3]


def test_greedy_names_the_site_whose_gap_broke():
    day = make_day(site("A", max_gap_minutes=20), site("B", demand=10), plant={"trucks": 2})
    plan = solve(day, "greedy")
    assert (plan.status, plan.loads) == ("unknown", ())
    assert "left A more than 20 min between trucks" in plan.reason
    assert solve(day, "priority").found


def test_repair_keeps_the_pours_that_still_fit_and_places_the_rest():
    earlier = solve(make_day(site("A", requested="08:07"), site("B")), "booked")
    problem = derive(make_day(site("A"), site("B", demand=30), site("New")))
    kept, enlarged, new = load_starts(repair(problem, hint_of(problem, earlier.loads)))
    assert kept == (minute("07:52"), minute("08:07"))
    assert (enlarged[0], len(enlarged), len(new)) == (minute("07:45"), 3, 2)


@pytest.mark.parametrize("beta", [1, 1.4])
def test_counting_trucks_on_a_single_bay_places_pours_as_a_schedule_does(beta):
    compared = 0
    for day in [*map(tiny_day, range(120)), *(mid_morning(seed)[0] for seed in range(12))]:
        if (view := view_of(problem := prepare(day))) is None or not view.truck_ready:
            continue
        schedule, counted = Schedule(problem), BayPlan.empty(view, beta)
        for index in reversed(problem.open_orders):
            placed = counted.with_order(index)
            assert place(schedule, index, beta=beta) == (placed is not None)
            if placed:
                counted, compared = placed, compared + 1
                assert counted.starts[index] == tuple(trip.load_start for trip in schedule.pours[index])
                assert counted.cost == schedule.cost
    assert compared > 150
