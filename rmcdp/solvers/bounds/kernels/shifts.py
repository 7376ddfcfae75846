"""Each group of trucks' most gainful shift at given prices, where drivers' time has rules or a cost."""

import math

import numpy as np

from rmcdp.solvers.bounds.kernels.data import NEVER, NONE, ArrayRecord, Drivers
from rmcdp.solvers.jit.decorators import helper, kernel

_NEGLIGIBLE = 8.0
"""A shift that is dearer than the best by this many times the softness gets no share."""


@helper
def _column(drivers: Drivers, ahead: np.ndarray, minute: int) -> int:
    return min(max(minute - drivers.origin, 0), ahead.shape[1] - 1)


@helper
def _best_entry(drivers: Drivers, ahead: np.ndarray, index: int, start: int) -> tuple[float, int, int]:
    """Returns the cost of going to work for a shift that starts then, and the row and column at which it does."""
    least, best_row, best_column = NEVER, 0, 0
    for entry in drivers.entries[index]:
        minute = entry.arrive if drivers.groups[index].began != NONE else start + entry.transfer
        column = _column(drivers, ahead, minute)
        is_in_time = minute >= entry.arrive or column == ahead.shape[1] - 1
        if is_in_time and entry.cost - ahead[entry.row, column] < least:
            least, best_row, best_column = entry.cost - ahead[entry.row, column], entry.row, column
    return least, best_row, best_column


@helper
def _cheapest_break(drivers: Drivers, ahead: np.ndarray, index: int) -> tuple[float, int, int]:
    """Returns what the truck forgoes during the break at the least, and the row and minute for that."""
    group, least, best_row, best_minute = drivers.groups[index], NEVER, 0, 0
    for entry in drivers.entries[index]:
        for minute in range(group.break_from, group.break_by + 1):
            ends = _column(drivers, ahead, minute + group.break_minutes)
            cost = ahead[entry.row, _column(drivers, ahead, minute)] - ahead[entry.row, ends]
            if cost < least:
                least, best_row, best_minute = cost, entry.row, minute
    return least, best_row, best_minute


@helper
def _needs_break(group: ArrayRecord, start: int, end: int) -> bool:
    return start < group.break_from and end > group.break_by + group.break_minutes


@helper
def _shift_cost(drivers: Drivers, group: ArrayRecord, minutes: int) -> float:
    overtime = max(0, minutes - group.overtime_after)
    return drivers.paid_cost * max(minutes, group.min_paid) + drivers.overtime_cost * overtime


@helper
def _go_through(
    drivers: Drivers,
    ahead: np.ndarray,
    events: np.ndarray,
    index: int,
    grid: tuple[int, int],
    shares: tuple[float, float, float],
) -> tuple[float, float]:
    """Returns the least cost of the shifts on this grid of minutes, or 0 if staying at home is less, and their weight.

    grid: an offset and a step.
    shares: a cost with the weight 1, the softness, and the trucks to enter in `events` for a weight of 1.
    """
    (offset, step), (reference, softness, trucks) = grid, shares
    group, last = drivers.groups[index], drivers.origin + ahead.shape[1] - 1
    break_cost, break_row, break_minute = _cheapest_break(drivers, ahead, index)
    least, weight, resting = 0.0, 0.0, 0.0
    starts = (group.first_start + offset, last + 1) if group.began == NONE else (group.began, group.began + 1)
    for start in range(starts[0], starts[1], step):
        entering, row, column = _best_entry(drivers, ahead, index, start)
        latest = max(min(start + group.longest, group.until, last), drivers.origin)
        for end in range(latest, min(max(start, drivers.origin), latest) - 1, -step):
            cost = entering + _shift_cost(drivers, group, end - start) + ahead[group.home_row, end - drivers.origin]
            cost += break_cost if _needs_break(group, start, end) else 0.0
            least = min(least, cost)
            if cost < reference + _NEGLIGIBLE * softness:
                share = math.exp((reference - cost) / softness)
                weight += share
                events[row, column] -= share * trucks
                events[group.home_row, end - drivers.origin] += share * trucks
                resting += share * trucks * _needs_break(group, start, end)
    events[break_row, _column(drivers, ahead, break_minute)] += resting
    events[break_row, _column(drivers, ahead, break_minute + group.break_minutes)] -= resting
    return least, weight


@kernel
def plan_shifts(
    drivers: Drivers, ahead: np.ndarray, events: np.ndarray, softness: float, offset: int, step: int
) -> float:
    """Returns what all trucks pay, which is at most 0. It is only the least possible with a `step` of 1.

    With any other step, each truck is entered in `events`, shared out over the shifts that are about as good as its
    best so that the prices swing less.
    """
    total = 0.0
    for index in range(len(drivers.groups)):
        count, reference, trucks = drivers.groups[index].count, -NEVER, 0.0
        # The first pass finds the least cost, the second the weights, and the third enters the trucks.
        for _ in range(1 if step == 1 else 3):
            least, weight = _go_through(drivers, ahead, events, index, (offset, step), (reference, softness, trucks))
            if reference == least:
                trucks = count / (weight + math.exp(least / softness))
            reference = least
        total += count * reference
    return total
