"""The computer's clock as a time of the day that is being run."""

import datetime

from rmcdp.dayfile.day import Day
from rmcdp.model.clock import DAY_MINUTES, END_OF_TIME
from rmcdp.model.plan import Plan

_AFTER_LAST_TRUCK_MINUTES = 60


def clock_time(day: Day, plan: Plan, moment: datetime.datetime) -> int | None:
    """Give the moment on the day's own clock, or None if it is not today's day.

    Yesterday's day is still today's while its night pour runs.
    """
    minutes = 60 * moment.hour + moment.minute
    if day.date == moment.date().isoformat():
        return minutes
    is_yesterdays = day.date == (moment.date() - datetime.timedelta(days=1)).isoformat()
    ends = min((plan.last_back or 0) + _AFTER_LAST_TRUCK_MINUTES, END_OF_TIME - 1)
    return minutes + DAY_MINUTES if is_yesterdays and minutes + DAY_MINUTES <= ends else None
