"""The simplest lower bound, which every plan carries: each order as if it had the plants to itself."""

from rmcdp.model.problem import NO_LIMIT, Order, Problem
from rmcdp.model.schedule import Schedule
from rmcdp.model.timelines import first_from, lawful_starts
from rmcdp.solvers.placement import place
from rmcdp.solvers.single_bay.view import view_of


def lone_bound(problem: Problem) -> int:
    empty = Schedule(problem)
    if not problem.open_orders:
        return empty.cost
    if has_room_before_a_fact(problem):
        return 0
    if view := view_of(problem):
        alone = ((index, empty.copy()) for index in problem.open_orders)
        return empty.cost + sum(view.least_cost(index, own.pours[index]) for index, own in alone if place(own, index))
    weights, orders = problem.weights, [problem.orders[index] for index in problem.open_orders]
    waiting = sum(empty.weighted_waiting(index, ()) for index in range(len(problem.orders)))
    minutes = sum(problem.orders[trip.order].haul(trip.plant) + trip.standing for trip in problem.facts)
    trucks = len(problem.last_facts) or any(order.decline_cost is None for order in orders)
    settled = weights.waiting * waiting + weights.truck_minute * minutes + weights.truck * trucks
    return settled + sum(_least_cost(problem, order) for order in orders)


def has_room_before_a_fact(problem: Problem) -> bool:
    """Whether a new load could unload before one that has left. Solvers never try that, which voids their bounds."""
    for order in (problem.orders[index] for index in problem.open_orders if problem.orders[index].made):
        soonest = soonest_arrival(problem, order)
        for before, fact in zip([None, *order.made], order.made, strict=False):
            room = order.spacing or max(1, order.unload)
            if (
                soonest is not None
                and max(soonest, order.paused_until, order.due_after(before)) + room <= fact.unload_start
            ):
                return True
    return False


def soonest_arrival(problem: Problem, order: Order) -> int | None:
    """Of any new load, by the plants' hours and the facts in their bays. None if no plant can load for it."""
    sizes = problem.load_sizes(order)
    volume = min(order.left, sizes[0])
    soonest = NO_LIMIT
    for index in order.plants:
        plant = problem.plants[index]
        if max(plant.opens, problem.now or 0) + order.haul(index) >= soonest:
            continue
        loading = plant.loading(volume)
        if (start := first_from(lawful_starts(plant, loading, problem.now or 0), 0)) is not None:
            soonest = min(soonest, start + loading + order.haul(index))
    return soonest if soonest < NO_LIMIT else None


def _least_cost(problem: Problem, order: Order) -> int:
    weights, last = problem.weights, order.made[-1] if order.made else None
    pinned = (pin.unload_start or 0 for pin in order.pins if pin.number == len(order.made) + 1)
    begin = max(order.release, soonest_arrival(problem, order) or 0, *pinned)
    waiting = order.priority * (problem.gap_weight if last else 1) * (begin - order.due_after(last))
    round_trip = order.haul(order.plants[0]) + min(haul for haul in order.hauls if haul is not None)
    loads = -(-order.left // problem.load_sizes(order)[-1])
    served = weights.waiting * waiting + weights.truck_minute * loads * round_trip
    return served if order.decline_cost is None else min(served, order.decline_cost)
