"""Bounding the cost of some of the day's pours by prices and passes of the dynamic programme."""

from abc import ABC, abstractmethod

import numpy as np

from rmcdp.solvers.construct.placement import repair
from rmcdp.solvers.exact.single_bay.grid import loads_of, pour_costs, trucks_out, up_to_cost
from rmcdp.solvers.exact.single_bay.incumbent import Incumbent
from rmcdp.solvers.exact.single_bay.kernels.data import Grid
from rmcdp.solvers.exact.single_bay.programme import Programme
from rmcdp.solvers.search.workers import Task

_REFINEMENT = 4
"""Each time that a pour breaks its max gap, it is held to it this much more closely."""


class Subproblem(ABC):
    def __init__(self, incumbent: Incumbent, members: list[int], grid: Grid) -> None:
        """`members` are pours, in the order of their release, and `grid` has just these."""
        self.incumbent, self.members, self.grid = incumbent, members, grid
        self.bound = 0
        self.solved = False
        self.widest_tried = 0
        self.spans = np.zeros(len(members), np.int64)
        best = incumbent.best
        self.counts_trucks = best is None or _is_short_of_trucks(grid, best[loads_of(incumbent.grid, members)], spare=1)
        """Trucks in the states make few of them comparable, so a roomy fleet is left out until it binds."""
        self.programme: Programme | None = None

    @property
    @abstractmethod
    def cutoff(self) -> int:
        """A bound beyond this is of no use."""

    @property
    def done(self) -> bool:
        return self.solved or self.bound >= self.cutoff

    def raise_to(self, bound: int) -> None:
        self.bound = max(self.bound, bound)

    def prepare(self) -> Programme:
        if self.programme is None:
            grid = up_to_cost(self.grid, self.cutoff)
            self.programme = Programme(grid if self.counts_trucks else grid._replace(truck_ready=grid.truck_ready[:0]))
        return self.programme

    def run(self, width: int, price_rounds: int) -> Task:
        programme = self.prepare()
        if min(width, programme.widest) <= self.widest_tried:
            return
        self.widest_tried = width
        yield from programme.raise_prices(self.cutoff, price_rounds)
        self.raise_to(programme.price_bound)
        while not self.done:
            result = yield from programme.run(self.cutoff, width, self.spans)
            self.raise_to(result.bound)
            if result.starts is None:
                return
            self._try_in_plan(result.starts)
            if not self.counts_trucks and _is_short_of_trucks(self.grid, result.starts):
                self.counts_trucks, self.programme, self.widest_tried = True, None, 0
                yield from self.run(width, price_rounds)
                return
            pours = self.grid.pours
            gaps = [np.diff(pour_starts).max(initial=0) for pour_starts in np.split(result.starts, pours["first"][1:])]
            if not (broken := gaps > pours["max_gap"]).any():
                self.solved = pour_costs(self.grid, result.starts).sum() <= self.bound
                return
            coarser = np.where(self.spans > 0, self.spans, pours["max_gap"] - pours["min_gap"])
            self.spans = np.where(broken, np.maximum(1, coarser // _REFINEMENT), self.spans)

    def _try_in_plan(self, starts: np.ndarray) -> None:
        incumbent, ticks = self.incumbent, self.incumbent.ticks
        mixed = np.zeros(ticks.edges[-1], np.int64) if incumbent.best is None else incumbent.best.copy()
        mixed[loads_of(incumbent.grid, self.members)] = starts
        if (repaired := repair(ticks.view.problem, ticks.view.hint(ticks.to_starts(mixed)))) is not None:
            incumbent.offer(ticks.from_starts(ticks.view.starts(repaired)))


def _is_short_of_trucks(grid: Grid, starts: np.ndarray, spare: int = 0) -> bool:
    at_hand = np.searchsorted(grid.truck_ready, starts, side="right")
    return len(grid.truck_ready) > 0 and bool((trucks_out(grid, starts)[starts] + spare > at_hand).any())
