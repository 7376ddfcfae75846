"""What a worksheet says other than by its values: what is hidden, struck through or merged, and units."""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import product
from xml.etree import ElementTree

from rmcdp.sheets.files.number_formats import unit_among, unit_shown, with_unit
from rmcdp.sheets.table import MAX_COLUMNS, TableRow

CellAddress = tuple[int, int]
"""Row and column, both from 0."""

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_SHOWN_NUMBER = re.compile(r"([^0-9]+3? )?[0-9][0-9.,\s]*([^0-9]*3?[^0-9]*)")
# A file may claim a million repeats of one row.
_MOST_REPEATS = 100


@dataclass
class Formatting:
    hidden: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    units: dict[CellAddress, str] = field(default_factory=dict)
    """What a number's format shows beside it."""
    struck: set[CellAddress] = field(default_factory=set)
    merged: list[tuple[CellAddress, CellAddress]] = field(default_factory=list)

    def applied(self, rows: tuple[TableRow, ...]) -> tuple[TableRow, ...]:
        """Apply the formatting to the cells. A merged cell's value is copied down its first column."""
        spans: dict[int, list[tuple[int, int]]] = {}
        for (top, column), (bottom, _) in self.merged:
            spans.setdefault(top + 1, []).append((column, bottom + 1))
        open_spans: dict[int, tuple[TableRow, int]] = {}
        result = []
        changed = {*self.hidden, *(row for row, _ in self.struck)}
        with_units = {row for row, _ in self.units}
        for row in rows:
            if row.number - 1 in with_units:
                units = (self.units.get((row.number - 1, column)) for column in range(len(row.cells)))
                row = replace(row, cells=tuple(map(with_unit, row.cells, units)))
            if not open_spans and row.number not in spans and row.number - 1 not in changed:
                result.append(row)
                continue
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


def xls_formatting(content: bytes) -> dict[str, Formatting]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    struck = {index for index, style in enumerate(book.xf_list) if book.font_list[style.font_index].struck_out}
    units = [(one := book.format_map.get(style.format_key)) and unit_shown(one.format_str) for style in book.xf_list]
    found = {}
    for sheet in book.sheets():
        cells = ((row, column) for row in range(sheet.nrows) for column in range(sheet.row_len(row)))
        styles = {cell: sheet.cell_xf_index(*cell) for cell in cells}
        found[sheet.name] = Formatting(
            hidden={index for index, row in sheet.rowinfo_map.items() if row.hidden},
            hidden_columns={index for index, column in sheet.colinfo_map.items() if column.hidden or not column.width},
            units={cell: unit for cell, style in styles.items() if (unit := units[style])},
            struck={cell for cell, style in styles.items() if style in struck},
            merged=[((top, left), (bottom - 1, right - 1)) for top, bottom, left, right in sheet.merged_cells],
        )
    return found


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
    for columns, column in _numbered(table.iter(f"{_TABLE}table-column"), "columns"):
        if column.get(f"{_TABLE}visibility", "visible") != "visible":
            found.hidden_columns.update(columns)
    for rows, row in _numbered(table.iter(f"{_TABLE}table-row"), "rows"):
        if row.get(f"{_TABLE}visibility", "visible") != "visible":
            found.hidden.update(rows)
        for columns, cell in _numbered(iter(row), "columns"):
            text = "".join(cell.itertext()).strip()
            runs = (run for run in cell.iter(f"{_TEXT}span") if run.get(f"{_TEXT}style-name") in struck)
            style = cell.get(f"{_TABLE}style-name") or row.get(f"{_TABLE}default-cell-style-name")
            if text and (style in struck or "".join("".join(run.itertext()) for run in runs).strip() == text):
                found.struck.update(product(rows, columns))
            # The file holds each number as it is shown, too.
            if (shown := _SHOWN_NUMBER.fullmatch(text)) and (
                unit := unit_among(shown[2]) or unit_among(shown[1] or "")
            ):
                found.units |= dict.fromkeys(product(rows, columns), unit)
            if (height := int(cell.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
                found.merged += [((rows[0], column), (rows[0] + height - 1, column)) for column in columns]
    return found


def _numbered(elements: Iterator[ElementTree.Element], what: str) -> Iterator[tuple[range, ElementTree.Element]]:
    start = 0
    for element in elements:
        repeats = max(1, int(element.get(f"{_TABLE}number-{what}-repeated", 1)))
        yield range(start, start + min(repeats, _MOST_REPEATS)), element
        start += repeats
