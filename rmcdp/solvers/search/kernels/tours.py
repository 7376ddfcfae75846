"""Putting loads into trucks' tours and bays, and taking them out. Every change keeps the totals and can be undone."""

import numpy as np

from rmcdp.solvers.jit.decorators import helper
from rmcdp.solvers.search.kernels.data import NEVER, NONE, ArrayRecord, Data, State
from rmcdp.solvers.search.kernels.hours.shifts import count_shift
from rmcdp.solvers.search.kernels.marks import touch
from rmcdp.solvers.search.kernels.terms.calls import count_for_driver, count_for_site
from rmcdp.solvers.search.kernels.terms.risks import has_risks, link_risk, standing_risk
from rmcdp.solvers.search.kernels.timing import link


@helper
def node_at(nodes: np.ndarray, cursors: np.ndarray, truck: int, minute: int) -> int:
    """Finds the truck's last load to start by then, or else the start of its tour."""
    at = cursors[truck]
    if nodes[at].truck != truck:
        at = 2 * truck
    while nodes[at].load_start > minute:
        at = nodes[at].before
    while nodes[at].after != 2 * truck + 1 and nodes[nodes[at].after].load_start <= minute:
        at = nodes[at].after
    cursors[truck] = at
    return at


@helper
def list_visits(state: State) -> None:
    """Renews `state.visits`, to which moves only add."""
    nodes, (plants, trucks) = state.nodes, state.visits.shape
    for truck in range(trucks):
        for plant in range(plants):
            state.visits[plant, truck] = plant == nodes[2 * truck + 1].plant - plants
    for index in range(2 * trucks, len(nodes)):
        if nodes[index].truck != NONE:
            state.visits[nodes[index].plant, nodes[index].truck] = True


@helper
def is_far(state: State, plant: int, truck: int) -> bool:
    """Whether this move passes the truck over for a load at this plant."""
    return state.wish.is_local and not state.visits[plant, truck]


@helper
def fill_bay(bays: np.ndarray, load: ArrayRecord, value: int) -> None:
    for minute in range(load.load_start, load.load_end):
        bays[load.plant, minute] = value


@helper
def _count_link(totals: ArrayRecord, minutes: int, sign: int) -> None:
    if minutes == NEVER:
        totals.broken += sign
    else:
        totals.minutes += sign * minutes


@helper
def join(data: Data, state: State, before: int, after: int) -> None:
    nodes = state.nodes
    touch(state.marks, state.counts, before)
    touch(state.marks, state.counts, after)
    nodes[before].after, nodes[after].before = after, before
    _count_link(state.totals, nodes[before].link, -1)
    nodes[before].link = link(data, nodes[before], nodes[after])
    _count_link(state.totals, nodes[before].link, 1)
    if has_risks(data):
        risk = link_risk(data, nodes[before], nodes[after])
        state.totals.risks += risk - nodes[before].link_risk
        nodes[before].link_risk = risk


@helper
def count_loads(data: Data, state: State, truck: int, more: int) -> None:
    start, kind = state.nodes[2 * truck], data.kind_of[truck]
    touch(state.marks, state.counts, 2 * truck)
    if data.kinds[kind].fresh:
        state.totals.trucks += (start.loads + more > 0) - (start.loads > 0)
    start.loads += more
    state.tops[kind] = max(state.tops[kind], truck + 1)


@helper
def _count_load(data: Data, state: State, index: int, sign: int) -> None:
    totals, load = state.totals, state.nodes[index]
    totals.minutes += sign * (load.unload_start - load.load_end)
    totals.waiting += sign * load.rate * load.wait
    totals.to_drive -= sign * load.volume * data.orders[load.order].driving
    if has_risks(data):
        totals.risks += sign * standing_risk(data, index, load.standing)
    count_loads(data, state, load.truck, sign)
    if data.has_shifts:
        count_shift(data, state, load.truck)
    count_for_driver(data, state, load, sign)
    count_for_site(data, state, index, sign)


@helper
def insert(data: Data, state: State, index: int, before: int) -> None:
    """Puts a load into a tour and a bay, after the node `before`. Its times must be filled in."""
    load, after = state.nodes[index], state.nodes[before].after
    load.truck, load.link, load.link_risk = state.nodes[before].truck, 0, 0.0
    join(data, state, before, index)
    join(data, state, index, after)
    fill_bay(state.bays, load, index)
    state.visits[load.plant, load.truck] = True
    _count_load(data, state, index, 1)


@helper
def remove(data: Data, state: State, index: int) -> None:
    """Takes a load out of its tour and bay, if it is in one."""
    load = state.nodes[index]
    if load.truck != NONE:
        touch(state.marks, state.counts, index)
        _count_link(state.totals, load.link, -1)
        state.totals.risks -= load.link_risk
        join(data, state, load.before, load.after)
        fill_bay(state.bays, load, NONE)
        _count_load(data, state, index, -1)
        load.truck = NONE
