"""Between the view in minutes and the kernels' arrays in ticks."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np

from rmcdp.solvers.exact.single_bay.kernels.data import POUR, Grid
from rmcdp.solvers.exact.single_bay.kernels.timetable import UNPLACED
from rmcdp.solvers.exact.single_bay.view import Pour, SingleBay, Starts


class Ticks:
    """Every load starts on the plant's step, so counting in steps loses nothing."""

    def __init__(self, view: SingleBay) -> None:
        self.view, self.origin = view, view.slots[0]
        is_open = np.zeros(self._at_or_after(view.slots[-1]) + 1, np.bool_)
        is_open[(np.array(view.slots) - self.origin) // view.step] = True
        self.edges = [0, *accumulate(pour.loads for pour in view.pours.values())]
        pours = np.array(list(map(self._record, view.pours.values(), self.edges)), POUR)
        self.truck_ready = np.array([self._at_or_after(minute) for minute in view.truck_ready], np.int64)
        self.grid = _grid(pours, is_open, -(-view.loading // view.step), np.sort(self.truck_ready))
        ideal = [int(p["release"] + k * p["min_gap"]) for p in pours for k in range(p["loads"])]
        self._ideal_waiting = view.waiting(self.to_starts(np.array(ideal)))

    def _at_or_after(self, minute: int) -> int:
        return max(0, -((self.origin - minute) // self.view.step))

    def _record(self, pour: Pour, first: int) -> tuple[int, ...]:
        step = self.view.step
        release, min_gap = self._at_or_after(pour.release), pour.min_gap // step
        offset = pour.first_credit * release - pour.last_weight * (release + (pour.loads - 1) * min_gap)
        return (
            first,
            pour.loads,
            -(-pour.trip // step),
            release,
            (pour.deadline - self.origin) // step,
            min_gap,
            pour.max_gap // step,
            pour.last_weight,
            pour.first_credit,
            offset,
        )

    def to_starts(self, ticks: np.ndarray) -> Starts:
        minutes = (self.origin + ticks * self.view.step).tolist()
        return tuple(tuple(minutes[begin:end]) for begin, end in pairwise(self.edges))

    def from_starts(self, starts: Starts) -> np.ndarray:
        return (np.concatenate(starts).astype(np.int64) - self.origin) // self.view.step

    def to_cost(self, tick_cost: int) -> int:
        return self.view.cost(self._ideal_waiting + tick_cost * self.view.step)


def _grid(pours: np.ndarray, is_open: np.ndarray, loading: int, truck_ready: np.ndarray) -> Grid:
    loads = int(pours["loads"].sum())
    at_hand = int((truck_ready <= pours["release"].min()).sum())
    plenty = at_hand >= loads or at_hand * loading >= pours["trip"].max()
    return Grid(pours, is_open, loading, truck_ready[: 0 if plenty else loads].copy())


def part_of(grid: Grid, members: Sequence[int]) -> Grid:
    """Returns the same plant with only these pours."""
    pours = grid.pours[list(members)]
    pours["first"] = np.cumsum(pours["loads"]) - pours["loads"]
    if len(grid.truck_ready) == 0:
        return grid._replace(pours=pours)
    return _grid(pours, grid.open, grid.loading, grid.truck_ready)


def loads_of(grid: Grid, members: Sequence[int]) -> np.ndarray:
    """Finds these pours' loads in an array of all loads."""
    return np.concatenate([pour["first"] + np.arange(pour["loads"]) for pour in grid.pours[list(members)]])


def pour_costs(grid: Grid, ticks: np.ndarray) -> np.ndarray:
    pours = grid.pours
    first, last = ticks[pours["first"]], ticks[pours["first"] + pours["loads"] - 1]
    return pours["offset"] + pours["last_weight"] * last - pours["first_credit"] * first


def up_to_cost(grid: Grid, cost: int) -> Grid:
    """Drops the late ticks that no plan of at most this cost can use."""
    pours = grid.pours
    ideal_last = pours["release"] + (pours["loads"] - 1) * pours["min_gap"]
    latest = ideal_last + cost // (pours["last_weight"] - pours["first_credit"])
    return grid._replace(open=grid.open[: latest.max() + 1])


def trucks_out(grid: Grid, starts: np.ndarray) -> np.ndarray:
    """Counts the trucks that are out at each tick."""
    pours, end = grid.pours, len(grid.open)
    backs = np.minimum(starts + np.repeat(pours["trip"], pours["loads"]), end)
    placed = starts != UNPLACED
    return np.cumsum(np.bincount(starts[placed], minlength=end + 1) - np.bincount(backs[placed], minlength=end + 1))
