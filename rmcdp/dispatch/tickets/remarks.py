"""What a day's real loads did that a plan would not have, beyond what the plan's own warnings say."""

from collections import defaultdict
from collections.abc import Iterator

from rmcdp.dayfile.day import Day
from rmcdp.model.amounts import as_number, exact

_LEAST_LOAD = 0.25


def remarks_on(day: Day) -> Iterator[str]:
    delivered: dict[str, list[float]] = defaultdict(list)
    for fact in day.dispatched:
        if fact.is_observed and not fact.rejected:
            delivered[fact.site].append(fact.volume or 0)
    for site in day.sites:
        if site.name not in delivered:
            continue
        volume = as_number(sum(map(exact, delivered[site.name]), exact(0)))
        had = f"{site.name} has had {volume:g} of {site.demand:g} {day.volume_unit}"
        if volume > site.demand and not site.plus:
            yield f"{had}, which is more than was ordered."
        elif volume < site.demand and site.on_hold:
            yield f"{had}, but is on hold, so the rest is not planned."
        elif 0 < site.demand - volume < _LEAST_LOAD:
            yield f"{had}, so one more load is planned. If the pour is done, cancel the rest."
