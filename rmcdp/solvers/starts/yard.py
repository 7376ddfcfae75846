"""The bay and the fleet minute by minute, for placing loads one at a time.

Minutes are bits of Python integers, so a yard is immutable and costs nothing to keep for backtracking.
"""

from collections.abc import Iterable, Sequence
from math import ceil
from typing import NamedTuple

from rmcdp.model.amounts import exact
from rmcdp.model.clock import END_OF_TIME
from rmcdp.model.starts.problem import Pour, Problem


def _span(start: int, end: int) -> int:
    start = max(start, 0)
    return ((1 << (end - start)) - 1) << start


class Yard(NamedTuple):
    loading: int
    open_starts: int
    """Bit t: the bay could take a load that starts at t."""
    free_trucks: tuple[int, ...]
    """The count of free trucks in binary, lowest digit first; bit t of each is minute t."""

    @classmethod
    def empty(cls, problem: Problem) -> "Yard":
        trucks = len(problem.truck_ready)
        digits = tuple(-(trucks >> digit & 1) for digit in range(trucks.bit_length()))
        for ready in problem.truck_ready.values():
            digits = _one_fewer(digits, _span(0, ready))
        return cls(problem.loading, sum(1 << slot for slot in problem.slots), digits)

    def earliest(self, not_before: int, trip: int) -> int | None:
        """The first start at which the bay is free, and a truck for the whole trip."""
        any_free = 0
        for digit in self.free_trucks:
            any_free |= digit
        start = not_before
        while ahead := self.open_starts >> start:
            start += (ahead & -ahead).bit_length() - 1
            short = ~(any_free >> start) & _span(0, trip)
            if not short:
                return start
            start += short.bit_length()
        return None

    def with_load(self, start: int, trip: int) -> "Yard":
        return Yard(
            self.loading,
            self.open_starts & ~_span(start - self.loading + 1, start + self.loading),
            _one_fewer(self.free_trucks, _span(start, start + trip)),
        )

    def with_loads(self, starts: Iterable[int], trip: int) -> "Yard":
        yard = self
        for start in starts:
            yard = yard.with_load(start, trip)
        return yard

    def place(self, pour: Pour, beta: float = 1, not_before: Sequence[int] = ()) -> "Placed | None":
        """The whole pour at its earliest, earlier loads held back just enough to keep every gap lawful."""
        gap = pour.min_gap
        if beta != 1:
            gap = max(gap, min(pour.max_gap, ceil(exact(beta) * pour.order.timing.spacing)))
        floors = [*not_before, *[0] * (pour.loads - len(not_before))]
        starts: list[int] = []
        yards = [self]
        while (index := len(starts)) < pour.loads:
            due = starts[-1] + gap if starts else pour.release
            start = yards[-1].earliest(max(due, floors[index]), pour.trip)
            if start is None or (not starts and start > pour.deadline):
                return None
            floors[index] = start
            if starts and start - starts[-1] > pour.max_gap:
                floors[index - 1] = start - pour.max_gap
                starts.pop()
                yards.pop()
            else:
                starts.append(start)
                yards.append(yards[-1].with_load(start, pour.trip))
        return Placed(tuple(starts), yards[-1])

    def take(self, pour: Pour, starts: Sequence[int]) -> "Yard | None":
        """The yard with the pour at exactly these starts, if that is lawful."""
        placed = self.place(pour, not_before=starts) if len(starts) == pour.loads else None
        return placed.yard if placed and placed.starts == tuple(starts) else None


class Placed(NamedTuple):
    starts: tuple[int, ...]
    yard: Yard


def _one_fewer(digits: tuple[int, ...], minutes: int) -> tuple[int, ...]:
    """Binary subtraction, for all the given minutes at once."""
    result = []
    for digit in digits:
        result.append(digit ^ minutes)
        minutes &= ~digit
    return tuple(result)


def is_urgent(pour: Pour) -> bool:
    """Whether the pour is under way or promised, and so cannot wait its turn."""
    return pour.deadline < END_OF_TIME
