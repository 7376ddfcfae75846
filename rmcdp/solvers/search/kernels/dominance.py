"""Dropping a state because another has cost no more and is no further behind in any way."""

from typing import NamedTuple

import numpy as np

from rmcdp.solvers.search.kernels.data import Grid
from rmcdp.solvers.search.kernels.jit import helper
from rmcdp.solvers.search.kernels.states import Guide, gains_by_waiting, load_cost

_ANY_TIME = 32_000


class Rivals(NamedTuple):
    """The states of one tick that were looked at so far, in a hash table with chaining."""

    heads: np.ndarray
    links: np.ndarray
    least: np.ndarray
    most: np.ndarray
    """With `least`, scratch rows: the range in which a rival's row must lie."""


@helper
def _bucket(rivals: Rivals, key: int) -> int:
    return (key >> 20) & (len(rivals.heads) - 1)


@helper
def enter(rivals: Rivals, states: np.ndarray, state: int) -> None:
    bucket = _bucket(rivals, states[state].key)
    rivals.links[state] = rivals.heads[bucket]
    rivals.heads[bucket] = state


@helper
def clear(rivals: Rivals, states: np.ndarray, count: int) -> None:
    for state in range(count):
        rivals.heads[_bucket(rivals, states[state].key)] = -1


@helper
def _has_rival(rivals: Rivals, rows: np.ndarray, states: np.ndarray, key: int, cost: int) -> bool:
    rival = rivals.heads[_bucket(rivals, key)]
    while rival >= 0:
        if states[rival].cost <= cost and states[rival].key == key:
            outside = False
            for place in range(rows.shape[1]):
                outside |= (rows[rival, place] < rivals.least[place]) | (rows[rival, place] > rivals.most[place])
            if not outside:
                return True
        rival = rivals.links[rival]
    return False


@helper
def beaten_by_equal(
    grid: Grid, guide: Guide, rivals: Rivals, rows: np.ndarray, states: np.ndarray, state: int, tick: int
) -> bool:
    """By a state that has sent the same loads."""
    pours, row = len(grid.pours), rows[state]
    for index in range(pours):
        due = row[pours + index]
        rivals.least[index] = rivals.most[index] = row[index]
        rivals.least[pours + index] = due if guide.exact[index] else 0
        rivals.most[pours + index] = due if guide.exact[index] else max(due, tick)
    for place in range(len(grid.truck_ready)):
        rivals.most[2 * pours + place] = min(_ANY_TIME, max(row[2 * pours + place], tick + place * grid.loading))
    return _has_rival(rivals, rows, states, states[state].key, states[state].cost)


@helper
def beaten_by_leader(
    grid: Grid, guide: Guide, rivals: Rivals, rows: np.ndarray, states: np.ndarray, state: int, tick: int
) -> bool:
    """By a state that has sent one load more. Call `beaten_by_equal` first, which sets the range."""
    pours, row = len(grid.pours), rows[state]
    for index in range(pours):
        pour, sent, due = grid.pours[index], row[index], rivals.most[pours + index]
        too_soon = pour.release + sent * pour.min_gap + grid.loading > tick
        if sent == pour.loads or too_soon or gains_by_waiting(grid, guide, index, sent):
            continue
        rivals.least[index] = rivals.most[index] = sent + 1
        rivals.most[pours + index] = _ANY_TIME
        cost = states[state].cost + load_cost(grid, index, sent, due)
        if _has_rival(rivals, rows, states, states[state].key + guide.salt[index], cost):
            return True
        rivals.least[index] = rivals.most[index] = sent
        rivals.most[pours + index] = due
    return False
