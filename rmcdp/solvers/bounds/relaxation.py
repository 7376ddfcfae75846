"""The day with its bays and trucks for hire at a price a minute, so that each order and each truck plans alone.

What they all pay, less the price of the bays' time, is no more than any lawful plan costs.
"""

from collections.abc import Generator
from math import ceil, gcd

import numpy as np

from rmcdp.model.clock import END_OF_TIME
from rmcdp.model.features import FULL_DAY_FEATURES, YARD_FEATURES, Scope
from rmcdp.model.problem import NO_LIMIT, Problem
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.bounds.drivers import drivers_of
from rmcdp.solvers.bounds.graph import GraphBuilder, PriceLayout, tables_for
from rmcdp.solvers.bounds.kernels.data import Graph
from rmcdp.solvers.bounds.kernels.lone_pours import plan_alone
from rmcdp.solvers.bounds.kernels.shifts import plan_shifts
from rmcdp.solvers.bounds.loads import Loads, Nodes
from rmcdp.solvers.bounds.lone_bound import least_cost
from rmcdp.solvers.bounds.trucks import Trucks
from rmcdp.solvers.construct.placement import settled_cost

SCOPE = Scope(supports=frozenset(), relaxes=YARD_FEATURES | FULL_DAY_FEATURES)
_MOST_ARCS = 80_000
_MOST_ARCS_A_POUR = 12_000
_MOST_ROWS_A_POUR = 2500
"""Of nodes and of different loads. Each has a row of minutes in the kernel's tables."""
_MOST_POOLS = 6
_MOST_TRUCK_ROWS = 32
"""Of pools times places. More would make the bound no weaker, but far slower to rise."""
_MINUTES_AFTER_THE_LAST_POUR = 120
_POURS_A_CALL = 8
_CELLS_A_MICROSECOND = 300
_SHIFT_STEP = 13
"""Between two bounds, shifts begin and end only on a grid of so many minutes, which moves from round to round."""


