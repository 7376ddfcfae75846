"""Which day each requested time falls on."""

import datetime
from collections.abc import Mapping

from rmcdp.model.clock import DAY_MINUTES, END_OF_TIME, clock, minute, wall_clock
from rmcdp.model.day import Day
from rmcdp.sheets.dates import Dates, split_date
from rmcdp.sheets.layout import Layout
from rmcdp.sheets.remarks import Remarks
from rmcdp.sheets.table import Row
from rmcdp.sheets.times import Moment
from rmcdp.sheets.values import CellError, as_text, fold

_NOON = 12 * 60
_FAR_BEFORE_OPENING = 6 * 60
_WELL_BEFORE_OPENING = 2 * 60


def means_next_night(minutes: int, opens: int) -> bool:
    """At a plant that opens at 21:00, a plain 01:30 is the night that follows."""
    return opens >= _NOON and minutes < min(_NOON, opens - _FAR_BEFORE_OPENING)


def place_times(moments: Mapping[Row, Moment], layout: Layout, day: Day, remarks: Remarks) -> dict[Row, int]:
    """Minutes from the day's first midnight, for each row that has no fault."""
    column = layout.holding("requested")[0]
    dates = _dates(moments, layout, remarks)
    first = min(dates.values(), default=None)
    if first and day.date and first.isoformat() != day.date:
        remarks.notice(f"The sheet is dated {first}, and the day {day.date}. Only the sheet's times are used.")
    several_dates = len(set(dates.values())) > 1
    opens = minute(day.plant.opens)
    placed = {}
    for row, moment in moments.items():
        days = (dates[row] - first).days if first and row in dates else 0
        minutes = moment.minutes + days * DAY_MINUTES
        open_question = not moment.counted and not (several_dates and row in dates)
        if minutes >= END_OF_TIME and days:
            problem = f"is on {dates[row]}, but the sheet starts on {first}. Import one day at a time."
            remarks.cell_fault(row, column, problem)
            continue
        if days:
            remarks.cell_notice(row, column, f"dated a day after the first order, and read as {wall_clock(minutes)}")
        elif open_question and means_next_night(minutes, opens):
            minutes += DAY_MINUTES
            remarks.cell_notice(row, column, f"read as {wall_clock(minutes)}: the plant opens at {wall_clock(opens)}")
        elif open_question and minutes < min(_NOON, opens - _WELL_BEFORE_OPENING):
            note = (
                f"read as {clock(minutes)}, long before the plant opens at {clock(opens)}. Write "
                f"{clock(minutes + _NOON)} for the afternoon, or {clock(minutes + DAY_MINUTES)} for the night after"
            )
            remarks.cell_notice(row, column, note)
        placed[row] = minutes
    return placed


def _dates(moments: Mapping[Row, Moment], layout: Layout, remarks: Remarks) -> dict[Row, datetime.date]:
    """Day first or month first, whichever keeps the orders closer together."""
    both = {row: dates for row, moment in moments.items() if (dates := moment.dates or _date_cell(row, layout))}
    for column in layout.holding("date"):
        if len({row.cell(column.index) for row in moments if row not in both} - {""}) > 1:
            remarks.notice(f"The dates in column {column.label} differ and cannot be read: all count as one day.")
    if not both:
        return {}
    readings = [{row: dates[way] for row, dates in both.items()} for way in (0, 1)]
    return min(readings, key=lambda dates: max(dates.values()) - min(dates.values()))


def _date_cell(row: Row, layout: Layout) -> Dates | None:
    try:
        return next((split_date(fold(as_text(row.cell(one.index))))[0] for one in layout.holding("date")), None)
    except CellError:
        return None
