"""Dates for the days that a sheet only names. Its weekdays are dated together, as one week."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass

from rmcdp.sheets.cells.dates import from_yesterday, named_day, named_weekday

_WEEK = datetime.timedelta(7)


@dataclass(frozen=True)
class WeekdayDating:
    today: datetime.date
    one_day: datetime.date | None = None
    """The date of the one day that is being filled. If the sheet names its weekday, the sheet is of its week."""

    def named_days(self, texts: Sequence[str]) -> dict[str, datetime.date | None]:
        """Give the date that each text names, if any. `texts` are those of the rows, from the top."""
        weekdays = {text: weekday for text in set(texts) if (weekday := named_weekday(text)) is not None}
        week = self._week([weekdays[text] for text in texts if text in weekdays]) if weekdays else {}
        return {text: week[weekdays[text]] if text in weekdays else named_day(text, self.today) for text in set(texts)}

    def _week(self, weekdays: Sequence[int]) -> dict[int, datetime.date]:
        first = _first_of(weekdays)
        offsets = {weekday: datetime.timedelta((weekday - first) % 7) for weekday in set(weekdays)}
        start = from_yesterday(first, self.today)
        if self.one_day and self.one_day.weekday() in offsets:
            start = self.one_day - offsets[self.one_day.weekday()]
        elif start - _WEEK + max(offsets.values()) > self.today:
            # The week that has begun still has days to come.
            start -= _WEEK
        return {weekday: start + offset for weekday, offset in offsets.items()}


def _first_of(weekdays: Sequence[int]) -> int:
    """It is the top row's, unless the rows are in no order of days. The week then begins after its longest pause."""
    offsets = [(weekday - weekdays[0]) % 7 for weekday in weekdays]
    if offsets == sorted(offsets):
        return weekdays[0]
    named = sorted(set(weekdays))
    return min(named, key=lambda first: max((weekday - first) % 7 for weekday in named))
