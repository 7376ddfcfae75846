"""The one signature of a solver: `(Problem, Job) -> Outcome`."""

import time
from collections.abc import Callable
from dataclasses import dataclass

from rmcdp.model.starts.problem import Problem, Starts


@dataclass(frozen=True)
class Outcome:
    starts: Starts | None
    lower_bound: int = 0
    """Holds for every lawful plan."""
    impossible: bool = False
    """It is proved that no plan exists."""
    reason: str | None = None
    note: str | None = None


@dataclass(frozen=True)
class Job:
    deadline: float
    """On `time.monotonic()`'s clock; infinite when `iterations` limits the work."""
    seed: int = 0
    iterations: int | None = None
    beta: float = 1
    hint: Starts | None = None
    """Starts from an earlier plan. They may be unlawful or too few: `placement.repair` mends them."""
    report: Callable[[Starts, int], None] = lambda starts, lower_bound: None
    """To be called, from the solver's calling thread, with each better plan or bound."""
    cancelled: Callable[[], bool] = lambda: False

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    def must_stop(self) -> bool:
        return self.seconds_left <= 0 or self.cancelled()


Solver = Callable[[Problem, Job], Outcome]
