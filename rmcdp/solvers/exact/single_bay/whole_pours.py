"""Whole pours placed at their earliest on a single bay, as `placement.place` does it, but several times as fast.

Trucks are only counted here, which is what makes it quick enough to try every order of the sites.
"""

from math import ceil
from typing import NamedTuple, Self

from rmcdp.model.amounts import exact
from rmcdp.model.schedule import Schedule
from rmcdp.model.timelines import first_from, span, starts_that_touch
from rmcdp.solvers.construct.placement import settled_cost
from rmcdp.solvers.exact.single_bay.view import SingleBay

_TrucksOut = tuple[int, ...]
"""Entry k holds, as bits, the minutes in which more than k trucks are out."""


class BayPlan(NamedTuple):
    """Some of the view's pours. It never changes: placing a pour gives a new one."""

    view: SingleBay
    gaps: dict[int, int]
    """By order, the least time between the starts of its loads."""
    open_starts: int
    trucks_out: _TrucksOut
    starts: dict[int, tuple[int, ...]]
    """By order."""
    cost: int

    @classmethod
    def empty(cls, view: SingleBay, beta: float) -> Self:
        gaps = {
            index: max(pour.min_gap, min(pour.max_gap, ceil(exact(beta) * pour.spacing)))
            for index, pour in view.pours.items()
        }
        open_starts, trucks_out = Schedule(view.problem).open_starts(0, view.loading), _TrucksOut()
        for ready in view.truck_ready:
            if open_starts & span(0, ready):
                trucks_out = _with_one_more(trucks_out, span(0, ready))
        return cls(view, gaps, open_starts, trucks_out, {}, settled_cost(view.problem))

    @property
    def rank(self) -> tuple[int, int, int]:
        """As `Schedule.rank`. Every plan drives the same."""
        return self.cost, max(len(self.trucks_out), self.view.trucks_worked), 0

    def schedule(self) -> Schedule:
        """Makes a schedule of this plan, which must have all the pours."""
        return self.view.schedule(tuple(self.starts[index] for index in self.view.pours))

    def with_order(self, index: int) -> "BayPlan | None":
        """Returns the plan with this order too, its earlier loads held back just enough, or None if it does not fit."""
        view, pour, fleet = self.view, self.view.pours[index], len(self.view.truck_ready)
        starts: list[int] = []
        not_before = [pour.release] * pour.loads
        before_each_load = [(self.open_starts, self.trucks_out)]
        while (number := len(starts)) < pour.loads:
            open_starts, trucks_out = before_each_load[-1]
            no_truck = starts_that_touch(trucks_out[-1], pour.trip) if len(trucks_out) == fleet else 0
            earliest = max(not_before[number], starts[-1] + self.gaps[index]) if starts else not_before[0]
            latest = starts[-1] + pour.max_gap if starts else pour.deadline
            start = first_from(open_starts & ~no_truck, earliest)
            if start is None or (start > latest and not starts):
                return None
            not_before[number] = start
            if start > latest:
                not_before[number - 1] = starts.pop() + start - latest
                before_each_load.pop()
                continue
            starts.append(start)
            open_starts &= ~span(start - view.loading + 1, start + view.loading)
            before_each_load.append((open_starts, _with_one_more(trucks_out, span(start, start + pour.trip))))
        added = view.problem.costs.total(weighted_waiting=pour.cost(starts), truck_minutes=pour.driving)
        return BayPlan(view, self.gaps, *before_each_load[-1], self.starts | {index: tuple(starts)}, self.cost + added)


def _with_one_more(trucks_out: _TrucksOut, minutes: int) -> _TrucksOut:
    counts = list(trucks_out)
    for level, out in enumerate(trucks_out):
        counts[level] = out | minutes
        minutes &= out
        if not minutes:
            return tuple(counts)
    return (*counts, minutes)
