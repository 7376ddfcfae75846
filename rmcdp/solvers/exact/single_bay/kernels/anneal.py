"""Simulated annealing. A move takes a few pours, or their tails, out near one moment and puts them back."""

from typing import NamedTuple

import numpy as np

from rmcdp.solvers.exact.single_bay.kernels.data import Grid
from rmcdp.solvers.exact.single_bay.kernels.timetable import UNPLACED, Timetable, book_tail, close_up, place_tail
from rmcdp.solvers.jit.decorators import helper, kernel

UNPLACED_COST = 10**13
_MOST_POURS_MOVED = 6


class Scratch(NamedTuple):
    """Scratch arrays for one move."""

    pours: np.ndarray
    keep: np.ndarray
    """By pour: how many of its loads stay."""
    before: np.ndarray
    """The starts to return to."""


@helper
def _below(limit: int) -> int:
    return int(np.random.random() * limit)


@helper
def _pour_cost(grid: Grid, starts: np.ndarray, index: int) -> int:
    pour = grid.pours[index]
    last = starts[pour.first + pour.loads - 1]
    if last == UNPLACED:
        return UNPLACED_COST
    return pour.offset + pour.last_weight * last - pour.first_credit * starts[pour.first]


@helper
def _choose(grid: Grid, starts: np.ndarray, move: Scratch) -> int:
    """Pick the pours to move, in random order, and where each is cut. Returns how many."""
    moment = starts[_below(len(starts))]
    if moment == UNPLACED or _below(4) == 0:
        moment = grid.pours[_below(len(grid.pours))].release
    reach = grid.loading * (1 + _below(8))
    near = 0
    for index in range(len(grid.pours)):
        pour = grid.pours[index]
        last = starts[pour.first + pour.loads - 1]
        if pour.release <= moment + reach and (last >= moment - reach or last == UNPLACED):
            move.pours[near] = index
            near += 1
    count = min(near, 1 + _below(_MOST_POURS_MOVED))
    tails_only = _below(3) > 0
    for place in range(count):
        other = place + _below(near - place)
        index = move.pours[other]
        move.pours[other], move.pours[place] = move.pours[place], index
        pour, keep = grid.pours[index], 0
        while tails_only and keep < pour.loads - 1 and 0 <= starts[pour.first + keep] < moment - reach:
            keep += 1
        move.keep[index] = keep
    return count


@helper
def _take_out(grid: Grid, table: Timetable, index: int, keep: int) -> None:
    pour = grid.pours[index]
    book_tail(grid, table, index, keep, -1)
    for load in range(pour.first + keep, pour.first + pour.loads):
        table.starts[load], table.floors[load] = UNPLACED, 0


@helper
def _put_back(grid: Grid, table: Timetable, move: Scratch, index: int, allowance: int) -> int:
    """Returns the pour's new cost; it gives up early on a placement that would cost more than `allowance`."""
    pour, keep = grid.pours[index], move.keep[index]
    if _below(4) == 0:
        # The earliest start is not always the best one: it may block another pour by a minute.
        load = pour.first + keep
        due = pour.release if keep == 0 else table.starts[load - 1] + pour.min_gap
        table.floors[load] = due + 1 + _below(2 * grid.loading + 1)
    ideal_end = pour.release + (pour.loads - 1) * pour.min_gap
    if not place_tail(grid, table, index, keep, ideal_end + allowance // (pour.last_weight - pour.first_credit)):
        _take_out(grid, table, index, 0)
    elif _below(8) < (7 if pour.first_credit else 1):
        close_up(grid, table, index)
    return _pour_cost(grid, table.starts, index)


@helper
def _copy_pour(grid: Grid, index: int, source: np.ndarray, target: np.ndarray) -> None:
    pour = grid.pours[index]
    for load in range(pour.first, pour.first + pour.loads):
        target[load] = source[load]


@helper
def _undo(grid: Grid, table: Timetable, move: Scratch, index: int) -> None:
    pour, same = grid.pours[index], 0
    while same < pour.loads and table.starts[pour.first + same] == move.before[pour.first + same]:
        same += 1
    book_tail(grid, table, index, same, -1)
    _copy_pour(grid, index, move.before, table.starts)
    book_tail(grid, table, index, same, 1)


@helper
def _try_move(grid: Grid, table: Timetable, move: Scratch, tolerance: int) -> int:
    """Keep the move if it adds at most `tolerance`. Returns the change in cost."""
    moved = move.pours[: _choose(grid, table.starts, move)]
    change = 0
    for index in moved:
        change -= _pour_cost(grid, table.starts, index)
        _copy_pour(grid, index, table.starts, move.before)
        _take_out(grid, table, index, move.keep[index])
    for index in moved:
        if change <= tolerance:
            change += _put_back(grid, table, move, index, tolerance - change)
    if change <= tolerance:
        return change
    for index in moved:
        _undo(grid, table, move, index)
    return 0


@kernel
def anneal(grid: Grid, table: Timetable, best: np.ndarray, temperature: float, moves: int, seed: int) -> int:
    """Go on from `table.starts`, whose loads are not booked yet. `best` keeps the cheapest; returns its cost."""
    np.random.seed(seed)
    pours = len(grid.pours)
    move = Scratch(np.zeros(pours, np.int64), np.zeros(pours, np.int64), np.zeros(len(best), np.int64))
    cost = best_cost = 0
    for index in range(pours):
        book_tail(grid, table, index, 0, 1)
        cost += _pour_cost(grid, table.starts, index)
        best_cost += _pour_cost(grid, best, index)
    for _ in range(moves):
        cost += _try_move(grid, table, move, int(-temperature * np.log(1 - np.random.random())))
        if cost < best_cost:
            best_cost = cost
            for load in range(len(best)):
                best[load] = table.starts[load]
    return best_cost
