"""The rule check that every plan passes before anyone sees it. It trusts neither `Schedule` nor any solver.

Loads that have left are facts, and are not judged.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from rmcdp.model.clock import wall_clock
from rmcdp.model.faults import counted
from rmcdp.model.problem import Order, Plant, Problem, Trip


def pours_of(problem: Problem, trips: Iterable[Trip]) -> list[list[Trip]]:
    """Lists each order's facts and these trips, in the order of their unloading."""
    pours = [list(order.made) for order in problem.orders]
    for trip in trips:
        pours[trip.order].append(trip)
    return [sorted(pour, key=lambda trip: trip.unload_start) for pour in pours]


def tours_of(problem: Problem, trips: Iterable[Trip]) -> dict[int, list[Trip]]:
    """Lists, for each truck that works, its facts and then these trips."""
    tours = defaultdict(list)
    for trip in (*problem.facts, *sorted(trips, key=lambda trip: trip.load_start)):
        tours[trip.truck].append(trip)
    return dict(tours)


def broken_rules(problem: Problem, trips: Sequence[Trip]) -> list[str]:
    """Names every rule that the trips break.

    They are the loads that have not left, and an order with no load at all counts as declined.
    """
    faults: list[str] = []
    for order, pour in zip(problem.orders, pours_of(problem, trips), strict=True):
        if pour or order.decline_cost is None:
            # Times follow from volumes, so with wrong volumes they are not worth judging.
            faults += list(_volume_faults(problem, order, pour)) or [
                *_timing_faults(order, pour),
                *_choice_faults(problem, order, pour),
                *(fault for trip in pour if not trip.dispatched for fault in _trip_faults(problem, trip)),
            ]
    faults += _bay_faults(problem, trips)
    faults += (
        fault for truck, tour in tours_of(problem, trips).items() for fault in _tour_faults(problem, truck, tour)
    )
    return faults


