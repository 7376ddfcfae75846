"""Writing listings as worksheets: times are time cells, and text is never anything but text."""

import io
import math
from collections.abc import Sequence
from typing import Any

import xlsxwriter

from rmcdp.model.clock import DAY_MINUTES, wall_clock
from rmcdp.reports.listing import ClockTime, Entry, Listing, TimeSpan, shown

_WIDEST = 36
_LINE_POINTS = 15
_A4, _LETTER = 9, 1
_GHOST = {"italic": True, "font_color": "#66717d"}


class Worksheets:
    def __init__(self, units: str, footer: str = "") -> None:
        self._footer = footer
        self._content = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._content, {"in_memory": True})
        self._paper = _LETTER if units == "us" else _A4
        self._formats: dict[str, Any] = {}

    def add(self, listing: Listing, caption: str = "", widest: int = _WIDEST, new_page_by: int | None = None) -> None:
        """Add a sheet with its headings in row 1, so that it sorts, filters and imports. `caption` heads the print."""
        sheet = self._book.add_worksheet(listing.title)
        columns = list(zip(listing.headings, *listing.rows, strict=True))
        widths = [min(widest, max(len(shown(entry)) for entry in column)) + 4 for column in columns]
        for index, width in enumerate(widths):
            sheet.set_column(index, index, width)
        for index, heading in enumerate(listing.headings):
            sheet.write_string(0, index, heading, self._format(bold=True, bg_color="#DDE6ED", bottom=1))
        for number, row in enumerate(listing.rows, 1):
            looks = _GHOST if listing.ghosts and row in listing.ghosts else {}
            for index, entry in enumerate(row):
                self._write(sheet, number, index, entry, looks)
            if (lines := _lines(row, widths)) > 1:
                sheet.set_row(number, min(lines, 20) * _LINE_POINTS)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(listing.rows), len(widths) - 1)
        sheet.ignore_errors({"number_stored_as_text": "A1:Z9999"})
        self._set_up_printing(sheet, caption)
        if new_page_by is not None:
            keys = [row[new_page_by] for row in listing.rows]
            sheet.set_h_pagebreaks([index + 1 for index in range(1, len(keys)) if keys[index] != keys[index - 1]])

    def finish(self) -> bytes:
        self._book.close()
        return self._content.getvalue()

    def _write(self, sheet: Any, row: int, column: int, entry: Entry, looks: dict[str, Any]) -> None:
        if isinstance(entry, ClockTime):
            # Excel cannot show a time below 0, so the evening before is a time of day with a label.
            days = entry.minutes / DAY_MINUTES if entry.minutes >= 0 else entry.minutes % DAY_MINUTES / DAY_MINUTES
            label = wall_clock(entry.minutes)[5:]
            style = self._format(num_format=f'hh:mm"{label}"' if label else "hh:mm", **looks)
            sheet.write_number(row, column, days, style)
        elif isinstance(entry, TimeSpan):
            sheet.write_number(row, column, entry.minutes / DAY_MINUTES, self._format(num_format="[h]:mm", **looks))
        elif isinstance(entry, int | float):
            sheet.write_number(row, column, entry, self._format(**looks))
        elif entry:
            style = self._format(num_format="@", quote_prefix=entry[0] in "=+-@'", text_wrap=True, **looks)
            if entry.startswith("<r>") and entry.endswith("</r>"):
                # XlsxWriter would copy such a string into the file as markup.
                sheet.write_rich_string(row, column, entry[:1], self._format(), entry[1:], style)
            else:
                sheet.write_string(row, column, entry, style)

    def _format(self, **properties: Any) -> Any:
        key = repr(properties)
        if key not in self._formats:
            self._formats[key] = self._book.add_format({"align": "left", "valign": "top", **properties})
        return self._formats[key]

    def _set_up_printing(self, sheet: Any, caption: str) -> None:
        sheet.set_paper(self._paper)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)
        sheet.hide_gridlines(0)
        sheet.set_header(f"&L&A&R{_margin_text(caption)}")
        sheet.set_footer(f"&L{_margin_text(self._footer)}&RPage &P of &N")


def _margin_text(text: str) -> str:
    """In a page's header or footer "&" starts a code, and 255 characters is the limit."""
    return "".join(filter(str.isprintable, text))[:110].replace("&", "&&")


def _lines(row: Sequence[Entry], widths: Sequence[int]) -> int:
    return max(
        sum(math.ceil(len(line) / (width - 3)) or 1 for line in shown(entry).split("\n"))
        for entry, width in zip(row, widths, strict=True)
    )
