"""The simplest lower bound, which nearly every plan carries: each order as if it had the plants to itself."""

from rmcdp.model.features import FULL_DAY_FEATURES, YARD_FEATURES, Scope
from rmcdp.model.problem import NO_LIMIT, Order, Problem
from rmcdp.model.schedule import Schedule
from rmcdp.model.timelines import first_from, lawful_starts
from rmcdp.solvers.construct.placement import place
from rmcdp.solvers.exact.single_bay.view import SingleBay, view_of

SCOPE = Scope(supports=frozenset(), relaxes=YARD_FEATURES | FULL_DAY_FEATURES)


def lone_bound(problem: Problem) -> int:
    if not problem.open_orders:
        return Schedule(problem).cost
    if not SCOPE.covers(problem) or has_room_before_a_fact(problem):
        return 0
    if view := view_of(problem):
        return _on_a_single_bay(view)
    costs, orders = problem.costs, [problem.orders[index] for index in problem.open_orders]
    needs_a_truck = any(order.decline_cost is None for order in orders)
    of_the_facts = costs.total(
        weighted_waiting=sum(costs.weighted_waiting(order, order.made) for order in problem.orders),
        truck_minutes=sum(problem.orders[trip.order].haul(trip.plant) + trip.standing for trip in problem.facts),
        trucks=max(len(problem.trucks_at_work), needs_a_truck),
        paid_minutes=_least_paid_minutes(problem),
    )
    waits = (
        0 if problem.waits_for(index) is not None else _least_wait(problem, problem.orders[index])
        for index in problem.open_orders
    )
    return of_the_facts + sum(least_cost(problem, order, wait) for order, wait in zip(orders, waits, strict=True))


def _least_paid_minutes(problem: Problem) -> int:
    """A driver is paid at least for driving and unloading the loads that must still go."""
    needed = (order for order in problem.orders if order.left and order.decline_cost is None)
    return sum(
        problem.fewest_loads(order) * (order.shortest_haul + order.unload + problem.washout + order.shortest_way_back)
        for order in (needed if problem.costs.per_paid_minute else ())
    )


def _on_a_single_bay(view: SingleBay) -> int:
    """There, placing a pour at its earliest is the best that can be done for it."""
    schedule = Schedule(view.problem)
    bound = schedule.cost
    for index in view.pours:
        if place(schedule, index):
            bound += view.least_cost(index, schedule.pours[index][-1].load_start)
            schedule.remove(index)
    return bound


def least_cost(problem: Problem, order: Order, wait: int = 0) -> int:
    """Prices the order's fewest and shortest round trips and this wait for its next load, or else declining it."""
    served = problem.costs.total(
        weighted_waiting=problem.costs.wait_weight(order, has_begun=bool(order.made)) * wait,
        truck_minutes=problem.fewest_loads(order) * (order.shortest_haul + order.shortest_way_back),
    )
    return served if order.decline_cost is None else min(served, order.decline_cost)


def _least_wait(problem: Problem, order: Order) -> int:
    pinned = (pin.unload_start or 0 for pin in order.pins if pin.number == len(order.made) + 1)
    return max(order.release, soonest_arrival(problem, order) or 0, *pinned) - order.next_due


def has_room_before_a_fact(problem: Problem) -> bool:
    """Whether a new load could unload before one that has left. Solvers never try that, which voids their bounds."""
    if any(order.made and order.follows is not None and problem.orders[order.follows].left for order in problem.orders):
        return True
    for order in (problem.orders[index] for index in problem.open_orders):
        if not order.made or (soonest := soonest_arrival(problem, order)) is None:
            continue
        for before, fact in zip([None, *order.made], order.made, strict=False):
            if max(soonest, order.paused_until, order.due_after(before)) + order.least_pace <= fact.unload_start:
                return True
    return False


def soonest_arrival(problem: Problem, order: Order) -> int | None:
    """Returns when any new load could arrive, by the plants' hours. It is None if no plant can load for the order."""
    volume = min(order.left, problem.load_sizes(order)[0])
    soonest = NO_LIMIT
    for index in order.plants:
        plant = problem.plants[index]
        if max(plant.opens, problem.now or 0) + order.haul(index) >= soonest:
            continue
        loading = plant.loading(volume)
        if (start := first_from(lawful_starts(plant, loading, problem.now or 0), 0)) is not None:
            soonest = min(soonest, start + loading + order.haul(index))
    return soonest if soonest < NO_LIMIT else None
