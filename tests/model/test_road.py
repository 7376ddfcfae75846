import heapq
from collections import defaultdict

import numpy as np
import pytest

from rmcdp import solve
from rmcdp.analysis.plan_trips import problem_and_trips
from rmcdp.dayfile.validate import edited
from rmcdp.model.road.draws import Draws, Spread
from rmcdp.model.road.simulator import Simulator
from tests.analysis.full_days import LUNCH, PAID, PUMP, RUSH, full_yard, job, one_plant
from tests.yards import busy_yard


def played(day, spread, runs=200):
    plan = solve(day, "booked")
    problem, trips = problem_and_trips(day, plan)
    simulator = Simulator(problem, spread, runs)
    return plan, simulator.draws, simulator.play(trips)


def cost_of_one_run(day, plan, draws, run):
    """The same play load by load, from the plan's own minutes, for a day with no pumps, shifts or rush hours."""
    sites, trucks = {site.name: site for site in day.sites}, day.groups_of(load.truck for load in plan.loads)
    yard, bay, due, arrival = defaultdict(list), defaultdict(float), {}, {}
    for load in {load.truck: load for load in reversed(plan.loads)}.values():
        ready = (420 if trucks[load.truck].start else 0) + load.transfer_minutes
        heapq.heappush(yard[load.plant, trucks[load.truck].capacity], ready)
    events = [(load.load_start, False, load) for load in plan.loads]
    events += [(load.unload_start, True, load) for load in plan.loads]
    cost = plan.truck_cost + plan.declined_cost - day.weights.truck_minute * plan.standing_minutes
    for _, unloads, load in sorted(events, key=lambda event: event[:2]):
        site, size = sites[load.site], trucks[load.truck].capacity
        out, pace, back = draws.of(load.site, load.number)[-1, :, run]
        if not unloads:
            start = max(load.load_start, bay[load.plant], heapq.heappop(yard[load.plant, size]))
            bay[load.plant] = start + load.load_end - load.load_start
            arrival[load] = bay[load.plant] + (load.arrive - load.load_end) * out
            continue
        wanted = due.get(load.site, load.unload_start - load.waited)
        begin, unloading = (
            max(arrival[load], due.get(load.site, load.unload_start)),
            load.unload_end - load.unload_start,
        )
        weight = day.weights.waiting * site.priority * (day.gap_weight if load.number > 1 else 1)
        cost += weight * (begin - wanted) + day.weights.truck_minute * (begin - arrival[load])
        due[load.site] = begin + (site.spacing_minutes or unloading) * pace
        free = begin + unloading * pace + day.washout_minutes + (load.back - load.wash_end) * back
        heapq.heappush(yard[load.returns_to, size], free)
    return cost


@pytest.mark.parametrize("seed", range(8))
def test_all_runs_at_once_give_what_each_run_gives_alone(seed):
    day = busy_yard(seed)
    plan, draws, result = played(day, Spread(), runs=5)
    assert plan.found and len(set(result.cost)) == 5
    assert result.cost == pytest.approx([cost_of_one_run(day, plan, draws, run) for run in range(5)])


@pytest.mark.parametrize("seed", range(8))
def test_with_no_spread_a_full_day_costs_what_was_planned(seed):
    plan, _, result = played(full_yard(seed), Spread(0, 0), runs=2)
    assert plan.found
    assert (result.expected_cost, result.expected_waiting) == (plan.cost, plan.waiting_minutes)
    assert (result.expected_standing, *set(result.overtime)) == (plan.standing_minutes, plan.overtime_minutes)


def test_the_draws_have_the_stated_spread_and_belong_to_the_load():
    factors = Draws(Spread(20, 30), 20_000, seed=1).of("A", 2)
    assert factors.mean(axis=2) == pytest.approx(1, abs=0.01)
    assert factors[0].std(axis=1) == pytest.approx([0.2, 0.3, 0.2], abs=0.01)
    other = Draws(Spread(20, 30), 20_000, seed=1)
    assert (other.of("B", 1) != factors[:1]).all() and (other.of("A", 5)[:2] == factors).all()


def test_a_follower_is_due_when_the_mix_before_it_really_ends():
    day = one_plant(job("Grout"), job("Slab", follows="Grout"), gap_weight=3)
    _, draws, result = played(day, Spread(0, 30))
    over = 15 * draws.of("Grout", 1)[0, 1] - 15
    assert result.standing[1] == pytest.approx(np.maximum(over, 0))
    assert result.cost == pytest.approx(3 * np.maximum(-over, 0))


def test_a_pour_that_runs_over_keeps_the_pump_from_the_next():
    day = one_plant(job("A", pumps=["Boom"]), job("B", "09:05", pumps=["Boom"]), pumps=[PUMP])
    _, draws, result = played(day, Spread(0, 30))
    late = np.maximum(15 * draws.of("A", 1)[0, 1] - 15, 0)
    assert result.waiting[1] == pytest.approx(late)
    assert result.expected_waiting_by_order() == pytest.approx({0: 0, 1: late.mean()})


def test_a_driver_who_is_back_late_still_takes_the_whole_break():
    day = one_plant(job("A", "09:45"), job("B", "10:55", demand=10, unload_minutes=60), trucks=1, shift=LUNCH)
    plan, draws, result = played(day, Spread(0, 30))
    assert (plan.shifts[0].break_start, plan.waiting_minutes) == (610, 0)
    assert result.waiting[1] == pytest.approx(np.maximum(15 * draws.of("A", 1)[0, 1] - 15, 0))


def test_paid_time_and_overtime_follow_the_shift_that_came_about():
    day = one_plant(job("A"), weights=PAID, shift={"min_paid_minutes": 38, "overtime_after_minutes": 42})
    _, draws, result = played(day, Spread(0, 30))
    shift = 25 + 15 * draws.of("A", 1)[0, 1]
    assert result.cost == pytest.approx(20 + np.maximum(shift, 38) + np.maximum(shift - 42, 0))


def test_a_truck_that_leaves_late_runs_into_the_rush():
    day = one_plant(job("A", "06:25", haul=20), weights=PAID | {"paid_minute": 0}, traffic=[RUSH])
    _, draws, result = played(day, Spread(0, 30))
    minutes_late = np.floor(15 * draws.of("A", 1)[0, 1] - 15)
    assert result.cost == pytest.approx(40 + np.ceil(np.clip(minutes_late, 0, 20) / 2))
    assert (played(edited(day, traffic=[]), Spread(0, 30))[2].cost == 40).all()
