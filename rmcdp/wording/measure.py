"""A plan's cost in words, and the small phrases that many sentences share."""

from collections.abc import Sequence

from rmcdp.analysis.measure import Measure, measure_of
from rmcdp.dayfile.day import Day
from rmcdp.model.faults import counted
from rmcdp.model.plan import Plan

TextRow = dict[str, str]
NOTHING = "–"


def unit(measure: Measure) -> str:
    return "points" if measure == "cost" else "min"


def amount(measure: Measure, cost: int) -> str:
    return counted(cost, "point") if measure == "cost" else f"{cost:,} min"


def total(measure: Measure, cost: int) -> str:
    return f"a cost of {amount(measure, cost)}" if measure == "cost" else f"{cost:,} min of {measure}"


def difference(measure: Measure, change: int) -> str:
    """Words a change of cost, such as "15 min less waiting"."""
    return f"{amount(measure, abs(change))} {'more' if change > 0 else 'less'} {measure}"


def weighing(day: Day) -> str:
    """Says how a minute of waiting is weighted, such as "times 3 in mid-pour". It is empty where none is."""
    factors = []
    if any(site.priority > 1 for site in day.sites):
        factors.append("times its site's priority")
    if day.gap_weight > 1:
        factors.append(f"times {day.gap_weight} in mid-pour")
    return listed(factors)


def definition(day: Day) -> str | None:
    """Explains the day's measure, or returns None where the cost is plain minutes of waiting."""
    measure = measure_of(day)
    if measure == "waiting":
        return None
    if measure == "weighted waiting":
        return f"Weighted waiting is what the planner keeps low: each minute, {weighing(day)}."
    weights = day.weights
    parts = {
        "a minute of waiting" + (f" ({weighing(day)})" if weighing(day) else ""): weights.waiting,
        "a minute of driving or standing": weights.truck_minute,
        "a truck used": weights.truck,
        "a minute that a driver is paid for": weights.paid_minute,
        "a minute of overtime": weights.overtime_minute,
        f"a {day.volume_unit} declined": weights.declined,
    }
    counts = listed([f"{weight:,} for {what}" for what, weight in parts.items() if weight]) or "none for anything"
    return f"Cost is what the planner keeps low. It is in points, not money: {counts}."


def signed(value: float, suffix: str) -> str:
    return f"{value:+,.12g}{suffix}".replace("-", "−")


def listed(items: Sequence[str], last: str = "and", most: int = 8) -> str:
    names = list(items) if len(items) <= most else [*items[: most - 1], f"{len(items) - most + 1} more"]
    return f" {last} ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def capitalised(text: str) -> str:
    """Unlike `str.capitalize`, it leaves names alone."""
    return text[:1].upper() + text[1:]


def figure(plan: Plan, number: int, suffix: str = "") -> str:
    """Returns a table's cell, which is empty where there is no plan."""
    return f"{number:,}{suffix}" if plan.found else NOTHING


def cost_cell(measure: Measure, plan: Plan) -> TextRow:
    return {capitalised(measure): amount(measure, plan.cost) if plan.found else NOTHING}


def result(plan: Plan, bound: int) -> str:
    if not plan.found:
        return "no plan exists" if plan.status == "infeasible" else "found no plan"
    return "proved best" if plan.cost == bound else "lawful plan"


def no_plan(*plans: Plan) -> str:
    """Opens a sentence about plans that were not found. It is a flat "No plan" only if each is proved."""
    return "No plan" if all(plan.status == "infeasible" for plan in plans) else "No plan was found"


def declined(plan: Plan) -> str:
    return f"{counted(len(plan.declined), 'order')} declined: {listed(plan.declined, most=6)}." if plan.declined else ""
