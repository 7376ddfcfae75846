"""Choosing loads to take out. Their orders are queued, to be recreated."""

import numpy as np

from rmcdp.solvers.search.kernels.jit import helper
from rmcdp.solvers.search.moves.chance import below, uniform
from rmcdp.solvers.search.moves.data import NONE, Data, State
from rmcdp.solvers.search.moves.recreate import count_unserved, remove_from
from rmcdp.solvers.search.moves.tours import node_at, remove


@helper
def enqueue(data: Data, state: State, order: int) -> None:
    if not state.is_queued[order]:
        state.is_queued[order] = True
        state.queue[state.counts.queued] = order
        state.counts.queued += 1
        if state.nodes[data.orders[order].first].truck == NONE:
            count_unserved(state.totals, data.orders[order], -1)


@helper
def _take_out(data: Data, state: State, index: int, whole: float) -> None:
    """The load; or by chance, and the likelier the shorter it is, its whole pour or the rest of it."""
    order = data.orders[state.nodes[index].order]
    enqueue(data, state, state.nodes[index].order)
    draw = uniform(state.counts) * (1 + data.settings.long_pour * order.left / order.largest)
    if draw < whole:
        remove_from(data, state, order.first)
    elif draw < whole * (1 + data.settings.rest):
        remove_from(data, state, index)
    else:
        remove(data, state, index)


@helper
def _clear_bay(data: Data, state: State, plant: int, first: int, last: int, whole: float) -> None:
    for minute in range(max(first, 0), min(last + 1, state.bays.shape[1])):
        if state.bays[plant, minute] >= 0:
            _take_out(data, state, state.bays[plant, minute], whole)


@helper
def _clear_tours(data: Data, state: State, plant: int, minute: int, whole: float) -> None:
    """A few loads in a row from each of a few trucks, mostly those that load at this plant."""
    nodes, counts, settings = state.nodes, state.counts, data.settings
    trucks = 1 + below(counts, settings.most_trucks)
    anywhere = uniform(counts) < settings.any_plant
    for _ in range(40 * trucks):
        counts.work += 1
        truck = nodes[2 * len(data.kind_of) + below(counts, len(nodes) - 2 * len(data.kind_of))].truck
        if truck == NONE:
            continue
        at = node_at(nodes, state.cursors, truck, max(0, minute - below(counts, settings.spread)))
        if nodes[at].order == NONE or nodes[at].free < minute - settings.spread:
            at = nodes[at].after
        if nodes[at].order == NONE or nodes[at].load_start > minute + 2 * settings.spread:
            continue
        if anywhere or nodes[at].plant == plant:
            for _ in range(1 + below(counts, settings.most_in_a_row)):
                if nodes[at].order == NONE or nodes[at].truck == NONE:
                    break
                index, at = at, nodes[at].after
                _take_out(data, state, index, whole)
            trucks -= 1
            if not trucks:
                return


@helper
def _enqueue_unserved(data: Data, state: State, minute: int) -> None:
    """A few of the orders without loads that could be served about then."""
    count, start = (
        below(state.counts, state.counts.queued + data.settings.most_unserved),
        below(state.counts, len(data.orders)),
    )
    state.counts.work += len(data.orders) // 4
    for step in range(len(data.orders)):
        index = (start + step) % len(data.orders)
        order = data.orders[index]
        if (
            count
            and state.nodes[order.first].truck == NONE
            and not state.is_queued[index]
            and (
                order.release - 2 * data.settings.spread <= minute <= order.finish_by + data.settings.spread
                and uniform(state.counts) < 0.7
            )
        ):
            enqueue(data, state, index)
            count -= 1


@helper
def _pick_load(data: Data, state: State) -> int:
    """A load, or the first node of an order without any. Loads that keep a site waiting are likelier."""
    nodes, counts, first = state.nodes, state.counts, 2 * len(data.kind_of)
    draw = uniform(counts)
    if draw < data.settings.by_waiting:
        for _ in range(30):
            index = first + below(counts, len(nodes) - first)
            if nodes[index].truck != NONE and nodes[index].wait * nodes[index].rate > 0:
                return index
    order = data.orders[below(counts, len(data.orders))]
    if state.totals.unplaced and draw > 0.5:
        for _ in range(len(data.orders)):
            if nodes[order.first].truck == NONE and order.decline_cost == np.inf:
                break
            order = data.orders[below(counts, len(data.orders))]
    elif uniform(counts) < data.settings.by_load:
        order = data.orders[nodes[first + below(counts, len(nodes) - first)].order]
    index = order.first + below(counts, order.end - order.first)
    while index > order.first and nodes[index].truck == NONE:
        index = order.first + below(counts, index - order.first)
    return index


@helper
def ruin(data: Data, state: State) -> None:
    nodes, counts, settings = state.nodes, state.counts, data.settings
    index = _pick_load(data, state)
    load, order = nodes[index], data.orders[nodes[index].order]
    truck, plant, minute = load.truck, load.plant, load.load_start
    whole, draw = uniform(counts) * settings.whole, uniform(counts)
    if truck == NONE:
        route = data.routes[order.first_route + below(counts, order.end_route - order.first_route)]
        plant, minute = (
            route.plant,
            order.release - route.haul + below(counts, max(1, min(order.finish_by - order.release, 120))),
        )
        enqueue(data, state, load.order)
    elif draw < settings.empty_truck:
        for _ in range(settings.tournament):
            other = nodes[2 * len(data.kind_of) + below(counts, len(nodes) - 2 * len(data.kind_of))].truck
            if other != NONE and nodes[2 * other].loads < nodes[2 * truck].loads:
                truck = other
        plant, minute = nodes[nodes[2 * truck].after].plant, nodes[nodes[2 * truck].after].load_start
        while nodes[2 * truck].loads:
            _take_out(data, state, nodes[2 * truck].after, whole)
    else:
        _take_out(data, state, index, whole * settings.seed_whole)
    draw = uniform(counts)
    if (
        draw < settings.by_bay
        and state.prices.wait >= 0
        and data.rates.minutes_a_unit[plant] + data.plants[plant].min_loading > 0
    ):
        _clear_bay(
            data,
            state,
            plant,
            minute - below(counts, settings.bay_reach),
            minute + below(counts, settings.bay_reach),
            whole,
        )
    elif draw < 1 - settings.alone:
        _clear_tours(data, state, plant, minute, whole)
    if state.totals.unplaced or state.totals.declined:
        _enqueue_unserved(data, state, minute)
    for place in range(counts.queued - 1, 0, -1):
        lowest = 1 if draw * 1000 % 1 < settings.seed_first else 0
        other = lowest + below(counts, place + 1 - lowest)
        state.queue[place], state.queue[other] = state.queue[other], state.queue[place]
    last = counts.queued - 1
    state.queue[0], state.queue[last] = state.queue[last], state.queue[0]
