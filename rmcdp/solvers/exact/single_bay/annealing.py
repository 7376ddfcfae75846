"""The task that anneals: it mends an earlier plan, copes with any size, and fits tight fleets."""

import random

import numpy as np

from rmcdp.solvers.exact.single_bay.incumbent import Incumbent
from rmcdp.solvers.exact.single_bay.kernels.anneal import UNPLACED_COST, anneal
from rmcdp.solvers.exact.single_bay.kernels.data import Grid
from rmcdp.solvers.exact.single_bay.kernels.timetable import UNPLACED, Timetable
from rmcdp.solvers.search.workers import Task

_MOVES_A_STEP = 2000
_COOLING = 0.1


def annealing(incumbent: Incumbent, seed: int, start: np.ndarray | None = None) -> Task:
    """Cool down from the best plan again and again, each time more slowly. Until there is one, from `start`."""
    grid, chance = incumbent.grid, random.Random(seed)
    best = np.full(grid.pours["loads"].sum(), UNPLACED) if start is None else start
    blocked, free_trucks = _empty_plant(grid)
    # A move takes longer with long pours, and a step must stay short for Stop and the time limit.
    moves = min(_MOVES_A_STEP, 10 * _MOVES_A_STEP * len(grid.pours) // len(best))
    steps = 2
    while True:
        if incumbent.best is not None:
            best = incumbent.best.copy()
        starts = best.copy()
        heat = _typical_temperature(incumbent) * 2 ** chance.uniform(-1.2, 1.2)
        for step in range(steps):
            table = Timetable(starts, blocked.copy(), free_trucks.copy(), np.zeros_like(starts))
            temperature = heat * _COOLING ** (step / (steps - 1))
            if anneal(grid, table, best, temperature, moves, chance.getrandbits(31)) < UNPLACED_COST:
                incumbent.offer(best)
            yield _MOVES_A_STEP
        steps = min(int(steps * 1.6), 2000)


def _typical_temperature(incumbent: Incumbent) -> float:
    """A move disturbs a few pours whatever the size of the day, so a big day takes less than its share of the cost."""
    pours = incumbent.grid.pours
    cost = incumbent.cost if incumbent.has_target else 100 * int(pours["last_weight"].sum())
    return 2 * cost / len(pours) ** 1.5


def _empty_plant(grid: Grid) -> tuple[np.ndarray, np.ndarray]:
    free_trucks = np.searchsorted(grid.truck_ready, np.arange(len(grid.open)), side="right")
    return (~grid.open).astype(np.int16), free_trucks.astype(np.int16)
