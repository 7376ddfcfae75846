"""What one plan's cost is made of, and how good the plan is known to be."""

from typing import NamedTuple

from rmcdp.analysis.measure import measure_of
from rmcdp.dayfile.day import Day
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
        parts.append(CostPart("trucks", weights.truck * plan.trucks_used, f"{plan.trucks_used} × {weights.truck}"))
    if weights.truck_minute:
        minutes = plan.driving_minutes + plan.standing_minutes
        name = "driving and standing" if plan.standing_minutes else "driving"
        parts.append(CostPart(name, weights.truck_minute * minutes, f"{minutes:,} min × {weights.truck_minute}"))
    if plan.declined_cost:
        parts.append(CostPart("declining", plan.declined_cost, counted(len(plan.declined), "order")))
    return parts


def made_of(day: Day, plan: Plan) -> str:
    """Empty where the cost is waiting alone."""
    parts = cost_parts(day, plan) if measure_of(day) == "cost" else []
    return " + ".join(f"{part.points:,} for {part.name} ({part.basis})" for part in parts)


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
