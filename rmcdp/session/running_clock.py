"""Today's day follows the computer's clock, unless the dispatcher has stopped it to set a time by hand."""

import datetime

from rmcdp.dayfile.derive import present_minute
from rmcdp.dispatch.events.journal import Journal
from rmcdp.dispatch.now.clock import clock_time
from rmcdp.dispatch.now.passing_time import moved_on
from rmcdp.model.faults import InputError
from rmcdp.session.open_day import OpenDay
from rmcdp.store.journal import JOURNAL
from rmcdp.store.memory import CLOCK_STOPPED, CLOCK_TIME
from rmcdp.store.work import same_to_plan

_MOST_AHEAD_MINUTES = 15
"""A batch computer's clock may be ahead of this one. A day that is further ahead was set by hand."""


def local_time() -> datetime.datetime:
    return datetime.datetime.now()


def followed_time(current: OpenDay) -> int | None:
    """Give the clock's time on the day's own clock, or None if the day does not follow it."""
    accepted, day, memory = current.accepted(), current.reading.day, current.work.memory
    if accepted is None or day is None or not same_to_plan(accepted[0], day) or memory.get(CLOCK_STOPPED):
        return None
    time = clock_time(day, accepted[1], local_time())
    if time is None or (present_minute(day) or 0) > time + _MOST_AHEAD_MINUTES:
        return None
    # What becomes of a record that was set aside is for the dispatcher to say.
    return None if _has_record_set_aside(memory.get(JOURNAL)) else time


def keep_up_with_clock(current: OpenDay, least_minutes: int = 1) -> None:
    """Move the day on to the clock's time if it follows the clock and is at least this far behind."""
    time, accepted = followed_time(current), current.accepted()
    if time is None or accepted is None:
        return
    now = present_minute(accepted[0])
    if now is not None and time - now < least_minutes:
        return
    try:
        day, plan = moved_on(*accepted, time)
    except InputError:
        return
    journal = Journal.resume(current.work.memory.get(JOURNAL), *accepted).record(day, plan)
    with current.up_to_date() as is_up_to_date:
        if is_up_to_date and plan.found:
            current.set_day(day, plan, {JOURNAL: journal.to_json(), CLOCK_TIME: day.now}, is_step=False)


def _has_record_set_aside(saved_journal: object) -> bool:
    present = saved_journal.get("present") if isinstance(saved_journal, dict) else None
    return isinstance(present, dict) and bool(present.get("set_aside"))
