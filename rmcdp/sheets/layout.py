"""Where a table's headings are, and which column holds what."""

import datetime
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from rmcdp.sheets.cells import KINDS, is_blank, unit_in
from rmcdp.sheets.fields import NEEDED, status_holds
from rmcdp.sheets.headings import Meaning, is_unit, known_fields, suspect, understand
from rmcdp.sheets.table import Row, Table, column_letter
from rmcdp.sheets.units import find_unit
from rmcdp.sheets.values import Cell, as_text, fold

_ROWS_SEARCHED = 60
_ENOUGH_HEADINGS = 3


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    field: str | None = None
    sure: bool = True

    @property
    def label(self) -> str:
        return f'"{self.heading}"' if self.heading else column_letter(self.index)


@dataclass(frozen=True)
class Layout:
    table: Table
    titles: tuple[Row, ...]
    header: tuple[Row, ...]
    """No row, one, or two where the headings or their units run on to a second."""
    body: tuple[Row, ...]
    columns: tuple[Column, ...]
    usual_unload: int | None = None
    """The user's minutes for rows that have no unload time."""

    def column_called(self, name: str) -> Column | None:
        """By heading, or else by letter."""
        by_heading = (column for column in self.columns if name and fold(column.heading) == fold(name))
        by_letter = (column for column in self.columns if column_letter(column.index) == name.upper())
        return next(by_heading, None) or next(by_letter, None)

    def holding(self, *fields: str) -> list[Column]:
        return [column for column in self.columns if column.field in fields]

    def values(self, column: Column) -> list[Cell]:
        return [row.cell(column.index) for row in self.body if row.cell(column.index) != ""]

    @property
    def missing(self) -> list[str]:
        """What every order needs and no column gives."""
        given = {column.field for column in self.columns} | {"unload_minutes" if self.usual_unload else None}
        return [need for need, fields in NEEDED.items() if given.isdisjoint(fields)]

    @property
    def settled(self) -> bool:
        """Whether the columns leave the user nothing to decide."""
        fields = [column.field for column in self.columns if column.field not in (None, "note")]
        return not self.missing and len(set(fields)) == len(fields) and all(column.sure for column in self.columns)

    def corrected(self, fields: Mapping[int, str | None], usual_unload: int | None = None) -> "Layout":
        """With the user's word on some columns, by index. A column that held the same field gives way."""
        taken = set(fields.values()) - {"note"}
        columns = (
            replace(column, field=fields[column.index], sure=True)
            if column.index in fields
            else replace(column, field=None if column.field in taken else column.field)
            for column in self.columns
        )
        return replace(self, columns=tuple(columns), usual_unload=usual_unload)


def find_layout(table: Table) -> Layout:
    start, end = _header_span(table.rows)
    header, body = table.rows[start:end], table.rows[end:]
    width = max((len(row.cells) for row in table.rows[start:]), default=0)
    columns = [Column(index, _heading(header, index)) for index in range(width)]
    used = [column for column in columns if column.heading or any(row.cell(column.index) != "" for row in body)]
    return _with_fields(Layout(table, table.rows[:start], header, body, tuple(used)))


def best_layout(layouts: Sequence[Layout]) -> Layout:
    """The worksheet that is most like a list of orders; the first of several."""
    return min(layouts, key=lambda layout: (not layout.body, len(layout.missing), layout.table.hidden))


def _header_span(rows: Sequence[Row]) -> tuple[int, int]:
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


def _is_one_header(upper: Row, lower: Row, known_alone: int) -> bool:
    if _figures(upper) or _figures(lower) or lower.number != upper.number + 1:
        return False
    if len(known_fields(upper.cells)) == known_alone and all(is_unit(as_text(cell)) for cell in lower.filled):
        return True
    width = max(len(upper.cells), len(lower.cells))
    return len(known_fields(_heading((upper, lower), index) for index in range(width))) > known_alone


