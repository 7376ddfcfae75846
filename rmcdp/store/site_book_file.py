"""The site book in the data folder."""

import datetime
import json
import secrets
from collections.abc import Callable, Iterable
from contextlib import suppress

from rmcdp.dayfile.fields import split_key
from rmcdp.editor.cells import value_of
from rmcdp.editor.change_times import CellTimes
from rmcdp.editor.drafting import draft_of
from rmcdp.editor.site_book.book import BOOK_FIELDS, BOOK_FORMAT, SiteBook
from rmcdp.editor.site_book.edits import learned
from rmcdp.model.faults import InputError
from rmcdp.model.limits import MAX_VALUES
from rmcdp.store.disk import write_together
from rmcdp.store.folder import Folder, stamp_of
from rmcdp.store.work import Work

MAX_BOOK_BYTES = 30_000_000
"""A full book, with every cell of 30 plants filled in, takes less than this."""
MOST_DAYS_AT_ONCE = 10
"""A page learns from this many days as it draws. More are left to the background."""


class SiteBookFile:
    def __init__(self, folder: Folder) -> None:
        self._folder, self._path = folder, folder.path / "site-book.json"
        self._book = SiteBook(format=BOOK_FORMAT)
        self._stamp: object = None
        self._is_damaged = self._is_newer = False
        self.warning: str | None = None

    def read(self) -> SiteBook:
        """Read the book. A file that cannot be used counts as an empty one."""
        if (stamp := stamp_of(self._path)) != self._stamp:
            self._book, self._is_damaged, self._is_newer = SiteBook(format=BOOK_FORMAT), False, False
            try:
                self._book = self._parsed(self._data()) if stamp else self._book
            except OSError:
                # Perhaps only held by another program, so it is tried again and never written over.
                return self._book
            except (ValueError, LookupError, TypeError, RecursionError):
                self._is_damaged = True
                self.warning = (
                    "The site book's file was damaged, so the book starts again from your saved days. "
                    'A copy of the file is in the folder "damaged".'
                )
            self._stamp = stamp
        return self._book

    def _data(self) -> dict[str, object]:
        with self._path.open("rb") as file:
            content = file.read(MAX_BOOK_BYTES + 1)
        if len(content) > MAX_BOOK_BYTES or content.count(b"{") + content.count(b"[") > MAX_VALUES:
            raise ValueError
        return json.loads(content)

    def _parsed(self, data: dict[str, object]) -> SiteBook:
        if type(data["format"]) is int and data["format"] > BOOK_FORMAT:
            self._is_newer = True
            self.warning = (
                f"The site book is format {data['format']}; this rmcdp reads up to format {BOOK_FORMAT}. Update rmcdp."
            )
            return SiteBook(format=BOOK_FORMAT)
        book = SiteBook.model_validate(data)
        if any(split_key(key)[0] not in BOOK_FIELDS for site in book.sites for key in site.cells):
            raise ValueError
        return book.upgraded()

    def change(self, change: Callable[[SiteBook], SiteBook]) -> None:
        """Raises `InputError`, and leaves the book as it was."""
        try:
            with self._folder.locked():
                book = self.read()
                if self._is_newer or self._stamp != stamp_of(self._path):
                    raise InputError(self.warning or "The site book's file cannot be read just now.")
                changed = change(book)
                copy = self._folder.path / "damaged" / f"{secrets.token_hex(3)}-{self._path.name}"
                contents = {copy: self._path.read_bytes()} if self._is_damaged else {}
                write_together(contents | {self._path: changed.model_dump_json(exclude_defaults=True).encode()})
                self._book, self._stamp, self._is_damaged = changed, stamp_of(self._path), False
        except OSError as error:
            cause = error.strerror or "another program is using the folder"
            raise InputError(f"The site book could not be saved: {cause}.") from None

    def catch_up(self, but_not: str | None = None) -> SiteBook:
        """Give the book, after learning from the saved days that have changed, if they are few."""
        keys = self.unread(but_not)
        if 0 < len(keys) <= MOST_DAYS_AT_ONCE:
            with suppress(InputError):
                self.learn(keys)
        return self.read()

    def unread(self, but_not: str | None = None) -> list[str]:
        """List the days that have changed since the book learned from them, the first saved first.

        but_not: the day being typed, whose names may yet be mended.
        """
        days_read, written = self.read().days_read, self._folder.times_saved()
        keys = [key for key, time in written.items() if key != but_not and days_read.get(key) != time]
        return sorted(keys, key=written.__getitem__)

    def learn(self, keys: Iterable[str], should_stop: Callable[[], bool] = lambda: False) -> None:
        """Learn from these saved days, and save the book. Raises `InputError` if it cannot be saved.

        The folder is not locked meanwhile. If somebody else changes the book first, the days stay unread.
        """
        before = book = self.read()
        written = self._folder.times_saved()
        days_read = {key: time for key, time in before.days_read.items() if key in written}
        for key in filter(written.__contains__, keys):
            with suppress(InputError):
                if work := self._folder.peek(key):
                    saved = datetime.date.fromtimestamp(written[key] / 1e9).isoformat()
                    book = learned(book, work.day, work.day.date or saved, key, _times_entered(work))
            days_read[key] = written[key]
            if should_stop():
                break
        self.change(lambda on_disk: book.but(days_read=days_read) if on_disk is before else on_disk)


def _times_entered(work: Work) -> dict[str, CellTimes]:
    """By order. While a row has a problem the day keeps its old figures, which must not pass for the new ones."""
    typed, units = {row.name: row for row in work.draft.rows}, work.draft.units
    times = {}
    for saved in draft_of(work.day).rows:
        if row := typed.get(saved.name):
            entered = work.changed.orders.get(row.id, {}).items()
            times[row.name] = {
                key: at for key, at in entered if value_of(row, key, units) == value_of(saved, key, units)
            }
    return times
