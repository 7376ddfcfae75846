"""What a worksheet says other than by its values: hidden rows, struck-through cells and merged cells."""

import io
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any
from xml.etree import ElementTree

from rmcdp.sheets.table import MAX_COLUMNS, TableRow

CellAddress = tuple[int, int]
"""Row and column, both from 0."""

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
# A file may claim a million repeats of one row.
_MOST_REPEATS = 100


@dataclass
class Formatting:
    hidden: set[int] = field(default_factory=set)
    struck: set[CellAddress] = field(default_factory=set)
    merged: list[tuple[CellAddress, CellAddress]] = field(default_factory=list)

    def applied(self, rows: tuple[TableRow, ...]) -> tuple[TableRow, ...]:
        """Apply the formatting to the cells. A merged cell's value is copied down its first column."""
        spans: dict[int, list[tuple[int, int]]] = {}
        for (top, column), (bottom, _) in self.merged:
            spans.setdefault(top + 1, []).append((column, bottom + 1))
        open_spans: dict[int, tuple[TableRow, int]] = {}
        result = []
        for row in rows:
            open_spans = {column: span for column, span in open_spans.items() if row.number <= span[1]}
            above = {column: first for column, (first, _) in open_spans.items()}
            width = range(max(len(row.cells), max(above, default=-1) + 1))
            result.append(
                replace(
                    row,
                    cells=tuple(above.get(column, row).cell(column) for column in width),
                    hidden=row.number - 1 in self.hidden,
                    struck=frozenset(one for one in width if (above.get(one, row).number - 1, one) in self.struck),
                    merged=frozenset(above),
                )
            )
            open_spans |= {column: (row, last) for column, last in spans.get(row.number, ()) if column < MAX_COLUMNS}
        return tuple(result)


def xlsx_formatting(content: bytes) -> dict[str, Formatting]:
    import openpyxl

    with warnings.catch_warnings(action="ignore"):
        book = openpyxl.load_workbook(io.BytesIO(content), data_only=True, keep_links=False, rich_text=True)
    return {
        sheet.title: Formatting(
            {number - 1 for number, row in sheet.row_dimensions.items() if row.hidden or row.height == 0},
            # The public iterators would fill in every empty cell of the grid.
            {(row - 1, column - 1) for (row, column), cell in sheet._cells.items() if _is_struck(cell)},
        )
        for sheet in book.worksheets
    }


def _is_struck(cell: Any) -> bool:
    if isinstance(cell.value, list):
        return all(getattr(run, "font", cell.font).strike for run in cell.value if str(run).strip())
    return cell.value is not None and bool(cell.font.strike)


def without_ranges(part: bytes) -> bytes:
    """Drop merged and linked ranges, as openpyxl makes an object of every cell in them, however large."""
    return re.sub(rb"<(/?)(?:\w+:)?(?:mergeCells?|hyperlinks?)\b", rb"<\1unread", part)


def xls_formatting(content: bytes) -> dict[str, Formatting]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    struck = {index for index, style in enumerate(book.xf_list) if book.font_list[style.font_index].struck_out}
    return {
        sheet.name: Formatting(
            {index for index, row in sheet.rowinfo_map.items() if row.hidden},
            {
                (row, column)
                for row in range(sheet.nrows)
                for column in range(sheet.row_len(row))
                if sheet.cell_xf_index(row, column) in struck
            },
        )
        for sheet in book.sheets()
    }


def ods_formatting(content: bytes, styles: bytes) -> dict[str, Formatting]:
    document = ElementTree.fromstring(content)
    struck: set[str | None] = set()
    for root in (ElementTree.fromstring(styles or b"<none/>"), document):
        for style in root.iter(f"{_STYLE}style"):
            inherited = "solid" if style.get(f"{_STYLE}parent-style-name") in struck else "none"
            lines = (part.get(f"{_STYLE}text-line-through-style") for part in style)
            if next(filter(None, lines), inherited) != "none":
                struck.add(style.get(f"{_STYLE}name", ""))
    return {table.get(f"{_TABLE}name", ""): _ods_table(table, struck) for table in document.iter(f"{_TABLE}table")}


def _ods_table(table: ElementTree.Element, struck: set[str | None]) -> Formatting:
    found = Formatting()
    for rows, row in _numbered(table.iter(f"{_TABLE}table-row"), "rows"):
        if row.get(f"{_TABLE}visibility", "visible") != "visible":
            found.hidden.update(rows)
        for columns, cell in _numbered(iter(row), "columns"):
            text = "".join(cell.itertext()).strip()
            runs = (run for run in cell.iter(f"{_TEXT}span") if run.get(f"{_TEXT}style-name") in struck)
            style = cell.get(f"{_TABLE}style-name") or row.get(f"{_TABLE}default-cell-style-name")
            if text and (style in struck or "".join("".join(run.itertext()) for run in runs).strip() == text):
                found.struck.update(product(rows, columns))
            if (height := int(cell.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
                found.merged += [((rows[0], column), (rows[0] + height - 1, column)) for column in columns]
    return found


def _numbered(elements: Iterator[ElementTree.Element], what: str) -> Iterator[tuple[range, ElementTree.Element]]:
    start = 0
    for element in elements:
        repeats = max(1, int(element.get(f"{_TABLE}number-{what}-repeated", 1)))
        yield range(start, start + min(repeats, _MOST_REPEATS)), element
        start += repeats
