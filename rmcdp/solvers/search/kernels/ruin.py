"""Choosing loads to take out, all near one moment and mostly at one plant. Their orders are queued."""

import numpy as np

from rmcdp.solvers.jit.decorators import helper
from rmcdp.solvers.search.kernels.chance import any_of, below, uniform
from rmcdp.solvers.search.kernels.data import NONE, Data, State
from rmcdp.solvers.search.kernels.hours.pumps import held
from rmcdp.solvers.search.kernels.move import enqueue, remove_all
from rmcdp.solvers.search.kernels.tours import node_at, remove

_DRAWS_A_TRUCK = 40
_DRAWS_FOR_A_WAIT = 30
_TOURS_COMPARED = 6
_WINDOW = 120


@helper
def _take_out(data: Data, state: State, index: int, whole: float) -> None:
    """The load; or by chance, and the likelier the shorter it is, its whole pour or the rest of it."""
    order = data.orders[state.nodes[index].order]
    enqueue(data, state, state.nodes[index].order)
    draw = uniform(state.counts) * (1 + data.settings.long_pour * order.left / order.largest)
    if draw < 2 * whole:
        remove_all(data, state, order.first if draw < whole else index, order.end)
    else:
        remove(data, state, index)


@helper
def _clear_bay(data: Data, state: State, plant: int, minute: int, whole: float) -> None:
    first = max(0, minute - below(state.counts, data.settings.bay_minutes))
    for at in range(first, min(minute + 1 + below(state.counts, data.settings.bay_minutes), state.bays.shape[1])):
        if state.bays[plant, at] >= 0:
            _take_out(data, state, state.bays[plant, at], whole)


@helper
def _clear_tours(data: Data, state: State, plant: int, minute: int, whole: float, trucks: int) -> None:
    nodes, counts, reach = state.nodes, state.counts, data.settings.tour_minutes
    anywhere = uniform(counts) < data.settings.any_plant_chance
    for _ in range(_DRAWS_A_TRUCK * trucks):
        counts.work += 1
        truck = nodes[any_of(counts, data.focus.nodes)].truck
        if truck != NONE and trucks:
            at = node_at(nodes, state.cursors, truck, max(0, minute - below(counts, reach)))
            if nodes[at].order == NONE or nodes[at].free < minute - reach:
                at = nodes[at].after
            is_near = nodes[at].order != NONE and nodes[at].load_start <= minute + 2 * reach
            if is_near and (anywhere or nodes[at].plant == plant):
                _take_out(data, state, at, whole)
                trucks -= 1
        if not trucks:
            return


@helper
def _clear_pump(data: Data, state: State, index: int) -> None:
    """This order's whole pour, and another that holds a pump at about the time when this one could use it."""
    order = data.orders[data.orders[index].pour]
    until = max(order.release + order.least_unloading, held(data, state.nodes, data.jobs[order.job])[2])
    enqueue(data, state, index)
    remove_all(data, state, order.first, order.pour_end)
    first = below(state.counts, len(data.jobs))
    for step in range(len(data.jobs)):
        job = data.jobs[(first + step) % len(data.jobs)]
        pump, start, end = held(data, state.nodes, job)
        is_near = start < until + _WINDOW and end > order.release - _WINDOW
        if job.order != NONE and pump != NONE and is_near and data.allowed_pumps[order.job, pump]:
            enqueue(data, state, job.order)
            remove_all(data, state, data.orders[job.order].first, data.orders[job.order].pour_end)
            return


@helper
def _clear_pours(data: Data, state: State, minute: int) -> None:
    """A few whole pours that unload from about then on, to make room for an order that has no loads."""
    counts, settings = state.counts, data.settings
    wanted = 1 + below(counts, settings.most_pours)
    for _ in range(_DRAWS_A_TRUCK * wanted):
        counts.work += 1
        load = state.nodes[any_of(counts, data.focus.nodes)]
        if load.truck != NONE and -settings.tour_minutes <= load.unload_start - minute <= settings.pour_minutes:
            pour = data.orders[data.orders[load.order].pour]
            enqueue(data, state, load.order)
            remove_all(data, state, pour.first, pour.pour_end)
            wanted -= 1
            if not wanted:
                return


