"""The search as a solver."""

from rmcdp.model.problem import Problem
from rmcdp.solvers.job import Job, Outcome
from rmcdp.solvers.priority import solve_priority
from rmcdp.solvers.single_bay import run as single_bay
from rmcdp.solvers.single_bay.view import view_of


def solve_search(problem: Problem, job: Job) -> Outcome:
    if view := view_of(problem):
        return view.solve(single_bay.solve_search, job)
    return solve_priority(problem, job)
