"""Format 2 for CP-SAT. An order has a place for each load that it could get, and a place takes one kind of load.

At one plant each kind of truck is a cumulative resource. With several, the trucks' tours are routes through the loads.
"""

from collections import defaultdict
from dataclasses import dataclass
from itertools import permutations
from typing import Any

from ortools.sat.python import cp_model

from rmcdp.model.problem import NO_LIMIT, Problem
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.bounds.loads import Loads, Nodes, PossibleLoad
from rmcdp.solvers.bounds.trucks import Group, Trucks

_MOST_ROUTE_ARCS = 400_000


def why_not_modelled(problem: Problem) -> str | None:
    if problem.facts or any(order.pins or None in order.hauls for order in problem.orders):
        return "The model has no loads that have left, no pins and no missing travel times."
    places = sum(-(-order.left // problem.load_sizes(order)[0]) for order in problem.orders)
    if len(problem.plants) > 1 and places**2 > _MOST_ROUTE_ARCS:
        return f"The routes through {places} places for loads would not be built in the time."
    return None


@dataclass(eq=False)
class Place:
    order: int
    options: dict[tuple[PossibleLoad, int, bool], Any]
    """A literal for each load, volume and whether it is the last."""
    is_used: Any
    start: Any
    begin: Any
    leaves: Any
    """When the truck drives off the site."""
    soonest: int

    def total(self, figure: Any) -> Any:
        """Of the load that it takes; 0 if it takes none."""
        return sum(figure(load) * literal for (load, _, _), literal in self.options.items())


class YardModel:
    def __init__(self, model: cp_model.CpModel, problem: Problem) -> None:
        self.model, self.problem, self.trucks = model, problem, Trucks(problem)
        self.places: list[Place] = []
        self.cost: list[Any] = []
        self.empty, self.bays = Schedule(problem), defaultdict(list)
        loads = Loads(problem, {kind: kind for kind in self.trucks.first_starts}, self.trucks.first_starts)
        for index in problem.open_orders:
            self._add_pour(index, loads.nodes(problem.orders[index], 10**7))
        for intervals in self.bays.values():
            model.add_no_overlap(intervals)
        self.firsts: dict[tuple[Group, Place], Any] = {}
        self.follows: dict[tuple[Place, Place], Any] = {}
        self._add_pools() if len(problem.plants) == 1 else self._add_routes()
        model.minimize(sum(self.cost))

    def _add_pour(self, index: int, nodes: Nodes) -> None:
        model, order = self.model, self.problem.orders[index]
        first_weight, idle_weight = self.problem.costs.wait_prices(order)
        goes_on, poured, before = model.new_bool_var(""), 0, None
        model.add(goes_on >= int(order.decline_cost is None))
        self.cost.append((order.decline_cost or 0) * (1 - goes_on))
        plant, states = model.new_int_var(0, len(self.problem.plants), ""), {next(iter(nodes))}
        while states:
            arcs = [(state, load, after) for state in states for load, after, _ in nodes[state].arcs]
            options = {(load, (to.poured if to else order.left) - state.poured, not to) for state, load, to in arcs}
            place = self._add_place(index, sorted(options), min(nodes[state].soonest for state in states))
            model.add(place.is_used == goes_on)
            poured += sum(volume * literal for (_, volume, _), literal in place.options.items())
            for (load, _, is_last), literal in place.options.items():
                model.add(poured == order.left if is_last else poured < order.left).only_enforce_if(literal)
                model.add(plant == load.plant).only_enforce_if(literal) if not order.split else None
            wait = model.new_int_var(0, order.limits.max_idle if before else NO_LIMIT, "")
            due = (
                before.begin + before.total(lambda load: order.spacing or load.unloading) if before else order.requested
            )
            model.add(place.begin == due + wait).only_enforce_if(place.is_used)
            if before:
                model.add(place.begin <= before.begin + order.limits.max_gap).only_enforce_if(place.is_used)
            self.cost.append((idle_weight if before else first_weight) * wait)
            goes_on = sum(literal for (_, _, is_last), literal in place.options.items() if not is_last)
            states, before = {to for _, _, to in arcs if to}, place

    def _add_place(self, index: int, options: list[tuple[PossibleLoad, int, bool]], soonest: int) -> Place:
        model, order = self.model, self.problem.orders[index]
        latest = max(soonest, min(order.limits.finish_by, NO_LIMIT))
        start, begin = model.new_int_var(0, latest, ""), model.new_int_var(soonest, latest, "")
        leaves, stands = model.new_int_var(soonest, 2 * NO_LIMIT, ""), model.new_int_var(0, order.stand, "")
        literals = {option: model.new_bool_var("") for option in options}
        place = Place(index, literals, model.new_bool_var(""), start, begin, leaves, soonest)
        model.add_exactly_one([*literals.values(), ~place.is_used])
        model.add(begin == start + place.total(lambda load: load.lead) + stands)
        model.add(leaves == begin + place.total(lambda load: load.unloading) + self.problem.washout)
        model.add(leaves <= order.limits.finish_by + self.problem.washout).only_enforce_if(place.is_used)
        for (load, _, _), literal in literals.items():
            bits = self.empty.open_starts(load.plant, load.loading)
            slots = cp_model.Domain.from_values(
                [at for at in range(load.first_start, bits.bit_length()) if bits >> at & 1]
            )
            model.add_linear_expression_in_domain(start, slots).only_enforce_if(literal)
            model.add(stands <= load.stand).only_enforce_if(literal) if load.stand < order.stand else None
            if load.loading:
                self.bays[load.plant].append(
                    model.new_optional_fixed_size_interval_var(start, load.loading, literal, "")
                )
        self.cost.append(
            self.problem.costs.per_truck_minute * (stands + place.total(lambda load: order.haul(load.plant)))
        )
        self.places.append(place)
        return place

    def _truck(self, kind: int) -> Any:
        return self.problem.trucks[self.problem.truck_kinds[kind][0]]

    def _add_pools(self) -> None:
        model, costs = self.model, self.problem.costs
        for kind in self.trucks.first_starts:
            trips, takes, used = [], [], []
            for place in self.places:
                haul, is_own = self.problem.orders[place.order].haul(0), model.new_bool_var("")
                own = [load for load, _, _ in place.options if load.pool == kind]
                model.add(is_own == place.total(lambda load, kind=kind: load.pool == kind))
                model.add(place.leaves + haul <= self._truck(kind).until).only_enforce_if(is_own)
                shortest = min((load.lead + load.unloading for load in own), default=0) + self.problem.washout + haul
                length = model.new_int_var(shortest, NO_LIMIT, "")
                trips.append(model.new_optional_interval_var(place.start, length, place.leaves + haul, is_own, ""))
                takes.append(1)
                self.cost.append(costs.per_truck_minute * haul * is_own)
            for group, own in self.trucks.groups.items():
                if group.kind == kind:
                    used.append(model.new_int_var(0, len(own), ""))
                    trips.append(model.new_fixed_size_interval_var(0, group.arrivals[0], ""))
                    takes.append(used[-1])
            model.add(sum(used) == (fleet := model.new_int_var(0, len(self.problem.truck_kinds[kind]), "")))
            model.add_cumulative(trips, takes, fleet)
            self.cost.append(costs.per_truck * fleet)

    def _add_routes(self) -> None:
        model, problem, arcs = self.model, self.problem, []
        numbers = {place: number for number, place in enumerate(self.places, 1)}
        kinds, backs, ways = {}, {}, {}
        for place, number in numbers.items():
            hauls, is_last = problem.orders[place.order].hauls, model.new_bool_var("")
            kinds[place], backs[place] = (
                model.new_int_var(0, len(problem.truck_kinds), ""),
                model.new_int_var(0, max(hauls), ""),
            )
            model.add(kinds[place] == place.total(lambda load: load.pool))
            home = place.total(lambda load, hauls=hauls: hauls[self._truck(load.pool).home])
            model.add(backs[place] == home).only_enforce_if(is_last)
            model.add(place.leaves + home <= place.total(lambda load: self._truck(load.pool).until)).only_enforce_if(
                is_last
            )
            self.cost.append(problem.costs.per_truck_minute * backs[place])
            arcs += [
                (number, number, ~place.is_used),
                (number, 0, is_last),
                (0, number, self._add_firsts(place, kinds[place])),
            ]
        for one, other in permutations(self.places, 2):
            in_time = one.soonest < problem.orders[other.order].limits.finish_by
            if in_time and (one.order != other.order or numbers[one] < numbers[other]):
                self.follows[one, other] = follows = model.new_bool_var("")
                if (one.order, other) not in ways:
                    hauls = problem.orders[one.order].hauls
                    ways[one.order, other] = way = model.new_int_var(0, max(hauls), "")
                    model.add(way == other.total(lambda load, hauls=hauls: hauls[load.plant]))
                model.add(other.start >= one.leaves + ways[one.order, other]).only_enforce_if(follows)
                model.add(kinds[one] == kinds[other]).only_enforce_if(follows)
                if problem.costs.per_truck_minute:
                    model.add(backs[one] == ways[one.order, other]).only_enforce_if(follows)
                arcs.append((numbers[one], numbers[other], follows))
        # CP-SAT wants at least one route, even if every order is declined.
        spare = len(numbers) + 1
        model.add_multiple_circuit([*arcs, (0, spare, model.new_constant(1)), (spare, 0, model.new_constant(1))])
        for group, own in self.trucks.groups.items():
            model.add(sum(self.firsts[group, place] for place in self.places) <= len(own))

    def _add_firsts(self, place: Place, kind: Any) -> Any:
        """The literal for its being some truck's first load."""
        model, is_first, cost = self.model, self.model.new_bool_var(""), self.model.new_int_var(0, 10**10, "")
        for group in self.trucks.groups:
            self.firsts[group, place] = first = model.new_bool_var("")
            model.add(kind == group.kind).only_enforce_if(first)
            model.add(place.start >= place.total(lambda load, own=group: own.arrivals[load.plant])).only_enforce_if(
                first
            )
            model.add(cost == place.total(lambda load, own=group: self.trucks.cost(own, load.plant))).only_enforce_if(
                first
            )
        model.add(is_first == sum(self.firsts[group, place] for group in self.trucks.groups))
        self.cost.append(cost)
        return is_first

    def schedule(self, solver: cp_model.CpSolver) -> Schedule:
        problem, trips = self.problem, []
        spare = {group: iter(own) for group, own in self.trucks.groups.items()}
        truck_of = {place: next(spare[group]) for (group, place), first in self.firsts.items() if solver.value(first)}
        before = {other: one for (one, other), follows in self.follows.items() if solver.value(follows)}
        ready = {truck: group.arrivals[0] for group, own in self.trucks.groups.items() for truck in own}
        for place in sorted(
            (own for own in self.places if solver.value(own.is_used)), key=lambda own: solver.value(own.start)
        ):
            load, volume, _ = next(option for option, literal in place.options.items() if solver.value(literal))
            start = solver.value(place.start)
            if place in before:
                truck_of[place] = truck_of[before[place]]
            elif place not in truck_of:
                truck_of[place] = next(
                    own for own in problem.truck_kinds[load.pool] if ready.get(own, NO_LIMIT) <= start
                )
                ready[truck_of[place]] = solver.value(place.leaves) + load.lead - load.loading
            trips.append(
                problem.trip(place.order, load.plant, truck_of[place], volume, start, solver.value(place.begin))
            )
        return Schedule(problem, trips)
