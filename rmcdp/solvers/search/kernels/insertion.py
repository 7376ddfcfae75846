"""Finding the best trip for one load: a plant, a minute in its bay, and a gap in a truck's tour."""

import numpy as np

from rmcdp.solvers.jit.decorators import helper
from rmcdp.solvers.search.kernels.bays import best_slot, first_slot
from rmcdp.solvers.search.kernels.data import NEVER, NONE, PUSH, ArrayRecord, Data, State
from rmcdp.solvers.search.kernels.hours.shifts import shift_change, start_that_may_mend
from rmcdp.solvers.search.kernels.swaps import may_swap, swap_driving, swap_extras
from rmcdp.solvers.search.kernels.terms.calls import expected_start, news_price
from rmcdp.solvers.search.kernels.terms.risks import has_risks, standing_risk, turn_risk
from rmcdp.solvers.search.kernels.timing import (
    arrival,
    drive_end,
    driving,
    has_traffic,
    last_start,
    leaves_site,
    on_site_at,
    pace,
    shape_load,
    time_load,
    volume_of,
)
from rmcdp.solvers.search.kernels.tours import is_far, node_at

_OVERRUN_PRICE = 0.05


@helper
def _begin_trial(data: Data, state: State, index: int, route: int, size: ArrayRecord) -> bool:
    """Fills `state.trial`. False if no truck of this size could make a better trip by this route."""
    load, wish, trial = state.nodes[index], state.wish, state.trial
    order, haul = data.orders[load.order], data.routes[route].haul
    volume = volume_of(order, size, load.left)
    # Later loads cost driving too, and fewer of them are needed after a large one.
    later = (load.left - volume + order.largest - 1) // order.largest
    trial.base = state.prices.minute * haul * (2 * later + 1) + wish.size_price * size.capacity / order.largest
    trial.base += data.paid_cost * haul * 2 * later
    leaves_too_little = (
        index < order.last_pinned and load.left - volume <= (order.last_pinned - index - 1) * order.smallest
    )
    if trial.base >= state.choice.score or leaves_too_little:
        return False
    shape_load(data, trial, route, size, volume)
    latest = min(order.finish_by, wish.pump_until) - trial.unloading - int(order.pace * (load.left - volume))
    latest = min(latest, wish.horizon, load.due_by - pace(order, trial.unloading))
    if trial.spare < 0 or latest < wish.begin:
        return False
    time_load(data, trial, wish.begin)
    trial.heads, trial.latest = 0, last_start(data, trial, latest)
    trial.usual = best_slot(data, state, wish.earliest)
    return trial.usual != NEVER


@helper
def _choose(data: Data, state: State, score: float, start: int, after: int, tail: int) -> None:
    choice, trial, wish = state.choice, state.trial, state.wish
    choice.score, choice.after, choice.tail = score, after, tail
    choice.route, choice.volume, choice.unloading = trial.route, trial.volume, trial.unloading
    choice.load_start, choice.load_end = start, start + trial.loading
    choice.unload_start = max(wish.begin, on_site_at(data, trial, start))
    # A trip past `wish.latest` only serves to say how much too late the soonest is.
    wish.horizon = min(wish.horizon, max(choice.unload_start - 1, wish.latest))
    trial.latest = min(trial.latest, last_start(data, trial, wish.horizon))


