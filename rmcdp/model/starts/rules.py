"""The rule check that every plan passes before anyone sees it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import isclose

from rmcdp.model.clock import END_OF_TIME, wall_clock
from rmcdp.model.faults import counted
from rmcdp.model.starts.facts import Trip
from rmcdp.model.starts.problem import Pour, Problem


def broken_rules(problem: Problem, trips: Sequence[Trip]) -> list[str]:
    """Judge the loads that have not left yet. Dispatched loads are facts, and are not judged."""
    by_site = defaultdict(list)
    for trip in sorted(trips, key=lambda trip: trip.start):
        by_site[trip.site].append(trip)
    faults = [fault for pour in problem.pours for fault in _pour_faults(pour, by_site.pop(pour.name, []))]
    faults += [f"R1 {site} has no loads to plan, but gets {len(extra)}." for site, extra in by_site.items()]
    return [*faults, *_bay_faults(problem, trips), *_truck_faults(problem, trips)]


def _pour_faults(pour: Pour, trips: list[Trip]) -> Iterator[str]:
    order, timing = pour.order, pour.order.timing
    if len(trips) != pour.loads:
        yield f"R1 {pour.name} needs {counted(pour.loads, 'load')}, but gets {len(trips)}."
        return
    if not all(isclose(trip.volume, due, abs_tol=1e-6) for trip, due in zip(trips, order.volumes, strict=True)):
        yield f"R1 {pour.name} must get full loads, and {order.volumes[-1]:g} in the last."
    early = order.requested - trips[0].start - timing.lead
    if early > 0 and not order.made:
        yield f"R3 {pour.name}: the first truck arrives {early} min early."
    for earlier, later in pairwise([*order.made[-1:], *trips]):
        gap, arrival = later.start - earlier.start, wall_clock(later.start + timing.lead)
        latest = pour.deadline if later is trips[0] else earlier.start + max(pour.max_gap, timing.max_gap)
        if gap < timing.spacing:
            yield f"R4 {pour.name}: the truck at {arrival} queues for {timing.spacing - gap} min."
        elif later.start > latest:
            yield f"R4 {pour.name}: a cold joint, {gap} min between trucks at {arrival} (limit {timing.max_gap})."
    if not order.made and trips[0].start > pour.deadline < END_OF_TIME:
        yield f"R3 {pour.name}: the first truck arrives later than promised."
    for trip in trips:
        if trip.back != trip.start + timing.trip:
            back = wall_clock(trip.start + timing.trip)
            yield f"R6 {pour.name}: the {wall_clock(trip.start)} load is back at {back}, not {wall_clock(trip.back)}."


def _bay_faults(problem: Problem, trips: Sequence[Trip]) -> Iterator[str]:
    slots = set(problem.slots)
    ordered = sorted(trips, key=lambda trip: trip.start)
    for trip in ordered:
        if trip.start not in slots:
            yield f"R2 {trip.site}: the {wall_clock(trip.start)} load {_why_no_slot(problem, trip.start)}."
    for earlier, later in pairwise(ordered):
        if later.start - earlier.start < problem.loading:
            yield f"R2 {earlier.site} and {later.site} share the bay at {wall_clock(later.start)}."


def _why_no_slot(problem: Problem, start: int) -> str:
    end = start + problem.loading
    if start < problem.opens or end > problem.closes:
        return "is outside the opening hours"
    if (start - problem.opens) % problem.step:
        return f"is not on the {problem.step}-minute step"
    if any(start < stop_end and end > stop_start for stop_start, stop_end in problem.stops):
        return "falls in a plant stop"
    if start < (problem.now or 0):
        return "is in the past, and has not left"
    return "shares the bay with a load that has left"


def _truck_faults(problem: Problem, trips: Sequence[Trip]) -> Iterator[str]:
    named = problem.trucks_gone | {truck for truck, since in problem.truck_ready.items() if since}
    needed = named | {trip.truck for trip in trips}
    if problem.fleet is not None and len(needed) > max(problem.fleet, len(named)):
        yield f"R6 The plan needs {len(needed)} trucks, but the fleet has {problem.fleet}."
    free_from = dict(problem.truck_ready) | dict.fromkeys(problem.trucks_gone, END_OF_TIME)
    for trip in sorted(trips, key=lambda trip: trip.start):
        if trip.start < free_from.get(trip.truck, 0):
            yield f"R6 Truck {trip.truck} is not free for {trip.site} at {wall_clock(trip.start)}."
        free_from[trip.truck] = max(trip.back, free_from.get(trip.truck, 0))
