"""The workbook of all papers, and the empty order sheet. Both import again."""

from collections.abc import Sequence

from rmcdp.model.clock import minute
from rmcdp.model.day import Site1 as Site
from rmcdp.reports.book import Book
from rmcdp.reports.contents import Entry, Listing, Papers, Time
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


def papers_workbook(papers: Papers) -> bytes:
    book, day, caption = Book(papers.day.units), papers.day, papers.heading
    call_ins = papers.call_ins()
    book.add(papers.loading_list(), caption)
    book.add(call_ins, f"{caption} · {call_ins.summary}")
    if runs := papers.run_sheets():
        leads = [row[:2] for row in call_ins.rows]
        book.add(_stacked("Run sheets", call_ins.headings[:2], leads, runs), caption, new_page_by=0)
        arrivals = papers.arrivals()
        book.add(_stacked("Site arrivals", ("Site",), [(site.title,) for site in arrivals], arrivals), caption)
    book.add(Listing("Messages", ("Site", "Message"), tuple(papers.messages().items())), caption, widest=100)
    book.add(orders_listing(day.sites, day.units, minute(day.plant.opens)), caption)
    if papers.plan.warnings:
        book.add(Listing("Warnings", ("Warning",), tuple((text,) for text in papers.plan.warnings)), widest=120)
    return book.finish()


def template_workbook(units: str) -> bytes:
    book, orders = Book(units), orders_listing(_EXAMPLES, units)
    book.add(orders)
    help_rows = tuple(zip(orders.headings, _EXPLANATIONS, strict=True))
    book.add(Listing("How to fill it in", ("Column", "What goes in it"), help_rows), widest=110)
    return book.finish()


def _stacked(
    title: str, headings: tuple[str, ...], leads: Sequence[tuple[Entry, ...]], parts: list[Listing]
) -> Listing:
    """Listings of one shape as one table, each row led by what tells its listing from the others."""
    rows = tuple((*lead, *row) for lead, part in zip(leads, parts, strict=True) for row in part.rows)
    return Listing(title, (*headings, *parts[0].headings), rows)


def orders_listing(sites: Sequence[Site], units: str, opens: int = 0) -> Listing:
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
