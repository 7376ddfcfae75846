"""What one plan's cost is made of, and how good the plan is known to be."""

from typing import NamedTuple

from rmcdp.analysis.measure import measure_of
from rmcdp.dayfile.day import Day
from rmcdp.dispatch.events.time_changes import duration
from rmcdp.model.faults import counted
from rmcdp.model.plan import Plan
from rmcdp.wording.measure import amount, definition, total


class CostPart(NamedTuple):
    name: str
    points: int
    basis: str
    """As in "12 trucks × 120"."""


def cost_parts(day: Day, plan: Plan) -> list[CostPart]:
    """Lists the parts of the cost that have a weight. They add up to it."""
    weights = day.weights
    waiting = sum(delivery.cost for delivery in plan.deliveries)
    parts = []
    if weights.waiting:
        minutes = waiting // weights.waiting
        unit = "min" if minutes == plan.waiting_minutes else "weighted min"
        parts.append(CostPart("waiting", waiting, f"{minutes:,} {unit} × {weights.waiting}"))
    if weights.truck:
        # A driver who was called in counts even with no load.
        trucks = len(plan.shifts)
        parts.append(CostPart("trucks", weights.truck * trucks, f"{trucks} × {weights.truck}"))
    if weights.truck_minute:
        minutes = plan.driving_minutes + plan.standing_minutes
        name = "driving and standing" if plan.standing_minutes else "driving"
        parts.append(CostPart(name, weights.truck_minute * minutes, f"{minutes:,} min × {weights.truck_minute}"))
    for name, weight, minutes in (
        ("paid time", weights.paid_minute, plan.paid_minutes),
        ("overtime", weights.overtime_minute, plan.overtime_minutes),
    ):
        if weight:
            parts.append(CostPart(name, weight * minutes, f"{minutes:,} min × {weight}"))
    if plan.declined_cost:
        parts.append(CostPart("declining", plan.declined_cost, counted(len(plan.declined), "order")))
    return parts


def made_of(day: Day, plan: Plan) -> str:
    """Empty where the cost is waiting alone."""
    parts = cost_parts(day, plan) if measure_of(day) == "cost" else []
    return " + ".join(f"{part.points:,} for {part.name} ({part.basis})" for part in parts)


def drivers_hours(plan: Plan) -> str:
    """Sum up the shifts, as in "82 h worked, 84 h 10 min paid, 45 min of overtime"."""
    worked = sum(shift.minutes for shift in plan.shifts)
    paid = [f"{duration(plan.paid_minutes)} paid"] if plan.paid_minutes != worked else []
    overtime = f"{duration(plan.overtime_minutes)} of overtime" if plan.overtime_minutes else "no overtime"
    return ", ".join([f"{duration(worked)} worked", *paid, overtime])


def quality(day: Day, plan: Plan) -> str:
    if plan.status == "optimal":
        return "Proved best"
    return f"Within {amount(measure_of(day), plan.cost - plan.lower_bound)} of best"


def quality_in_full(day: Day, plan: Plan) -> str:
    measure = measure_of(day)
    meaning = f" {defined} This plan has {amount(measure, plan.cost)}." if (defined := definition(day)) else ""
    if plan.status == "optimal":
        return (
            f"No plan that keeps the rules has {'a lower cost' if measure == 'cost' else f'less {measure}'}.{meaning}"
        )
    return (
        f"No plan that keeps the rules does better than {total(measure, plan.lower_bound)}.{meaning} "
        "It may already be the best; solving for longer narrows the range."
    )
