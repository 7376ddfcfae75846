"""The printed papers in their order, and the choice of one of them."""

from typing import NamedTuple

from rmcdp.model.faults import InputError
from rmcdp.reports.contents import Papers
from rmcdp.reports.listing import Listing


class Paper(NamedTuple):
    """What begins a new page: one table, or slips to cut apart."""

    title: str
    listings: list[Listing]
    slip_name: str = ""
    """What one of its slips is called, if it is made of slips."""
    is_loading_list: bool = False


def all_papers(papers: Papers) -> list[Paper]:
    pump_sheets = papers.pump_sheets()
    return [
        *(Paper(listing.title, [listing], is_loading_list=True) for listing in papers.loading_lists()),
        *(Paper(listing.title, [listing]) for listing in (*papers.unserved(), papers.call_ins())),
        Paper("Run sheets", papers.run_sheets(), "Run sheet"),
        *([Paper("Pump sheets", pump_sheets, "Pump sheet")] if pump_sheets else []),
        Paper("Site arrivals", papers.arrivals(), "Arrivals"),
    ]


def papers_by_name(papers: Papers) -> dict[str, Paper]:
    """Give all that can be printed alone: each paper, and then each slip, as in "Run sheet: Truck 5"."""
    whole = all_papers(papers)
    slips = {
        f"{paper.slip_name}: {slip.title}": paper._replace(title=paper.slip_name, listings=[slip])
        for paper in whole
        if paper.slip_name
        for slip in paper.listings
    }
    return {paper.title: paper for paper in whole} | slips


def paper_named(papers: Papers, name: str) -> Paper:
    """Find one of `papers_by_name`. Raises `InputError` if the plan has no such paper."""
    if paper := papers_by_name(papers).get(name):
        return paper
    raise InputError(f'The plan no longer has the paper "{name}". Choose another.')
