"""Asking CBC one question: the least cost, the fewest trucks at a cost, or whether there is any plan at all."""

from bisect import bisect_right
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import chain
from math import sqrt
from typing import NamedTuple

from rmcdp.model.problem import NO_LIMIT, Problem
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.exact.mip import SCOPE, objective
from rmcdp.solvers.exact.mip.cbc import CbcError, run_cbc
from rmcdp.solvers.exact.mip.coarse_grid import coarse_grid, fleet_can_bind
from rmcdp.solvers.exact.mip.constraints import rows
from rmcdp.solvers.exact.mip.model import build_model, name_of
from rmcdp.solvers.exact.mip.solution import schedule_from, values_of
from rmcdp.solvers.exact.mip.variables import ONE, Sum, Variables
from rmcdp.solvers.exact.mip.windows import Arcs, Windows, variable_count
from rmcdp.solvers.exact.single_bay.view import view_of
from rmcdp.solvers.job import Job

MOST_VARIABLES = 30_000
_VARIABLES_IN_A_SECOND = 4000
_ITERATIONS_A_SECOND = 60_000
_ITERATIONS_FOR_TIES = 15_000
_LEAST_REACH = 10
_MOST_VARIABLES_FOR_ALL_TIES = 1000
"""Past this, fewer trucks are only sought among plans in which no site waits much longer than any does now."""
_MOST_COEFFICIENT = 10**8


class Declined(Exception):
    """CBC cannot help with this day; the text says why."""


class StageResult(NamedTuple):
    schedule: Schedule | None = None
    proved: bool = False
    """Nothing is better than the schedule; without one, there is no plan."""
    reach: int | None = None
    """Where CBC was only shown the plans in which no site waits longer than this, or than in the known plan."""


class Stage:
    """Raises `Declined`, when it is made and when it is asked."""

    def __init__(self, problem: Problem, least_seconds: float = 1) -> None:
        """least_seconds: a model that takes about this long is tried however short the time."""
        if missing := SCOPE.missing(problem):
            raise Declined(f"This day is beyond the MIP, which cannot plan {missing[0].value}.")
        self.view, self.least_seconds = view_of(problem), least_seconds
        if (windows := Windows.of(problem, MOST_VARIABLES // _LEAST_REACH)) is None:
            raise Declined("This day is beyond the MIP: its orders, trucks and plants allow too many different loads.")
        self.windows = windows

    def least_cost(self, job: Job, known: Schedule | None, on_bound: Callable[[int], None]) -> StageResult:
        counts_trucks = self.view is None or fleet_can_bind(self.view)
        arcs, reach = self._arcs_that_fit(job, known, counts_trucks)
        variables = Variables(self.windows.trucks, arcs, counts_trucks)
        cost, told = objective.cost(variables), on_bound if reach is None else lambda bound: None
        result = self._run(variables, (), cost, known, job, lambda bound: told(cost[ONE] + bound))
        return result._replace(proved=result.proved and reach is None, reach=reach)

    def fewest_trucks(self, job: Job, known: Schedule) -> StageResult:
        """Seeks the fewest trucks, and then the fewest truck minutes, at no more than the known plan's cost."""
        arcs, _ = self._arcs_that_fit(job, known, True)
        if variable_count(arcs) > _MOST_VARIABLES_FOR_ALL_TIES:
            arcs, _ = self._arcs_that_fit(job, known, True, max(self.windows.waits(known).values()) + _LEAST_REACH)
        variables = Variables(self.windows.trucks, arcs, True)
        no_dearer = objective.cost(variables).add([(ONE, -known.cost)])
        job = replace(job, iterations=min(job.iterations or _ITERATIONS_FOR_TIES, _ITERATIONS_FOR_TIES))
        return self._run(variables, [no_dearer], objective.trucks_then_minutes(variables), known, job)

    def any_plan(self, job: Job) -> StageResult:
        counts_trucks = self.view is None or fleet_can_bind(self.view)
        variables = Variables(self.windows.trucks, self._arcs_that_fit(job, None, counts_trucks)[0], counts_trucks)
        return self._run(variables, (), Sum(), None, job)

    def _arcs_that_fit(
        self, job: Job, known: Schedule | None, counts_trucks: bool, most_wait: int = NO_LIMIT
    ) -> tuple[Arcs, int | None]:
        """The first LP takes about the square of the size, and CBC has nothing to show before it ends."""
        seconds = job.seconds_left if job.iterations is None else job.iterations / _ITERATIONS_A_SECOND
        most = min(MOST_VARIABLES, _VARIABLES_IN_A_SECOND * sqrt(max(seconds, self.least_seconds)))
        windows, grid = self.windows, -1
        reaches = windows.reaches(known.cost) if known else {}
        reaches = {index: min(reaches.get(index, NO_LIMIT), most_wait) for index in windows.pours}
        arcs = windows.arcs(reaches, known)
        if self.view and all(arcs.values()):
            arcs = windows.arcs(reaches, known, grid := coarse_grid(self.view, arcs, known, counts_trucks))
        if (variables := variable_count(arcs)) <= most:
            return arcs, None
        if known:
            waits = windows.waits(known)

            def narrowed(reach: int) -> Arcs:
                narrow_reaches = {i: min(reaches[i], max(waits[i], reach)) for i in windows.pours}
                return windows.arcs(narrow_reaches, known, grid)

            choices = range(_LEAST_REACH, 250, 10)
            # With no proof to be had, CBC must get well past its first LP to be of use.
            if fitting := bisect_right(choices, most / 2, key=lambda reach: variable_count(narrowed(reach))):
                return narrowed(choices[fitting - 1]), choices[fitting - 1]
        in_time = " in this time" if variables <= MOST_VARIABLES else ""
        raise Declined(f"This day is beyond the MIP{in_time}: its model would have {variables:,} variables.")

    def _run(
        self,
        variables: Variables,
        more_rows: Iterable[Sum],
        goal: Sum,
        known: Schedule | None,
        job: Job,
        on_bound: Callable[[int], None] = lambda bound: None,
    ) -> StageResult:
        if any(abs(times) > _MOST_COEFFICIENT for term, times in goal.items() if term != ONE):
            raise Declined("This day is beyond the MIP: its weights are too large for CBC to add up exactly.")
        if (lp := build_model(variables.most, chain(rows(variables), more_rows), goal, job.must_stop)) is None:
            raise Declined("CBC did not start: its model was still being built when it had to stop.")
        start = {name_of(term): value for term, value in values_of(variables, known).items()} if known else None
        try:
            answer = run_cbc(lp, start, job, on_bound)
        except (OSError, CbcError) as error:
            raise Declined(f"CBC could not be run: {getattr(error, 'strerror', None) or error}.") from None
        if answer.values is None:
            return StageResult(proved=answer.proved and known is None)
        values = {term: round(answer.values.get(name_of(term), 0)) for term in range(len(variables.most))}
        schedule = schedule_from(variables, values)
        return StageResult(schedule, answer.proved and schedule is not None)
