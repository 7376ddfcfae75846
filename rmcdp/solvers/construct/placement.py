"""Whole pours put into a schedule, and whole plans made of them."""

from collections.abc import Iterable, Iterator, Sequence
from math import ceil

from rmcdp.model.amounts import exact
from rmcdp.model.checker import broken_rules
from rmcdp.model.problem import NO_LIMIT, Problem, Trip
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.hints import hinted_pour, trips_of
from rmcdp.solvers.job import Hint

_PLANTS_COMPARED = 3
_FINE_STEPS_BACK = 40
"""After this many, loads are held back by ever more than is needed, so that a hopeless pour fails soon."""


def place(
    schedule: Schedule, index: int, plants: Sequence[int] | None = None, beta: float = 1, floors: Sequence[int] = ()
) -> bool:
    """Places the rest of the order's pour at its earliest, holding loads back just enough to keep every gap lawful.

    plants: those to choose from. An order of the pour that none of them serves takes any of its own.
    floors: for each load, a time before which it does not unload. If it fails, the schedule is as it was.
    """
    return any(
        _place(schedule, index, plants, beta, later_floors, kinds)
        for later_floors in _floors_to_try(schedule, index, floors)
        for kinds in _fleets_to_try(schedule.problem, index)
    )


def _floors_to_try(schedule: Schedule, index: int, floors: Sequence[int]) -> Iterator[Sequence[int]]:
    """A pour that overruns the time for which its pump is free is tried again when another such time begins."""
    yield floors
    if schedule.problem.orders[index].pumps:
        due = max([schedule.due(index), *floors[:1]])
        begins = sorted({window.begin for window in schedule.pump_windows(index, due)})
        yield from ([begin, *floors[1:]] for begin in begins[1:])


def _fleets_to_try(problem: Problem, index: int) -> Iterator[set[int] | None]:
    """The truck that can come first may leave no way to keep a pin. Then fewer kinds of truck are tried."""
    yield None
    order = next((problem.orders[one] for one in problem.in_turn[index] if problem.orders[one].pins), None)
    if order:
        unpinned = {
            kind: trucks[0] for kind, trucks in enumerate(problem.truck_kinds) if trucks[0] not in problem.pinned_trucks
        }
        yield set(unpinned)
        if len(sizes := problem.load_sizes(order)) > 1:
            for size in sizes:
                yield {
                    kind
                    for kind, truck in unpinned.items()
                    if min(problem.trucks[truck].capacity, order.load_size) == size
                }


def _place(
    schedule: Schedule,
    index: int,
    plants: Sequence[int] | None,
    beta: float,
    floors: Sequence[int],
    kinds: set[int] | None,
) -> bool:
    placed: list[Trip] = []
    not_before, steps_back = dict(enumerate(floors)), 0
    is_exact = _is_uniform(schedule.problem)

    def take_back(count: int) -> None:
        for _ in range(count):
            order = placed.pop().order
            schedule.remove(order, len(schedule.pours[order]) - 1)

    while (order := schedule.next_order(index)) is not None:
        pour = schedule.whole_pour(order)
        number, latest = len(placed), schedule.latest(order)
        floor = max(not_before.get(number, 0), _stretched(schedule, order, beta) if pour and beta != 1 else 0)
        # A day is cut at `now` by load starts, so they follow the order of unloading.
        starts, own_plants = -1 << pour[-1].load_start if pour else -1, _serving(schedule.problem, order, plants)
        trip = schedule.earliest_even_if_late(order, floor, own_plants, load_starts=starts, kinds=kinds)
        if trip is None or (trip.unload_start > latest and not placed):
            take_back(len(placed))
            return False
        not_before[number] = trip.unload_start
        if trip.unload_start <= latest:
            schedule.add(trip)
            placed.append(trip)
        else:
            steps_back += not is_exact
            not_before[number - 1] = placed[-1].unload_start + max(
                trip.unload_start - latest, steps_back // _FINE_STEPS_BACK
            )
            take_back(1)
    return True


def _serving(problem: Problem, index: int, plants: Sequence[int] | None) -> Sequence[int] | None:
    if plants is None or len(problem.in_turn[index]) == 1:
        return plants
    return [plant for plant in plants if plant in problem.orders[index].plants] or None


def _is_uniform(problem: Problem) -> bool:
    """With one pool of trucks, holding back no more than is needed finds a pour wherever there is one."""
    return len(problem.truck_kinds) == len(problem.plants) == 1


