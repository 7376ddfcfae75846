"""A sheet with a row for each truck, gathered into orders."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median_low

from rmcdp.dayfile.day import Day
from rmcdp.model.amounts import as_number, exact
from rmcdp.model.clock import minute
from rmcdp.sheets.columns import vocabulary
from rmcdp.sheets.columns.clock_columns import clock_times
from rmcdp.sheets.columns.column_values import sample
from rmcdp.sheets.columns.details import names_mixes
from rmcdp.sheets.columns.headings import has_word, understand
from rmcdp.sheets.columns.layout import Column, Layout
from rmcdp.sheets.orders.order_row import OrderRow
from rmcdp.sheets.remarks import Remarks, orders_named, quoted
from rmcdp.sheets.values import as_text, fold

# In m³ or yd³: the sheet may come from larger trucks than the day has.
_LARGEST_USUAL_LOAD = 12
_SMALLEST_FULL_LOAD = 6
_CLOSE = 45
_LONGEST_SPACING = 60
_WHOLE_ORDER = "order* total* commande* bestell* auftrag* pedid* solicitad*"


def largest_load(day: Day) -> float:
    return max(_LARGEST_USUAL_LOAD, *(group.capacity for group in day.trucks))


def gathered(orders: Sequence[OrderRow], layout: Layout, day: Day, remarks: Remarks) -> list[OrderRow]:
    numbered = bool(layout.holding("ticket", "reference"))
    largest = largest_load(day)
    # Two pours for one customer differ in their address, their part of the building or their mix.
    distinguishing = [column for column in layout.unused if _tells_pours_apart(layout, column)]
    distinguishing += layout.holding("mix", "customer", "follows")
    groups: dict[object, list[OrderRow]] = {}
    for order in orders:
        if {"name", "demand", "requested"} <= order.fields.keys() and not order.unread:
            same = [fold(as_text(order.row.cell(column.index))) for column in distinguishing]
            key = (
                fold(order.fields["name"]),
                order.number,
                order.held,
                "on_hold" in order.fields,
                *order.plants,
                *same,
            )
            groups.setdefault(key, []).append(order)
    absorbed: set[OrderRow] = set()
    for group in groups.values():
        for loads in _pours(group, day.setting_minutes):
            if len(loads) > 1 and (numbered or _look_like_loads(loads)) and _gather(loads, layout, largest, remarks):
                absorbed.update(loads[1:])
    return [order for order in orders if order not in absorbed]


def _tells_pours_apart(layout: Layout, column: Column) -> bool:
    meaning = understand(column.heading)
    is_a_name = meaning is not None and meaning.field == "name" and not has_word(column.heading, vocabulary.TICKET)
    return is_a_name or (meaning is not None and meaning.field == "mix") or names_mixes(layout, column)


def _pours(group: list[OrderRow], setting: int) -> Iterator[list[OrderRow]]:
    """Loads further apart than the concrete takes to set are not one pour."""
    loads = sorted(group, key=_time)
    starts = [
        index for index in range(len(loads)) if not index or _time(loads[index]) - _time(loads[index - 1]) > setting
    ]
    return (loads[start:end] for start, end in pairwise([*starts, len(loads)]))


def _look_like_loads(loads: list[OrderRow]) -> bool:
    """With no ticket number to go by: equal, full trucks one after another, and perhaps a part load last."""
    *full, last = (order.fields["demand"] for order in loads)
    close = all(0 < _time(later) - _time(earlier) <= _CLOSE for earlier, later in pairwise(loads))
    return (
        close
        and len(set(full)) == 1
        and full[0] >= max(last, _SMALLEST_FULL_LOAD)
        and (len(full) > 1 or last == full[0])
    )


def _time(order: OrderRow) -> int:
    return minute(order.fields["requested"])


def _gather(loads: list[OrderRow], layout: Layout, largest: float, remarks: Remarks) -> bool:
    """Into the first, if they are loads of one order."""
    first, volumes = loads[0], [order.fields["demand"] for order in loads]
    beside_loads = layout.holding("load_size") and has_word(first.sources["demand"].heading, _WHOLE_ORDER)
    if (
        len(set(volumes)) == 1
        and layout.holding("ticket")
        and (beside_loads or (first.number and volumes[0] > largest))
    ):
        # Every ticket repeats the volume of the whole order.
        first.fields.pop("load_size", None)
    elif max(volumes) <= largest:
        first.fields["demand"] = as_number(sum(map(exact, volumes), exact(0)))
    else:
        return False
    spacing = median_low(_time(later) - _time(earlier) for earlier, later in pairwise(loads))
    pace = ""
    if "spacing_minutes" not in first.fields and first.fields.get("unload_minutes", 0) < spacing <= _LONGEST_SPACING:
        first.fields["spacing_minutes"], first.sources["spacing_minutes"] = spacing, first.sources["requested"]
        pace = f", {spacing} min apart,"
    names = orders_named(sorted((order.row for order in loads), key=lambda row: row.number), first.sources["name"])
    number = f" {quoted(first.number)}" if first.number else ""
    if any(order.fields.get("plus") for order in loads):
        first.fields["plus"] = True
    text = f"{len(loads)} tickets{pace} are gathered into one order{number} of {first.fields['demand']:g}: {names}."
    if differing := ", ".join(column.label for column in layout.unused if _may_part(loads, layout, column)):
        remarks.notice(f"{text} They differ in {differing}: check that they are one pour of one mix.")
    else:
        remarks.notice(text, routine=True)
    return True


def _may_part(loads: list[OrderRow], layout: Layout, column: Column) -> bool:
    """Whether the tickets differ in a column that is not known to change from load to load."""
    if len({order.row.cell(column.index) for order in loads} - {""}) < 2:
        return False
    cells = sample(layout, column)
    is_serial = len(set(cells)) == len(cells) > 3
    return not is_serial and not has_word(column.heading, vocabulary.OF_A_TRIP) and not clock_times(layout, column)
