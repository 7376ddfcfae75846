"""The baseline: whole pours, first come, first served by requested time."""

from rmcdp.model.starts.problem import Problem
from rmcdp.solvers.starts.job import Job, Outcome
from rmcdp.solvers.starts.placement import place_as_booked


def solve_booked(problem: Problem, job: Job) -> Outcome:
    starts = place_as_booked(problem)
    if isinstance(starts, int):
        name = problem.pours[starts].name
        return Outcome(None, reason=f"Taken in booking order, {name} no longer fits in the day. Try the search solver.")
    return Outcome(starts)
