"""The search as a solver: the dynamic programme where it applies, and otherwise annealing."""

import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from functools import cache, partial

from rmcdp.model.problem import Problem
from rmcdp.solvers.bounds.run import Bounds
from rmcdp.solvers.exact.single_bay.run import solve_single_bay
from rmcdp.solvers.exact.single_bay.view import view_of
from rmcdp.solvers.jit import compiling
from rmcdp.solvers.job import Job, Outcome
from rmcdp.solvers.search.annealing import Annealing
from rmcdp.solvers.search.last_resort import Watch, with_last_resort
from rmcdp.solvers.search.road.run import solve_for_the_road
from rmcdp.solvers.search.settings import SETTINGS, Settings
from rmcdp.solvers.search.warm_up import parts_for

_REPORTING_SHARE = 0.1
_BOUND_WORK_A_STAGE = 12_000
"""In about microseconds: a sixth of what two cores do in a stage. It ends once the bound stops rising."""
_MOST_ORDERS_BOUNDED_IN_A_MEND = 50
"""With more, the bound would still be setting up when a search of only the changed orders ends."""


def solve_search(problem: Problem, job: Job) -> Outcome:
    view, began = view_of(replace(problem, spread=None) if problem.spread else problem), time.monotonic()
    # Mostly done already, but an adjusted problem can need other kernels than its day does.
    compiling.load(parts_for(problem))
    job, bounds = replace(job, deadline=job.deadline + time.monotonic() - began), cache(partial(Bounds, problem))

    def search(version: Problem, part: Job, settings: Settings) -> Outcome:
        if view and not version.spread:
            return with_last_resort(partial(solve_single_bay, view), version, part)
        return with_last_resort(partial(solve_by_annealing, version, bounds, settings), version, part)

    if problem.spread is None:
        return search(problem, job, SETTINGS)
    paper_share = SETTINGS.single_bay_share if view else SETTINGS.unbuffered_share
    return solve_for_the_road(problem, problem.spread, job, search, paper_share)


def solve_by_annealing(
    problem: Problem, get_bounds: Callable[[], Bounds], settings: Settings, job: Job, watch: Watch
) -> Outcome:
    """`get_bounds` gives the same to every search of one day, so that the work on the bound goes on."""
    search = Annealing(problem, job, settings)
    reported, next_report = None, 0.0

    def report() -> None:
        """Building a plan takes time from the chains, so a large one is reported less often."""
        nonlocal reported, next_report
        began = time.monotonic()
        if reported != (search.rank, search.bound) and (schedule := search.best()):
            reported = search.rank, search.bound
            job.report(schedule, search.bound)
            next_report = began + (time.monotonic() - began) / _REPORTING_SHARE

    report()
    bounds, bound_work = get_bounds(), min(_BOUND_WORK_A_STAGE, job.iterations or _BOUND_WORK_A_STAGE)
    search.bound = bounds.progress.bound
    has_time_for_bound = not job.changed or len(problem.open_orders) <= _MOST_ORDERS_BOUNDED_IN_A_MEND
    with closing(search.stages()) as stages:
        for _ in stages:
            if has_time_for_bound and job.seconds_left > 0:
                bounds.work(search.cost, bound_work)
            if bounds.progress.impossible:
                return Outcome(None, impossible=True)
            search.bound = bounds.progress.bound
            if time.monotonic() >= next_report:
                report()
            if watch(not search.rank.faults):
                break
    report()
    return Outcome(search.best(), search.bound)