class Relaxation:
    def __init__(
        self, trucks: Trucks, pool_of: dict[int, int], layout: PriceLayout, graph: Graph, left_out: int
    ) -> None:
        """left_out: the least that the orders cost which are too large for the graph."""
        problem, rates = trucks.problem, trucks.problem.costs
        self.shape, self.graph, self.tables, self.left_out = layout.shape, graph, tables_for(graph), left_out
        self.settled, self.counts_trucks = settled_cost(problem), rates.counts_trucks
        declines = (order.decline_cost or 0 for order in problem.orders)
        of_drivers = rates.per_paid_minute, rates.per_overtime_minute
        self.grain = gcd(rates.per_waiting_minute, rates.per_truck_minute, rates.per_truck, *of_drivers, *declines) or 1
        """Every plan costs `settled` and a multiple of this."""
        self.first_prices = np.zeros(self.shape)
        self.first_prices[graph.bays :, :-1] = rates.per_paid_minute
        self._drivers = drivers_of(trucks, pool_of, layout) if problem.has_shifts else None
        self._rounds = 0
        begins, ends, costs = [], [], []
        for group, (index, *_) in trucks.groups.items():
            pool, truck = pool_of[group.kind], problem.trucks[index]
            begins.append([layout.cell(pool, plant, arrive) for plant, arrive in enumerate(group.arrivals)])
            ends.append(layout.cell(pool, truck.home, truck.until))
            costs.append([trucks.cost(group, p) if at < NO_LIMIT else np.inf for p, at in enumerate(group.arrivals)])
        self._begins, self._ends = np.array(begins, int).reshape(-1, graph.bays), np.array(ends, int)
        self._costs = np.array(costs, float).reshape(-1, graph.bays)
        self._counts = np.array([len(members) for members in trucks.groups.values()], float)

    def at(
        self, prices: np.ndarray, softness: float, in_full: bool
    ) -> Generator[float, None, tuple[float, np.ndarray]]:
        """Returns the value at these prices, and by how much demand exceeds supply.

        The value is a bound only `in_full`.
        """
        ahead = np.cumsum(prices[:, ::-1], axis=1)[:, ::-1].copy()
        events, bays, pours = np.zeros(self.shape), self.graph.bays, len(self.graph.pours)
        events[:bays, 0], events[:bays, -1] = -1, 1
        if self._drivers:
            self._rounds += 1
            offset, minutes = (0, 1) if in_full else (5 * self._rounds % _SHIFT_STEP, _SHIFT_STEP)
            value = self.left_out + plan_shifts(self._drivers, ahead, events, float(softness), offset, minutes)
            starts = np.where(self._drivers.groups["began"] < 0, self.shape[1] // minutes, 1).sum()
            yield int(starts) * (self.shape[1] // minutes) * (1 if in_full else 3) / _CELLS_A_MICROSECOND / 2
        else:
            value = self.left_out + self._trucks(ahead.reshape(-1), events.reshape(-1), softness)
        value -= float(prices[:bays, :-1].sum())
        step = _POURS_A_CALL if in_full else 20 * _POURS_A_CALL
        for first in range(0, pours, step):
            paid, work = plan_alone(self.graph, ahead, self.tables, events, first, min(pours, first + step), in_full)
            value += paid
            yield 40 + work / _CELLS_A_MICROSECOND
        return value, np.cumsum(events, axis=1)

    def _trucks(self, worth: np.ndarray, events: np.ndarray, softness: float) -> float:
        """Each truck works only if it gains by it, and begins at the plant where it gains most.

        One within about `softness` of breaking even is entered in `events` in part, so that the prices swing less.
        """
        costs = self._costs - worth[self._begins] + worth[self._ends][:, None]
        least = costs.min(axis=1, initial=0)
        shares = np.exp((least[:, None] - costs) / softness)
        shares *= (self._counts / (shares.sum(axis=1) + np.exp(least / softness)))[:, None]
        np.subtract.at(events, self._begins, shares)
        np.add.at(events, self._ends, shares.sum(axis=1))
        return float(least @ self._counts)

    def as_bound(self, value: float) -> int:
        """Turns a value into a bound on the whole cost, with room for rounding errors."""
        return self.settled + ceil((value - 1e-6 - 1e-9 * abs(value)) / self.grain) * self.grain


def relax(problem: Problem) -> Generator[float, None, Relaxation]:
    """Yields the work done, in about microseconds."""
    trucks, plants = Trucks(problem), len(problem.plants)
    pool_of = trucks.pools(max(1, min(_MOST_TRUCK_ROWS // plants, _MOST_POOLS)))
    loads, pours, arcs_left = Loads(problem, pool_of, trucks.first_starts), {}, _MOST_ARCS
    for index in problem.open_pours:
        arcs = min(arcs_left, _MOST_ARCS_A_POUR)
        if arcs and (nodes := loads.nodes(index, arcs)) and _rows(nodes) <= _MOST_ROWS_A_POUR:
            pours[index], arcs = nodes, sum(len(node.arcs) for node in nodes.values())
        arcs_left -= arcs
        yield 6 * arcs
    left_out = [problem.orders[index] for index in problem.open_orders if problem.in_turn[index][0] not in pours]
    # Loads that are left out move trucks between plants, so all plants must then be one place.
    places = [0] * plants if left_out else list(range(plants))
    layout = PriceLayout(places, max(pool_of.values(), default=0) + 1, *_priced_minutes(trucks, pours))
    builder = GraphBuilder(problem, layout)
    for index, nodes in pours.items():
        builder.add(index, nodes)
        yield 3 * sum(len(node.arcs) for node in nodes.values())
    least = sum(least_cost(problem, order) for order in left_out)
    return Relaxation(trucks, pool_of, layout, builder.graph(Schedule(problem)), least)


def _rows(nodes: Nodes) -> int:
    return len(nodes) + len({load for node in nodes.values() for load, _, _ in node.arcs})


def _priced_minutes(trucks: Trucks, pours: dict[int, Nodes]) -> tuple[int, int]:
    """Until the bays and the trucks could have done it all. Any span keeps the bound true, if it holds the pins."""
    problem, first, last, loading, away = trucks.problem, END_OF_TIME, 0, 0, 0
    orders = [problem.orders[index] for leader in pours for index in problem.in_turn[leader]]
    for node in (node for nodes in pours.values() for state, node in nodes.items() if not state.poured):
        order, first_loads = problem.orders[node.order], [load for load, _, _ in node.arcs]
        first = min([first, *(order.release - problem.traffic.longest(load.lead) - load.stand for load in first_loads)])
        if load := min(first_loads, key=lambda load: load.lead, default=None):
            count = -(-order.left // order.load_size)
            loading += count * load.loading
            away += count * (2 * load.lead + load.on_site)
    last = max((node.on_time for nodes in pours.values() for node in nodes.values()), default=last)
    first = max(first, problem.now or 0, min(plant.opens for plant in problem.plants))
    busy = max(loading // len(problem.plants), away // max(1, sum(map(len, trucks.groups.values()))))
    last = max(last, first + 3 * busy // 2) + _MINUTES_AFTER_THE_LAST_POUR
    last = min(last, max(plant.closes for plant in problem.plants))
    last = min(last, max((order.limits.finish_by for order in orders), default=0))
    return first, max(first + 1, last, *(pin.unload_start or 0 for order in orders for pin in order.pins))
