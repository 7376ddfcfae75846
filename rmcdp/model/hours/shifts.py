"""A driver's shift: its rules, and the shift that a truck's tour makes. The search has a compiled twin of this."""

from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from rmcdp.model.clock import NO_LIMIT
from rmcdp.model.trip import Trip

if TYPE_CHECKING:
    from rmcdp.model.problem import Problem


class ShiftRules(NamedTuple):
    longest: int = NO_LIMIT
    break_minutes: int = 0
    break_from: int = 0
    break_by: int = 0
    """The break begins between these two times."""
    min_paid: int = 0
    overtime_after: int = NO_LIMIT

    def needs_break(self, start: int, end: int) -> bool:
        return bool(self.break_minutes) and start < self.break_from and end > self.break_by + self.break_minutes

    def break_in(self, arrives: int, loads: int) -> int | None:
        """Returns when the break begins in this wait at a plant, or None if the wait has no room for it."""
        begins = max(arrives, self.break_from)
        return begins if begins <= min(self.break_by, loads - self.break_minutes) else None


NO_RULES = ShiftRules()


class Shift(NamedTuple):
    """From leaving home until the truck is home."""

    start: int
    end: int
    rules: ShiftRules
    break_start: int | None = None
    """None where no break is needed, or there is no room for one."""

    @property
    def minutes(self) -> int:
        return self.end - self.start

    @property
    def paid_minutes(self) -> int:
        return max(self.minutes, self.rules.min_paid)

    @property
    def overtime_minutes(self) -> int:
        return max(0, self.minutes - self.rules.overtime_after)

    @property
    def is_too_long(self) -> bool:
        return self.minutes > self.rules.longest

    @property
    def misses_break(self) -> bool:
        return self.break_start is None and self.rules.needs_break(self.start, self.end)

    @property
    def is_lawful(self) -> bool:
        return not self.is_too_long and not self.misses_break


def shift_of(problem: "Problem", index: int, tour: Sequence[Trip]) -> Shift | None:
    """Works out the shift of the truck with this index. It is None for a driver who stays at home.

    tour: all of the truck's trips in turn, those that have left included.
    """
    truck = problem.trucks[index]
    if not tour:
        return None if truck.called_for is None else Shift(truck.called_for, truck.called_for, truck.shift)
    start = problem.shift_start(index, tour[0])
    home = problem.leg(index, tour[-1], truck.home)
    end = max(start, home.arrive if home else problem.back_at_own_plant(tour[-1]))
    needs_break = truck.shift.needs_break(start, end)
    return Shift(start, end, truck.shift, break_in_tour(problem, index, tour) if needs_break else None)


def break_in_tour(problem: "Problem", index: int, tour: Sequence[Trip]) -> int | None:
    """Returns the first time at which the driver can begin the break between two of these trips."""
    rules = problem.trucks[index].shift
    for before, after in pairwise(tour):
        if after.load_start >= rules.break_from + rules.break_minutes and before.unload_start <= rules.break_by:
            leg = problem.leg(index, before, after.plant, past=after.dispatched)
            if leg and (begins := rules.break_in(leg.arrive, after.load_start)) is not None:
                return begins
    return None


def break_is_past_saving(problem: "Problem", index: int) -> bool:
    """Whether the loads that have left have cost the driver the break, whatever the truck does next."""
    facts = problem.facts_by_truck.get(index)
    if not facts or not (shift := shift_of(problem, index, facts)) or not shift.misses_break:
        return False
    legs = (problem.leg(index, facts[-1], plant) for plant in range(len(problem.plants)))
    return all(leg is None or leg.arrive > shift.rules.break_by for leg in legs)
