"""Which of a sheet's days is planned, and where its orders fall in that day and the night after it."""

import datetime
from collections.abc import Mapping, Sequence
from itertools import accumulate

from rmcdp.dayfile.day import Day
from rmcdp.model.clock import DAY_MINUTES, NOON, clock, minute, wall_clock
from rmcdp.sheets.cells.dates import named_day, near, title_dates
from rmcdp.sheets.cells.parser import is_blank
from rmcdp.sheets.cells.times import Moment
from rmcdp.sheets.cells.will_call import is_will_call
from rmcdp.sheets.columns.layout import Layout
from rmcdp.sheets.orders.order_row import OrderRow
from rmcdp.sheets.orders.sections import FOOTER, title_text
from rmcdp.sheets.remarks import FEW_ORDERS, Remarks, orders_named, quoted
from rmcdp.sheets.values import fold

_FAR_BEFORE_OPENING = 6 * 60
_WELL_BEFORE_OPENING = 2 * 60
# After a longer pause, an order dated tomorrow is tomorrow's work and not this night's.
_LONGEST_PAUSE = 6 * 60


def first_opening(day: Day) -> int:
    return min(minute(plant.opens) for plant in day.plants)


def means_next_night(minutes: int, opens: int) -> bool:
    """Whether the time is in the night that follows, as 01:30 is at a plant that opens at 21:00."""
    return opens >= NOON and minutes < min(NOON, opens - _FAR_BEFORE_OPENING)


def day_to_plan(
    present: Sequence[datetime.date], day: Day, chosen: datetime.date | None, remarks: Remarks
) -> datetime.date | None:
    """Choose among the sheet's dates, which are in order."""
    days_date = datetime.date.fromisoformat(day.date) if day.date else None
    if not present:
        return None
    if chosen and chosen not in present:
        remarks.fault(f"The sheet has no order for {chosen}. Its dates are {_listed(present)}.")
    if not chosen and days_date not in present and (present[-1] - present[0]).days > 1:
        remarks.topics.add("date")
        remarks.topics.add("all days")
        remarks.fault(f"The sheet has orders dated {_listed(present)}. Import one day at a time.")
    return chosen or (days_date if days_date in present else present[0])


def other_date_notice(
    taken: datetime.date | None, layout: Layout, day: Day, chosen: datetime.date | None
) -> str | None:
    """Say so if the orders are dated otherwise than the day. If they have no dates, the sheet's titles count."""
    days_date = datetime.date.fromisoformat(day.date) if day.date else None
    if taken:
        return (
            f"The sheet is dated {_in_words(taken)}, and the day {_in_words(days_date)}."
            if days_date and taken != days_date
            else None
        )
    if (wanted := chosen or days_date) is None:
        return None
    # A text file's name often has the date on which it was saved.
    worksheet = [] if layout.table.delimiter else [layout.table.name]
    for titles in ([title_text(row) for row in layout.titles], worksheet):
        dated = {title: dates for title in titles if (dates := _dates_named(title, wanted))}
        if any(wanted in dates for dates in dated.values()):
            return None
        if dated:
            return f"The sheet is titled {quoted(next(iter(dated)))}, but the day is {_in_words(wanted)}."
    return None


def _dates_named(title: str, today: datetime.date) -> list[datetime.date]:
    """Give each way to read the title's date, unless it says that it is the date of printing."""
    if FOOTER.match(fold(title)):
        return []
    return [near(date, today) for date in title_dates(title) or [named_day(title, today)] if date]


def _in_words(date: datetime.date) -> str:
    return f"{date:%A} {date.day} {date:%B %Y}"


def _listed(dates: Sequence[datetime.date]) -> str:
    return ", ".join(map(str, dates)) if len(dates) <= 7 else f"{dates[0]} to {dates[-1]}"


def night_orders(orders: Sequence[OrderRow], next_days: Sequence[OrderRow], opens: int) -> list[OrderRow]:
    """Give those of the next day's orders that carry on this day's work past midnight."""
    latest = max((order.moment.minutes for order in orders if order.moment), default=opens)
    times = {order: order.moment.minutes for order in next_days if order.moment}
    night = []
    for order in sorted(times, key=times.__getitem__):
        minutes = times[order] + DAY_MINUTES
        tonight = minutes <= latest + _LONGEST_PAUSE or means_next_night(times[order], opens)
        if tonight and times[order] < max(opens, _FAR_BEFORE_OPENING):
            latest = max(latest, minutes)
            night.append(order)
    return night


def place_times(
    orders: Sequence[OrderRow], date: datetime.date | None, several_dates: bool, opens: int, remarks: Remarks
) -> None:
    """Set the requested times of the orders of one day and its night."""
    moments = {order: order.moment for order in orders if order.moment}
    out_of_turn = _out_of_turn(moments, opens)
    for order in sorted(moments, key=lambda one: moments[one].minutes):
        minutes, note = moments[order].minutes, None
        open_question = not moments[order].counted and not (several_dates and order.date)
        if order.date and order.date != date:
            minutes += DAY_MINUTES
            note = f"dated a day after the first order, and read as {wall_clock(minutes)}"
        elif open_question and means_next_night(minutes, opens):
            minutes += DAY_MINUTES
            note = f"read as {wall_clock(minutes)}: the plant opens at {wall_clock(opens)}"
        elif open_question and (minutes < min(NOON, opens - _WELL_BEFORE_OPENING) or order in out_of_turn):
            note = (
                f"read as {clock(minutes)}, before the plant opens at {clock(opens)}. Write "
                f"{clock(minutes + NOON)} for the afternoon, or {clock(minutes + DAY_MINUTES)} for the night after"
            )
        if note:
            remarks.cell_notice(order.row, order.sources["requested"], note)
        order.fields["requested"] = clock(minutes)


def pencil_in_will_calls(orders: Sequence[OrderRow], opens: int, remarks: Remarks) -> None:
    """Give a time to each will-call order that has none, so that the day can allow for it."""
    expected = clock(max(NOON, opens + 60))
    for order in orders:
        cell = order.row.cell(order.sources["requested"].index)
        if (
            order.fields.get("will_call")
            and ("requested", None) in order.unread
            and (is_blank(cell) or is_will_call(cell))
        ):
            del order.unread["requested", None]
            order.fields["requested"] = expected
            remarks.forget(order.row)
            text = f"Row {order.row.number}: the will-call order has no time, so it is expected at {expected}."
            remarks.row_notice(order.row, text, "pencilled in")


def _out_of_turn(moments: Mapping[OrderRow, Moment], opens: int) -> set[OrderRow]:
    """On a sheet with no time after 12:59, a 4:30 that follows 11:00 is likely the afternoon."""
    if any(moment.minutes >= NOON + 60 or moment.has_half for moment in moments.values()):
        return set()
    times = [moment.minutes for moment in moments.values()]
    latest_so_far = zip(moments, times, accumulate(times, max), strict=True)
    return {order for order, minutes, latest in latest_so_far if minutes < min(opens, latest, NOON)}


def other_days_notice(left: Sequence[OrderRow], layout: Layout) -> str | None:
    """Say in one sentence which orders are left out for their dates."""
    dates = sorted({order.date for order in left if order.date})
    if not dates:
        return None
    few = len(left) <= FEW_ORDERS
    which = orders_named([order.row for order in left], layout.holding("name")[0]) if few else f"{len(left):,} rows"
    return f"Left out, as they are for {'another day' if len(dates) == 1 else 'other days'}, {_listed(dates)}: {which}."
