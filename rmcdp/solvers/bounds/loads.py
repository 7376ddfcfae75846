"""Every way to make up an order from loads, and when each load can unload at the soonest."""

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
    pool: int
    plant: int
    loading: int
    lead: int
    """From load start to arrival."""
    stand: int
    unloading: int
    on_site: int
    first_start: int


class PourState(NamedTuple):
    """States sort in the order in which a pour passes them."""

    poured: int
    plant: int | None
    """From which the rest must come."""
    sent: int
    """Counted only as far as the last pin."""


@dataclass
class Node:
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

    def nodes(self, order: Order, most_arcs: int) -> Nodes | None:
        """Lists the order's possible loads, in the order of the states.

        It returns None if there are more arcs than that.
        """
        pins = {pin.number - len(order.made) - 1: pin for pin in order.pins}
        counted = max(pins, default=-1) + 1
        root = PourState(0, None, 0)
        nodes, waiting = {root: Node(order.release, order.release, 0, not_after=order.deadline)}, [root]
        shapes: dict[tuple[Carrier, int], LoadShape] = {}
        while waiting:
            state = heappop(waiting)
            node, pin = nodes[state], pins.get(state.sent)
            if pin and pin.unload_start is not None:
                node.not_before, node.not_after = pin.unload_start, min(node.not_after, pin.unload_start)
                node.on_time = max(node.on_time, pin.unload_start)
            for carrier in self._carriers_of(order, state.plant, pin):
                truck = self.problem.trucks[carrier.truck]
                volume = order.volume(truck, order.left - state.poured)
                if (carrier, volume) not in shapes:
                    shapes[carrier, volume] = self.problem.shape(order, carrier.plant, truck, volume)
                if (shape := shapes[carrier, volume]).stand < 0:
                    continue
                load, gap, slack = _load(carrier, shape), shape.pace, shape.slack
                after = PourState(
                    state.poured + volume, None if order.split else load.plant, min(state.sent + 1, counted)
                )
                if after.poured == order.left:
                    if after.sent == counted:
                        node.arcs.append((load, None, 0))
                elif slack >= 0:
                    node.arcs.append((load, after, gap))
                    soonest, on_time = max(node.soonest, node.not_before) + gap, node.on_time + gap
                    if (known_node := nodes.get(after)) is None:
                        nodes[after] = Node(soonest, on_time, slack)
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


def _load(carrier: Carrier, shape: LoadShape) -> PossibleLoad:
    minutes = shape.loading, shape.lead, shape.stand, shape.unloading, shape.on_site
    return PossibleLoad(carrier.pool, carrier.plant, *minutes, carrier.first_start)
