"""The baseline: whole pours, first come, first served by requested time, from the nearest allowed plant."""

from rmcdp.model.problem import Problem
from rmcdp.solvers.construct.placement import as_booked
from rmcdp.solvers.job import Job, Outcome


def solve_booked(problem: Problem, job: Job) -> Outcome:
    result = as_booked(problem)
    if isinstance(result, int):
        name = problem.orders[result].name
        return Outcome(None, reason=f"Taken in booking order, {name} no longer fits in the day. Try the search solver.")
    return Outcome(result)
