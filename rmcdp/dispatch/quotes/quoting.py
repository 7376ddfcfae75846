"""Can we take this order? Up to three first-arrival times near the caller's wish."""

from typing import Any

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.pours import requested_minute
from rmcdp.dispatch.events.day_changes import add_order
from rmcdp.dispatch.quotes.enquiry import Enquiry, time_share, with_room_for_one_more
from rmcdp.dispatch.quotes.offers import Quote, make_offer, people_know
from rmcdp.dispatch.replanning.calls import Told
from rmcdp.dispatch.replanning.replan import calm_plan
from rmcdp.model.plan import Plan
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.api import make_job, prepare, solve_problem
from rmcdp.solvers.hints import hint_of, trips_of
from rmcdp.solvers.job import Job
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
    told: Told | None = None,
) -> Quote:
    """Offers for `order`, one `sites[]` entry whose `requested` is the wish. Raises `InputError`.

    An order that is booked is firm, whatever its state. One that follows another has one time: when that one ends.

    in_force: the plan of `day` that sites and drivers know; without one, the day is solved first.
    iterations: a budget for each search in place of the time limit, which makes the answer repeatable.
    told: what people last heard, if that is not `in_force`. The offers count their calls from it.
    """
    wished = add_order(day, order | {"on_hold": False, "will_call": False, "may_decline": None})
    name, wish = wished.sites[-1].name, requested_minute(wished, wished.sites[-1])
    if time_limit is None and iterations is None:
        time_limit = QUOTE_SECONDS
    job = make_job(DEFAULT_SOLVER, time_limit, seed, iterations=iterations, day=wished)
    base = in_force or solve_problem(prepare(day), DEFAULT_SOLVER, time_share(job, 0.4))
    if not base.found:
        return Quote(name, wish, base, reason=f"The day has no plan even without this order. {base.reason}")
    if wished.sites[-1].follows:
        return _for_a_follower(wished, base, told or Told.of(base), job)
    if (schedule := with_room_for_one_more(wished, base)) is None:
        return Quote(name, wish, base, reason="The plan no longer fits the day. Plan the day again first.")
    enquiry = Enquiry(wished, base, schedule, job, told)
    if in_force is None:
        enquiry.settle_base(day)
    offers = enquiry.offers()
    return Quote(name, wish, enquiry.base, offers, None if offers else enquiry.why_not())


def _for_a_follower(wished: Day, base: Plan, told: Told, job: Job) -> Quote:
    site = wished.sites[-1]
    if people_know(wished):
        plan = calm_plan(wished, base, told, base.solver)
    else:
        plan = solve_problem(prepare(wished, base), DEFAULT_SOLVER, time_share(job, 0.9), base)
    delivery = next((delivery for delivery in plan.deliveries if delivery.site == site.name), None)
    if delivery is None or set(plan.warned_sites) - set(base.warned_sites):
        not_planned = f"It follows {site.follows}, which gets no loads as the day stands."
        reason = plan.reason or (not_planned if delivery is None else " ".join(plan.warnings))
        return Quote(site.name, requested_minute(wished, site), base, reason=reason)
    problem = prepare(wished, plan)
    schedule = Schedule(problem, trips_of(hint_of(problem, plan.loads)))
    return Quote(site.name, delivery.requested, base, (make_offer(wished, problem, schedule, base, told),))
