"""Dropping a state because another has cost no more and is no further behind in any way."""

from typing import NamedTuple

import numpy as np

from rmcdp.solvers.search.kernels.jit import helper
from rmcdp.solvers.single_bay.kernels.data import Grid
from rmcdp.solvers.single_bay.kernels.states import Guide, load_cost, span_end, starts_dearer_early

_ANY_TIME = 32_000

ENTRY = np.dtype([("key", np.int64), ("cost", np.int64), ("sketch", np.int64), ("next", np.int64)])
_LANE_TOPS = 0x0080808080808080


class Rivals(NamedTuple):
    """The states of one tick that were looked at so far, in a hash table with chaining."""

    heads: np.ndarray
    entries: np.ndarray
    visits: np.ndarray
    """Counts the entries visited, as a measure of work."""
    least: np.ndarray
    most: np.ndarray
    """With `least`, scratch rows: the range in which a rival's row must lie."""


@helper
def _bucket(rivals: Rivals, key: int) -> int:
    return (key >> 20) & (len(rivals.heads) - 1)


@helper
def _pour_lanes(grid: Grid) -> int:
    return 4 if len(grid.truck_ready) else 7


@helper
def _sketch(grid: Grid, row: np.ndarray, tick: int) -> int:
    """A row's times squeezed into seven bytes, each of which grows with them: one subtraction rules out most rivals."""
    pours, trucks, sketch = len(grid.pours), len(grid.truck_ready), 0
    lanes = _pour_lanes(grid)
    for lane in range(7):
        ahead = 0
        if lane < lanes:
            for index in range(lane, pours, lanes):
                ahead += max(0, row[pours + index] - tick) if row[index] else 0
        else:
            place = min(trucks - 1, (lane - lanes) * max(1, trucks // 4))
            ahead = max(0, row[2 * pours + place] - tick - place * grid.loading)
        sketch |= min(127, ahead) << (8 * lane)
    return sketch


@helper
def enter(grid: Grid, rivals: Rivals, rows: np.ndarray, states: np.ndarray, state: int, tick: int) -> None:
    bucket, entry = _bucket(rivals, states[state].key), rivals.entries[state]
    entry.key, entry.cost, entry.next = states[state].key, states[state].cost, rivals.heads[bucket]
    entry.sketch = _sketch(grid, rows[state], tick)
    rivals.heads[bucket] = state


@helper
def clear(rivals: Rivals, states: np.ndarray, count: int) -> None:
    for state in range(count):
        rivals.heads[_bucket(rivals, states[state].key)] = -1


@helper
def count_alike(rivals: Rivals, key: int) -> int:
    count, rival = 0, rivals.heads[_bucket(rivals, key)]
    while rival >= 0:
        count += rivals.entries[rival].key == key
        rival = rivals.entries[rival].next
    return count


@helper
def _has_rival(rivals: Rivals, rows: np.ndarray, key: int, cost: int, sketch: int) -> bool:
    rival = rivals.heads[_bucket(rivals, key)]
    while rival >= 0:
        entry = rivals.entries[rival]
        rivals.visits[0] += 1
        no_later = ((sketch | _LANE_TOPS) - entry.sketch) & _LANE_TOPS == _LANE_TOPS
        if no_later & (entry.cost <= cost) & (entry.key == key):
            outside = False
            for place in range(rows.shape[1]):
                outside |= (rows[rival, place] < rivals.least[place]) | (rows[rival, place] > rivals.most[place])
            if not outside:
                return True
        rival = entry.next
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
        rivals.least[pours + index], rivals.most[pours + index] = 0, max(due, tick)
        if guide.exact[index]:
            end = span_end(guide, index, due)
            rivals.least[pours + index], rivals.most[pours + index] = (
                end + 1 - guide.grain[index],
                min(end, max(due, tick)),
            )
    for place in range(len(grid.truck_ready)):
        rivals.most[2 * pours + place] = min(_ANY_TIME, max(row[2 * pours + place], tick + place * grid.loading))
    return _has_rival(rivals, rows, states[state].key, states[state].cost, _sketch(grid, row, tick))


@helper
def beaten_by_leader(
    grid: Grid, guide: Guide, rivals: Rivals, rows: np.ndarray, states: np.ndarray, state: int, tick: int
) -> bool:
    """By a state that has sent one load more. Call `beaten_by_equal` first, which sets the range."""
    pours, row = len(grid.pours), rows[state]
    sketch, lanes = _sketch(grid, row, tick), _pour_lanes(grid)
    for index in range(pours):
        pour, sent, due = grid.pours[index], row[index], rivals.most[pours + index]
        too_soon = pour.release + sent * pour.min_gap + grid.loading > tick
        if sent == pour.loads or too_soon or guide.exact[index] or starts_dearer_early(grid, index, sent):
            continue
        rivals.least[index] = rivals.most[index] = sent + 1
        rivals.most[pours + index] = _ANY_TIME
        cost = states[state].cost + load_cost(grid, index, sent, due)
        if _has_rival(rivals, rows, states[state].key + guide.salt[index], cost, sketch | 127 << 8 * (index % lanes)):
            return True
        rivals.least[index] = rivals.most[index] = sent
        rivals.most[pours + index] = due
    return False
