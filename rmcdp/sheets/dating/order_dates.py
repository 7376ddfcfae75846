"""Each order's date: from its time cell, a column of dates, or the title above it."""

import datetime
from collections.abc import Sequence
from functools import cache
from itertools import pairwise

from rmcdp.sheets.cells.dates import Dates, cell_dates, near, title_dates
from rmcdp.sheets.cells.parser import is_blank
from rmcdp.sheets.columns import vocabulary
from rmcdp.sheets.columns.column_values import are_dates, sample
from rmcdp.sheets.columns.headings import has_word
from rmcdp.sheets.columns.layout import Column, Layout
from rmcdp.sheets.dating.weekdays import WeekdayDating
from rmcdp.sheets.orders.order_row import OrderRow
from rmcdp.sheets.orders.sections import title_text
from rmcdp.sheets.remarks import Remarks, quoted
from rmcdp.sheets.values import as_text

_Written = dict[OrderRow, Dates]


def set_dates(
    orders: Sequence[OrderRow], layout: Layout, dating: WeekdayDating, wanted: datetime.date, remarks: Remarks
) -> None:
    """Set `date` on each order that has one. `wanted` is the day that the user means to plan."""
    today = dating.today
    written = {order: order.moment.dates for order in orders if order.moment and order.moment.dates}
    for column in layout.holding("date"):
        in_column = _column_dates(orders, column, dating, remarks)
        written = {} if _stand_in(written, in_column, column, today, remarks) else written
        written = in_column | written
    for column in () if layout.holding("date") else layout.holding("order_date"):
        # No order is placed after its pour, so the one date of the times is that of something else.
        of_times = set(_one_way(written, today).values())
        placed = _dates_in(orders, column, wanted).values() if len(of_times) == 1 else ()
        written = {} if placed and max(placed) > max(of_times) else written
    # One title above the headings may be the date of printing, so it counts only beside other dates.
    titled = {order: title for order in orders if order not in written and (title := order.section.day)}
    if any(title not in layout.titles for title in titled.values()):
        texts = {order: title_text(title) for order, title in titled.items()}
        named = dating.named_days(list(texts.values()))
        of_title = {text: title_dates(text) or _both_ways(date) or (today, today) for text, date in named.items()}
        written |= {order: of_title[text] for order, text in texts.items()}
    for column in () if written else layout.holding("order_date"):
        written = _order_dates_as_days(orders, column, dating, wanted, remarks)
    if not written and not layout.holding("date", "order_date"):
        _point_out_unused_dates(orders, layout, wanted, remarks)
    dates = _one_way(written, today)
    for order, date in dates.items():
        order.date = date
    if titled and dates:
        # The rows above the first dated title are for an earlier day.
        first = min(dates.values())
        for order in orders:
            order.date = order.date or (today if today <= first else first - datetime.timedelta(1))


def _one_way(written: _Written, today: datetime.date) -> dict[OrderRow, datetime.date]:
    """Read the dates day first or month first: whichever has today or keeps the orders closer."""
    if not written:
        return {}
    distinct = set(written.values())
    readings = [{dates: near(dates[way], today) for dates in distinct} for way in (0, 1)]
    best = min(readings, key=lambda reading: _spread(set(reading.values()), today))
    return {order: best[dates] for order, dates in written.items()}


def _spread(dates: set[datetime.date], today: datetime.date) -> tuple[bool, datetime.timedelta, datetime.timedelta]:
    return today not in dates, max(dates) - min(dates), abs(min(dates) - today)


def _column_dates(orders: Sequence[OrderRow], column: Column, dating: WeekdayDating, remarks: Remarks) -> _Written:
    found: _Written = {}
    cells = {order: order.row.cell(column.index) for order in orders}
    written = [cell for cell in dict.fromkeys(cells.values()) if not is_blank(cell)]
    read = {cell: cell_dates(cell) for cell in written}
    undated = {cell: as_text(cell) for cell, dates in read.items() if not dates}
    named = dating.named_days([undated[cell] for cell in cells.values() if cell in undated])
    read |= {cell: _both_ways(named[text]) for cell, text in undated.items()}
    has_dates, above = any(read.values()), None
    for order, cell in cells.items():
        if cell not in read:
            if above and len(read) > 1:
                found[order] = above
                remarks.cell_notice(order.row, column, "empty, so the date above it is used")
        elif dates := read[cell]:
            found[order] = above = dates
        elif has_dates or cell != written[0]:
            order.fields["on_hold"] = True
            remarks.cell_notice(order.row, column, "not understood as a date, so the order is on hold", by_value=True)
        elif len(read) > 1:
            remarks.notice(f"Column {column.label}: {quoted(cell)} is taken as the day to plan.")
    return found


