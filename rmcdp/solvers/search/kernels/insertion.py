"""Finding the best trip for one load: a plant, a minute in its bay, and a gap in a truck's tour."""

import numpy as np

from rmcdp.solvers.jit.decorators import helper
from rmcdp.solvers.search.kernels.bays import best_slot
from rmcdp.solvers.search.kernels.data import NEVER, NONE, PUSH, Data, Rates, Record, State
from rmcdp.solvers.search.kernels.swaps import may_swap, swap_driving
from rmcdp.solvers.search.kernels.tours import node_at

_OVERRUN_PRICE = 0.05


@helper
def _minutes(rates: Rates, row: int, volume: int) -> int:
    last = rates.most.shape[1] - 1
    minutes = int(min(volume * rates.minutes_a_unit[row], last))
    while minutes < last and rates.most[row, minutes] < volume:
        minutes += 1
    return minutes


@helper
def _begin_trial(data: Data, state: State, index: int, route: int, size: Record) -> bool:
    """Fills `state.trial`. False if no truck of this size could make a better trip by this route."""
    load, wish, trial = state.nodes[index], state.wish, state.trial
    order, plant, haul = data.orders[load.order], data.routes[route].plant, data.routes[route].haul
    volume = min(size.capacity, order.load_size, load.left)
    # Later loads cost driving too, and fewer of them are needed after a large one.
    later = (load.left - volume + order.largest - 1) // order.largest
    trial.base = state.prices.minute * haul * (2 * later + 1) + wish.size_price * size.capacity / order.largest
    leaves_too_little = (
        index < order.last_pinned and load.left - volume <= (order.last_pinned - index - 1) * order.smallest
    )
    if trial.base >= state.choice.score or leaves_too_little:
        return False
    trial.route, trial.plant, trial.volume, trial.heads = route, plant, volume, 0
    trial.loading = max(data.min_loading[plant], _minutes(data.rates, plant, volume))
    trial.unloading = max(order.unload, size.unload, _minutes(data.rates, len(data.min_loading) + load.order, volume))
    trial.lead = trial.loading + haul
    trial.stand = min(order.stand, order.setting - trial.lead - trial.unloading)
    trial.ideal = wish.begin - trial.lead
    trial.latest = min(order.finish_by - trial.unloading - int(order.pace * (load.left - volume)), wish.horizon)
    trial.latest = min(trial.latest, load.due_by - (order.spacing if order.spacing else trial.unloading)) - trial.lead
    if trial.stand < 0 or trial.latest < trial.ideal:
        return False
    trial.usual = best_slot(data, state, wish.earliest)
    return trial.usual != NEVER


@helper
def _choose(state: State, score: float, start: int, after: int, tail: int) -> None:
    choice, trial, wish = state.choice, state.trial, state.wish
    choice.score, choice.after, choice.tail = score, after, tail
    choice.route, choice.volume, choice.unloading = trial.route, trial.volume, trial.unloading
    choice.load_start, choice.load_end = start, start + trial.loading
    choice.unload_start = max(wish.begin, start + trial.lead)
    # A trip past `wish.latest` only serves to say how much too late the soonest is.
    wish.horizon = min(wish.horizon, max(choice.unload_start - 1, wish.latest))
    trial.latest = min(trial.latest, wish.horizon - trial.lead)


@helper
def _try_gap(data: Data, state: State, order: int, at: int, score: float) -> None:
    """The gap after this node."""
    wish, trial, prices, settings = state.wish, state.trial, state.prices, data.settings
    before = state.nodes[at]
    way, after = data.ways[before.origin, trial.plant], state.nodes[before.after]
    ready, onward = before.free + way.minutes, data.ways[trial.route, after.plant]
    score += prices.minute * way.driving
    rest = prices.minute * (onward.driving - before.link)
    if ready > min(after.load_start, trial.latest):
        return
    if score + rest + wish.wait_price * max(0, ready - trial.ideal) >= state.choice.score:
        return
    start = trial.usual if ready <= trial.usual else best_slot(data, state, ready)
    if start > trial.latest:
        return
    begin = max(wish.begin, start + trial.lead)
    score += wish.wait_price * (begin - wish.begin) + (prices.fault if begin > wish.latest else 0)
    score += prices.minute * (begin - start - trial.lead)
    total = score + rest
    overrun = begin + trial.unloading + data.washout + onward.minutes - after.load_start
    if total >= state.choice.score:
        return
    if overrun <= 0:
        _choose(state, total, start, at, NONE)
    elif after.order != NONE and after.pinned_time == NEVER:
        pushed = settings.push_fee * prices.temperature + settings.push_share * max(after.rate, prices.wait) * overrun
        may_push = wish.pushes > 0 and overrun <= settings.push_minutes and after.order != order
        if may_push and total + pushed < state.choice.score:
            _choose(state, total + pushed, start, at, PUSH)
        if trial.heads < len(state.heads):
            head, trial.heads = state.heads[trial.heads], trial.heads + 1
            head.node, head.start, head.score = at, start, score
            head.guess = total + _OVERRUN_PRICE * prices.minute * overrun


