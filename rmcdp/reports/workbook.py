"""The workbook of all papers. It imports again."""

from collections.abc import Sequence

from rmcdp.reports.book import Book
from rmcdp.reports.contents import Entry, Listing, Papers
from rmcdp.reports.order_sheet import orders_listing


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
    book.add(orders_listing(day), caption)
    if papers.plan.warnings:
        book.add(Listing("Warnings", ("Warning",), tuple((text,) for text in papers.plan.warnings)), widest=120)
    return book.finish()


def _stacked(
    title: str, headings: tuple[str, ...], leads: Sequence[tuple[Entry, ...]], parts: list[Listing]
) -> Listing:
    """Listings of one shape as one table, each row led by what tells its listing from the others."""
    rows = tuple((*lead, *row) for lead, part in zip(leads, parts, strict=True) for row in part.rows)
    return Listing(title, (*headings, *parts[0].headings), rows)