@helper
def _try_gap(data: Data, state: State, index: int, at: int, score: float) -> None:
    """Tries the load in the gap after this node."""
    wish, trial, prices = state.wish, state.trial, state.prices
    before = state.nodes[at]
    way, after = data.ways[before.origin, trial.plant], state.nodes[before.after]
    ready, onward = arrival(data, before, trial.plant), data.ways[trial.route, after.plant]
    to_plant = score + prices.minute * way.driving
    rest = prices.minute * (onward.driving - before.link) - before.link_risk
    if ready > min(after.load_start, trial.latest):
        return
    if to_plant + rest + wish.wait_price * max(0, ready - trial.ideal) >= state.choice.score:
        return
    call = 0.0
    if data.told.call_price:
        as_told = _start_as_told(data, state, state.nodes[index].order, before.truck, ready)
        _try_start(data, state, index, at, as_told, to_plant, rest)
        call = news_price(data, state, before.truck)
    start = trial.usual if ready <= trial.usual else best_slot(data, state, ready)
    if not _try_start(data, state, index, at, start, to_plant + call, rest):
        later = start_that_may_mend(data, state.nodes, at, state.nodes[index])
        if start < later <= min(after.load_start, trial.latest):
            _try_start(data, state, index, at, best_slot(data, state, later), to_plant + call, rest)


@helper
def _start_as_told(data: Data, state: State, order: int, truck: int, ready: int) -> int:
    """Finds a load start that needs no call to this driver, or NEVER."""
    trial, tolerance = state.trial, data.told.tolerance
    expected = expected_start(data, truck, order, trial.plant, trial.ideal)
    earliest = max(ready, state.wish.earliest, trial.ideal - trial.stand, expected - tolerance)
    latest = min(trial.latest, expected + tolerance, last_start(data, trial, state.wish.latest))
    wished = max(earliest, min(expected, trial.ideal))
    start = first_slot(state.bays, data.next_start, trial.plant, trial.loading, wished, latest)
    if start == NEVER:
        start = first_slot(state.bays, data.next_start, trial.plant, trial.loading, earliest, latest)
    return start


@helper
def _sketch(data: Data, state: State, load: ArrayRecord, start: int) -> None:
    """Fills in as much of a load that is in no tour as it takes to judge a tour with it."""
    trial = state.trial
    load.origin, load.plant, load.load_start = trial.route, trial.plant, start
    load.free = leaves_site(data, max(state.wish.begin, on_site_at(data, trial, start)), trial.unloading)


@helper
def _try_start(data: Data, state: State, index: int, at: int, start: int, score: float, rest: float) -> bool:
    """Tries this load start in the gap. It returns False if that would do but for the rules of the driver's shift.

    `score` is as far as the plant, and `rest` for the drive from the site on, both on free roads.
    """
    nodes, wish, trial, prices, settings = state.nodes, state.wish, state.trial, state.prices, data.settings
    if start > trial.latest:
        return True
    after, begin = nodes[nodes[at].after], max(wish.begin, on_site_at(data, trial, start))
    onward, leaves = data.ways[trial.route, after.plant].minutes, leaves_site(data, begin, trial.unloading)
    score += wish.wait_price * (begin - wish.begin) + (prices.fault if begin > wish.latest else 0)
    score += prices.minute * (begin - start - trial.lead)
    there = leaves + onward
    if has_traffic(data):
        if begin > start + trial.lead + trial.spare:
            return True
        there = drive_end(data, leaves, onward)
        free_flowing = data.ways[nodes[at].origin, trial.plant].driving
        score += prices.minute * (driving(data, nodes[at], trial.plant, start) - free_flowing)
        rest += prices.minute * (there - leaves - onward)
    if has_risks(data):
        load, standing = nodes[index], begin - on_site_at(data, trial, start)
        score += standing_risk(data, index, standing)
        score += turn_risk(nodes[at], load, start - arrival(data, nodes[at], trial.plant) + standing)
        rest += turn_risk(load, after, max(0, after.load_start - there) + after.standing)
    total, overrun = score + rest, there - after.load_start
    if total >= state.choice.score:
        return True
    if overrun <= 0:
        if data.has_shifts:
            _sketch(data, state, nodes[index], start)
            total += shift_change(data, nodes, at, index, at)
        if total < state.choice.score:
            _choose(data, state, total, start, at, NONE)
        return total < np.inf
    if after.order != NONE and after.pinned_time == NEVER:
        pushed = settings.push_fee * prices.temperature + settings.push_share * max(after.rate, prices.wait) * overrun
        is_own_pour = data.orders[after.order].pour == data.orders[nodes[index].order].pour
        if wish.pushes > 0 and overrun <= settings.push_minutes and not is_own_pour:
            if data.has_shifts and total + pushed < state.choice.score:
                _sketch(data, state, nodes[index], start)
                pushed += max(0.0, shift_change(data, nodes, at, index, nodes[at].after))
            if total + pushed < state.choice.score:
                _choose(data, state, total + pushed, start, at, PUSH)
        if trial.heads < len(state.heads):
            head, trial.heads = state.heads[trial.heads], trial.heads + 1
            head.node, head.start, head.score = at, start, score
            head.guess = total + _OVERRUN_PRICE * prices.minute * overrun
    return True


