"""The orders' loads as the kernel's arrays."""

from typing import NamedTuple

import numpy as np

from rmcdp.model.clock import END_OF_TIME
from rmcdp.model.problem import NO_LIMIT, Problem
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.bounds.kernels.data import ARC, LOAD, NEVER, NODE, NONE, POUR, Graph, PourTables
from rmcdp.solvers.bounds.loads import Nodes, PossibleLoad
from rmcdp.solvers.traffic_tables import traffic_tables

_FIRST_REACH = 15


class PriceLayout(NamedTuple):
    """Of the table of prices. Its rows are the bays, and then each pool at each place; its columns are minutes."""

    place_of: list[int]
    """By plant."""
    pools: int
    origin: int
    end: int
    """The last column's minute, which stands for all later ones too."""

    @property
    def places(self) -> int:
        return max(self.place_of) + 1

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.place_of) + self.pools * self.places, self.end - self.origin + 1

    def row(self, pool: int, plant: int) -> int:
        return len(self.place_of) + pool * self.places + self.place_of[plant]

    def cell(self, pool: int, plant: int, minute: int) -> int:
        return self.row(pool, plant) * self.shape[1] + min(max(minute, self.origin), self.end) - self.origin


class GraphBuilder:
    def __init__(self, problem: Problem, layout: PriceLayout) -> None:
        self.problem, self.layout = problem, layout
        self.pours, self.nodes, self.arcs, self.loads = (list[tuple[float, ...]]() for _ in range(4))
        self.ways_back: list[list[int]] = []
        self.sites: dict[int, int] = {}
        """Each order's row of `ways_back`."""
        self.open_rows: dict[tuple[int, int], int] = {}

    def add(self, index: int, nodes: Nodes) -> None:
        """Adds the pour that begins with this order."""
        problem, spans = self.problem, dict[PossibleLoad, tuple[int, int]]()
        for one in problem.in_turn[index]:
            self.sites[one] = len(self.ways_back)
            self.ways_back.append(self._ways_back(one))
        for node in nodes.values():
            for load, _, _ in node.arcs:
                soonest, on_time = spans.get(load, (node.soonest, node.on_time))
                spans[load] = min(soonest, node.soonest), max(on_time, node.on_time)
        load_places = {load: place for place, load in enumerate(sorted(spans), len(self.loads))}
        node_places = {state: place for place, state in enumerate(nodes, len(self.nodes))}
        self._add_pour(index, len(nodes), len(spans))
        for load in load_places:
            self._add_load(load, spans[load])
        for node in nodes.values():
            order = problem.orders[node.order]
            arcs = len(self.arcs), len(self.arcs) + len(node.arcs)
            limits = node.not_before, min(node.not_after, order.limits.finish_by), node.slack
            self.nodes.append((*arcs, node.soonest, node.on_time, *limits, 0, 0, problem.costs.wait_prices(order)[1]))
            self.arcs += [(load_places[load], node_places[to] if to else NONE, gap) for load, to, gap in node.arcs]

    def _add_pour(self, index: int, nodes: int, loads: int) -> None:
        ranges = len(self.nodes), len(self.nodes) + nodes, len(self.loads), len(self.loads) + loads
        order, decline_cost = self.problem.orders[index], self.problem.decline_cost(index)
        weight, _ = self.problem.costs.wait_prices(order)
        reach = _FIRST_REACH if weight else NO_LIMIT
        self.pours.append((*ranges, order.next_due, reach, weight, NEVER if decline_cost is None else decline_cost))

    def _add_load(self, load: PossibleLoad, span: tuple[int, int]) -> None:
        order = self.problem.orders[load.order]
        open_row = self.open_rows.setdefault((load.plant, load.loading), len(self.open_rows))
        rows = self.sites[load.order], load.plant, load.pool, self.layout.row(load.pool, load.plant), open_row
        lengths = load.loading, load.lead, load.stand, load.on_site
        limits = min(load.first_start, self.layout.end), order.limits.finish_by - load.unloading
        haul_cost = self.problem.costs.total(truck_minutes=order.haul(load.plant))
        self.loads.append((*rows, *lengths, *limits, *span, 0, 0, haul_cost))

    def _ways_back(self, index: int) -> list[int]:
        problem, ways = self.problem, [NO_LIMIT] * self.layout.places
        order = problem.orders[index]
        for plant, (place, haul) in enumerate(zip(self.layout.place_of, order.hauls, strict=True)):
            drives = (
                [haul]
                if haul is not None
                else [problem.drive_from(index, loaded_at, plant) for loaded_at in order.plants]
            )
            ways[place] = min([ways[place], *(drive for drive in drives if drive is not None)])
        return [way if way < NO_LIMIT else NONE for way in ways]

    def _open(self, empty: Schedule, plant: int, loading: int) -> np.ndarray:
        """After the priced minutes only closing counts, so that no load gains by waiting there."""
        starts = empty.open_starts(plant, loading).to_bytes(END_OF_TIME // 8 + 1, "little")
        is_open = np.unpackbits(np.frombuffer(starts, np.uint8), count=END_OF_TIME + 1, bitorder="little")
        is_open[self.layout.end : max(0, self.problem.plants[plant].closes - loading + 1)] = 1
        return is_open

    def graph(self, empty: Schedule) -> Graph:
        loads = np.array(self.loads, LOAD)
        drives = {*(loads["lead"] - loads["loading"]).tolist(), *(way for ways in self.ways_back for way in ways)}
        by_start, by_end = traffic_tables(self.problem.traffic, drives - {NONE})
        # A load can gain by waiting for the end of a rush hour too.
        last_gain = max(self.layout.end, by_end.shape[1])
        return Graph(
            pours=np.array(self.pours, POUR),
            nodes=np.array(self.nodes, NODE),
            arcs=np.array(self.arcs, ARC),
            loads=loads,
            ways_back=np.array(self.ways_back, np.int64).reshape(-1, self.layout.places),
            open=np.array([self._open(empty, *key) for key in self.open_rows], np.bool_).reshape(-1, END_OF_TIME + 1),
            origin=self.layout.origin,
            horizon=last_gain + int((loads["lead"] + loads["stand"]).max(initial=0)),
            bays=len(self.problem.plants),
            minute_cost=float(self.problem.costs.per_truck_minute),
            delays_by_start=by_start,
            delays_by_end=by_end,
        )


def tables_for(graph: Graph) -> PourTables:
    """Makes working tables with room for the largest pour at its furthest reach."""
    sizes, held_up = [[0, 0, 0]], int(graph.delays_by_end.max(initial=0))
    for pour in graph.pours:
        nodes = graph.nodes[pour["first_node"] : pour["end_node"]]
        loads = graph.loads[pour["first_load"] : pour["end_load"]]
        first = nodes["soonest"][0]
        width = max(0, graph.horizon - first) + 1
        line = nodes["on_time"].max() - first + width + (loads["stand"] + loads["on_site"]).max(initial=0) + held_up
        sizes.append([*((table["on_time"] - table["soonest"] + width).sum() for table in (loads, nodes)), line])
    loads_size, nodes_size, longest = np.max(sizes, axis=0)
    return PourTables(np.empty(loads_size), np.empty(nodes_size), np.empty(nodes_size), np.empty((3, longest)))
