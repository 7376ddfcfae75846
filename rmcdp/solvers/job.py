"""The one signature of a solver: `(Problem, Job) -> Outcome`."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace

from rmcdp.model.problem import Problem, Trip
from rmcdp.model.schedule import Schedule

Hint = tuple[tuple[Trip, ...], ...]
"""For each of the problem's orders, the trips that an earlier plan suggests. They may be unlawful or too few."""


@dataclass(frozen=True)
class Outcome:
    schedule: Schedule | None
    lower_bound: int = 0
    """Holds for every lawful plan."""
    impossible: bool = False
    """It is proved that no plan exists."""
    reason: str | None = None
    note: str | None = None
    unbuffered_cost: int | None = None
    """As in `Plan`."""


def _ignore(schedule: Schedule, lower_bound: int) -> None:
    pass


@dataclass(frozen=True)
class Job:
    deadline: float
    """On `time.monotonic()`'s clock; infinite when `iterations` limits the work."""
    seed: int = 0
    iterations: int | None = None
    beta: float = 1
    hint: Hint | None = None
    """From an earlier plan: `placement.repair` makes a schedule of it."""
    report: Callable[[Schedule, int], None] = _ignore
    """To be called, from the solver's calling thread, with each better plan or bound."""
    cancelled: Callable[[], bool] = lambda: False
    changed: frozenset[int] = frozenset()
    """With a hint: the search may keep to these orders and what lies near them, and leave the rest of the day."""

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    @property
    def is_watched(self) -> bool:
        """If not, a solver need not build schedules for `report`."""
        return self.report is not _ignore

    def unwatched(self) -> "Job":
        return replace(self, report=_ignore)

    def must_stop(self) -> bool:
        return self.seconds_left <= 0 or self.cancelled()


Solver = Callable[[Problem, Job], Outcome]


def latched(cancelled: Callable[[], bool]) -> Callable[[], bool]:
    """Makes a test that stays true once it has been. A Stop that is signalled only once must reach every stage."""
    seen = False

    def check() -> bool:
        nonlocal seen
        seen = seen or cancelled()
        return seen

    return check
