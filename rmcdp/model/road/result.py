"""What came of playing a plan."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rmcdp.model.road.draws import ByRun
from rmcdp.model.trip import Trip


@dataclass(frozen=True, eq=False)
class RoadResult:
    """`waiting`, `standing` and `cold_joints` have a row for each of `trips`, and a column for each run."""

    trips: tuple[Trip, ...]
    """Those that have left too. Each order's are together, in the order of their unloading."""
    rows: dict[int, slice]
    """Of each order that is served."""
    waiting: ByRun
    standing: ByRun
    cold_joints: NDArray[np.bool_]
    overtime: ByRun
    """Of all the drivers together."""
    paid: ByRun
    """Likewise. It is 0 on a day where shifts do not matter."""
    driving: ByRun
    weighted_waiting: ByRun
    cost: ByRun
    leaves: ByRun
    arrives: ByRun
    begins: ByRun
    ends: ByRun
    """When each load left the plant, came on site, and began and ended unloading, as its ticket would have it."""

    @property
    def expected_cost(self) -> float:
        return float(self.cost.mean())

    @property
    def expected_waiting(self) -> float:
        return float(self.waiting.sum(axis=0).mean())

    @property
    def expected_standing(self) -> float:
        return float(self.standing.sum(axis=0).mean())

    def expected_waiting_by_order(self) -> dict[int, float]:
        by_load = self.waiting.mean(axis=1)
        return {order: float(by_load[rows].sum()) for order, rows in self.rows.items()}
