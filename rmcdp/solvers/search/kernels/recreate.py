"""Completing a pour, order by order. The loads that it still has are kept where they fit."""

import numpy as np

from rmcdp.solvers.jit.decorators import helper
from rmcdp.solvers.search.kernels.chance import below, uniform
from rmcdp.solvers.search.kernels.cost import energy
from rmcdp.solvers.search.kernels.data import MOST_EARLY, NEVER, NONE, PUSH, ArrayRecord, Data, State
from rmcdp.solvers.search.kernels.hours.pumps import hold_pump
from rmcdp.solvers.search.kernels.insertion import choose_trip
from rmcdp.solvers.search.kernels.marks import touch
from rmcdp.solvers.search.kernels.move import enqueue, remove_all
from rmcdp.solvers.search.kernels.swaps import swap
from rmcdp.solvers.search.kernels.terms.risks import has_risks
from rmcdp.solvers.search.kernels.timing import drive_end, latest_after, leaves_site, pace, volume_of
from rmcdp.solvers.search.kernels.tours import insert, remove

_LONGEST_DELAY = 600.0


@helper
def _draw_calm_wish(data: Data, state: State, is_plain: bool) -> None:
    """Draws how closely the pour keeps to what its site and its drivers were told."""
    wish, counts, told = state.wish, state.counts, data.told
    wish.sooner, wish.call_price, wish.called_share = 0, told.call_price, 0.3
    if not is_plain:
        draw = uniform(counts)
        wish.sooner = 0 if draw < 0.4 else below(counts, told.tolerance + 1) if draw < 0.7 else NEVER
        # One call can serve several loads, so a load is not always charged all of it.
        wish.call_price *= 3.0 ** (2 * uniform(counts) - 1)
        wish.called_share = uniform(counts) ** 2


@helper
def _draw_wish(data: Data, state: State, order: ArrayRecord, attempt: int) -> None:
    """Draws the order's preferences.

    `attempt` counts the tries at an order's first pour, of which the first is plain; in a move it is NONE.
    """
    wish, counts, settings, prices = state.wish, state.counts, data.settings, state.prices
    wish.route, wish.early, wish.size_price, wish.packs = NONE, 0, 0.0, False
    if attempt != 0:
        odds = 1 + 10 * prices.minute / prices.temperature
        if uniform(counts) < prices.earliest_chance:
            wish.early = min(order.stand, MOST_EARLY)
        elif uniform(counts) * odds < settings.load_early_chance:
            wish.early = below(counts, min(order.stand, MOST_EARLY) + 1)
        wish.packs = uniform(counts) * odds < settings.pack_chance
        a_load = prices.minute * order.driving * order.largest + prices.temperature
        wish.size_price = settings.size_price * a_load * (2 * uniform(counts) - 1) * uniform(counts)
    if data.told.call_price:
        _draw_calm_wish(data, state, attempt == 0)
    is_any = attempt == 0 or (attempt == NONE and uniform(counts) < settings.best_plant_chance)
    if is_any or order.split or order.left <= order.largest or order.first_route == order.end_route:
        wish.route = NONE
    elif attempt != NONE:
        wish.route = order.first_route + (attempt - 1) // 2 % (order.end_route - order.first_route)
    elif uniform(counts) < settings.new_plant_chance:
        wish.route = order.first_route
        while wish.route + 1 < order.end_route and uniform(counts) < settings.further_plant_chance:
            wish.route += 1
    else:
        wish.route = state.nodes[order.first].origin
    for index in range(order.first, order.end):
        if state.nodes[index].truck != NONE and not order.split:
            wish.route = state.nodes[index].origin


@helper
def _draw_buffer(data: Data, state: State, load: ArrayRecord) -> int:
    """Mostly the load's own, or nearly. Another can leave the bay or the truck free for a load that needs it more."""
    draw = 2 * uniform(state.counts) - 1
    return max(0, load.buffer + int(data.settings.buffer_minutes * draw**3))


@helper
def _keep(data: Data, state: State, index: int, left: int, due: int) -> bool:
    """Whether the load is in a tour, still fits its pour and waits no longer than it did. It is then updated."""
    load, wish = state.nodes[index], state.wish
    if load.truck == NONE or not wish.begin <= load.unload_start <= min(wish.latest, due + load.wait):
        return False
    # An earlier plan's loads may be out of turn, and are lawful as they are.
    if load.load_start < wish.earliest and not state.counts.is_building:
        return False
    if load.unload_start + load.unloading > wish.pump_until:
        return False
    size = data.sizes[data.kinds[data.kind_of[load.truck]].size]
    if load.volume != volume_of(data.orders[load.order], size, left):
        return False
    if load.left != left or load.wait != load.unload_start - due:
        touch(state.marks, state.counts, index)
        state.totals.waiting += load.rate * (load.unload_start - due - load.wait)
        load.left, load.wait = left, load.unload_start - due
    return True


@helper
def _place(data: Data, state: State, index: int, due: int) -> None:
    """As `state.choice` says."""
    nodes, choice, load = state.nodes, state.choice, state.nodes[index]
    order, route = data.orders[load.order], data.routes[choice.route]
    load.origin, load.plant, load.volume = choice.route, route.plant, choice.volume
    load.load_start, load.load_end = choice.load_start, choice.load_end
    load.unload_start, load.unloading = choice.unload_start, choice.unloading
    load.standing = load.unload_start - drive_end(data, load.load_end, route.haul)
    load.wait = load.unload_start - due
    load.due = load.unload_start + pace(order, load.unloading)
    load.free = leaves_site(data, load.unload_start, load.unloading)
    if choice.tail == PUSH:
        state.wish.pushes -= 1
        enqueue(data, state, nodes[nodes[choice.after].after].order)
        remove(data, state, nodes[choice.after].after)
    elif choice.tail != NONE:
        swap(data, state, choice.after, choice.tail)
    insert(data, state, index, choice.after)
    if not order.split:
        state.wish.route = choice.route