@helper
def _try_trucks(data: Data, state: State, load: Record, kind: int) -> None:
    """Every gap near the wished time in the tours of this kind, and one of its trucks that have no load."""
    nodes, cursors, trial, of_kind = state.nodes, state.cursors, state.trial, data.kinds[kind]
    end, ideal, is_idle_tried = min(of_kind.end, state.tops[kind] + 1), trial.ideal, False
    state.counts.work += end - of_kind.first + 1
    for truck in range(of_kind.first, end):
        score = trial.base
        if not nodes[2 * truck].loads:
            if is_idle_tried:
                continue
            score, is_idle_tried = score + of_kind.fresh * state.prices.truck, True
        at = node_at(nodes, cursors, truck, max(ideal, 0))
        while at != 2 * truck + 1 and nodes[at].free <= trial.latest:
            if score + state.wish.wait_price * max(0, nodes[at].free - ideal) >= state.choice.score:
                break
            if nodes[nodes[at].after].load_start >= trial.usual:
                _try_gap(data, state, load.order, at, score)
            at = nodes[at].after


@helper
def _try_tails(data: Data, state: State, index: int, size: Record, best: Record) -> None:
    """The load can follow this head, but that truck is wanted again too soon. Tries swapping the rest of its tour
    for that of a truck which is free by then, and for longer."""
    nodes, trial, load, head = state.nodes, state.trial, state.nodes[index], best.node
    wanted = nodes[nodes[head].after].load_start
    load.origin = trial.route
    load.free = max(state.wish.begin, best.start + trial.lead) + trial.unloading + data.washout
    for kind in range(size.first_kind, size.end_kind):
        state.counts.work += state.tops[kind] - data.kinds[kind].first
        for other in range(data.kinds[kind].first, state.tops[kind]):
            tail = node_at(nodes, state.cursors, other, wanted)
            if nodes[tail].free <= wanted and load.free <= nodes[nodes[tail].after].load_start:
                minutes = swap_driving(data, nodes, head, tail, index)
                total = best.score + state.prices.minute * minutes
                is_better = minutes != NEVER and total < state.choice.score and nodes[2 * other].loads > 0
                if is_better and may_swap(data, nodes, head, tail):
                    _choose(state, total, best.start, head, tail)


@helper
def _try_heads(data: Data, state: State, index: int, size: Record) -> None:
    """The few most promising."""
    for _ in range(min(data.settings.most_heads, state.trial.heads)):
        best = state.heads[0]
        for place in range(1, state.trial.heads):
            if state.heads[place].guess < best.guess:
                best = state.heads[place]
        if best.guess >= state.choice.score:
            return
        _try_tails(data, state, index, size, best)
        best.guess = np.inf


@helper
def choose_trip(data: Data, state: State, index: int) -> bool:
    """Fills `state.choice` for a load that is in no tour. It is later than `wish.latest` only if every trip is."""
    load, choice, route = state.nodes[index], state.choice, state.wish.route
    order, choice.score = data.orders[load.order], np.inf
    first, end = (order.first_route, order.end_route) if route == NONE else (route, route + 1)
    state.counts.work += 15
    for route in range(first, end):
        for place in range(len(data.sizes)):
            size = data.sizes[place]
            if _begin_trial(data, state, index, route, size):
                for kind in range(size.first_kind, size.end_kind):
                    of_kind = data.kinds[kind]
                    may_load = of_kind.only_plant == NONE or of_kind.only_plant == state.trial.plant
                    is_pinned_away = load.pinned_truck != NONE and load.pinned_truck != of_kind.first
                    if may_load and data.allowed[load.order, kind] and not is_pinned_away:
                        _try_trucks(data, state, load, kind)
                _try_heads(data, state, index, size)
    return choice.score < np.inf
