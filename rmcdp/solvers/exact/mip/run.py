"""The MIP as a solver: CBC, started from the priority plan."""

from contextlib import suppress
from dataclasses import replace
from time import monotonic

from rmcdp.model.problem import Problem
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.construct.placement import repair
from rmcdp.solvers.construct.priority import solve_priority
from rmcdp.solvers.exact.mip.stage import Declined, Stage, StageResult
from rmcdp.solvers.job import Job, Outcome, Solver, latched
from rmcdp.solvers.truck_numbers import numbered

_START_SHARE = 0.25
_START_PLACEMENTS = 10_000


def solve_mip(problem: Problem, job: Job, first: Solver = solve_priority) -> Outcome:
    job, seconds = replace(job, cancelled=latched(job.cancelled)), job.seconds_left
    bound = 0

    def on_bound(value: int) -> None:
        nonlocal bound
        if value > bound:
            bound = min(value, start.cost) if start else value
            if start:
                job.report(start, bound)

    try:
        stage = Stage(problem)
        placements = min(job.iterations or _START_PLACEMENTS, _START_PLACEMENTS)
        quietly = Job(monotonic() + _START_SHARE * seconds, job.seed, placements, cancelled=job.cancelled)
        start = first(problem, quietly).schedule or (repair(problem, job.hint) if job.hint else None)
        result = stage.least_cost(job, start, on_bound)
    except Declined as why:
        return Outcome(None, reason=f"{why} Pick the search solver.")
    if (best := min(filter(None, (result.schedule, start)), key=_rank, default=None)) is None:
        reason = "CBC found no plan before it had to stop. Allow more time, or pick the search solver."
        return Outcome(None, bound, impossible=result.proved, reason=None if result.proved else reason)
    bound = best.cost if result.proved else min(bound, best.cost)
    job.report(best, bound)
    if bound == best.cost and not job.must_stop():
        with suppress(Declined):
            best = min(best, stage.fewest_trucks(job, best).schedule or best, key=_rank)
    return Outcome(best, bound, note=_note(result, start, best, bound))


def _rank(schedule: Schedule) -> tuple[int, int, int]:
    return Schedule(schedule.problem, numbered(schedule)).rank


def _note(result: StageResult, start: Schedule | None, best: Schedule, bound: int) -> str:
    is_own = start is None or best.cost < start.cost
    if bound == best.cost:
        return (
            "CBC found this plan and proved it the best."
            if is_own
            else "CBC proved that no plan costs less than the priority plan, from which it started."
        )
    if not is_own and result.schedule is None:
        return "This is the priority plan, from which CBC started: CBC had to stop before it handed over a plan."
    found = (
        "CBC found this plan" if is_own else "CBC found nothing cheaper than the priority plan, from which it started"
    )
    if result.reach is None:
        return f"{found}, and had to stop before a proof."
    return (
        f"{found}. The day is too large for a proof, so it tried only plans in which no site waits more than "
        f"{result.reach} min, or than in the priority plan."
    )
