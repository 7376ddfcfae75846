"""Which rows under the headings are orders, and which are totals, section titles or footers."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate

from rmcdp.sheets.cells.dates import title_dates
from rmcdp.sheets.cells.parser import is_blank
from rmcdp.sheets.columns.column_values import value_of
from rmcdp.sheets.columns.layout import Layout
from rmcdp.sheets.fields import QUANTITIES
from rmcdp.sheets.orders.order_row import OrderRow
from rmcdp.sheets.orders.sections import FOOTER, Sections, title_text
from rmcdp.sheets.orders.statuses import mentions_stopping
from rmcdp.sheets.remarks import Remarks, quoted
from rmcdp.sheets.table import TableRow
from rmcdp.sheets.values import as_text, fold

_TOTAL = r"(sub|sous|grand)?[ -]?tota(l|ls|les|ux|is)|sum|(zwischen|gesamt|tages)?summe|(ins)?gesamt\w*|som+[ae]|suma"
_AVERAGE = "average|avg|moyenne|durchschnitt|promedio|media|count"
_BESIDE_TOTAL = (
    r"day|daily|for|the|of|all|am|pm|morning|afternoon|orders?|jobs?|loads?|volume|qty|yards|yds?3?|cy|m3|general|geral"
    r"|du|de|del|do|la|jour|journee|dia|tag|commandes?|pedidos?|auftrage|\d+"
)
_ROUNDING = 0.051
_MENTIONS_TOTAL = re.compile(rf"\b({_TOTAL})\b")
_ONLY_TOTAL = re.compile(rf"(({_BESIDE_TOTAL}) )*({_TOTAL}|{_AVERAGE})( ({_BESIDE_TOTAL}))*")


def order_rows(layout: Layout, plants: Sequence[str], remarks: Remarks) -> Iterator[OrderRow]:
    """Find the rows that are orders. Any other is named in a notice, unless it is a title that was understood."""
    headings = [row.filled for row in layout.header]
    sections = Sections(layout, plants)
    volumes: list[float] = []
    demand, requested = (layout.holding(field)[0].index for field in ("demand", "requested"))
    read = cache(value_of)
    for row in layout.body:
        # Nearly every row of a long export is plainly an order, and is spared the tests below.
        if len(row.cells) - row.cells.count("") > 2 and not row.merged and row is not layout.body[-1]:
            volume = read(row.cell(demand), "demand")
            if isinstance(volume, int | float) and volume and read(row.cell(requested), "requested"):
                volumes.append(volume)
                yield OrderRow(row, sections.current)
                continue
        if row.filled in headings or all(re.fullmatch(r"[-=_*:+ ]+", as_text(cell)) for cell in row.filled):
            continue
        if _continues_the_row_above(layout, row):
            continue
        volume = _value(layout, row, "demand")
        if _is_total(layout, row, volume, volumes):
            remarks.row_notice(row, f"Row {row.number} ({quoted(row.filled[0])}) is left out as a total.")
        elif _holds_no_order(layout, row):
            if not sections.enter(row) and not row.hidden:
                doubt = " The rows below it are read as usual." if mentions_stopping(title_text(row)) else ""
                text = f"Row {row.number} ({quoted(row.filled[0])}) is left out: it holds no order.{doubt}"
                remarks.row_notice(row, text)
        else:
            volumes.append(volume if isinstance(volume, int | float) else 0)
            yield OrderRow(row, sections.current)


def _value(layout: Layout, row: TableRow, field: str) -> object:
    """None where the row's own cell is empty or unreadable."""
    return next(
        (value_of(row.cell(one.index), field) for one in layout.holding(field) if one.index not in row.merged), None
    )


def _continues_the_row_above(layout: Layout, row: TableRow) -> bool:
    """One order may take two rows, with its name, volume and time merged over both."""
    needed = [column.index for column in layout.holding("name", "demand", "requested")]
    return not row.merged.isdisjoint(needed) and all(one in row.merged or row.cell(one) == "" for one in needed)


def _is_total(layout: Layout, row: TableRow, volume: object, volumes: list[float]) -> bool:
    """A customer may be called Total, so the word alone is not enough."""
    labels = [" ".join(re.findall(r"\w+", fold(cell))) for cell in row.filled if isinstance(cell, str)]
    named_total = any(map(_ONLY_TOTAL.fullmatch, labels))
    whole_sum = len(volumes) > 1 and isinstance(volume, int | float) and abs(sum(volumes) - volume) < _ROUNDING
    if any(value_of(row.cell(one.index), "requested") for one in layout.holding("requested")) and (
        _value(layout, row, "requested") or not named_total
    ):
        # A sum dragged across every column leaves a time too.
        return named_total and whole_sum and row == layout.body[-1]
    if named_total or (whole_sum and len(row.filled) == 2):
        return True
    if _value(layout, row, "name") and not any(map(_MENTIONS_TOTAL.search, labels)):
        return False
    return isinstance(volume, int | float) and _adds_up(volume, volumes)


def names_a_total(label: str) -> bool:
    return bool(_ONLY_TOTAL.fullmatch(fold(label).rstrip(": ")))


def _adds_up(volume: float, volumes: list[float]) -> bool:
    """To all the volumes above, or to the last few of them."""
    sums = list(accumulate(reversed(volumes)))
    return any(abs(total - volume) < _ROUNDING for total in sums[1:] or sums)


def _holds_no_order(layout: Layout, row: TableRow) -> bool:
    figures = [row.cell(column.index) for column in layout.holding(*QUANTITIES, "requested")]
    if all(is_blank(cell) for cell in figures):
        return True
    if _value(layout, row, "name") is None and all(is_blank(cell) or as_text(cell) == "0" for cell in figures):
        return True
    if FOOTER.match(fold(as_text(row.filled[0]))):
        return not _value(layout, row, "demand") and not _value(layout, row, "requested")
    text = title_text(row)
    if len(row.filled) == 1 and not text[0].isdigit():
        return True
    return (
        len(row.filled) <= 2 and bool(title_dates(text)) and not _value(layout, row, "demand") and ":" not in text[-3:]
    )
