"""Completing an order's pour. The loads that it still has are kept where they fit."""

import numpy as np

from rmcdp.solvers.search.kernels.jit import helper
from rmcdp.solvers.search.moves.chance import below, uniform
from rmcdp.solvers.search.moves.data import NEVER, NONE, Data, Record, State
from rmcdp.solvers.search.moves.insertion import choose_trip
from rmcdp.solvers.search.moves.tours import insert, remove, swap, touch


@helper
def energy(totals: Record, prices: Record) -> float:
    """Without broken links, which the rest of a move may mend."""
    trucks = prices.minute * (totals.minutes + totals.to_drive) + prices.truck * totals.fleet
    return totals.waiting + totals.declined + trucks + prices.fault * totals.unplaced


@helper
def count_unserved(totals: Record, order: Record, sign: int) -> None:
    totals.to_drive -= sign * order.left * order.driving
    if order.decline_cost == np.inf:
        totals.unplaced += sign
    else:
        totals.declined += sign * order.decline_cost


@helper
def remove_from(data: Data, state: State, first: int) -> None:
    """This load and the later ones of its pour."""
    for index in range(first, data.orders[state.nodes[first].order].end):
        if state.nodes[index].truck != NONE:
            remove(data, state, index)


@helper
def _draw_size_price(data: Data, state: State, order: Record) -> None:
    a_load = state.prices.minute * order.driving * order.largest + state.prices.temperature
    state.wish.size_price = data.settings.size_taste * a_load * (2 * uniform(state.counts) - 1) * uniform(state.counts)


@helper
def draw_wish(data: Data, state: State, order: Record, is_move: bool, attempt: int) -> None:
    wish, counts, settings, prices = state.wish, state.counts, data.settings, state.prices
    wish.noise = settings.noise * prices.temperature * uniform(counts)
    wish.early = (
        below(counts, min(order.stand, 30) + 1)
        if uniform(counts) < settings.load_early * prices.temperature / (prices.temperature + 10 * prices.minute)
        else 0
    )
    _draw_size_price(data, state, order)
    if not is_move and not attempt:
        wish.noise, wish.early, wish.size_price = 0.0, 0, 0.0
    wish.route = NONE
    if order.split:
        return
    for index in range(order.first, order.end):
        if state.nodes[index].truck != NONE:
            wish.route = state.nodes[index].origin
            return
    if order.left > order.largest and not is_move:
        wish.route = order.first_route + attempt // 2 % (order.end_route - order.first_route)
    elif order.left > order.largest:
        wish.route = state.nodes[order.first].origin
        if uniform(counts) < settings.new_plant:
            wish.route = order.first_route
            while wish.route + 1 < order.end_route and uniform(counts) < settings.further_plant:
                wish.route += 1


@helper
def _still_fits(data: Data, state: State, load: Record, left: int) -> bool:
    capacity = data.sizes[data.kinds[data.kind_of[load.truck]].size].capacity
    is_in_time = state.wish.begin <= load.unload_start <= state.wish.latest
    return is_in_time and load.volume == min(capacity, data.orders[load.order].load_size, left)


@helper
def _place(data: Data, state: State, index: int) -> None:
    nodes, choice = state.nodes, state.choice
    if choice.tail != NONE:
        one_last, other_last = nodes[2 * nodes[choice.after].truck + 1], nodes[2 * nodes[choice.tail].truck + 1]
        swap(data, state, choice.after, one_last.before, choice.tail, other_last.before)
    insert(data, state, index, choice.after)
    if not data.orders[nodes[index].order].split:
        state.wish.route = choice.route


@helper
def recreate(data: Data, state: State, order: Record, limit: float, is_varied: bool) -> bool:
    """Gives up, with the pour incomplete, if it does not fit or the energy passes `limit`."""
    nodes, marks, wish, counts, settings = state.nodes, state.marks, state.wish, state.counts, data.settings
    for index in range(order.first, order.end):
        marks[index].floor = 0
    index, setbacks = order.first, 0
    is_delayed = is_varied and uniform(counts) < settings.delay
    is_tight = order.idle_rate > order.first_rate and is_varied and uniform(counts) < settings.tight
    steps_back = uniform(counts) < settings.step_back or order.is_urgent != 0
    is_in_turn = not order.split and uniform(counts) >= settings.overtake
    haste = 2.0 ** (settings.haste * (2 * uniform(counts) - 1)) if is_varied else 1.0
    redraws = uniform(counts) * settings.redraw
    while True:
        left, due, wish.latest, wish.earliest = order.left, order.due, order.deadline, 0
        wish.begin = order.release
        if index > order.first:
            before = nodes[index - 1]
            left, due, wish.begin = before.left - before.volume, before.due, before.due
            wish.latest = min(before.unload_start + order.max_gap, due + order.max_idle)
            wish.earliest = before.load_start if is_in_turn else 0
        if not left:
            if index < order.end:
                remove_from(data, state, index)
            return index > order.last_pinned
        load = nodes[index]
        wish.begin = max(wish.begin, marks[index].floor, load.pinned_time if load.pinned_time != NEVER else 0)
        counts.work += 2
        if load.truck != NONE and _still_fits(data, state, load, left) and load.unload_start - due <= load.wait:
            if load.left != left or load.wait != load.unload_start - due:
                touch(marks, counts, index)
                state.totals.waiting += load.rate * (load.unload_start - due - load.wait)
                load.left, load.wait = left, load.unload_start - due
            index += 1
            continue
        remove(data, state, index)
        touch(marks, counts, index)
        load.left = left
        wish.wait_price = max(load.rate, state.prices.wait) * haste
        if is_delayed and load.pinned_time == NEVER:
            room = min(wish.latest, order.finish_by - order.unload) - wish.begin
            reach = settings.delay_reach * state.prices.temperature / max(load.rate, 1e-9) + 2
            wish.begin += int(max(0.0, min(room + 1.0, reach, 600.0)) * uniform(counts) ** 2)
            is_delayed = False
        if uniform(counts) < redraws:
            _draw_size_price(data, state, order)
        if not choose_trip(data, state, index):
            return False
        load.wait = load.unload_start - due
        shortfall = load.unload_start - wish.latest
        if is_tight and index > order.first and load.wait > 0 and setbacks < 3 and not steps_back:
            shortfall = load.wait
        if shortfall <= 0:
            _place(data, state, index)
            if energy(state.totals, state.prices) > limit:
                return False
            index += 1
        elif index == order.first:
            return False
        else:
            # Holds back the load before, or the whole pour. Larger steps follow many small ones that failed.
            setbacks += 1
            if setbacks > 4 * (order.end - order.first) + 100:
                return False
            index = index - 1 if steps_back else order.first
            marks[index].floor = nodes[index].unload_start + shortfall + (0 if steps_back else setbacks**2 // 16)
            remove_from(data, state, index)