@helper
def _delay(data: Data, state: State, order: ArrayRecord, load: ArrayRecord) -> int:
    room = (
        min(state.wish.latest, min(order.finish_by, state.wish.pump_until) - int(order.pace * load.left))
        - state.wish.begin
    )
    affordable = data.settings.delay_heat * state.prices.temperature / load.rate + 2 if load.rate else np.inf
    return int(max(0.0, min(room + 1.0, affordable, _LONGEST_DELAY)) * uniform(state.counts) ** 2)


@helper
def _load_before(data: Data, nodes: np.ndarray, index: int) -> int:
    """The node of the load that this one comes after, or NONE. For a follower's first it is of another order."""
    place = nodes[index].order
    if index > data.orders[place].first:
        return index - 1
    if place == data.orders[place].pour:
        return NONE
    index -= 1
    while nodes[index].truck == NONE:
        index -= 1
    return index


@helper
def _next_wanted(data: Data, state: State, order: ArrayRecord, index: int, previous: int) -> tuple[int, int]:
    """Writes the times allowed for this load into `state.wish`. Returns the volume left, and when it is due."""
    wish = state.wish
    if previous == NONE:
        wish.begin, wish.latest, wish.earliest = max(order.release, wish.pump_from), order.deadline, 0
        return order.left, order.due
    before = state.nodes[previous]
    wish.begin, wish.latest = max(before.due, order.release), latest_after(order, before)
    wish.earliest = 0 if order.split and index > order.first else before.load_start
    return before.left - before.volume if index > order.first else order.left, before.due


@helper
def recreate(data: Data, state: State, pour: ArrayRecord, limit: float, attempt: int) -> bool:
    """Places the loads that a pour lacks. `pour` is its first order, and `attempt` is as for `_draw_wish`.

    It gives up, with the pour incomplete, if it does not fit or the energy passes `limit`.
    """
    nodes, marks, wish, counts, settings = state.nodes, state.marks, state.wish, state.counts, data.settings
    place, is_move = pour.pour, attempt == NONE
    _draw_wish(data, state, pour, attempt)
    is_delayed = is_move and uniform(counts) < settings.delay_chance
    is_tight = is_move and pour.idle_rate > pour.first_rate and uniform(counts) < settings.tight_chance
    steps_back = pour.is_urgent != 0 or (not is_tight and uniform(counts) < settings.step_back_chance)
    wait_factor = settings.wait_spread ** (2 * uniform(counts) - 1) if is_move else 1.0
    for index in range(pour.first, pour.pour_end):
        marks[index].floor = 0
    index, setbacks = pour.first, 0
    while True:
        order = data.orders[place]
        previous = index - 1 if index > order.first else _load_before(data, nodes, index)
        left, due = _next_wanted(data, state, order, index, previous)
        if not left:
            remove_all(data, state, index, order.end)
            if index <= order.last_pinned:
                return False
            if order.end == pour.pour_end:
                break
            index, place = order.end, place + 1
            _draw_wish(data, state, data.orders[place], attempt)
            continue
        load = nodes[index]
        wish.begin = max(wish.begin, marks[index].floor, load.pinned_time if load.pinned_time != NEVER else 0)
        counts.work += 2
        if _keep(data, state, index, left, due):
            index += 1
            continue
        remove(data, state, index)
        touch(marks, counts, index)
        load.left, wish.wait_price = left, max(load.rate, state.prices.wait) * wait_factor
        if data.told.times[index] != NEVER and load.pinned_time == NEVER:
            wish.begin = max(wish.begin, min(data.told.times[index] - wish.sooner, wish.latest))
        if is_delayed and load.pinned_time == NEVER:
            wish.begin, is_delayed = wish.begin + _delay(data, state, order, load), False
        if has_risks(data):
            wish.early = _draw_buffer(data, state, load) if is_move else load.buffer
        wish.horizon = min(load.pinned_time, order.deadline if index == order.first else NEVER)
        least_rate = min(pour.first_rate, order.first_rate)
        if least_rate > 0:
            spare = limit - energy(state) + state.prices.minute * order.driving * order.largest
            wish.horizon = int(min(wish.horizon, due + spare / least_rate))
        if not choose_trip(data, state, index):
            return False
        closes_gap = is_tight and not steps_back and previous != NONE and setbacks < 3
        shortfall = state.choice.unload_start - (min(due, wish.latest) if closes_gap else wish.latest)
        if shortfall <= 0:
            _place(data, state, index, due)
            if energy(state) > limit:
                return False
            index += 1
        elif previous == NONE or setbacks > 4 * (pour.pour_end - pour.first) + 100:
            return False
        else:
            # Holds back the load before, or the whole pour: by more than is needed once many small steps have failed.
            index, setbacks = previous if steps_back else pour.first, setbacks + 1
            marks[index].floor = nodes[index].unload_start + shortfall + (0 if steps_back else setbacks**2 // 16)
            remove_all(data, state, index, pour.pour_end)
            if index < order.first:
                place = nodes[index].order
                wish.route = NONE if data.orders[place].split else nodes[index].origin
    if pour.job != NONE:
        hold_pump(state, pour)
    return True
