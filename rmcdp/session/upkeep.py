"""Keeping the index of saved days and the site book up to date, in the background."""

import threading
import time
from collections.abc import Callable

from rmcdp.model.faults import InputError
from rmcdp.session.jobs import Job, Priority
from rmcdp.session.tab_jobs import TabJobs
from rmcdp.session.workspace import Workspace
from rmcdp.store.day_index import DayIndex
from rmcdp.store.site_book_file import MOST_DAYS_AT_ONCE, SiteBookFile

UPKEEP = "upkeep"
_SAVE_EVERY_SECONDS = 5
_one_tab_at_a_time = threading.Lock()
"""The next tab then finds the work done."""


def keep_up(jobs: TabJobs, days: Workspace, *, again: bool = False) -> Job[bool]:
    """Give this tab's job, which runs once unless it is asked for `again`. Its result is whether it could save."""
    job = jobs.find(UPKEEP)
    if again and job is not None and job.done() and not job.cancelled and job.result():
        jobs.forget(UPKEEP)
    return jobs.job_for(UPKEEP, days, lambda job: _read_saved_days(days, job.should_stop), Priority.UPKEEP)


def _read_saved_days(days: Workspace, should_stop: Callable[[], bool]) -> bool:
    # The page uses the tab's own copy of the book meanwhile.
    book = SiteBookFile(days.folder)
    with _one_tab_at_a_time:
        while not should_stop() and not _fill_index(days.index, _until_next_save(should_stop)):
            pass
        # A few days are left to the page that needs them, as one may be half typed in another tab.
        if should_stop() or len(book.unread(but_not=days.current.key)) <= MOST_DAYS_AT_ONCE:
            return True
        try:
            while not should_stop() and (keys := book.unread(but_not=days.current.key)):
                book.learn(keys, _until_next_save(should_stop))
        except InputError:
            return False
    return True


def _fill_index(index: DayIndex, should_stop: Callable[[], bool]) -> bool:
    """Read the days that the index lacks, and save it. Returns whether all were read."""
    unread = [
        (day.key, deleted) for deleted in (False, True) for day in index.listed(deleted=deleted) if not day.is_read
    ]
    while unread and not should_stop():
        key, deleted = unread.pop(0)
        index.read(key, deleted=deleted)
    index.save()
    return not unread


def _until_next_save(should_stop: Callable[[], bool]) -> Callable[[], bool]:
    end = time.monotonic() + _SAVE_EVERY_SECONDS
    return lambda: should_stop() or time.monotonic() > end
