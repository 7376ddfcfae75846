from dataclasses import replace
from itertools import pairwise

import pytest

from rmcdp import InputError, check, solve
from rmcdp.dayfile.derive import derive
from rmcdp.model.assemble import plan_from_trips
from rmcdp.model.clock import clock, minute
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.api import plan_of
from rmcdp.solvers.construct.backtracking import backtrack
from rmcdp.solvers.registry import SOLVERS
from rmcdp.solvers.under_way import close_cold_joints, concede_cold_joints, with_order
from rmcdp.solvers.warm_start import keep_announced_times
from tests.brute_force import brute_force, tiny_day
from tests.days import make_day, site, with_plant
from tests.plans import load_starts, schedule_at
from tests.under_way import ITERATIONS, left, mid_morning, mishap, starts, trips

every_solver = pytest.mark.parametrize("solver", SOLVERS)
# Starting CBC for each of many days would be slow.
quick_solvers = pytest.mark.parametrize("solver", [name for name in SOLVERS if name != "mip"])


def planned(day, solver="search", **options):
    plan = solve(day, solver, iterations=ITERATIONS, **options)
    assert plan.found, plan.reason
    assert check(day, plan) == []
    return plan


def long_gaps(plan, name, limit):
    arrivals = [load.arrive for load in plan.loads if load.site == name]
    return sum(later - earlier > limit for earlier, later in pairwise(arrivals))


@quick_solvers
@pytest.mark.parametrize("seed", range(12))
def test_facts_from_a_lawful_plan_never_lead_to_a_cold_joint(solver, seed):
    day, before = mid_morning(seed)
    for start_from in (None, before):
        plan = planned(day, solver, start_from=start_from)
        assert plan.warnings == ()
        assert (
            check(day.model_copy(update={"now": None, "dispatched": ()}), plan.to_json() | {"status": "feasible"}) == []
        )


@quick_solvers
@pytest.mark.parametrize("seed", range(24))
def test_whatever_happens_the_past_stands_and_the_future_is_lawful(solver, seed):
    day = mishap(seed)
    plan = planned(day, solver, start_from=mid_morning(seed)[1] if seed < 12 else None)
    facts = [(fact.site, fact.truck, fact.volume, minute(fact.load_start)) for fact in day.dispatched]
    assert sorted(trips(load for load in plan.loads if load.dispatched)) == sorted(facts)
    to_come = [load for load in plan.loads if not load.dispatched]
    assert all(load.load_start >= minute(day.now) for load in to_come)
    assert not {load.truck for load in to_come} & {out.truck for out in day.plant.trucks_out}
    for order in day.sites:
        named = any(order.name in warning for warning in plan.warnings)
        assert named == bool(long_gaps(plan, order.name, order.max_gap_minutes or 90))
        if not order.on_hold:
            assert sum(load.volume for load in plan.loads if load.site == order.name) == pytest.approx(order.demand)


@every_solver
def test_a_pour_left_too_long_goes_on_with_a_warning(solver):
    day = make_day(site("Quay", max_gap_minutes=30), site("Mill"), now="09:00", dispatched=[left("Quay", 1, "07:45")])
    (warning,) = planned(day, solver).warnings
    assert warning.startswith("Cold joint at Quay")


@every_solver
def test_facts_that_broke_rules_stand(solver):
    facts = [left("A", 1, "06:30"), left("A", 2, "06:31")]
    plan = planned(make_day(site(demand=30), now="06:40", dispatched=facts), solver)
    assert starts(plan, "A") == ["06:30", "06:31", "07:00"]
    assert plan.waiting_minutes == 14


@every_solver
def test_of_two_pours_that_cannot_both_go_on_the_more_important_does(solver):
    orders = site("Shed", max_gap_minutes=30), site("Deck", max_gap_minutes=25, priority=5)
    facts = [left("Shed", 1, "07:45"), left("Deck", 2, "07:50")]
    plan = planned(make_day(*orders, now="08:14", dispatched=facts), solver)
    assert starts(plan, "Deck") == ["07:50", "08:14"]
    assert [warning.split(":")[0] for warning in plan.warnings] == ["Cold joint at Shed"]


@every_solver
def test_a_pour_goes_on_until_a_long_stop_and_has_one_cold_joint(solver):
    plant = {"stops": [{"from": "09:00", "to": "11:00"}]}
    day = make_day(site(demand=90, max_gap_minutes=30), plant=plant, now="07:50", dispatched=[left("A", 1, "07:45")])
    plan = planned(day, solver)
    assert starts(plan, "A")[1:6] == ["08:00", "08:15", "08:30", "08:55", "11:00"]
    assert long_gaps(plan, "A", 30) == 1


