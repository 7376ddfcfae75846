"""Finding the best trip for one load: a plant, a minute in its bay, and a gap in a truck's tour."""

import numpy as np

from rmcdp.solvers.search.kernels.jit import helper
from rmcdp.solvers.search.moves.chance import uniform
from rmcdp.solvers.search.moves.data import NEVER, NONE, Data, Rates, Record, State
from rmcdp.solvers.search.moves.tours import can_take, links_around, node_at, relink


@helper
def _minutes(rates: Rates, row: int, volume: int) -> int:
    last = rates.most.shape[1] - 1
    minutes = int(min(volume * rates.minutes_a_unit[row], last))
    while minutes < last and rates.most[row, minutes] < volume:
        minutes += 1
    return minutes


@helper
def first_slot(bays: np.ndarray, next_start: np.ndarray, plant: int, loading: int, earliest: int, latest: int) -> int:
    """The first load start in this range that finds the bay free, or NEVER."""
    latest = min(latest, bays.shape[1] - 1 - loading)
    while earliest <= latest:
        start = next_start[plant, max(earliest, 0)]
        if start > latest:
            break
        earliest = start + loading
        while earliest > start and bays[plant, earliest - 1] == NONE:
            earliest -= 1
        if earliest == start:
            return start
    return NEVER


@helper
def _best_slot(
    data: Data, state: State, plant: int, loading: int, earliest: int, ideal: int, stand: int, latest: int
) -> int:
    """`ideal` is the load start that needs neither standing nor waiting."""
    bays, wish = state.bays, state.wish
    start = first_slot(bays, data.next_start, plant, loading, max(earliest, ideal - wish.early), latest)
    if start == ideal and start >= ideal - stand:
        return start
    if start < ideal - stand:
        start = first_slot(bays, data.next_start, plant, loading, ideal - stand, latest)
    if start <= ideal:
        return start
    if start + wish.begin - ideal <= wish.latest:
        stand = int(min(stand, (start - ideal) * wish.wait_price / state.prices.minute))
    for sooner in range(min(ideal, latest + 1) - 1, max(earliest, ideal - stand, 0) - 1, -1):
        if first_slot(bays, data.next_start, plant, loading, sooner, sooner) == sooner:
            return sooner
    return start


@helper
def _set_times(data: Data, load: Record, route: int, load_start: int, unload_start: int, unloading: int) -> None:
    load.origin, load.plant = route, data.routes[route].plant
    load.load_start, load.unload_start, load.unloading = load_start, unload_start, unloading
    load.free = unload_start + unloading + data.washout


@helper
def _choose(choice: Record, load: Record, score: float, after: int, tail: int) -> None:
    choice.score, choice.after, choice.tail = score, after, tail
    choice.route, choice.volume, choice.unloading = load.origin, load.volume, load.unloading
    choice.load_start, choice.unload_start = load.load_start, load.unload_start


@helper
def _try_tails(data: Data, state: State, index: int, size: Record, head: int, score: float) -> bool:
    """The load can follow `head`, but that truck is wanted again too soon. Tries swapping the rest of its tour for
    that of a truck which is free by then, and for longer."""
    nodes, ways, load, truck = state.nodes, data.ways, state.nodes[index], state.nodes[head].truck
    last, found = nodes[2 * truck + 1].before, False
    if head == last:
        return False
    wanted = nodes[nodes[head].after].load_start
    for kind in range(size.first_kind, size.end_kind):
        state.counts.work += state.tops[kind] - data.kinds[kind].first
        for other in range(data.kinds[kind].first, state.tops[kind]):
            tail = node_at(nodes, state.cursors, other, wanted)
            if nodes[tail].free > wanted or nodes[nodes[tail].after].load_start < load.free:
                continue
            other_last = nodes[2 * other + 1].before
            minutes = relink(ways, nodes, index, tail, other_last, 2 * truck + 1)
            minutes += relink(ways, nodes, tail, head, last, 2 * other + 1)
            if minutes >= NEVER or not nodes[2 * other].loads:
                continue
            minutes -= links_around(nodes, head, last) + links_around(nodes, tail, other_last)
            total = score + state.prices.minute * minutes
            if (
                total < state.choice.score
                and can_take(data, nodes, truck, tail, other_last)
                and can_take(data, nodes, other, head, last)
            ):
                _choose(state.choice, load, total, head, tail)
                found = True
    return found


