"""Whole plans made by placing one pour after another."""

from collections.abc import Mapping, Sequence

from rmcdp.model.starts.problem import Pour, Problem, Starts
from rmcdp.solvers.starts.yard import Yard, is_urgent


def booking_order(problem: Problem) -> list[int]:
    """Pours that cannot wait, then first come, first served by requested time."""
    pours = problem.pours
    return sorted(range(len(pours)), key=lambda index: (pours[index].deadline, pours[index].order.requested))


def place_in_order(
    problem: Problem, order: Sequence[int], beta: float = 1, not_before: Mapping[int, Sequence[int]] | None = None
) -> Starts | int:
    """The starts, or the index of the first pour that does not fit."""
    yard = Yard.empty(problem)
    starts: list[tuple[int, ...]] = [()] * len(problem.pours)
    for index in order:
        floors = (not_before or {}).get(index, ())
        placed = yard.place(problem.pours[index], 1 if floors else beta, floors)
        if placed is None:
            return index
        starts[index], yard = placed
    return tuple(starts)


def place_as_booked(problem: Problem, beta: float = 1) -> Starts | int:
    order = booking_order(problem)
    starts = place_in_order(problem, order, beta)
    footholds = {index: pour.foothold for index, pour in enumerate(problem.pours) if pour.foothold}
    if isinstance(starts, int) and footholds:
        # Pours under way may only fit when they are woven into each other.
        return place_in_order(problem, sorted(order, key=lambda index: index not in footholds), beta, footholds)
    return starts


def repair(problem: Problem, hint: Starts) -> Starts | None:
    """A lawful plan near an earlier one: pours that still fit stay, and the others go in around them."""
    for first in ([], [index for index, pour in enumerate(problem.pours) if is_urgent(pour)]):
        starts = _repair(problem, hint, first)
        if starts is not None:
            return starts
    return None


def _repair(problem: Problem, hint: Starts, first: list[int]) -> Starts | None:
    yard = Yard.empty(problem)
    order = booking_order(problem)
    kept: dict[int, tuple[int, ...]] = {}
    for index in order:
        pour = problem.pours[index]
        if (taken := yard.take(pour, hint[index])) is not None:
            kept[index], yard = hint[index], taken
        elif index in first:
            if (placed := yard.place(pour)) is None:
                return None
            kept[index], yard = placed
    starts = place_in_order(problem, sorted(order, key=lambda index: index not in kept), not_before=kept)
    return None if isinstance(starts, int) else starts


def least_cost(pour: Pour, earliest: Sequence[int]) -> int:
    """No placement costs less, given that none ends sooner than `earliest` does."""
    last = earliest[-1]
    return pour.cost((last - (pour.loads - 1) * pour.min_gap, last))


def lone_bound(problem: Problem) -> int:
    """A lower bound: each site as if it had the plant to itself."""
    yard = Yard.empty(problem)
    placed = ((pour, yard.place(pour)) for pour in problem.pours)
    return problem.settled_cost + sum(least_cost(pour, alone.starts) for pour, alone in placed if alone)
