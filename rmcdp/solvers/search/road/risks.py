"""What each load risks on the road, in a form that the annealing can add up load by load.

Each pour is played alone, as if a truck were always at hand, and its loads are moved until it costs least. That gives
each load a buffer, the cost of arriving at any other minute, and by how much its truck is likely to be back late.
"""

from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rmcdp.model.problem import Problem
from rmcdp.model.road.draws import Spread
from rmcdp.solvers.search.kernels.data import MOST_EARLY
from rmcdp.solvers.search.settings import Settings

Floats = NDArray[np.float64]

_RUNS = 128
_QUANTILES = [NormalDist().inv_cdf((run + 0.5) / _RUNS) for run in range(_RUNS)]
"""Evenly spread draws give steadier buffers than as many random ones."""
_STEPS = 3 * 0.78 ** np.arange(12)
"""The minutes by which each buffer moves in turn."""


class Risks(NamedTuple):
    """Each has a row for each of the kernels' nodes."""

    standing: Floats
    """By the minutes of standing: what they add to the cost of the best buffer, beyond their own price."""
    buffers: NDArray[np.int64]
    margins: Floats
    """With so many minutes to spare, the load's truck is taken to be safe for its next load."""
    late_prices: Floats


class _Pours:
    """All the pours side by side, with a row for each load. Times count from when the plan says that a load is due."""

    def __init__(self, problem: Problem, spread: Spread) -> None:
        self.standing_price = problem.costs.per_truck_minute
        self.rows_of: dict[int, range] = {}
        loads: list[tuple[int, ...]] = []
        for first in problem.open_pours:
            place = 0
            for index in problem.in_turn[first]:
                order, count = problem.orders[index], problem.fewest_loads(problem.orders[index])
                unloading = max(order.shortest_unloading(min(order.left, problem.load_sizes(order)[-1])), 1)
                unloading = max(unloading, min(problem.trucks[kind[0]].unload for kind in problem.truck_kinds))
                haul = order.shortest_haul if order.plants else 0
                minutes = haul, unloading, order.spacing or unloading, min(order.stand, MOST_EARLY)
                next_price, later_price = problem.costs.wait_prices(order)
                self.rows_of[index] = range(len(loads), len(loads) + count)
                loads += [(place + number, later_price if number else next_price, *minutes) for number in range(count)]
                place += count
        places, self.wait_prices, hauls, unloadings, paces, self.most_standing = np.array(loads, float).T[:, :, None]
        self._by_place = [np.flatnonzero(places == place) for place in range(int(places.max()) + 1)]
        normal = np.random.default_rng(0).permuted(np.tile(_QUANTILES, (len(self._by_place), 3, 1)), axis=2)
        out, unload, back = spread.factors(normal)[places[:, 0].astype(int)].transpose(1, 0, 2) - 1
        self._late_out, self._late_pace = hauls * out, paces * unload
        self._late_back = unloadings * unload + hauls * back

    def play(self, buffers: Floats) -> tuple[Floats, Floats, Floats]:
        """Returns by load and run: the buffer that it needed, what a minute too few costs, and when it begins."""
        arrives, due, begins = self._late_out - buffers, np.zeros_like(self._late_out), np.empty_like(self._late_out)
        for place, rows in enumerate(self._by_place):
            if place:
                due[rows] = begins[rows - 1] + self._late_pace[rows - 1]
            begins[rows] = np.maximum(arrives[rows], due[rows])
        # A late load keeps its site waiting, and the trucks after it standing until one of them is late itself.
        prices = np.broadcast_to(self.wait_prices + self.standing_price, due.shape).copy()
        for rows in self._by_place[:0:-1]:
            prices[rows - 1] += prices[rows] * (arrives[rows] <= due[rows]) - self.wait_prices[rows]
        return self._late_out - due, prices, begins

    def best_buffers(self) -> Floats:
        buffers = np.minimum(self.most_standing, _STEPS[0])
        for step in _STEPS:
            needed, prices, _ = self.play(buffers)
            gain = (prices * (needed > buffers)).mean(axis=1, keepdims=True) - self.standing_price
            buffers = np.clip(buffers + step * np.sign(gain), 0, self.most_standing)
        return buffers

    def late_returns(self, begins: Floats) -> Floats:
        return begins + self._late_back


def risks_of(problem: Problem, spread: Spread, orders: np.ndarray, settings: Settings) -> Risks:
    """Works out the risks. `orders` are the kernels' records of the open orders."""
    pours = _Pours(problem, spread)
    needed, prices, begins = pours.play(pours.best_buffers())
    minutes = np.arange(int(pours.most_standing.max()) + 1)
    too_late = np.stack([(prices * np.maximum(needed - standing, 0)).mean(axis=1) for standing in minutes], axis=1)
    costs = np.where(minutes <= pours.most_standing, too_late + pours.standing_price * minutes, np.inf)
    standing = too_late - costs.min(axis=1, keepdims=True)
    returns = pours.late_returns(begins)
    margins = returns.mean(axis=1) + settings.margin_deviations * returns.std(axis=1)
    late_share = settings.late_share * (1 if problem.costs.counts_trucks else settings.free_trucks_caution)
    late_prices = late_share * (pours.wait_prices[:, 0] + pours.standing_price)
    # On smaller trucks an order has more loads, and the further ones are like its last. Tours' ends take any row.
    rows = [0] * int(orders["first"][0])
    for index, nodes in zip(problem.open_orders, (orders["end"] - orders["first"]).tolist(), strict=True):
        of_order = pours.rows_of[index]
        rows += [*of_order[:nodes], *[of_order[-1]] * (nodes - len(of_order))]
    return Risks(standing[rows], costs.argmin(axis=1)[rows], margins[rows], late_prices[rows])