@helper
def _try_size(data: Data, state: State, index: int, route: int, size: Record) -> None:
    nodes, ways, wish, choice, prices = state.nodes, data.ways, state.wish, state.choice, state.prices
    load, plant, haul = nodes[index], data.routes[route].plant, data.routes[route].haul
    order = data.orders[load.order]
    load.volume = volume = min(size.capacity, order.load_size, load.left)
    loading = max(data.plants[plant].min_loading, _minutes(data.rates, plant, volume))
    unloading = max(order.unload, size.unload, _minutes(data.rates, len(data.plants) + load.order, volume))
    lead = loading + haul
    stand = min(order.stand, order.setting - lead - unloading)
    if stand < 0 or (volume == load.left and index < order.last_pinned):
        return
    ideal = wish.begin - lead
    latest = (
        min(order.finish_by - unloading, order.deadline if index == order.first else NEVER, load.pinned_time) - lead
    )
    if latest < ideal:
        return
    # Later loads cost driving too, and fewer of them are needed after a large one.
    later = (load.left - volume + order.largest - 1) // order.largest
    base = prices.minute * haul * (2 * later + 1) + wish.size_price * size.capacity / order.largest
    if base >= choice.score:
        return
    usual = _best_slot(data, state, plant, loading, wish.earliest, ideal, stand, latest)
    if usual == NEVER:
        return
    head, head_start, head_score, head_guess, found = NONE, 0, 0.0, np.inf, False
    for kind in range(size.first_kind, size.end_kind):
        own = data.kinds[kind]
        if not data.allowed[load.order, kind] or (own.only_plant != NONE and own.only_plant != plant):
            continue
        if load.pinned_truck != NONE and load.pinned_truck != own.first:
            continue
        end, is_idle_tried = min(own.end, state.tops[kind] + 1), False
        state.counts.work += end - own.first + 1
        for truck in range(own.first, end):
            loads, fee = nodes[2 * truck].loads, 0.0
            if not loads:
                if is_idle_tried:
                    continue
                is_idle_tried, fee = True, own.fresh * prices.truck * (1 - data.settings.short_tour_discount)
            elif own.fresh:
                fee = prices.truck * data.settings.short_tour_discount / (loads * (loads + 1))
            at = node_at(nodes, state.cursors, truck, max(ideal, 0))
            while at != 2 * truck + 1:
                before, before_index, at = nodes[at], at, nodes[at].after
                if base + fee + wish.wait_price * (before.free - ideal) >= choice.score or before.free > latest:
                    break
                way, after = ways[before.origin, plant], nodes[at]
                ready = before.free + way.minutes
                if max(ready, usual) > min(after.load_start, latest):
                    continue
                onward = ways[route, after.plant]
                score = base + fee + prices.minute * way.driving
                rest = prices.minute * (onward.driving - before.link)
                if score + rest + wish.wait_price * max(0, ready - ideal) >= choice.score:
                    continue
                start = usual
                if ready > usual:
                    start = _best_slot(data, state, plant, loading, ready, ideal, stand, latest)
                    if start == NEVER:
                        continue
                begin = max(wish.begin, start + lead)
                score += wish.wait_price * (begin - wish.begin) + prices.minute * (begin - start - lead)
                # Of equal gaps the one that began last is taken, which keeps long gaps whole.
                score += wish.noise * uniform(state.counts) + data.settings.best_fit * prices.minute * min(
                    start - ready, 120
                )
                if begin > wish.latest:
                    score += prices.fault
                overrun = begin + unloading + data.washout + onward.minutes - after.load_start
                if overrun <= 0:
                    if score + rest < choice.score:
                        _set_times(data, load, route, start, begin, unloading)
                        _choose(choice, load, score + rest, before_index, NONE)
                        found = True
                    break
                guess = score + rest + data.settings.overrun_price * prices.minute * overrun
                if guess < head_guess and score + rest < choice.score:
                    head, head_start, head_score, head_guess = before_index, start, score, guess
    if head != NONE and data.settings.tails:
        _set_times(data, load, route, head_start, max(wish.begin, head_start + lead), unloading)
        if (
            head_score + prices.minute * (ways[route, nodes[nodes[head].after].plant].driving - nodes[head].link)
            < choice.score
        ):
            found |= _try_tails(data, state, index, size, head, head_score)
    if found:
        choice.load_end = choice.load_start + loading


@helper
def choose_trip(data: Data, state: State, index: int) -> bool:
    """Fills `state.choice` for a load that is in no tour. It is later than `wish.latest` only if every trip is."""
    load, choice = state.nodes[index], state.choice
    order = data.orders[load.order]
    choice.score = np.inf
    state.counts.work += 20
    first, end = order.first_route, order.end_route
    if state.wish.route != NONE:
        first, end = state.wish.route, state.wish.route + 1
    for route in range(first, end):
        for size in range(len(data.sizes)):
            _try_size(data, state, index, route, data.sizes[size])
    if choice.score == np.inf:
        return False
    _set_times(data, load, choice.route, choice.load_start, choice.unload_start, choice.unloading)
    load.volume, load.load_end = choice.volume, choice.load_end
    load.standing = load.unload_start - load.load_end - data.routes[choice.route].haul
    load.due = load.unload_start + (order.spacing if order.spacing else load.unloading)
    return True
