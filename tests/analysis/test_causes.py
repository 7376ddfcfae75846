import random

import pytest

from rmcdp import parse_day, solve
from rmcdp.analysis.blockers import Kind
from rmcdp.analysis.causes import bottleneck, explain, site_causes
from rmcdp.dispatch.departures import advance
from rmcdp.model.clock import clock, minute
from rmcdp.solvers.registry import SOLVERS
from tests.brute_force import tiny_day
from tests.days import make_day, sample, site, with_plant


def told(day, solver="search", **options):
    waits = explain(day, solve(day, solver, iterations=2000, **options))
    return {name: [(cause.minutes, cause.text) for cause in causes] for name, causes in site_causes(waits).items()}


def test_a_plant_that_opens_too_late():
    assert told(make_day(site(requested="07:05"))) == {"A": [(10, "the plant was not open until 07:00")]}


def test_the_bay_is_loading_for_another_site():
    day = make_day(site("A", demand=10, priority=2), site("B", demand=10))
    assert told(day) == {"B": [(5, "the bay was loading for A")]}


def test_no_truck_is_back():
    # The one truck loads at 07:45 and takes 5 + 10 + 15 + 10 min; the second load was due at 08:00.
    assert told(make_day(site(), plant={"trucks": 1})) == {"A": [(25, "no truck was back for it until 08:25")]}


def test_a_truck_out_of_service_is_not_back_either():
    day = make_day(site(demand=10), plant={"trucks": 1, "trucks_out": [{"truck": 1, "until": "08:10"}]})
    assert told(day) == {"A": [(25, "no truck was back for it until 08:10")]}


def test_the_last_truck_is_kept_for_a_weightier_site():
    day = make_day(site("A", demand=10), site("B", demand=10, requested="08:10", priority=9), plant={"trucks": 1})
    assert told(day) == {
        "A": [(40, "no truck was back for it until 08:35"), (10, "the last free truck was kept for B")]
    }


def test_a_stop_also_blocks_a_load_that_would_run_into_it():
    day = make_day(site(demand=10), plant={"stops": [{"from": "07:48", "to": "08:00"}]})
    assert told(day) == {"A": [(15, "the plant was stopped until 08:00")]}


def test_a_start_held_for_an_unbroken_pour_counts_against_what_it_avoids():
    day = make_day(site(), plant={"stops": [{"from": "08:00", "to": "08:10"}]}, gap_weight=3)
    assert told(day) == {"A": [(10, "the start was held so that the pour could run unbroken")]}
    assert bottleneck(explain(day, solve(day, iterations=2000))) == (
        "The bottleneck is the plant stop: sites wait all 10 min because nothing is loaded then."
    )


def test_the_wait_for_the_next_step():
    day = make_day(site(demand=10), plant={"step_minutes": 10})
    assert told(day) == {"A": [(5, "loads start only on the plant's step")]}


def test_a_load_that_left_late_is_not_blamed_on_the_plant():
    day = make_day(site(demand=10), now="08:00", dispatched=[{"site": "A", "truck": 1, "load_start": "07:52"}])
    assert told(day) == {"A": [(7, "the load did not leave when it could have")]}


def test_a_solver_that_dawdles_is_named():
    assert told(make_day(site()), "priority", beta=2) == {"A": [(15, "the solver left it later than it had to")]}


def test_a_long_list_of_sites_is_cut_short():
    day = make_day(*(site(name, demand=10, priority=9 - rank) for rank, name in enumerate("ABCDE")))
    assert told(day)["E"] == [(20, "the bay was loading for B, C and 2 more")]


@pytest.mark.parametrize(
    ("name", "named"),
    [("overbooked-day", "the fleet"), ("paper-1", "the opening time"), ("us-night-pour", "the loading bay")],
)
def test_the_bottleneck_of_a_sample(name, named):
    day = sample(name)
    assert bottleneck(explain(day, solve(day, iterations=5000))).startswith(f"The bottleneck is {named}:")


def test_no_waiting_has_no_bottleneck():
    day = make_day(site())
    assert bottleneck(explain(day, solve(day, "greedy"))).startswith("No site waits")


def assert_explained(day, plan):
    waits = explain(day, plan)
    causes = site_causes(waits)
    for delivery in plan.deliveries:
        assert sum(cause.minutes for cause in causes.get(delivery.site, [])) == delivery.waiting_minutes
    for wait in waits:
        load = wait.load
        assert sum(cause.minutes for cause in wait.causes) == load.waited
        for start, blocker in enumerate(wait.minutes, load.load_start - load.waited):
            assert_true_of_plan(day, plan, start, blocker)
    return {cause.kind for own in causes.values() for cause in own}


def assert_true_of_plan(day, plan, start, blocker):
    plant, opens = day.plant, minute(day.plant.opens)
    assert (blocker.kind is Kind.NOT_OPEN) == (start < opens)
    start -= (start - opens) % plant.step_minutes
    loads = plan.loads
    end = start + loads[0].load_end - loads[0].load_start
    if blocker.kind is Kind.BAY:
        assert set(blocker.sites) <= {load.site for load in loads if load.load_start < end and start < load.load_end}
    if blocker.kind is Kind.STOPPED:
        assert any(minute(stop.start) < end and start < minute(stop.end) for stop in plant.stops)
    if blocker.kind is Kind.NO_TRUCK:
        assert sum(load.load_start <= start < load.back for load in loads) >= plant.trucks - len(plant.trucks_out)
    if blocker.kind is Kind.SLACK:
        assert plan.status != "optimal"


@pytest.mark.parametrize("solver", SOLVERS)
def test_causes_add_up_and_are_true_on_tiny_days(solver):
    days = [tiny_day(seed) for seed in range(40 if solver == "mip" else 150)]
    plans = [(day, plan) for day in days if (plan := solve(day, solver, iterations=500)).found]
    kinds = set().union(*(assert_explained(day, plan) for day, plan in plans))
    assert {Kind.BAY, Kind.NO_TRUCK} <= kinds
    assert any(day.dispatched for day, _ in plans)


@pytest.mark.parametrize("seed", range(12))
def test_causes_add_up_on_a_day_under_way_with_rules_broken(seed):
    rng = random.Random(seed)
    day = sample(rng.choice(["ordinary-morning", "us-night-pour", "paper-1"]))
    morning = solve(day, "booked")
    now = rng.choice(morning.loads[5:-5]).load_start + 1
    data = advance(day, morning, now).to_json()
    # The last load left late, and a truck is lost.
    data["dispatched"][-1]["load_start"] = data["now"] = clock(now + rng.randint(1, 20))
    data["dispatched"][-1].pop("back", None)
    day = with_plant(parse_day(data), trucks_out=[{"truck": rng.randint(1, 5)}])
    plan = solve(day, rng.choice(["search", "priority", "booked"]), iterations=500)
    assert plan.found and assert_explained(day, plan)
