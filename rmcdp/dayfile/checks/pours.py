"""Faults in how orders follow one another, and in the pumps that they name."""

from collections.abc import Iterator

from rmcdp.dayfile.day import Day, Site2
from rmcdp.dayfile.pours import pours_in
from rmcdp.model.faults import Fault

_MOST_NAMED = 8


def pour_faults(day: Day) -> Iterator[Fault]:
    sites = {site.name: site for site in day.sites}
    followed_by: dict[str, str] = {}
    in_a_pour = {site.name for pour in pours_in(day) for site in pour}
    circled: set[str] = set()
    for index, site in enumerate(day.sites):
        name, leader = site.name, site.follows
        # An order in a circle has no first order to name its pump on.
        first = _first_of(sites, site) if name in in_a_pour else site
        yield from (Fault(f"{name}: {text}", index, "pumps") for text in _pump_faults(day, site, first))
        if not leader:
            continue
        if leader not in sites:
            text = f'it follows "{leader}", but no order has that name. Correct the name, or clear Follows.'
        elif leader == name:
            text = "an order cannot follow itself. Name the order that is poured before it."
        elif followed_by.setdefault(leader, name) != name:
            other = followed_by[leader]
            text = f"it follows {leader}, and so does {other}. Only one order can: let this one follow {other}."
        elif name not in in_a_pour and name not in circled and (circle := _circle(sites, name)):
            circled.update(circle)
            listed = " follows ".join([*circle[:_MOST_NAMED], "…" if len(circle) > _MOST_NAMED else name])
            text = f"these orders follow one another in a circle: {listed}. Clear Follows on the one that comes first."
        else:
            continue
        yield Fault(f"{name}: {text}", index, "follows")


def _circle(sites: dict[str, Site2], name: str) -> list[str]:
    """The orders from this one on, each following the next, if they lead back to it."""
    names = {name: None}
    leader = sites[name].follows
    while leader in sites and leader not in names:
        names[leader] = None
        leader = sites[leader].follows
    return list(names) if leader == name else []


def _pump_faults(day: Day, site: Site2, first: Site2) -> Iterator[str]:
    known = [pump.name for pump in day.pumps]
    listed = ", ".join(known[:_MOST_NAMED]) + (", …" if len(known) > _MOST_NAMED else "")
    for pump in site.pumps:
        if pump not in known:
            advice = f"The pumps are: {listed}." if known else "Add it to the day's pumps."
            yield f'there is no pump "{pump}". {advice}'
    if site.pumps and set(site.pumps) != set(first.pumps):
        yield f"one pump serves the whole pour, and is named on its first order. Name it on {first.name} instead."


def _first_of(sites: dict[str, Site2], site: Site2) -> Site2:
    for _ in sites:
        if site.follows not in sites:
            break
        site = sites[site.follows]
    return site
