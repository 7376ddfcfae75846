"""Among plans of equal cost, prefer the times that were already announced."""

from collections.abc import Sequence

from rmcdp.model.clock import END_OF_TIME
from rmcdp.model.starts.problem import Problem, Starts
from rmcdp.solvers.starts.yard import Yard

_PASSES = 3
_NEIGHBOURS = 3
_RUN_BREAK_MINUTES = 30


def keep_announced_times(problem: Problem, starts: Starts, announced: Starts, *, any_cost: bool = False) -> Starts:
    """Move loads back to their announced times wherever that is lawful and costs nothing.

    any_cost: also give up gains, by putting whole pours back wherever nothing is in their way.
    """
    steadier = _Steadier(problem, starts, announced)
    for _ in range(_PASSES):
        before = list(steadier.current)
        for group in steadier.groups():
            steadier.restore_pours(group, any_cost)
        for index in steadier.changed():
            steadier.restore_loads(index)
        if steadier.current == before:
            break
    return tuple(steadier.current)


def yard_without(problem: Problem, starts: Sequence[Sequence[int]], absent: Sequence[int]) -> Yard:
    """The yard with every pour in it but those."""
    yard = Yard.empty(problem)
    for index, (pour, own) in enumerate(zip(problem.pours, starts, strict=True)):
        if index not in absent:
            yard = yard.with_loads(own, pour.trip)
    return yard


class _Steadier:
    def __init__(self, problem: Problem, starts: Starts, announced: Starts) -> None:
        self.pours, self.announced, self.current = problem.pours, announced, list(starts)
        self.movable = [index for index, own in enumerate(starts) if own != announced[index]]
        self.settled = yard_without(problem, starts, self.movable)
        # Only these can go back whole; a new, enlarged or overtaken pour has to find room around them.
        self.restorable = {index for index in self.movable if self.settled.take(self.pours[index], announced[index])}

    def changed(self) -> list[int]:
        return [index for index in self.movable if self.current[index] != self.announced[index]]

    def groups(self) -> list[list[int]]:
        """Pours that may have traded places: all of them, each run that overlaps in time, near pairs, and each one."""
        by_time = sorted(self.changed(), key=lambda index: self.current[index][0])
        runs: list[list[int]] = []
        for index in by_time:
            if not runs or self.current[index][0] > max(self.current[i][-1] for i in runs[-1]) + _RUN_BREAK_MINUTES:
                runs.append([])
            runs[-1].append(index)
        pairs = [[a, b] for place, a in enumerate(by_time) for b in by_time[place + 1 : place + 1 + _NEIGHBOURS]]
        return [by_time, *runs, *pairs, *([index] for index in by_time)]

    def restore_pours(self, group: list[int], any_cost: bool) -> None:
        pours, current = self.pours, self.current
        trial = {index: self.announced[index] for index in group if index in self.restorable}
        if all(current[index] == own for index, own in trial.items()):
            return
        floating = [index for index in group if index not in trial]
        if not floating and not any_cost and self._extra_cost(trial) > 0:
            return
        yard = self._around(group) if floating else self._around(group, *self._span(group))
        for index, own in trial.items():
            if (taken := yard.take(pours[index], own)) is None:
                return
            yard = taken
        for index in floating:
            if (taken := yard.take(pours[index], current[index])) is not None:
                yard = taken
            elif not any_cost and (placed := yard.place(pours[index])) is not None:
                trial[index], yard = placed
            else:
                return
        more_moved = sum(self._moved(index, own) - self._moved(index, current[index]) for index, own in trial.items())
        if more_moved < 0 and (any_cost or self._extra_cost(trial) <= 0):
            for index, own in trial.items():
                current[index] = own

    def restore_loads(self, index: int) -> None:
        """Put back runs of one pour's loads, the longest first."""
        pour, wanted = self.pours[index], self.announced[index]
        if not wanted:
            return
        yard = self._around([index], *self._span([index]))
        for first in range(len(wanted)):
            for end in sorted({len(wanted), len(wanted) - 1, first + 2, first + 1}, reverse=True):
                own = self.current[index]
                trial = own[:first] + wanted[first:end] + own[end:]
                if trial != own and pour.cost(trial) <= pour.cost(own) and yard.take(pour, trial):
                    self.current[index] = trial

    def _span(self, group: list[int]) -> tuple[int, int]:
        """The minutes in which these pours hold trucks, at their present or their announced times."""
        trips = [(start, self.pours[i].trip) for i in group for start in (*self.current[i], *self.announced[i])]
        return min(start for start, _ in trips), max(start + trip for start, trip in trips)

    def _around(self, absent: list[int], first: int = 0, last: int = 2 * END_OF_TIME) -> Yard:
        """The yard without these pours, true between the two minutes. Leaving out the rest is what saves time."""
        yard = self.settled
        for index in self.movable:
            if index not in absent:
                trip = self.pours[index].trip
                yard = yard.with_loads((start for start in self.current[index] if first - trip < start < last), trip)
        return yard

    def _extra_cost(self, trial: dict[int, tuple[int, ...]]) -> int:
        return sum(self.pours[i].cost(own) - self.pours[i].cost(self.current[i]) for i, own in trial.items())

    def _moved(self, index: int, own: tuple[int, ...]) -> int:
        return sum(start != told for start, told in zip(own, self.announced[index], strict=False))
