"""The work on the bound, done a little at a time beside the search."""

from collections.abc import Iterable, Iterator
from itertools import zip_longest

from rmcdp.model.problem import Problem
from rmcdp.solvers.bounds import relaxation
from rmcdp.solvers.bounds.conflicts import decline_for_conflicts
from rmcdp.solvers.bounds.lone_bound import lone_bound
from rmcdp.solvers.bounds.prices import raise_prices
from rmcdp.solvers.bounds.progress import Progress


class Bounds:
    """Work is counted, in about microseconds, and never timed: the same calls give the same bound on every run."""

    def __init__(self, problem: Problem) -> None:
        self.progress = Progress(lone_bound(problem))
        self._steps = self._all_steps(problem)
        self._credit = 0.0

    def _all_steps(self, problem: Problem) -> Iterator[float]:
        """Each yields its work; infinity waits for the next call."""
        prices: Iterable[float] = ()
        if relaxation.SCOPE.covers(problem):
            prices = raise_prices((yield from relaxation.relax(problem)), self.progress)
        conflicts = decline_for_conflicts(problem, self.progress)
        for steps in zip_longest(prices, conflicts, fillvalue=0):
            yield sum(steps)

    def work(self, best_cost: float, budget: float) -> None:
        """Raises the bound for about this much work. `best_cost` is infinite while there is no plan."""
        self.progress.cost = best_cost
        self._credit += budget
        while self._credit > 0 and not self.progress.is_settled:
            work = next(self._steps, float("inf"))
            self._credit = 0 if work == float("inf") else self._credit - work
