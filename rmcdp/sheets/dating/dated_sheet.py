"""A sheet's rows sorted into days. This is done once, so that one day of a year's export is read quickly."""

import datetime
from bisect import bisect_left
from collections.abc import Sequence

from rmcdp.dayfile.day import Day
from rmcdp.model.faults import counted
from rmcdp.sheets.columns.layout import Layout
from rmcdp.sheets.dating.changes import apply_changes
from rmcdp.sheets.dating.order_dates import set_dates
from rmcdp.sheets.dating.time_column import set_times
from rmcdp.sheets.dating.weekdays import WeekdayDating
from rmcdp.sheets.orders.days import first_opening
from rmcdp.sheets.orders.order_row import OrderRow
from rmcdp.sheets.orders.order_rows import order_rows
from rmcdp.sheets.orders.plants import plant_names
from rmcdp.sheets.remarks import FEW_ORDERS, Remarks, orders_named
from rmcdp.sheets.table import TableRow


class DatedSheet:
    """The rows that are orders, each with its time and date. The layout must have the columns that are needed."""

    def __init__(self, layout: Layout, day: Day, wanted: datetime.date | None, *, for_one_day: bool = False) -> None:
        self.layout = layout
        self._remarks = Remarks()
        found = list(order_rows(layout, plant_names(day), self._remarks))
        self._numbers = [order.row.number for order in found]
        self._last_row = layout.body[-1].number
        self._tell_hidden([order.row for order in found if order.row.hidden])
        self.orders = [order for order in found if not order.row.hidden]
        apply_changes(self.orders, layout, self._remarks)
        set_times(self.orders, layout, first_opening(day), self._remarks)
        today = datetime.date.fromisoformat(day.date) if day.date else datetime.date.today()
        one_day = (wanted or (today if day.date else None)) if for_one_day else None
        set_dates(self.orders, layout, WeekdayDating(today, one_day), wanted or today, self._remarks)
        self._by_date: dict[datetime.date | None, list[OrderRow]] = {}
        for order in self.orders:
            self._by_date.setdefault(order.date, []).append(order)
        self.dates = sorted(date for date in self._by_date if date)

    def dated(self, date: datetime.date | None) -> Sequence[OrderRow]:
        """Give the orders of that date, or those that have none."""
        return self._by_date.get(date, ())

    def take(self, orders: Sequence[OrderRow]) -> tuple[list[OrderRow], Remarks]:
        """Give copies of the orders to read further, in the sheet's order, and what was noticed in and around them."""
        copies = [order.copy() for order in sorted(orders, key=lambda order: order.row.number)]
        rows = {number for order in orders for number in self._around(order)}
        return copies, self._remarks.about(rows if self.orders else range(self._last_row + 1))

    def _around(self, order: OrderRow) -> range:
        """The order's row, and the titles and totals between it and the orders above and below."""
        place = bisect_left(self._numbers, order.row.number)
        above = self._numbers[place - 1] if place else 0
        below = self._numbers[place + 1] if place + 1 < len(self._numbers) else self._last_row + 1
        return range(above + 1, below)

    def _tell_hidden(self, rows: Sequence[TableRow]) -> None:
        if rows:
            few = len(rows) <= FEW_ORDERS
            which = orders_named(rows, self.layout.holding("name")[0]) if few else counted(len(rows), "row")
            self._remarks.notice(f"Left out, as hidden or filtered out in the sheet: {which}.")
