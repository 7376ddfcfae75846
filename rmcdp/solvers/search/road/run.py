"""The search on a day with a spread.

The annealing minimises the cost plus its guesses at the risks, and the simulation chooses among the plans found. The
day is also searched without buffers, because the lower bound only says how good such a plan is.
"""

import math
import time
from collections.abc import Callable
from dataclasses import replace

from rmcdp.model.checker import broken_rules
from rmcdp.model.problem import Problem
from rmcdp.model.road.draws import Spread
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.hints import trips_of
from rmcdp.solvers.job import Job, Outcome
from rmcdp.solvers.search.road.judge import Judge
from rmcdp.solvers.search.settings import SETTINGS, Settings

Search = Callable[[Problem, Job, Settings], Outcome]
"""It minds the risks if the problem that it is given has a spread."""

_FURTHER_CAUTION = 2.0, 0.5
"""Time that is left goes to passes with these factors on `late_share`, since the best one differs from day to day."""


def solve_for_the_road(problem: Problem, spread: Spread, job: Job, search: Search, paper_share: float) -> Outcome:
    """Finds the plan that costs least on the road. At least `paper_share` of the job goes to the search on paper."""
    passes = _Passes(problem, spread, job, search)
    buffered = passes.run(problem, 1 - paper_share, SETTINGS)
    if buffered.impossible:
        return buffered
    if passes.best is None:
        on_paper = passes.run(replace(problem, spread=None), 1, SETTINGS)
        return replace(on_paper, schedule=passes.best, lower_bound=passes.bound)
    if not job.changed and not job.cancelled():
        passes.run(replace(problem, spread=None), paper_share, SETTINGS)
        for factor in _FURTHER_CAUTION:
            if passes.share_left > paper_share and not job.must_stop():
                passes.run(problem, 1, replace(SETTINGS, late_share=SETTINGS.late_share * factor))
    return Outcome(passes.best, passes.bound, unbuffered_cost=passes.least_on_paper)


class _Passes:
    """Searches that take turns at one job. Each starts from the best plan so far."""

    def __init__(self, problem: Problem, spread: Spread, job: Job, search: Search) -> None:
        self._problem, self._job, self._search, self._judge = problem, job, search, Judge(problem, spread)
        self._seconds, self._iterations_left = max(job.seconds_left, 1e-9), job.iterations
        self.best: Schedule | None = None
        self._best_cost, self.bound = math.inf, 0
        self.least_on_paper: int | None = None
        if job.hint and not broken_rules(problem, trips_of(job.hint)):
            self._offer(Schedule(problem, trips_of(job.hint)))

    @property
    def share_left(self) -> float:
        of_time = self._job.seconds_left / self._seconds if self._seconds < math.inf else 1
        return min(of_time, (self._iterations_left or 0) / self._job.iterations if self._job.iterations else 1)

    def run(self, problem: Problem, share: float, settings: Settings) -> Outcome:
        """Searches for at most this share of the job. With risks it takes no longer than a day of its size needs."""
        job, loads = self._job, sum(problem.fewest_loads(problem.orders[index]) for index in problem.open_orders)
        work = settings.pass_work * max(20, loads) ** 2 if problem.spread else math.inf
        hint = tuple(self.best.pours) if self.best else job.hint
        # A later pass may well end with a worse plan, so only its result is shown.
        part = replace(job.unwatched() if self.best else job, hint=hint)
        seconds = share * self._seconds
        if job.iterations is None:
            seconds = min(seconds, work / settings.work_a_second)
        elif self._iterations_left is not None:
            iterations = int(min(self._iterations_left, share * job.iterations, work / settings.work_an_iteration))
            part, self._iterations_left = (
                replace(part, iterations=max(1, iterations)),
                self._iterations_left - iterations,
            )
        outcome = self._search(problem, replace(part, deadline=min(job.deadline, time.monotonic() + seconds)), settings)
        self.bound = max(self.bound, outcome.lower_bound)
        if outcome.schedule:
            self._offer(Schedule(self._problem, outcome.schedule.trips))
        return outcome

    def _offer(self, schedule: Schedule) -> None:
        if self.least_on_paper is None or schedule.cost < self.least_on_paper:
            self.least_on_paper = schedule.cost
        if (cost := self._judge.cost(schedule)) < self._best_cost:
            self.best, self._best_cost = schedule, cost
            self._job.report(schedule, self.bound)
