"""The limits that the facts of a day under way have broken, or force the plan to break."""

from collections.abc import Iterator
from dataclasses import replace

from rmcdp.model.checker import load_before, pump_clashes, pump_jobs, shift_faults
from rmcdp.model.clock import wall_clock
from rmcdp.model.hours.shifts import NO_RULES, shift_of
from rmcdp.model.problem import Order, Problem, Trip


def fleet_warnings(problem: Problem, tours: dict[int, list[Trip]]) -> Iterator[str]:
    """Yields the warnings about trucks and drivers."""
    used = len(problem.last_facts)
    if problem.fleet is not None and used > problem.fleet:
        yield f"{used} trucks have gone out, but the fleet has {problem.fleet}: the highest numbers get no more."
    for trip in problem.facts:
        if trip.volume > (truck := problem.trucks[trip.truck]).capacity:
            load = f"{problem.amount(trip.volume):g} at {wall_clock(trip.load_start)}"
            yield f"Truck {truck.number} took {load}, but holds {problem.amount(truck.capacity):g}. Check its size."
    if problem.now is None or all(truck.stated_shift == NO_RULES for truck in problem.trucks):
        return
    as_stated = replace(problem, trucks=tuple(replace(truck, shift=truck.stated_shift) for truck in problem.trucks))
    for index, tour in sorted(tours.items()):
        truck, shift = as_stated.trucks[index], shift_of(as_stated, index, tour)
        for fault in shift_faults(shift) if shift else ():
            yield f"Truck {truck.number} {fault}. Speak to the driver."


def pour_warnings(problem: Problem, pours: list[list[Trip]]) -> Iterator[tuple[str, str]]:
    """Yields each warning about an order, after the order's name."""
    if problem.now is None:
        return
    for index, (order, pour) in enumerate(zip(problem.orders, pours, strict=True)):
        for text in _order_warnings(order, pour, load_before(problem, pours, index), problem.now):
            yield order.name, text
        earlier = [] if order.follows is None else pours[order.follows]
        if pour and earlier and pour[0].unload_start < earlier[-1].unload_start:
            leader = problem.orders[earlier[-1].order].name
            began, last = wall_clock(pour[0].unload_start), wall_clock(earlier[-1].unload_start)
            yield order.name, f"{order.name} begins at {began}, before the {last} load of {leader}. Call the site."
    yield from _pump_warnings(problem, pours)


def _pump_warnings(problem: Problem, pours: list[list[Trip]]) -> Iterator[tuple[str, str]]:
    jobs = pump_jobs(problem, pours)
    for first, job in jobs.items():
        name, pump = problem.orders[first].name, problem.pumps[job.pump]
        if job.end > pump.until:
            yield name, f"{name} keeps {pump.name} until {wall_clock(job.end)}, past its hours. Call its operator."
    for pair in pump_clashes(jobs):
        one, other = sorted(pair, key=lambda first: jobs[first].start)
        name, pump = problem.orders[other].name, problem.pumps[jobs[one].pump]
        held = f"{problem.orders[one].name} keeps {pump.name} until {wall_clock(jobs[one].end)}"
        yield name, f"{held}, but {name} needs it from {wall_clock(jobs[other].start)}. Call both sites."


def _order_warnings(order: Order, pour: list[Trip], before_first: Trip | None, now: int) -> Iterator[str]:
    max_gap, max_idle, finish_by = order.stated_limits
    pairs = [(before, trip) for before, trip in zip([before_first, *pour], pour, strict=False) if before]
    joints = [(a.unload_start, b.unload_start) for a, b in pairs if b.unload_start - a.unload_start > max_gap]
    idle, at = max(((b.unload_start - order.due_after(a), b.unload_start) for a, b in pairs), default=(0, 0))
    if joints:
        before, after = joints[0]
        more = f", and {len(joints) - 1} more after it" if len(joints) > 1 else ""
        yield (
            f"Cold joint at {order.name}: {after - before} min between the trucks at "
            f"{wall_clock(before)} and {wall_clock(after)} (limit {max_gap}){more}. Call the site."
        )
    elif idle > max_idle:
        yield f"{order.name} is idle for {idle} min until {wall_clock(at)} (limit {max_idle}). Call the site."
    if pour and (end := max(trip.unload_end for trip in pour)) > finish_by:
        yield f"{order.name} finishes at {wall_clock(end)}, not by {wall_clock(finish_by)}. Call the site."
    too_old = [(age, trip) for trip in pour if (age := trip.unload_end - trip.load_start) > order.setting]
    if poured := [(age, trip) for age, trip in too_old if trip.unload_end <= now]:
        age, trip = max(poured)
        more = f", and {len(poured) - 1} more were too old" if len(poured) > 1 else ""
        yield (
            f"The {wall_clock(trip.load_start)} load for {order.name} was {age} min old when it was unloaded "
            f"(concrete sets in {order.setting}){more}."
        )
    for age, trip in too_old:
        if trip.unload_end > now:
            stands = f"stands {trip.standing} min, and " if trip.standing else ""
            yield (
                f"The {wall_clock(trip.load_start)} load for {order.name} {stands}is {age} min "
                f"old when it is unloaded (concrete sets in {order.setting}). Check it before it is poured."
            )
