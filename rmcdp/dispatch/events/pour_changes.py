"""Taking an order out of its pour, or putting one in, so that the rest of the pour keeps its time and its pump.

Each function gives the day's orders as JSON.
"""

from rmcdp.dayfile.day import Day, Site2
from rmcdp.dayfile.pours import pour_with, requested_minute
from rmcdp.dayfile.values import Json
from rmcdp.model.clock import clock


def orders_with(day: Day, changes: dict[str, Json]) -> list[Json]:
    """`changes` has the new fields of some orders, by their names."""
    return [site.to_json() | changes.get(site.name, {}) for site in day.sites]


def follower_of(day: Day, name: str) -> Site2 | None:
    return next((site for site in day.sites if site.follows == name), None)


def orders_after(day: Day, name: str) -> list[Site2]:
    """Lists those that follow the order, in turn."""
    pour = pour_with(day, name)
    return pour[[site.name for site in pour].index(name) + 1 :]


def as_first_order(day: Day, site: Site2) -> Json:
    """Gives the fields with which an order begins a pour of its own."""
    pumps = list(pour_with(day, site.name)[0].pumps)
    return {"follows": None, "requested": clock(requested_minute(day, site)), "pumps": pumps}


def state_handed_on(day: Day, site: Site2) -> dict[str, Json]:
    """Gives the change that keeps a follower waiting when the order that held it back is cancelled."""
    follower = follower_of(day, site.name)
    waits = {"on_hold": True} if site.on_hold else {"will_call": True} if site.will_call else {}
    return {follower.name: waits} if follower else {}


def gap_closed(day: Day, site: Site2) -> dict[str, Json]:
    """Gives the change by which an order's follower takes its place."""
    follower = follower_of(day, site.name)
    if follower is None:
        return {}
    place = {"follows": site.follows} if site.follows else as_first_order(day, follower)
    return {follower.name: place | state_handed_on(day, site)[follower.name]}


def orders_with_one_more(day: Day, order: Json) -> list[Json]:
    """A pump that is asked for with a follower goes to the pour's first order, if that has none."""
    leader = next((site for site in day.sites if site.name == order.get("follows")), None)
    first = pour_with(day, leader.name)[0] if leader else None
    if first is None or first.pumps or not order.get("pumps"):
        return [*orders_with(day, {}), order]
    return [*orders_with(day, {first.name: {"pumps": order["pumps"]}}), order | {"pumps": None}]
