"""What one plan has more or less of than another, in a dispatcher's words."""

from rmcdp.analysis.measure import measure_of
from rmcdp.dayfile.day import Day
from rmcdp.model.faults import counted
from rmcdp.model.plan import Plan
from rmcdp.wording.measure import amount, difference, listed

_MOST_NAMED = 3


def plan_difference(day: Day, before: Plan, after: Plan, *, same_weights: bool = True) -> str:
    """Words the change, such as "12 min more waiting, at Mill Lane; 1 truck more".

    Costs are compared only under the same weights.
    """
    measure, parts = measure_of(day), [_waiting(before, after)]
    if trucks := after.trucks_used - before.trucks_used:
        parts.append(f"{counted(abs(trucks), 'truck')} {'more' if trucks > 0 else 'fewer'}")
    minutes = after.rank[2] - before.rank[2]
    if minutes and (measure == "cost" or after.rank[:2] == before.rank[:2]):
        what = "driving and standing" if after.standing_minutes or before.standing_minutes else "driving"
        parts.append(f"{abs(minutes):,} min {'more' if minutes > 0 else 'less'} {what}")
    for one, other, what in ((after, before, "declined"), (before, after, "served after all")):
        if sites := [site for site in one.declined if site not in other.declined]:
            parts.append(f"{listed(sites, most=_MOST_NAMED)} {what}")
    change = after.cost - before.cost
    more = after.waiting_minutes - before.waiting_minutes
    if same_weights and change and measure == "cost":
        parts.append(f"{amount(measure, abs(change))} {'more' if change > 0 else 'less'} in all")
    elif same_weights and change and change * more <= 0:
        # Weighted waiting is named only where plain waiting would mislead.
        parts.append(difference(measure, change))
    return "; ".join(parts)


def _waiting(before: Plan, after: Plan) -> str:
    old = {delivery.site: delivery.waiting_minutes for delivery in before.deliveries}
    changes = {delivery.site: delivery.waiting_minutes - old.get(delivery.site, 0) for delivery in after.deliveries}
    change = after.waiting_minutes - before.waiting_minutes
    sign = -1 if change < 0 else 1
    sites = sorted((site for site in changes if sign * changes[site] > 0), key=lambda site: -abs(changes[site]))
    names = listed(sites, most=_MOST_NAMED)
    if not change:
        return f"no more waiting in all, but more at {names}" if sites else "no more waiting"
    return f"{difference('waiting', change)}{f', at {names}' if names else ''}"
