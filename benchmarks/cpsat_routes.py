"""The trucks' tours for CP-SAT, as routes through the loads, with drivers' shifts and rush hours."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import Any

from ortools.sat.python import cp_model

from rmcdp.model.hours.traffic import Traffic
from rmcdp.model.problem import NO_LIMIT, Problem, Truck
from rmcdp.solvers.bounds.loads import PossibleLoad
from rmcdp.solvers.bounds.trucks import Group, Trucks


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


def driven(
    model: cp_model.CpModel, traffic: Traffic, at: Any, minutes: Any, choices: Sequence[int], *, ends: bool = False
) -> Any:
    """Returns the real length of a drive that begins at this time, or `ends` then.

    On free roads it takes `minutes`, which is 0 or one of the `choices`.
    """
    if not traffic:
        return minutes
    choices = sorted({0, *choices})
    free_from = max(spell.end for spell in traffic.spells) + traffic.longest(choices[-1])
    table = [
        time - traffic.last_departure(time, choice) if ends else traffic.driven(time, choice)
        for choice in choices
        for time in range(free_from + 1)
    ]
    row, time = model.new_int_var(0, len(choices) - 1, ""), model.new_int_var(0, free_from, "")
    cell, length = model.new_int_var(0, len(table) - 1, ""), model.new_int_var(0, max(table), "")
    model.add_element(row, choices, minutes)
    model.add_min_equality(time, [at, free_from])
    model.add(cell == row * (free_from + 1) + time)
    model.add_element(cell, table, length)
    return length


@dataclass
class Visit:
    """The truck at one place."""

    kind: Any
    plant: Any
    next_plant: Any
    ready: Any
    """When it can load there."""
    shift_start: Any
    had_break: Any
    takes_break: Any
    """Before this load, and straight after it."""


class Routes:
    def __init__(self, model: cp_model.CpModel, problem: Problem, trucks: Trucks, places: list[Place]) -> None:
        self.model, self.problem, self.trucks = model, problem, trucks
        self.cost: list[Any] = []
        self.firsts: dict[tuple[Group, Place], Any] = {}
        self.follows: dict[tuple[Place, Place], Any] = {}
        numbers, visits, arcs = {place: number for number, place in enumerate(places, 1)}, {}, []
        for place, number in numbers.items():
            is_last = model.new_bool_var("")
            visits[place] = self._add_visit(place, is_last)
            is_first = self._add_firsts(place, visits[place])
            arcs += [(number, number, ~place.is_used), (number, 0, is_last), (0, number, is_first)]
        for one, other in permutations(places, 2):
            in_time = one.soonest < problem.orders[other.order].limits.finish_by
            if in_time and (one.order != other.order or numbers[one] < numbers[other]):
                self.follows[one, other] = self._add_arc(visits[one], visits[other], other)
                arcs.append((numbers[one], numbers[other], self.follows[one, other]))
        # CP-SAT wants at least one route, even if every order is declined.
        spare = len(numbers) + 1
        model.add_multiple_circuit([*arcs, (0, spare, model.new_constant(1)), (spare, 0, model.new_constant(1))])
        for group, own in trucks.groups.items():
            model.add(sum(self.firsts[group, place] for place in places) <= len(own))

    def _of_truck(self, place: Place, figure: Any) -> Any:
        def truck(load: PossibleLoad) -> Truck:
            return self.problem.trucks[self.problem.truck_kinds[load.pool][0]]

        return place.total(lambda load: figure(truck(load)))

    def _add_visit(self, place: Place, is_last: Any) -> Visit:
        model, problem, hauls = self.model, self.problem, self.problem.orders[place.order].hauls
        plants = len(problem.plants)
        highest = len(problem.truck_kinds), plants, plants, 4 * NO_LIMIT, NO_LIMIT
        visit = Visit(*(model.new_int_var(0, most, "") for most in highest), *(model.new_bool_var("") for _ in "12"))
        model.add(visit.kind == place.total(lambda load: load.pool))
        model.add(visit.plant == place.total(lambda load: load.plant))
        # A place with no load drives no minutes, to a plant past the last.
        way = model.new_int_var(0, max(hauls), "")
        model.add_element(visit.next_plant, [*hauls, 0], way)
        model.add(visit.next_plant == plants).only_enforce_if(~place.is_used)
        back = driven(model, problem.traffic, place.leaves, way, hauls)
        arrives = place.leaves + back
        self.cost.append(problem.costs.per_truck_minute * back)
        model.add(visit.ready >= arrives)
        model.add(visit.next_plant == self._of_truck(place, lambda truck: truck.home)).only_enforce_if(is_last)
        model.add(arrives <= self._of_truck(place, lambda truck: truck.until)).only_enforce_if(is_last)
        if problem.has_shifts:
            self._add_shift(place, visit, arrives, is_last)
        return visit

    def _add_shift(self, place: Place, visit: Visit, arrives: Any, is_last: Any) -> None:
        model, costs = self.model, self.problem.costs

        def rule(name: str) -> Any:
            return self._of_truck(place, lambda truck: getattr(truck.shift, name))

        model.add(arrives <= rule("break_by")).only_enforce_if(visit.takes_break)
        for begins in (arrives, rule("break_from")):
            model.add(visit.ready >= begins + rule("break_minutes")).only_enforce_if(visit.takes_break)
        starts_late, ends_early, has_no_break = (model.new_bool_var("") for _ in range(3))
        model.add(visit.shift_start >= rule("break_from")).only_enforce_if(starts_late)
        model.add(arrives <= rule("break_by") + rule("break_minutes")).only_enforce_if(ends_early)
        model.add(rule("break_minutes") == 0).only_enforce_if(has_no_break)
        model.add_bool_or(visit.had_break, starts_late, ends_early, has_no_break).only_enforce_if(is_last)
        minutes = arrives - visit.shift_start
        paid, overtime = model.new_int_var(0, NO_LIMIT, ""), model.new_int_var(0, NO_LIMIT, "")
        model.add(minutes <= rule("longest")).only_enforce_if(is_last)
        model.add(paid >= minutes).only_enforce_if(is_last)
        model.add(paid >= rule("min_paid")).only_enforce_if(is_last)
        model.add(overtime >= minutes - rule("overtime_after")).only_enforce_if(is_last)
        self.cost.append(costs.per_paid_minute * paid + costs.per_overtime_minute * overtime)

    def _add_firsts(self, place: Place, visit: Visit) -> Any:
        """Returns the literal for its being some truck's first load."""
        model, problem, is_first = self.model, self.problem, self.model.new_bool_var("")
        choices = [minutes for group in self.trucks.groups for minutes in group.minutes]
        way = model.new_int_var(0, max(choices), "")
        for group in self.trucks.groups:
            self.firsts[group, place] = first = model.new_bool_var("")
            model.add(visit.kind == group.kind).only_enforce_if(first)
            arrives = place.total(lambda load, group=group: group.arrivals[load.plant])
            model.add(place.start >= arrives).only_enforce_if(first)
            model.add(way == place.total(lambda load, group=group: group.minutes[load.plant])).only_enforce_if(first)
        model.add(is_first == sum(self.firsts[group, place] for group in self.trucks.groups))
        model.add(way == 0).only_enforce_if(~is_first)
        from_home = driven(model, problem.traffic, place.start, way, choices, ends=True)
        model.add(visit.shift_start == place.start - from_home).only_enforce_if(is_first)
        model.add_implication(is_first, ~visit.had_break)
        self.cost.append(problem.costs.per_truck * is_first + problem.costs.per_truck_minute * from_home)
        return is_first

    def _add_arc(self, one: Visit, other: Visit, place: Place) -> Any:
        """Returns the literal for one truck's making these two visits in turn. `place` is that of the second."""
        model, follows = self.model, self.model.new_bool_var("")
        model.add(place.start >= one.ready).only_enforce_if(follows)
        model.add(one.kind == other.kind).only_enforce_if(follows)
        model.add(one.next_plant == other.plant).only_enforce_if(follows)
        if self.problem.has_shifts:
            model.add(one.shift_start == other.shift_start).only_enforce_if(follows)
            model.add_bool_or(~other.had_break, one.had_break, one.takes_break).only_enforce_if(follows)
        return follows

    def truck_of(self, solver: cp_model.CpSolver) -> dict[Place, int]:
        spare = {group: iter(own) for group, own in self.trucks.groups.items()}
        trucks = {place: next(spare[group]) for (group, place), first in self.firsts.items() if solver.value(first)}
        after = {one: other for (one, other), follows in self.follows.items() if solver.value(follows)}
        for place, truck in list(trucks.items()):
            while place := after.get(place):
                trucks[place] = truck
        return trucks
