"""The requested times, read as a column: some ways of writing a time show only across rows."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from rmcdp.model.clock import DAY_MINUTES, END_OF_TIME, clock
from rmcdp.sheets.cells.half_days import half_of, in_half
from rmcdp.sheets.cells.parser import is_blank
from rmcdp.sheets.cells.times import Moment, read_moment
from rmcdp.sheets.cells.units import MINUTE
from rmcdp.sheets.cells.will_call import expected_time, is_will_call
from rmcdp.sheets.columns.headings import heading_unit
from rmcdp.sheets.columns.layout import Column, Layout
from rmcdp.sheets.orders.order_row import OrderRow
from rmcdp.sheets.orders.rows import cell_problem, empty_problem
from rmcdp.sheets.remarks import Remarks
from rmcdp.sheets.values import CellError, as_text, fold

_DAWN = 5 * 60
_AFTERNOON = range(13 * 60, 24 * 60)


def set_times(orders: Sequence[OrderRow], layout: Layout, opens: int, remarks: Remarks) -> None:
    """Set `moment` on each order whose time can be read."""
    column = layout.holding("requested")[0]
    # A long export repeats its cells, so each is read once.
    folded, read, says_will_call = cache(lambda cell: fold(as_text(cell))), cache(read_moment), cache(is_will_call)
    texts = {order: folded(order.row.cell(column.index)) for order in orders}
    counted = _counts_minutes([text for text in texts.values() if re.search("[0-9]", text)], column, opens, remarks)
    moments = {}
    minute_columns = layout.holding("minute")
    follows_columns = layout.holding("follows")
    for order in orders:
        cell = order.row.cell(column.index)
        past = "".join(as_text(order.row.cell(one.index)) for one in minute_columns)
        order.sources["requested"] = column
        if says_will_call(cell):
            cell = expected_time(cell) or ""
        if is_blank(cell) and any(not is_blank(order.row.cell(one.index)) for one in follows_columns):
            continue
        try:
            if is_blank(cell):
                raise CellError(empty_problem(order.row, column, "the requested time"))
            if counted and texts[order].isdecimal():
                minutes = int(texts[order])
                moments[order] = Moment(minutes, counted=True, note=f"read as minutes from midnight, {clock(minutes)}")
            elif past and texts[order].isdecimal():
                moments[order] = read(f"{texts[order]}:{past:0>2}")
            else:
                moments[order] = read(cell)
        except CellError as error:
            order.unread["requested", None] = as_text(cell)
            remarks.cell_fault(order.row, column, cell_problem(cell, error))
    moments = _with_halves(_without_day_one(moments, column), layout)
    for order, moment in moments.items():
        order.moment = moment
        if moment.note:
            remarks.cell_notice(order.row, column, moment.note)
    zones = {moment.zone for moment in moments.values() if moment.zone}
    if len(zones) > 1 or any(re.fullmatch("z|utc|gmt|[a-z]*[+-][0:]+", zone) for zone in zones):
        which = "in several time zones" if len(zones) > 1 else "marked as UTC"
        remarks.notice(f"The times in column {column.label} are {which}. They are taken as written, as local times.")


def _without_day_one(moments: dict[OrderRow, Moment], column: Column) -> dict[OrderRow, Moment]:
    """1 January 1900 is the next day to Excel. Where every time has it, it is a database's stand-in for no date."""
    cells = [order.row.cell(column.index) for order in moments]
    earliest = min((moment.minutes for moment in moments.values()), default=0)
    if earliest < DAY_MINUTES or not all("1900" in as_text(cell)[:12] for cell in cells):
        return moments
    # In a workbook they may really be the small hours of a night's work.
    if not isinstance(cells[0], str) and (len(cells) == 1 or earliest < DAY_MINUTES + _DAWN):
        return moments
    return {order: replace(one, minutes=one.minutes - DAY_MINUTES, counted=False) for order, one in moments.items()}


def _counts_minutes(texts: Sequence[str], column: Column, opens: int, remarks: Remarks) -> bool:
    """Whether 420 is 07:00 rather than 04:20."""
    if not texts or not all(re.fullmatch("[1-9][0-9]{1,3}", text) and 24 < int(text) < END_OF_TIME for text in texts):
        return False
    if heading_unit(column.heading, "duration") == MINUTE:
        return True
    numbers = [int(text) for text in texts]
    on_the_clock = [number // 100 * 60 + number % 100 for number in numbers if number % 100 < 60 and number >= 100]
    # Orders are mostly for the quarter hour.
    rounder = sum(number % 15 == 0 for number in numbers) - sum(minutes % 15 == 0 for minutes in on_the_clock)
    early = any(minutes < opens for minutes in on_the_clock)
    fits = min(numbers) >= opens - 60 and all(number % 5 == 0 for number in numbers)
    if fits and rounder > 0 and (early or len(on_the_clock) < len(numbers)):
        return True
    if fits and (rounder > 0 or early) and len(on_the_clock) == len(numbers):
        remarks.notice(
            f"Column {column.label}: {numbers[0]} is read as {clock(on_the_clock[0])}. If the column counts minutes "
            f'from midnight, so that it is {clock(numbers[0])}, add "(min)" to its heading.'
        )
    return False


def _with_halves(moments: dict[OrderRow, Moment], layout: Layout) -> dict[OrderRow, Moment]:
    on_24_hours = any(moment.minutes in _AFTERNOON and not moment.has_half for moment in moments.values())
    columns = layout.holding("am_pm")
    for order, moment in moments.items():
        half = next(filter(None, (half_of(as_text(order.row.cell(one.index))) for one in columns)), None)
        if moment.has_half or moment.counted:
            continue
        if half:
            moments[order] = replace(moment, minutes=in_half(moment.minutes, half), note=None)
        elif not on_24_hours and (later := in_half(moment.minutes, order.section.half)) > moment.minutes:
            moments[order] = replace(moment, minutes=later, note=f"read as {clock(later)}, by the title above it")
    return moments
