"""The data folder.

    days/KEY.json       a plain day file
    work/KEY.work       the same day again, with the typed text, the accepted plan and what pages remember
    history/KEY.history the steps that Undo can take back
    shared-steps.json   the steps that were taken on the Week page
    saving.json         the days of a save that is under way, if it covers several
    deleted/KEY.json    deleted days
    damaged/            copies of files that could not be read, taken before they are written over
    preferences.json
    site-book.json      the sites that are remembered
    past-tickets/       the times of past exports, a file for each date
    index.json          what the lists show of each day; it is rebuilt from the days
    access/             the office password and the plants' links
    tabs/               what each browser tab shows, for the first edit after a restart

Either the day file or the work file is enough to open a day.
"""

import datetime
import hashlib
import json
import os
import re
import secrets
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from filelock import FileLock

from rmcdp.dayfile.day import FORMAT, Day
from rmcdp.dayfile.files import Warn, day_to_text, json_from_bytes, read_bytes
from rmcdp.dayfile.validate import parse_day
from rmcdp.editor.drafting import draft_of
from rmcdp.model.faults import InputError
from rmcdp.store.disk import move, staged, write_together
from rmcdp.store.history import History, SharedSteps, history_from_bytes
from rmcdp.store.migration import with_stand_in_marked, without_journal_states, work_from_format_1
from rmcdp.store.work import WORK_FORMAT, Work, fresh_work

LOCK_SECONDS = 5
PAST_TICKETS = "past-tickets"


class _TooNewError(InputError):
    """A later release wrote the file. It is sound, so nothing here may mend it."""


@dataclass(frozen=True)
class Found:
    work: Work
    damaged: Path | None = None
    """The one of the day's two files that could not be read."""
    warning: str | None = None
    overtaken: Work | None = None
    """What rmcdp last saved, if another program has changed the day file since."""
    journal_states: Sequence[Any] = ()
    """The steps of Undo in a work file of an earlier format."""
    history: History | None = None
    """None if it was not asked for, or its file is damaged."""


class DayToSave(NamedTuple):
    work: Work
    history: History | None = None
    """With None, the history file is left as it is."""
    damaged: Sequence[Path] = ()
    """Files to copy before they are written over."""


def file_stem(day: Day) -> str:
    """Give the day's date and name, fit for a file name on any system."""
    letters = unicodedata.normalize("NFKD", day.name or "").encode("ascii", "ignore").decode().lower()
    words = "-".join(re.findall(r"[a-z0-9]+", letters))[:40].strip("-")
    return f"{day.date or datetime.date.today()}-{words or 'day'}"