def _figures(row: Row) -> int:
    return sum(not isinstance(cell, str) or bool(re.match(r"[0-9]+(?![0-9]*(st|er)\b)", cell)) for cell in row.filled)


def _heading(header: Sequence[Row], index: int) -> str:
    return " ".join(" ".join(as_text(row.cell(index))[:200] for row in header).split())


def _with_fields(layout: Layout) -> Layout:
    meanings = {column: _meaning(layout, column) for column in layout.columns}
    fields = _winners(layout, {column: meaning for column, meaning in meanings.items() if meaning})
    # A partly understood heading is used only for what an order cannot do without.
    unknown = [column for column in layout.columns if column.heading and not meanings[column]]
    suspects = {column: meaning for column in unknown if (meaning := suspect(column.heading))}
    for wanted in NEEDED.values():
        if wanted[0] not in (found := {meaning.field for meaning in fields.values()}):
            spare = wanted[:1] if found & set(wanted) else wanted
            fields |= _winners(layout, {column: one for column, one in suspects.items() if one.field in spare})
    columns = (
        replace(column, field=fields[column].field, sure=fields[column].sure) if column in fields else column
        for column in layout.columns
    )
    return _with_time_from_date(replace(layout, columns=tuple(columns)))


def _meaning(layout: Layout, column: Column) -> Meaning | None:
    """The heading's meaning, where the cells bear it out."""
    values = layout.values(column)
    meaning = understand(column.heading)
    if meaning is None and fold(column.heading) in ("haul", "haulage", ""):
        # "Haul" may be miles or minutes: only the cells can say.
        fields = ("distance", "travel_minutes") if column.heading else ("demand", "distance")
        named = (field for field in fields if values and all(unit_in(cell, KINDS[field]) for cell in values))
        return next((Meaning(field, 1) for field in named), None)
    if meaning is None:
        return None
    texts = [fold(as_text(cell)) for cell in values]
    if meaning.field == "unit" and not any(find_unit(text, "volume") for text in texts):
        return None
    if meaning.field == "status" and not any(map(status_holds, texts)):
        return None
    if meaning.field in KINDS and any(re.search("[$€£]", text) for text in texts):
        return None
    if meaning.field == "requested" and values and all(type(cell) is datetime.date for cell in values):
        return Meaning("date", meaning.rank)
    return meaning


def _winners(layout: Layout, meanings: Mapping[Column, Meaning]) -> dict[Column, Meaning]:
    """The best column for each field. Equally good ones that disagree are all kept, for the user to choose from."""

    def merit(column: Column) -> tuple[bool, int]:
        return _mostly_readable(layout.values(column), meanings[column].field), meanings[column].rank

    winners = {}
    for field in {meaning.field for meaning in meanings.values()}:
        rivals = [column for column, meaning in meanings.items() if meaning.field == field]
        best = max(rivals, key=merit)
        for column in rivals:
            tied = field != "name" and merit(column) == merit(best) and layout.values(column) != layout.values(best)
            if column == best or tied or field == "note":
                winners[column] = meanings[column]
    return winners


def _mostly_readable(values: Sequence[Cell], field: str) -> bool:
    """Beside "Time", a column "Requested by" is told apart by its cells."""
    sample = [cell for cell in values[:10] if not is_blank(cell) or field == "name"]
    if field not in (*KINDS, "requested"):
        return bool(sample)
    return 2 * sum(not isinstance(cell, str) or bool(re.match(r"\W*[0-9]", cell)) for cell in sample) > len(sample)


def _with_time_from_date(layout: Layout) -> Layout:
    """With no column of times, a "Date" column may hold date and time together."""
    for column in [] if layout.holding("requested") else layout.holding("date"):
        if any(re.search("[0-9][:h][0-9]", as_text(cell)) for cell in layout.values(column)):
            return layout.corrected({column.index: "requested"})
    return layout
