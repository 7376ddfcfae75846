"""A cheaper plan than the one in force, to be offered with its gain and its calls. It is never taken unasked."""

from typing import NamedTuple

from rmcdp.dayfile.day import Day
from rmcdp.dispatch.replanning.calls import Call, Told
from rmcdp.dispatch.replanning.calm_search import searched_plans
from rmcdp.dispatch.replanning.weighing import call_price, weight
from rmcdp.model.plan import Plan
from rmcdp.solvers.api import make_job, prepare
from rmcdp.solvers.registry import DEFAULT_SOLVER

RESHUFFLE_SECONDS = 2.0
_ITERATIONS_A_LOAD = 300
"""Each search ends after this much work, so that a small day does not wait for the time limit."""
_WORTH_MINUTES = 15
_WORTH_SHARE = 0.01
_WORTH_OF_A_CALL = 1 / 3
"""Of its price: the dispatcher may think less of a call than the re-plan does."""


class Reshuffle(NamedTuple):
    plan: Plan
    gain: int
    """By how much it costs less than the plan in force; on the road, if the day has a `spread`."""
    site_calls: list[Call]
    driver_calls: list[Call]
    """These two are the whole call list once it is taken, with the calls that are still open now."""

    @property
    def calls(self) -> list[Call]:
        return [*self.site_calls, *self.driver_calls]


def better_reshuffle(
    day: Day, plan: Plan, told: Told, time_limit: float | None = None, *, iterations: int | None = None
) -> Reshuffle | None:
    """Searches for a plan of `day` that is worth offering in place of `plan`, or returns None.

    It must save 15 minutes of waiting and 1% of the cost, and 5 minutes for each further call. This takes up to
    `RESHUFFLE_SECONDS`, so show the pushed plan first, and run it in the background or on request.

    told: what people last heard, which may be older than `plan`.
    iterations: a budget of work in place of the time limit, which gives the same answer on every run.
    """
    to_come = sum(not load.dispatched for load in plan.loads)
    if plan.status == "optimal" and not day.spread:
        return None
    problem = prepare(day, plan)
    if time_limit is None and iterations is None:
        time_limit = RESHUFFLE_SECONDS
    iterations = iterations or _ITERATIONS_A_LOAD * max(1, to_come)
    job = make_job(DEFAULT_SOLVER, time_limit, iterations=iterations, day=problem)
    least = max(_WORTH_MINUTES * day.weights.waiting, call_price(problem), _WORTH_SHARE * plan.cost)
    told, a_call = told.on(day), _WORTH_OF_A_CALL * call_price(problem)
    open_calls = sum(map(len, told.call_list(day, plan)))
    found = (other for other in searched_plans(problem, plan, told, job) if other.found)
    offers = (Reshuffle(one, round(plan.likely_cost - one.likely_cost), *told.call_list(day, one)) for one in found)
    worthwhile = (offer for offer in offers if offer.gain >= max(least, a_call * (len(offer.calls) - open_calls)))
    return min(worthwhile, key=lambda offer: weight(problem, told, offer.plan), default=None)
