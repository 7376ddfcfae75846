"""Pours under way at `now`: find how they can all go on, and concede a cold joint only where they cannot."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, pairwise, permutations

from rmcdp.model.clock import END_OF_TIME
from rmcdp.model.starts.problem import Pour, Problem, Starts
from rmcdp.solvers.starts.backtracking import weave
from rmcdp.solvers.starts.placement import place_in_order
from rmcdp.solvers.starts.warm_start import yard_without
from rmcdp.solvers.starts.yard import Yard, is_urgent

_MOST_ORDERS = 24
# Work is counted, not timed: the rule check must come to the same concessions as the solver did.
_BUDGET = 20_000


def concede_cold_joints(problem: Problem, hint: Starts | None = None) -> Problem:
    """The problem with footholds for its pours under way, and the gap limits lifted that the facts break.

    The hint can spare a concession, but never chooses between pours: a plan is judged without it.
    """
    if problem.now is None:
        return problem
    yard = Yard.empty(problem)
    pours = [_eased_alone(problem, pour, yard) if _at_risk(problem, pour) else pour for pour in problem.pours]
    eased = replace(problem, pours=tuple(pours))
    if woven := with_footholds(eased, hint):
        return woven
    # The ranking does not change as the day goes on, so a later re-plan concedes the same pours.
    urgent = [index for index, pour in enumerate(pours) if is_urgent(pour)]
    urgent.sort(key=lambda index: (_is_eased(pours[index]), -pours[index].order.priority, pours[index].order.requested))
    footholds: dict[int, tuple[int, ...]] = {}
    for index in urgent:
        together = [*footholds, index]
        part = replace(problem, pours=tuple(pours[other] for other in together))
        if (starts := _fit_together(part, None, _BUDGET // len(urgent))) is not None:
            footholds = dict(zip(together, starts, strict=True))
        else:
            pours[index] = replace(pours[index], deadline=END_OF_TIME)
    return _standing_on(replace(problem, pours=tuple(pours)), footholds)


def with_footholds(problem: Problem, hint: Starts | None = None, budget: int = _BUDGET) -> Problem | None:
    """The problem with starts at which all its pours that cannot wait fit together; None if none are found."""
    urgent = [index for index, pour in enumerate(problem.pours) if is_urgent(pour)]
    part = replace(problem, pours=tuple(problem.pours[index] for index in urgent))
    starts = _fit_together(part, tuple(hint[index] for index in urgent) if hint else None, budget)
    return None if starts is None else _standing_on(problem, dict(zip(urgent, starts, strict=True)))


def close_cold_joints(problem: Problem, starts: Starts) -> Starts:
    """A lifted limit allows more cold joints than are needed, and they cost nothing: draw such pours together."""
    current = list(starts)
    for index, pour in enumerate(problem.pours):
        if not _joints(pour, current[index]):
            continue
        yard = yard_without(problem, current, [index])
        for limit in (pour.order.timing.max_gap, pour.max_gap):
            placed = yard.place(replace(pour, max_gap=limit), not_before=current[index][:1])
            no_dearer = placed is not None and pour.cost(placed.starts) <= pour.cost(current[index])
            if placed and no_dearer and _joints(pour, placed.starts) < _joints(pour, current[index]):
                current[index] = placed.starts
    return tuple(current)


def _joints(pour: Pour, starts: Sequence[int]) -> int:
    return sum(later - earlier > pour.order.timing.max_gap for earlier, later in pairwise(starts))


def _standing_on(problem: Problem, footholds: dict[int, tuple[int, ...]]) -> Problem:
    pours = (replace(pour, foothold=footholds.get(index, ())) for index, pour in enumerate(problem.pours))
    return replace(problem, pours=tuple(pours))


def _is_eased(pour: Pour) -> bool:
    return pour.max_gap > pour.order.timing.max_gap


def _least_gap(pour: Pour, trucks: int) -> int:
    """The shortest gap that so many trucks can keep up."""
    return max(pour.min_gap, -(-pour.trip // trucks)) if pour.loads > trucks > 0 else pour.min_gap


def _at_risk(problem: Problem, pour: Pour) -> bool:
    """A pour that has not begun can wait for a better hour, unless it needs trucks that are lost for the day."""
    trucks = len(problem.truck_ready)
    whole_fleet = trucks + len(problem.trucks_gone)
    return bool(pour.order.made) or _least_gap(pour, whole_fleet) <= pour.max_gap < _least_gap(pour, trucks)


def _eased_alone(problem: Problem, pour: Pour, yard: Yard) -> Pour:
    """The least easing with which the pour fits when it has the plant to itself.

    A pour that can take its next load goes on, and has its cold joint where the stop or the shortage falls,
    unless one pause now would spare it several.
    """
    first = yard.earliest(pour.release, pour.trip)
    if first is None or first > pour.deadline:
        pour = replace(pour, deadline=END_OF_TIME)
    least = _least_gap(pour, len(problem.truck_ready)) if pour.loads > 1 else 0

    def fits(gap: int) -> bool:
        return gap >= least and yard.place(replace(pour, max_gap=gap)) is not None

    if fits(pour.max_gap):
        return pour
    gaps = range(pour.max_gap, END_OF_TIME, problem.step)
    place = bisect_left(gaps, True, key=fits)
    stretched = yard.place(replace(pour, max_gap=gaps[place])) if place < len(gaps) else None
    if stretched is None or _joints(pour, stretched.starts) > 1:
        resumed = replace(pour, deadline=END_OF_TIME)
        if stretched is None or (least <= pour.max_gap and yard.place(resumed)):
            return resumed
    # Room for the other pours under way, which want the same slots on both sides of a stop.
    others = sum(bool(other.order.made) for other in problem.pours if other.name != pour.name)
    return replace(pour, max_gap=gaps[place] + 2 * others * problem.bay_minutes)


def _fit_together(problem: Problem, hint: Starts | None, budget: int) -> Starts | None:
    indexes = sorted(range(len(problem.pours)), key=lambda index: problem.pours[index].deadline)
    if hint and not isinstance(starts := place_in_order(problem, indexes, not_before=dict(enumerate(hint))), int):
        return starts
    for order in islice(permutations(indexes), _MOST_ORDERS):
        if not isinstance(starts := place_in_order(problem, order), int):
            return starts
    return weave(problem, budget)
