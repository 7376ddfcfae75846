"""Swapping loads between two trucks' tours, at unchanged times."""

import numpy as np

from rmcdp.solvers.search.kernels.jit import helper
from rmcdp.solvers.search.moves.data import NEVER, NONE, Data, State
from rmcdp.solvers.search.moves.tours import count_loads, join, link, touch


@helper
def _relink(ways: np.ndarray, nodes: np.ndarray, before: int, giver: int, last: int, after: int) -> int:
    """The driving to and from the loads after `giver` up to `last`, which may be none, between two other nodes."""
    if giver == last:
        return link(ways, nodes[before], nodes[after])
    return link(ways, nodes[before], nodes[nodes[giver].after]) + link(ways, nodes[last], nodes[after])


@helper
def swap_driving(data: Data, nodes: np.ndarray, one: int, one_last: int, other: int, other_last: int, via: int) -> int:
    """The driving that `swap` adds, or NEVER. `via` is `one`, or a new load that is to follow it."""
    minutes = _relink(data.ways, nodes, other, one, one_last, nodes[other_last].after)
    if minutes < NEVER:
        minutes += _relink(data.ways, nodes, via, other, other_last, nodes[one_last].after)
    if minutes >= NEVER:
        return NEVER
    minutes -= nodes[one].link + (nodes[one_last].link if one_last != one else 0)
    return minutes - nodes[other].link - (nodes[other_last].link if other_last != other else 0)


@helper
def _can_take(data: Data, nodes: np.ndarray, truck: int, giver: int, last: int) -> bool:
    """Whether the truck would bring the loads after `giver` up to `last` just as they are."""
    kind = data.kind_of[truck]
    if kind == data.kind_of[nodes[giver].truck]:
        return True
    size, old_size = data.sizes[data.kinds[kind].size], data.sizes[data.kinds[data.kind_of[nodes[giver].truck]].size]
    while giver != last:
        giver = nodes[giver].after
        load = nodes[giver]
        if (
            min(size.capacity, data.orders[load.order].load_size, load.left) != load.volume
            or size.unload > load.unloading
            or size.unload < old_size.unload == load.unloading
            or not data.allowed[load.order, kind]
            or (data.kinds[kind].only_plant != NONE and data.kinds[kind].only_plant != load.plant)
            or load.pinned_truck != NONE
        ):
            return False
    return True


@helper
def may_swap(data: Data, nodes: np.ndarray, one: int, one_last: int, other: int, other_last: int) -> bool:
    is_taken = _can_take(data, nodes, nodes[other].truck, one, one_last)
    return is_taken and _can_take(data, nodes, nodes[one].truck, other, other_last)


@helper
def _hand_over(data: Data, state: State, before: int, first: int, last: int, after: int) -> None:
    """Puts the loads from `first` to `last`, or with NONE none, between two nodes of another tour."""
    nodes = state.nodes
    if first == NONE:
        join(data, state, before, after)
        return
    giver, taker, at, count = nodes[first].truck, nodes[before].truck, first, 1
    while at != last:
        nodes[at].truck = taker
        at, count = nodes[at].after, count + 1
        touch(state.marks, state.counts, at)
    nodes[last].truck = taker
    join(data, state, before, first)
    join(data, state, last, after)
    count_loads(data, state, giver, -count)
    count_loads(data, state, taker, count)


@helper
def swap(data: Data, state: State, one: int, one_last: int, other: int, other_last: int) -> None:
    """Swaps the loads after `one` up to `one_last` for those after `other` up to `other_last`."""
    nodes = state.nodes
    one_first = nodes[one].after if one != one_last else NONE
    other_first = nodes[other].after if other != other_last else NONE
    one_after, other_after = nodes[one_last].after, nodes[other_last].after
    _hand_over(data, state, one, other_first, other_last, one_after)
    _hand_over(data, state, other, one_first, one_last, other_after)
