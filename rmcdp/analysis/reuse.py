"""Reusing a plan on a changed day, with no search.

More trucks, more standing, a longer setting time, fewer loads, a stop less or an opening earlier by whole steps leave
the load starts lawful. A faster plant leaves the unloading times lawful, if loads may start at any minute. Shorter
drives ensure neither: each site's loads shift by a different amount, and may then meet in the bay.
"""

from collections import defaultdict
from collections.abc import Iterator
from math import inf

from rmcdp.model.plan import Load, Plan
from rmcdp.model.problem import NO_LIMIT, Problem, Trip, Truck
from rmcdp.model.timelines import span


def reused_trips(problem: Problem, plan: Plan, made_for: Problem, most_cost: float = inf) -> Iterator[list[Trip]]:
    """The plan's loads on this day: unloading as before, and then loaded as before. They may still break a rule.

    Those that surely cost more than `most_cost` are left out.
    """
    trucks = _same_trucks(problem, plan, made_for)
    if trucks is None:
        return
    as_unloaded = _trips(problem, plan, trucks, most_cost, same_unloading=True)
    if as_unloaded is not None:
        yield as_unloaded
    as_loaded = _trips(problem, plan, trucks, most_cost, same_unloading=False)
    if as_loaded is not None and as_loaded != as_unloaded:
        yield as_loaded


def _same_trucks(problem: Problem, plan: Plan, made_for: Problem) -> dict[int, int] | None:
    """For each of the plan's trucks its own place in the problem, or where it is gone that of a spare one like it."""
    places = {truck.number: index for index, truck in enumerate(problem.trucks) if truck.out_until < NO_LIMIT}
    working = {load.truck for load in plan.loads if not load.dispatched}
    same = {number: places[number] for number in working if number in places}
    if len(same) == len(working):
        return same
    spare = {index: _kind(problem, problem.trucks[index]) for number, index in places.items() if number not in working}
    kinds = {truck.number: _kind(made_for, truck) for truck in made_for.trucks}
    for number in sorted(working.difference(same)):
        other = next((index for index, kind in spare.items() if kind == kinds.get(number, kind)), None)
        if other is None:
            return None
        del spare[other]
        same[number] = other
    return same


def _kind(problem: Problem, truck: Truck) -> tuple[int, float]:
    return truck.home, problem.amount(truck.capacity)


def _trips(
    problem: Problem, plan: Plan, trucks: dict[int, int], most_cost: float, same_unloading: bool
) -> list[Trip] | None:
    """None as soon as a pour does not fit or it costs too much, as with most plans that are tried on a changed day."""
    plants = {plant.name: index for index, plant in enumerate(problem.plants)}
    pours = {delivery.site: delivery.loads for delivery in plan.deliveries}
    weights, trips, cost = problem.weights, [], 0
    loading, away = defaultdict[int, int](int), defaultdict[int, int](int)
    for index in problem.open_orders:
        order = problem.orders[index]
        left, before = order.left, order.made[-1] if order.made else None
        way_back = min((haul for haul in order.hauls if haul is not None), default=0)
        for load in pours.get(order.name, ()):
            if load.dispatched or not left:
                continue
            if plants[load.plant] not in order.plants:
                return None
            volume = order.volume(problem.trucks[trucks[load.truck]], left)
            due, rate = order.due_after(before), order.priority * (problem.gap_weight if before else 1)
            before = _trip(problem, (index, plants[load.plant], trucks[load.truck], volume), load, due, same_unloading)
            cost += weights.waiting * rate * (before.unload_start - due)
            cost += weights.truck_minute * (before.unload_start - before.load_end + way_back)
            if before.unload_start < due or before.standing > order.stand or cost > most_cost:
                return None
            in_bay = span(before.load_start, before.load_end)
            on_trip = span(before.load_start, before.unload_end + problem.washout + way_back)
            if loading[before.plant] & in_bay or away[before.truck] & on_trip:
                return None
            loading[before.plant] |= in_bay
            away[before.truck] |= on_trip
            trips.append(before)
            left -= volume
        if left and (left < order.left or order.decline_cost is None):
            return None
    return trips if cost + weights.truck * len({trip.truck for trip in trips}) <= most_cost else None


def _trip(problem: Problem, what: tuple[int, int, int, int], load: Load, due: int, same_unloading: bool) -> Trip:
    order, plant, _, volume = what
    lead = problem.plants[plant].loading(volume) + problem.orders[order].haul(plant)
    if same_unloading:
        standing = min(load.standing_minutes, problem.orders[order].stand)
        return problem.trip(*what, load.unload_start - standing - lead, load.unload_start)
    return problem.trip(*what, load.load_start, max(due, load.load_start + lead))
