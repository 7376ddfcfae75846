"""The kernels: putting in an earlier plan, and moves that are kept or undone."""

import math

import numpy as np

from rmcdp.solvers.jit.decorators import helper, kernel
from rmcdp.solvers.search.kernels.bays import first_slot
from rmcdp.solvers.search.kernels.chance import any_load, any_of, below, uniform
from rmcdp.solvers.search.kernels.cost import energy, full_energy
from rmcdp.solvers.search.kernels.data import NEVER, NONE, ArrayRecord, Data, State
from rmcdp.solvers.search.kernels.hours.pumps import choose_pump
from rmcdp.solvers.search.kernels.move import count_unserved, keep_or_undo, remove_all
from rmcdp.solvers.search.kernels.recreate import recreate
from rmcdp.solvers.search.kernels.reference import by_reference
from rmcdp.solvers.search.kernels.ruin import ruin
from rmcdp.solvers.search.kernels.swaps import may_swap, swap, swap_driving, swap_extras
from rmcdp.solvers.search.kernels.timing import link
from rmcdp.solvers.search.kernels.tours import insert, is_far, list_visits, node_at, remove

_IDLE_TRUCK_CHANCE = 0.05
_DRAWS_FOR_A_NEAR_TRUCK = 8
_PUMP_STEP_MINUTES = 20


@helper
def _allowance(state: State) -> float:
    """How much worse this move may be. It is drawn beforehand, so that a hopeless move can be given up."""
    return -state.prices.temperature * math.log(1 - uniform(state.counts))


@helper
def _with_pump(data: Data, state: State, order: ArrayRecord, limit: float, attempt: int) -> bool:
    """Recreates the pour. A first pour that overruns the time for which its pump is free is tried again later."""
    not_before = 0
    while choose_pump(data, state, order, not_before, attempt == NONE):
        if recreate(data, state, order, limit, attempt):
            return True
        if attempt == NONE or order.job == NONE or state.wish.pump_from >= min(order.deadline, state.bays.shape[1]):
            break
        remove_all(data, state, order.first, order.pour_end)
        not_before = state.wish.pump_from + _PUMP_STEP_MINUTES
    return False


@helper
def _serve(data: Data, state: State, order: ArrayRecord, limit: float, is_move: bool) -> bool:
    """Recreates the pour, or else leaves it without loads. False if the move is then hopeless."""
    routes = order.end_route - order.first_route
    for attempt in range(min(routes, 1) if is_move else 2 * routes + 2 * (routes > 0)):
        order_limit = limit
        # Not always: two orders may be worth a truck that neither is worth alone.
        if state.nodes[order.first].truck == NONE and (not is_move or uniform(state.counts) < 0.5):
            order_limit = min(limit, energy(state) + order.decline_cost)
        if _with_pump(data, state, order, order_limit, NONE if is_move else attempt):
            return energy(state) <= limit
        if is_move and order.decline_cost == np.inf and not state.saved_totals.unplaced:
            return False
        remove_all(data, state, order.first, order.pour_end)
    count_unserved(state.totals, order, 1)
    return energy(state) <= limit


@helper
def _try_swap(data: Data, state: State, load: ArrayRecord) -> None:
    """Between this load's truck and another: the loads from about then on, or all."""
    nodes, counts, prices = state.nodes, state.counts, state.prices
    truck, other_truck = load.truck, any_load(data, state).truck
    for _ in range(_DRAWS_FOR_A_NEAR_TRUCK):
        if other_truck == NONE or is_far(state, load.plant, other_truck):
            other_truck = any_load(data, state).truck
    if other_truck == NONE or uniform(counts) < _IDLE_TRUCK_CHANCE:
        kind = below(counts, len(data.kinds))
        other_truck = min(state.tops[kind], data.kinds[kind].end - 1)
    if other_truck == truck:
        return
    one = load.before if uniform(counts) < 0.8 else 2 * truck
    other = node_at(nodes, state.cursors, other_truck, max(0, nodes[nodes[one].after].load_start - 1))
    minutes = swap_driving(data, nodes, one, other, one)
    if minutes != NEVER:
        empties = one == 2 * truck and nodes[other].after == 2 * other_truck + 1
        allowance, saved = _allowance(state) / 2, prices.truck if empties else 0.0
        added = prices.minute * minutes + swap_extras(data, nodes, one, other, one)
        if added - saved <= allowance and may_swap(data, nodes, one, other):
            limit = full_energy(state) + allowance
            swap(data, state, one, other)
            counts.work += 15
            keep_or_undo(data, state, limit)


@helper
def _anneal(data: Data, state: State, work: int) -> None:
    counts = state.counts
    for kind in range(len(data.kinds)):
        while state.tops[kind] > data.kinds[kind].first and not state.nodes[2 * state.tops[kind] - 2].loads:
            state.tops[kind] -= 1
    list_visits(state)
    is_move, work = not counts.is_building, counts.work + work
    while counts.work < work:
        limit, is_hopeful = np.inf, True
        state.wish.is_local = is_move and uniform(counts) < data.settings.local_chance
        if is_move:
            limit = full_energy(state) + _allowance(state)
            state.wish.pushes = data.settings.most_pushes if uniform(counts) < data.settings.push_chance else 0
            counts.work, counts.moves = counts.work + 30 + 2 * data.settings.swaps, counts.moves + 1
            ruin(data, state)
        while counts.queued:
            if not is_move and counts.work >= work:
                return
            counts.queued -= 1
            order = state.queue[counts.queued]
            state.is_queued[order] = False
            is_hopeful = is_hopeful and _serve(data, state, data.orders[order], limit, is_move)
        keep_or_undo(data, state, limit if is_hopeful else -np.inf)
        if not is_move:
            counts.is_building = False
            return
        load = state.nodes[any_of(counts, data.focus.nodes)]
        for _ in range(data.settings.swaps if load.truck != NONE else 0):
            _try_swap(data, state, load)


@helper
def _restore(data: Data, state: State, loads: np.ndarray) -> None:
    nodes = state.nodes
    for place in range(len(loads)):
        load = nodes[loads[place]]
        start, before = load.load_start, node_at(nodes, state.cursors, load.before, load.load_start)
        after = nodes[nodes[before].after]
        is_free = first_slot(state.bays, data.next_start, load.plant, load.load_end - start, start, start) != NEVER
        # The way home is judged at the end: a later load may open it.
        leaves_time = after.order == NONE or link(data, load, after) != NEVER
        if is_free and leaves_time and link(data, nodes[before], load) != NEVER:
            insert(data, state, loads[place], before)
    for truck in range(len(data.kind_of)):
        while nodes[nodes[2 * truck + 1].before].link == NEVER or nodes[2 * truck].breaks_shift:
            remove(data, state, nodes[2 * truck + 1].before)


@kernel
def anneal(data: Data, state: State, work: int) -> None:
    """Moves until this much work is done. While `is_building`, it gives the queued orders their first pours instead."""
    _anneal(by_reference(data), by_reference(state), work)


@kernel
def restore(data: Data, state: State, loads: np.ndarray) -> None:
    """Puts in as many of these loads as fit together. Each has its truck in `before`."""
    _restore(by_reference(data), by_reference(state), loads)
