"""Among plans of equal cost, prefer the times that were already announced."""

from collections.abc import Callable, Sequence
from itertools import takewhile

from rmcdp.model.problem import Trip
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.construct.placement import place_cheapest, take
from rmcdp.solvers.hints import hinted_pour
from rmcdp.solvers.job import Hint

_PASSES = 3
_NEIGHBOURS = 3
_RUN_BREAK_MINUTES = 30
_MOST_LOADS_TRIED = 2500
"""Counted, not timed, so that the same seed gives the same plan."""


def keep_announced_times(
    schedule: Schedule,
    announced: Hint,
    *,
    any_cost: bool = False,
    must_stop: Callable[[], bool] = lambda: False,
    most_loads: int = _MOST_LOADS_TRIED,
) -> Schedule:
    """Returns a schedule with loads back at their announced times wherever that is lawful and costs nothing.

    any_cost: also give up gains, by putting whole pours back wherever nothing is in their way.
    most_loads: it gives up after trying so many.
    """
    if must_stop():
        return schedule
    restorer = _Restorer(schedule, announced, any_cost, must_stop, most_loads)
    for _ in range(_PASSES):
        before = restorer.schedule
        for group in restorer.groups():
            restorer.restore_pours(group)
        for index in restorer.changed():
            restorer.restore_loads(index)
        if restorer.schedule is before:
            break
    return restorer.schedule


def _times(trip: Trip) -> tuple[int, int, int]:
    return trip.plant, trip.load_start, trip.unload_start


def loads_moved(pour: Sequence[Trip], announced: Sequence[Trip]) -> int:
    """Counts the loads that are not as announced. An announced load that is no longer in the plan has moved too."""
    missing = max(0, len(announced) - len(pour))
    return missing + sum(_times(trip) != _times(told) for trip, told in zip(pour, announced, strict=False))


class _Restorer:
    def __init__(
        self, schedule: Schedule, announced: Hint, any_cost: bool, must_stop: Callable[[], bool], most_loads: int
    ) -> None:
        self.schedule, self.any_cost, self.must_stop = schedule, any_cost, must_stop
        problem = schedule.problem
        self.announced = {index: hinted_pour(problem, announced, index) for index in problem.open_pours}
        self.loads_left = most_loads
        movable, settled = self.changed(), schedule.copy()
        for index in takewhile(lambda _: not must_stop(), movable):
            settled.remove(index)
        # Only these can go back whole; a new, enlarged or overtaken pour has to find room around them.
        self.restorable = {
            index
            for index in movable
            if self.announced[index] and not must_stop() and take(settled.copy(), index, self.announced[index])
        }

    def changed(self) -> list[int]:
        return [
            index
            for index, told in self.announced.items()
            if list(map(_times, self.schedule.whole_pour(index))) != list(map(_times, told))
        ]

    def _starts(self, index: int) -> list[int]:
        return [trip.load_start for trip in self.schedule.whole_pour(index) or self.announced[index]]

    def groups(self) -> list[list[int]]:
        """Pours that may have traded places: all of them, each run that overlaps in time, near pairs, and each one."""
        by_time = sorted(self.changed(), key=lambda index: self._starts(index)[0])
        runs: list[list[int]] = []
        for index in by_time:
            if not runs or self._starts(index)[0] > max(self._starts(i)[-1] for i in runs[-1]) + _RUN_BREAK_MINUTES:
                runs.append([])
            runs[-1].append(index)
        pairs = [[a, b] for place, a in enumerate(by_time) for b in by_time[place + 1 : place + 1 + _NEIGHBOURS]]
        return [by_time, *runs, *pairs, *([index] for index in by_time)]

    def restore_pours(self, group: list[int]) -> None:
        pours, announced = {index: self.schedule.whole_pour(index) for index in group}, self.announced
        back = [index for index in group if index in self.restorable]
        others = [index for index in group if index not in back]
        if not any(loads_moved(pours[index], announced[index]) for index in back):
            return
        if not others and not self.any_cost and self._waits_longer({index: announced[index] for index in back}):
            return
        if (trial := self._without(group)) and all(take(trial, index, announced[index]) for index in back):
            for index in others:
                if not take(trial, index, pours[index]) and (self.any_cost or not place_cheapest(trial, index)):
                    return
            self._adopt(trial, group, self.any_cost)

    def restore_loads(self, index: int) -> None:
        """Put back runs of one pour's loads, the longest first."""
        wanted = self.announced[index]
        for first in range(len(wanted)):
            for end in sorted({len(wanted), len(wanted) - 1, first + 2, first + 1}, reverse=True):
                planned = self.schedule.whole_pour(index)
                mixed = planned[:first] + wanted[first:end] + planned[end:]
                if (
                    end <= first
                    or loads_moved(mixed, wanted) >= loads_moved(planned, wanted)
                    or self._waits_longer({index: mixed})
                ):
                    continue
                if (trial := self._without([index])) and take(trial, index, mixed):
                    self._adopt(trial, [index], any_cost=False)

    def _waits_longer(self, pours: dict[int, Sequence[Trip]]) -> bool:
        """A quick refusal, where waiting is all that costs."""
        schedule = self.schedule
        has_followers = any(len(schedule.problem.in_turn[index]) > 1 for index in pours)
        if has_followers or not schedule.problem.costs.counts_only_waiting:
            return False
        waiting = schedule.weighted_waiting
        return sum(waiting(index, pour) - waiting(index, schedule.pours[index]) for index, pour in pours.items()) > 0

    def _without(self, group: list[int]) -> Schedule | None:
        """None once the work allowed is spent."""
        if self.loads_left <= 0 or self.must_stop():
            return None
        trial = self.schedule.copy()
        for index in group:
            self.loads_left -= len(trial.whole_pour(index))
            trial.remove(index)
        return trial

    def _adopt(self, trial: Schedule, group: list[int], any_cost: bool) -> None:
        new, old = (
            sum(loads_moved(schedule.whole_pour(i), self.announced[i]) for i in group)
            for schedule in (trial, self.schedule)
        )
        if new < old and trial.is_complete and (any_cost or trial.cost <= self.schedule.cost):
            self.schedule = trial
