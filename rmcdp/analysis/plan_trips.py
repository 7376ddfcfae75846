"""A finished plan as the model sees it."""

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import derive
from rmcdp.model.plan import Plan
from rmcdp.model.problem import Problem, Trip
from rmcdp.solvers.hints import Keep, hint_of, trips_of, with_pumps_named


def problem_and_trips(day: Day, plan: Plan) -> tuple[Problem, list[Trip]]:
    """Returns the day's problem, with the plan's trucks and pumps in it, and the plan's loads that have not left."""
    day, numbers = with_pumps_named(day, plan.loads), frozenset(load.truck for load in plan.all_loads)
    problem = derive(day)
    if not numbers <= {truck.number for truck in problem.trucks}:
        problem = derive(day, numbers)
    return problem, trips_of(hint_of(problem, plan.loads, Keep.BOTH))
