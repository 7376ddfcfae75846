"""Columns of clock times. A ticket log has several, and only one is the time that the customer asked for."""

import re
from collections.abc import Sequence
from dataclasses import replace

from rmcdp.sheets.cells.times import read_moment
from rmcdp.sheets.columns import vocabulary
from rmcdp.sheets.columns.column_values import first_filled
from rmcdp.sheets.columns.headings import has_word, is_numbering, understand
from rmcdp.sheets.columns.layout import Column, Layout
from rmcdp.sheets.values import Cell, CellError, as_text, fold

STAMPS = "holds the trucks' own times, so it is not used as the requested time"

_WRITTEN_AS_A_TIME = re.compile(r"[0-9] ?[:h] ?[0-9]{2}|[0-9] ?([ap]\.?m|h|uhr)\b")
_DIGITS_OF_A_TIME = re.compile(r"[0-9]{1,2}[.,]?[0-9]{2}|0[.,][0-9]{3,}")
_SAME_TRIP = 3 * 60
_SAME_POUR = 20
# No drive or unloading takes this long.
_LONGEST_DURATION = 4 * 60


def clock_times(layout: Layout, column: Column, *, bare: bool = False) -> dict[int, int]:
    """Give the column's first times by row, or nothing if most cells are no times. 730 counts only if `bare`."""
    cells = first_filled(layout, column)
    times = {row.number: minutes for row, cell in cells if (minutes := _time_in(cell, bare)) is not None}
    return times if 2 * len(times) > len(cells) else {}


def _time_in(cell: Cell, bare: bool) -> int | None:
    text = fold(as_text(cell))
    if not _WRITTEN_AS_A_TIME.search(text) and not (bare and _DIGITS_OF_A_TIME.fullmatch(text)):
        return None
    try:
        return read_moment(cell).minutes
    except CellError:
        return None


def are_stamps(layout: Layout, column: Column) -> bool:
    """Whether the times record what happened. Orders are booked for round times, and trucks arrive at any minute."""
    times = clock_times(layout, column, bare=True).values()
    if 3 * sum(minutes % 5 != 0 for minutes in times) > len(times):
        return True
    # Drivers who write their times by hand round them to five minutes.
    return 2 * sum(minutes % 15 != 0 for minutes in times) > len(times) and _may_be_stamps(layout, column)


def _may_be_stamps(layout: Layout, column: Column) -> bool:
    """Whether the sheet is a ticket log, and the heading names something that happens to each load."""
    is_an_event = has_word(column.heading, vocabulary.AN_EVENT) and not says_wanted(column)
    return is_an_event and any(is_numbering(one.heading, vocabulary.DELIVERY_NOTE) for one in layout.columns)


def may_be_requested(used: Column) -> str:
    """Give the doubt about a column of times that is passed over for this one."""
    return f"may be the requested time, but column {used.label} is used"


def says_wanted(column: Column) -> bool:
    """Whether the heading says that its times are those that the customers want."""
    return has_word(column.heading, vocabulary.WANTED_TIME)


def holds_times_of_day(layout: Layout, column: Column) -> bool:
    """Whether a column headed as a duration, such as "Unload time", has the times at which something happened."""
    of_orders = [one for one in layout.columns if (meaning := understand(one.heading)) and meaning.field == "requested"]
    # 704 is a time only on a sheet that writes its times so.
    times = clock_times(layout, column, bare=not any(clock_times(layout, one) for one in of_orders))
    if not times:
        return False
    if any(re.search("[0-9][-/.][0-9].*:|[ap]m$", fold(as_text(cell))) for cell in layout.values(column)[:5]):
        return True
    too_long = 2 * sum(minutes >= _LONGEST_DURATION for minutes in times.values()) > len(times)
    # In the small hours, only times that keep close to those of the orders cannot be durations.
    within = _SAME_TRIP if too_long else _SAME_POUR
    requested = (clock_times(layout, one, bare=True) for one in of_orders)
    return (too_long or len(set(times.values())) > 1) and any(_go_together(times, one, within) for one in requested)


def _go_together(times: dict[int, int], others: dict[int, int], within: int = _SAME_TRIP) -> bool:
    gaps = [abs(minutes - others[row]) for row, minutes in times.items() if row in others]
    return 2 * sum(gap <= within for gap in gaps) > len(gaps)


def with_booked_time(layout: Layout, unknown: Sequence[Column]) -> Layout:
    """Where the times in use are stamps, take round ones that go with them, even under an `unknown` heading."""
    for used in layout.holding("requested")[:1]:
        is_stamped = are_stamps(layout, used)
        if says_wanted(used) or not (is_stamped or _may_be_stamps(layout, used)):
            break
        for column in unknown:
            times = clock_times(layout, column) if column in layout.columns else {}
            may_be_booked = not are_stamps(layout, column) and not has_word(column.heading, vocabulary.OF_A_TRIP)
            if may_be_booked and _go_together(times, clock_times(layout, used, bare=True)):
                if not is_stamped:
                    return layout.with_columns([replace(column, doubt=may_be_requested(used))])
                booked = replace(column, field="requested", sure=False)
                return layout.with_columns([booked, replace(used, field=None, doubt=STAMPS)])
    return layout
