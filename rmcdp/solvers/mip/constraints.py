"""The rules as rows. Hours, stops, the step and requested times need none: the windows hold only lawful starts."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from rmcdp.model.starts.problem import Problem
from rmcdp.solvers.mip.variables import LoadStart, Term, Variables
from rmcdp.solvers.mip.windows import fleet_can_bind


class Row(NamedTuple):
    """sum(plus) - sum(minus) <= limit"""

    plus: list[Term]
    minus: list[Term]
    limit: int = 0


def rows(problem: Problem, variables: Variables) -> Iterator[Row]:
    for pour, loads in zip(problem.pours, variables, strict=True):
        for load in loads:
            yield from _stays_started(load)
        for earlier, later in pairwise(loads):
            yield from _at_least_apart(earlier, later, pour.min_gap)
            yield from _at_least_apart(later, earlier, -pour.max_gap)
    yield from _bay_and_fleet(problem, variables)


def _stays_started(load: LoadStart) -> Iterator[Row]:
    return (Row([now], [then]) for now, then in pairwise(load.binaries))


def _at_least_apart(first: LoadStart, second: LoadStart, minutes: int) -> Iterator[Row]:
    """R4: start of `second` >= start of `first` + `minutes`."""
    return (Row([second.by(minute)], [first.by(minute - minutes)]) for minute in second.window)


def _bay_and_fleet(problem: Problem, variables: Variables) -> Iterator[Row]:
    """R2 and R6. Use only rises when a load starts, so possible starts are the only minutes to check."""
    trips = [(load, pour.trip) for pour, loads in zip(problem.pours, variables, strict=True) for load in loads]
    ready, few_trucks = sorted(problem.truck_ready.values()), fleet_can_bind(problem)
    for minute in sorted({minute for load, _ in trips for minute in load.window}):
        yield _at_most(1, minute, ((load, problem.loading) for load, _ in trips))
        if few_trucks:
            yield _at_most(bisect_right(ready, minute), minute, trips)


def _at_most(limit: int, minute: int, uses: Iterable[tuple[LoadStart, int]]) -> Row:
    """A load is in use if it has started by now, and had not yet started its length ago."""
    pairs = [(load.by(minute), load.by(minute - length)) for load, length in uses]
    pairs = [(now, before) for now, before in pairs if now is not before]
    return Row([now for now, _ in pairs], [before for _, before in pairs], limit)
