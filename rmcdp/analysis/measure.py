"""What a plan's cost counts on a given day."""

from typing import Literal

from rmcdp.dayfile.day import Day
from rmcdp.model.plan import Plan

Measure = Literal["waiting", "weighted waiting", "cost"]
"""The first two are minutes. `cost` also counts trucks or declined orders, and people are shown it only in percent."""
ROAD_FIELDS = ("expected_cost", "expected_waiting_minutes")
"""Those of a plan's JSON that it has only on a day with a `spread`."""
ON_TIME_MINUTES = 5
"""A pour that starts no later than this after its requested time is on time."""


def judged_cost(plan: Plan) -> int:
    """Returns the cost by which plans are compared: that on the road if the day has a `spread`, and else on paper."""
    return round(plan.likely_cost)


def judged_waiting(plan: Plan) -> int:
    """Returns the minutes of waiting that go with `judged_cost`."""
    return plan.waiting_minutes if plan.expected_waiting_minutes is None else round(plan.expected_waiting_minutes)


def is_judged_on_the_road(plan: Plan) -> bool:
    return plan.expected_cost is not None


def is_proved_best(plan: Plan) -> bool:
    """Bounds hold on paper only, so no plan is proved best on the road."""
    return plan.status == "optimal" and not is_judged_on_the_road(plan)


def cost_without_buffers(plan: Plan) -> int:
    """Returns the cost to set against a lower bound."""
    return plan.cost if plan.unbuffered_cost is None else min(plan.cost, plan.unbuffered_cost)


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
    return weights.waiting == 1 and not weights.counts_trucks and not declines
