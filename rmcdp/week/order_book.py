"""The saved days by date, and the day that an order for a date goes into."""

import calendar
import datetime
from collections import defaultdict
from functools import cached_property

from rmcdp.editor.draft import Draft
from rmcdp.model.faults import InputError
from rmcdp.session.shared_step import DayInStep, StepOnDays
from rmcdp.session.titles import short_date
from rmcdp.session.workspace import Workspace, day_like
from rmcdp.store.day_index import DaySummary, ListedDay
from rmcdp.store.set_up import STEP
from rmcdp.store.work import Work
from rmcdp.week.booked_day import BookedDay, booked_day


class OrderBook:
    """The days that are saved at one moment. A day with no date is not in it."""

    def __init__(self, days: Workspace, today: datetime.date | None = None, *, wait: bool = True) -> None:
        """Without `wait`, a large folder that has not been indexed yet is only read in part."""
        self.days = days
        self.today = today or datetime.date.today()
        self.listed: list[ListedDay] = days.entries(wait=wait)
        self.summaries: dict[datetime.date, dict[str, DaySummary]] = defaultdict(dict)
        """By date and key."""
        for entry in self.listed:
            if entry.summary and entry.summary.date:
                self.summaries[datetime.date.fromisoformat(entry.summary.date)][entry.key] = entry.summary

    def keys_on(self, date: datetime.date) -> list[str]:
        """Of several days with one date, the one that is open comes first, and then the one with most orders."""
        summaries = self.summaries.get(date, {})
        return sorted(summaries, key=lambda key: (key != self.days.current.key, -summaries[key].order_count, key))

    def on(self, date: datetime.date) -> list[BookedDay]:
        return [day for key in self.keys_on(date) if (day := booked_day(self.days.folder, key))]

    def is_working_day(self, date: datetime.date) -> bool:
        """Monday to Friday are. So is a day with orders, and a weekday that had some in both of the last two weeks."""

        def has_orders(weeks_before: int) -> bool:
            summaries = self.summaries.get(date - datetime.timedelta(weeks=weeks_before), {})
            return any(summary.order_count for summary in summaries.values())

        return date.weekday() < calendar.SATURDAY or has_orders(0) or (has_orders(1) and has_orders(2))

    def day_for(self, date: datetime.date, like: Draft | None = None) -> BookedDay | None:
        """Give the day that takes the date's orders, if it is saved. One with the plants of `like` is preferred."""
        for entry in self.listed:
            if entry.problem and entry.key.startswith(date.isoformat()) and not self.keys_on(date):
                raise InputError(f"The saved day for {short_date(date)} cannot be opened. {entry.problem}")
        days = self.on(date)
        alike = (day for day in days if like is None or day.work.draft.plant_names == like.plant_names)
        return next(alike, days[0] if days else None)

    def new_work(self, date: datetime.date, like: Work | None = None) -> Work:
        """Begin a day with the latest set-up, or with that of `like` if the latest has other plants."""
        work = self._empty_day
        if like and not set(like.draft.plant_names) <= set(work.draft.plant_names):
            work = like
        return day_like(work, "", date)

    def day_in_step(self, step: StepOnDays, date: datetime.date, like: Work | None = None) -> DayInStep:
        """Give the date's day to change, begun if need be."""
        if saved := self.day_for(date, like.draft if like else None):
            return step.saved_day(saved.key)
        return step.new_day(self.new_work(date, like))

    def refuse_past(self, date: datetime.date) -> None:
        if date < self.today:
            raise InputError(f"{short_date(date)} {date:%Y} has passed. Choose today or a later date.")

    @cached_property
    def _empty_day(self) -> Work:
        current = self.days.current.work
        work = self.days.new_work("", self.today)
        if work is None and current.memory.get(STEP):
            raise InputError("Enter your plant and trucks first, on the Orders page.")
        # Somebody who has only a sample can try the week with its plants.
        return work or current
