"""Each load that a best plan could have, with the minutes at which it could: the fewer, the smaller the model."""

from collections import defaultdict
from collections.abc import Iterator
from math import lcm
from typing import NamedTuple

from rmcdp.model.problem import NO_LIMIT, Problem
from rmcdp.model.schedule import Schedule
from rmcdp.model.timelines import first_from, later_by, span, starts_that_touch
from rmcdp.solvers.bounds.loads import Loads, Nodes, PossibleLoad, PourState
from rmcdp.solvers.bounds.lone_bound import least_cost
from rmcdp.solvers.bounds.trucks import Trucks
from rmcdp.solvers.construct.placement import settled_cost


class Arc(NamedTuple):
    """A load that takes its pour from one state to the next. Its `pool` is a kind of truck."""

    order: int
    source: PourState
    target: PourState | None
    load: PossibleLoad
    gap: int
    """From its unloading until the next load is due."""
    slack: int
    """The longest that the next may be overdue."""
    returns_to: int
    way_back: int
    starts: int
    begins: int
    """This and `starts` are the minutes, as bits, at which its unloading and its loading may begin."""


Arcs = dict[int, list[Arc]]
"""By order, in the order of their sources."""


def variable_count(arcs: Arcs) -> int:
    loads = (arc for of_order in arcs.values() for arc in of_order)
    return sum(arc.begins.bit_count() + (arc.starts.bit_count() if arc.load.stand else 0) for arc in loads)


