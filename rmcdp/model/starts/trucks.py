"""Which truck takes which load."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Protocol

from rmcdp.model.starts.facts import Trip
from rmcdp.model.starts.problem import Problem, Starts

Announced = Mapping[tuple[str, int], int]
"""The truck already told to take a load, by site and load number."""


class _Told(Protocol):
    @property
    def site(self) -> str: ...
    @property
    def number(self) -> int: ...
    @property
    def truck(self) -> int: ...


def announced_trucks(loads: Iterable[_Told]) -> Announced:
    return {(load.site, load.number): load.truck for load in loads}


def assign_trucks(problem: Problem, starts: Starts, announced: Announced) -> list[Trip]:
    """Give each new load a truck, calling in another only when all that have worked are out.

    An announced truck keeps its load where it is free. Otherwise the one that has stood longest goes, which
    leaves the most room for delays.
    """
    jobs = sorted(
        (start, start + pour.trip, pour.name, volume, announced.get((pour.name, number)))
        for pour, own in zip(problem.pours, starts, strict=True)
        for number, (start, volume) in enumerate(zip(own, pour.order.volumes, strict=True), len(pour.order.made) + 1)
    )
    promised: dict[int | None, list[int]] = defaultdict(list)
    for start, _, _, _, truck in reversed(jobs):
        promised[truck].append(start)
    ready = _fleet(problem, {truck for truck in promised if truck is not None})
    working = {trip.truck for order in problem.orders for trip in order.made} | set(announced.values())
    trips = []
    for start, back, site, volume, truck in jobs:
        promised[truck].pop()
        if truck is None or ready.get(truck, start + 1) > start:
            choices = [
                (bool(promised[number]) and promised[number][-1] < back, number not in working, since, number)
                for number, since in ready.items()
                if since <= start
            ]
            if not choices:
                raise NoTruckError(f"no truck is free for {site} at minute {start}")
            truck = min(choices)[-1]
        ready[truck] = back
        working.add(truck)
        trips.append(Trip(site, truck, volume, start, back))
    return trips


def _fleet(problem: Problem, announced: set[int]) -> dict[int, int]:
    """The trucks and when each is free. Those that have not worked are mere numbers, and yield to announced ones."""
    ready = dict(problem.truck_ready)
    spare = [truck for truck, since in ready.items() if not since and truck not in announced]
    for truck in sorted(announced - ready.keys() - problem.trucks_gone):
        if spare and truck <= (problem.fleet or truck):
            ready[truck] = ready.pop(spare.pop())
    return ready


class NoTruckError(Exception):
    """The load starts need more trucks than the fleet has."""
