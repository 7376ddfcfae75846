"""What a plan's cost counts on a given day."""

from typing import Literal

from rmcdp.dayfile.day import Day

Measure = Literal["waiting", "weighted waiting", "cost"]
"""The first two are minutes. `cost` also counts trucks or declined orders, and is in points."""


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
