"""The kernels: a first plan, and moves that are kept or undone."""

import math

import numpy as np

from rmcdp.solvers.search.kernels.jit import helper, kernel
from rmcdp.solvers.search.moves.chance import below, uniform
from rmcdp.solvers.search.moves.data import NEVER, NONE, Data, Record, State
from rmcdp.solvers.search.moves.insertion import first_slot
from rmcdp.solvers.search.moves.recreate import count_unserved, draw_wish, energy, recreate, remove_from
from rmcdp.solvers.search.moves.ruin import ruin
from rmcdp.solvers.search.moves.tours import (
    can_take,
    fill_bay,
    insert,
    link,
    links_around,
    node_at,
    relink,
    remove,
    swap,
)


@helper
def _copy_totals(source: Record, target: Record) -> None:
    target.minutes, target.trucks, target.unplaced, target.broken = (
        source.minutes,
        source.trucks,
        source.unplaced,
        source.broken,
    )
    target.waiting, target.declined, target.fleet, target.to_drive = (
        source.waiting,
        source.declined,
        source.fleet,
        source.to_drive,
    )


@helper
def _rank(data: Data, totals: Record) -> tuple[int, float, int, int]:
    trucks = data.minute_cost * totals.minutes + data.truck_cost * totals.trucks
    return totals.unplaced + totals.broken, totals.waiting + totals.declined + trucks, totals.trucks, totals.minutes


@helper
def _keep(data: Data, state: State) -> None:
    marks, counts = state.marks, state.counts
    for place in range(counts.touched):
        index = marks[place].touched
        state.saved[index], marks[index].is_touched = state.nodes[index], False
        if not marks[index].is_changed:
            marks[index].is_changed, marks[counts.changed].changed = True, index
            counts.changed += 1
    counts.touched = 0
    _copy_totals(state.totals, state.saved_totals)
    if _rank(data, state.totals) < _rank(data, state.best_totals):
        for place in range(counts.changed):
            index = marks[place].changed
            state.best[index], marks[index].is_changed = state.nodes[index], False
        counts.changed = 0
        _copy_totals(state.totals, state.best_totals)


@helper
def _undo(state: State) -> None:
    nodes, marks, counts = state.nodes, state.marks, state.counts
    for place in range(counts.touched):
        if nodes[marks[place].touched].truck != NONE:
            fill_bay(state.bays, nodes[marks[place].touched], NONE)
    for place in range(counts.touched):
        index = marks[place].touched
        nodes[index], marks[index].is_touched = state.saved[index], False
        if nodes[index].truck != NONE:
            fill_bay(state.bays, nodes[index], index)
    counts.touched = 0
    _copy_totals(state.saved_totals, state.totals)


@helper
def _settle(data: Data, state: State, limit: float) -> None:
    if energy(state.totals, state.prices) + state.prices.fault * state.totals.broken <= limit:
        _keep(data, state)
    else:
        _undo(state)


@helper
def _swap_stretches(data: Data, state: State, tries: int) -> None:
    """Between the truck of one load and others: the loads from about then on, or only the next few."""
    nodes, counts, prices, first = state.nodes, state.counts, state.prices, 2 * len(data.kind_of)
    load = nodes[first + below(counts, len(nodes) - first)]
    counts.work += 2 * tries
    for _ in range(tries if load.truck != NONE else 0):
        truck, other_truck = load.truck, nodes[first + below(counts, len(nodes) - first)].truck
        if other_truck == NONE:
            kind = below(counts, len(data.kinds))
            other_truck = min(state.tops[kind], data.kinds[kind].end - 1)
        if other_truck == truck:
            continue
        one = load.before if uniform(counts) < 0.8 else 2 * truck
        other = node_at(nodes, state.cursors, other_truck, max(0, nodes[nodes[one].after].load_start - 1))
        one_last, other_last = nodes[2 * truck + 1].before, nodes[2 * other_truck + 1].before
        if uniform(counts) < data.settings.stretch:
            one_last = nodes[one].after
            while nodes[one_last].after != 2 * truck + 1 and uniform(counts) < 0.5:
                one_last = nodes[one_last].after
            other_last = node_at(nodes, state.cursors, other_truck, nodes[one_last].free)
        minutes = relink(data.ways, nodes, other, one, one_last, nodes[other_last].after)
        if minutes >= NEVER:
            continue
        minutes += relink(data.ways, nodes, one, other, other_last, nodes[one_last].after)
        if minutes >= NEVER:
            continue
        minutes -= links_around(nodes, one, one_last) + links_around(nodes, other, other_last)
        allowance = -prices.temperature * data.settings.swap_heat * math.log(1 - uniform(counts))
        empties = one == 2 * truck and other == other_last
        if (
            prices.minute * minutes
            <= allowance + prices.truck * (1 if empties else data.settings.short_tour_discount / 4)
            and can_take(data, nodes, other_truck, one, one_last)
            and can_take(data, nodes, truck, other, other_last)
        ):
            limit = energy(state.totals, prices) + prices.fault * state.totals.broken + allowance
            swap(data, state, one, one_last, other, other_last)
            counts.work += 15
            _settle(data, state, limit)


