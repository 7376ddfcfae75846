"""Swapping the rest of two trucks' tours, at unchanged times. `one` and `other` are the last nodes that stay."""

import numpy as np

from rmcdp.solvers.jit.decorators import helper
from rmcdp.solvers.search.kernels.data import NEVER, NONE, ArrayRecord, Data, State
from rmcdp.solvers.search.kernels.hours.shifts import count_shift, shift_change
from rmcdp.solvers.search.kernels.marks import touch
from rmcdp.solvers.search.kernels.terms.calls import count_for_driver
from rmcdp.solvers.search.kernels.terms.risks import has_risks, link_risk
from rmcdp.solvers.search.kernels.timing import link, volume_of
from rmcdp.solvers.search.kernels.tours import count_loads, join


@helper
def _last(nodes: np.ndarray, node: int) -> int:
    """Of its tour: the last load, or with none the start."""
    return nodes[2 * nodes[node].truck + 1].before


@helper
def _relink(data: Data, nodes: np.ndarray, before: int, giver: int, truck: int) -> int:
    """The driving from `before` to the loads after `giver`, which may be none, and from them to this truck's home."""
    last, home = _last(nodes, giver), nodes[2 * truck + 1]
    if giver == last:
        return link(data, nodes[before], home)
    return link(data, nodes[before], nodes[nodes[giver].after]) + link(data, nodes[last], home)


@helper
def _links_cut(nodes: np.ndarray, node: int) -> int:
    last = _last(nodes, node)
    return nodes[node].link + (nodes[last].link if last != node else 0)


@helper
def swap_driving(data: Data, nodes: np.ndarray, one: int, other: int, via: int) -> int:
    """Returns the driving that `swap` adds, or NEVER. `via` is `one`, or a new load that is to follow it."""
    minutes = _relink(data, nodes, other, one, nodes[other].truck)
    if minutes < NEVER:
        minutes += _relink(data, nodes, via, other, nodes[one].truck)
    return minutes - _links_cut(nodes, one) - _links_cut(nodes, other) if minutes < NEVER else NEVER


@helper
def swap_extras(data: Data, nodes: np.ndarray, one: int, other: int, via: int) -> float:
    """Returns what `swap` adds to the risks and to the cost of the drivers' time; infinity if it breaks a shift."""
    added = 0.0
    if has_risks(data):
        added += link_risk(data, nodes[via], nodes[nodes[other].after]) - nodes[one].link_risk
        added += link_risk(data, nodes[other], nodes[nodes[one].after]) - nodes[other].link_risk
    if data.has_shifts:
        added += shift_change(data, nodes, one, NONE if via == one else via, other)
        added += shift_change(data, nodes, other, NONE, one)
    return added


@helper
def _can_take(data: Data, nodes: np.ndarray, truck: int, giver: int) -> bool:
    """Whether the truck would bring the loads after `giver` just as they are."""
    kind, last = data.kind_of[truck], _last(nodes, giver)
    if kind == data.kind_of[nodes[giver].truck]:
        return True
    size, old_size = data.sizes[data.kinds[kind].size], data.sizes[data.kinds[data.kind_of[nodes[giver].truck]].size]
    while giver != last:
        giver = nodes[giver].after
        load = nodes[giver]
        if (
            volume_of(data.orders[load.order], size, load.left) != load.volume
            or size.unload > load.unloading
            or size.unload < old_size.unload == load.unloading
            or not data.allowed[load.order, kind]
            or (data.kinds[kind].only_plant != NONE and data.kinds[kind].only_plant != load.plant)
            or load.pinned_truck != NONE
        ):
            return False
    return True


@helper
def may_swap(data: Data, nodes: np.ndarray, one: int, other: int) -> bool:
    return _can_take(data, nodes, nodes[other].truck, one) and _can_take(data, nodes, nodes[one].truck, other)


@helper
def _change_truck(data: Data, state: State, load: ArrayRecord, truck: int) -> None:
    count_for_driver(data, state, load, -1)
    load.truck, state.visits[load.plant, truck] = truck, True
    count_for_driver(data, state, load, 1)


@helper
def _hand_over(data: Data, state: State, before: int, first: int, last: int) -> None:
    """Ends the tour of `before` with the loads from `first` to `last`, or with NONE none."""
    nodes, taker = state.nodes, state.nodes[before].truck
    if first == NONE:
        join(data, state, before, 2 * taker + 1)
        return
    giver, at, count = nodes[first].truck, first, 1
    while at != last:
        _change_truck(data, state, nodes[at], taker)
        at, count = nodes[at].after, count + 1
        touch(state.marks, state.counts, at)
    _change_truck(data, state, nodes[last], taker)
    join(data, state, before, first)
    join(data, state, last, 2 * taker + 1)
    count_loads(data, state, giver, -count)
    count_loads(data, state, taker, count)


@helper
def swap(data: Data, state: State, one: int, other: int) -> None:
    nodes = state.nodes
    one_last, other_last = _last(nodes, one), _last(nodes, other)
    one_first = nodes[one].after if one != one_last else NONE
    other_first = nodes[other].after if other != other_last else NONE
    _hand_over(data, state, one, other_first, other_last)
    _hand_over(data, state, other, one_first, one_last)
    if data.has_shifts:
        count_shift(data, state, nodes[one].truck)
        count_shift(data, state, nodes[other].truck)
