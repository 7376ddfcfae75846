"""What another tab changed, in the two parts that pages differ in showing."""

from enum import Flag, auto

from rmcdp.store.accepted import trips_in
from rmcdp.store.journal import JOURNAL
from rmcdp.store.memory import CLOCK_TIME, PRINTED, SET_UP_BEFORE
from rmcdp.store.work import Work

_MOVED_BY_TIME = ("now", "dispatched", "transfers", "call_in")


class News(Flag):
    NONE = 0
    DAY = auto()
    """The orders, the settings, or anything else that any page may show."""
    PLAN = auto()
    """The plan, or who has been told of it."""
    ANY = DAY | PLAN
    TIME = auto()
    """Only the time of today's day has moved on. No page is out of date for that."""


def news_between(before: Work, after: Work) -> News:
    """Give the parts in which two versions of a day differ."""
    news = News.NONE
    names = before.memory.keys() | after.memory.keys()
    remembered = {name for name in names if before.memory.get(name) != after.memory.get(name)}
    if before.draft != after.draft or remembered - {JOURNAL, PRINTED, SET_UP_BEFORE}:
        news |= News.DAY
    if before.accepted != after.accepted or JOURNAL in remembered:
        news |= News.PLAN
    return News.TIME if news and _only_the_clock_ran(before, after) else news


def _only_the_clock_ran(before: Work, after: Work) -> bool:
    """A time that was set by hand is news."""
    now = after.day.now
    has_run = now not in (None, before.day.now) and now == after.memory.get(CLOCK_TIME)
    return has_run and _apart_from_the_time(before) == _apart_from_the_time(after)


def _apart_from_the_time(work: Work) -> list[object]:
    rest = {name: value for name, value in work.draft.rest.items() if name not in _MOVED_BY_TIME}
    journal = work.memory.get(JOURNAL)
    drivers = work.day.call_in.drivers if work.day.call_in else None
    return [
        work.draft.but(rest=rest, under_way=None),
        work.accepted and trips_in(work.accepted.plan),
        [(fact.ticket, fact.observed) for fact in work.day.dispatched if fact.is_observed],
        drivers and [driver for driver in drivers if not driver.pending],
        journal | {"present": None} if isinstance(journal, dict) else None,
        {name: value for name, value in work.memory.items() if name not in (JOURNAL, CLOCK_TIME)},
    ]
