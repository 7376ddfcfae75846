"""Whether a day has room for an order as its plan stands. It takes a fraction of the time of a whole quote."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import derive
from rmcdp.dispatch.events.day_changes import add_order
from rmcdp.dispatch.quotes.enquiry import with_room_for_one_more
from rmcdp.dispatch.quotes.offers import Offer, make_offer
from rmcdp.dispatch.quotes.openings import first_of, firsts_to_try, fits_as_it_stands, new_order, without_breaks
from rmcdp.model.clock import clock, minute
from rmcdp.model.plan import Plan
from rmcdp.model.problem import Problem, Trip
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.under_way import with_order


def offer_with_room(day: Day, order: dict[str, Any], base: Plan, within: int) -> Offer | None:
    """Finds the time nearest the wish at which the pour runs unbroken and no other load moves. Raises `InputError`.

    within: the most minutes from the wish.
    """
    order = order | {"on_hold": False, "will_call": False, "may_decline": None}
    if not _bays_have_room(day, order, base, within):
        return None
    wished = add_order(day, order)
    in_force = with_room_for_one_more(wished, base)
    if in_force is None or (schedule := _fit(in_force.problem, in_force.trips, order, within)) is None:
        return None
    problem = in_force.problem
    first = first_of(schedule)
    site = wished.sites[-1].model_copy(update={"requested": clock(first)})
    promised = replace(problem.orders[-1], requested=first, release=max(first, problem.orders[-1].release))
    with_the_order = wished.model_copy(update={"sites": (*wished.sites[:-1], site)})
    return make_offer(with_the_order, with_order(problem, new_order(problem), promised), schedule, base)


def _bays_have_room(day: Day, order: dict[str, Any], base: Plan, within: int) -> bool:
    """Tries the order alone, with the plan's loadings as stops. That rules out a busy day without going through it."""
    no_orders = day.model_copy(update={"sites": (), "pins": (), "dispatched": ()})
    problem = derive(add_order(no_orders, order))
    loadings = defaultdict(list)
    for load in base.all_loads:
        loadings[load.plant].append((load.load_start, load.load_end))
    plants = tuple(
        replace(plant, stops=tuple(sorted([*plant.stops, *loadings[plant.name]]))) for plant in problem.plants
    )
    at_any_time = replace(problem.orders[-1], requested=0, release=0)
    return _fit(replace(problem, plants=plants, orders=(at_any_time,)), (), order, within) is not None


def _fit(problem: Problem, trips: Iterable[Trip], order: dict[str, Any], within: int) -> Schedule | None:
    wish = minute(order["requested"])
    near = [first for first in firsts_to_try(problem, wish) if abs(first - wish) <= within]
    near.sort(key=lambda first: (abs(first - wish), first < wish))
    return next(fits_as_it_stands(Schedule(without_breaks(problem), trips), near), None)
