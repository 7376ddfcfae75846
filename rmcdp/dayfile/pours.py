"""Pours: an order with those that follow it in turn, such as grout and then the slab."""

from rmcdp.dayfile.day import Day, Site2
from rmcdp.model.clock import minute


def pours_in(day: Day) -> list[list[Site2]]:
    """Lists each order that follows none, with those that follow it in turn."""
    follower = {site.follows: site for site in day.sites if site.follows}
    pours = [[site] for site in day.sites if not site.follows]
    for pour in pours:
        while pour[-1].name in follower:
            pour.append(follower.pop(pour[-1].name))
    return pours


def pour_with(day: Day, name: str) -> list[Site2]:
    """Lists the orders of the pour that this order belongs to."""
    return next(pour for pour in pours_in(day) if any(site.name == name for site in pour))


def requested_minute(day: Day, site: Site2) -> int:
    """Returns when the order's pour is wanted. A follower's own `requested` plays no part."""
    first = pour_with(day, site.name)[0] if site.follows else site
    assert first.requested is not None, "parse_day refuses a first order with no time"
    return minute(first.requested)


def unsent_orders(day: Day) -> frozenset[str]:
    """Names the orders that get no further loads: those on hold or on will-call, and those that follow one."""
    names: list[str] = []
    for pour in pours_in(day):
        stops_at = next((place for place, site in enumerate(pour) if site.on_hold or site.will_call), len(pour))
        names += (site.name for site in pour[stops_at:])
    return frozenset(names)


def sent_orders(day: Day) -> list[Site2]:
    """Lists the orders that a plan serves or declines."""
    unsent = unsent_orders(day)
    return [site for site in day.sites if site.name not in unsent]
