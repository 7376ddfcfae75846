"""One browser tab's view of the saved days: which is open, and what can be done with the others."""

import datetime
import time
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import present_minute
from rmcdp.dayfile.samples import first_sample
from rmcdp.editor.change_times import ChangeTimes, all_entered
from rmcdp.editor.draft import Draft, filled
from rmcdp.editor.edits import next_day, without_events
from rmcdp.editor.sample_parts import has_sample_plants, is_sample
from rmcdp.model.faults import InputError
from rmcdp.session.open_day import OpenDay
from rmcdp.store.folder import Folder, new_key
from rmcdp.store.news import News
from rmcdp.store.set_up import CONFIRMED, STEP, blank_work
from rmcdp.store.site_book_file import SiteBookFile
from rmcdp.store.work import Work, fresh_work

_LAST_OPENED = "last_opened"


@dataclass(frozen=True)
class ListedDay:
    """A line in the list of saved days. It has a draft, or the reason why it cannot be opened."""

    key: str
    draft: Draft | None
    problem: str | None = None
    plants_changed: float = 0


class Workspace:
    def __init__(self, folder: Folder, wanted: str | None = None) -> None:
        self.folder = folder
        self.site_book = SiteBookFile(folder)
        self.notices: list[str] = []
        """Things to say once."""
        self._held: list[OpenDay] = []
        """Days that were left before they could be saved."""
        self._unsaved_preferences: dict[str, Any] = {}
        self._entries: dict[tuple[str, object], ListedDay] = {}
        self._preferences_seen = self._shared_preferences()
        self.current = self._resume(wanted)

    def sync(self, shown: News = News.ANY) -> bool:
        """Save what is new here and take in what other tabs saved. Returns whether a shown part has changed."""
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
        """What `sync` would find. A preference counts, as one of them decides who is on the call list."""
        if self._shared_preferences() != self._preferences_seen:
            return News.ANY
        return self.current.waiting_news()

    @property
    def unsaved(self) -> list[OpenDay]:
        return [day for day in (*self._held, self.current) if day.unsaved]

    def entries(self, *, deleted: bool = False) -> list[ListedDay]:
        """The last saved first."""
        unsaved = [] if deleted else [_entry_of(day.key, day.work) for day in self.unsaved]
        keys = [key for key in self.folder.saved(deleted=deleted) if all(key != entry.key for entry in unsaved)]
        return unsaved + [self._entry(key, deleted) for key in keys]

    def open(self, key: str) -> None:
        """Raises `InputError` if the day cannot be read."""
        self._show(self._get(key))

    def add(self, day: Day) -> None:
        """Open a sample or a file as a day of its own. The day that was open stays saved."""
        work = fresh_work(day)
        same = next((entry.key for entry in self.entries() if entry.draft == work.draft), None)
        own_dates = [entry.draft.date or "" for entry in self.entries() if entry.draft and not is_sample(entry.draft)]
        # A file of an earlier day is opened to look back, and has nothing newer than the saved days.
        is_past = day.date is not None and day.date < max(own_dates, default="")
        if not is_past and not is_sample(work.draft):
            work = work.but(changed=all_entered(work.draft, time.time()))
        self._show(self._get(same) if same else self._create(work))

    def new(self, name: str, date: datetime.date) -> None:
        """No orders, and the user's own plants and trucks as last changed. Without any, it begins with the set-up."""
        # Where no change tells the days apart, the latest date wins, and then the last saved.
        ranks = {
            entry.key: (not is_sample(entry.draft), entry.plants_changed, entry.draft.date or "")
            for entry in self.entries()
            if entry.draft and filled(entry.draft.trucks) and self.has_own_plants(entry.draft)
        }
        if not ranks:
            self._show(self._create(blank_work(name, date)))
            return
        last = self._get(max(ranks, key=ranks.__getitem__)).work
        work = fresh_work(last.day).but(changed=ChangeTimes(plants=last.changed.plants))
        # First without what is half typed, which a day file cannot hold.
        for draft in (work.draft, last.draft):
            work = work.with_draft(next_day(draft).but(name=name, date=date.isoformat()))
        # A sample's changed plant may be the user's own, or only an experiment.
        self._show(self._create(work.but(memory={STEP: 1}) if is_sample(last.draft) else work))

    def has_own_plants(self, draft: Draft) -> bool:
        return not has_sample_plants(draft) or (self.preference(CONFIRMED) is True and not is_sample(draft))

    def copy(self, key: str, date: datetime.date) -> None:
        """The same orders on another date, on which nothing has happened yet."""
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
                if name != _LAST_OPENED:
                    self._preferences_seen[name] = self.folder.preferences().get(name)

    def _shared_preferences(self) -> dict[str, Any]:
        return {name: value for name, value in self.folder.preferences().items() if name != _LAST_OPENED}

    def _resume(self, wanted: str | None = None) -> OpenDay:
        """The wanted day, or the last one used; on a first visit, a sample."""
        saved = self.folder.saved()
        preferred = [key for key in (wanted, self.preference(_LAST_OPENED)) if key in saved]
        warnings = []
        for key in dict.fromkeys(preferred + saved):
            try:
                day = self._load(key)
                break
            except InputError as error:
                warnings.append(f"A saved day could not be opened, and was left as it is. {_with_file(key, error)}")
        else:
            day = self._create(fresh_work(first_sample()))
        day.warnings += warnings
        self.set_preference(_LAST_OPENED, day.key)
        return day

    def _show(self, day: OpenDay) -> None:
        self._hold(self.current)
        self._held = [held for held in self._held if held is not day]
        self.current = day
        self.set_preference(_LAST_OPENED, day.key)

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

    def _entry(self, key: str, deleted: bool) -> ListedDay:
        version = key, self.folder.stamp(key)
        if version not in self._entries:
            try:
                found = self.folder.read(key, deleted=deleted)
                self._entries[version] = _entry_of(key, found.work) if found else ListedDay(key, None, "It is gone.")
            except InputError as error:
                self._entries[version] = ListedDay(key, None, _with_file(key, error))
        return self._entries[version]


def _entry_of(key: str, work: Work) -> ListedDay:
    return ListedDay(key, work.draft, plants_changed=work.changed.plants)


def day_title(draft: Draft) -> str:
    """Such as "Quarry Lane plant, Mon 1 Jun 2026"."""
    date = datetime.date.fromisoformat(draft.date) if draft.date else None
    parts = [draft.name.strip(), f"{date:%a} {date.day} {date:%b %Y}" if date else ""]
    return ", ".join(filter(None, parts)) or "Unnamed day"


def _with_file(key: str, error: InputError) -> str:
    message = error.faults[0].message
    return message if key in message else f"{key}.json: {message}"