class Windows:
    def __init__(self, problem: Problem, trucks: Trucks, pours: dict[int, Nodes]) -> None:
        self.problem, self.trucks, self.pours, self.empty = problem, trucks, pours, Schedule(problem)
        self.loading_plants = {plant for index in pours for plant in problem.orders[index].plants}
        self.horizon = self._horizon()

    @classmethod
    def of(cls, problem: Problem, most_arcs: int) -> "Windows | None":
        """Lists the problem's possible loads. It returns None if there are more different loads than `most_arcs`."""
        trucks, pours = Trucks(problem), {}
        loads = Loads(problem, {kind: kind for kind in trucks.first_starts}, trucks.first_starts)
        for index in problem.open_orders:
            if (nodes := loads.nodes(index, most_arcs)) is None:
                return None
            pours[index] = nodes
            most_arcs -= sum(len(node.arcs) for node in nodes.values())
        return cls(problem, trucks, pours)

    def _horizon(self) -> int:
        """Once nothing is left to wait for, a best plan never stands still with every truck at a plant."""
        problem, step = self.problem, lcm(*(plant.step for plant in self.problem.plants))
        waits = [problem.now or 0, *(fact.load_end for fact in problem.facts)]
        waits += [moment for plant in problem.plants for moment in (plant.opens, *(end for _, end in plant.stops))]
        waits += [arrive for group in self.trucks.groups for arrive in group.arrivals if arrive < NO_LIMIT]
        longest_transfer, busy = max(minutes or 0 for plant in problem.plants for minutes in plant.travel), 0
        for index, nodes in self.pours.items():
            order = problem.orders[index]
            waits += [order.release, *(pin.unload_start or 0 for pin in order.pins)]
            away = max(haul or 0 for haul in order.hauls) + longest_transfer
            arcs = (arc for node in nodes.values() for arc in node.arcs)
            trip = max((load.lead + load.stand + max(load.on_site + away, gap) for load, _, gap in arcs), default=0)
            busy += problem.most_loads(order) * (trip + step)
        return min(max(waits) + step + busy, NO_LIMIT)

    def reaches(self, cost: int) -> dict[int, int]:
        """Returns each order's longest wait in any plan of at most this cost, even if no other site lost a minute."""
        problem, costs, floors, unavoidable = self.problem, self.problem.costs, {}, {}
        if not costs.per_waiting_minute:
            return {}
        for index, nodes in self.pours.items():
            order = problem.orders[index]
            weight, due = costs.wait_prices(order)[0], order.next_due
            last_loads = (arc for arc in self._arcs(index, NO_LIMIT, NO_LIMIT, -1) if arc.target is None)
            late = min(((first_from(arc.begins, 0) or 0) - nodes[arc.source].on_time for arc in last_loads), default=0)
            unavoidable[index] = least_cost(problem, order) + weight * (order.release - due)
            served = unavoidable[index] + weight * max(0, late)
            floors[index] = served if order.decline_cost is None else min(served, order.decline_cost)
        # A truck that has worked can come home more cheaply by way of another load.
        savings = (min(0, *group.minutes) * len(members) for group, members in self.trucks.groups.items())
        needs_a_truck = not problem.facts and any(problem.orders[index].decline_cost is None for index in floors)
        spare = cost - settled_cost(problem) - sum(floors.values())
        spare -= costs.total(truck_minutes=sum(savings), trucks=needs_a_truck)
        return {
            index: (spare + floor - unavoidable[index]) // costs.wait_prices(problem.orders[index])[0]
            for index, floor in floors.items()
        }

    def waits(self, schedule: Schedule) -> dict[int, int]:
        """Returns for each order a reach that holds its pour in this schedule."""
        orders = self.problem.orders
        return {
            index: sum(
                trip.unload_start - (orders[index].due_after(pour[place - 1]) if place else orders[index].release)
                for place, trip in enumerate(pour)
            )
            for index, pour in enumerate(schedule.pours)
        }

    def arcs(self, reaches: dict[int, int], known: Schedule | None, grid: int = -1) -> Arcs:
        """Gives each possible load its minutes within these reaches.

        `grid` has the minutes at which loads may start, as bits.
        """
        horizon = max([self.horizon, *(trip.unload_start for trip in (known.trips if known else ()))])
        return {index: self._arcs(index, reaches.get(index, NO_LIMIT), horizon, grid) for index in self.pours}

    def _arcs(self, index: int, reach: int, horizon: int, grid: int) -> list[Arc]:
        """Forwards, what can follow a load; then backwards, what a load can follow."""
        kept, begins = [], dict[PourState, int]()
        for arc in reversed(list(self._forwards(index, min(reach, NO_LIMIT), horizon, grid))):
            possible = arc.begins
            if arc.target is not None:
                possible &= starts_that_touch(begins.get(arc.target, 0), arc.slack + 1) >> arc.gap
            if possible:
                begins[arc.source] = begins.get(arc.source, 0) | possible
                starts = arc.starts & starts_that_touch(possible, arc.load.stand + 1) >> arc.load.lead
                kept.append(arc._replace(starts=starts, begins=possible))
        return kept[::-1]

    def _forwards(self, index: int, reach: int, horizon: int, grid: int) -> Iterator[Arc]:
        problem, order, nodes = self.problem, self.problem.orders[index], self.pours[index]
        allowed = defaultdict(int, {next(iter(nodes)): span(order.release, horizon + 1)})
        for state, node in nodes.items():
            window = allowed[state] & span(node.not_before, min(node.not_after, node.on_time + reach, horizon) + 1)
            for load, target, gap in node.arcs if window else ():
                starts = self.empty.open_starts(load.plant, load.loading) & grid & -1 << load.first_start
                begins = window & later_by(starts, load.lead, load.lead + load.stand)
                slack = min(order.limits.max_idle, order.limits.max_gap - gap)
                truck = problem.trucks[problem.truck_kinds[load.pool][0]]
                for plant in {truck.home} | (set() if truck.stays_home else self.loading_plants):
                    if (way := problem.drive_from(index, load.plant, plant)) is not None:
                        latest = min(order.limits.finish_by - load.unloading, truck.until - way - load.on_site)
                        possible = begins & span(0, latest + 1)
                        yield Arc(index, state, target, load, gap, slack, plant, way, starts, possible)
                        if target is not None:
                            allowed[target] |= later_by(possible, gap, gap + slack)
