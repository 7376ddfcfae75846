"""A day's orders as a worksheet, and the empty order sheet. Both import again."""

from collections.abc import Sequence

from rmcdp.model.clock import minute
from rmcdp.model.day import Day
from rmcdp.model.day import Site1 as Site
from rmcdp.model.formats import upgrade
from rmcdp.reports.book import Book
from rmcdp.reports.listing import Entry, Listing, Time
from rmcdp.sheets.midnight import means_next_night
from rmcdp.sheets.units import day_unit

_EXAMPLES = (
    Site(name="Mill Lane footings", demand=24, distance=12, unload_minutes=20, requested="07:30", note="C25/30, pump"),
    Site(name="Oak Street driveway", demand=6.5, distance=8, unload_minutes=30, requested="13:15"),
)
_EXPLANATIONS = (
    "Needed. A name for the order. Type over the two examples.",
    "Needed. The whole order.",
    "Needed, unless you give the travel time. From the plant, one way.",
    "Needed. The time to unload one truck.",
    "Needed. When the first truck should arrive: 07:30 or 2:15 PM. After midnight, 01:30 +1 day or 25:30.",
    "One way. It is used in place of the distance.",
    "The wanted time between trucks. If empty, the unload time.",
    "The longest time between trucks before a cold joint. If empty, the setting time.",
    "How long this mix stays workable. If empty, as for the plant.",
    "On the way to this site. If empty, as for the plant.",
    "A whole number. At 2, this site's waiting counts double. If empty, 1.",
    "Yes keeps the order in the day, but out of the plan.",
    "Customer, mix, address: it is printed on the papers.",
)


def template_workbook(units: str) -> bytes:
    book, orders = Book(units), sites_listing(_EXAMPLES, units)
    book.add(orders)
    help_rows = tuple(zip(orders.headings, _EXPLANATIONS, strict=True))
    book.add(Listing("How to fill it in", ("Column", "What goes in it"), help_rows), widest=110)
    return book.finish()


def orders_listing(day: Day) -> Listing:
    return sites_listing(day.sites, day.units, min(minute(plant.opens) for plant in upgrade(day).plants))


def sites_listing(sites: Sequence[Site], units: str, opens: int = 0) -> Listing:
    headings = (
        "Site",
        f"Volume ({day_unit('volume', units).symbol})",
        f"Distance ({day_unit('distance', units).symbol})",
        "Unload (min)",
        "Requested",
        "Travel (min)",
        "Spacing (min)",
        "Longest gap (min)",
        "Sets in (min)",
        f"Speed ({day_unit('speed', units).symbol})",
        "Priority",
        "On hold",
        "Note",
    )
    return Listing("Orders", headings, tuple(_order(site, opens) for site in sites))


def _order(site: Site, opens: int) -> tuple[Entry, ...]:
    requested = minute(site.requested)
    return (
        site.name,
        site.demand,
        site.distance,
        site.unload_minutes,
        f"{site.requested} same day" if means_next_night(requested, opens) else Time(requested),
        site.travel_minutes,
        site.spacing_minutes,
        site.max_gap_minutes,
        site.setting_minutes,
        site.speed,
        site.priority if site.priority > 1 else None,
        "yes" if site.on_hold else None,
        site.note,
    )
