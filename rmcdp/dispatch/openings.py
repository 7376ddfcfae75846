"""Where a new pour fits into a standing plan without any other site waiting longer.

The new pour is the last of the problem's pours, and `standing` has the starts of all the others.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from rmcdp.model.starts.problem import Pour, Problem, Starts
from rmcdp.solvers.starts.backtracking import weave
from rmcdp.solvers.starts.warm_start import keep_announced_times, yard_without

_BUDGET = 60_000
_LEAST_BUDGET_A_START = 400


def pinned(pour: Pour, start: int, *, unbroken: bool = False) -> Pour:
    """The pour with its first load at exactly `start`; if `unbroken`, with no more idle time than it must have."""
    max_gap = min(pour.min_gap, pour.max_gap) if unbroken else pour.max_gap
    return replace(pour, release=start, deadline=start, max_gap=max_gap)


def fits_as_it_stands(problem: Problem, standing: Starts, firsts: Sequence[int], *, unbroken: bool) -> Iterator[Starts]:
    """A plan for each of these first starts at which the pour fits with no other load moved."""
    pour = problem.pours[-1]
    yard = yard_without(problem, (*standing, ()), ())
    for first in firsts:
        if placed := yard.place(pinned(pour, first, unbroken=unbroken)):
            yield (*standing, placed.starts)


def fit_by_shuffling(
    problem: Problem, standing: Starts, firsts: Sequence[int], *, unbroken: bool, must_stop: Callable[[], bool]
) -> Starts | None:
    """A plan for the first of these starts at which the pour fits once others shift within their own waiting."""
    *others, pour = problem.pours
    tight = [_no_worse(other, own) for other, own in zip(others, standing, strict=True)]
    loose = [index for index, own in enumerate(standing) if own[-1] > _soonest_end(tight[index])]
    # A pour that never waits has no room to shift, so what collides with those is ruled out at once.
    rigid = yard_without(problem, (*standing, ()), loose)
    trials = [pinned(pour, first, unbroken=unbroken) for first in firsts]
    possible = [(trial, placed.starts) for trial in trials if (placed := rigid.place(trial))]
    budget = max(_LEAST_BUDGET_A_START, _BUDGET // (len(possible) or 1))
    ends = [*(own[-1] for own in standing), problem.closes]
    for trial, alone in possible[: _BUDGET // budget]:
        if must_stop():
            break
        strict = replace(problem, pours=(*tight, trial))
        if starts := weave(strict, budget, (*standing, alone), ends):
            return keep_announced_times(strict, starts, (*standing, ()), any_cost=True)
    return None


def _no_worse(pour: Pour, starts: Sequence[int]) -> Pour:
    """Waiting depends on the last start alone; cost on the first too, where idle time weighs more than delay."""
    return replace(pour, release=starts[0]) if pour.first_credit else pour


def _soonest_end(pour: Pour) -> int:
    return pour.release + (pour.loads - 1) * pour.min_gap
