"""Dynamic programming through the day, tick by tick: when the bay is free, load for some pour or wait.

With room for every state that is neither beaten nor hopeless, it is exact. With less it is a beam search, and the
least lower bound that it had to drop is a lower bound.
"""

from typing import NamedTuple

import numpy as np

from rmcdp.solvers.exact.single_bay.kernels.data import Grid
from rmcdp.solvers.exact.single_bay.kernels.dominance import (
    Buckets,
    beaten_by_equal,
    beaten_by_leader,
    count_alike,
    enter,
    packed_times,
)
from rmcdp.solvers.exact.single_bay.kernels.states import (
    PriceTables,
    copy_row,
    gains_by_waiting,
    key_of,
    load_cost,
    lower_bound,
    send_load,
)
from rmcdp.solvers.jit.decorators import helper, kernel

TRAIL = np.dtype([("before", np.int32), ("pour", np.int16), ("tick", np.int16)], align=True)
PROGRESS = np.dtype(
    [
        ("cutoff", np.int64),  # only plans that cost less are sought
        ("bound", np.int64),  # no plan costs less; starts at the cutoff
        ("bound_only", np.int64),  # whether to give up on plans that cost more than the bound
        ("width", np.int64),
        ("most_alike", np.int64),  # keeps a beam varied: the most states a tick with the same loads sent; 0 is any
        ("best_trail", np.int64),
        ("trails", np.int64),
        ("tick", np.int64),
        ("visited", np.int64),  # of this tick's states
        ("kept", np.int64),
    ],
    align=True,
)
ROOM_PER_WIDTH = 4


class Layers(NamedTuple):
    """The states of the next few ticks, in a ring."""

    rows: np.ndarray
    states: np.ndarray
    counts: np.ndarray
    order: np.ndarray
    """This tick's states, the most promising first."""
    trail: np.ndarray
    """Every load sent, linked to the one before it."""


@helper
def _hopeless(progress: np.ndarray, value: float) -> bool:
    return value > (progress[0].bound if progress[0].bound_only else progress[0].cutoff) - 1


@helper
def _drop(progress: np.ndarray, value: float) -> None:
    progress[0].bound = min(progress[0].bound, int(np.ceil(value)))


@helper
def _admit(
    grid: Grid,
    tables: PriceTables,
    layers: Layers,
    progress: np.ndarray,
    tick: int,
    cost: int,
    trail: int,
    waited: bool,
) -> bool:
    """Keep the row just written at the end of this tick's layer, if it is worth keeping and there is room."""
    ring = tick % len(layers.counts)
    count = layers.counts[ring]
    row = layers.rows[ring, count]
    value = lower_bound(grid, tables, row, cost, tick)
    if _hopeless(progress, value):
        return False
    room = (ROOM_PER_WIDTH if waited else ROOM_PER_WIDTH - 1) * progress[0].width
    if count >= room or trail >= len(layers.trail):
        _drop(progress, value)
        return False
    state = layers.states[ring, count]
    state.cost, state.lower_bound, state.key, state.trail, state.waited = (
        cost,
        value,
        key_of(tables, row),
        trail,
        waited,
    )
    layers.counts[ring] += 1
    return True


@helper
def _expand(grid: Grid, tables: PriceTables, layers: Layers, progress: np.ndarray, tick: int, place: int) -> None:
    ring, pours = tick % len(layers.counts), len(grid.pours)
    row, state = layers.rows[ring, place], layers.states[ring, place]
    loaded, waited = (tick + grid.loading) % len(layers.counts), (tick + 1) % len(layers.counts)
    truck = row[2 * pours] if len(grid.truck_ready) else 0
    passed_up = state.waited and grid.open[tick - 1] and truck < tick
    for index in range(pours if grid.open[tick] and truck <= tick else 0):
        pour, sent, due = grid.pours[index], row[index], row[pours + index]
        if sent == pour.loads or due > tick or (sent == 0 and tick > pour.deadline):
            continue
        if passed_up and due < tick and not gains_by_waiting(grid, tables, index, sent, tick):
            continue
        child = layers.rows[loaded, layers.counts[loaded]]
        copy_row(row, child)
        send_load(grid, child, index, tick)
        cost, trail = state.cost + load_cost(grid, index, sent, tick), progress[0].trails
        if _admit(grid, tables, layers, progress, tick + grid.loading, cost, trail, False):
            step = layers.trail[trail]
            step.before, step.pour, step.tick = state.trail, index, tick
            progress[0].trails += 1
    copy_row(row, layers.rows[waited, layers.counts[waited]])
    _admit(grid, tables, layers, progress, tick + 1, state.cost, state.trail, True)


@helper
def _is_complete(grid: Grid, row: np.ndarray) -> bool:
    for index in range(len(grid.pours)):  # noqa: SIM110 (Numba compiles no generator expressions)
        if row[index] < grid.pours[index].loads:
            return False
    return True


@helper
def _rank(grid: Grid, row: np.ndarray, value: float, tick: int) -> float:
    """The lower bound, with ties broken so that a state comes before those it beats."""
    pours, lag = len(grid.pours), 0
    for index in range(pours):
        lag += max(row[pours + index], tick) - 100 * row[index]
    for place in range(2 * pours, len(row)):
        lag += max(row[place], tick)
    return value + lag * 1e-9


@helper
def _visit(grid: Grid, tables: PriceTables, layers: Layers, buckets: Buckets, progress: np.ndarray, place: int) -> None:
    tick = progress[0].tick
    rows, states = layers.rows[tick % len(layers.counts)], layers.states[tick % len(layers.counts)]
    state = states[place]
    if _hopeless(progress, state.lower_bound):
        return
    if _is_complete(grid, rows[place]):
        progress[0].cutoff, progress[0].best_trail = state.cost, state.trail
        _drop(progress, state.cost)
    elif progress[0].kept == progress[0].width:
        _drop(progress, state.lower_bound)
    elif tick < len(grid.open):
        times = packed_times(grid, rows[place], tick)
        if beaten_by_equal(grid, tables, buckets, rows, states, place, times, tick):
            return
        if progress[0].most_alike and count_alike(buckets, state.key, tick) >= progress[0].most_alike:
            _drop(progress, state.lower_bound)
            return
        if not beaten_by_leader(grid, tables, buckets, rows, states, place, times, tick):
            progress[0].kept += 1
            _expand(grid, tables, layers, progress, tick, place)
        enter(buckets, states, place, times, tick)


@kernel
def advance(grid: Grid, tables: PriceTables, layers: Layers, buckets: Buckets, progress: np.ndarray, work: int) -> int:
    """Go on for about this much work, counted in steps of about 10 ns. Returns the work done; 0 at the end."""
    now, buckets.work[0] = progress[0], 0
    state_work = 40 + layers.rows.shape[2]
    while now.tick < len(grid.open) + grid.loading and buckets.work[0] < work:
        ring = now.tick % len(layers.counts)
        count = layers.counts[ring]
        if count and now.visited == 0:
            ranks = np.empty(count)
            for place in range(count):
                ranks[place] = _rank(grid, layers.rows[ring, place], layers.states[ring, place].lower_bound, now.tick)
            for position, place in enumerate(np.argsort(ranks)):
                layers.order[position] = place
        while now.visited < count and buckets.work[0] < work:
            _visit(grid, tables, layers, buckets, progress, layers.order[now.visited])
            now.visited += 1
            buckets.work[0] += state_work
        if now.visited == count:
            layers.counts[ring] = buckets.used[0] = now.visited = now.kept = 0
            now.tick += 1
    return buckets.work[0]
