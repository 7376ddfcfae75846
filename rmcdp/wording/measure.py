"""What a plan is judged by, in words, and the small phrases that many sentences share."""

from collections.abc import Sequence
from math import ceil

from rmcdp.analysis.measure import cost_without_buffers, is_judged_on_the_road, judged_cost, judged_waiting, measure_of
from rmcdp.dayfile.day import Day
from rmcdp.model.faults import counted
from rmcdp.model.plan import Plan

TextRow = dict[str, str]
NOTHING = "–"


def percent(part: float, whole: float) -> str:
    """Writes a share above 0 as "12%", "1.4%" or "under 0.1%"."""
    share = 100 * abs(part) / whole
    return "under 0.1%" if share < 0.05 else f"{share:,.{int(share < 9.95)}f}%".replace(".0%", "%")


def better_or_worse(before: int, after: int) -> str:
    """Compares two costs, as in "4% better"."""
    if before == after:
        return "the same"
    word = "better" if after < before else "worse"
    return f"{percent(after - before, before)} {word}" if before else word


def waiting_name(plan: Plan) -> str:
    return "likely waiting" if is_judged_on_the_road(plan) else "waiting"


def more_or_less(change: int, what: str) -> str:
    """Words a change in minutes, such as "15 min less waiting"."""
    return f"{abs(change):,} min {'more' if change > 0 else 'less'} {what}"


def waiting_change(change: int, plan: Plan) -> str:
    """Words a change in `judged_waiting`. "Less likely waiting" would be misread."""
    return "a likely " * is_judged_on_the_road(plan) + more_or_less(change, "waiting")


def more_or_fewer(change: int, what: str) -> str:
    return f"{counted(abs(change), what)} {'more' if change > 0 else 'fewer'}"


def in_brief(day: Day, plan: Plan) -> str:
    """Sums a plan up, as in "237 min of waiting with 25 trucks"."""
    trucks = f" with {counted(plan.trucks_used, 'truck')}" if measure_of(day) == "cost" else ""
    return f"{judged_waiting(plan):,} min of {waiting_name(plan)}{trucks}"


def weighing(day: Day) -> str:
    """Says how a minute of waiting is weighted, such as "times 3 in mid-pour". It is empty where none is."""
    factors = []
    if any(site.priority > 1 for site in day.sites):
        factors.append("times its site's priority")
    if day.gap_weight > 1:
        factors.append(f"times {day.gap_weight} in mid-pour")
    return listed(factors)


def definition(day: Day) -> str | None:
    """Explains what "overall" counts, or returns None where that is plain minutes of waiting."""
    measure, weights = measure_of(day), day.weights
    if measure == "waiting":
        return None
    waiting = f"A minute of waiting counts {weighing(day)}." if weighing(day) and weights.waiting else ""
    if measure != "cost":
        return f"In judging a plan overall, a minute of waiting counts {weighing(day)}."
    parts = {
        "a truck used": weights.truck,
        "an hour of driving or standing": 60 * weights.truck_minute,
        "an hour of a driver's pay": 60 * weights.paid_minute,
        "an hour of overtime": 60 * weights.overtime_minute,
        f"a {day.volume_unit} declined": weights.declined,
    }
    counts = {what: weight for what, weight in parts.items() if weight}
    if not weights.waiting:
        return f"“Overall” is what the planner keeps low. It counts {listed([*counts]) or 'nothing'}, but no waiting."
    worth = [f"{what} as {round(weight / weights.waiting, 1):,.12g} min" for what, weight in counts.items()]
    others = f": it counts {listed(worth)} of waiting" if worth else ""
    return f"“Overall” is what the planner keeps low{others}. {waiting}".strip()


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


def waiting_cell(plan: Plan, like: Plan) -> TextRow:
    """`like` is a plan of the same table that was found, and decides the heading."""
    return {capitalised(waiting_name(like)): figure(plan, judged_waiting(plan), " min")}


def overall_cell(plan: Plan, best: Plan | None) -> TextRow:
    """Sets a plan against the best of its table."""
    if not (plan.found and best):
        return {"Overall": NOTHING}
    is_best = judged_cost(plan) == judged_cost(best)
    return {"Overall": "best here" if is_best else better_or_worse(judged_cost(best), judged_cost(plan))}


def distance_from_best(plan: Plan, bound: int) -> str:
    """Says how much any plan could save, rounded up, as in "within 4% of best"."""
    cost = cost_without_buffers(plan)
    if plan.cost <= bound:
        return "proved best on paper" if is_judged_on_the_road(plan) else "proved best"
    if cost <= bound:
        return "best, plus buffers"
    tenths = ceil(1000 * (cost - bound) / cost)
    shown = tenths / 10 if tenths < 10 else ceil(tenths / 10)
    return f"within {shown:g}% of best" if shown < 100 else "not proved best"


def result(plan: Plan, bound: int) -> str:
    if not plan.found:
        return "no plan exists" if plan.status == "infeasible" else "found no plan"
    return distance_from_best(plan, bound)


def no_plan(*plans: Plan) -> str:
    """Opens a sentence about plans that were not found. It is a flat "No plan" only if each is proved."""
    return "No plan" if all(plan.status == "infeasible" for plan in plans) else "No plan was found"


def declined(plan: Plan) -> str:
    return f"{counted(len(plan.declined), 'order')} declined: {listed(plan.declined, most=6)}." if plan.declined else ""
