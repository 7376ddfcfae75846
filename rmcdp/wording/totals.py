"""What one plan's cost is made of, and how good the plan is known to be."""

from typing import NamedTuple

from rmcdp.analysis.measure import cost_without_buffers, is_judged_on_the_road, measure_of
from rmcdp.analysis.money import Rates, bill
from rmcdp.dayfile.day import Day
from rmcdp.dispatch.events.time_changes import duration
from rmcdp.model.faults import counted
from rmcdp.model.plan import Plan
from rmcdp.wording.measure import capitalised, definition, distance_from_best
from rmcdp.wording.money import money, what_is_counted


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


def formula(day: Day, plan: Plan) -> str:
    """Adds up the planner's score, for those who ask. It is empty where that is waiting alone."""
    parts = cost_parts(day, plan) if measure_of(day) == "cost" else []
    terms = " + ".join(f"{part.points:,} for {part.name} ({part.basis})" for part in parts)
    return f"This plan scores {plan.cost:,} = {terms}." if terms else ""


def truck_hours(day: Day, plan: Plan) -> list[str]:
    """Lists the hours that the day is planned for, beside the waiting and the trucks."""
    weights = day.weights
    hours = (
        ("of driving", weights.truck_minute, plan.driving_minutes),
        ("of trucks standing on site", weights.truck_minute, plan.standing_minutes),
        ("of drivers' pay", weights.paid_minute, plan.paid_minutes),
        ("of overtime", weights.overtime_minute, plan.overtime_minutes),
    )
    return [f"{duration(minutes)} {what}" for what, weight, minutes in hours if weight and minutes]


def in_money(day: Day, plan: Plan, rates: Rates) -> str:
    if not rates.given:
        return ""
    paid = bill(day, plan, rates)
    unpriced = " + declined" if paid.unpriced_volume else ""
    return f"{money(paid.total, rates)}{unpriced}{' likely' * bool(day.spread)} at your rates{what_is_counted(rates)}"


def drivers_hours(plan: Plan) -> str:
    """Sum up the shifts, as in "82 h worked, 84 h 10 min paid, 45 min of overtime"."""
    worked = sum(shift.minutes for shift in plan.shifts)
    paid = [f"{duration(plan.paid_minutes)} paid"] if plan.paid_minutes != worked else []
    overtime = f"{duration(plan.overtime_minutes)} of overtime" if plan.overtime_minutes else "no overtime"
    return ", ".join([f"{duration(worked)} worked", *paid, overtime])


def has_all_left(plan: Plan) -> bool:
    """Whether no load is still to plan. What has happened is then the only plan there is, and no better for it."""
    return bool(plan.loads) and all(load.dispatched for load in plan.loads)


def quality(plan: Plan) -> str:
    if has_all_left(plan):
        return "Nothing left to plan"
    return capitalised(distance_from_best(plan, plan.lower_bound))


def quality_in_full(day: Day, plan: Plan) -> str:
    """Says what `quality` means."""
    if has_all_left(plan):
        return "Every load has left. Review shows how the day went against the morning's plan."
    if not is_judged_on_the_road(plan):
        return _quality_on_paper(day, plan)
    buffers = " The buffers that this plan keeps against delays are not held against it." * (
        cost_without_buffers(plan) < plan.cost
    )
    return f"This is measured on paper, with no delays. {_quality_on_paper(day, plan)}{buffers}"


def _quality_on_paper(day: Day, plan: Plan) -> str:
    measure, bound = measure_of(day), plan.lower_bound
    if cost_without_buffers(plan) <= bound < plan.cost:
        return "The search found the best plan that there is, and then added buffers."
    if plan.cost <= bound:
        return f"No plan that keeps the rules {'has less waiting' if measure == 'waiting' else 'is better overall'}."
    if not bound:
        return "It is not known how far this plan is from the best. Solving for longer may show it."
    least = f"has less than {bound:,} min of waiting" if measure == "waiting" else "is better by more than that"
    return f"No plan that keeps the rules {least}. This one may already be the best; solving for longer may show it."


def quality_with_formula(day: Day, plan: Plan) -> str:
    return "\n\n".join(filter(None, [quality_in_full(day, plan), definition(day), formula(day, plan)]))