@helper
def _try_trucks(data: Data, state: State, index: int, kind: int) -> None:
    """Every gap near the wished time in the tours of this kind, and one of its trucks that have no load."""
    nodes, cursors, trial, of_kind = state.nodes, state.cursors, state.trial, data.kinds[kind]
    end, ideal, is_idle_tried = min(of_kind.end, state.tops[kind] + 1), trial.ideal, False
    for truck in range(of_kind.first, end):
        if is_far(state, trial.plant, truck):
            continue
        score, state.counts.work = trial.base, state.counts.work + 1
        if not nodes[2 * truck].loads:
            if is_idle_tried:
                continue
            is_idle_tried = True
            # A driver who expects work is paid for whichever of those loads comes back first.
            if of_kind.fresh and not data.told.loads[2 * truck]:
                score += state.prices.truck
        at = node_at(nodes, cursors, truck, max(ideal, 0))
        while at != 2 * truck + 1 and nodes[at].free <= trial.latest:
            if score + state.wish.wait_price * max(0, nodes[at].free - ideal) >= state.choice.score:
                break
            if nodes[nodes[at].after].load_start >= trial.usual:
                _try_gap(data, state, index, at, score)
            at = nodes[at].after


@helper
def _try_tails(data: Data, state: State, index: int, size: ArrayRecord, best: ArrayRecord) -> None:
    """The load can follow this head, but that truck is wanted again too soon. Tries swapping the rest of its tour
    for that of a truck which is free by then, and for longer."""
    nodes, load, head = state.nodes, state.nodes[index], best.node
    wanted, wanted_at = nodes[nodes[head].after].load_start, nodes[nodes[head].after].plant
    _sketch(data, state, load, best.start)
    for kind in range(size.first_kind, size.end_kind):
        for other in range(data.kinds[kind].first, state.tops[kind]):
            if is_far(state, wanted_at, other):
                continue
            state.counts.work += 1
            tail = node_at(nodes, state.cursors, other, wanted)
            if nodes[tail].free <= wanted and load.free <= nodes[nodes[tail].after].load_start:
                minutes = swap_driving(data, nodes, head, tail, index)
                if minutes == NEVER:
                    continue
                total = best.score + state.prices.minute * minutes + swap_extras(data, nodes, head, tail, index)
                if data.told.call_price:
                    total += news_price(data, state, other) + news_price(data, state, nodes[head].truck)
                is_better = total < state.choice.score and nodes[2 * other].loads > 0
                if is_better and may_swap(data, nodes, head, tail):
                    _choose(data, state, total, best.start, head, tail)


@helper
def _try_heads(data: Data, state: State, index: int, size: ArrayRecord) -> None:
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
                state.counts.work += size.end_kind - size.first_kind
                for kind in range(size.first_kind, size.end_kind):
                    of_kind = data.kinds[kind]
                    may_load = of_kind.only_plant == NONE or of_kind.only_plant == state.trial.plant
                    is_pinned_away = load.pinned_truck != NONE and load.pinned_truck != of_kind.first
                    if may_load and data.allowed[load.order, kind] and not is_pinned_away:
                        _try_trucks(data, state, index, kind)
                _try_heads(data, state, index, size)
    return choice.score < np.inf
