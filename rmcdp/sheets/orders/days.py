"""Which day each order is for, and which of them belong to the day being planned."""

import datetime
from collections.abc import Mapping, Sequence
from itertools import accumulate

from rmcdp.dayfile.day import Day
from rmcdp.model.clock import DAY_MINUTES, END_OF_TIME, NOON, clock, minute, wall_clock
from rmcdp.sheets.cells.dates import Dates, cell_dates, named_day, near, title_dates
from rmcdp.sheets.cells.parser import is_blank
from rmcdp.sheets.cells.times import Moment
from rmcdp.sheets.columns.layout import Layout
from rmcdp.sheets.orders.order_row import OrderRow
from rmcdp.sheets.orders.sections import FOOTER, title_text
from rmcdp.sheets.remarks import Remarks, orders_named, quoted
from rmcdp.sheets.values import as_text, fold

_FAR_BEFORE_OPENING = 6 * 60
_WELL_BEFORE_OPENING = 2 * 60
# After a longer pause, an order dated tomorrow is tomorrow's work and not this night's.
_LONGEST_PAUSE = 6 * 60


def first_opening(day: Day) -> int:
    return min(minute(plant.opens) for plant in day.plants)


def means_next_night(minutes: int, opens: int) -> bool:
    """Whether the time is in the night that follows, as 01:30 is at a plant that opens at 21:00."""
    return opens >= NOON and minutes < min(NOON, opens - _FAR_BEFORE_OPENING)


def order_dates(
    orders: Sequence[OrderRow],
    moments: Mapping[OrderRow, Moment],
    layout: Layout,
    today: datetime.date,
    remarks: Remarks,
) -> dict[OrderRow, datetime.date]:
    """Read the orders' dates, day first or month first: whichever has today or keeps the orders closer."""
    both = _column_dates(orders, layout, today, remarks)
    both |= {order: moment.dates for order, moment in moments.items() if moment.dates}
    # One title above the headings may be the date of printing, so it counts only beside other dates.
    titled = {order: title for order in orders if order not in both and (title := order.section.day)}
    if any(title not in layout.titles for title in titled.values()):
        for order, title in titled.items():
            named = named_day(title_text(title), today) or today
            both[order] = title_dates(title_text(title)) or (named, named)
    if not both:
        return {}
    readings = [{order: near(dates[way], today) for order, dates in both.items()} for way in (0, 1)]
    dates = min(readings, key=lambda one: _spread(set(one.values()), today))
    if titled and (untitled := [order for order in orders if order not in dates]):
        # The rows above the first dated title are for an earlier day.
        first = min(dates.values())
        dates |= dict.fromkeys(untitled, today if today <= first else first - datetime.timedelta(1))
    return dates


def _spread(dates: set[datetime.date], today: datetime.date) -> tuple[bool, datetime.timedelta, datetime.timedelta]:
    return today not in dates, max(dates) - min(dates), abs(min(dates) - today)


def _column_dates(
    orders: Sequence[OrderRow], layout: Layout, today: datetime.date, remarks: Remarks
) -> dict[OrderRow, Dates]:
    found: dict[OrderRow, Dates] = {}
    for column in layout.holding("date"):
        cells = {order: order.row.cell(column.index) for order in orders}
        written = [cell for cell in cells.values() if not is_blank(cell)]
        read = {cell: cell_dates(cell) or _both_ways(named_day(as_text(cell), today)) for cell in set(written)}
        above = None
        for order, cell in cells.items():
            if is_blank(cell):
                if above and len(read) > 1:
                    found[order] = above
                    remarks.cell_notice(order.row, column, "empty, so the date above it is used")
            elif dates := read[cell]:
                found[order] = above = dates
            elif any(read.values()) or cell != written[0]:
                order.fields["on_hold"] = True
                note = "not understood as a date, so the order is on hold"
                remarks.cell_notice(order.row, column, note, by_value=True)
            elif len(read) > 1:
                remarks.notice(f"Column {column.label}: {quoted(cell)} is taken as the day to plan.")
    return found


def _both_ways(date: datetime.date | None) -> Dates | None:
    return (date, date) if date else None


