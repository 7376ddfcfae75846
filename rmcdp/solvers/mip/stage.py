"""The CBC stage by itself: from any lawful plan, or none, to a better plan or bound."""

from dataclasses import replace
from math import sqrt

from rmcdp.model.starts.problem import Problem
from rmcdp.solvers.mip.best import Best
from rmcdp.solvers.mip.cbc import CbcError, run_cbc
from rmcdp.solvers.mip.model import build_model
from rmcdp.solvers.mip.variables import starts_from, values_of
from rmcdp.solvers.mip.windows import Windows, load_windows, variable_count
from rmcdp.solvers.starts.job import Job, Outcome
from rmcdp.solvers.starts.placement import repair

MOST_VARIABLES = 30_000
_VARIABLES_IN_A_SECOND = 4000
_ITERATIONS_A_SECOND = 60_000


class Declined(Exception):
    """CBC cannot help with this day; the text says why."""


def solve_with_cbc(problem: Problem, job: Job, known: Outcome) -> Outcome:
    """Never worse than `known`, in plan or in bound. Raises `Declined`."""
    best = Best(problem, job, known)
    if best.proved:
        return best.outcome
    if (windows := load_windows(problem, known.starts)) is None:
        return Outcome(None, impossible=True)
    _check_size(windows, job)
    if (model := build_model(problem, windows, job.must_stop)) is None:
        return replace(best.outcome, note="CBC did not start: the model was still being built.")
    start = values_of(model.variables, known.starts) if known.starts else None
    try:
        answer = run_cbc(model.lp, start, job, lambda bound: best.offer(None, model.constant + bound))
    except (OSError, CbcError) as error:
        raise Declined(f"CBC could not be run: {getattr(error, 'strerror', None) or error}.") from None
    if answer.values is not None:
        starts = starts_from(model.variables, answer.values)
        if repair(problem, starts) == starts:
            best.offer(starts, problem.cost(starts) if answer.proved else 0)
    elif answer.proved and known.starts is None:
        return Outcome(None, impossible=True)
    return replace(best.outcome, note=_note(best, known))


def _check_size(windows: Windows, job: Job) -> None:
    """The first LP takes about the square of the size, and CBC has nothing to show before it ends."""
    seconds = job.seconds_left if job.iterations is None else job.iterations / _ITERATIONS_A_SECOND
    variables = variable_count(windows)
    if variables > MOST_VARIABLES:
        raise Declined(f"This day is too large for CBC to help: its model would have {variables:,} variables.")
    if variables > _VARIABLES_IN_A_SECOND * sqrt(max(seconds, 1)):
        raise Declined(f"This day is too large for CBC to help in the time: its model has {variables:,} variables.")


def _note(best: Best, known: Outcome) -> str:
    if best.outcome.starts is None:
        return "CBC found no plan before it had to stop."
    if best.outcome.starts == known.starts:
        return (
            "CBC proved that no plan is better." if best.proved else "CBC found no better plan before it had to stop."
        )
    return "CBC found this plan" + (" and proved it the best." if best.proved else ", but had to stop before a proof.")
