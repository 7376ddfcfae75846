"""Reusing a plan on a changed day, with no search.

More trucks, more standing, a longer setting time, fewer loads, a stop less or an opening earlier by whole steps leave
the load starts lawful. A faster plant leaves the unloading times lawful, if loads may start at any minute. Shorter
drives ensure neither: each site's loads shift by a different amount, and may then meet in the bay.
"""

from collections import defaultdict
from collections.abc import Iterator
from math import inf

from rmcdp.model.plan import Plan
from rmcdp.model.problem import Problem, Trip, Truck
from rmcdp.model.timelines import span
from rmcdp.solvers.hints import Keep, TripMaker


def reused_trips(problem: Problem, plan: Plan, made_for: Problem, most_cost: float = inf) -> Iterator[list[Trip]]:
    """Yields the plan's loads on this day: unloading as before, and then loaded as before. They may still break a rule.

    Those that surely cost more than `most_cost` are left out.
    """
    trucks = _same_trucks(problem, plan, made_for)
    if trucks is None:
        return
    as_unloaded = _trips(problem, plan, trucks, most_cost, Keep.UNLOAD_START)
    if as_unloaded is not None:
        yield as_unloaded
    as_loaded = _trips(problem, plan, trucks, most_cost, Keep.LOAD_START_ALONE)
    if as_loaded is not None and as_loaded != as_unloaded:
        yield as_loaded


def _same_trucks(problem: Problem, plan: Plan, made_for: Problem) -> dict[int, int] | None:
    """For each of the plan's trucks its own place in the problem, or where it is gone that of a spare one like it."""
    places = {truck.number: index for index, truck in enumerate(problem.trucks) if truck.in_service}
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


def _trips(problem: Problem, plan: Plan, trucks: dict[int, int], most_cost: float, keep: Keep) -> list[Trip] | None:
    """Returns None as soon as a pour plainly does not fit or costs too much, as most do on a changed day."""
    maker, costs = TripMaker(problem, keep, trucks), problem.costs
    pours = {delivery.site: delivery.loads for delivery in plan.deliveries}
    trips, cost = [], 0
    loading, away = defaultdict[int, int](int), defaultdict[int, int](int)
    before: Trip | None = None
    for index in problem.open_orders:
        order, leader = problem.orders[index], problem.waits_for(index)
        left, way_back = order.left, order.shortest_way_back
        # A follower comes straight after its leader, whose last trip `before` still is.
        before = problem.orders[leader].handed_on(before) if leader is not None and before else order.last_made
        loads = [load for load in pours.get(order.name, ()) if not load.dispatched]
        for load, trip in zip(loads, maker.pour(index, loads, before), strict=True):
            if not left:
                break
            cost += costs.total(
                weighted_waiting=costs.weighted_wait(order, before, trip),
                truck_minutes=trip.unload_start - trip.load_end + way_back,
            )
            is_in_turn = trip.unload_start >= order.due_after(before) and trip.standing <= order.stand
            if not is_in_turn or cost > most_cost or problem.plants[trip.plant].name != load.plant:
                return None
            in_bay = span(trip.load_start, trip.load_end)
            on_trip = span(trip.load_start, problem.leaves_site(trip) + way_back)
            if loading[trip.plant] & in_bay or away[trip.truck] & on_trip:
                return None
            loading[trip.plant] |= in_bay
            away[trip.truck] |= on_trip
            trips.append(trip)
            left, before = left - trip.volume, trip
        if left and (left < order.left or order.decline_cost is None):
            return None
    cost += costs.total(trucks=len({trip.truck for trip in trips}))
    return trips if cost <= most_cost else None
