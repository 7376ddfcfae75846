"""Whether the drivers' hours would let a load go sooner, and what that would cost in paid time."""

from collections.abc import Iterator

from rmcdp.analysis.causes.free_trucks import FreeTrucks
from rmcdp.analysis.causes.kinds import BlockerKind
from rmcdp.model.hours.shifts import Shift, shift_of
from rmcdp.model.problem import Problem, Trip

_Deal = dict[int, list[Trip]]
"""The new tours of the one or two trucks that a move changes."""


def why_no_driver(free: FreeTrucks, trucks: frozenset[int], trip: Trip, moved: Trip) -> BlockerKind | None:
    """Tries `moved` in place of `trip` on each of these trucks that is at the plant, until one driver may take it."""
    obstacle = None
    for deal in _deals(free, trucks, trip, moved):
        shifts = _shifts(free.problem, deal)
        if all(shift.is_lawful for shift in shifts):
            return None
        if not any(shift.is_too_long for shift in shifts):
            obstacle = BlockerKind.BREAK
        obstacle = obstacle or BlockerKind.SHIFT
    return obstacle


def costs_more_pay(free: FreeTrucks, trucks: frozenset[int], trip: Trip, moved: Trip) -> bool:
    """Whether some drivers may take `moved` in place of `trip`, and each of them only for more pay."""
    problem, is_possible = free.problem, False
    for deal in _deals(free, trucks, trip, moved):
        shifts = _shifts(problem, deal)
        if all(shift.is_lawful for shift in shifts):
            planned = _shifts(problem, {truck: free.tours.get(truck, []) for truck in deal})
            if _pay(problem, shifts) <= _pay(problem, planned):
                return False
            is_possible = True
    return is_possible


def _shifts(problem: Problem, deal: _Deal) -> list[Shift]:
    return [shift for truck, tour in deal.items() if (shift := shift_of(problem, truck, tour))]


def _pay(problem: Problem, shifts: list[Shift]) -> int:
    return problem.costs.total(trucks=len(shifts)) + sum(map(problem.costs.of_shift, shifts))


def _deals(free: FreeTrucks, trucks: frozenset[int], trip: Trip, moved: Trip) -> Iterator[_Deal]:
    """A truck takes the load between its own, or else takes over the rest of the planned truck's day as well."""
    problem, planned = free.problem, free.tours[trip.truck]
    place = planned.index(trip)
    planned_before, planned_after = planned[:place], planned[place + 1 :]
    parked_kinds = set()
    # Parked trucks go first, since they are the quickest to check and seldom fail.
    for truck in sorted(trucks, key=free.tours.__contains__):
        if not free.is_at(truck, moved.plant, moved.load_start):
            continue
        if truck not in free.tours:
            if problem.kind_of[truck] in parked_kinds:
                continue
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
