"""By how much each drive and unloading is off in each run."""

from math import log, sqrt
from typing import NamedTuple
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

ByRun = NDArray[np.float64]
"""An array whose last axis has one entry for each run."""


class Spread(NamedTuple):
    """The standard deviations of a drive and of an unloading, in percent. The defaults are our assumption."""

    travel: int = 20
    unload: int = 30

    def factors(self, normal: ByRun) -> ByRun:
        """Turns normal draws into log-normal factors with a mean of 1.

        The last axis but one has the drive out, the unloading and the drive back.
        """
        percents = self.travel, self.unload, self.travel
        sigmas = np.array([[sqrt(log(1 + (percent / 100) ** 2))] for percent in percents])
        factors: ByRun = np.exp(sigmas * normal - sigmas**2 / 2)
        return factors


USUAL_SPREAD = Spread()


class Draws:
    """The factors belong to an order's name and a load's number, so that two plans of one day meet the same delays."""

    def __init__(self, spread: Spread, runs: int, seed: int) -> None:
        self.spread, self.runs, self.seed = spread, runs, seed
        self._by_order: dict[str, ByRun] = {}

    def of(self, order: str, loads: int) -> ByRun:
        """Returns a row for each of the order's first loads, with the drive out, the unloading and the drive back."""
        if order not in self._by_order or len(self._by_order[order]) < loads:
            # The same seed gives the same first rows, however many are drawn.
            random = np.random.default_rng([abs(self.seed), crc32(order.encode(errors="replace"))])
            self._by_order[order] = self.spread.factors(random.standard_normal((loads, 3, self.runs)))
        return self._by_order[order][:loads]
