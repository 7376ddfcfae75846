"""One browser tab's view of the saved days: which is open, and what can be done with the others."""

import datetime
import time
from contextlib import suppress
from typing import Any

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import present_minute
from rmcdp.dayfile.samples import first_sample
from rmcdp.editor.change_times import ChangeTimes, all_entered
from rmcdp.editor.draft import Draft
from rmcdp.editor.edits import next_day, without_events
from rmcdp.editor.sample_parts import has_sample_plants, is_sample
from rmcdp.model.faults import InputError
from rmcdp.session.open_day import OpenDay
from rmcdp.session.titles import day_title
from rmcdp.store.day_index import DayIndex, DaySummary, ListedDay, problem_with_file, summary_of
from rmcdp.store.folder import Folder, new_key
from rmcdp.store.news import News
from rmcdp.store.set_up import CONFIRMED, STEP, blank_work
from rmcdp.store.site_book_file import SiteBookFile
from rmcdp.store.work import Work, fresh_work

LAST_OPENED = "last_opened"
_MOST_READ_AT_ONCE = 8


class Workspace:
    def __init__(self, folder: Folder, wanted: str | None = None) -> None:
        folder.recover()
        self.folder = folder
        self.site_book = SiteBookFile(folder)
        self.index = DayIndex(folder)
        self.notices: list[str] = []
        """Things to say once."""
        self._held: list[OpenDay] = []
        """Days that were left before they could be saved."""
        self._unsaved_preferences: dict[str, Any] = {}
        self._preferences_seen = self._shared_preferences()
        self.current = self._resume(wanted)

    def sync(self, shown: News = News.ANY) -> bool:
        """Save what is new here and take in what other tabs saved. Returns whether a shown part has changed."""
        self.folder.recover()
        for day in (*self._held, self.current):
            day.sync()
        self._held = [day for day in self._held if day.unsaved]
        news, self.current.news = self.current.news & shown, News.NONE
        if news:
            self.notices.append("This day was changed in another tab.")
        # With `unsaved`, an edit is waiting to bring the day back.
        is_deleted = self.current.gone and not self.current.unsaved
        if is_deleted:
            name = day_title(self.current.draft)
            self._show(self._resume())
            self.current.warnings.append(f'"{name}" was deleted elsewhere. Saved days can bring it back.')
        before, self._preferences_seen = self._preferences_seen, self._shared_preferences()
        return bool(news) or is_deleted or before != self._preferences_seen

    def waiting_news(self) -> News:
        """Give what `sync` would find. A preference counts, as one of them decides who is on the call list."""
        if self._shared_preferences() != self._preferences_seen:
            return News.ANY
        return self.current.waiting_news()

    @property
    def unsaved(self) -> list[OpenDay]:
        return [day for day in (*self._held, self.current) if day.unsaved]

    def entries(self, *, deleted: bool = False, wait: bool = True) -> list[ListedDay]:
        """List the days, the last saved first. Without `wait`, only the first few that the index lacks are read."""
        unsaved = {} if deleted else {day.key: ListedDay(day.key, summary_of(day.work)) for day in self.unsaved}
        saved = {day.key: day for day in self.index.listed(deleted=deleted) if day.key not in unsaved}
        unread = [key for key, day in saved.items() if not day.is_read]
        for key in unread if wait else unread[:_MOST_READ_AT_ONCE]:
            saved[key] = self.index.read(key, deleted=deleted)
        return [*unsaved.values(), *saved.values()]

    def open(self, key: str) -> None:
        """Raises `InputError` if the day cannot be read."""
        self._show(self._get(key))

    def add(self, day: Day) -> None:
        """Open a sample or a file as a day of its own. The day that was open stays saved."""
        work = fresh_work(day)
        summaries = self._summaries()
        alike = (key for key, summary in summaries.items() if _may_be_the_same(summary, work.draft))
        same = next((key for key in alike if self._get(key).draft == work.draft), None)
        own_dates = [summary.date or "" for summary in summaries.values() if not summary.is_sample]
        # A file of an earlier day is opened to look back, and has nothing newer than the saved days.
        is_past = day.date is not None and day.date < max(own_dates, default="")
        if not is_past and not is_sample(work.draft):
            work = work.but(changed=all_entered(work.draft, time.time()))
        self._show(self._get(same) if same else self._create(work))

    def new(self, name: str, date: datetime.date) -> None:
        """Open a day with no orders and the user's latest plants and trucks. Without any, it begins with the set-up."""
        self._show(self._create(self.new_work(name, date) or blank_work(name, date)))

    def open_or_begin(self, name: str, date: datetime.date) -> None:
        """Do `new`, unless a day has that date and name already: an order taken on Week may have begun it."""
        for key, summary in self._summaries().items():
            if (summary.name, summary.date) == (name, date.isoformat()):
                self.open(key)
                self.notices.append(f"{day_title(summary)} has been begun already, so it is opened.")
                return
        self.new(name, date)

    def new_work(self, name: str, date: datetime.date) -> Work | None:
        """Give a day with no orders and the user's latest plants and trucks, or None if the user has entered none."""
        if (key := self.set_up_key()) is None:
            return None
        last = self._get(key).work
        work = day_like(last, name, date)
        # A sample's changed plant may be the user's own, or only an experiment.
        return work.but(memory={STEP: 1}) if is_sample(last.draft) else work

    def set_up_key(self) -> str | None:
        """Give the day whose plants, trucks and settings a new day gets."""
        # Where no change tells the days apart, the latest date wins, and then the last saved.
        ranks = {
            key: (not summary.is_sample, summary.plants_changed, summary.date or "")
            for key, summary in self._summaries().items()
            if summary.has_trucks and self._are_own_plants(summary.has_sample_plants, summary.is_sample)
        }
        return max(ranks, key=ranks.__getitem__, default=None)

    def has_own_plants(self, draft: Draft) -> bool:
        return self._are_own_plants(has_sample_plants(draft), is_sample(draft))

    def _are_own_plants(self, are_as_in_a_sample: bool, day_is_a_sample: bool) -> bool:
        return not are_as_in_a_sample or (not day_is_a_sample and self.preference(CONFIRMED) is True)

    def copy(self, key: str, date: datetime.date) -> None:
        """Open the same orders on another date, on which nothing has happened yet."""
        work = self._get(key).work
        copy = fresh_work(work.day)
        for draft in (copy.draft, work.draft):
            copy = copy.with_draft(without_events(draft).but(date=date.isoformat()))
        untouched = work.accepted and present_minute(work.accepted.day) is None
        self._show(self._create(copy.but(accepted=work.accepted if untouched else None, changed=work.changed)))

    def rename(self, key: str, name: str) -> None:
        day = self._get(key)
        day.type(day.draft.but(name=name))
        self._hold(day)

    def delete(self, key: str) -> None:
        try:
            self.folder.delete(key)
        except OSError as error:
            raise InputError(f"The day could not be deleted: {error.strerror}.") from None
        self._held = [day for day in self._held if day.key != key]
        if key == self.current.key:
            self.current = self._resume()

    def restore(self, key: str) -> None:
        try:
            self.folder.restore(key)
        except OSError as error:
            raise InputError(f"The day could not be brought back: {error.strerror}.") from None

    def preference(self, name: str, default: Any = None) -> Any:
        return (self.folder.preferences() | self._unsaved_preferences).get(name, default)

    def set_preference(self, name: str, value: Any) -> None:
        if value != self.preference(name):
            self._unsaved_preferences[name] = value
            with suppress(OSError):
                self.folder.set_preference(name, value)
                del self._unsaved_preferences[name]
                if name != LAST_OPENED:
                    self._preferences_seen[name] = self.folder.preferences().get(name)

    def _shared_preferences(self) -> dict[str, Any]:
        return {name: value for name, value in self.folder.preferences().items() if name != LAST_OPENED}

    def _resume(self, wanted: str | None = None) -> OpenDay:
        """The wanted day, or else today's, or else the last one used; on a first visit, a sample."""
        saved, last = self.folder.saved(), self.preference(LAST_OPENED)
        todays = [] if wanted in saved else sorted(self._todays_keys(), key=lambda key: key != last)
        preferred = [key for key in (wanted, *todays, last) if key in saved]
        warnings = []
        for key in dict.fromkeys(preferred + saved):
            try:
                day = self._load(key)
                break
            except InputError as error:
                warnings.append(
                    f"A saved day could not be opened, and was left as it is. {problem_with_file(key, error)}"
                )
        else:
            day = self._create(fresh_work(first_sample()))
        day.warnings += warnings
        self.set_preference(LAST_OPENED, day.key)
        return day

    def _todays_keys(self) -> list[str]:
        """Of the days that the index lacks, it reads only the last saved and those whose key has today's date."""
        today, index = datetime.date.today().isoformat(), DayIndex(self.folder)
        listed = [
            index.read(day.key) if place < _MOST_READ_AT_ONCE or today in day.key else day
            for place, day in enumerate(index.listed())
        ]
        return [day.key for day in listed if day.summary and day.summary.date == today]

    def _show(self, day: OpenDay) -> None:
        self._hold(self.current)
        self._held = [held for held in self._held if held is not day]
        self.current = day
        self.set_preference(LAST_OPENED, day.key)

    def _hold(self, day: OpenDay) -> None:
        if day.unsaved and day not in self._held:
            self._held.append(day)

    def _get(self, key: str) -> OpenDay:
        return next((day for day in (self.current, *self._held) if day.key == key), None) or self._load(key)

    def _load(self, key: str) -> OpenDay:
        found = self.folder.read(key)
        if found is None:
            raise InputError("That day has been deleted.")
        return OpenDay(self.folder, key, found.work, on_disk=True)

    def _create(self, work: Work) -> OpenDay:
        return OpenDay(self.folder, new_key(work.day), work, on_disk=False)

    def _summaries(self) -> dict[str, DaySummary]:
        """Of the days that can be opened, the last saved first."""
        return {entry.key: entry.summary for entry in self.entries() if entry.summary}


def day_like(last: Work, name: str, date: datetime.date) -> Work:
    """Give a day with no orders, and the plants, trucks and settings of another."""
    work = fresh_work(last.day).but(changed=ChangeTimes(plants=last.changed.plants))
    # First without what is half typed, which a day file cannot hold.
    for draft in (work.draft, last.draft):
        work = work.with_draft(next_day(draft).but(name=name, date=date.isoformat()))
    return work


def in_date_order(entries: list[ListedDay], today: datetime.date) -> list[ListedDay]:
    """Sort days: today and the coming ones, then those with no date, then the past from yesterday backwards."""

    def place(entry: ListedDay) -> tuple[int, int]:
        if entry.summary is None:
            return (1 if entry.problem else 3), 0
        if entry.summary.date is None:
            return 1, 0
        ahead = (datetime.date.fromisoformat(entry.summary.date) - today).days
        return (0, ahead) if ahead >= 0 else (2, -ahead)

    return sorted(entries, key=place)


def _may_be_the_same(summary: DaySummary, draft: Draft) -> bool:
    site_names = tuple(row.name for row in draft.rows)
    return (summary.name, summary.date, summary.site_names) == (draft.name, draft.date, site_names)
