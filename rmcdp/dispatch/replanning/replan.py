"""The calm plan for a day that has moved on or changed. `reshuffle.py` looks for a cheaper one to offer."""

import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import derive, present_minute
from rmcdp.dispatch.events.departures import advance
from rmcdp.dispatch.replanning.announced import announced_schedule, problem_for
from rmcdp.dispatch.replanning.calls import Told
from rmcdp.dispatch.replanning.calm_search import searched_plans
from rmcdp.dispatch.replanning.duties import NO_TRUCK
from rmcdp.dispatch.replanning.pushing import Goal, Goals, Manner, Pusher
from rmcdp.dispatch.replanning.same_trucks import on_planned_trucks
from rmcdp.dispatch.replanning.weighing import call_price, weight
from rmcdp.model.assemble import UnlawfulPlanError, plan_from_trips
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Plan
from rmcdp.model.problem import NO_LIMIT, Problem
from rmcdp.model.schedule import SCHEDULE_SCOPE
from rmcdp.solvers.api import make_job, prepare
from rmcdp.solvers.bounds.carried_bound import with_carried_bound
from rmcdp.solvers.bounds.lone_bound import lone_bound
from rmcdp.solvers.hints import EarlierLoad, EarlierPlan, hint_of, with_pumps_named
from rmcdp.solvers.job import Hint
from rmcdp.solvers.registry import DEFAULT_SOLVER
from rmcdp.solvers.under_way import close_cold_joints

CALM_NOTE = "The earlier plan, with its times pushed along."
_ITERATIONS_A_LOAD = 60
_LEAST_ITERATIONS = 1000


def push_along(before: Day, plan: Plan, after: Day, told: Told) -> Plan:
    """Returns the plan for `after` that changes as little of `plan` for `before` as it can. It may be none.

    Loads keep their plants and their turns, and are put off where they must be. The result is the same on every
    computer, however busy. If only time has passed, it is the same plan. See `reshuffle.better_reshuffle` for a
    cheaper one.

    told: what people last heard, which may be older than `plan`.
    """
    if same := _same_plan(before, plan, after):
        return same
    pushed = calm_plan(after, plan, told, plan.solver)
    return with_carried_bound(before, plan, after, pushed) if pushed.found else pushed


def calm_plan(day: Day, earlier: EarlierPlan, told: Told, solver: str = DEFAULT_SOLVER) -> Plan:
    """Does the work of `push_along`, given only the loads of an earlier plan.

    Where pushing gives no lawful plan, as after a pin, a search with a fixed amount of work finds the calmest.
    """
    began, told = time.monotonic(), told.on(day)
    as_stated = derive(with_pumps_named(day, earlier.loads), frozenset(load.truck for load in earlier.loads))
    earlier = _without_rejected(as_stated, earlier)
    problem, plan = as_stated, pushed_plan(as_stated, earlier, told, solver)
    if plan is None and (problem := prepare(day, earlier)) != as_stated:
        plan = pushed_plan(problem, earlier, told, solver)
    if plan:
        plan = replace(plan.with_bound(lone_bound(problem)), note=CALM_NOTE)
    else:
        to_come = sum(problem.fewest_loads(order) for order in problem.orders if problem.load_sizes(order))
        job = make_job(
            DEFAULT_SOLVER, None, iterations=max(_LEAST_ITERATIONS, _ITERATIONS_A_LOAD * to_come), day=problem
        )
        plans = searched_plans(problem, earlier, told, job)
        plan = min((one for one in plans if one.found), key=lambda one: weight(problem, told, one), default=plans[0])
    return replace(plan, seconds=time.monotonic() - began)


def pushed_plan(problem: Problem, earlier: EarlierPlan, told: Told, solver: str) -> Plan | None:
    """Pushes in each manner that could make a difference, and returns the plan that weighs least, with no bound."""
    if not SCHEDULE_SCOPE.covers(problem):
        return None
    planned = hint_of(problem, earlier.loads)
    pusher = _pusher(problem, earlier, planned, told)
    plans, seen = [], []
    for manner in _manners(pusher):
        if (schedule := pusher.push(manner)) and schedule.pours not in seen:
            seen.append(schedule.pours)
            # A rule that `Schedule` lets pass, such as one that facts bend, only rules out this manner.
            with suppress(UnlawfulPlanError):
                plans.append(plan_from_trips(problem, on_planned_trucks(close_cold_joints(schedule), planned), solver))
    return min(plans, key=lambda plan: weight(problem, told, plan), default=None)


