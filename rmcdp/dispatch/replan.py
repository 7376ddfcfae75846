"""A new plan for a day that has moved on or changed."""

from collections.abc import Sequence
from dataclasses import replace

from rmcdp.dispatch.calls import Announcement
from rmcdp.dispatch.departures import advance
from rmcdp.model.assemble import UnlawfulPlanError
from rmcdp.model.day import Day
from rmcdp.model.derive import present_minute
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Plan
from rmcdp.model.starts.assemble import plan_from_starts, plan_from_trips, starts_of
from rmcdp.model.starts.facts import Trip
from rmcdp.model.starts.problem import derive
from rmcdp.model.starts.trucks import announced_trucks
from rmcdp.solvers.api import solve
from rmcdp.solvers.registry import DEFAULT_SOLVER
from rmcdp.solvers.starts.api import prepare
from rmcdp.solvers.starts.placement import lone_bound
from rmcdp.solvers.starts.under_way import close_cold_joints
from rmcdp.solvers.starts.warm_start import keep_announced_times


def replan(
    before: Day,
    plan: Plan,
    after: Day,
    solver: str = DEFAULT_SOLVER,
    time_limit: float | None = None,
    *,
    iterations: int | None = None,
    told: Sequence[Announcement] = (),
) -> Plan:
    """The plan for `after`, given `plan` for `before`. If only time has passed, it is the same plan.

    told: what people were last told, if the calls about `plan` have not all been made.
    """
    if _only_time_passed(before, plan, after) and (same := _carried_over(before, plan, after)):
        return same
    solved = solve(after, solver, time_limit, iterations=iterations, start_from=plan)
    return _nearest_to(told, after, solved) if told and solved.found else solved


def _nearest_to(told: Sequence[Announcement], day: Day, plan: Plan) -> Plan:
    problem = prepare(day, plan)
    by_number = sorted(told, key=lambda load: load.number)
    announced = tuple(
        tuple(load.load_start for load in by_number if load.site == pour.name)[len(pour.order.made) :][: pour.loads]
        for pour in problem.pours
    )
    starts = close_cold_joints(problem, keep_announced_times(problem, starts_of(problem, plan), announced))
    trucks = announced_trucks(told) if problem.now is not None else None
    steadier = plan_from_starts(problem, starts, plan.solver, plan.lower_bound, trucks)
    return replace(steadier, seconds=plan.seconds, note=plan.note)


def _only_time_passed(before: Day, plan: Plan, after: Day) -> bool:
    now = present_minute(after)
    try:
        return derive(after) == derive(before if now is None else advance(before, plan, now))
    except InputError:
        return False


def _carried_over(before: Day, plan: Plan, after: Day) -> Plan | None:
    """None where the clock went back over loads that broke a rule."""
    problem = prepare(after, plan)
    gone = {order.name: len(order.made) for order in problem.orders}
    to_come = [
        Trip(load.site, load.truck, load.volume, load.load_start, load.back)
        for load in plan.loads
        if load.number > gone.get(load.site, 0)
    ]
    # Passing time only takes choices away, unless it goes backwards or changes which gap limits are lifted.
    bound_holds = (present_minute(after) or 0) >= (present_minute(before) or 0) and not plan.warnings
    try:
        bound = max(lone_bound(problem), plan.lower_bound if bound_holds else 0)
        same = plan_from_trips(problem, to_come, plan.solver, bound)
    except UnlawfulPlanError:
        return None
    return replace(same, seconds=plan.seconds, note=plan.note)