def new_key(day: Day) -> str:
    return f"{file_stem(day)}-{secrets.token_hex(3)}"


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._lock = FileLock(path / "lock", timeout=LOCK_SECONDS)
        self._saving_file = path / "saving.json"
        self._shared_steps_file = path / "shared-steps.json"

    def day_file(self, key: str) -> Path:
        return self.path / "days" / f"{key}.json"

    def work_file(self, key: str) -> Path:
        return self.path / "work" / f"{key}.work"

    def history_file(self, key: str) -> Path:
        return self.path / "history" / f"{key}.history"

    def _deleted_file(self, key: str) -> Path:
        return self.path / "deleted" / f"{key}.json"

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Keeps other tabs and processes out. Raises `OSError` if the folder cannot be written."""
        self.path.mkdir(parents=True, exist_ok=True)
        with self._lock:
            self._finish_saving()
            yield

    def recover(self) -> None:
        """Finish a save of several days that a crash cut short, before any of them is listed."""
        if self.is_half_saved:
            with suppress(OSError), self.locked():
                pass

    @property
    def is_half_saved(self) -> bool:
        return stamp_of(self._saving_file) is not None

    def saved(self, *, deleted: bool = False) -> list[str]:
        """Give the days' keys, the last saved first."""
        times = self.times_saved(deleted=deleted)
        return sorted(times, key=times.__getitem__, reverse=True)

    def times_saved(self, *, deleted: bool = False) -> dict[str, int]:
        """Give the time at which each day's file was written, in nanoseconds, by the day's key."""
        times = {}
        with suppress(OSError):
            for path in (self.path / ("deleted" if deleted else "days")).glob("*.json"):
                with suppress(OSError):
                    times[path.stem] = path.stat().st_mtime_ns
        if deleted:
            # An earlier release left a day in both folders if it was edited after its deletion.
            times = {key: time for key, time in times.items() if not stamp_of(self.day_file(key))}
        return times

    def saved_at(self, key: str) -> datetime.datetime | None:
        stamp = stamp_of(self.day_file(key))
        return datetime.datetime.fromtimestamp(stamp[1] / 1e9) if stamp else None

    def stamp(self, key: str, *, deleted: bool = False) -> tuple[object, ...]:
        """Changes whenever one of the day's files does."""
        day_file = self._deleted_file(key) if deleted else self.day_file(key)
        return stamp_of(day_file), stamp_of(self.work_file(key))

    def whole_stamp(self) -> str:
        """Changes whenever any day, the site book or a preference does."""
        stamps: list[object] = [stamp_of(self.path / name) for name in ("preferences.json", "site-book.json")]
        for name in ("days", "work", "deleted", PAST_TICKETS):
            with suppress(OSError), os.scandir(self.path / name) as files:
                stamps += [(file.name, file.stat().st_mtime_ns, file.stat().st_size) for file in files]
        return hashlib.sha256(ascii(stamps).encode()).hexdigest()

    def read(self, key: str, *, deleted: bool = False, with_history: bool = False) -> Found | None:
        """Read a day, or give None if there is none. Raises `InputError` if neither of its files can be used."""
        with ExitStack() as stack:
            # A full or read-only disk must not stop a day from opening.
            with suppress(OSError):
                stack.enter_context(self.locked())
            day_file = self._deleted_file(key) if deleted else self.day_file(key)
            warnings: list[str] = []
            found = _read_pair(day_file, self.work_file(key), warnings.append) if stamp_of(day_file) else None
            if found is None:
                return None
            work, journal_states = without_journal_states(found.work)
            history = _read_history(self.history_file(key)) if with_history else None
            warning = found.warning or next(iter(warnings), None)
            return replace(found, work=work, warning=warning, journal_states=journal_states, history=history)

    def write(self, key: str, work: Work, history: History | None = None, damaged: Sequence[Path] = ()) -> None:
        """Save a day, after copying its `damaged` files. A deleted day comes back.

        Raises `OSError`, and leaves the last good version in place.
        """
        contents = self._contents(key, DayToSave(work, history, damaged))
        with self.locked():
            write_together(contents)
            with suppress(OSError):
                self._deleted_file(key).unlink()

    def write_days(self, days: Mapping[str, DayToSave], shared_steps: SharedSteps) -> None:
        """Save all these days or none, even across a crash.

        Every file is first written whole beside its place. The list of the days is then put in place before any of
        them, and from that moment whoever locks the folder next finishes the save.

        Raises `OSError`. Unless `is_half_saved`, nothing has then changed.
        """
        contents = {self._saving_file: json.dumps(list(days)).encode()}
        for key, day in days.items():
            contents |= self._contents(key, day)
        contents[self._shared_steps_file] = shared_steps.model_dump_json().encode()
        with self.locked():
            write_together(contents)
            self._saving_file.unlink()

    def shared_steps(self) -> SharedSteps:
        """Give the Week page's steps. A damaged file counts as an empty one, as each day has its own record of them."""
        try:
            return SharedSteps.model_validate_json(self._shared_steps_file.read_bytes())
        except (OSError, ValueError):
            return SharedSteps()

    def _contents(self, key: str, day: DayToSave) -> dict[Path, bytes]:
        contents = {}
        for path in day.damaged:
            contents[self.path / "damaged" / f"{secrets.token_hex(3)}-{path.name}"] = path.read_bytes()
        if day.history is not None:
            contents[self.history_file(key)] = day.history.model_dump_json(exclude_none=True).encode()
        # The work file goes before the day file: `_read_pair` can then finish a save that was cut short.
        contents[self.work_file(key)] = day.work.model_dump_json(exclude_defaults=True).encode()
        contents[self.day_file(key)] = day_to_text(day.work.day).encode()
        return contents

    def _finish_saving(self) -> None:
        if not self.is_half_saved:
            return
        try:
            keys = [Path(key).name for key in json.loads(self._saving_file.read_bytes())]
        except (TypeError, ValueError):
            keys = []
        paths = [path for key in keys for path in (self.history_file(key), self.work_file(key), self.day_file(key))]
        for path in (*paths, self._shared_steps_file):
            if staged(path).exists():
                move(staged(path), path)
        self._saving_file.unlink()

    def damaged_files(self, key: str, found: Found) -> list[Path]:
        """List the files of a day, read with its history, that must be copied before it is saved again."""
        history_file = self.history_file(key)
        # A history that cannot even be copied must not keep the day from being saved.
        is_history_damaged = found.history is None and os.access(history_file, os.R_OK)
        return [path for path in (found.damaged, history_file if is_history_damaged else None) if path]

    def peek(self, key: str, *, deleted: bool = False) -> Work | None:
        """Do `read` without the lock, so that reading hundreds of days holds up nobody's save.

        During a save it may give the version before.
        """
        day_file = self._deleted_file(key) if deleted else self.day_file(key)
        if not stamp_of(day_file):
            return None
        return _read_pair(day_file, self.work_file(key), lambda _: None, is_locked=False).work

    def delete(self, key: str) -> None:
        with self.locked():
            move(self.day_file(key), self._deleted_file(key))

    def restore(self, key: str) -> None:
        with self.locked():
            if not self.day_file(key).exists():
                move(self._deleted_file(key), self.day_file(key))

    def preferences(self) -> dict[str, Any]:
        """Conveniences only, so a damaged file counts as an empty one."""
        try:
            values = json_from_bytes(read_bytes(self.path / "preferences.json"), "preferences.json")
        except InputError:
            return {}
        return values if isinstance(values, dict) else {}

    def set_preference(self, name: str, value: Any) -> None:
        with self.locked():
            content = json.dumps(self.preferences() | {name: value}, indent=2)
            write_together({self.path / "preferences.json": content.encode()})


