"""The plan that sites and drivers know, as a schedule to build on."""

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import derive
from rmcdp.model.plan import Plan
from rmcdp.model.problem import Problem
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.construct.placement import as_it_stands
from rmcdp.solvers.hints import hint_of
from rmcdp.solvers.under_way import concede_cold_joints, with_limits_lifted


def problem_for(day: Day, *plans: Plan) -> Problem:
    """Derives the day's problem with the trucks that these plans name."""
    return derive(day, frozenset(load.truck for plan in plans for load in plan.loads))


def announced_schedule(problem: Problem, plan: Plan) -> Schedule | None:
    """Returns the plan's loads that have not left, unchanged.

    It is None if they break a rule that the plan does not warn of.
    """
    hint = hint_of(problem, plan.loads)
    eased = concede_cold_joints(problem, hint)
    if (schedule := as_it_stands(eased, hint)) or not plan.warnings:
        return schedule
    # Fewer limits may be lifted now than when the plan was made.
    warned = (index for index in problem.open_orders if problem.orders[index].name in plan.warned_sites)
    return as_it_stands(with_limits_lifted(eased, warned), hint)
