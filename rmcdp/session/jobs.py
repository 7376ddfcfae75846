"""The server's one queue of background work, in which what a user waits for goes first.

A job gives way by being told to stop, and is run again when its turn comes back. Searches keep to a time limit, so one
that was merely paused would come out worse. A job's work must therefore be safe to run twice.
"""

import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, wait
from contextlib import contextmanager, suppress
from enum import Enum, auto
from math import inf
from typing import Any, Generic, TypeVar

from rmcdp.analysis.effort import StoppedError

Result = TypeVar("Result")


class Priority(Enum):
    AWAITED = auto()
    """A user waits for it: a plan, a drop, a quote or a slider's first figures."""
    LONG = auto()
    """It can take hours, as Many days does. So it holds up no other job, and gives way only between its steps."""
    REFINING = auto()
    """It improves figures that are already on screen."""
    ADVICE = auto()
    """Nobody asked for it, as with the remedies."""
    UPKEEP = auto()
    """It brings something stored up to date, such as the site book."""


_GIVES_WAY_TO = {
    Priority.REFINING: (Priority.AWAITED,),
    Priority.ADVICE: (Priority.AWAITED, Priority.REFINING),
    Priority.UPKEEP: (Priority.AWAITED, Priority.REFINING, Priority.ADVICE),
}
_QUIET_SECONDS = {Priority.REFINING: 0.08, Priority.ADVICE: 0.5, Priority.UPKEEP: 0.5}
"""How long a job's turn must last before it begins. The browser shares the processor, and is still drawing."""
_CLICK_SECONDS = 0.8
"""Upkeep is plain Python, and beside it a page draws many times slower. So it rests after any tab's click."""
_POLL_SECONDS = 0.02
FORGET_SECONDS = 150
"""After this long unwanted, a job is not run again. Streamlit lets a lost tab reconnect for two minutes."""


def is_unasked(priority: Priority) -> bool:
    """Whether a page starts such work by itself."""
    return priority in _GIVES_WAY_TO


class JobQueue:
    """Knows what is running. Jobs that need not give way to each other run side by side."""

    def __init__(self) -> None:
        self._running: Counter[Priority] = Counter()
        self._lock = threading.Lock()
        self._last_click = -inf

    def start(
        self, work: "JobFunction[Result]", priority: Priority, is_wanted: Callable[[], bool] = lambda: True
    ) -> "BackgroundJob[Result]":
        """Run `work(job)` on a thread when its turn comes, and only while it is wanted."""
        job = BackgroundJob(self, work, priority, is_wanted)
        threading.Thread(target=job.run, name="rmcdp-job", daemon=True).start()
        return job

    @contextmanager
    def running(self, priority: Priority) -> Iterator[None]:
        """Count the work that the calling thread does meanwhile, so that less urgent jobs give way to it."""
        with self._lock:
            self._running[priority] += 1
        try:
            yield
        finally:
            with self._lock:
                self._running[priority] -= 1

    def note_click(self) -> None:
        """Tell the queue that some tab has been clicked, or begins to draw a page."""
        self._last_click = time.monotonic()

    def is_running(self, priority: Priority) -> bool:
        return self._running[priority] > 0

    def holds_up(self, priority: Priority) -> bool:
        """Whether a job of this priority must give way at present."""
        if priority is Priority.UPKEEP and time.monotonic() - self._last_click < _CLICK_SECONDS:
            return True
        return any(map(self.is_running, _GIVES_WAY_TO.get(priority, ())))


class BackgroundJob(Generic[Result]):
    """The work asks `should_stop` often, may `report` its progress, and must not call Streamlit."""

    def __init__(
        self, queue: JobQueue, work: "JobFunction[Result]", priority: Priority, is_wanted: Callable[[], bool]
    ) -> None:
        self.priority = priority
        self.progress: Any = None
        self.stopped = False
        """The user pressed Stop, so the result is as far as the work got."""
        self.cancelled = False
        """Nobody wants the result, and there is none."""
        self._queue, self._work, self._is_wanted = queue, work, is_wanted
        self._interrupted = False
        self._began = time.monotonic()
        self._future: Future[Result] = Future()

    def should_stop(self) -> bool:
        if not self.stopped and not self._has_turn():
            self._interrupted = True
        return self.stopped or self._interrupted

    def report(self, progress: Any) -> None:
        """Show how far the work has got. A long job also waits here for any work that a user is waiting for."""
        if not self._interrupted:
            self.progress = progress
        while self.priority is Priority.LONG and self._queue.is_running(Priority.AWAITED) and not self.should_stop():
            time.sleep(_POLL_SECONDS)

    def stop(self) -> None:
        """End early, with the best result so far."""
        self.stopped = True

    def cancel(self) -> None:
        """End early, or never begin."""
        self.cancelled = True

    @property
    def seconds(self) -> float:
        """How long ago the work last began."""
        return time.monotonic() - self._began

    def done(self, within: float = 0) -> bool:
        """Whether the job has ended, after waiting up to `within` seconds for that."""
        return bool(wait([self._future], within).done)

    def result(self) -> Result:
        """Wait for the work, and raise what it raised. Raises `CancelledError` if the job was cancelled first."""
        return self._future.result()

    def run(self) -> None:
        """Do the work, and again each time that it is interrupted. The queue calls this on the job's thread."""
        try:
            self._future.set_result(self._uninterrupted_result())
        except Exception as error:
            self._future.set_exception(error)

    def _uninterrupted_result(self) -> Result:
        while True:
            self._wait_for_turn()
            self._interrupted = False
            self._began = time.monotonic()
            with self._queue.running(self.priority), suppress(StoppedError):
                result = self._work(self)
                if not self._interrupted:
                    return result
            if not self._interrupted:
                raise CancelledError

    def _has_turn(self) -> bool:
        return not self.cancelled and self._is_wanted() and not self._queue.holds_up(self.priority)

    def _wait_for_turn(self) -> None:
        last_wanted = last_held_up = time.monotonic()
        while not self.stopped:
            now = time.monotonic()
            if self._is_wanted():
                last_wanted = now
            if self.cancelled or now - last_wanted > FORGET_SECONDS:
                self.cancel()
                raise CancelledError
            if not self._has_turn():
                last_held_up = now
            elif now - last_held_up >= _QUIET_SECONDS.get(self.priority, 0):
                return
            time.sleep(_POLL_SECONDS)


JobFunction = Callable[[BackgroundJob[Result]], Result]

QUEUE = JobQueue()
"""Shared by all tabs, as the processor is."""