def _both_ways(date: datetime.date | None) -> Dates | None:
    return (date, date) if date else None


def _stand_in(in_times: _Written, in_column: _Written, column: Column, today: datetime.date, remarks: Remarks) -> bool:
    """Whether the times carry one date that is not the orders' own, such as the day of the export."""
    if len(set(in_times.values())) != 1 or not in_column:
        return False
    (of_times,) = set(_one_way(in_times, today).values())
    dates = set(_one_way(in_column, today).values())
    # A night's times may all be dated after the day that they belong to.
    if dates <= {of_times} or dates == {of_times - datetime.timedelta(1)}:
        return False
    # Dates that come before the times' date may be those on which the orders were placed.
    column_wins = max(dates) > of_times or has_word(column.heading, vocabulary.OF_THE_DELIVERY)
    remarks.notice(
        f"The times are all dated {of_times}, and column {column.label} has other dates. "
        f"{'The column' if column_wins else 'The date in the times'} is followed.",
        "columns",
    )
    return column_wins


def _order_dates_as_days(
    orders: Sequence[OrderRow], column: Column, dating: WeekdayDating, wanted: datetime.date, remarks: Remarks
) -> _Written:
    """An "Order date" is when the order was placed, but in many dispatch systems it is the day of the pour."""
    dates = _dates_in(orders, column, wanted)
    distinct = set(dates.values())
    if not dates:
        return {}
    # No order is placed after its pour.
    if max(distinct) > wanted or _runs_day_by_day(dates):
        if len(distinct) > 1:
            remarks.notice(f"Column {column.label} is the only date, and is taken as the day of the pour.", "columns")
        return _column_dates(orders, column, dating, remarks)
    if len(distinct) > 1 and wanted in distinct:
        remarks.notice(
            f"Column {column.label} is taken as the day on which an order was placed, so orders of all its "
            f"{len(distinct)} dates are planned. If it is the day of the pour, say that it is the date.",
            "columns",
        )
    return {}


def _point_out_unused_dates(
    orders: Sequence[OrderRow], layout: Layout, wanted: datetime.date, remarks: Remarks
) -> None:
    """Where nothing dates the orders, the dates of their stamps or invoices may show that they are of several days."""
    for column in layout.unused:
        if not are_dates(sample(layout, column), column.heading, with_times=True):
            continue
        dates = _dates_in(orders, column, wanted)
        distinct = set(dates.values())
        # Orders for one day are entered before it and invoiced after it, on many dates.
        is_paperwork = has_word(column.heading, vocabulary.ORDER_DATE)
        is_like_a_schedule = wanted in distinct and (max(distinct) > wanted or _runs_day_by_day(dates))
        if len(distinct) > 1 and (is_like_a_schedule or not is_paperwork):
            remarks.notice(
                f"Column {column.label} has {len(distinct)} dates, from {min(distinct)} to {max(distinct)}, and the "
                "orders of all of them are planned as one day. If it has the day of the pour, say that it is the date.",
                "columns",
            )
            return


def _dates_in(orders: Sequence[OrderRow], column: Column, today: datetime.date) -> dict[OrderRow, datetime.date]:
    read = cache(cell_dates)
    return _one_way({order: dates for order in orders if (dates := read(order.row.cell(column.index)))}, today)


def _runs_day_by_day(dates: dict[OrderRow, datetime.date]) -> bool:
    """Whether the rows go as a schedule does: the dates follow each other, and the times start again with each."""
    timed = [(date, order.moment.minutes) for order, date in dates.items() if order.moment]
    steps = [(earlier, later) for earlier, later in pairwise(timed) if earlier[0] != later[0]]
    over_a_weekend = datetime.timedelta(3)
    follow = all(datetime.timedelta() < later[0] - earlier[0] <= over_a_weekend for earlier, later in steps)
    restarts = sum(later[1] < earlier[1] for earlier, later in steps)
    return follow and 2 * restarts > len(steps) and len(timed) >= 2 * (len(steps) + 1)
