"""A listing as a table that fits the width of a page."""

import re
from collections.abc import Iterator

from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Flowable, Paragraph

from rmcdp.reports.fonts import REGULAR, bold_width, markup, one_line
from rmcdp.reports.listing import Listing, shown
from rmcdp.reports.pdf_table import GHOST, LEADING, PADDING, SIZE, Cell, Footnote, PrintedRow, table

_SITES = ("Site", "First site")
_NAMES = (*_SITES, "Mix", "Concrete", "Plant", "Back to", "Home", "Loads at", "Name")
"""Columns of text that wraps."""
_IN_THE_NOTE = {
    "Order no.": "Order {}",
    "Customer": "{}",
    "Phone": "{}",
    "Pump": "Pump: {}",
    "Note": "{}",
    "Remark": "{}",
}
"""Columns that go under the site's name, where they have the room that columns of their own would not."""
_NAME_WIDTH, _CONCRETE_WIDTH, _SITE_WIDTH = 85, 125, 105
"""The most for another name and for a pump's concrete, and the least that a site's name should get."""
_CELL = ParagraphStyle("cell", fontName=REGULAR, fontSize=SIZE, leading=LEADING)
_SMALL = ParagraphStyle("small", _CELL, fontSize=8, leading=10)
_GHOST_CELL, _GHOST_SMALL = (ParagraphStyle("ghost", style, textColor=GHOST) for style in (_CELL, _SMALL))

_Columns = dict[str, list[str]]


def listing_table(listing: Listing, width: float) -> Flowable:
    texts = zip(listing.headings, *([shown(entry) for entry in row] for row in listing.rows), strict=True)
    columns = {
        re.sub(r"^Volume \((.*)\)$", r"\1", heading): column
        for heading, *column in texts
        if heading not in _IN_THE_NOTE
    }
    if _is_cramped(columns, width):
        columns = {_two_lines(heading): _days_below(heading, column) for heading, column in columns.items()}
    widths = _widths(columns, width)
    return table([PrintedRow(list(columns)), *_rows(listing, columns, widths)], widths)


def _rows(listing: Listing, columns: _Columns, widths: list[float]) -> Iterator[PrintedRow]:
    """A note alone stays within its site's column. With more to say, it runs on under the columns to the right."""
    first = next((place for place, heading in enumerate(columns) if heading in _SITES), 1)
    runs_on = any(heading in listing.headings for heading in (*_IN_THE_NOTE, "Mix") if heading != "Note")
    note_columns = slice(first, None if runs_on else first + 1)
    for row, entries, *texts in zip(listing.rows, listing.records(), *columns.values(), strict=True):
        is_ghost = row in listing.ghosts
        cells = [
            _name(text, width, is_ghost) if heading in _NAMES else text
            for heading, text, width in zip(columns, texts, widths, strict=True)
        ]
        note = " · ".join(form.format(entries[name]) for name, form in _IN_THE_NOTE.items() if entries.get(name))
        style = _GHOST_SMALL if is_ghost else _SMALL
        yield PrintedRow(cells, Footnote(Paragraph(markup(note), style), note_columns) if note else None, is_ghost)


def _name(name: str, width: float, is_ghost: bool) -> Cell:
    """A paragraph is slow to lay out, so a name that needs no second line is plain text."""
    if bold_width(line := one_line(name), SIZE) <= width - 2 * PADDING:
        return line
    return Paragraph(markup(name), _GHOST_CELL if is_ghost else _CELL)


def _is_cramped(columns: _Columns, width: float) -> bool:
    """Whether the site's name is short of room, or in a table without sites, any name."""
    widths = dict(zip(columns, _widths(columns, width), strict=True))
    if sites := [heading for heading in columns if heading in _SITES]:
        return any(widths[heading] < _SITE_WIDTH for heading in sites)
    return any(widths[heading] < min(_NAME_WIDTH, _needed(heading, columns)) for heading in columns)


def _two_lines(heading: str) -> str:
    return heading if heading in _NAMES else heading.replace(" ", "\n", 1)


def _days_below(heading: str, column: list[str]) -> list[str]:
    return column if heading in _NAMES else [re.sub(r" (?=[+-]\d day)", "\n", text) for text in column]


def _needed(heading: str, columns: _Columns) -> float:
    lines = {line for text in (heading, *columns[heading]) for line in text.split("\n")}
    return float(max(bold_width(line, SIZE) for line in lines) + 2.4 * PADDING)


def _widths(columns: _Columns, width: float) -> list[float]:
    """Figures never wrap, other names get what they need up to a point, and the site's name takes what is left."""
    figures = {heading: _needed(heading, columns) for heading in columns if heading not in _NAMES}
    names = [heading for heading in columns if heading in _NAMES and heading not in _SITES]
    share = (width - sum(figures.values())) / max(1, len(columns) - len(figures))
    most = {heading: _CONCRETE_WIDTH if heading == "Concrete" else _NAME_WIDTH for heading in names}
    fixed = figures | {heading: min(share, most[heading], _needed(heading, columns)) for heading in names}
    spare = width - sum(fixed.values())
    if len(fixed) == len(columns):
        return [fixed[heading] + spare / len(fixed) for heading in columns]
    return [fixed.get(heading, spare) for heading in columns]
