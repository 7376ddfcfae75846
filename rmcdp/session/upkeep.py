"""Keeping the index of saved days and the site book up to date, in the background."""

import threading
import time
from collections import deque
from collections.abc import Callable

from rmcdp.model.faults import InputError
from rmcdp.session.jobs import BackgroundJob, Priority
from rmcdp.session.tab_jobs import TabJobs
from rmcdp.session.workspace import Workspace
from rmcdp.store.day_index import DayIndex
from rmcdp.store.site_book_file import MOST_DAYS_AT_ONCE, SiteBookFile

UPKEEP = "upkeep"
_SAVE_EVERY_SECONDS = 5
_one_tab_at_a_time = threading.Lock()
"""The next tab then finds the work done."""


def keep_up(jobs: TabJobs, days: Workspace, *, again: bool = False) -> BackgroundJob[bool]:
    """Give this tab's job, which runs once unless it is asked for `again`.

    Its progress is the number of days that the index still lacks. Its result is whether the book could be saved.
    """
    job = jobs.find(UPKEEP)
    if again and job is not None and job.done() and not job.cancelled and job.result():
        jobs.forget(UPKEEP)
    return jobs.job_for(UPKEEP, days, lambda job: _read_saved_days(job, days), Priority.UPKEEP)


def _read_saved_days(job: BackgroundJob[bool], days: Workspace) -> bool:
    with _one_tab_at_a_time:
        _fill_index(job, days.index)
        return job.should_stop() or _teach_site_book(job, days)


def _fill_index(job: BackgroundJob[bool], index: DayIndex) -> None:
    unread = deque(
        (day.key, deleted) for deleted in (False, True) for day in index.listed(deleted=deleted) if not day.is_read
    )
    while unread and not job.should_stop():
        key, deleted = unread.popleft()
        index.read(key, deleted=deleted)
        job.report(len(unread))
    # An interrupted job goes on from this tab's copy, and saving would hold up whatever interrupted it.
    if not unread:
        index.save()


def _teach_site_book(job: BackgroundJob[bool], days: Workspace) -> bool:
    # The page uses the tab's own copy of the book meanwhile.
    book = SiteBookFile(days.folder)
    # A few days are left to the page that needs them, as one may be half typed in another tab.
    if len(book.unread(but_not=days.current.key)) <= MOST_DAYS_AT_ONCE:
        return True
    try:
        while not job.should_stop() and (keys := book.unread(but_not=days.current.key)):
            book.learn(keys, _until_next_save(job.should_stop))
    except InputError:
        return False
    return True


def _until_next_save(should_stop: Callable[[], bool]) -> Callable[[], bool]:
    end = time.monotonic() + _SAVE_EVERY_SECONDS
    return lambda: should_stop() or time.monotonic() > end
