"""How hard to search."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf

from rmcdp.dayfile.day import Day
from rmcdp.model.problem import Problem
from rmcdp.solvers.api import make_job
from rmcdp.solvers.job import Job

ShouldStop = Callable[[], bool]


class StoppedError(Exception):
    """Work was told to stop, and has no result to give."""


def never() -> bool:
    return False


@dataclass(frozen=True)
class Effort:
    """What one search may spend; it ends at whichever limit comes first."""

    seconds: float | None = None
    iterations: int | None = None
    seed: int = 0

    def covers(self, other: "Effort") -> bool:
        limits = ((self.seconds, other.seconds), (self.iterations, other.iterations))
        return self.seed == other.seed and all((mine or inf) >= (theirs or inf) for mine, theirs in limits)

    def halved(self) -> "Effort":
        return Effort(self.seconds and self.seconds / 2, self.iterations and -(-self.iterations // 2), self.seed)

    def job(self, solver: str, should_stop: ShouldStop = never, problem: Problem | None = None) -> Job:
        """Makes a job whose clock starts now. Given the problem, it waits only for the kernels that this needs."""
        return make_job(
            solver, self.seconds, self.seed, iterations=self.iterations, should_stop=should_stop, day=problem
        )


QUICK = Effort(seconds=0.5, iterations=25_000)
THOROUGH = Effort(seconds=4)
FIRST_LOOK = Effort(seconds=0.15, iterations=2000)
"""For the first result after a slider's move. From today's plan it comes within a few percent of the searched one."""
_MOST_ORDERS_FOR_QUICK = 30


def usual_effort(day: Day) -> Effort:
    """Chooses the effort for a what-if by the size of the day.

    A large day takes longer to reach the quality of its accepted plan, without which every change seems a loss.
    """
    return QUICK if len(day.sites) <= _MOST_ORDERS_FOR_QUICK else Effort(seconds=min(3, len(day.sites) / 30))


def slider_effort(day: Day) -> Effort:
    """Chooses the effort after a slider's move. It is less than usual on a large day, as the user is waiting."""
    usual = usual_effort(day)
    return usual if usual == QUICK else Effort(seconds=min(1.5, max(0.5, len(day.sites) / 140)))
