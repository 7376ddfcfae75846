"""What the search's tasks share: the best plan and the best bound, both in ticks."""

import threading

import numpy as np

from rmcdp.solvers.exact.single_bay.grid import Ticks, pour_costs


class Incumbent:
    def __init__(self, ticks: Ticks, below: int | None = None) -> None:
        """below: only plans that cost less are wanted."""
        self.ticks = ticks
        self.grid = ticks.grid
        self.best: np.ndarray | None = None
        self.cost = below or int(self.grid.pours["last_weight"].sum()) * len(self.grid.open) + 1
        """Until there is a plan, `below`, or more than any could cost."""
        self._below = below
        self.bound = 0
        self._lock = threading.Lock()

    @property
    def settled(self) -> bool:
        """The best plan is proved best or, without one, it is proved that there is none."""
        return self.bound >= self.cost

    @property
    def has_target(self) -> bool:
        """Whether `cost` is about that of a real plan."""
        return self.best is not None or self._below is not None

    def offer(self, starts: np.ndarray) -> None:
        cost = int(pour_costs(self.grid, starts).sum())
        with self._lock:
            if cost < self.cost:
                self.best, self.cost = starts.copy(), cost

    def raise_bound(self, bound: int) -> None:
        with self._lock:
            self.bound = max(self.bound, bound)