def _stretched(schedule: Schedule, index: int, beta: float) -> int:
    before = schedule.whole_pour(index)[-1]
    order, begin = schedule.problem.orders[before.order], before.unload_start
    longest, step = schedule.latest(index) - begin, schedule.problem.plants[before.plant].step
    return begin + min(longest // step * step, ceil(exact(beta) * (order.due_after(before) - begin)))


def place_nearest(schedule: Schedule, index: int, beta: float = 1) -> bool:
    """Places the pour from the nearest plant at which it fits, or failing that from any plant for each load."""
    plants = _plants_of_pour(schedule.problem, index)
    from_one = any(place(schedule, index, [plant], beta) for plant in plants)
    return from_one or (len(plants) > 1 and place(schedule, index, None, beta))


def _plants_of_pour(problem: Problem, index: int) -> list[int]:
    """Those of its largest order first, the nearest first."""
    orders = sorted((problem.orders[one] for one in problem.in_turn[index]), key=lambda order: -order.left)
    return list(dict.fromkeys(plant for order in orders for plant in order.plants))


def place_cheapest(schedule: Schedule, index: int, beta: float = 1) -> bool:
    """Places the pour from whichever of the nearest plants adds least.

    A pour that costs less declined is left out, and counts as fitting.
    """
    order, before = schedule.problem.orders[index], schedule.rank
    serving = _plants_of_pour(schedule.problem, index)
    if len(serving) == 1 and order.decline_cost is None:
        return place(schedule, index, None, beta)
    best: tuple[tuple[int, ...], tuple[Trip, ...]] | None = None if order.decline_cost is None else (before, ())
    choices = [[plant] for plant in serving[:_PLANTS_COMPARED]]
    for plants in [*choices, None] if order.split and len(choices) > 1 else choices:
        if place(schedule, index, plants, beta):
            if best is None or schedule.rank < best[0]:
                best = schedule.rank, schedule.whole_pour(index)
            schedule.remove(index)
    if best is None:
        return place_nearest(schedule, index, beta)
    for trip in best[1]:
        schedule.add(trip)
    return True


def take(schedule: Schedule, index: int, trips: Sequence[Trip]) -> bool:
    """Places the whole pour at exactly these plants and times, on these trucks where they are free."""
    for wish in trips:
        if not (trip := _as_wished(schedule, wish)):
            break
        schedule.add(trip)
    else:
        if schedule.next_order(index) is None:
            return True
    schedule.remove(index)
    return False


def _as_wished(schedule: Schedule, wish: Trip) -> Trip | None:
    for truck in (wish.truck, None):
        begin, starts = wish.unload_start, 1 << wish.load_start
        trip = schedule.earliest(wish.order, begin, [wish.plant], truck=truck, load_starts=starts, pump=wish.pump)
        if trip and trip.unload_start == begin:
            return trip
    return None


def is_urgent(problem: Problem, index: int) -> bool:
    """Whether the order's pour is under way, promised or pinned, and so cannot wait its turn."""
    orders = (problem.orders[one] for one in problem.in_turn[index])
    return any(order.deadline < NO_LIMIT or order.pins for order in orders)


def booking_order(problem: Problem) -> list[int]:
    """Pours that cannot wait, then first come, first served by requested time."""

    def turn(index: int) -> tuple[int, ...]:
        order = problem.orders[index]
        pins = [pin for one in problem.in_turn[index] for pin in problem.orders[one].pins]
        return not any(pin.unload_start for pin in pins), order.deadline, not pins, order.requested

    return sorted(problem.open_pours, key=turn)


def settled_cost(problem: Problem) -> int:
    """Returns the cost of the loads that have left, and of their trucks' driving home."""
    return Schedule(problem).cost - sum(order.decline_cost or 0 for order in problem.orders)


def with_urgent_trips(problem: Problem) -> Schedule:
    return Schedule(problem, problem.urgent_trips)


def place_in_order(schedule: Schedule, indexes: Iterable[int], beta: float = 1) -> Schedule | int:
    """Returns the schedule with these orders too, or the first that neither fits nor may be declined."""
    for index in indexes:
        if schedule.left[index] and not place_nearest(schedule, index, beta):  # noqa: SIM102
            if schedule.problem.orders[index].decline_cost is None:
                return index
    return schedule


def as_booked(problem: Problem, beta: float = 1) -> Schedule | int:
    """First come, first served; or the order that no longer fits."""
    indexes = booking_order(problem)
    result = place_in_order(Schedule(problem), indexes, beta)
    if isinstance(result, int) and problem.urgent_trips:
        # Pours under way may only fit when their loads alternate.
        return place_in_order(with_urgent_trips(problem), indexes, beta)
    return result


def as_it_stands(problem: Problem, hint: Hint) -> Schedule | None:
    """Returns the hint's trips unchanged, if they are a lawful plan."""
    trips = trips_of(hint)
    after_facts = (not pour or pour[0].unload_start >= problem.orders[pour[0].order].release for pour in hint)
    return Schedule(problem, trips) if all(after_facts) and not broken_rules(problem, trips) else None


def repair(problem: Problem, hint: Hint) -> Schedule | None:
    """Finds a lawful plan near an earlier one: pours that still fit stay, and the others go in around them."""
    if unchanged := as_it_stands(problem, hint):
        for index in problem.open_pours:
            if not hint[index]:
                place_cheapest(unchanged, index)
        return unchanged
    indexes = booking_order(problem)
    urgent = [index for index in indexes if is_urgent(problem, index)]
    result = _repair(Schedule(problem), hint, indexes, []) or (
        urgent and _repair(Schedule(problem), hint, indexes, urgent)
    )
    return result or (_repair(with_urgent_trips(problem), hint, indexes, urgent) if problem.urgent_trips else None)


def _repair(schedule: Schedule, hint: Hint, indexes: list[int], first: list[int]) -> Schedule | None:
    for index in indexes:
        is_kept = not schedule.left[index] or take(schedule, index, hinted_pour(schedule.problem, hint, index))
        if not is_kept and index in first and not place_cheapest(schedule, index):
            return None
    return schedule if all(not schedule.left[index] or place_cheapest(schedule, index) for index in indexes) else None
