"""Trips for loads that leave one bay back to back in a given order, on trucks that are all alike."""

from collections import Counter
from collections.abc import Iterator, Sequence

from rmcdp.model.amounts import round_up
from rmcdp.model.clock import END_OF_TIME
from rmcdp.model.faults import InputError
from rmcdp.model.problem import Problem, Trip


def back_to_back(problem: Problem, sites: Sequence[str]) -> Iterator[Trip]:
    """All on the first truck. Closing time is left aside, so that an order that overruns it still gets a score."""
    plant, indexes = problem.plants[0], {order.name: index for index, order in enumerate(problem.orders)}
    left = [order.left for order in problem.orders]
    last = [order.made[-1] if order.made else None for order in problem.orders]
    free = max(plant.opens, problem.now or 0, *(trip.load_end for trip in problem.facts))
    for index in map(indexes.__getitem__, sites):
        order = problem.orders[index]
        volume = order.volume(problem.trucks[0], left[index])
        loading, start = plant.loading(volume), plant.opens + round_up(free - plant.opens, plant.step)
        for stop_start, stop_end in plant.stops:
            if start < stop_end and start + loading > stop_start:
                start = plant.opens + round_up(stop_end - plant.opens, plant.step)
        free = start + loading
        if free > END_OF_TIME:
            raise InputError(f"The bay cannot load {len(sites):,} trucks before the end of the next day, in any order.")
        arrive, due = free + order.haul(0), order.due_after(last[index])
        last[index] = trip = problem.trip(
            index, 0, 0, volume, start, due if 0 < due - arrive <= order.stand else arrive
        )
        left[index] -= volume
        yield trip


def most_at_once(problem: Problem, new: list[Trip]) -> int:
    """The most trucks on the road when one of the new trips begins."""
    spans = [
        (trip.load_start, trip.back or trip.unload_end + problem.washout + problem.orders[trip.order].haul(0))
        for trip in (*problem.facts, *new)
    ]
    return max((sum(start <= trip.load_start < back for start, back in spans) for trip in new), default=0)


def with_trucks(problem: Problem, trips: list[Trip]) -> list[Trip] | None:
    """Each load on the first truck that can take it, one that has worked before if possible."""
    last, assigned = dict(problem.last_facts), []
    turns = Counter(trip.order for order in problem.orders for trip in order.made)
    for trip in trips:
        order = problem.orders[trip.order]
        turns[trip.order] += 1
        pinned = [pin.truck for pin in order.pins if pin.number == turns[trip.order] and pin.truck is not None]
        for truck in pinned or (*last, *range(len(problem.trucks))):
            own, there = problem.trucks[truck], problem.leg(truck, last.get(truck), 0)
            home = problem.leg(truck, trip, 0)
            in_time = (
                there and home and max(there.arrive, own.out_until) <= trip.load_start and home.arrive <= own.until
            )
            if in_time and problem.may_carry(order, truck, 0):
                last[truck] = trip._replace(truck=truck)
                assigned.append(last[truck])
                break
        else:
            return None
    return assigned
