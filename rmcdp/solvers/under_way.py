"""Pours under way at `now`: find how they can all go on, and concede a cold joint only where they cannot."""

from bisect import bisect_left
from dataclasses import replace
from heapq import heapify, heapreplace
from itertools import islice, permutations

from rmcdp.model.clock import END_OF_TIME
from rmcdp.model.problem import Pour, Problem, Starts
from rmcdp.solvers.placement import place_in_order
from rmcdp.solvers.yard import Yard, is_urgent

_MOST_ORDERS = 24
_MOST_RETIMED_LOADS = 150_000


def concede_cold_joints(problem: Problem, hint: Starts | None = None) -> Problem:
    """The problem with footholds for its pours under way, and the gap limits lifted that the facts break."""
    if not any(pour.order.made for pour in problem.pours):
        return problem
    yard = Yard.empty(problem)
    pours = [_eased_alone(problem, pour, yard) if pour.order.made else pour for pour in problem.pours]
    urgent = [index for index, pour in enumerate(pours) if is_urgent(pour)]

    def weave(indexes: list[int]) -> Starts | None:
        part = replace(problem, pours=tuple(pours[index] for index in indexes))
        return _weave(part, tuple(hint[index] for index in indexes) if hint else None)

    kept, footholds = urgent, weave(urgent)
    if footholds is None:
        kept, footholds = [], ()
        for index in sorted(urgent, key=lambda index: (-pours[index].order.priority, pours[index].deadline)):
            if (woven := weave([*kept, index])) is not None:
                kept, footholds = [*kept, index], woven
            else:
                pours[index] = _eased_alone(problem, replace(pours[index], deadline=END_OF_TIME), yard)
    for index, starts in zip(kept, footholds, strict=True):
        pours[index] = replace(pours[index], foothold=starts)
    return replace(problem, pours=tuple(pours))


def _eased_alone(problem: Problem, pour: Pour, yard: Yard) -> Pour:
    """The least easing with which the pour fits when it has the plant to itself."""
    trucks = max(1, len(problem.truck_ready))
    sustainable = max(pour.min_gap, -(-pour.trip // trucks) if pour.loads > trucks else 0)
    gaps = range(pour.max_gap, END_OF_TIME, problem.step)
    for deadline in (pour.deadline, END_OF_TIME):
        eased = replace(pour, deadline=deadline)
        if sustainable <= pour.max_gap and yard.place(eased):
            return eased
    for deadline in (pour.deadline, END_OF_TIME):
        eased = replace(pour, deadline=deadline)
        fits = bisect_left(gaps, True, key=lambda gap: _fits(yard, eased, gap, sustainable))  # noqa: B023
        if fits < len(gaps):
            return replace(eased, max_gap=gaps[fits])
    return replace(pour, deadline=END_OF_TIME)


def _fits(yard: Yard, pour: Pour, gap: int, sustainable: int) -> bool:
    return gap >= sustainable and yard.place(replace(pour, max_gap=gap)) is not None


def _weave(problem: Problem, hint: Starts | None) -> Starts | None:
    """Any lawful starts for these pours together."""
    indexes = sorted(range(len(problem.pours)), key=lambda index: problem.pours[index].deadline)
    if hint and not isinstance(starts := place_in_order(problem, indexes, not_before=dict(enumerate(hint))), int):
        return starts
    for order in islice(permutations(indexes), _MOST_ORDERS):
        if not isinstance(starts := place_in_order(problem, order), int):
            return starts
    return _weave_load_by_load(problem)


def _weave_load_by_load(problem: Problem) -> Starts | None:
    """Depth-first over loading orders, the most pressing load first. Complete unless its budget runs out."""
    pours = problem.pours
    total = sum(pour.loads for pour in pours)
    stack: list[tuple[list[int], list[int]]] = [([], [])]
    budget = _MOST_RETIMED_LOADS
    while stack and budget > 0:
        sequence, floors = stack.pop()
        times, work = _retime(problem, sequence, floors)
        budget -= work
        if times is None:
            continue
        own = [[time for index, time in zip(sequence, times, strict=True) if index == i] for i in range(len(pours))]
        if len(sequence) == total:
            return tuple(tuple(starts) for starts in own)
        due = [
            (starts[-1] + pour.max_gap if starts else pour.deadline, index)
            for index, (pour, starts) in enumerate(zip(pours, own, strict=True))
            if len(starts) < pour.loads
        ]
        stack.extend(([*sequence, index], [*times, 0]) for _, index in sorted(due, reverse=True))
    return None


def _retime(problem: Problem, sequence: list[int], floors: list[int]) -> tuple[list[int] | None, int]:
    """The earliest lawful times of loads in this order that leave every pour able to go on, and the work spent."""
    pours, slots, times, work = problem.pours, problem.slots, list(floors), 1
    while True:
        work += len(sequence)
        trucks = list(problem.truck_ready.values())
        heapify(trucks)
        latest: dict[int, int] = {}
        left = [pour.loads for pour in pours]
        bay_free, held_back = 0, False
        for position, index in enumerate(sequence):
            pour, previous = pours[index], latest.get(index)
            due = pour.release if previous is None else times[previous] + pour.min_gap
            slot = bisect_left(slots, max(times[position], due, bay_free, trucks[0]))
            if slot == len(slots) or (previous is None and slots[slot] > pour.deadline):
                return None, work
            start = times[position] = slots[slot]
            if previous is not None and start - times[previous] > pour.max_gap:
                times[previous], held_back = start - pour.max_gap, True
            heapreplace(trucks, start + pour.trip)
            latest[index], bay_free = position, start + problem.loading
            left[index] -= 1
        next_start = max(bay_free, trucks[0])
        for index, pour in enumerate(pours):
            if index not in latest and next_start > pour.deadline:
                return None, work
            if left[index] and index in latest and next_start - times[latest[index]] > pour.max_gap:
                times[latest[index]], held_back = next_start - pour.max_gap, True
        if not held_back:
            return times, work
