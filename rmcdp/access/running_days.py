"""Which saved days a plant is working from just now. Nothing is written, and nothing is planned."""

import datetime
import threading
from contextlib import suppress
from dataclasses import dataclass, replace

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import present_minute
from rmcdp.dispatch.now.clock import clock_time
from rmcdp.model.assemble import UnlawfulPlanError
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Plan
from rmcdp.session.titles import day_title
from rmcdp.session.workspace import LAST_OPENED
from rmcdp.solvers.stated_plan import plan_from_json
from rmcdp.store.day_index import DayIndex, DaySummary
from rmcdp.store.folder import Folder
from rmcdp.store.work import same_to_plan

_MOST_KEPT = 8
_CLOCKS_DIFFER_MINUTES = 5


@dataclass(frozen=True)
class RunningDay:
    title: str
    is_sample: bool
    day: Day
    """As the office has it now."""
    planned: tuple[Day, Plan] | None
    """The plan in force, with the day that it was made for."""
    now: int = 0
    is_ahead: bool = False
    """The office has set a time later than the clock's, and the loads up to then count as gone."""

    @property
    def has_changed_since_planning(self) -> bool:
        return self.planned is not None and self.planned[0] is not self.day

    def has_plant(self, plant: str) -> bool:
        return any(other.name == plant for other in self.day.plants)


class RunningDays:
    """It opens a day's files again only when they have changed, however many screens ask."""

    def __init__(self, folder: Folder) -> None:
        self._folder, self._index, self._lock = folder, DayIndex(folder), threading.Lock()
        self._kept: dict[str, tuple[object, RunningDay]] = {}

    def at(self, plant: str, moment: datetime.datetime) -> list[RunningDay]:
        """Gives yesterday's day while its night pour runs, and today's.

        With neither, it gives the day that the office opened last if that has no date, as a sample has none.
        """
        with self._lock:
            listed = (day if day.is_read else self._index.read(day.key) for day in self._index.listed())
            summaries = {day.key: day.summary for day in listed if day.summary}
            running = []
            for days_back in (1, 0):
                date = (moment.date() - datetime.timedelta(days=days_back)).isoformat()
                days = [self._open(key, summary) for key, summary in summaries.items() if summary.date == date]
                if chosen := _in_use(list(filter(None, days)), plant):
                    running += _at_the_clock(chosen, moment)
            last = str(self._folder.preferences().get(LAST_OPENED))
            is_undated = last in summaries and summaries[last].date is None
            if not running and is_undated and (undated := self._open(last, summaries[last])):
                return [replace(undated, now=present_minute(undated.day) or 0)] if undated.has_plant(plant) else []
            return running

    def _open(self, key: str, summary: DaySummary) -> RunningDay | None:
        stamp = self._folder.stamp(key)
        if key not in self._kept or self._kept[key][0] != stamp:
            work = self._folder.peek(key)
            if work is None:
                return None
            planned = None
            if accepted := work.accepted:
                with suppress(InputError, UnlawfulPlanError):
                    plan = plan_from_json(accepted.day, accepted.plan, stored=True)
                    planned = work.day if same_to_plan(accepted.day, work.day) else accepted.day, plan
            self._kept = dict(list(self._kept.items())[-_MOST_KEPT:])
            self._kept[key] = stamp, RunningDay(day_title(summary), summary.is_sample, work.day, planned)
        return self._kept[key][1]


def _in_use(days: list[RunningDay], plant: str) -> RunningDay | None:
    """Chooses among the days of one date, the last saved first. A trial copy must not displace the day under way."""

    def rank(running: RunningDay) -> tuple[bool, ...]:
        is_under_way = present_minute(running.day) is not None
        return running.has_plant(plant), not running.is_sample, is_under_way, running.planned is not None

    return max(days, key=rank, default=None)


def _at_the_clock(running: RunningDay, moment: datetime.datetime) -> list[RunningDay]:
    if running.planned:
        now = clock_time(running.day, running.planned[1], moment)
    else:
        now = 60 * moment.hour + moment.minute if running.day.date == moment.date().isoformat() else None
    if now is None:
        return []
    set_time = present_minute(running.day) or 0
    return [replace(running, now=max(now, set_time), is_ahead=set_time > now + _CLOCKS_DIFFER_MINUTES)]
