"""Pours under way at `now`: find how they can all go on, and concede a cold joint only where they cannot."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice, pairwise, permutations

from rmcdp.model.amounts import round_up
from rmcdp.model.clock import END_OF_TIME
from rmcdp.model.hours.shifts import shift_of
from rmcdp.model.problem import NO_LIMIT, Limits, Order, Problem, Trip
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.construct.backtracking import backtrack
from rmcdp.solvers.construct.placement import as_booked, as_it_stands, place, place_in_order, place_nearest, take
from rmcdp.solvers.exact.single_bay.view import view_of
from rmcdp.solvers.hints import hinted_pour
from rmcdp.solvers.job import Hint

# Work is counted, not timed: the rule check must come to the same concessions as the solver did.
_MOST_ORDERS = 24
_MOST_POURS_PLACED = 150
_BUDGET = 6000


def concede_cold_joints(problem: Problem, hint: Hint | None = None) -> Problem:
    """Returns the problem with trips for its pours under way, and the limits lifted that the facts break.

    The hint can spare a concession, but never chooses between pours: a plan is judged without it.
    """
    if problem.now is None:
        return problem
    if hint and (standing := as_it_stands(problem, hint)):
        return _with_trips(problem, standing)
    conceded = _conceded(problem, hint)
    if _has_broken_shift(problem) and not isinstance(as_booked(conceded), Schedule):
        return _conceded(with_shifts_lifted(problem), hint)
    return conceded


def _has_broken_shift(problem: Problem) -> bool:
    shifts = (shift_of(problem, truck, facts) for truck, facts in problem.facts_by_truck.items())
    return problem.has_shifts and any(shift and shift.is_too_long for shift in shifts)


def with_shifts_lifted(problem: Problem) -> Problem:
    """Lets the drivers who are at work go on for as long as it takes."""
    trucks = list(problem.trucks)
    for index in problem.trucks_at_work:
        trucks[index] = replace(trucks[index], shift=trucks[index].shift._replace(longest=NO_LIMIT))
    return replace(problem, trucks=tuple(trucks))


def _conceded(problem: Problem, hint: Hint | None) -> Problem:
    is_single_bay = view_of(problem) is not None
    for index in problem.open_pours:
        if _is_overtaken(problem, index) or _at_risk(problem, problem.orders[index]):
            problem = _with_followers_eased(problem, index)
            problem = with_order(problem, index, _eased_alone(problem, index, is_single_bay))
    if fitted := with_urgent_fitted(problem, hint):
        return fitted
    # The ranking does not change as the day goes on, so a later re-plan concedes the same pours.
    orders = problem.orders
    urgent = sorted(_urgent(problem), key=lambda i: (_is_eased(orders[i]), -orders[i].priority, orders[i].requested))
    kept: list[int] = []
    schedule, budget = Schedule(problem), _BUDGET // len(urgent)
    for index in urgent:
        for order in _with_milder_limits(orders[index]):
            trial = with_order(problem, index, order)
            beside = Schedule(trial, schedule.trips)
            if found := beside if place_nearest(beside, index) else _fit_together(trial, [*kept, index], None, budget):
                problem, schedule, kept = trial, found, [*kept, index]
                break
        else:
            problem = with_order(problem, index, replace(order, deadline=NO_LIMIT))
    return _with_trips(problem, schedule)


def with_urgent_fitted(problem: Problem, hint: Hint | None = None, budget: int = _BUDGET) -> Problem | None:
    """Gives the problem trips at which all its orders with a deadline fit together, or returns None."""
    schedule = _fit_together(problem, _urgent(problem), hint, budget)
    return _with_trips(problem, schedule) if schedule else None


def with_order(problem: Problem, index: int, order: Order) -> Problem:
    if order == problem.orders[index]:
        return problem
    return replace(problem, orders=(*problem.orders[:index], order, *problem.orders[index + 1 :]))


def with_limits_lifted(problem: Problem, indexes: Iterable[int]) -> Problem:
    for index in indexes:
        free = replace(problem.orders[index], deadline=NO_LIMIT, limits=Limits(NO_LIMIT, NO_LIMIT, NO_LIMIT))
        problem = with_order(problem, index, free)
    return problem


def close_cold_joints(schedule: Schedule, *, keep_times: bool = True) -> Schedule:
    """Places again the pours that have more cold joints than they need.

    A lifted limit allows those, and they cost nothing.

    keep_times: leave a pour as it is unless that spares a joint. Otherwise its loads come as early as they can.
    """
    problem = schedule.problem
    for index, order in enumerate(problem.orders):
        for limits in (order.limits._replace(max_gap=order.stated_limits.max_gap), order.limits):
            if not (joints := _joints(order, pour := schedule.pours[index])):
                break
            others = schedule.copy()
            others.remove(index)
            if others.fleet.broken_tours:
                break
            trial = Schedule(with_order(problem, index, replace(order, limits=limits)), others.trips)
            if place(trial, index, floors=[pour[0].unload_start]) and trial.cost <= schedule.cost:
                left = _joints(order, trial.pours[index])
                if left < joints or (left == joints and not keep_times and trial.rank <= schedule.rank):
                    schedule = Schedule(problem, trial.trips)
    return schedule


def _joints(order: Order, pour: Sequence[Trip]) -> int:
    return sum(b.unload_start - a.unload_start > order.stated_limits.max_gap for a, b in pairwise(pour))


def _urgent(problem: Problem) -> list[int]:
    return [index for index in problem.open_pours if problem.orders[index].deadline < NO_LIMIT]


def _with_trips(problem: Problem, schedule: Schedule) -> Problem:
    only_urgent = schedule.copy()
    urgent = _urgent(problem)
    for index in set(problem.open_pours).difference(urgent):
        only_urgent.remove(index)
    return replace(problem, urgent_trips=() if only_urgent.fleet.broken_tours else tuple(only_urgent.trips))


def _is_eased(order: Order) -> bool:
    return order.limits.max_gap > order.stated_limits.max_gap


def _gaps(problem: Problem, order: Order, trucks: int) -> tuple[int, int]:
    """About the shortest gap that so many trucks can keep up, and the longest that the order allows."""
    plant, volume = order.plants[0], min(order.left, order.load_size)
    # As if every truck could carry the largest load.
    samples = (replace(problem.trucks[kind[0]], capacity=volume) for kind in problem.truck_kinds)
    shape = min((problem.shape(order, plant, truck, volume) for truck in samples), key=lambda shape: shape.unloading)
    # Standing evens out the step and the bay.
    step, loading = (1, 0) if order.stand else (problem.plants[plant].step, shape.loading)
    loads = -(-order.left // volume)
    shortest = round_up(max(shape.pace, loading), step) if loads > 1 else 0
    if loads > trucks > 0:
        shortest = max(shortest, -(-shape.round_trip // trucks))
    return shortest, shape.longest_gap // step * step


def _trucks_for(problem: Problem, order: Order) -> tuple[int, int]:
    """How many may serve it: those in service, and all."""
    allowed = problem.trucks if order.trucks is None else [problem.trucks[index] for index in order.trucks]
    return sum(truck.in_service for truck in allowed), len(allowed)


def _is_overtaken(problem: Problem, index: int) -> bool:
    """Whether a load has left for an order that should have followed this one."""
    return any(order.follows == index and order.made for order in problem.orders)


def _at_risk(problem: Problem, order: Order) -> bool:
    """A pour that has not begun can wait for a better hour, unless it needs trucks that are lost for the day."""
    if order.last_made:
        return True
    in_service, whole_fleet = _trucks_for(problem, order)
    if in_service == whole_fleet or order.decline_cost is not None:
        return False
    shortest, longest = _gaps(problem, order, in_service)
    return _gaps(problem, order, whole_fleet)[0] <= longest < shortest


def _with_milder_limits(order: Order) -> Iterator[Order]:
    """As it is, then without its idle limit, its time to finish by, and both: each is better than a cold joint."""
    _, max_idle, finish_by = order.limits
    for idle, finish in dict.fromkeys(
        [(max_idle, finish_by), (NO_LIMIT, finish_by), (max_idle, NO_LIMIT), (NO_LIMIT,) * 2]
    ):
        deadline = order.deadline
        if order.last_made and idle != max_idle and deadline < NO_LIMIT:
            deadline = order.last_made.unload_start + order.stated_limits.max_gap
        yield replace(order, deadline=deadline, limits=Limits(order.limits.max_gap, idle, finish))


def _with_followers_eased(problem: Problem, index: int) -> Problem:
    """Lifts the limits of the orders that follow this one, if it is they that keep the pour from going on."""
    followers = problem.in_turn[index][1:]
    if not followers:
        return problem
    if place_nearest(Schedule(problem), index):
        return problem
    lifted = with_limits_lifted(problem, followers)
    if not place_nearest(Schedule(lifted), index) and place_nearest(
        Schedule(with_limits_lifted(problem, [index])), index
    ):
        return problem
    return lifted


def _eased_alone(problem: Problem, index: int, is_single_bay: bool) -> Order:
    """The least easing with which the order fits when it has the plants to itself.

    A pour that can take its next load goes on, and has its cold joint where the stop or the shortage falls,
    unless one pause now would spare it several.
    """

    def alone(order: Order) -> Sequence[Trip] | None:
        schedule = Schedule(with_order(problem, index, order))
        return schedule.pours[index] if place_nearest(schedule, index) else None

    def with_gap(order: Order, gap: int) -> Order:
        return replace(order, limits=order.limits._replace(max_gap=gap))

    # Only with a single bay is this gap certainly needed, which spares a long and hopeless placing.
    stated = problem.orders[index]
    least = _gaps(problem, stated, _trucks_for(problem, stated)[0])[0] if is_single_bay else 0
    for order in _with_milder_limits(stated):
        if least <= order.limits.max_gap and alone(order):
            return order
    first = Schedule(with_order(problem, index, order)).earliest_even_if_late(index)
    if first is None or first.unload_start > order.deadline:
        order = replace(order, deadline=NO_LIMIT)
    plant = problem.plants[order.plants[0]]
    gaps = range(order.limits.max_gap // plant.step * plant.step, END_OF_TIME, plant.step)

    def fits(gap: int) -> bool:
        return gap >= least and alone(with_gap(order, gap)) is not None

    if fits(gaps[0]):
        return order
    shortest = bisect_left(gaps, True, key=fits)
    stretched = alone(with_gap(order, gaps[shortest])) if shortest < len(gaps) else None
    if stretched is None or _joints(order, stretched) > 1:
        resumed = replace(order, deadline=NO_LIMIT)
        if stretched is None or (least <= gaps[0] and alone(resumed)):
            return resumed
    # Room for the other pours under way, which want the same slots on both sides of a stop.
    others = sum(bool(problem.orders[other].made) for other in problem.open_orders if other != index)
    return with_gap(order, gaps[shortest] + 2 * others * round_up(plant.loading(order.load_size), plant.step))


def _fit_together(problem: Problem, urgent: list[int], hint: Hint | None, budget: int) -> Schedule | None:
    indexes, empty = sorted(urgent, key=lambda index: problem.orders[index].deadline), Schedule(problem)
    if hint:
        schedule = empty.copy()
        wished = {index: hinted_pour(problem, hint, index) for index in indexes}
        moved = [index for index in indexes if not take(schedule, index, wished[index])]
        if all(place(schedule, index, floors=[trip.unload_start for trip in wished[index]]) for index in moved):
            return schedule
    for order in islice(permutations(indexes), min(_MOST_ORDERS, _MOST_POURS_PLACED // (len(indexes) + 1) + 1)):
        if isinstance(result := place_in_order(empty.copy(), order), Schedule):
            return result
    return backtrack(empty, indexes, budget)
