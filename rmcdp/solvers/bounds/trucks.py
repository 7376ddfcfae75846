"""The fleet as groups of trucks that can start work at the same plants, at the same times and costs."""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from rmcdp.model.problem import NO_LIMIT, Problem


class Group(NamedTuple):
    kind: int
    arrivals: tuple[int, ...]
    """By plant; `NO_LIMIT` where it cannot begin."""
    minutes: tuple[int, ...]
    """By plant, the driving that going to work there adds."""
    is_new: bool
    """It has neither worked yet nor been called in."""
    worker: int | None
    """Where shifts matter, a truck that has worked is in a group of its own."""


class Trucks:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        known: dict[object, Group] = {}
        self.groups: dict[Group, list[int]] = defaultdict(list)
        """Of the trucks that can work."""
        for index, truck in enumerate(problem.trucks):
            key = index if index in problem.last_facts else (problem.kind_of[index], replace(truck, number=0))
            if key not in known:
                known[key] = self._group(index)
            if min(known[key].arrivals) < NO_LIMIT:
                self.groups[known[key]].append(index)
        self.first_starts: dict[int, list[int]] = {}
        """By kind and plant: none of its trucks loads there sooner."""
        for group in self.groups:
            earlier = self.first_starts.get(group.kind, group.arrivals)
            self.first_starts[group.kind] = list(map(min, group.arrivals, earlier))
        loads_at = {plant for index in problem.open_orders for plant in problem.orders[index].plants}
        for kind, starts in self.first_starts.items():
            if not problem.trucks[problem.truck_kinds[kind][0]].stays_home:
                # It may reach a plant sooner with a load on the way than by the direct road, if there is one.
                first_load = min((max(starts[at], problem.plants[at].opens) for at in loads_at), default=NO_LIMIT)
                self.first_starts[kind] = [min(start, first_load + 1) for start in starts]

    def _group(self, index: int) -> Group:
        problem, truck = self.problem, self.problem.trucks[index]
        last = problem.last_facts.get(index)
        # Its drive home is counted already, and more work takes the place of that.
        way_home = problem.empty_driving(index, last, truck.home)
        arrivals, minutes = [], []
        for plant in range(len(problem.plants)):
            leg = problem.leg(index, last, plant) if plant == truck.home or not truck.stays_home else None
            arrive = problem.first_free_at(index, plant) if leg else NO_LIMIT
            arrivals.append(arrive if arrive < truck.until else NO_LIMIT)
            # From home it may set out at an hour when the roads are free.
            driving = 0 if leg is None else leg.driving if last else problem.plants[truck.home].travel[plant] or 0
            minutes.append(driving - way_home if leg else 0)
        is_new, worker = index not in problem.trucks_at_work, index if last and problem.has_shifts else None
        return Group(problem.kind_of[index], tuple(arrivals), tuple(minutes), is_new, worker)

    def cost(self, group: Group, plant: int) -> int:
        """Returns the cost of one of the group's trucks going to work at this plant."""
        return self.problem.costs.total(trucks=group.is_new, truck_minutes=group.minutes[plant])

    def pools(self, most: int) -> dict[int, int]:
        """Gives each kind that can work a pool: one each if there is room, and otherwise by size."""
        samples = {kind: self.problem.trucks[self.problem.truck_kinds[kind][0]] for kind in sorted(self.first_starts)}
        if len(samples) <= most:
            return {kind: pool for pool, kind in enumerate(samples)}
        sizes = sorted({(truck.capacity, truck.unload) for truck in samples.values()})
        share = min(1, most / len(sizes))
        return {kind: int(sizes.index((truck.capacity, truck.unload)) * share) for kind, truck in samples.items()}
