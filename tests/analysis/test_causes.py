import random

import pytest

from rmcdp import solve
from rmcdp.analysis.causes.kinds import BlockerKind
from rmcdp.analysis.causes.waits import explain
from rmcdp.dayfile.validate import parse_day
from rmcdp.dispatch.events.departures import advance
from rmcdp.model.clock import clock, minute
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.api import prepare
from rmcdp.solvers.hints import hint_of, trips_of
from rmcdp.solvers.registry import SOLVERS
from rmcdp.wording.causes import causes_of, site_causes
from tests.brute_force import tiny_day
from tests.days import make_day, sample, site, with_plant
from tests.small_yards import two_plants, yard, yard_site, yard_trucks
from tests.tiny_days2 import tiny_day2
from tests.yards import BALANCED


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


def test_a_start_held_for_an_unbroken_pour():
    day = make_day(site(), plant={"stops": [{"from": "08:00", "to": "08:10"}]}, gap_weight=3)
    assert told(day) == {"A": [(10, "the start was held so that the pour could run unbroken")]}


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


def assert_explained(day, plan):
    waits = explain(day, plan)
    causes = site_causes(waits)
    for delivery in plan.deliveries:
        assert sum(cause.minutes for cause in causes.get(delivery.site, [])) == delivery.waiting_minutes
    for wait in waits:
        load = wait.load
        assert sum(cause.minutes for cause in causes_of([wait])) == load.waited
        for start, blocker in enumerate(wait.minutes, load.load_start - load.waited):
            assert_true_of_plan(day, plan, start, blocker)
    return {cause.kind for own in causes.values() for cause in own}


def assert_true_of_plan(day, plan, start, blocker):
    plant, opens = day.plant, minute(day.plant.opens)
    assert (blocker.kind is BlockerKind.NOT_OPEN) == (start < opens)
    start -= (start - opens) % plant.step_minutes
    loads = plan.loads
    end = start + loads[0].load_end - loads[0].load_start
    if blocker.kind is BlockerKind.BAY:
        assert set(blocker.sites) <= {load.site for load in loads if load.load_start < end and start < load.load_end}
    if blocker.kind is BlockerKind.STOPPED:
        assert any(minute(stop.start) < end and start < minute(stop.end) for stop in plant.stops)
    if blocker.kind is BlockerKind.NO_TRUCK:
        assert sum(load.load_start <= start < load.back for load in loads) >= plant.trucks - len(plant.trucks_out)
    if blocker.kind is BlockerKind.SLACK:
        assert plan.status != "optimal"


@pytest.mark.parametrize("solver", SOLVERS)
def test_causes_add_up_and_are_true_on_tiny_days(solver):
    days = [tiny_day(seed) for seed in range(40 if solver == "mip" else 150)]
    plans = [(day, plan) for day in days if (plan := solve(day, solver, iterations=500)).found]
    kinds = set().union(*(assert_explained(day, plan) for day, plan in plans))
    assert {BlockerKind.BAY, BlockerKind.NO_TRUCK} <= kinds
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


def test_a_cause_names_its_plant():
    south = {"travel_minutes": {"South": 10}}
    day = two_plants(yard_site("A", priority=2, demand=8, **south), yard_site("B", demand=8, **south), stand_minutes=0)
    assert told(day, "priority") == {"B": [(5, "the bay at South was loading for A")]}
    day = two_plants(yard_site(demand=20, **south), trucks=[yard_trucks()])
    assert told(day, "priority") == {"A": [(25, "no truck was at South for it until 08:25")]}


def test_trucks_stand_idle_that_may_not_serve_the_site():
    day = yard(yard_site(demand=20, trucks=[2]))
    assert told(day, "priority") == {"A": [(25, "no truck large enough and allowed was back for it until 08:25")]}


@pytest.mark.parametrize(
    ("pins", "cause"),
    [
        ([{"number": 1, "unload_start": "08:25"}], "it was pinned to 08:25"),
        ([{"number": 1, "truck": 1}, {"number": 2, "truck": 1}], "it was pinned to a busy truck"),
    ],
)
def test_a_pin(pins, cause):
    day = yard(yard_site(demand=20), pins=[{"site": "A"} | pin for pin in pins])
    assert told(day, "priority") == {"A": [(25, cause)]}


def test_a_pause():
    assert told(yard(yard_site(paused_until="08:40")), "priority") == {"A": [(40, "the site had paused until 08:40")]}


def test_a_rejected_load():
    day = yard(
        yard_site(), now="08:05", dispatched=[{"site": "A", "truck": 1, "load_start": "07:45", "rejected": True}]
    )
    assert told(day, "priority") == {
        "A": [(15, "a rejected load had to be sent again"), (5, "the bay was loading for its own earlier load")]
    }


def test_waiting_that_saves_a_truck_is_not_blamed_on_the_solver():
    one_truck = solve(yard(yard_site(demand=20), weights=BALANCED, trucks=[yard_trucks()]), "priority", iterations=10)
    [wait] = explain(yard(yard_site(demand=20), weights=BALANCED), one_truck)
    assert [(cause.minutes, cause.kind) for cause in causes_of([wait])] == [(25, BlockerKind.CHEAPER)]


def test_on_tiny_format_2_days_causes_add_up_and_schedule_finds_no_way_round_a_plant_that_blocks():
    checked, kinds = 0, set()
    for day in map(tiny_day2, range(150)):
        plan = solve(day, "booked")
        problem = prepare(day, plan)
        hint, last_loads = hint_of(problem, plan.loads), {own.loads[-1] for own in plan.deliveries}
        waits = explain(day, plan)
        assert sum(cause.minutes for wait in waits for cause in causes_of([wait])) == plan.waiting_minutes
        kinds |= {blocker.kind for wait in waits for blocker in wait.minutes}
        for wait in (wait for wait in waits if wait.load in last_loads and not wait.load.dispatched):
            index = [order.name for order in problem.orders].index(wait.load.site)
            schedule = Schedule(problem, trips_of(hint))
            trip = schedule.pours[index][-1]
            schedule.remove(index, len(schedule.pours[index]) - 1)
            for begin, blocker in enumerate(wait.minutes, trip.unload_start - wait.load.waited):
                if blocker.kind in (
                    BlockerKind.NOT_OPEN,
                    BlockerKind.STOPPED,
                    BlockerKind.BAY,
                    BlockerKind.NO_TRUCK,
                    BlockerKind.PINNED,
                    BlockerKind.PAUSED,
                ):
                    sooner = schedule.earliest(index, begin, [trip.plant], truck=trip.truck)
                    assert sooner is None or sooner.unload_start > begin, (day, wait)
                    checked += 1
    assert checked > 200 and {BlockerKind.BAY, BlockerKind.NO_TRUCK, BlockerKind.PINNED, BlockerKind.PAUSED} <= kinds
