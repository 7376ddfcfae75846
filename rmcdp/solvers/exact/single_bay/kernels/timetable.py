"""A plan that loads can be taken out of and put into."""

from typing import NamedTuple

import numpy as np

from rmcdp.solvers.exact.single_bay.kernels.data import Grid
from rmcdp.solvers.jit.decorators import helper

UNPLACED = -1


class Timetable(NamedTuple):
    starts: np.ndarray
    blocked: np.ndarray
    """For each tick, the number of reasons why no load can start then."""
    free_trucks: np.ndarray
    floors: np.ndarray
    """Scratch: for each load, a tick before which it is known not to fit."""


@helper
def _add(counts: np.ndarray, change: int) -> None:
    for place in range(len(counts)):
        counts[place] += change


@helper
def book(grid: Grid, table: Timetable, tick: int, trip: int, change: int) -> None:
    """Take (+1) or give back (-1) the bay and a truck."""
    _add(table.blocked[max(0, tick - grid.loading + 1) : tick + grid.loading], change)
    if len(grid.truck_ready):
        _add(table.free_trucks[tick : tick + trip], -change)


@helper
def book_tail(grid: Grid, table: Timetable, index: int, keep: int, change: int) -> None:
    """Calls `book` for all of a pour's loads but the first `keep`."""
    pour = grid.pours[index]
    for load in range(pour.first + keep, pour.first + pour.loads):
        if table.starts[load] != UNPLACED:
            book(grid, table, table.starts[load], pour.trip, change)


@helper
def _ticks_until_a_truck(grid: Grid, table: Timetable, tick: int, trip: int) -> int:
    """0 if a truck is free for the whole trip; otherwise a wait that is certainly needed."""
    wait = 0
    if len(grid.truck_ready):
        free = table.free_trucks[tick : tick + trip]
        for ahead in range(len(free)):
            wait = max(wait, ahead + 1 if free[ahead] <= 0 else 0)
    return wait


@helper
def _earliest(grid: Grid, table: Timetable, tick: int, trip: int) -> int:
    while tick < len(table.blocked):
        wait = 1 if table.blocked[tick] else _ticks_until_a_truck(grid, table, tick, trip)
        if wait == 0:
            return tick
        tick += wait
    return UNPLACED


@helper
def place_tail(grid: Grid, table: Timetable, index: int, keep: int, latest_end: int) -> bool:
    """Place the loads after the first `keep` at their earliest, holding back those that would leave too long a gap.

    On failure they are all left unplaced.
    """
    pour, starts = grid.pours[index], table.starts
    load, end = pour.first + keep, pour.first + pour.loads
    while load < end:
        opening = load == pour.first
        due = pour.release if opening else starts[load - 1] + pour.min_gap
        limit = pour.deadline if opening else starts[load - 1] + pour.max_gap
        tick = _earliest(grid, table, max(due, table.floors[load]), pour.trip)
        too_late = tick + (end - 1 - load) * pour.min_gap > latest_end
        if tick == UNPLACED or too_late or (tick > limit and load == pour.first + keep):
            book_tail(grid, table, index, keep, -1)
            for placed in range(pour.first + keep, load):
                starts[placed] = UNPLACED
            return False
        table.floors[load] = tick
        if tick > limit:
            load -= 1
            book(grid, table, starts[load], pour.trip, -1)
            starts[load], table.floors[load] = UNPLACED, tick - pour.max_gap
        else:
            starts[load] = tick
            book(grid, table, tick, pour.trip, 1)
            load += 1
    return True


@helper
def close_up(grid: Grid, table: Timetable, index: int) -> None:
    """Move a pour's loads as near to its last one as they go: idle time becomes a late start."""
    pour, starts = grid.pours[index], table.starts
    for load in range(pour.first + pour.loads - 2, pour.first - 1, -1):
        limit = pour.deadline if load == pour.first else starts[load - 1] + pour.max_gap
        tick = min(limit, starts[load + 1] - pour.min_gap)
        if tick > starts[load]:
            book(grid, table, starts[load], pour.trip, -1)
            while tick > starts[load] and (table.blocked[tick] or _ticks_until_a_truck(grid, table, tick, pour.trip)):
                tick -= 1
            starts[load] = tick
            book(grid, table, tick, pour.trip, 1)
