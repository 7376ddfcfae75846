"""Columns that are found once the others are settled: numbers, the customer, the mix, and a name of last resort."""

import re
from dataclasses import replace

from rmcdp.sheets.cells.products import is_charge, is_concrete
from rmcdp.sheets.columns import column_values as cells_of
from rmcdp.sheets.columns import vocabulary
from rmcdp.sheets.columns.clock_columns import clock_times
from rmcdp.sheets.columns.headings import has_word, is_numbering, understand
from rmcdp.sheets.columns.layout import Column, Layout
from rmcdp.sheets.values import as_text

_DESCRIPTION = "desc* designation libelle *bezeichnung leistung *text detalle discriminacao"


def with_details(layout: Layout) -> Layout:
    for step in (_with_numbers, _with_customer, _with_mix, _with_any_name):
        layout = step(layout)
    return layout


def _with_numbers(layout: Layout) -> Layout:
    numbers = [column for column in layout.unused if not cells_of.are_dates(cells_of.sample(layout, column))]
    tickets = [column for column in numbers if is_numbering(column.heading, vocabulary.TICKET)]
    tickets = [column for column in tickets if not clock_times(layout, column)]
    of_orders = [column for column in numbers if is_numbering(column.heading, vocabulary.ORDER_NUMBER)]
    of_jobs = [
        column
        for column in numbers
        if is_numbering(column.heading, vocabulary.JOB_NUMBER) and cells_of.are_codes(cells_of.sample(layout, column))
    ]
    layout = layout.with_columns([replace(column, field="ticket", doubt=None) for column in tickets])
    layout = _with_first(layout, [*of_orders, *of_jobs], "reference")
    if layout.holding("ticket") and not layout.holding("demand"):
        return layout.with_columns([replace(one, field="demand", sure=False) for one in layout.holding("load_size")])
    return layout


def _with_customer(layout: Layout) -> Layout:
    """A customer names the order only where no site does."""
    named = [
        column
        for column in layout.unused
        if has_word(column.heading, vocabulary.CUSTOMER) and (one := understand(column.heading)) and one.field == "name"
    ]
    named.sort(key=lambda column: cells_of.are_codes(cells_of.sample(layout, column)))
    return _with_first(layout, named, "customer")


def _with_mix(layout: Layout) -> Layout:
    """Cells such as "C25/30" name mixes under any heading."""
    return _with_first(layout, [column for column in layout.unused if names_mixes(layout, column)], "mix")


def names_mixes(layout: Layout, column: Column) -> bool:
    cells = cells_of.sample(layout, column)
    mixes = sum(is_concrete(as_text(cell), by_strength=True) for cell in cells)
    # Lines for charges may outnumber those for concrete.
    charges = sum(is_charge(as_text(cell)) for cell in cells) if has_word(column.heading, _DESCRIPTION) else 0
    return mixes > 0 and 2 * (mixes + charges) > len(cells)


def _with_any_name(layout: Layout) -> Layout:
    """With a volume and a time but no site, the column whose words best tell the rows apart names the orders."""
    if not layout.holding("demand") or not layout.holding("requested"):
        return layout

    def different_names(column: Column) -> int:
        texts = (as_text(cell) for cell in cells_of.sample(layout, column))
        return len({text for text in texts if re.search(r"[^\W\d_]{3}|[^\x00-\u052f]", text)})

    free = [one for one in layout.unused if not one.doubt and not has_word(one.heading, vocabulary.OTHER_MATTERS)]
    # An "Item" that is no mix may be a part of the building.
    free += [one for one in layout.holding("mix") if has_word(one.heading, "item") and not names_mixes(layout, one)]
    best = max(free, key=different_names, default=None)
    if best is None or 2 * different_names(best) < len(cells_of.sample(layout, layout.holding("demand")[0])):
        return layout
    return _with_first(layout, [replace(best, sure=False)], "name")


def _with_first(layout: Layout, columns: list[Column], field: str) -> Layout:
    if layout.holding(field) or not columns:
        return layout
    return layout.with_columns([replace(columns[0], field=field, doubt=None)])
