"""The times on one ticket, and the dates of an export."""

import datetime
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import lru_cache
from itertools import combinations, pairwise

from rmcdp.model.clock import DAY_MINUTES, NOON
from rmcdp.sheets.cells.dates import Dates, cell_dates, is_stand_in, near
from rmcdp.sheets.cells.parser import is_blank
from rmcdp.sheets.cells.times import Moment, read_moment
from rmcdp.sheets.values import Cell, CellError, as_text

_LONGEST_STEP = 6 * 60
"""From one stamp of a trip to the next."""
_NO_STAMP = re.compile(r"0|[-:_ ./]+|0000-00-00.*|0001-01-01.*")


@lru_cache(maxsize=8192, typed=True)
def read_stamp(cell: Cell) -> Moment | None:
    """Give None for a stamp that has not been made. Raises `CellError`."""
    text = as_text(cell)
    if is_blank(cell) or _NO_STAMP.fullmatch(text):
        return None
    if re.fullmatch("[0-9]{1,2}", text):
        raise CellError("is not a time. Write it as 07:30 or 2:15 PM.")
    try:
        return read_moment(cell)
    except CellError:
        if (dates := cell_dates(cell)) and is_stand_in(dates[0]):
            return None
        raise


def is_clock_time(cell: Cell, *, bare_digits: bool) -> bool:
    """bare_digits: whether 730 and 7.30 count."""
    if not bare_digits and re.fullmatch("[0-9]{1,4}([.,][0-9]{1,2})?", as_text(cell)):
        return False
    with suppress(CellError):
        return read_stamp(cell) is not None or bare_digits
    return False


class Calendar:
    """Reads all the dates of an export one way round."""

    def __init__(self, written: Iterable[Dates], known: datetime.date | None, *, month_first: bool) -> None:
        """known: the date of the day that the tickets are read for. month_first: the way if nothing else decides."""
        self._near = known or datetime.date.today()
        distinct = set(written)
        doubtful = {dates for dates in distinct if dates[0] != dates[1]}
        ways = [[near(dates[way], self._near) for dates in distinct] for way in (0, 1)]
        # An export covers days in a row, so the wrong way round spreads them over months.
        merits = [(known not in dates, (max(dates) - min(dates)).days) for dates in ways if dates]
        self.is_guessed = bool(doubtful) and merits[0] == merits[1]
        self.month_first = month_first if self.is_guessed or not doubtful else merits[1] < merits[0]

    def date(self, dates: Dates) -> datetime.date:
        return near(dates[self.month_first], self._near)


def timed(
    moments: Mapping[str, Moment], date: datetime.date | None, calendar: Calendar
) -> tuple[datetime.date | None, dict[str, int]]:
    """Give a ticket's date, and its stamps in minutes from that date's start. They may run on past midnight."""
    real = {name: moment for name, moment in moments.items() if not _stands_for_none(moment, moments.values())}
    dates = [calendar.date(moment.dates) for moment in real.values() if moment.dates]
    date = dates[0] if dates else date
    stamps: dict[str, int] = {}
    for name, moment in real.items():
        time = moment.minutes
        if moment.dates and date:
            time += (calendar.date(moment.dates) - date).days * DAY_MINUTES
        if stamps and time < (last := max(stamps.values())):
            # A clock of 12 hours with no AM or PM, or midnight, came between the two.
            later = (time + step for step in ((DAY_MINUTES,) if moment.has_half else (NOON, DAY_MINUTES)))
            time = next((one for one in later if 0 <= one - last <= _LONGEST_STEP / 2), time)
        stamps[name] = time
    return date, stamps


def _stands_for_none(moment: Moment, moments: Iterable[Moment]) -> bool:
    """Databases write midnight for a stamp that has not been made."""
    if moment.minutes % DAY_MINUTES:
        return False
    distances = (min(time, DAY_MINUTES - time) for other in moments if (time := other.minutes % DAY_MINUTES))
    return min(distances, default=0 if moment.dates else DAY_MINUTES) > 60


def in_order(stamps: Mapping[str, int]) -> dict[str, int]:
    """Keep as many of the stamps as can all be true, the earlier ones first."""
    for count in range(len(stamps), 0, -1):
        for names in combinations(stamps, count):
            if all(0 <= stamps[later] - stamps[earlier] <= _LONGEST_STEP for earlier, later in pairwise(names)):
                return {name: stamps[name] for name in names}
    return {}
