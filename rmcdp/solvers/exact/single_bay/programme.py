"""Prices and the dynamic programme for one set of pours: the arrays that the kernels need."""

from collections.abc import Generator
from math import ceil
from typing import NamedTuple

import numpy as np

from rmcdp.solvers.exact.single_bay.kernels.data import Grid
from rmcdp.solvers.exact.single_bay.kernels.dominance import BUCKET, ENTRIES_A_STATE, Buckets
from rmcdp.solvers.exact.single_bay.kernels.dynamic_programme import PROGRESS, ROOM_PER_WIDTH, TRAIL, Layers, advance
from rmcdp.solvers.exact.single_bay.kernels.prices import NEVER, PACE, raise_prices, tabulate
from rmcdp.solvers.exact.single_bay.kernels.states import STATE, PriceTables
from rmcdp.solvers.search.workers import Task

_MOST_LAYER_BYTES = 120_000_000
_MOST_TRAIL_STEPS = 16_000_000
_WORK_A_MOVE = 700
_WORK_A_STEP = 3000 * _WORK_A_MOVE


class Pass(NamedTuple):
    bound: int
    starts: np.ndarray | None
    """The cheapest plan found below the cutoff."""


class Programme:
    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.price_bound = 0
        self._prices = np.zeros((2, len(grid.open)))
        self._direction = np.zeros_like(self._prices)
        self._pace = np.array([(0.1, 0)], PACE)
        self._delays = np.zeros((3, len(grid.pours)), np.int64)
        self._loads = int(grid.pours["loads"].sum())
        self._row_length = 2 * len(grid.pours) + len(grid.truck_ready)

    @property
    def widest(self) -> int:
        """The most states a tick that fit in memory."""
        state_bytes = 2 * self._row_length + STATE.itemsize
        return max(1, _MOST_LAYER_BYTES // (state_bytes * ROOM_PER_WIDTH * (self.grid.loading + 1)))

    def raise_prices(self, target: int, rounds: int) -> Task:
        """Improves the prices for so many rounds. `target` is the cost of some plan."""
        batch = max(5, min(rounds, 10_000 // self._loads))
        for _ in range(0, rounds, batch):
            bound = raise_prices(
                self.grid, self._prices, self._direction, self._pace, self._delays, float(target), batch
            )
            self.price_bound = min(target, max(self.price_bound, ceil(bound)))
            yield batch * (5 + self._loads / 10)

    def take_prices(self, other: "Programme") -> None:
        ticks = min(len(self.grid.open), len(other.grid.open))
        self._prices[:, :ticks] = other._prices[:, :ticks]

    def delays(self) -> tuple[np.ndarray, np.ndarray]:
        """Returns the mean and the standard deviation of each pour's late start, over the rounds of prices so far."""
        mean, squares = self._delays[1:] / np.maximum(self._delays[0], 1)
        return mean, np.sqrt(np.maximum(squares - mean**2, 0))

    def run(
        self, cutoff: int, width: int, spans: np.ndarray | None = None, most_alike: int = 0
    ) -> Generator[float, None, Pass]:
        """Seek a plan below `cutoff`, keeping at most `width` states a tick.

        Without `spans`, the plan is lawful but the bound only says whether any state was dropped. With them,
        the bound is true, but a pour is only held to its max gap within its span, and with a span of 0 not at all.
        """
        tables, width = self._tables(spans), min(width, self.widest)
        layers = self._layers(width)
        buckets = self._buckets(layers.states.shape[1])
        progress = np.array([(cutoff, cutoff, spans is not None, width, most_alike, -1, 0, 0, 0, 0)], PROGRESS)
        yield 100 + self._loads * len(self.grid.open) / 1000
        while work := advance(self.grid, tables, layers, buckets, progress, _WORK_A_STEP):
            yield work / _WORK_A_MOVE
        return Pass(int(progress["bound"][0]), self._retrace(layers.trail, progress["best_trail"][0]))

    def _tables(self, spans: np.ndarray | None) -> PriceTables:
        pours, ticks = len(self.grid.pours), len(self.grid.open)
        ahead, cost_to_go = np.zeros((2, ticks + 1)), np.full((self._loads, ticks + 1), NEVER)
        tabulate(self.grid, self._prices, ahead, cost_to_go)
        salt = np.random.default_rng(0).integers(2**62, size=2 * pours)
        if spans is None:
            return PriceTables(
                cost_to_go, ahead, np.ones(pours, np.bool_), np.zeros(pours, np.bool_), np.ones(pours, np.int64), salt
            )
        return PriceTables(cost_to_go, ahead, spans > 0, spans > 0, np.maximum(spans, 1), salt)

    def _layers(self, width: int) -> Layers:
        grid = self.grid
        shape = (grid.loading + 1, ROOM_PER_WIDTH * width + 1)
        layers = Layers(
            np.empty((*shape, self._row_length), np.int16),
            np.empty(shape, STATE),
            np.zeros(shape[0], np.int64),
            np.empty(shape[1], np.int32),
            np.empty(min(shape[1] * len(grid.open), _MOST_TRAIL_STEPS), TRAIL),
        )
        layers.rows[0, 0] = np.concatenate([np.zeros(len(grid.pours)), grid.pours["release"], grid.truck_ready])
        layers.states[0, 0] = (0, -NEVER, 0, -1, False)
        layers.counts[0] = 1
        return layers

    def _buckets(self, states: int) -> Buckets:
        table = np.zeros(2 << states.bit_length(), BUCKET)
        entries, counts = np.empty((3, ENTRIES_A_STATE * states), np.int64), np.zeros((2, 1), np.int64)
        return Buckets(table, *entries, *counts, *np.zeros((2, self._row_length), np.int16))

    def _retrace(self, trail: np.ndarray, step: int) -> np.ndarray | None:
        loads = []
        while step >= 0:
            step, pour, tick = trail[step].tolist()
            loads.append((pour, tick))
        return np.array([tick for _, tick in sorted(loads)]) if loads else None
