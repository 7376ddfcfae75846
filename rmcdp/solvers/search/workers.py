"""Sharing the cores among the search's tasks."""

import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass

Task = Iterator[float]
"""Does a few milliseconds of work at each step, and yields how much, in annealing moves or their like."""

_POLL_SECONDS = 0.03


@dataclass
class Share:
    task: Task
    weight: float
    work: float = 0
    """Done so far. A task that starts with some joins in later."""
    taken: bool = False


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Workers:
    """Always steps the task that is furthest behind its share. Work is counted, not timed, so one thread alone
    does the same on every run."""

    def __init__(self, shares: list[Share], finished: Callable[[], bool]) -> None:
        self.shares, self.finished = shares, finished
        self._lock = threading.Lock()
        self._stopped = False

    def work_alone(self, budget: int, between_steps: Callable[[], bool]) -> None:
        """Runs the tasks in turn on this thread, for so much work. `between_steps` returns whether to stop."""
        spent = 0.0
        while spent < budget and not self.finished() and not between_steps():
            spent += self._step()

    def work_together(self, threads: int, between_steps: Callable[[], bool]) -> None:
        with ThreadPoolExecutor(threads, "rmcdp-search") as pool:
            try:
                workers = [pool.submit(self._work) for _ in range(threads)]
                while not between_steps() and not wait(workers, _POLL_SECONDS, "FIRST_COMPLETED").done:
                    pass
            finally:
                self._stopped = True
        for worker in workers:
            worker.result()

    def _work(self) -> None:
        while not (self._stopped or self.finished()):
            self._step()

    def _step(self) -> float:
        with self._lock:
            share = min((share for share in self.shares if not share.taken), key=lambda s: s.work / s.weight)
            share.taken = True
        work = next(share.task, None)
        if work is None:
            return 0
        share.work += work
        share.taken = False
        return work
