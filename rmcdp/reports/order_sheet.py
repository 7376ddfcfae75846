"""A day's orders as a worksheet, and the empty order sheet. Both import again."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any, NamedTuple

from rmcdp.dayfile.day import Day, Site2
from rmcdp.dayfile.fields import ORDER_FIELDS
from rmcdp.model.clock import minute
from rmcdp.reports.listing import ClockTime, Entry, Listing
from rmcdp.reports.worksheets import Worksheets
from rmcdp.sheets.fields import LABELS
from rmcdp.sheets.orders.days import first_opening, means_next_night
from rmcdp.sheets.orders.plants import plant_names

_ALWAYS_WRITTEN = (
    "name", "demand", "distance", "unload_minutes", "requested", "travel_minutes", "spacing_minutes",
    "max_gap_minutes", "setting_minutes", "speed", "priority", "on_hold", "note",
)  # fmt: skip
"""Any other field gets a column only where some order has it."""


class _Column(NamedTuple):
    heading: str
    help: str
    entries: list[Entry]


def orders_listing(day: Day) -> Listing:
    return _listing(list(_columns(day, day.sites, _ALWAYS_WRITTEN)))


def template_workbook(day: Day) -> bytes:
    """Write an empty order sheet for this day's plants and units."""
    plants = plant_names(day)
    its_mix = next(iter(day.plants[0].mixes or ()), "C25/30")
    examples = [
        Site2(name=name, demand=demand, distance={plant: far}, unload_minutes=unload, requested=at, mix=mix)
        for name, demand, plant, far, unload, at, mix in (
            ("Mill Lane footings", 24, plants[0], 12, 20, "07:30", its_mix),
            ("Oak Street driveway", 6.5, plants[-1], 8, 30, "13:15", None),
        )
    ]
    offered = [*_ALWAYS_WRITTEN, "pour_rate", "load_size", "customer", "phone", "reference", "mix", "follows"]
    offered += ["plants"] if len(plants) > 1 else []
    offered += ["pumps"] if day.pumps else []
    columns = list(_columns(day, examples, offered))
    book = Worksheets(day.units)
    book.add(_listing(columns))
    help_rows = tuple((column.heading, column.help) for column in columns)
    book.add(Listing("How to fill it in", ("Column", "What goes in it"), help_rows), widest=110)
    return book.finish()


def _listing(columns: Sequence[_Column]) -> Listing:
    rows = zip(*(column.entries for column in columns), strict=True)
    return Listing("Orders", tuple(column.heading for column in columns), tuple(rows))


def _columns(day: Day, sites: Sequence[Site2], even_if_empty: Collection[str]) -> Iterator[_Column]:
    plants, opens = plant_names(day), first_opening(day)
    orders = [site.to_json() for site in sites]
    for name, field in ORDER_FIELDS.items():
        # The volume shows a plus.
        if name == "plus" or (name not in even_if_empty and not any(name in order for order in orders)):
            continue
        help_text = f"Needed. {field.help}" if field.required else field.help
        help_text += " Type over the two examples." if name == "name" else ""
        if field.is_by_plant:
            for plant in plants:
                figures = [order.get(name, {}).get(plant) for order in orders]
                yield _Column(field.heading(day.units, plant if len(plants) > 1 else ""), help_text, figures)
        elif name == "demand":
            volumes: list[Entry] = [f"{site.demand:.12g}+" if site.plus else site.demand for site in sites]
            yield _Column(field.heading(day.units), help_text, volumes)
        elif name == "requested":
            yield _Column(field.label, help_text, [_requested(site, opens) for site in sites])
        else:
            heading = LABELS["plant"] if name == "plants" else field.heading(day.units)
            yield _Column(heading, help_text, [_entry(order.get(name)) for order in orders])


def _requested(site: Site2, opens: int) -> Entry:
    if site.requested is None:
        return None
    minutes = minute(site.requested)
    return f"{site.requested} same day" if means_next_night(minutes, opens) else ClockTime(minutes)


def _entry(value: Any) -> Entry:
    if isinstance(value, list):
        parts = list(map(str, value))
        return ("\n" if any("," in part or ";" in part for part in parts) else ", ").join(parts)
    return "yes" if value is True else value
