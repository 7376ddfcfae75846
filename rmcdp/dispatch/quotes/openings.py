"""Where a new pour fits into the plan in force without any other site waiting longer.

The new order is the problem's last, and may begin at any time. A "first" is a time for its first unloading.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from rmcdp.model.amounts import round_up
from rmcdp.model.checker import load_before
from rmcdp.model.clock import END_OF_TIME
from rmcdp.model.problem import Order, Problem, Trip
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.construct.backtracking import backtrack
from rmcdp.solvers.construct.placement import place
from rmcdp.solvers.under_way import with_order
from rmcdp.solvers.warm_start import keep_announced_times

_BUDGET = 6000
_LEAST_BUDGET_A_START = 150
_MOST_SHIFTED = 6
_PLANTS_COMPARED = 3
_STEPS = ((5, 1), (60, 5), (END_OF_TIME, 15))
"""Up to so many minutes from the wish, one time is tried in every so many."""


def new_order(problem: Problem) -> int:
    return len(problem.orders) - 1


def first_of(schedule: Schedule) -> int:
    return schedule.pours[-1][0].unload_start


def without_breaks(problem: Problem) -> Problem:
    """Allows the new pour no more idle time than a bay needs between two of its loads."""
    order = problem.orders[-1]
    volume = min(order.left, problem.load_sizes(order)[-1])
    spacing = order.spacing or min(order.unloading(problem.trucks[kind[0]], volume) for kind in problem.truck_kinds)
    plants = (problem.plants[plant] for plant in order.plants)
    idle = min(round_up(max(spacing, plant.loading(volume)), plant.step) for plant in plants) - spacing
    limits = order.limits._replace(max_idle=min(idle, order.limits.max_idle))
    return with_order(problem, new_order(problem), replace(order, limits=limits))


def possible_firsts(schedule: Schedule, plants: Sequence[int] | None = None) -> int:
    """Returns, as bits, the first unloadings for which a bay is free, whatever the trucks are doing."""
    problem, order, firsts = schedule.problem, schedule.problem.orders[-1], 0
    for plant in plants or order.plants:
        for loading in {problem.plants[plant].loading(min(size, order.left)) for size in problem.load_sizes(order)}:
            arrivals = _arrivals(problem, schedule.open_starts(plant, loading) << loading, order.haul(plant))
            for stand in range(min(order.stand, order.setting) + 1):
                firsts |= arrivals << stand
    return firsts & (1 << END_OF_TIME) - 1


def _arrivals(problem: Problem, departures: int, haul: int) -> int:
    """Both are minutes as bits."""
    if not problem.traffic:
        return departures << haul
    leaving = (minute for minute in range(departures.bit_length()) if departures >> minute & 1)
    return sum(1 << minute for minute in {problem.traffic.arrival(leaves, haul) for leaves in leaving})


def firsts_to_try(problem: Problem, wish: int) -> list[int]:
    """Lists the first unloadings to try.

    With several kinds of truck each try is slow, so times far from the wish are tried more thinly.
    """
    possible, is_thinned = possible_firsts(Schedule(problem)), len(problem.truck_kinds) > 1
    firsts: dict[tuple[int, int], int] = {}
    for first in range(possible.bit_length()):
        if possible >> first & 1:
            step = next(step for reach, step in _STEPS if abs(first - wish) <= reach) if is_thinned else 1
            firsts.setdefault((step, first // step), first)
    return list(firsts.values())


def fits_as_it_stands(in_force: Schedule, firsts: Sequence[int]) -> Iterator[Schedule]:
    """Yields a schedule for each of these firsts at which the pour fits with no other load moved.

    Each is from the cheapest plant.
    """
    index, order = new_order(in_force.problem), in_force.problem.orders[-1]
    empty = Schedule(in_force.problem)
    able = (plant for plant in order.plants if place(empty.copy(), index, [plant]))
    plants = list(islice(able, _PLANTS_COMPARED)) or order.plants[: _PLANTS_COMPARED * order.split]
    free = {plant: possible_firsts(in_force, [plant]) for plant in plants}
    for first in firsts if plants else ():
        begun = [trial for plant in plants if free[plant] >> first & 1 and (trial := _begun(in_force, plant, first))]
        fitted = [trial for trial in begun if place(trial, index, [trial.pours[index][0].plant])]
        if fitted := fitted or [trial for trial in begun if order.split and place(trial, index)]:
            yield min(fitted, key=lambda trial: trial.rank)


def _begun(in_force: Schedule, plant: int, first: int) -> Schedule | None:
    """A copy with the new pour's first load in it."""
    trip = in_force.earliest(new_order(in_force.problem), first, [plant])
    if trip is None or trip.unload_start != first:
        return None
    trial = in_force.copy()
    trial.add(trip)
    return trial


def fit_by_shifting(in_force: Schedule, firsts: Sequence[int], must_stop: Callable[[], bool]) -> Schedule | None:
    """Finds a schedule for the first of these firsts at which the pour fits once others shift within their waiting."""
    problem, pours, index = in_force.problem, in_force.pours, new_order(in_force.problem)
    # A pour that never waits has no room to shift, so what collides with those is ruled out at once.
    loose = [other for other in problem.open_pours if any(_waiting(in_force, one) for one in problem.in_turn[other])]
    if not loose or not firsts:
        return None

    def distance(other: int) -> int:
        pour = in_force.whole_pour(other)
        return max(pour[0].load_start - firsts[0], firsts[0] - pour[-1].unload_end)

    loose = sorted(loose, key=distance)[:_MOST_SHIFTED]
    shifted = {one for other in loose for one in problem.in_turn[other]}
    orders = (
        _no_worse(problem, order, pours[other]) if other in shifted else order
        for other, order in enumerate(problem.orders)
    )
    rigid = Schedule(
        replace(problem, orders=tuple(orders)), (trip for trip in in_force.trips if trip.order not in shifted)
    )
    budget = max(_LEAST_BUDGET_A_START, _BUDGET // len(firsts))
    for _, trial in zip(range(_BUDGET // budget), fits_as_it_stands(rigid, firsts), strict=False):
        if must_stop():
            break
        guide = (*pours[:-1], trial.pours[index])
        trial.remove(index, keep=1)
        found = backtrack(trial, [*loose, index], budget, guide)
        if found and found.is_complete:
            found = keep_announced_times(found, tuple(pours), any_cost=True)
            if all(_waiting(found, other) <= _waiting(in_force, other) for other in shifted):
                return found
    return None


def _waiting(schedule: Schedule, index: int) -> int:
    """For the order's loads that have not left."""
    order, pour = schedule.problem.orders[index], schedule.pours[index]
    earlier = [order.last_made or load_before(schedule.problem, schedule.pours, index), *pour]
    return sum(trip.unload_start - order.due_after(before) for before, trip in zip(earlier, pour, strict=False))


def _no_worse(problem: Problem, order: Order, pour: Sequence[Trip]) -> Order:
    """Waiting depends on when a pour ends; cost on its start too, where idle time weighs more than delay."""
    is_first = not order.made and order.follows is None
    return replace(
        order,
        release=pour[0].unload_start if problem.costs.gap_weight > 1 and is_first else order.release,
        plants=tuple(plant for plant in order.plants if any(trip.plant == plant for trip in pour)),
        limits=order.limits._replace(finish_by=min(order.limits.finish_by, pour[-1].unload_end)),
    )
