"""The rule check that every plan passes before anyone sees it. It trusts neither `Schedule` nor any solver.

Loads that have left are facts, and are not judged.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, pairwise

from rmcdp.model.clock import wall_clock
from rmcdp.model.faults import counted
from rmcdp.model.hours.pumps import PumpJob
from rmcdp.model.hours.shifts import Shift, shift_of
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


def load_before(problem: Problem, pours: Sequence[Sequence[Trip]], index: int) -> Trip | None:
    """Returns the load that a follower's first comes after, from `pours_of`. Any other order has none."""
    leader = problem.waits_for(index)
    if leader is None or not pours[leader]:
        return problem.orders[index].before
    return problem.orders[leader].handed_on(pours[leader][-1])


def pump_jobs(problem: Problem, pours: Sequence[Sequence[Trip]]) -> dict[int, PumpJob]:
    """Gives the job of each pour that holds a pump, by the pour's first order."""
    jobs = {}
    for first, order in enumerate(problem.orders):
        if order.pumps and order.follows is None:
            trips = [trip for index in problem.whole_pours[first] for trip in pours[index]]
            if trips and (pump := trips[0].pump) is not None:
                jobs[first] = problem.pumps[pump].job(pump, trips)
    return jobs


def broken_rules(problem: Problem, trips: Sequence[Trip]) -> list[str]:
    """Names every rule that the trips break.

    They are the loads that have not left, and an order with no load at all counts as declined.
    """
    faults: list[str] = []
    pours = pours_of(problem, trips)
    for index, (order, pour) in enumerate(zip(problem.orders, pours, strict=True)):
        if pour or order.decline_cost is None:
            # Times follow from volumes, so with wrong volumes they are not worth judging.
            faults += list(_volume_faults(problem, order, pour)) or [
                *_timing_faults(order, pour, load_before(problem, pours, index)),
                *_choice_faults(problem, order, pour),
                *(fault for trip in pour if not trip.dispatched for fault in _trip_faults(problem, trip)),
            ]
    faults += _declining_faults(problem, pours)
    faults += _pump_faults(problem, pours)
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


def _timing_faults(order: Order, pour: list[Trip], before_first: Trip | None) -> Iterator[str]:
    name, (max_gap, max_idle, finish_by) = order.name, order.limits
    for before, trip in pairwise([before_first, *pour]):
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
        why = "" if finish_by == order.stated_limits.finish_by else ", when its pump or the next mix is wanted"
        yield f"R3 {name} finishes at {wall_clock(max(late))}, not by {wall_clock(finish_by)}{why}."


def _declining_faults(problem: Problem, pours: list[list[Trip]]) -> Iterator[str]:
    for first in problem.open_pours:
        orders = problem.in_turn[first]
        if problem.decline_cost(first) is not None and len({bool(pours[index]) for index in orders}) > 1:
            yield f"R9 Only a part of the pour at {problem.orders[first].name} is declined."


def _pump_faults(problem: Problem, pours: list[list[Trip]]) -> Iterator[str]:
    """The pump of a pour that has begun is a fact. `derive` turns its hours into a time to finish by."""
    for first, order in enumerate(problem.orders):
        if order.follows is None:
            used = {trip.pump for index in problem.whole_pours[first] for trip in pours[index]}
            if len(used) > 1 or not used <= set(order.pumps or [None]):
                names = " or ".join(problem.pumps[pump].name for pump in order.pumps)
                yield f"R10 {order.name} needs {f'one pump for the whole pour: {names}' if names else 'no pump'}."
    jobs = pump_jobs(problem, pours)
    for first, job in jobs.items():
        pump = problem.pumps[job.pump]
        if not job.has_begun and not pump.start <= job.start <= job.end <= pump.until:
            held = f"from {wall_clock(job.start)} to {wall_clock(job.end)}"
            yield f"R10 {problem.orders[first].name} holds {pump.name} {held}, which is outside its hours."
    for one, other in pump_clashes(jobs):
        if not (jobs[one].has_begun and jobs[other].has_begun):
            names = f"{problem.orders[one].name} and {problem.orders[other].name}"
            yield f"R10 {problem.pumps[jobs[one].pump].name} is at {names} at once."


def pump_clashes(jobs: dict[int, PumpJob]) -> Iterator[tuple[int, int]]:
    """Yields each two pours that hold one pump at the same time."""
    for (one, job), (other, other_job) in combinations(jobs.items(), 2):
        if job.pump == other_job.pump and job.start < other_job.end and other_job.start < job.end:
            yield one, other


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
    if trip != problem.trip(*trip[:5], trip.unload_start, trip.pump):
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
        if problem.has_shifts and (shift := shift_of(problem, index, tour)):
            yield from (f"R11 Truck {truck.number} {fault}." for fault in shift_faults(shift))


def shift_faults(shift: Shift) -> Iterator[str]:
    """Says how the shift breaks its rules, in words that follow the truck's name."""
    rules = shift.rules
    hours = f"from {wall_clock(shift.start)} to {wall_clock(shift.end)}"
    if shift.is_too_long:
        yield f"works {shift.minutes} min, {hours} (limit {rules.longest})"
    if shift.misses_break:
        between = f"between {wall_clock(rules.break_from)} and {wall_clock(rules.break_by)}"
        yield f"works {hours} with no break of {rules.break_minutes} min that begins {between}"