@helper
def _restore(data: Data, state: State, index: int) -> None:
    """Puts in a load of an earlier plan, whose truck is in `before`, if its bay and its truck are free."""
    load, truck = state.nodes[index], state.nodes[index].before
    before = node_at(state.nodes, state.cursors, truck, load.load_start)
    loading = load.load_end - load.load_start
    is_free = first_slot(state.bays, data.next_start, load.plant, loading, load.load_start, load.load_start) != NEVER
    after = state.nodes[state.nodes[before].after]
    leaves_time = after.order == NONE or link(data.ways, load, after) != NEVER
    if is_free and leaves_time and link(data.ways, state.nodes[before], load) != NEVER:
        insert(data, state, index, before)


@kernel
def restore(data: Data, state: State, loads: np.ndarray) -> None:
    """Puts in as many of these loads as fit together."""
    for index in loads:
        _restore(data, state, index)
    for truck in range(len(data.kind_of)):
        end = state.nodes[2 * truck + 1]
        while state.nodes[end.before].link == NEVER:
            remove(data, state, end.before)


@kernel
def anneal(data: Data, state: State, work: int) -> None:
    """Moves until this much work is done. Orders in the queue at the start get their first pours before that."""
    nodes, counts, totals, prices = state.nodes, state.counts, state.totals, state.prices
    for kind in range(len(data.kinds)):
        while state.tops[kind] > data.kinds[kind].first and not nodes[2 * state.tops[kind] - 2].loads:
            state.tops[kind] -= 1
    work += counts.work
    while counts.work < work:
        is_move, limit = not counts.queued, np.inf
        if is_move:
            allowance = -prices.temperature * math.log(1 - uniform(counts))
            limit = energy(totals, prices) + prices.fault * totals.broken + allowance
            counts.work += 30
            ruin(data, state)
        is_hopeless = False
        while counts.queued:
            counts.queued -= 1
            order = data.orders[state.queue[counts.queued]]
            state.is_queued[state.queue[counts.queued]] = False
            attempt, attempts = 0, 0 if is_hopeless else 1 if is_move else 2 * (order.end_route - order.first_route) + 2
            while attempt < attempts:
                draw_wish(data, state, order, is_move, attempt)
                own_limit = limit
                if nodes[order.first].truck == NONE and (not is_move or uniform(counts) < 0.5):
                    own_limit = min(limit, energy(totals, prices) + order.decline_cost)
                if recreate(data, state, order, own_limit, is_move):
                    break
                is_hopeless = is_move and order.decline_cost == np.inf and not state.saved_totals.unplaced
                if not is_hopeless:
                    remove_from(data, state, order.first)
                attempt += 1
                if attempt == attempts:
                    count_unserved(totals, order, 1)
            is_hopeless |= energy(totals, prices) > limit
            if not is_move and counts.queued and counts.work >= work:
                return
        _settle(data, state, -np.inf if is_hopeless else limit)
        if not is_move:
            return
        _swap_stretches(data, state, data.settings.swaps)