def _volume_faults(problem: Problem, order: Order, pour: list[Trip]) -> Iterator[str]:
    new = [trip for trip in pour if not trip.dispatched]
    if new and not order.left:
        yield f"R1 {order.name} has no loads to plan, but gets {len(new)}."
        return
    left, volumes = order.left, []
    for trip in new:
        volumes.append(order.volume(problem.trucks[trip.truck], left))
        left -= volumes[-1]
    if left or 0 in volumes:
        needed = sum(map(bool, volumes)) - (-left // order.load_size)
        yield f"R1 {order.name} needs {counted(needed, 'load')}, but gets {len(new)}."
    elif volumes != [trip.volume for trip in new]:
        yield f"R1 {order.name} must get full loads, and {problem.amount(volumes[-1]):g} in the last."


def _timing_faults(order: Order, pour: list[Trip]) -> Iterator[str]:
    name, (max_gap, max_idle, finish_by) = order.name, order.limits
    for before, trip in pairwise([None, *pour]):
        assert trip is not None
        if trip.dispatched and (before is None or before.dispatched):
            continue
        begin, due, at = trip.unload_start, order.due_after(before), wall_clock(trip.unload_start)
        is_next = not trip.dispatched and before is order.last_made
        if begin < due:
            queues = f"R4 {name}: the truck at {at} queues for {due - begin} min."
            yield queues if before else f"R3 {name}: the first truck arrives {due - begin} min early."
        elif not trip.dispatched and begin < (opens := order.release if is_next else order.paused_until):
            yield f"R3 {name}: the truck at {at} comes before the site takes loads, at {wall_clock(opens)}."
        elif before is None:
            if is_next and begin > order.deadline:
                yield f"R3 {name}: the first truck arrives later than promised."
        elif begin > (order.deadline if is_next else min(before.unload_start + max_gap, due + max_idle)):
            gap, stated = begin - before.unload_start, order.stated_limits
            if gap > stated.max_gap:
                yield f"R4 {name}: a cold joint, {gap} min between trucks at {at} (limit {stated.max_gap})."
            else:
                yield f"R4 {name}: idle for {begin - due} min before the truck at {at} (limit {stated.max_idle})."
    if late := [trip.unload_end for trip in pour if not trip.dispatched and trip.unload_end > finish_by]:
        yield f"R3 {name} finishes at {wall_clock(max(late))}, not by {wall_clock(finish_by)}."


def _choice_faults(problem: Problem, order: Order, pour: list[Trip]) -> Iterator[str]:
    if not order.split and len({trip.plant for trip in pour if not trip.dispatched}) > 1:
        yield f"R7 {order.name} gets loads from more than one plant."
    for pin in order.pins:
        trip = pour[pin.number - 1] if pin.number <= len(pour) else None
        if trip is None:
            yield f"R8 {order.name}: load {pin.number} is pinned, but it gets only {counted(len(pour), 'load')}."
        elif not trip.dispatched and pin.truck is not None and pin.truck != trip.truck:
            yield f"R8 {order.name}: load {pin.number} is pinned to truck {problem.trucks[pin.truck].number}."
        elif not trip.dispatched and pin.unload_start is not None and pin.unload_start != trip.unload_start:
            yield f"R8 {order.name}: load {pin.number} is pinned to {wall_clock(pin.unload_start)}."


def _trip_faults(problem: Problem, trip: Trip) -> Iterator[str]:
    order, plant, truck = problem.orders[trip.order], problem.plants[trip.plant], problem.trucks[trip.truck]
    load = f"{order.name}: the {wall_clock(trip.load_start)} load"
    if trip != problem.trip(*trip[:5], trip.unload_start):
        yield f"{load} has times that do not follow from the day."
    if not 0 <= trip.standing <= order.stand:
        what = "unloads before it arrives" if trip.standing < 0 else f"stands {trip.standing} min (limit {order.stand})"
        yield f"R4 {load} {what}."
    if (age := trip.unload_end - trip.load_start) > order.setting:
        yield f"R5 {load} is {age} min old when it is unloaded, and sets in {order.setting}."
    if trip.plant not in order.plants:
        yield f"R7 {load} may not come from {plant.name}."
    if order.trucks is not None and trip.truck not in order.trucks:
        yield f"R7 {load} may not go on truck {truck.number}."
    if truck.stays_home and trip.plant != truck.home:
        yield f"R7 Truck {truck.number} loads at {plant.name}, but must stay at {problem.plants[truck.home].name}."
    if why := _why_no_slot(plant, trip, problem.now or 0):
        yield f"R2 {load} {why}."


def _why_no_slot(plant: Plant, trip: Trip, now: int) -> str | None:
    start, end = trip.load_start, trip.load_end
    if start < plant.opens or end > plant.closes:
        return "is outside the opening hours"
    if (start - plant.opens) % plant.step:
        return f"is not on the {plant.step}-minute step"
    if any(start < stop_end and end > stop_start for stop_start, stop_end in plant.stops):
        return "falls in a plant stop"
    return "is in the past, and has not left" if start < now else None


def _bay_faults(problem: Problem, trips: Sequence[Trip]) -> Iterator[str]:
    in_bay: dict[int, Trip] = {}
    for trip in (*problem.facts, *sorted(trips, key=lambda trip: trip.load_start)):
        other = in_bay.get(trip.plant)
        if other and not trip.dispatched and trip.load_start < other.load_end:
            name, at = problem.orders[trip.order].name, wall_clock(trip.load_start)
            if other.dispatched:
                yield f"R2 {name}: the {at} load shares the bay with a load that has left."
            else:
                yield f"R2 {problem.orders[other.order].name} and {name} share the bay at {at}."
        if other is None or trip.load_end >= other.load_end:
            in_bay[trip.plant] = trip


def _tour_faults(problem: Problem, index: int, tour: list[Trip]) -> Iterator[str]:
    truck = problem.trucks[index]
    for before, trip in zip([None, *tour], tour, strict=False):
        if trip.dispatched:
            continue
        leg, at = problem.leg(index, before, trip.plant), wall_clock(trip.load_start)
        if leg is None:
            yield f"R6 Truck {truck.number} has no way to {problem.plants[trip.plant].name} for its {at} load."
        elif trip.load_start < max(leg.arrive, truck.out_until):
            yield f"R6 Truck {truck.number} is not free for {problem.orders[trip.order].name} at {at}."
    if not tour[-1].dispatched:
        home = problem.leg(index, tour[-1], truck.home)
        if home is None:
            yield f"R6 Truck {truck.number} has no way home from {problem.orders[tour[-1].order].name}."
        elif home.arrive > truck.until:
            yield f"R6 Truck {truck.number} is home at {wall_clock(home.arrive)}, not by {wall_clock(truck.until)}."
