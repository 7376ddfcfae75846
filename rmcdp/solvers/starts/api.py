"""Solving a day: one entry for every solver, and one exit through the rule check."""

import math
import time
from collections.abc import Callable
from dataclasses import replace

from rmcdp.model.day import Day
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Plan
from rmcdp.model.starts.assemble import plan_from_starts, starts_of
from rmcdp.model.starts.problem import Problem, Starts, derive
from rmcdp.model.starts.trucks import announced_trucks
from rmcdp.solvers.registry import SOLVERS
from rmcdp.solvers.starts.booked import solve_booked
from rmcdp.solvers.starts.greedy import solve_greedy
from rmcdp.solvers.starts.job import Job, Outcome, Solver
from rmcdp.solvers.starts.obstacles import find_obstacle
from rmcdp.solvers.starts.placement import lone_bound
from rmcdp.solvers.starts.priority import solve_priority
from rmcdp.solvers.starts.under_way import close_cold_joints, concede_cold_joints
from rmcdp.solvers.starts.warm_start import keep_announced_times

DEFAULT_SECONDS = 10.0


def _old_solver(name: str) -> Solver:
    if name in ("search", "mip"):
        return solve_priority
    return {"priority": solve_priority, "greedy": solve_greedy, "booked": solve_booked}[name]


def make_job(
    solver: str,
    time_limit: float | None,
    seed: int = 0,
    *,
    iterations: int | None = None,
    beta: float = 1,
    should_stop: Callable[[], bool] | None = None,
) -> Job:
    """Check the settings, get the solver ready, and only then start the clock."""
    if solver not in SOLVERS:
        raise InputError(f'There is no solver "{solver}". Choose from {", ".join(SOLVERS)}.')
    if time_limit is not None and not 0 < time_limit < math.inf:
        raise InputError(f"The time limit must be a number of seconds above 0, not {time_limit}.")
    if iterations is not None and iterations < 1:
        raise InputError(f"The number of iterations must be 1 or more, not {iterations}.")
    if not 1 <= beta < math.inf:
        raise InputError(f"Beta must be 1 or more, not {beta}.")
    SOLVERS[solver].load()
    if time_limit is None:
        time_limit = DEFAULT_SECONDS if iterations is None else math.inf
    return Job(time.monotonic() + time_limit, seed, iterations, beta, cancelled=should_stop or (lambda: False))


def prepare(day: Day, start_from: Plan | None = None) -> Problem:
    """The day as the solvers and the rule check see it."""
    if not isinstance(day, Day):
        raise TypeError(f"Expected a Day from read_day or parse_day, not {type(day).__name__}.")
    problem = derive(day)
    return concede_cold_joints(problem, starts_of(problem, start_from) if start_from else None)


def solve_problem(
    problem: Problem,
    solver: str,
    job: Job,
    start_from: Plan | None = None,
    on_progress: Callable[[Plan], None] | None = None,
) -> Plan:
    """`solve` for callers that adjust the problem first. The bound then holds for the adjusted problem."""
    began = time.monotonic()
    if reason := find_obstacle(problem):
        return Plan(solver, "infeasible", reason=reason)
    floor = lone_bound(problem)
    hint = starts_of(problem, start_from) if start_from and start_from.found else None
    told = start_from.loads if start_from and problem.now is not None else ()
    trucks = announced_trucks(told)

    def as_plan(starts: Starts, lower_bound: int) -> Plan:
        plan = plan_from_starts(problem, starts, solver, max(floor, lower_bound), trucks)
        return replace(plan, seconds=time.monotonic() - began)

    job = replace(job, hint=hint)
    if on_progress is not None:
        job = replace(job, report=lambda starts, lower_bound: on_progress(as_plan(starts, lower_bound)))
    outcome = _old_solver(solver)(problem, job) if problem.pours else Outcome(())
    if outcome.starts is None:
        return _no_plan(solver, outcome, max(floor, outcome.lower_bound), time.monotonic() - began)
    starts = keep_announced_times(problem, outcome.starts, hint) if hint else outcome.starts
    starts = close_cold_joints(problem, starts)
    return replace(as_plan(starts, outcome.lower_bound), note=outcome.note)


def _no_plan(solver: str, outcome: Outcome, lower_bound: int, seconds: float) -> Plan:
    if outcome.impossible:
        reason = (
            "The orders cannot all be served: each would fit alone, but not together with these trucks and hours. "
            "Close later, add trucks, allow longer gaps or hold an order."
        )
        return Plan(solver, "infeasible", seconds=seconds, reason=outcome.reason or reason)
    reason = "No plan was found in the time. Allow more time, close later, add trucks or hold an order."
    return Plan(solver, "unknown", (), lower_bound, seconds, outcome.reason or reason, outcome.note)
