"""The paper's MIP, time-indexed: the search finds a plan and a bound, and CBC takes over from there."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from time import monotonic

from rmcdp.model import problem as problems
from rmcdp.model.starts.problem import Problem
from rmcdp.solvers import job as jobs
from rmcdp.solvers import search
from rmcdp.solvers.mip.best import Best
from rmcdp.solvers.mip.stage import Declined, solve_with_cbc
from rmcdp.solvers.single_bay.view import view_of
from rmcdp.solvers.starts.job import Job, Outcome, Solver

_SEARCH_SHARE = 0.3


def load() -> jobs.Solver:
    search.load()
    return _on_the_view


def _on_the_view(problem: problems.Problem, job: jobs.Job) -> jobs.Outcome:
    from rmcdp.solvers.single_bay.run import solve_search

    if (view := view_of(problem)) is None:
        return jobs.Outcome(None, reason="This day is beyond the MIP. Pick the search solver.")
    return view.solve(partial(solve_mip, solve_search), job)


def solve_mip(heuristic: Solver, problem: Problem, job: Job) -> Outcome:
    job = replace(job, cancelled=_latched(job.cancelled))
    known = heuristic(problem, replace(job, deadline=monotonic() + _SEARCH_SHARE * job.seconds_left))
    if known.impossible:
        return known
    if known.starts is not None and known.lower_bound == problem.cost(known.starts):
        return replace(known, note="The search proved this plan the best, so CBC was not needed.")
    if job.must_stop():
        return replace(known, note="Stopped before CBC began.")
    try:
        return solve_with_cbc(problem, job, known)
    except Declined as why:
        if job.iterations is None:
            known = _search_on(heuristic, problem, job, known)
        return replace(known, note=f"{why} The search's plan is kept." if known.starts else str(why))


def _latched(cancelled: Callable[[], bool]) -> Callable[[], bool]:
    """A Stop that is signalled only once must reach every stage."""
    seen = False

    def check() -> bool:
        nonlocal seen
        seen = seen or cancelled()
        return seen

    return check


def _search_on(heuristic: Solver, problem: Problem, job: Job, known: Outcome) -> Outcome:
    """Give the search the time that CBC cannot use."""
    best = Best(problem, job, known)
    again = heuristic(problem, replace(job, seed=job.seed + 1, hint=known.starts or job.hint, report=best.offer))
    best.offer(again.starts, again.lower_bound)
    return again if again.impossible else best.outcome
