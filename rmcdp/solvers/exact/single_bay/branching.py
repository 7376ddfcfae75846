"""The task that raises the lower bound by branching on when a pour starts.

Prices let a long pour run partly early and partly late, which needs fewer trucks than either. Each branch holds its
start to one side, and gets prices of its own.
"""

import heapq
from itertools import count

import numpy as np

from rmcdp.solvers.exact.single_bay.grid import part_of
from rmcdp.solvers.exact.single_bay.incumbent import Incumbent
from rmcdp.solvers.exact.single_bay.kernels.data import Grid
from rmcdp.solvers.exact.single_bay.subproblem import Subproblem
from rmcdp.solvers.search.workers import Task

_FIRST_PRICE_ROUNDS, _PRICE_ROUNDS = 600, 200
_WIDTH_A_BRANCH = 100
_MOST_WIDTH = 20_000
_BEHIND = 4
"""While another task has the higher bound, this one's work counts so many times, and it gets less of the cores."""


def branching(incumbent: Incumbent) -> Task:
    members = np.argsort(incumbent.grid.pours["release"], kind="stable").tolist()
    new, numbers = [_Branch(incumbent, members, part_of(incumbent.grid, members), 0)], count(1)
    open_branches: list[tuple[int, int, _Branch]] = []
    least = 0
    while new:
        for branch in new:
            number = next(numbers)
            width, rounds = _WIDTH_A_BRANCH * (2 + number), _PRICE_ROUNDS if number > 1 else _FIRST_PRICE_ROUNDS
            for work in branch.run(min(width, _MOST_WIDTH), rounds):
                yield work * _BEHIND if number > 3 and least < incumbent.bound else work
            heapq.heappush(open_branches, (branch.delay_cost + branch.bound, number, branch))
        least, _, branch = heapq.heappop(open_branches)
        incumbent.raise_bound(min(least, incumbent.cost))
        new = [] if branch.done else branch.split()


class _Branch(Subproblem):
    def __init__(self, incumbent: Incumbent, members: list[int], grid: Grid, delay_cost: int) -> None:
        super().__init__(incumbent, members, grid)
        self.delay_cost = delay_cost
        """Of the pours' later releases. Its own costs and bound come on top."""

    @property
    def cutoff(self) -> int:
        return self.incumbent.cost - self.delay_cost

    def split(self) -> list["_Branch"]:
        """At the mean start of the pour whose start the prices leave most in doubt. None if there is no doubt."""
        pours, (mean, spread) = self.grid.pours, self.prepare().delays()
        rates = pours["last_weight"] - pours["first_credit"]
        doubts = spread * pours["loads"] * np.sqrt(rates)
        if not doubts[index := int(doubts.argmax())]:
            return []
        early, late, delay = pours.copy(), pours.copy(), int(mean[index]) + 1
        early["deadline"][index] = pours["release"][index] + delay - 1
        late["release"][index] += delay
        late["offset"][index] -= (cost := int(rates[index]) * delay)
        branches = self._with(early, 0), self._with(late, cost)
        return [branch for branch in branches if not branch.done]

    def _with(self, pours: np.ndarray, cost: int) -> "_Branch":
        branch = _Branch(self.incumbent, self.members, self.grid._replace(pours=pours), self.delay_cost + cost)
        branch.bound, branch.spans, branch.counts_trucks = max(0, self.bound - cost), self.spans, self.counts_trucks
        if not branch.done:
            branch.prepare().take_prices(self.prepare())
        return branch
