"""A new plan for a day that has moved on or changed."""

import time
from dataclasses import replace
from typing import NamedTuple

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import derive, present_minute
from rmcdp.dispatch.events.departures import advance
from rmcdp.dispatch.replanning.announced import announced_schedule, problem_for
from rmcdp.dispatch.replanning.calls import Told
from rmcdp.dispatch.replanning.calm import call_price, calm_schedules, in_turn
from rmcdp.model.assemble import plan_from_trips
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Plan
from rmcdp.solvers.api import make_job, prepare, solve_problem
from rmcdp.solvers.bounds.carried_bound import with_carried_bound
from rmcdp.solvers.bounds.lone_bound import lone_bound
from rmcdp.solvers.hints import hint_of, trips_of
from rmcdp.solvers.registry import DEFAULT_SOLVER, SOLVERS
from rmcdp.solvers.under_way import close_cold_joints

CALM_NOTE = "A calm re-plan: a cheaper plan was found, but it needs more calls."
_FULL_SHARE = 0.5
_ITERATIONS_A_LOAD = 300
"""The calm search ends after this much work, so that a small day does not wait for the time limit."""
_WORTH_MINUTES = 15
_WORTH_SHARE = 0.02


class Replans(NamedTuple):
    calm: Plan
    """Its cost and its calls together weigh least."""
    full: Plan
    """The cheapest found, whomever it moves."""

    def saves_much(self, day: Day) -> bool:
        """Whether the full re-plan is worth offering."""
        saving = self.calm.cost - self.full.cost
        least = _WORTH_MINUTES * max(1, day.weights.waiting)
        return self.full.found and saving >= max(least, _WORTH_SHARE * self.calm.cost)


def replan_calmly(
    before: Day, plan: Plan, after: Day, told: Told, time_limit: float | None = None, *, iterations: int | None = None
) -> Replans:
    """Finds the cheapest plan for `after`, and one that spares calls, given `plan` for `before`.

    Both have the bound for the cost alone. If only time has passed, both are the same plan as before.

    told: what people last heard, which may be older than `plan`.
    """
    if same := _same_plan(before, plan, after):
        return Replans(same, same)
    job = make_job(DEFAULT_SOLVER, time_limit, iterations=iterations)
    began, problem = time.monotonic(), prepare(after, plan)
    full = solve_problem(problem, DEFAULT_SOLVER, replace(job, deadline=began + _FULL_SHARE * job.seconds_left), plan)
    can_search = full.solver == DEFAULT_SOLVER and SOLVERS[DEFAULT_SOLVER].scope.covers(problem)
    if full.status == "infeasible" or not can_search:
        return Replans(full, full)
    announced = hint_of(problem, plan.loads)
    starts = list(dict.fromkeys([in_turn(problem, announced), announced, hint_of(problem, full.loads)]))
    if iterations is None:
        job = replace(job, iterations=_ITERATIONS_A_LOAD * max(1, len(trips_of(announced))))
    found = [
        plan_from_trips(problem, close_cold_joints(schedule, keep_times=True).trips, DEFAULT_SOLVER, full.lower_bound)
        for schedule in calm_schedules(problem, told, starts, job)
    ]
    if not found:
        return Replans(full, full)

    def weight(candidate: Plan) -> int:
        site_calls, driver_calls = told.calls(candidate, problem.now or 0)
        return candidate.cost + call_price(problem) * (len(site_calls) + len(driver_calls))

    calm = min([*found, full] if full.found else found, key=weight)
    calm = replace(calm, seconds=time.monotonic() - began)
    if not full.found or calm.cost <= full.cost:
        return Replans(calm, calm)
    return Replans(replace(calm, note=CALM_NOTE), full)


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
    now = present_minute(after)
    try:
        return derive(after) == derive(before if now is None else advance(before, plan, now))
    except InputError:
        return False