@helper
def _enqueue_unserved(data: Data, state: State, minute: int) -> None:
    """A few of the orders without loads that could be served about then."""
    counts, orders, reach = state.counts, len(data.orders), data.settings.tour_minutes
    wanted, start = below(counts, counts.queued + data.settings.most_unserved), below(counts, orders)
    counts.work += orders // 4
    for step in range(orders):
        index = (start + step) % orders
        order = data.orders[index]
        is_unserved = state.nodes[order.first].truck == NONE and order.pour == index and not state.is_queued[index]
        is_near = order.release - 2 * reach <= minute <= order.finish_by + reach
        if wanted and is_unserved and is_near and uniform(counts) < 0.7:
            enqueue(data, state, index)
            wanted -= 1


@helper
def _near_a_wait(data: Data, state: State) -> int:
    """A load for which a site waits, or one that shares its bay at about that time. NONE if the draws find none."""
    counts, reach = state.counts, data.settings.wait_minutes
    for _ in range(_DRAWS_FOR_A_WAIT):
        index = any_of(counts, data.focus.nodes)
        load = state.nodes[index]
        if load.truck != NONE and load.wait > 0:
            minute = load.load_start + below(counts, 2 * reach) - 3 * reach // 2
            other = state.bays[load.plant, min(max(minute, 0), state.bays.shape[1] - 1)]
            return other if other >= 0 and uniform(counts) < data.settings.beside_wait_chance else index
    return NONE


@helper
def _pick_start(data: Data, state: State) -> int:
    """A load, or the first node of an order that has none."""
    nodes, counts, totals = state.nodes, state.counts, state.totals
    if totals.waiting and not totals.unplaced and uniform(counts) < data.settings.wait_chance:
        near = _near_a_wait(data, state)
        if near != NONE:
            return near
    is_by_load, focus = uniform(counts) < 0.5, data.focus
    order = data.orders[nodes[any_of(counts, focus.nodes)].order if is_by_load else any_of(counts, focus.orders)]
    if uniform(counts) < (0.5 if totals.unplaced else data.settings.declined_chance if totals.declined else 0.0):
        for _ in range(len(data.orders)):
            if nodes[order.first].truck == NONE and (order.decline_cost == np.inf or not totals.unplaced):
                break
            order = data.orders[below(counts, len(data.orders))]
    index = order.first + below(counts, order.end - order.first)
    while index > order.first and nodes[index].truck == NONE:
        index = order.first + below(counts, index - order.first)
    return index


@helper
def _shuffle_queue(data: Data, state: State) -> None:
    queue, counts = state.queue, state.counts
    top = counts.queued - 1
    queue[0], queue[top] = queue[top], queue[0]
    for place in range(top - (uniform(counts) < data.settings.start_first_chance), 0, -1):
        other = below(counts, place + 1)
        queue[place], queue[other] = queue[other], queue[place]


@helper
def ruin(data: Data, state: State) -> None:
    nodes, counts, settings = state.nodes, state.counts, data.settings
    index = _pick_start(data, state)
    load, order = nodes[index], data.orders[nodes[index].order]
    truck, plant, minute = load.truck, load.plant, load.load_start
    whole, trucks = uniform(counts) * settings.whole_pour, settings.most_trucks
    if truck == NONE:
        enqueue(data, state, load.order)
        if order.first_route == order.end_route:
            return
        route = data.routes[order.first_route + below(counts, order.end_route - order.first_route)]
        plant, trucks = route.plant, trucks + order.left // order.largest // 2
        minute = order.release - route.haul + below(counts, max(1, min(order.finish_by - order.release, _WINDOW)))
    elif uniform(counts) < settings.empty_truck_chance:
        for _ in range(_TOURS_COMPARED):
            other = nodes[any_of(counts, data.focus.nodes)].truck
            if other != NONE and nodes[2 * other].loads < nodes[2 * truck].loads:
                truck = other
        start = nodes[2 * truck]
        plant, minute = nodes[start.after].plant, nodes[start.after].load_start
        while start.loads:
            _take_out(data, state, start.after, whole)
    else:
        _take_out(data, state, index, 1.5 * whole)
    if order.job != NONE and uniform(counts) < settings.pump_chance:
        _clear_pump(data, state, load.order)
    elif truck == NONE and uniform(counts) < settings.pours_chance:
        _clear_pours(data, state, minute)
    elif uniform(counts) < settings.bay_chance and data.rates.minutes_a_unit[plant] + data.min_loading[plant] > 0:
        _clear_bay(data, state, plant, minute, whole)
    elif uniform(counts) < settings.tours_chance:
        _clear_tours(data, state, plant, minute, whole, 1 + below(counts, trucks))
    if state.totals.unplaced or state.totals.declined:
        _enqueue_unserved(data, state, minute)
    _shuffle_queue(data, state)
