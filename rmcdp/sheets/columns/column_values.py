"""What a column's cells say about it, whatever its heading claims."""

import datetime
import re
from collections.abc import Sequence
from itertools import combinations, islice
from statistics import median

from rmcdp.sheets.cells.dates import cell_dates, named_day, split_date
from rmcdp.sheets.cells.numbers import Marks, read_number
from rmcdp.sheets.cells.parser import CellError, Setting, is_blank, read_cell
from rmcdp.sheets.columns import vocabulary
from rmcdp.sheets.columns.headings import has_word, heading_unit
from rmcdp.sheets.columns.layout import Column, Layout
from rmcdp.sheets.fields import QUANTITIES
from rmcdp.sheets.orders.statuses import action_of
from rmcdp.sheets.table import TableRow
from rmcdp.sheets.values import Cell, Formula, as_text, fold

_SAMPLE = 40
_CODE = re.compile(r"[a-z]{0,3}[ #/.-]?[0-9][0-9/.-]*[a-z]?")
_BARE_NUMBER = re.compile(r"[0-9]+([.-][0-9]+)?|[0-9]{2}\.[0-9]{2}\.00")
_MIDNIGHT = re.compile(r"0?0:00(:00(\.0+)?)?z?|12:00(:00)? ?am")
_CURRENCY = re.compile(r"[$€£]|\b(eur|usd|gbp|chf|cad|mxn|brl)\b")
# In m³ or yd³ an hour. Few pours are faster, and little concrete is cheaper.
_FASTEST_LIKELY_POUR = 80
_LIKELY = {"travel_minutes": (0, 180), "unload_minutes": (1, 120), "spacing_minutes": (1, 120), "distance": (0, 200)}


def sample(layout: Layout, column: Column) -> list[Cell]:
    """Give some of the column's cells, without repeated headings and those that say nothing."""
    return list(islice((cell for cell in layout.values(column) if _says_something(cell, column)), _SAMPLE))


def first_filled(layout: Layout, column: Column) -> list[tuple[TableRow, Cell]]:
    """Give the cells of `sample` with their rows."""
    cells = ((row, cell) for row in layout.body if (cell := row.cell(column.index)) != "")
    return list(islice(((row, cell) for row, cell in cells if _says_something(cell, column)), _SAMPLE))


def _says_something(cell: Cell, column: Column) -> bool:
    return not is_blank(cell) and not isinstance(cell, Formula) and as_text(cell) != column.heading


def is_sparse(layout: Layout, column: Column) -> bool:
    """Whether a third or more of the orders have nothing in the column."""
    return _share_filled(layout, column) <= 2 / 3


def has_gaps(layout: Layout, column: Column) -> bool:
    """Whether any order has nothing in the column. "NULL" and "-" are nothing."""
    return _share_filled(layout, column) < 1


def _share_filled(layout: Layout, column: Column) -> float:
    orders = max((len(layout.values(one)) for one in layout.holding("requested")), default=0) or len(layout.body)
    return sum(not is_blank(cell) for cell in layout.values(column)) / max(1, orders)


def are_codes(cells: Sequence[Cell]) -> bool:
    """Whether most cells are numbers or codes, such as "J-1042", and not words."""
    return 2 * sum(bool(_CODE.fullmatch(fold(as_text(cell)))) for cell in cells) > len(cells)


def are_phone_numbers(cells: Sequence[Cell]) -> bool:
    return 2 * sum(len(re.findall("[0-9]", fold(as_text(cell)))) >= 6 for cell in cells) >= len(cells)


def share_readable(cells: Sequence[Cell], field: str) -> float:
    return sum(value_of(cell, field) is not None for cell in cells) / len(cells) if cells else 0


def value_of(cell: Cell, field: str) -> object:
    """Read the cell, or give None if it is empty or cannot be read."""
    try:
        return read_cell(field, cell, Setting(marks=Marks(".", ","))).value
    except CellError:
        return None


def has_figures(cells: Sequence[Cell]) -> bool:
    """Whether the column holds figures. An error such as #REF! stands for one."""
    return any(re.search("[0-9#]", fold(as_text(cell))) for cell in cells)


