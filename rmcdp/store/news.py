"""What another tab changed, in the two parts that pages differ in showing."""

from enum import Flag, auto

from rmcdp.store.journal import JOURNAL
from rmcdp.store.memory import PRINTED, SET_UP_BEFORE
from rmcdp.store.work import Work


class News(Flag):
    NONE = 0
    DAY = auto()
    """The orders, the settings, or anything else that any page may show."""
    PLAN = auto()
    """The plan, or who has been told of it."""
    ANY = DAY | PLAN


def news_between(before: Work, after: Work) -> News:
    """Give the parts in which two versions of a day differ."""
    news = News.NONE
    names = before.memory.keys() | after.memory.keys()
    remembered = {name for name in names if before.memory.get(name) != after.memory.get(name)}
    if before.draft != after.draft or remembered - {JOURNAL, PRINTED, SET_UP_BEFORE}:
        news |= News.DAY
    if before.accepted != after.accepted or JOURNAL in remembered:
        news |= News.PLAN
    return news
