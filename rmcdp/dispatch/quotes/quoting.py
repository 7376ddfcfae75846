"""Can we take this order? Up to three first-arrival times near the caller's wish."""

from typing import Any

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.pours import requested_minute
from rmcdp.dispatch.events.day_changes import add_order
from rmcdp.dispatch.quotes.enquiry import Enquiry, time_share, with_room_for_one_more
from rmcdp.dispatch.quotes.offers import Quote
from rmcdp.model.plan import Plan
from rmcdp.solvers.api import make_job, prepare, solve_problem
from rmcdp.solvers.registry import DEFAULT_SOLVER

QUOTE_SECONDS = 1.3


def quote(
    day: Day,
    order: dict[str, Any],
    in_force: Plan | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    *,
    iterations: int | None = None,
) -> Quote:
    """Offers for `order`, one `sites[]` entry whose `requested` is the wish. Raises `InputError`.

    in_force: the plan of `day` that sites and drivers know; without one, the day is solved first.
    iterations: a budget for each search in place of the time limit, which makes the answer repeatable.
    """
    wished = add_order(day, order | {"on_hold": False, "may_decline": None})
    name, wish = wished.sites[-1].name, requested_minute(wished, wished.sites[-1])
    if time_limit is None and iterations is None:
        time_limit = QUOTE_SECONDS
    job = make_job(DEFAULT_SOLVER, time_limit, seed, iterations=iterations, day=wished)
    base = in_force or solve_problem(prepare(day), DEFAULT_SOLVER, time_share(job, 0.4))
    if not base.found:
        return Quote(name, wish, base, reason=f"The day has no plan even without this order. {base.reason}")
    if (schedule := with_room_for_one_more(wished, base)) is None:
        return Quote(name, wish, base, reason="The plan no longer fits the day. Plan the day again first.")
    enquiry = Enquiry(wished, base, schedule, job)
    if in_force is None:
        enquiry.settle_base(day)
    offers = enquiry.offers()
    return Quote(name, wish, enquiry.base, offers, None if offers else enquiry.why_not())
