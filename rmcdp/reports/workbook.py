"""The workbook of all papers. It imports again."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from rmcdp.reports.contents import Papers
from rmcdp.reports.listing import Entry, Listing, listing_of
from rmcdp.reports.order_sheet import orders_listing
from rmcdp.reports.worksheets import Worksheets


def papers_workbook(papers: Papers) -> bytes:
    day, caption = papers.day, papers.heading
    book = Worksheets(day.units, " · ".join(filter(None, (papers.stamp, papers.plant_names))))
    call_ins = papers.call_ins()
    _add_loading_list(book, papers)
    for unserved in papers.unserved():
        book.add(unserved, caption)
    book.add(call_ins, f"{caption} · {call_ins.summary}")
    if runs := papers.run_sheets():
        leads = [(driver["Truck"], driver["Call in at"]) for driver in call_ins.records() if driver["Loads"]]
        book.add(_stacked("Run sheets", ("Truck", "Call in at"), leads, runs), caption, new_page_by=0)
    if pumps := papers.pump_sheets():
        book.add(_stacked("Pump sheets", ("Pump",), [(pump.title,) for pump in pumps], pumps), caption, new_page_by=0)
    if arrivals := papers.arrivals():
        book.add(_stacked("Site arrivals", ("Site",), [(site.title,) for site in arrivals], arrivals), caption)
    book.add(_messages(papers), caption, widest=100)
    book.add(orders_listing(day), caption)
    if papers.plan.warnings:
        book.add(Listing("Warnings", ("Warning",), tuple((text,) for text in papers.plan.warnings)), widest=120)
    return book.finish()


def _add_loading_list(book: Worksheets, papers: Papers) -> None:
    """Plant by plant, each on its own printed page."""
    listing = papers.loading_list()
    plant = listing.headings.index("Plant") if "Plant" in listing.headings else None
    if plant is not None:
        listing = replace(listing, rows=tuple(sorted(listing.rows, key=lambda row: str(row[plant]))))
    book.add(listing, papers.heading, new_page_by=plant)


def _messages(papers: Papers) -> Listing:
    messages = papers.messages()
    columns: dict[str, Callable[[str], Entry]] = {
        "Site": str,
        **papers.orders.columns(str, "Customer", "Phone"),
        "Message": messages.get,
    }
    return listing_of("Messages", columns, messages)


def _stacked(
    title: str, headings: tuple[str, ...], leads: Sequence[tuple[Entry, ...]], parts: list[Listing]
) -> Listing:
    """Listings of one shape as one table, each row led by what tells its listing from the others."""
    rows = tuple((*lead, *row) for lead, part in zip(leads, parts, strict=True) for row in part.rows)
    ghosts = frozenset((*lead, *row) for lead, part in zip(leads, parts, strict=True) for row in part.ghosts)
    return Listing(title, (*headings, *parts[0].headings), rows, ghosts=ghosts)