def day_to_plan(
    dates: Mapping[OrderRow, datetime.date], day: Day, chosen: datetime.date | None, remarks: Remarks
) -> datetime.date | None:
    present = sorted(set(dates.values()))
    days_date = datetime.date.fromisoformat(day.date) if day.date else None
    if not present:
        return None
    if chosen and chosen not in present:
        remarks.fault(f"The sheet has no order for {chosen}. Its dates are {_listed(present)}.")
    if not chosen and days_date not in present and (present[-1] - present[0]).days > 1:
        remarks.topics.add("date")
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
    return [near(date, today) for date in title_dates(title) or _both_ways(named_day(title, today)) or ()]


def _in_words(date: datetime.date) -> str:
    return f"{date:%A} {date.day} {date:%B %Y}"


def _listed(dates: Sequence[datetime.date]) -> str:
    return ", ".join(map(str, dates)) if len(dates) <= 7 else f"{dates[0]} to {dates[-1]}"


def place_times(
    orders: Sequence[OrderRow],
    moments: Mapping[OrderRow, Moment],
    days: Mapping[OrderRow, int],
    layout: Layout,
    opens: int,
    remarks: Remarks,
) -> list[OrderRow]:
    """Set each requested time, and give the orders that belong to the day. `days` counts from the day to plan."""
    column = layout.holding("requested")[0]
    several_dates = len(set(days.values())) > 1
    latest = max((moment.minutes for order, moment in moments.items() if not days.get(order)), default=opens)
    out_of_turn = _out_of_turn(moments, opens)
    kept = []
    for order in sorted(orders, key=lambda one: moments[one].minutes if one in moments else 0):
        moment, row = moments.get(order), order.row
        if days.get(order):
            minutes = moment.minutes + DAY_MINUTES if moment and days[order] == 1 else END_OF_TIME
            tonight = minutes <= latest + _LONGEST_PAUSE or means_next_night(minutes - DAY_MINUTES, opens)
            if not tonight or minutes >= DAY_MINUTES + max(opens, _FAR_BEFORE_OPENING):
                continue
            latest = max(latest, minutes)
            remarks.cell_notice(row, column, f"dated a day after the first order, and read as {wall_clock(minutes)}")
        elif moment:
            minutes = moment.minutes
            open_question = not moment.counted and not (several_dates and order in days)
            if open_question and means_next_night(minutes, opens):
                minutes += DAY_MINUTES
                note = f"read as {wall_clock(minutes)}: the plant opens at {wall_clock(opens)}"
                remarks.cell_notice(row, column, note)
            elif open_question and (minutes < min(NOON, opens - _WELL_BEFORE_OPENING) or order in out_of_turn):
                note = (
                    f"read as {clock(minutes)}, before the plant opens at {clock(opens)}. Write "
                    f"{clock(minutes + NOON)} for the afternoon, or {clock(minutes + DAY_MINUTES)} for the night after"
                )
                remarks.cell_notice(row, column, note)
        if moment:
            order.fields["requested"] = clock(minutes)
        kept.append(order)
    return sorted(kept, key=lambda order: order.row.number)


def _out_of_turn(moments: Mapping[OrderRow, Moment], opens: int) -> set[OrderRow]:
    """On a sheet with no time after 12:59, a 4:30 that follows 11:00 is likely the afternoon."""
    if any(moment.minutes >= NOON + 60 or moment.has_half for moment in moments.values()):
        return set()
    times = [moment.minutes for moment in moments.values()]
    latest_so_far = zip(moments, times, accumulate(times, max), strict=True)
    return {order for order, minutes, latest in latest_so_far if minutes < min(opens, latest, NOON)}


def tell_other_days(
    left: Sequence[OrderRow], dates: Mapping[OrderRow, datetime.date], layout: Layout, remarks: Remarks
) -> None:
    for order in left:
        remarks.forget(order.row)
    for date in sorted({dates[order] for order in left}):
        names = orders_named([order.row for order in left if dates[order] == date], layout.holding("name")[0])
        remarks.notice(f"Left out, as they are for another day, {date}: {names}.", "date")
