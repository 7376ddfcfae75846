"""A day's orders as a worksheet, and the empty order sheet. Both import again."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from rmcdp.dayfile.day import Day, Site2
from rmcdp.model.clock import minute
from rmcdp.reports.listing import Entry, Listing, Time
from rmcdp.reports.worksheets import Worksheets
from rmcdp.sheets.cells.units import day_unit
from rmcdp.sheets.orders.days import first_opening, means_next_night
from rmcdp.sheets.orders.plants import plant_names


class _Column(NamedTuple):
    heading: str
    entry: Callable[[Site2], Entry]
    help: str
    always: bool = True
    """Otherwise it is written only where some order has it."""


def orders_listing(day: Day) -> Listing:
    return _listing(day.sites, list(_columns(day)))


def template_workbook(day: Day) -> bytes:
    """For this day's plants and units."""
    plants = plant_names(day)
    examples = [
        Site2(name=name, demand=demand, distance={plant: far}, unload_minutes=unload, requested=at, note=note)
        for name, demand, plant, far, unload, at, note in (
            ("Mill Lane footings", 24, plants[0], 12, 20, "07:30", "C25/30, pump"),
            ("Oak Street driveway", 6.5, plants[-1], 8, 30, "13:15", None),
        )
    ]
    offered = ("Pour rate", "Load size", *(["Plant"] if len(plants) > 1 else []))
    columns = [column for column in _columns(day) if column.always or column.heading.split(" (")[0] in offered]
    book = Worksheets(day.units)
    book.add(_listing(examples, [column._replace(always=True) for column in columns]))
    help_rows = tuple((column.heading, column.help) for column in columns)
    book.add(Listing("How to fill it in", ("Column", "What goes in it"), help_rows), widest=110)
    return book.finish()


def _listing(sites: Sequence[Site2], columns: list[_Column]) -> Listing:
    used = [column for column in columns if column.always or any(column.entry(site) is not None for site in sites)]
    rows = tuple(tuple(column.entry(site) for column in used) for site in sites)
    return Listing("Orders", tuple(column.heading for column in used), rows)


def _columns(day: Day) -> Iterator[_Column]:
    volume, distance, speed, rate = (
        day_unit(kind, day.units).symbol for kind in ("volume", "distance", "speed", "rate")
    )
    plants, opens = plant_names(day), first_opening(day)

    def by_plant(what: str, unit: str, field: str, help_text: str) -> Iterator[_Column]:
        for plant in plants:
            heading = f"{what} from {plant} ({unit})" if len(plants) > 1 else f"{what} ({unit})"
            yield _Column(heading, _from_plant(field, plant), help_text)

    def requested(site: Site2) -> Entry:
        minutes = minute(site.requested)
        return f"{site.requested} same day" if means_next_night(minutes, opens) else Time(minutes)

    yield _Column("Site", _plain("name"), "Needed. A name for the order. Type over the two examples.")
    yield _Column(f"Volume ({volume})", _plain("demand"), "Needed. The whole order.")
    yield from by_plant("Distance", distance, "distance", "One way. A new site needs this or a travel time.")
    yield _Column("Unload (min)", _plain("unload_minutes"), "For one truck. A new site needs this or a pour rate.")
    yield _Column(
        "Requested",
        requested,
        "Needed. When the first truck should arrive: 07:30 or 2:15 PM. After midnight, 01:30 +1 day or 25:30.",
    )
    yield from by_plant("Travel", "min", "travel_minutes", "One way. It is used in place of the distance.")
    for heading, field, help_text in (
        ("Spacing (min)", "spacing_minutes", "The wanted time between trucks. If empty, the unload time."),
        ("Longest gap (min)", "max_gap_minutes", "Between trucks, before a cold joint. If empty, the setting time."),
        ("Sets in (min)", "setting_minutes", "How long this mix stays workable. If empty, as for the day."),
        (f"Speed ({speed})", "speed", "On the way to this site. If empty, as for the day."),
        ("Priority", "priority", "A whole number. At 2, this site's waiting counts double. If empty, 1."),
        ("On hold", "on_hold", "Yes keeps the order in the day, but out of the plan."),
        ("Note", "note", "Customer, mix, address: it is printed on the papers."),
    ):
        yield _Column(heading, _plain(field), help_text)
    for heading, field, help_text in (
        ("Plant", "plants", "The plants that may serve it. If empty, any with a distance or a travel time."),
        (f"Pour rate ({rate})", "pour_rate", "How fast the site takes concrete."),
        (f"Load size ({volume})", "load_size", "The most in one load. If empty, a full truck."),
        ("Longest idle (min)", "max_idle_minutes", ""),
        ("Truck may wait (min)", "stand_minutes", ""),
        ("Finish by", "finish_by", ""),
        ("Only these trucks", "trucks", ""),
        ("From several plants", "split", ""),
        ("May be declined", "may_decline", ""),
        ("Position", "position", ""),
    ):
        yield _Column(heading, _plain(field), help_text, always=False)


def _from_plant(field: str, plant: str) -> Callable[[Site2], Entry]:
    return lambda site: (getattr(site, field) or {}).get(plant)


def _plain(field: str) -> Callable[[Site2], Entry]:
    def entry(site: Site2) -> Entry:
        value = getattr(site, field)
        if value == Site2.model_fields[field].default:
            return None
        if isinstance(value, tuple):
            parts = list(map(str, value))
            return ("\n" if any("," in part or ";" in part for part in parts) else ", ").join(parts)
        return "yes" if value is True else value

    return entry
