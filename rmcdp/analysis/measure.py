"""What a plan's cost counts on a given day."""

from typing import Literal

from rmcdp.dayfile.day import Day
from rmcdp.model.plan import Plan

Measure = Literal["waiting", "weighted waiting", "cost"]
"""The first two are minutes. `cost` also counts trucks or declined orders, and people are shown it only in percent."""
ON_TIME_MINUTES = 5
"""A pour that starts no later than this after its requested time is on time."""


def judged_cost(plan: Plan) -> int:
    """Returns the cost by which plans are compared."""
    return plan.cost


def judged_waiting(plan: Plan) -> int:
    """Returns the minutes of waiting by which plans are compared."""
    return plan.waiting_minutes


def sites_on_time(plan: Plan) -> int:
    return sum(delivery.delay_minutes <= ON_TIME_MINUTES for delivery in plan.deliveries)


def measure_of(*days: Day) -> Measure:
    """Returns the name that is true of all these days."""
    if not all(map(_counts_waiting_alone, days)):
        return "cost"
    weighted = (day.gap_weight > 1 or any(site.priority > 1 for site in day.sites) for day in days)
    return "weighted waiting" if any(weighted) else "waiting"


def _counts_waiting_alone(day: Day) -> bool:
    weights = day.weights
    declines = weights.declined and any(site.may_decline for site in day.sites)
    of_trucks = weights.truck_minute, weights.truck, weights.paid_minute, weights.overtime_minute
    return weights.waiting == 1 and not any(of_trucks) and not declines
