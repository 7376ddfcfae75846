"""Faults that show once a day is in minutes: orders that no truck can serve, and facts that cannot all be true."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from operator import attrgetter

from rmcdp.dayfile.day import Day, Site2
from rmcdp.dayfile.derive import derive, makes_mix
from rmcdp.model.checker import tours_of
from rmcdp.model.clock import minute, wall_clock
from rmcdp.model.faults import Fault
from rmcdp.model.problem import Order, Problem, Truck
from rmcdp.model.timing import LoadShape


def reach_faults(day: Day) -> Iterator[Fault]:
    problem = derive(day)
    sites = {site.name: (index, site) for index, site in enumerate(day.sites)}
    whole_fleet = _extremes(problem, range(len(problem.trucks)))
    for order in problem.orders:
        if order.left:
            index, site = sites[order.name]
            trucks = whole_fleet if order.trucks is None else _extremes(problem, order.trucks)
            found = _mix_fault(day, order, site) or _order_fault(problem, order, site, trucks)
            if found := found or _hours_fault(problem, order, trucks):
                yield Fault(found[1], index, found[0])


def _extremes(problem: Problem, indexes: range | frozenset[int]) -> list[Truck]:
    """The trucks that decide whether an order can be served: the largest, and those whose load can be youngest."""
    by_home: dict[int | None, list[Truck]] = defaultdict(list)
    for truck in sorted((problem.trucks[index] for index in indexes), key=attrgetter("capacity", "unload")):
        by_home[truck.home if truck.stays_home else None].append(truck)
    kept = []
    for smallest, *others in by_home.values():
        kept.append(smallest)
        for truck in others:
            if truck.unload < kept[-1].unload:
                kept.append(truck)
        kept += others[-1:]
    return kept


def _mix_fault(day: Day, order: Order, site: Site2) -> tuple[str, str] | None:
    makers = [plant.name for plant in day.plants if makes_mix(plant, site)]
    if order.plants or len(makers) == len(day.plants):
        return None
    if not makers:
        return "mix", f'{site.name}: no plant makes the mix "{site.mix}". Check its spelling, or add it to a plant.'
    return "mix", (
        f'{site.name}: no plant in reach makes the mix "{site.mix}"; only {", ".join(makers)} does. '
        "Allow the order that plant and give it a distance from there, or add the mix to a nearer plant."
    )


def _hours_fault(problem: Problem, order: Order, trucks: list[Truck]) -> tuple[str, str] | None:
    """A pour that has begun has no such fault: it gets a plan with a warning."""
    if order.decline_cost is not None or order.last_made:
        return None
    if order.pumps and order.follows is None:
        pouring = problem.least_unloading(problem.orders.index(order))
        pumps = [problem.pumps[index] for index in order.pumps]
        pump = max(pumps, key=lambda pump: pump.until - pump.start - pump.set_up - pump.move)
        if (needed := pump.set_up + pouring + pump.move) > pump.until - pump.start:
            return "pumps", (
                f"{order.name} needs a pump for {needed} min or more, with set-up and move, but {pump.name} works for "
                f"{pump.until - pump.start} min. Lengthen its hours, choose another pump or split the order."
            )
    longest = max(problem.trucks[index].stated_shift.longest for index in order.trucks or range(len(problem.trucks)))
    trip = min(shape.lead + shape.on_site for _, shape in _first_loads(problem, order, trucks))
    if (trip := trip + order.shortest_way_back) > longest:
        return "shift", (
            f"{order.name}: a trip there and back takes {trip} min or more, but no shift may be longer than "
            f"{longest} min. Check the distance, or allow longer shifts."
        )
    return None


def _order_fault(problem: Problem, order: Order, site: Site2, trucks: list[Truck]) -> tuple[str, str] | None:
    """The field at fault and the message."""
    name = order.name
    if not (order.unload or order.pour_rate or all(truck.unload for truck in trucks)):
        return "unload_minutes", f"{name}: unloading takes no time. Give unload_minutes or a pour_rate."
    if not order.plants:
        allowed = ", ".join(site.plants)
        return "plants", f"{name} may only be served from {allowed}, but has no travel time or distance from there."
    if order.decline_cost is not None:
        return None
    loads = list(_first_loads(problem, order, trucks))
    if not loads:
        return "trucks", f"{name}: every truck that may serve it must stay at a plant that may not. Allow another."
    plant, best = min(loads, key=lambda load: load[1].age)
    if best.stand < 0:
        where = f" of every plant, even {plant}" if len(problem.plants) > 1 else ""
        return "travel_minutes" if plant in (site.travel_minutes or ()) else "distance", (
            f"{name} is out of reach{where}: {best.loading} + {best.haul} + {best.unloading} = {best.age} min, "
            f"concrete sets in {order.setting} (loading + travel + unloading). Check the distance and the "
            "unload time, allow a longer setting time, or put the order on hold."
        )
    spacing, max_gap = min(shape.pace for _, shape in loads), order.limits.max_gap
    if spacing > max_gap and (order.made or all(shape.volume < order.left for _, shape in loads)):
        field = "spacing_minutes" if order.spacing else "unload_minutes" if spacing == order.unload else "pour_rate"
        return field, (
            f"{name}: trucks must come {spacing} min apart ({field}), but the longest gap allowed is "
            f"{max_gap} min (max_gap_minutes or the setting time). Shorten the one or raise the other."
        )
    return None


def _first_loads(problem: Problem, order: Order, trucks: list[Truck]) -> Iterator[tuple[str, LoadShape]]:
    """Yields each way to send the order's next load, with the name of its plant."""
    for truck in trucks:
        for plant in order.plants:
            if not truck.stays_home or plant == truck.home:
                yield problem.plants[plant].name, problem.shape(order, plant, truck, order.left)


def contradictions(day: Day) -> Iterator[Fault]:
    problem = derive(day)
    for trip in problem.facts:
        if trip.returns_to is not None and problem.way_back(trip, trip.returns_to) is None:
            site, plant = problem.orders[trip.order].name, problem.plants[trip.returns_to].name
            message = f"A truck returns from {site} to {plant}, but no travel time between them is given. Give one."
            yield Fault(message, field="dispatched")
    observed = {(fact.truck, minute(fact.load_start)) for fact in day.dispatched if fact.is_observed}
    for truck, tour in sorted(tours_of(problem, ()).items()):
        for earlier, later in pairwise(tour):
            leg = problem.leg(truck, earlier, later.plant, past=True)
            back = leg.arrive if leg else earlier.back or earlier.unload_end
            # A truck that was seen to load was back, whatever its earlier trip implies.
            was_seen = (problem.trucks[truck].number, later.load_start) in observed
            if later.load_start < back and not (was_seen and later.load_start > earlier.load_start):
                first, second = (problem.orders[trip.order].name for trip in (earlier, later))
                message = (
                    f"Truck {problem.trucks[truck].number} is on two trips at once: it loads for {second} at "
                    f"{wall_clock(later.load_start)}, but its {wall_clock(earlier.load_start)} load for {first} keeps "
                    f"it out until {wall_clock(back)}. Correct the truck or a time, or say when it came back."
                )
                yield Fault(message, field="dispatched")
