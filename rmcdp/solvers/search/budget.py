"""How much of a job's time, or of its iterations, the search has used."""

import time
from collections.abc import Sequence
from dataclasses import replace

from rmcdp.solvers.job import Job
from rmcdp.solvers.search.chain import Chain
from rmcdp.solvers.search.settings import Settings


class Budget:
    def __init__(self, job: Job, settings: Settings) -> None:
        self.deadline, self._settings = job.deadline, settings
        self._work = None if job.iterations is None else job.iterations * settings.work_an_iteration
        self._began = time.monotonic()
        self._work_before: dict[Chain, int] = {}

    def spend(self, work: int) -> None:
        if self._work is not None:
            self._work = max(1, self._work - work)

    def restart(self, chains: Sequence[Chain]) -> float:
        """Makes `progress` count through what is left from now on.

        It returns about how much work that is, for one chain.
        """
        self.spend(max((chain.work - before for chain, before in self._work_before.items()), default=0))
        self._began, self._work_before = time.monotonic(), {chain: chain.work for chain in chains}
        return self._work or max(0.0, self.deadline - self._began) * self._settings.work_a_second

    def progress(self, chain: Chain) -> float:
        """Returns the share of the budget that is spent.

        With iterations, the clock only counts when it is about to cut the search short.
        """
        now = time.monotonic()
        elapsed = (now - self._began) / (self.deadline - self._began) if now < self.deadline else 1
        if self._work is None:
            return elapsed
        return max((chain.work - self._work_before[chain]) / self._work, 4 * elapsed - 3)

    def share(self, job: Job, share: float) -> Job:
        now, iterations = time.monotonic(), job.iterations and max(1, int(job.iterations * share))
        return replace(job, deadline=now + (self.deadline - now) * share, iterations=iterations)