def stamp_of(path: Path) -> tuple[int, int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ino, status.st_mtime_ns, status.st_size


def _read_pair(day_file: Path, work_file: Path, warn: Warn, *, is_locked: bool = True) -> Found:
    try:
        work = _read_work(work_file) if stamp_of(work_file) else None
    except _TooNewError:
        raise
    except InputError:
        warning = (
            f"{work_file.name} is damaged. The orders were read from the day file; the plan, any half-typed rows "
            "and saved scenarios could not be."
        )
        return Found(fresh_work(_read_day(day_file, warn)), work_file, warning)
    if work is None:
        return Found(fresh_work(_read_day(day_file, warn)))
    if _is_half_saved(day_file, work):
        if is_locked:
            with suppress(OSError):
                staged(day_file).replace(day_file)
        return Found(work)
    # Checking a large day takes longer than reading it, and `peek` gives no warnings.
    if not is_locked and _holds(day_file, work.day):
        return Found(work)
    try:
        day = _read_day(day_file, warn)
    except _TooNewError:
        raise
    except InputError as error:
        warning = f"{day_file.name} is damaged, so its last good version was opened. {error.faults[0].message}"
        return Found(work, day_file, warning)
    # Another program may have changed the day file; then it is the newer one.
    return Found(work) if day == work.day else Found(work.but(day=day, draft=draft_of(day)), overtaken=work)


def _read_history(path: Path) -> History | None:
    try:
        return history_from_bytes(path.read_bytes()) if stamp_of(path) else History()
    except (OSError, ValueError):
        return None


def _is_half_saved(day_file: Path, work: Work) -> bool:
    """Whether a save was cut short between its two files."""
    try:
        return staged(day_file).read_bytes() == day_to_text(work.day).encode()
    except OSError:
        return False


def _holds(day_file: Path, day: Day) -> bool:
    try:
        return bool(json.loads(read_bytes(day_file)) == day.to_json())
    except (RecursionError, ValueError):
        return False


def _read_day(path: Path, warn: Warn) -> Day:
    return parse_day(_unless_newer(json_from_bytes(read_bytes(path), path.name, warn), FORMAT, path))


def _read_work(path: Path) -> Work:
    try:
        # It may outgrow the size limit for users' files.
        data = _unless_newer(json.loads(path.read_bytes()), WORK_FORMAT, path)
        work = work_from_format_1(data) if data["format"] == 1 else Work.model_validate(data)
        return with_stand_in_marked(work) if data["format"] <= 3 else work
    except _TooNewError:
        raise
    except (OSError, RecursionError, ValueError, LookupError, TypeError):
        raise InputError(f"{path.name} is damaged.") from None


def _unless_newer(data: Any, known: int, path: Path) -> Any:
    version = data.get("format") if isinstance(data, dict) else None
    if type(version) is int and version > known:
        raise _TooNewError(f"{path.name} is format {version}; this rmcdp reads up to format {known}. Update rmcdp.")
    return data
