"""The jobs that one browser tab wants. They end when it closes."""

import time
from collections.abc import Callable
from typing import Any

from rmcdp.session.jobs import QUEUE, BackgroundJob, JobFunction, JobQueue, Priority, Result, is_unasked

RECONNECT_SECONDS = 4
"""A tab that has lost its connection for less than this is not taken to be closed."""


class TabJobs:
    def __init__(self, is_connected: Callable[[], bool] = lambda: True, queue: JobQueue = QUEUE) -> None:
        self._is_connected, self._queue = is_connected, queue
        self._lost_at: float | None = None
        self._named: dict[str, tuple[object, BackgroundJob[Any]]] = {}
        self._on_page: set[str] = set()
        """The names that the page has asked for since it last began to draw."""

    def start(self, work: JobFunction[Result], priority: Priority) -> BackgroundJob[Result]:
        """Start a job that the caller keeps."""
        return self._queue.start(work, priority, self._is_open)

    def job_for(
        self, name: str, inputs: object, work: JobFunction[Result], priority: Priority
    ) -> BackgroundJob[Result]:
        """Give the job of this name, started if need be. One that was started for other inputs is replaced.

        Unasked work goes on only if the page asks for it each time that it draws.
        """

        def is_wanted() -> bool:
            return self._is_open() and (name in self._on_page or not is_unasked(priority))

        self._on_page.add(name)
        started_for, job = self._named.get(name, (None, None))
        if job is None or job.cancelled or started_for != inputs:
            self.forget(name)
            job = self._queue.start(work, priority, is_wanted)
            self._named[name] = inputs, job
        return job

    def find(self, name: str) -> BackgroundJob[Any] | None:
        return self._named.get(name, (None, None))[1]

    def forget(self, name: str) -> None:
        """Cancel the job of this name, and drop its result."""
        _, job = self._named.pop(name, (None, None))
        if job is not None:
            job.cancel()

    def begin_page(self) -> None:
        """Hold back this tab's unasked work until the page that is about to draw asks for it again."""
        self._on_page.clear()
        self._queue.note_click()

    def _is_open(self) -> bool:
        if self._is_connected():
            self._lost_at = None
            return True
        lost_at = self._lost_at = self._lost_at or time.monotonic()
        return time.monotonic() - lost_at < RECONNECT_SECONDS
