"""Whether the drivers' hours would let a load go sooner, and what that would cost in paid time."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from rmcdp.analysis.causes.free_trucks import FreeTrucks
from rmcdp.analysis.causes.kinds import BlockerKind
from rmcdp.model.hours.shifts import shift_of
from rmcdp.model.problem import Problem, Trip

_Deal = dict[int, list[Trip]]
"""The new tours of the one or two trucks that a move changes."""


class DriversAnswer(NamedTuple):
    obstacle: BlockerKind | None = None
    is_dearer: bool = False


def ask_drivers(free: FreeTrucks, trucks: Iterable[int], trip: Trip, moved: Trip) -> DriversAnswer:
    """Tries `moved` in place of `trip` on each of these trucks that is at the plant."""
    problem, obstacles, is_dearer = free.problem, set(), False
    if not problem.has_shifts:
        return DriversAnswer()
    for deal in _deals(free, trucks, trip, moved):
        shifts = [shift for truck, tour in deal.items() if (shift := shift_of(problem, truck, tour))]
        if any(shift.is_too_long for shift in shifts):
            obstacles.add(BlockerKind.SHIFT)
        elif any(shift.misses_break for shift in shifts):
            obstacles.add(BlockerKind.BREAK)
        elif _pay(problem, deal) > _pay(problem, {truck: free.tours.get(truck, []) for truck in deal}):
            is_dearer = True
        else:
            return DriversAnswer()
    if is_dearer or not obstacles:
        return DriversAnswer(is_dearer=is_dearer)
    return DriversAnswer(BlockerKind.BREAK if BlockerKind.BREAK in obstacles else BlockerKind.SHIFT)


def _pay(problem: Problem, deal: _Deal) -> int:
    shifts = [shift for truck, tour in deal.items() if (shift := shift_of(problem, truck, tour))]
    return problem.costs.total(trucks=len(shifts)) + sum(map(problem.costs.of_shift, shifts))


def _deals(free: FreeTrucks, trucks: Iterable[int], trip: Trip, moved: Trip) -> Iterator[_Deal]:
    """A truck takes the load between its own, or else takes over the rest of the planned truck's day as well."""
    problem, planned = free.problem, free.tours[trip.truck]
    place = planned.index(trip)
    planned_before, planned_after = planned[:place], planned[place + 1 :]
    parked_kinds = set()
    for truck in sorted(trucks, key=lambda truck: truck != trip.truck):
        if truck not in free.tours and problem.kind_of[truck] in parked_kinds:
            continue
        if not free.is_at(truck, moved.plant, moved.load_start):
            continue
        if truck not in free.tours:
            parked_kinds.add(problem.kind_of[truck])
        tour = [other for other in free.tours.get(truck, ()) if other != trip]
        before = [other for other in tour if other.load_start < moved.load_start]
        after = tour[len(before) :]
        deals = [{trip.truck: [*planned_before, *planned_after]} | {truck: [*before, moved, *after]}]
        if truck != trip.truck and problem.trucks[truck].capacity == problem.trucks[trip.truck].capacity:
            deals.append({truck: [*before, moved, *planned_after], trip.truck: [*planned_before, *after]})
        yield from (deal for deal in deals if all(_can_be_driven(problem, *entry) for entry in deal.items()))


def _can_be_driven(problem: Problem, truck: int, tour: list[Trip]) -> bool:
    for before, trip in zip([None, *tour], tour, strict=False):
        leg = problem.leg(truck, before, trip.plant, past=trip.load_start < (problem.now or 0))
        if leg is None or leg.arrive > trip.load_start:
            return False
    return True
