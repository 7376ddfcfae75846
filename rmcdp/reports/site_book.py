"""The site book as a workbook, in the form that its import reads."""

from rmcdp.dayfile.fields import cell_keys, split_key
from rmcdp.editor.cells import is_estimate, value_of
from rmcdp.editor.draft import Row, filled
from rmcdp.editor.site_book.book import BOOK_FIELDS, ORDER_NOTE, SiteBook
from rmcdp.reports.listing import Entry, Listing
from rmcdp.reports.worksheets import Worksheets


def site_book_workbook(sites: SiteBook, plants: list[str]) -> bytes:
    """It has a column for each of these plants, and for every other that the book knows."""
    used = dict.fromkeys(key for site in sites.sites for key in site.cells)
    names = dict.fromkeys([*plants, *filter(None, (split_key(key)[1] for key in used))])
    keys = [key for key in cell_keys(BOOK_FIELDS, names) if key in used or split_key(key)[1] in ("", *plants)]
    if ORDER_NOTE not in used:
        keys.remove(ORDER_NOTE)

    def heading(key: str) -> str:
        name, plant = split_key(key)
        return BOOK_FIELDS[name].heading(sites.units, plant)

    def entry(site: Row, key: str) -> Entry:
        text = site.cells.get(key, "")
        value = text if key == ORDER_NOTE else value_of(site, key, sites.units)
        return value if isinstance(value, int | float) and not is_estimate(text) else text

    worksheets = Worksheets(sites.units)
    rows = tuple(tuple(entry(site, key) for key in keys) for site in filled(sites.sites))
    worksheets.add(Listing("Sites", tuple(map(heading, keys)), rows))
    return worksheets.finish()
