"""Format 2 for CP-SAT. An order has a place for each load that it could get, and a place takes one kind of load.

At one plant each kind of truck is a cumulative resource. With several plants, shifts or rush hours, the trucks' tours
are routes through the loads: see `cpsat_routes.py`.
"""

from collections import defaultdict
from typing import Any

from cpsat_routes import Place, Routes, driven
from ortools.sat.python import cp_model

from rmcdp.model.problem import NO_LIMIT, Problem
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.bounds.loads import Loads, Nodes, PossibleLoad
from rmcdp.solvers.bounds.trucks import Trucks

_MOST_ROUTE_ARCS = 400_000


def why_not_modelled(problem: Problem) -> str | None:
    if problem.trucks_at_work or any(order.pins or None in order.hauls for order in problem.orders):
        return "The model has no trucks at work, no pins and no missing travel times."
    places = sum(-(-order.left // problem.load_sizes(order)[0]) for order in problem.orders)
    if _needs_routes(problem) and places**2 > _MOST_ROUTE_ARCS:
        return f"The routes through {places} places for loads would not be built in the time."
    return None


def _needs_routes(problem: Problem) -> bool:
    return len(problem.plants) > 1 or problem.has_shifts or bool(problem.traffic)


class YardModel:
    def __init__(self, model: cp_model.CpModel, problem: Problem) -> None:
        self.model, self.problem, self.trucks = model, problem, Trucks(problem)
        self.places: list[Place] = []
        self.cost: list[Any] = []
        self.empty, self.bays, self.pump_jobs = Schedule(problem), defaultdict(list), defaultdict(list)
        self.pumps: dict[int, dict[int, Any]] = defaultdict(dict)
        """By a pour's first order, a literal for each pump that it may take."""
        loads = Loads(problem, {kind: kind for kind in self.trucks.first_starts}, self.trucks.first_starts)
        for first in problem.open_pours:
            self._add_pour(first, loads.nodes(first, 10**7))
        for intervals in (*self.bays.values(), *self.pump_jobs.values()):
            model.add_no_overlap(intervals)
        self.routes = Routes(model, problem, self.trucks, self.places) if _needs_routes(problem) else None
        if self.routes:
            self.cost += self.routes.cost
        else:
            self._add_pools()
        model.minimize(sum(self.cost))

    def _add_pour(self, first: int, nodes: Nodes) -> None:
        model, problem, is_served = self.model, self.problem, self.model.new_bool_var("")
        model.add(is_served >= int(problem.decline_cost(first) is None))
        self.cost.append((problem.decline_cost(first) or 0) * (1 - is_served))
        first_place, last = len(self.places), None
        for index in problem.in_turn[first]:
            last = self._add_order(index, nodes, is_served, last)
        if problem.orders[first].pumps:
            self._add_pump(first, is_served, self.places[first_place].begin, last[2])

    def _add_order(self, index: int, nodes: Nodes, is_served: Any, before: tuple | None) -> tuple:
        """`before` and the result: when a load begins to unload, when the next is due, and when it ends."""
        model, order = self.model, self.problem.orders[index]
        first_weight, idle_weight = self.problem.costs.wait_prices(order)
        last = tuple(model.new_int_var(0, 2 * NO_LIMIT, "") for _ in range(3))
        plant, goes_on, poured = model.new_int_var(0, len(self.problem.plants), ""), is_served, 0
        states = {state for state, node in nodes.items() if node.order == index and not state.poured}
        while states:
            arcs = [
                (state, load, after if after and after.turn == state.turn else None)
                for state in states
                for load, after, _ in nodes[state].arcs
            ]
            options = {(load, (to.poured if to else order.left) - state.poured, not to) for state, load, to in arcs}
            soonest = max(order.paused_until, min(nodes[state].soonest for state in states))
            place = self._add_place(index, sorted(options), soonest)
            model.add(place.is_used == goes_on)
            poured += sum(volume * literal for (_, volume, _), literal in place.options.items())
            end = place.leaves - self.problem.washout
            times = place.begin, place.begin + order.spacing if order.spacing else end, end
            for (load, _, is_last), literal in place.options.items():
                model.add(poured == order.left if is_last else poured < order.left).only_enforce_if(literal)
                if not order.split:
                    model.add(plant == load.plant).only_enforce_if(literal)
                if is_last:
                    for of_last, time in zip(last, times, strict=True):
                        model.add(of_last == time).only_enforce_if(literal)
            wait = model.new_int_var(0, order.limits.max_idle if before else NO_LIMIT, "")
            model.add(place.begin == (before[1] if before else order.requested) + wait).only_enforce_if(place.is_used)
            if before:
                model.add(place.begin <= before[0] + order.limits.max_gap).only_enforce_if(place.is_used)
            self.cost.append((idle_weight if before else first_weight) * wait)
            goes_on = sum(literal for (_, _, is_last), literal in place.options.items() if not is_last)
            states, before = {to for _, _, to in arcs if to}, times
        return last

    def _add_pump(self, first: int, is_served: Any, begin: Any, end: Any) -> None:
        model = self.model
        for index in self.problem.orders[first].pumps:
            pump, takes = self.problem.pumps[index], model.new_bool_var("")
            start, until, length = begin - pump.set_up, end + pump.move, model.new_int_var(0, 3 * NO_LIMIT, "")
            model.add(start >= pump.start).only_enforce_if(takes)
            model.add(until <= pump.until).only_enforce_if(takes)
            self.pump_jobs[index].append(model.new_optional_interval_var(start, length, until, takes, ""))
            self.pumps[first][index] = takes
        model.add(sum(self.pumps[first].values()) == is_served)

    def _add_place(self, index: int, options: list[tuple[PossibleLoad, int, bool]], soonest: int) -> Place:
        model, order = self.model, self.problem.orders[index]
        latest = max(soonest, min(order.limits.finish_by, NO_LIMIT))
        start, begin = model.new_int_var(0, latest, ""), model.new_int_var(soonest, latest, "")
        leaves, stands = model.new_int_var(soonest, 2 * NO_LIMIT, ""), model.new_int_var(0, order.stand, "")
        literals = {option: model.new_bool_var("") for option in options}
        place = Place(index, literals, model.new_bool_var(""), start, begin, leaves, soonest)
        model.add_exactly_one([*literals.values(), ~place.is_used])
        load_end = start + place.total(lambda load: load.loading)
        haul = driven(
            model, self.problem.traffic, load_end, place.total(lambda load: order.haul(load.plant)), order.hauls
        )
        model.add(begin == load_end + haul + stands)
        model.add(leaves - self.problem.washout <= start + order.setting).only_enforce_if(place.is_used)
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
        self.cost.append(self.problem.costs.per_truck_minute * (stands + haul))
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

    def schedule(self, solver: cp_model.CpSolver) -> Schedule:
        problem, trips = self.problem, []
        truck_of = self.routes.truck_of(solver) if self.routes else {}
        ready = {truck: group.arrivals[0] for group, own in self.trucks.groups.items() for truck in own}
        for place in sorted(
            (own for own in self.places if solver.value(own.is_used)), key=lambda own: solver.value(own.start)
        ):
            load, volume, _ = next(option for option, literal in place.options.items() if solver.value(literal))
            start = solver.value(place.start)
            if place not in truck_of:
                truck_of[place] = next(
                    own for own in problem.truck_kinds[load.pool] if ready.get(own, NO_LIMIT) <= start
                )
                ready[truck_of[place]] = solver.value(place.leaves) + load.lead - load.loading
            pumps = self.pumps[problem.in_turn[place.order][0]]
            pump = next((index for index, takes in pumps.items() if solver.value(takes)), None)
            begin = solver.value(place.begin)
            trips.append(problem.trip(place.order, load.plant, truck_of[place], volume, start, begin, pump))
        return Schedule(problem, trips)
