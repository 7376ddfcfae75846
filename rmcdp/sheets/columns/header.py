"""Where a table's headings are."""

import re
from collections.abc import Sequence

from rmcdp.sheets.columns.headings import is_unit, known_fields
from rmcdp.sheets.columns.hidden_columns import with_visible_first
from rmcdp.sheets.columns.layout import Column, Layout
from rmcdp.sheets.table import Table, TableRow
from rmcdp.sheets.values import as_text, fold

_ROWS_SEARCHED = 60
_ENOUGH_HEADINGS = 3


def find_layout(table: Table, plants: Sequence[str] = ()) -> Layout:
    start, end = _header_span(table.rows)
    header, body = table.rows[start:end], table.rows[end:]
    width = max((len(row.cells) for row in table.rows[start:]), default=0)
    columns = [Column(index, _heading(header, index)) for index in range(width)]
    used = [column for column in columns if column.heading or any(row.cell(column.index) != "" for row in body)]
    return with_visible_first(Layout(table, table.rows[:start], header, body, tuple(used)), plants)


def _header_span(rows: Sequence[TableRow]) -> tuple[int, int]:
    searched = rows[:_ROWS_SEARCHED]
    known = [len(known_fields(row.cells)) for row in searched]
    if max(known, default=0) < _ENOUGH_HEADINGS:
        # Headings in unknown words: the row of text above the first row of figures.
        first = next((index for index, row in enumerate(searched) if _figures(row) >= 2 < len(row.filled)), None)
        if first is None:
            return 0, min(1, len(rows))
        return (first - 1, first) if first and len(rows[first - 1].filled) >= 3 else (first, first)
    start = known.index(max(known))
    for top in (start, start - 1):
        if 0 <= top < len(rows) - 1 and _is_one_header(rows[top], rows[top + 1], known[start]):
            return top, top + 2
    return start, start + 1


def _is_one_header(upper: TableRow, lower: TableRow, known_alone: int) -> bool:
    if _figures(upper) or _figures(lower) or lower.number != upper.number + 1:
        return False
    if len(known_fields(upper.cells)) == known_alone and all(is_unit(as_text(cell)) for cell in lower.filled):
        return True
    width = max(len(upper.cells), len(lower.cells))
    return len(known_fields(_heading((upper, lower), index) for index in range(width))) > known_alone


def _figures(row: TableRow) -> int:
    return sum(
        not isinstance(cell, str) or bool(re.match(r"[0-9]+(?![0-9]*(st|er)\b)", fold(cell))) for cell in row.filled
    )


def _heading(header: Sequence[TableRow], index: int) -> str:
    return " ".join(" ".join(as_text(row.cell(index))[:200] for row in header if index not in row.merged).split())
