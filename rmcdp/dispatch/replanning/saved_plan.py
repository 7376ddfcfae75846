"""What sites and drivers know if they were told a plan that comes as JSON, without the day that it was made for."""

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import derive
from rmcdp.dispatch.replanning.calls import Announcement, Told
from rmcdp.model.problem import Order, Problem
from rmcdp.solvers.earlier_plan import SavedLoad, SavedPlan
from rmcdp.solvers.hints import by_site


def told_of_saved(day: Day, saved: SavedPlan, tolerance: int) -> Told:
    """The file does not say how long a site was to wait for each later load, so the day's figures give that."""
    problem = derive(day, frozenset(load.truck for load in saved.loads))
    orders, pours = {order.name: order for order in problem.orders}, by_site(saved.loads)
    requested = {site.site: site.requested for site in saved.sites if site.requested is not None}
    starts = {shift.truck: shift.start for shift in saved.shifts}
    next_plants, following = {}, dict[int, str | None]()
    for load in sorted(saved.loads, key=lambda load: -load.load_start):
        next_plants[load.truck, load.load_start] = following.get(load.truck, load.returns_to)
        following[load.truck] = load.plant
    known = []
    for site, pour in pours.items():
        order = orders.get(site)
        due = requested.get(site, _first_due(problem, order, pours) if order else None)
        for number, load in enumerate(pour, 1):
            begins = _unload_start(load)
            waited = None if due is None else max(0, begins - due)
            basics = site, number, load.truck, load.load_start, begins, load.plant
            known.append(
                Announcement(*basics, waited, starts.get(load.truck), next_plants[load.truck, load.load_start])
            )
            due = _due_after(problem, order, load) if order else None
    return Told(known, known, tolerance)


def _unload_start(load: SavedLoad) -> int:
    return load.unload_start or load.arrive or load.load_start


def _first_due(problem: Problem, order: Order, pours: dict[str, list[SavedLoad]]) -> int:
    leader = None if order.follows is None else problem.orders[order.follows]
    if leader is None or not pours.get(leader.name):
        return order.requested
    return _due_after(problem, leader, pours[leader.name][-1])


def _due_after(problem: Problem, order: Order, load: SavedLoad) -> int:
    truck = next((truck for truck in problem.trucks if truck.number == load.truck), problem.trucks[0])
    stated = truck.capacity if load.volume is None else round(min(load.volume / problem.unit, truck.capacity))
    return _unload_start(load) + (order.spacing or order.unloading(truck, order.volume(truck, stated)))
