"""Whether a day has room for an order as its plan stands. It takes a fraction of the time of a whole quote."""

from dataclasses import replace
from typing import Any

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.pours import requested_minute
from rmcdp.dispatch.events.day_changes import add_order
from rmcdp.dispatch.quotes.enquiry import with_room_for_one_more
from rmcdp.dispatch.quotes.offers import Offer, make_offer
from rmcdp.dispatch.quotes.openings import first_of, firsts_to_try, fits_as_it_stands, new_order, without_breaks
from rmcdp.model.clock import clock
from rmcdp.model.plan import Plan
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.under_way import with_order


def offer_with_room(day: Day, order: dict[str, Any], base: Plan, within: int) -> Offer | None:
    """Finds the time nearest the wish at which the pour runs unbroken and no other load moves. Raises `InputError`.

    within: the most minutes from the wish.
    """
    wished = add_order(day, order | {"on_hold": False, "will_call": False, "may_decline": None})
    wish = requested_minute(wished, wished.sites[-1])
    if (in_force := with_room_for_one_more(wished, base)) is None:
        return None
    problem = in_force.problem
    near = [first for first in firsts_to_try(problem, wish) if abs(first - wish) <= within]
    near.sort(key=lambda first: (abs(first - wish), first < wish))
    schedule = next(fits_as_it_stands(Schedule(without_breaks(problem), in_force.trips), near), None)
    if schedule is None:
        return None
    first = first_of(schedule)
    site = wished.sites[-1].model_copy(update={"requested": clock(first)})
    promised = replace(problem.orders[-1], requested=first, release=max(first, problem.orders[-1].release))
    with_the_order = wished.model_copy(update={"sites": (*wished.sites[:-1], site)})
    return make_offer(with_the_order, with_order(problem, new_order(problem), promised), schedule, base)