def orders_left_out(day: Day, earlier: EarlierPlan, told: Told) -> list[str]:
    """Names the first open order of each pour for which pushing finds no room."""
    problem = prepare(day, earlier)
    if not SCHEDULE_SCOPE.covers(problem):
        return []
    earlier = _without_rejected(problem, earlier)
    pusher = _pusher(problem, earlier, hint_of(problem, earlier.loads), told.on(day))
    return [problem.orders[index].name for index in pusher.left_out()]


def _pusher(problem: Problem, earlier: EarlierPlan, planned: Hint, told: Told) -> Pusher:
    on_trucks = _on_known_trucks(problem, earlier, planned)
    return Pusher(problem, on_trucks, _goals(problem, told), call_price(problem), told.tolerance)


def _manners(pusher: Pusher) -> Iterator[Manner]:
    """The plainest first. Each of the others is tried only if the pushes so far have shown a use for it."""
    yield Manner()
    if "stands_in" in pusher.could_help:
        yield Manner(stands_in=True)
    if "catches_up" in pusher.could_help:
        yield Manner(stands_in=True, catches_up=True)
    if "squeezes_in" in pusher.could_help:
        yield Manner(stands_in=True, catches_up=True, squeezes_in=True)


def _goals(problem: Problem, told: Told) -> Goals:
    """Each load aims for what was told. A pour that has slipped aims for no waiting, or delays would only add up."""
    orders = {order.name: index for index, order in enumerate(problem.orders)}
    known = {(orders[load.site], load.number): load for load in told.sites if load.site in orders}
    slipped = {
        other
        for (index, number), load in known.items()
        if number == len(made := problem.orders[index].made) and made and made[-1].unload_start != load.unload_start
        for other in problem.whole_pours[index]
    }
    return {
        (index, number): Goal(
            wait=0 if index in slipped else NO_LIMIT if load.waited is None else load.waited,
            lead=load.unload_start - load.load_start if problem.spread else 0,
        )
        for (index, number), load in known.items()
    }


def _on_known_trucks(problem: Problem, earlier: EarlierPlan, planned: Hint) -> Hint:
    """The hint puts the loads of a truck that has left the fleet on the last one."""
    numbers = {truck.number for truck in problem.trucks}
    lost = {(load.site, load.load_start) for load in earlier.loads if load.truck not in numbers}
    return tuple(
        tuple(trip._replace(truck=NO_TRUCK) if (order.name, trip.load_start) in lost else trip for trip in pour)
        for order, pour in zip(problem.orders, planned, strict=True)
    )


class _Loads(NamedTuple):
    loads: Sequence[EarlierLoad]


def _without_rejected(problem: Problem, earlier: EarlierPlan) -> EarlierPlan:
    """The loads behind a rejected one move up, and the one that makes up for it comes last."""
    rejected = {(problem.trucks[trip.truck].number, trip.load_start) for trip in problem.rejected}
    return _Loads([load for load in earlier.loads if (load.truck, load.load_start) not in rejected])


def _same_plan(before: Day, plan: Plan, after: Day) -> Plan | None:
    """The same plan, if only time has passed. None too where the clock went back over loads that broke a rule."""
    if not _only_time_passed(before, plan, after):
        return None
    if (schedule := announced_schedule(problem_for(after, plan), plan)) is None:
        return None
    problem = schedule.problem
    same = plan_from_trips(problem, schedule.trips, plan.solver, lone_bound(problem))
    same = with_carried_bound(before, plan, after, same)
    return replace(same, seconds=plan.seconds, note=plan.note)


def _only_time_passed(before: Day, plan: Plan, after: Day) -> bool:
    if _stamps(before) != _stamps(after):
        return False
    now = present_minute(after)
    try:
        return derive(after) == derive(before if now is None else advance(before, plan, now))
    except InputError:
        return False


def _stamps(day: Day) -> set[object]:
    return {(fact.truck, fact.observed) for fact in day.dispatched if fact.observed}