def test_one_pause_is_chosen_over_a_string_of_cold_joints():
    plant = {"trucks": 3, "trucks_out": [{"truck": 2, "until": "11:00"}, {"truck": 3, "until": "11:00"}]}
    day = make_day(site(demand=80, max_gap_minutes=30), plant=plant, now="07:50", dispatched=[left("A", 3, "07:45")])
    assert long_gaps(planned(day), "A", 30) == 1


def test_lost_trucks_bring_a_warning_where_too_small_a_fleet_brings_no_plan():
    day = make_day(site(max_gap_minutes=30), plant={"trucks": 1}, now="07:00")
    assert "Too few trucks" in solve(day, "booked").reason
    assert "Cold joint at A" in planned(with_plant(day, trucks=2, trucks_out=[{"truck": 2}])).warnings[0]


def test_needless_cold_joints_are_closed():
    plant = {"stops": [{"from": "08:10", "to": "10:00"}]}
    day = make_day(site(demand=40, max_gap_minutes=20), plant=plant, now="07:50", dispatched=[left("A", 1, "07:45")])
    problem = concede_cold_joints(derive(day))
    spread = schedule_at(problem, (tuple(map(minute, ("08:05", "10:00", "10:40"))),))
    (closed,) = load_starts(close_cold_joints(spread))
    assert list(map(clock, closed)) == ["08:05", "10:00", "10:15"]


@pytest.mark.parametrize("seed", range(60))
def test_backtracking_finds_a_plan_exactly_when_there_is_one(seed):
    day = tiny_day(seed)
    problem = derive(day)
    found = backtrack(Schedule(problem), problem.open_orders, 20_000)
    assert (found is None) == (brute_force(day) is None)
    if found is not None:
        assert plan_of(found, "backtracking").found


def test_backtracking_holds_a_load_back_so_that_the_next_is_in_time():
    day = make_day(site(demand=30, travel_minutes=35, max_gap_minutes=50, requested="07:40"), plant={"trucks": 2})
    problem = derive(day)
    promised = replace(problem.orders[0], deadline=minute("07:40"))
    assert load_starts(backtrack(Schedule(with_order(problem, 0, promised)), [0], 100)) == ((420, 460, 510),)
    hurried = replace(promised, limits=promised.limits._replace(finish_by=minute("09:24")))
    assert backtrack(Schedule(with_order(problem, 0, hurried)), [0], 100) is None


def kept(problem, own, announced, **options):
    hint = tuple(
        tuple(problem.trip(index, 0, 0, problem.orders[index].load_size, start, start + 15) for start in pour)
        for index, pour in enumerate(announced)
    )
    return load_starts(keep_announced_times(schedule_at(problem, own), hint, **options))


def test_of_equally_good_times_the_announced_ones_are_kept():
    problem = derive(make_day(site("A"), site("B"), site("C", requested="11:00")))
    a_first, b_first = ((465, 480), (470, 485), (645, 660)), ((470, 485), (465, 480), (645, 660))
    assert kept(problem, a_first, b_first) == b_first
    dearer = (*b_first[:2], (650, 665))
    assert kept(problem, a_first, dearer) == b_first
    assert kept(problem, a_first, dearer, any_cost=True) == dearer


def test_a_new_pour_gives_way_to_an_announced_one_at_equal_cost():
    problem = derive(make_day(site("Old"), site("New")))
    assert kept(problem, ((470, 485), (465, 480)), ((465, 480), ())) == ((465, 480), (470, 485))


@every_solver
def test_an_announced_truck_keeps_its_load_whatever_its_number(solver):
    day = make_day(site(), plant={"trucks": 12}, now="07:50", dispatched=[left("A", 1, "07:45")])
    problem = derive(day, frozenset([9]))
    truck = [truck.number for truck in problem.trucks].index(9)
    told = plan_from_trips(problem, [schedule_at(problem, ((480,),)).trips[0]._replace(truck=truck)], "search")
    assert [load.truck for load in planned(day, solver, start_from=told).loads] == [1, 9]


@pytest.mark.parametrize(
    ("facts", "named"),
    [
        ([left("A", 3, "07:45"), left("B", 3, "08:00")], "Truck 3 is on two trips at once"),
        ([left("Z", 1, "07:45")], "no order of that name"),
        ([left("A", 1, "08:30")], "it is only 08:10"),
        ([left("A", 1, "07:45", back="07:40")], "cannot be back at 07:40"),
        ([left("A", 1, "07:45", volume=80)], "cannot carry 80"),
    ],
)
def test_facts_that_cannot_all_be_true_are_named(facts, named):
    with pytest.raises(InputError, match=named):
        make_day(site("A"), site("B"), now="08:10", dispatched=facts)


def test_a_warning_is_about_its_own_site_and_not_one_whose_name_it_contains():
    sites = site("Mill Lane", max_gap_minutes=30), site("Mill", requested="10:00")
    plan = planned(make_day(*sites, now="09:00", dispatched=[left("Mill Lane", 1, "07:45")]), "booked")
    assert plan.warned_sites == {"Mill Lane"}
