"""What, in a given plan, keeps a load from starting at a given minute."""

from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from rmcdp.analysis.usage import HORIZON, count_spans, trucks_in_service, trucks_in_use
from rmcdp.model.plan import Delivery, Load, Plan
from rmcdp.model.starts.problem import Problem


class Kind(Enum):
    NOT_OPEN = auto()
    STOPPED = auto()
    NO_TRUCK = auto()
    TRUCK_PROMISED = auto()
    """A truck stands in the yard, but another load needs it before it could be back."""
    BAY = auto()
    STEP = auto()
    HELD = auto()
    """This load could go, but the rest of its pour could not follow as closely."""
    LEFT_LATE = auto()
    """Nothing was in the way, but the minute has passed."""
    SLACK = auto()
    """Nothing is in the way."""


@dataclass(frozen=True)
class Blocker:
    kind: Kind
    sites: tuple[str, ...] = ()
    """Whose loads are in the way."""
    until: int | None = None
    behind: Kind | None = None
    """For `HELD`: what the rest of the pour would run into."""


class Blockers:
    def __init__(self, problem: Problem, plan: Plan) -> None:
        self.problem = problem
        self.loads = plan.loads
        self.starts = np.array([load.load_start for load in self.loads])
        self.bay = count_spans((load.load_start, load.load_end) for load in self.loads)
        fleet = trucks_in_service(problem, plan)
        self.free_trucks = np.full(HORIZON, len(self.loads) + 1) if fleet is None else fleet - trucks_in_use(self.loads)
        self.returns = np.unique([*(load.back for load in self.loads), *problem.truck_ready.values(), HORIZON])

    def at(self, start: int, load: Load, delivery: Delivery) -> Blocker:
        """Why `load` does not start at this earlier minute, with every other load where the plan has it."""
        problem = self.problem
        if start < problem.opens:
            return Blocker(Kind.NOT_OPEN, until=problem.opens)
        if stop_end := self._stop_end(start):
            return Blocker(Kind.STOPPED, until=stop_end)
        if self.free_trucks[start] <= 0:
            back = int(self.returns[np.searchsorted(self.returns, start, "right")])
            return Blocker(Kind.NO_TRUCK, until=min(back, load.load_start))
        # From its planned start on, the load has a truck of its own.
        short = np.flatnonzero(self.free_trucks[start : min(load.load_start, start + _trip(load))] <= 0)
        if short.size:
            return Blocker(Kind.TRUCK_PROMISED, self._sites_starting(start, start + int(short[0]) + 1, load))
        # After the trucks: a free bay would be of no use without one.
        if in_bay := self._sites_starting(start - problem.loading + 1, start + problem.loading, load):
            return Blocker(Kind.BAY, in_bay)
        if behind := self._in_way_of_rest(delivery.loads[load.number - 1 :], load.load_start - start):
            return Blocker(Kind.HELD, behind=behind)
        return Blocker(Kind.LEFT_LATE if start < (problem.now or 0) else Kind.SLACK)

    def _stop_end(self, start: int) -> int | None:
        ends = (end for begin, end in self.problem.stops if begin < start + self.problem.loading and start < end)
        return max(ends, default=None)

    def _sites_starting(self, first: int, end: int, but: Load) -> tuple[str, ...]:
        low, high = np.searchsorted(self.starts, [first, end])
        return tuple(load.site for load in self.loads[low:high] if load is not but)

    def _in_way_of_rest(self, rest: tuple[Load, ...], sooner: int) -> Kind | None:
        """What these loads would run into if all went so many minutes sooner."""
        later = [load.load_start - sooner for load in rest[1:]]
        if not later:
            return None
        if any(self._stop_end(start) for start in later):
            return Kind.STOPPED
        moved = count_spans((load.load_start - sooner, load.back - sooner) for load in rest)
        if ((self.free_trucks + trucks_in_use(rest) < moved) & (moved > 0)).any():
            return Kind.NO_TRUCK
        others = self.bay - count_spans((load.load_start, load.load_end) for load in rest)
        return Kind.BAY if any(others[start : start + self.problem.loading].any() for start in later) else None


def _trip(load: Load) -> int:
    return load.back - load.load_start
