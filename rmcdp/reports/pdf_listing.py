"""A listing as a table that fits the width of a page."""

import re
from collections.abc import Iterator

from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Flowable, Paragraph

from rmcdp.reports.fonts import REGULAR, bold_width, markup, one_line
from rmcdp.reports.listing import Listing, shown
from rmcdp.reports.pdf_table import GHOST, LEADING, PADDING, SIZE, Cell, table

_SITES = ("Site", "First site")
_NAMES = (*_SITES, "Mix", "Concrete", "Plant", "Back to", "Home", "Loads at", "Name", "Remark")
"""Columns of text that wraps."""
_BELOW_THE_SITE = {"Order no.": "No. {}", "Customer": "{}", "Phone": "{}", "Pump": "Pump: {}", "Note": "{}"}
"""Columns that go under the site's name, where they have the room that columns of their own would not."""
_NAME_WIDTH, _CONCRETE_WIDTH, _SITE_WIDTH = 85, 125, 105
"""The most for another name and for a pump's concrete, and the least that a site's name should get."""
_CELL = ParagraphStyle("cell", fontName=REGULAR, fontSize=SIZE, leading=LEADING)
_SMALL = ParagraphStyle("small", _CELL, fontSize=8, leading=10)
_STYLES = {
    False: (_CELL, _SMALL),
    True: (ParagraphStyle("ghost", _CELL, textColor=GHOST), ParagraphStyle("small ghost", _SMALL, textColor=GHOST)),
}
"""For a name and for its note, by whether the row is a ghost."""


def listing_table(listing: Listing, width: float) -> Flowable:
    texts = zip(listing.headings, *([shown(entry) for entry in row] for row in listing.rows), strict=True)
    columns = {
        re.sub(r"^Volume \((.*)\)$", r"\1", heading): column
        for heading, *column in texts
        if heading not in _BELOW_THE_SITE
    }
    notes, blanks = list(_notes(listing)), [""] * len(listing.rows)
    ghosts = [bool(listing.ghosts) and row in listing.ghosts for row in listing.rows]
    widths = _widths(columns, width)
    if any(
        column_width < _SITE_WIDTH for heading, column_width in zip(columns, widths, strict=True) if heading in _SITES
    ):
        columns = {_two_lines(heading): _days_below(heading, column) for heading, column in columns.items()}
        widths = _widths(columns, width)
    cells: list[list[Cell]] = []
    for (heading, column), column_width in zip(columns.items(), widths, strict=True):
        if heading in _NAMES:
            named = zip(column, notes if heading in _SITES else blanks, ghosts, strict=True)
            cells.append([heading, *(_name(name, note, column_width, is_ghost) for name, note, is_ghost in named)])
        else:
            cells.append([heading, *column])
    ghost_places = {place for place, is_ghost in enumerate(ghosts, 1) if is_ghost}
    return table(list(zip(*cells, strict=True)), widths, ghost_places)


def _notes(listing: Listing) -> Iterator[str]:
    for row in listing.records():
        yield " · ".join(form.format(row[heading]) for heading, form in _BELOW_THE_SITE.items() if row.get(heading))


def _two_lines(heading: str) -> str:
    return heading if heading in _NAMES else heading.replace(" ", "\n", 1)


def _days_below(heading: str, column: list[str]) -> list[str]:
    return column if heading in _NAMES else [re.sub(r" (?=[+-]\d day)", "\n", text) for text in column]


def _name(name: str, note: str, width: float, is_ghost: bool) -> Cell:
    """A paragraph is slow to lay out, so a name that needs no second line is plain text."""
    if not note and bold_width(line := one_line(name), SIZE) <= width - 2 * PADDING:
        return line
    parts = zip((name, note), _STYLES[is_ghost], strict=True)
    return [Paragraph(markup(text), style) for text, style in parts if text] or ""


def _widths(columns: dict[str, list[str]], width: float) -> list[float]:
    """Figures never wrap, other names get what they need up to a point, and the site's name takes what is left."""

    def needed(heading: str) -> float:
        lines = {line for text in (heading, *columns[heading]) for line in text.split("\n")}
        return float(max(bold_width(line, SIZE) for line in lines) + 2.4 * PADDING)

    figures = {heading: needed(heading) for heading in columns if heading not in _NAMES}
    names = [heading for heading in columns if heading in _NAMES and heading not in _SITES]
    share = (width - sum(figures.values())) / (len(names) + 1)
    most = {heading: _CONCRETE_WIDTH if heading == "Concrete" else _NAME_WIDTH for heading in names}
    fixed = figures | {heading: min(share, most[heading], needed(heading)) for heading in names}
    spare = width - sum(fixed.values())
    if len(fixed) == len(columns):
        return [fixed[heading] + spare / len(fixed) for heading in columns]
    return [fixed.get(heading, spare) for heading in columns]
