"""Every way to make up a pour from loads, and when each load can unload at the soonest."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from heapq import heappop, heappush
from typing import NamedTuple

from rmcdp.model.problem import NO_LIMIT, Order, Pin, Problem
from rmcdp.model.timing import LoadShape


class Carrier(NamedTuple):
    """Some trucks of one pool that would bring an order the same loads from one plant."""

    pool: int
    plant: int
    truck: int
    """One of them."""
    first_start: int


class PossibleLoad(NamedTuple):
    order: int
    pool: int
    plant: int
    loading: int
    lead: int
    """From load start to arrival, on free roads."""
    stand: int
    """By how many minutes it may load sooner than it must."""
    unloading: int
    on_site: int
    first_start: int


class PourState(NamedTuple):
    """States sort in the order in which a pour passes them."""

    turn: int
    """The place in the pour of the order that is being served."""
    poured: int
    plant: int | None
    """From which the rest must come."""
    sent: int
    """Counted only as far as the last pin."""


@dataclass
class Node:
    order: int
    soonest: int
    """The next load is never due before this."""
    on_time: int
    """Nor after this, if the site has not waited."""
    slack: int
    """The longest that it may be overdue."""
    not_before: int = 0
    not_after: int = NO_LIMIT
    arcs: list[tuple[PossibleLoad, PourState | None, int]] = field(default_factory=list)
    """Each next load, the state after it, and how much later the load after it is due."""


Nodes = dict[PourState, Node]


class Loads:
    def __init__(self, problem: Problem, pool_of: dict[int, int], first_starts: dict[int, list[int]]) -> None:
        """pool_of, first_starts: by kind of truck; the second gives when one can first be at each plant."""
        self.problem, self.pool_of, self.first_starts = problem, pool_of, first_starts
        self._carriers: dict[object, list[Carrier]] = {}
        self._loads: dict[tuple[int, Carrier, int], tuple[LoadShape, PossibleLoad]] = {}

    def nodes(self, first: int, most_arcs: int) -> Nodes | None:
        """Lists the possible loads of the pour that begins with this order, in the order of the states.

        It returns None if there are more arcs than that.
        """
        indexes, root = self.problem.in_turn[first], PourState(0, 0, None, 0)
        release, deadline = self.problem.orders[first].release, self.problem.orders[first].deadline
        nodes, waiting = {root: Node(first, release, release, 0, not_after=deadline)}, [root]
        while waiting:
            state = heappop(waiting)
            node = nodes[state]
            for load, after, gap, slack in self._next_loads(indexes, state, node):
                node.arcs.append((load, after, gap))
                if after is None:
                    continue
                soonest, on_time = max(node.soonest, node.not_before) + gap, node.on_time + gap
                if (known_node := nodes.get(after)) is None:
                    nodes[after] = Node(indexes[after.turn], soonest, on_time, slack)
                    heappush(waiting, after)
                else:
                    known_node.soonest = min(known_node.soonest, soonest)
                    known_node.on_time = max(known_node.on_time, on_time)
                    known_node.slack = max(known_node.slack, slack)
            node.arcs = list(dict.fromkeys(node.arcs))
            most_arcs -= len(node.arcs)
            if most_arcs < 0:
                return None
        return dict(sorted(nodes.items(), key=lambda pair: pair[0]))

    def _next_loads(
        self, indexes: Sequence[int], state: PourState, node: Node
    ) -> Iterator[tuple[PossibleLoad, PourState | None, int, int]]:
        """Yields each next load, the state after it, and the pace and slack of the load after that.

        It first narrows the node's times to its pin, or to the end of a follower's pause.
        """
        problem, order = self.problem, self.problem.orders[node.order]
        pins = {pin.number - len(order.made) - 1: pin for pin in order.pins}
        counted, pin = max(pins, default=-1) + 1, pins.get(state.sent)
        if state.turn and not state.poured:
            node.not_before, node.on_time = order.paused_until, max(node.on_time, order.paused_until)
        if pin and pin.unload_start is not None:
            node.not_before, node.not_after = pin.unload_start, min(node.not_after, pin.unload_start)
            node.on_time = max(node.on_time, pin.unload_start)
        for carrier in self._carriers_of(order, state.plant, pin):
            truck = problem.trucks[carrier.truck]
            key = node.order, carrier, order.volume(truck, order.left - state.poured)
            if key not in self._loads:
                shape = problem.shape(order, carrier.plant, truck, key[-1])
                self._loads[key] = shape, _load(node.order, carrier, shape)
            shape, load = self._loads[key]
            poured, sent = state.poured + shape.volume, min(state.sent + 1, counted)
            if shape.stand < 0 or (poured == order.left and sent < counted):
                continue
            if poured < order.left:
                after, slack = PourState(state.turn, poured, None if order.split else load.plant, sent), shape.slack
            elif state.turn + 1 < len(indexes):
                max_gap, max_idle, _ = problem.orders[indexes[state.turn + 1]].limits
                after, slack = PourState(state.turn + 1, 0, None, 0), min(max_idle, max_gap - shape.pace)
            else:
                yield load, None, 0, 0
                continue
            if slack >= 0:
                yield load, after, shape.pace, slack

    def _carriers_of(self, order: Order, plant: int | None, pin: Pin | None) -> Iterator[Carrier]:
        kind = self.problem.kind_of[pin.truck] if pin and pin.truck is not None else None
        for candidate in order.plants if plant is None else (plant,):
            key = candidate, order.load_size, order.trucks, kind
            if key not in self._carriers:
                self._carriers[key] = self._find_carriers(
                    order, candidate, list(self.pool_of) if kind is None else [kind]
                )
            yield from self._carriers[key]

    def _find_carriers(self, order: Order, plant: int, kinds: Sequence[int]) -> list[Carrier]:
        problem, found = self.problem, dict[tuple[int, int, int], Carrier]()
        for kind in sorted(self.pool_of.keys() & kinds, key=lambda kind: self.first_starts[kind][plant]):
            index, pool, start = problem.truck_kinds[kind][0], self.pool_of[kind], self.first_starts[kind][plant]
            if start < NO_LIMIT and problem.may_carry(order, index, plant):
                truck = problem.trucks[index]
                found.setdefault(
                    (pool, order.volume(truck, order.load_size), truck.unload), Carrier(pool, plant, index, start)
                )
        return list(found.values())


def _load(order: int, carrier: Carrier, shape: LoadShape) -> PossibleLoad:
    # Trucks that arrive a minute apart after a rush hour can have loaded further apart than that.
    stand = min(shape.traffic.longest(shape.stand + 1) + 1, shape.spare) if shape.traffic else shape.stand
    minutes = shape.loading, shape.lead, stand, shape.unloading, shape.on_site
    return PossibleLoad(order, carrier.pool, carrier.plant, *minutes, carrier.first_start)
