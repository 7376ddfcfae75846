"""All the days of a sheet, read in one go."""

import datetime
from collections.abc import Mapping

from rmcdp.dayfile.day import Day
from rmcdp.sheets.columns.layout import Layout
from rmcdp.sheets.dating.dated_sheet import DatedSheet
from rmcdp.sheets.orders.days import first_opening, night_orders
from rmcdp.sheets.orders.order_row import Choices, OrderRow
from rmcdp.sheets.orders.reading import Orders, read_day, read_orders, sheet_faults


def read_all_days(
    layout: Layout,
    day: Day,
    choices: Choices | None = None,
    *,
    settings: Mapping[datetime.date, Day] | None = None,
    first: datetime.date = datetime.date.min,
    last: datetime.date = datetime.date.max,
) -> dict[datetime.date, Orders]:
    """Give the orders, notices and faults of each of the sheet's days from `first` to `last`, the earliest first.

    A day has its own `settings` if it is among them, and otherwise those of `day`. Every row belongs to one day only,
    so a pour past midnight is not also on the next. A day whose orders are all finished has no rows and no fault.
    A sheet with no dates, or with a fault of the whole sheet, is one day: the one chosen, or `day`'s, or today.
    """
    choices, settings = choices or Choices(), settings or {}

    def settings_of(date: datetime.date) -> Day:
        return settings.get(date, day).model_copy(update={"date": date.isoformat()})

    sheet = None if sheet_faults(layout) else DatedSheet(layout, day, choices.date)
    if sheet is None or not sheet.dates:
        date = choices.date or (datetime.date.fromisoformat(day.date) if day.date else datetime.date.today())
        return {date: read_orders(layout, settings_of(date), choices)}
    days: dict[datetime.date, Orders] = {}
    undated = list(sheet.dated(None))
    last_night: set[OrderRow] = set()
    for date in sheet.dates:
        own = [order for order in sheet.dated(date) if order not in last_night]
        opens = first_opening(settings.get(date, day))
        night = night_orders(own, sheet.dated(date + datetime.timedelta(1)), opens) if own else []
        last_night = set(night)
        if own and first <= date <= last:
            days[date] = read_day(sheet, [*undated, *own, *night], date, settings_of(date), choices)
            undated = []
    return days
