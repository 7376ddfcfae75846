"""What one plan has more or less of than another, in a dispatcher's words."""

from rmcdp.analysis.by_rates import is_planned_by
from rmcdp.analysis.measure import is_judged_on_the_road, judged_cost, judged_waiting, measure_of
from rmcdp.analysis.money import NO_RATES, Rates, bill
from rmcdp.dayfile.day import Day
from rmcdp.dispatch.events.time_changes import duration
from rmcdp.model.faults import counted
from rmcdp.model.plan import Plan
from rmcdp.wording.measure import better_or_worse, listed, more_or_fewer, more_or_less, waiting_change, waiting_name
from rmcdp.wording.money import money

_MOST_NAMED = 3
_LEAST_SHARE = 0.1
"""Of the greatest part of a difference. Smaller parts are left out, to keep the sentence short."""


def outcome(
    day: Day, before: Plan, after: Plan, rates: Rates = NO_RATES, changed_day: Day | None = None, *, trucks: bool = True
) -> str:
    """Words what `after` gains or loses, such as "40 min less waiting and 1 truck more (2% better overall)".

    trucks: False where the sentence around it has already said how many there are.
    """
    changed_day = changed_day or day
    parts = listed(main_differences(day, before, after, trucks=trucks)) or f"as much {waiting_name(after)}"
    if waiting_tells_it(day, before, after) or day.gap_weight != changed_day.gap_weight:
        return parts
    if measure_of(day) == "weighted waiting" and judged_cost(after) != judged_cost(before):
        parts += f", but {'more' if judged_cost(after) > judged_cost(before) else 'less'} {where_it_counts(day)}"
    if is_planned_by(day, rates):
        more = round(bill(changed_day, after, rates).total) - round(bill(day, before, rates).total)
        return f"{parts} ({money(abs(more), rates)} {'dearer' if more > 0 else 'cheaper'})"
    return f"{parts} ({overall(before, after)})"


def where_it_counts(day: Day) -> str:
    """Names the waiting that counts for more than its minutes."""
    places = {"in mid-pour": day.gap_weight > 1, "at urgent sites": any(site.priority > 1 for site in day.sites)}
    return listed([place for place, counts in places.items() if counts], "or")


def overall(before: Plan, after: Plan) -> str:
    return f"{better_or_worse(judged_cost(before), judged_cost(after))} overall"


def waiting_tells_it(day: Day, before: Plan, after: Plan) -> bool:
    """Whether the minutes of waiting alone give a true idea of which plan is better."""
    cost, minutes = judged_cost(after) - judged_cost(before), judged_waiting(after) - judged_waiting(before)
    return measure_of(day) != "cost" and (cost * minutes > 0 or cost == minutes == 0)


def main_differences(day: Day, before: Plan, after: Plan, *, trucks: bool = True) -> list[str]:
    """Lists the change in waiting, and then the two that count most by the day's weights."""
    weights = day.weights
    waiting, used = judged_waiting(after) - judged_waiting(before), after.trucks_used - before.trucks_used
    declined = len(after.declined) - len(before.declined)
    counts = {
        more_or_fewer(used, "truck"): abs(used) * weights.truck if trucks else 0,
        f"{counted(abs(declined), 'more order' if declined > 0 else 'fewer order')} declined": abs(
            after.declined_cost - before.declined_cost
        )
        * bool(declined),
    }
    for what, weight, minutes in (
        ("driving", weights.truck_minute, after.driving_minutes - before.driving_minutes),
        ("standing", weights.truck_minute, after.standing_minutes - before.standing_minutes),
        ("paid time", weights.paid_minute, after.paid_minutes - before.paid_minutes),
        ("overtime", weights.overtime_minute, after.overtime_minutes - before.overtime_minutes),
    ):
        counts[f"{duration(abs(minutes))} {'more' if minutes > 0 else 'less'} {what}"] = abs(minutes) * weight
    least = _LEAST_SHARE * max(abs(waiting) * weights.waiting, *counts.values())
    greatest = sorted((text for text in counts if counts[text] > least), key=counts.__getitem__, reverse=True)
    return [waiting_change(waiting, after)] * bool(waiting) + greatest[:2]


def plan_difference(day: Day, before: Plan, after: Plan, *, same_weights: bool = True) -> str:
    """Words the change with its sites, such as "12 min more waiting, at Mill Lane; 1 truck more".

    Costs are compared only under the same weights.
    """
    measure, parts = measure_of(day), [_waiting(before, after)]
    if trucks := after.trucks_used - before.trucks_used:
        parts.append(more_or_fewer(trucks, "truck"))
    minutes = after.rank[2] - before.rank[2]
    if minutes and (measure == "cost" or (after.cost, after.trucks_used) == (before.cost, before.trucks_used)):
        what = "driving and standing" if after.standing_minutes or before.standing_minutes else "driving"
        parts.append(more_or_less(minutes, what))
    for one, other, what in ((after, before, "declined"), (before, after, "served after all")):
        if sites := [site for site in one.declined if site not in other.declined]:
            parts.append(f"{listed(sites, most=_MOST_NAMED)} {what}")
    if is_judged_on_the_road(before) != is_judged_on_the_road(after):
        return "; ".join(parts)
    if is_judged_on_the_road(after) and (likely := judged_waiting(after) - judged_waiting(before)):
        parts.append(f"{waiting_change(likely, after)} with ordinary delays")
    if same_weights and judged_cost(after) != judged_cost(before) and not waiting_tells_it(day, before, after):
        parts.append(overall(before, after))
    return "; ".join(parts)


def _waiting(before: Plan, after: Plan) -> str:
    old = {delivery.site: delivery.waiting_minutes for delivery in before.deliveries}
    changes = {delivery.site: delivery.waiting_minutes - old.get(delivery.site, 0) for delivery in after.deliveries}
    change = after.waiting_minutes - before.waiting_minutes
    sign = -1 if change < 0 else 1
    sites = sorted((site for site in changes if sign * changes[site] > 0), key=lambda site: -abs(changes[site]))
    names = listed(sites, most=_MOST_NAMED)
    if not change:
        return f"as much waiting in all, but more at {names}" if sites else "no added waiting"
    return f"{more_or_less(change, 'waiting')}{f', at {names}' if names else ''}"