def is_likely(cells: Sequence[Cell], field: str) -> bool:
    """Whether most cells are what this field usually holds."""
    if field == "date":
        return are_dates(cells)
    if field == "status":
        return are_statuses(cells)
    if field not in (*QUANTITIES, "requested"):
        return field == "name" and bool(cells)
    least, most = _LIKELY.get(field, (0, float("inf")))
    values = [value_of(cell, field) for cell in cells]
    fitting = sum(isinstance(one, str) or (isinstance(one, int | float) and least <= one <= most) for one in values)
    return 2 * fitting > len(cells)


def are_dates(cells: Sequence[Cell], heading: str = "", *, with_times: bool = False) -> bool:
    """Whether the cells are dates, with no time of day unless `with_times`.

    A bare number such as 20270316 may be anything, so it counts only under a `heading` that speaks of a date.
    """
    numbers_count = has_word(heading, vocabulary.ANY_DATE)

    def is_date(cell: Cell) -> bool:
        text = fold(as_text(cell))
        if not cell_dates(cell) or (_BARE_NUMBER.fullmatch(text) and not (numbers_count and text.isdecimal())):
            return False
        rest = split_date(text)[1]
        return with_times or rest in (text, "") or bool(_MIDNIGHT.fullmatch(rest))

    return 2 * sum(map(is_date, cells)) > len(cells)


def are_day_names(cells: Sequence[Cell]) -> bool:
    """Whether the cells name weekdays. Two letters may be anything, so they do not count."""
    texts = [as_text(cell) for cell in cells]
    return bool(texts) and all(len(text) > 2 and named_day(text, datetime.date.today()) for text in texts)


def are_flags(cells: Sequence[Cell]) -> bool:
    return share_readable(cells, "on_hold") > 0.5


def are_statuses(cells: Sequence[Cell]) -> bool:
    words = {fold(as_text(cell)) for cell in cells}
    known = {word for word in words if action_of(word) and len(word.split()) <= 3}
    # A column of remarks may have one "cancelled" in it, but hardly a "confirmed".
    enough = 2 * len(known) >= len(words) + ("send" not in map(action_of, known))
    both_ways = known == words and {"send", "hold"} <= set(map(action_of, known))
    return both_ways or (enough and any(len(word) > 5 and word != "normal" for word in known))


def are_regions(heading: str, cells: Sequence[Cell]) -> bool:
    """Whether a column such as "State" or "Estado" is part of the address."""
    words = {fold(as_text(cell)) for cell in cells}
    known = [word for word in words if action_of(word)]
    codes = all(re.fullmatch("[a-z]{2,3}", word) for word in words) and set(known) <= {"ok", "go"}
    return fold(heading) in ("state", "estado") and (codes or (fold(heading) == "state" and not known))


def is_money(layout: Layout, column: Column, field: str) -> bool:
    cells = sample(layout, column)
    texts = [fold(as_text(cell)) for cell in cells]
    if any(map(_CURRENCY.search, texts)):
        return True
    if field not in ("pour_rate", "demand") or heading_unit(column.heading, QUANTITIES[field]) or not cells:
        return False
    if field == "demand":
        return has_word(column.heading, "amount") and _is_in_a_product(layout, column, as_total=True)
    if has_word(column.heading, vocabulary.POURING) or not (figures := list(filter(None, map(_figure, cells)))):
        return False
    cents = any(re.fullmatch("[0-9]+[.,][0-9]{2}", text) for text in texts)
    return cents or median(figures) >= _FASTEST_LIKELY_POUR or _is_in_a_product(layout, column, as_total=False)


def _is_in_a_product(layout: Layout, column: Column, as_total: bool) -> bool:
    """Whether, in most rows, it is one of three columns that go as quantity × price = total."""
    rows = [row for row in layout.body[:_SAMPLE] if _figure(row.cell(column.index))]
    figures = {one: [_figure(row.cell(one.index)) for row in rows] for one in layout.columns[:_SAMPLE]}
    in_column = figures.pop(column, [])
    for first, second in combinations(figures.values(), 2):
        triples = [sorted(triple) for triple in zip(in_column, first, second, strict=False)]
        products = sum(
            low > 1 and abs(low * middle - high) < 0.51 and (high == figure) == as_total
            for (low, middle, high), figure in zip(triples, in_column, strict=True)
        )
        if 2 * products > len(rows) > 1:
            return True
    return False


def _figure(cell: Cell) -> float:
    try:
        return float(read_number(_CURRENCY.sub("", fold(as_text(cell))).strip(), Marks(".", ","), 10**9).value)
    except CellError:
        return 0
