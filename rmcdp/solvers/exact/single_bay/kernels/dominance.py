"""Dropping a state because another has cost no more and is no further behind in any way."""

from typing import NamedTuple

import numpy as np

from rmcdp.solvers.exact.single_bay.kernels.data import Grid
from rmcdp.solvers.exact.single_bay.kernels.states import PriceTables, load_cost, span_end, starts_dearer_early
from rmcdp.solvers.jit.decorators import helper

_ANY_TIME = 32_000
_LANES = 8
_LANE_TOPS = int.from_bytes(b"\x80" * _LANES, "little", signed=True)
_FIRST_ROOM = 4
_BATCH = 64
"""So many entries are compared at once, in vector instructions."""
ENTRIES_A_STATE = 4
"""The most that buckets need, as each moves to twice the room when it is full."""

BUCKET = np.dtype([("key", np.int64), ("until", np.int64), ("first", np.int64), ("count", np.int64)])
"""The states with one key are entries `first` onwards. From tick `until` on, the bucket is free."""


class Buckets(NamedTuple):
    """The states of one tick that were looked at so far, by key. The entries of a bucket lie side by side."""

    table: np.ndarray
    """Of BUCKET, with open addressing."""
    times: np.ndarray
    costs: np.ndarray
    states: np.ndarray
    """These three are by entry."""
    used: np.ndarray
    """How many entries are handed out."""
    work: np.ndarray
    least: np.ndarray
    most: np.ndarray
    """With `least`, scratch rows: the range in which a better state's row must lie."""


@helper
def _find(buckets: Buckets, key: int, tick: int) -> int:
    """This key's bucket, or else a free one."""
    table, mask = buckets.table, len(buckets.table) - 1
    place = (key >> 20) & mask
    while table[place].until > tick and table[place].key != key:
        place = (place + 1) & mask
    return place


@helper
def count_alike(buckets: Buckets, key: int, tick: int) -> int:
    bucket = buckets.table[_find(buckets, key, tick)]
    return bucket.count if bucket.until > tick else 0


@helper
def _pour_lanes(grid: Grid) -> int:
    return _LANES - 3 if len(grid.truck_ready) else _LANES


@helper
def packed_times(grid: Grid, row: np.ndarray, tick: int) -> int:
    """Packs a row's times into eight bytes, each of which grows with them. One subtraction then compares two rows."""
    pours, trucks, lanes, packed, lane = len(grid.pours), len(grid.truck_ready), _pour_lanes(grid), 0, 0
    for index in range(pours):
        ahead = max(0, row[pours + index] - tick) if row[index] else 0
        packed += min(ahead, 127 - (packed >> 8 * lane & 127)) << 8 * lane
        lane = lane + 1 if lane + 1 < lanes else 0
    for lane in range(lanes, _LANES):
        place = min(trucks - 1, (lane - lanes) * max(1, trucks // 4))
        packed |= min(127, max(0, row[2 * pours + place] - tick - place * grid.loading)) << 8 * lane
    return packed


@helper
def enter(buckets: Buckets, states: np.ndarray, state: int, times: int, tick: int) -> None:
    bucket = buckets.table[_find(buckets, states[state].key, tick)]
    if bucket.until <= tick:
        bucket.key, bucket.until, bucket.count = states[state].key, tick + 1, 0
    count = bucket.count
    if count == 0 or (count >= _FIRST_ROOM and count & (count - 1) == 0):
        old, new = bucket.first, buckets.used[0]
        bucket.first, buckets.used[0] = new, new + max(_FIRST_ROOM, 2 * count)
        for place in range(count):
            buckets.times[new + place] = buckets.times[old + place]
            buckets.costs[new + place] = buckets.costs[old + place]
            buckets.states[new + place] = buckets.states[old + place]
    entry, bucket.count = bucket.first + count, count + 1
    buckets.times[entry], buckets.costs[entry], buckets.states[entry] = times, states[state].cost, state


@helper
def _may_be_better(own_times: int, own_cost: int, times: int, cost: int) -> bool:
    return (((times | _LANE_TOPS) - own_times) & _LANE_TOPS == _LANE_TOPS) & (own_cost <= cost)


@helper
def _is_in_range(buckets: Buckets, row: np.ndarray) -> bool:
    outside = False
    for place in range(len(row)):
        outside |= (row[place] < buckets.least[place]) | (row[place] > buckets.most[place])
    return not outside


@helper
def _has_better(buckets: Buckets, rows: np.ndarray, key: int, cost: int, times: int, tick: int) -> bool:
    bucket = buckets.table[_find(buckets, key, tick)]
    end = bucket.first + bucket.count if bucket.until > tick else 0
    for first in range(bucket.first, end, _BATCH):
        own_times, costs = buckets.times[first : min(end, first + _BATCH)], buckets.costs[first:end]
        buckets.work[0] += 2 + len(own_times) // 16
        hits = 0
        for place in range(len(own_times)):
            hits |= _may_be_better(own_times[place], costs[place], times, cost) << place
        place = 0
        while hits:
            if hits & 1:
                buckets.work[0] += 3
                if _is_in_range(buckets, rows[buckets.states[first + place]]):
                    return True
            hits, place = hits >> 1 & (2**63 - 1), place + 1
    return False


@helper
def beaten_by_equal(
    grid: Grid,
    tables: PriceTables,
    buckets: Buckets,
    rows: np.ndarray,
    states: np.ndarray,
    state: int,
    times: int,
    tick: int,
) -> bool:
    """Whether a state that has sent the same loads is at least as good."""
    pours, row = len(grid.pours), rows[state]
    for index in range(pours):
        due = row[pours + index]
        buckets.least[index] = buckets.most[index] = row[index]
        buckets.least[pours + index], buckets.most[pours + index] = 0, max(due, tick)
        if tables.exact[index]:
            end = span_end(tables, index, due)
            buckets.least[pours + index] = end + 1 - tables.span[index]
            buckets.most[pours + index] = min(end, max(due, tick))
    for place in range(len(grid.truck_ready)):
        buckets.most[2 * pours + place] = min(_ANY_TIME, max(row[2 * pours + place], tick + place * grid.loading))
    return _has_better(buckets, rows, states[state].key, states[state].cost, times, tick)


@helper
def beaten_by_leader(
    grid: Grid,
    tables: PriceTables,
    buckets: Buckets,
    rows: np.ndarray,
    states: np.ndarray,
    state: int,
    times: int,
    tick: int,
) -> bool:
    """Whether a state that has sent one load more is at least as good.

    Call `beaten_by_equal` first, which sets the range.
    """
    pours, row, lanes = len(grid.pours), rows[state], _pour_lanes(grid)
    for index in range(pours):
        pour, sent, due = grid.pours[index], row[index], buckets.most[pours + index]
        too_soon = pour.release + sent * pour.min_gap + grid.loading > tick
        if sent == pour.loads or too_soon or tables.exact[index] or starts_dearer_early(grid, index, sent):
            continue
        buckets.least[index] = buckets.most[index] = sent + 1
        buckets.most[pours + index] = _ANY_TIME
        key, cost = states[state].key + tables.salt[index], states[state].cost + load_cost(grid, index, sent, due)
        if _has_better(buckets, rows, key, cost, times | 127 << 8 * (index % lanes), tick):
            return True
        buckets.least[index] = buckets.most[index] = sent
        buckets.most[pours + index] = due
    return False
