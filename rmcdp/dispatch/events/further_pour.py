"""A site that already has an order in the day rings for another pour."""

from typing import Any

from rmcdp.dayfile.day import Day, Site2
from rmcdp.dayfile.extras import ordered_volume
from rmcdp.dayfile.pours import requested_minute
from rmcdp.dayfile.spelling import free_name, without_number
from rmcdp.model.clock import wall_clock

_TAKEN_OVER = (
    ("travel_minutes", "distance", "estimated", "plants"),
    ("unload_minutes", "pour_rate"),
    ("speed",),
    ("position",),
    ("trucks",),
    ("load_size",),
    ("customer", "phone"),
)
"""What holds for the site and not just for one pour. A group is taken only if the new order has nothing of it."""


def earlier_pour(day: Day, name: str) -> Site2 | None:
    """Find the day's order for this site, whatever the capitals."""
    sites = day.sites
    same = (site for site in sites if _key(site.name) == _key(name))
    numbered = (site for site in sites if _key(name) == _key(without_number(site.name)))
    first = (site for site in sites if _key(site.name) == _key(without_number(name)))
    return next(same, None) or next(numbered, None) or next(first, None)


def further_pour(day: Day, order: dict[str, Any], earlier: Site2) -> dict[str, Any]:
    """Give the order a name of its own, such as "Mill Lane (2)", and what it lacks of the site's figures."""
    names = {site.name for site in day.sites}
    name = order["name"]
    if _key(name) in map(_key, names):
        name = free_name(without_number(earlier.name), names)
    known = earlier.to_json()
    lacking = (field for group in _TAKEN_OVER if order.keys().isdisjoint(group) for field in group)
    return {field: known[field] for field in lacking if field in known} | order | {"name": name}


def further_pour_remark(day: Day, name: str, earlier: Site2) -> str:
    """Say that the earlier order stays, in case the caller only meant to change it."""
    pour = f"{ordered_volume(earlier)} {day.volume_unit} at {wall_clock(requested_minute(day, earlier))}"
    state = "is on hold" if earlier.on_hold else "is a will-call" if earlier.will_call else "stays"
    return f"{earlier.name} already has {pour}, which {state}. {name} is a further pour at the same site."


def _key(name: str) -> str:
    return " ".join(name.casefold().split())
