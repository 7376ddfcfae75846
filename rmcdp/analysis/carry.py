"""Carrying a plan over to a changed day.

More trucks, a longer setting time, fewer loads, a stop less or an opening earlier by whole steps leave the load starts
lawful. A faster plant leaves the arrivals lawful, if loads may start at any minute. Shorter drives promise neither:
each site's loads shift by a different amount, and may then meet in the bay.
"""

from dataclasses import replace

from rmcdp.model.plan import Plan
from rmcdp.model.starts.assemble import starts_of
from rmcdp.model.starts.problem import Problem, Starts
from rmcdp.solvers.starts.yard import Yard


def carried_starts(problem: Problem, plan: Plan) -> list[Starts]:
    """The plan's loads for this problem, arriving as before and then loaded as before. They may be unlawful."""
    same_starts = starts_of(problem, plan)
    leads = {delivery.site: delivery.loads[0].arrive - delivery.loads[0].load_start for delivery in plan.deliveries}
    # A pour under way is timed from its last load start, which does not move.
    same_arrivals = tuple(
        own if pour.order.made else tuple(start + leads[pour.name] - pour.order.timing.lead for start in own)
        for pour, own in zip(problem.pours, same_starts, strict=True)
    )
    return list(dict.fromkeys([same_arrivals, same_starts]))


def is_complete(problem: Problem, starts: Starts) -> bool:
    return all(len(own) == pour.loads for pour, own in zip(problem.pours, starts, strict=True))


def fits(problem: Problem, empty: Yard, starts: Starts) -> bool:
    """A quick first test, as most plans that are tried on a changed day do not fit it."""
    yard: Yard | None = empty
    for pour, own in zip(problem.pours, starts, strict=True):
        yard = yard.take(pour, own) if yard else None
    return yard is not None


def apart_from_trucks(problem: Problem) -> Problem:
    """Equal for two problems that differ in their fleets alone."""
    pours = tuple(replace(pour, foothold=()) for pour in problem.pours)
    return replace(problem, pours=pours, fleet=None, truck_ready={}, trucks_gone=frozenset())
