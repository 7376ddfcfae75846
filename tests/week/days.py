"""A week of saved days for tests. It begins on a Monday that has yet to come."""

import datetime

import pytest

from rmcdp.week.order_book import OrderBook
from tests.yards import make_yard

TODAY = datetime.date.today()
MON, TUE, WED, THU, FRI, SAT, SUN = (TODAY + datetime.timedelta(14 - TODAY.weekday() + ahead) for ahead in range(7))
PUMPS = [{"name": "Boom", "set_up_minutes": 30, "move_minutes": 30}, {"name": "Line"}]


class Week:
    def __init__(self, days):
        self.days = days

    @property
    def book(self):
        return OrderBook(self.days)

    def add(self, date, *sites, **fields):
        self.days.add(make_yard(*sites, date=date.isoformat(), **fields))
        return self.days.current.key

    def on(self, date):
        return self.book.day_for(date)

    def names(self):
        """The orders of each saved day, from its day file."""
        return {date: [site.name for site in self.on(date).day.sites] for date in self.book.summaries}

    def row_id(self, date, name):
        return next(row.id for row in self.on(date).work.draft.rows if row.name == name)

    def last_step(self):
        return self.days.folder.shared_steps().steps[-1]


@pytest.fixture
def week(new_tab):
    return Week(new_tab())
