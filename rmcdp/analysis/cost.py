"""What a plan's cost is measured in, and what it is made of."""

from typing import NamedTuple

from rmcdp.model.day import Day
from rmcdp.model.faults import counted
from rmcdp.model.formats import upgrade
from rmcdp.model.plan import Plan

MINUTES, WEIGHTED_MINUTES, POINTS = "min", "weighted min", "points"


class CostPart(NamedTuple):
    name: str
    amount: int
    basis: str
    """How the amount comes about: "12 trucks × 120"."""


def cost_unit(day: Day) -> str:
    """A cost is minutes only where nothing but waiting counts, and every minute of it alike."""
    general = upgrade(day)
    weights, sites = general.weights, [site for site in general.sites if not site.on_hold]
    declining = weights.declined and any(site.may_decline for site in sites)
    if weights.waiting != 1 or weights.truck or weights.truck_minute or declining:
        return POINTS
    return WEIGHTED_MINUTES if day.gap_weight > 1 or any(site.priority > 1 for site in sites) else MINUTES


def cost_parts(day: Day, plan: Plan) -> list[CostPart]:
    """Those that have a weight. They add up to the cost."""
    weights = upgrade(day).weights
    waiting = sum(delivery.cost for delivery in plan.deliveries)
    parts = []
    if weights.waiting:
        minutes = waiting // weights.waiting
        unit = MINUTES if minutes == plan.waiting_minutes else WEIGHTED_MINUTES
        parts.append(CostPart("waiting", waiting, f"{minutes:,} {unit} × {weights.waiting}"))
    if weights.truck:
        basis = f"{counted(plan.trucks_used, 'truck')} × {weights.truck}"
        parts.append(CostPart("trucks", weights.truck * plan.trucks_used, basis))
    if weights.truck_minute:
        minutes = plan.driving_minutes + plan.standing_minutes
        name = "driving and standing" if plan.standing_minutes else "driving"
        parts.append(CostPart(name, weights.truck_minute * minutes, f"{minutes:,} min × {weights.truck_minute}"))
    if plan.declined_cost:
        parts.append(CostPart("declined orders", plan.declined_cost, counted(len(plan.declined), "order")))
    return parts


def cost_sentence(day: Day, plan: Plan) -> str:
    """As in "30 for waiting (10 min × 3) + 240 for trucks (2 trucks × 120)"; empty where nothing counts."""
    return " + ".join(f"{part.amount:,} for {part.name} ({part.basis})" for part in cost_parts(day, plan))
