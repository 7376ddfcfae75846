"""Any lawful starts for pours that all have deadlines, found by trying loading orders one load at a time."""

from bisect import bisect_left, insort
from collections.abc import Sequence
from typing import NamedTuple

from rmcdp.model.clock import END_OF_TIME
from rmcdp.model.starts.problem import Problem, Starts


class _Loaded(NamedTuple):
    """The yard just after one more load has started."""

    before: "_Loaded | None"
    pour: int
    start: int
    trucks_free: list[int]
    latest: list["_Loaded | None"]
    """Each pour's load before this one."""
    done: list[int]

    def last_of(self, pour: int) -> "_Loaded | None":
        return self if pour == self.pour else self.latest[pour]


def weave(problem: Problem, budget: int, guide: Starts | None = None, ends: Sequence[int] = ()) -> Starts | None:
    """Complete, unless it has to time more than `budget` loads.

    guide: starts whose order is tried first; without one, the most pressing load goes first.
    ends: the latest start of each pour's last load.
    """
    return _Weaver(problem, budget, guide, ends or [END_OF_TIME] * len(problem.pours)).search()


class _Weaver:
    def __init__(self, problem: Problem, budget: int, guide: Starts | None, ends: Sequence[int]) -> None:
        self.problem, self.pours, self.budget, self.guide = problem, problem.pours, budget, guide
        self.limits = [
            [
                min(pour.deadline + k * pour.max_gap, end - (pour.loads - 1 - k) * pour.min_gap)
                for k in range(pour.loads)
            ]
            for pour, end in zip(self.pours, ends, strict=True)
        ]

    def search(self) -> Starts | None:
        count = len(self.pours)
        if not self.problem.truck_ready:
            return None if count else ()
        root = _Loaded(None, -1, -END_OF_TIME, sorted(self.problem.truck_ready.values()), [None] * count, [0] * count)
        stack = [(root, self._choices(root))]
        while stack and self.budget > 0:
            state, choices = stack[-1]
            if not choices:
                return self._starts(state)
            pour = choices.pop()
            if not choices:
                stack.pop()
            if (following := self._load(state, pour)) is not None:
                stack.append((following, self._choices(following)))
        return None

    def _choices(self, state: _Loaded) -> list[int]:
        """The pours with loads left, the one to try first last."""

        def urgency(index: int) -> int:
            done, last = state.done[index], state.last_of(index)
            if self.guide and done < len(self.guide[index]):
                return self.guide[index][done]
            return last.start + self.pours[index].max_gap if last else self.pours[index].deadline

        unfinished = (index for index, pour in enumerate(self.pours) if state.done[index] < pour.loads)
        return sorted(unfinished, key=urgency, reverse=True)

    def _load(self, state: _Loaded, index: int) -> _Loaded | None:
        """One more load at its earliest, with earlier ones held back just enough for every pour to go on."""
        slots, waiting = self.problem.slots, [(index, 0)]
        while waiting:
            self.budget -= 1
            index, floor = waiting.pop()
            pour, last = self.pours[index], state.last_of(index)
            due = last.start + pour.min_gap if last else pour.release
            slot = bisect_left(slots, max(floor, due, self._next_start(state)))
            if slot == len(slots) or slots[slot] > self.limits[index][state.done[index]]:
                return None
            start = slots[slot]
            if last and start - last.start > pour.max_gap:
                waiting.append((index, start))
                state = _unwind(state, last, start - pour.max_gap, waiting)
                continue
            state = self._after(state, index, start)
            if not waiting:
                soonest = self._next_start(state)
                for other, (pour, done) in enumerate(zip(self.pours, state.done, strict=True)):
                    if done == pour.loads:
                        continue
                    if soonest > self.limits[other][done]:
                        return None
                    if (last := state.last_of(other)) and soonest - last.start > pour.max_gap:
                        state = _unwind(state, last, soonest - pour.max_gap, waiting)
                        break
        return state

    def _next_start(self, state: _Loaded) -> int:
        return max(state.start + self.problem.loading, state.trucks_free[0])

    def _after(self, state: _Loaded, index: int, start: int) -> _Loaded:
        trucks, latest, done = state.trucks_free[1:], list(state.latest), list(state.done)
        insort(trucks, start + self.pours[index].trip)
        if state.before is not None:
            latest[state.pour] = state
        done[index] += 1
        return _Loaded(state, index, start, trucks, latest, done)

    def _starts(self, state: _Loaded) -> Starts:
        starts: list[list[int]] = [[] for _ in self.pours]
        while state.before is not None:
            starts[state.pour].append(state.start)
            state = state.before
        return tuple(tuple(reversed(own)) for own in starts)


def _unwind(state: _Loaded, held: _Loaded, not_before: int, waiting: list[tuple[int, int]]) -> _Loaded:
    """Go back to before the load `held`, and queue it and those after it to be timed again."""
    while True:
        assert state.before is not None, "`held` is one of the loads that led to `state`"
        if state is held:
            waiting.append((state.pour, not_before))
            return state.before
        waiting.append((state.pour, state.start))
        state = state.before
