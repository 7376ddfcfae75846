"""Trips for loads that leave one bay back to back in a given order, on trucks that are all alike."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rmcdp.model.clock import END_OF_TIME
from rmcdp.model.faults import InputError
from rmcdp.model.problem import Problem, Trip
from rmcdp.model.timelines import first_from, lawful_starts


def back_to_back(problem: Problem, sites: Sequence[str]) -> Iterator[Trip]:
    """Loads for these sites in turn, all on the first truck.

    Closing time is left aside, so that an order that overruns it still gets a score.
    """
    plant, indexes = problem.plants[0], {order.name: index for index, order in enumerate(problem.orders)}
    left = [order.left for order in problem.orders]
    last = [order.last_made for order in problem.orders]
    free = max(plant.opens, problem.now or 0, *(trip.load_end for trip in problem.facts))
    never_closing = replace(plant, closes=END_OF_TIME)
    for index in map(indexes.__getitem__, sites):
        order = problem.orders[index]
        shape = problem.shape(order, 0, problem.trucks[0], left[index])
        start = first_from(lawful_starts(never_closing, shape.loading, 0), free)
        if start is None:
            raise InputError(f"The bay cannot load {len(sites):,} trucks before the end of the next day, in any order.")
        arrive, due = start + shape.lead, order.due_after(last[index])
        unload_start = due if 0 < due - arrive <= order.stand else arrive
        last[index] = trip = shape.trip(index, 0, 0, start, unload_start)
        left[index] -= shape.volume
        free = trip.load_end
        yield trip


def most_at_once(problem: Problem, new: list[Trip]) -> int:
    """Returns the most trucks on the road when one of the new trips begins."""
    spans = [(trip.load_start, problem.back_at_own_plant(trip)) for trip in (*problem.facts, *new)]
    return max((sum(start <= trip.load_start < back for start, back in spans) for trip in new), default=0)


def with_trucks(problem: Problem, trips: list[Trip]) -> list[Trip] | None:
    """Gives each load to the first truck that can take it, one that has worked before if possible."""
    last, assigned = dict(problem.last_facts), []
    turns = Counter(trip.order for order in problem.orders for trip in order.made)
    for trip in trips:
        order = problem.orders[trip.order]
        turns[trip.order] += 1
        pinned = [pin.truck for pin in order.pins if pin.number == turns[trip.order] and pin.truck is not None]
        for truck in pinned or (*last, *range(len(problem.trucks))):
            home = problem.leg(truck, trip, 0)
            is_free = problem.free_at(truck, last.get(truck), 0) <= trip.load_start
            in_time = is_free and home and home.arrive <= problem.trucks[truck].until
            if in_time and problem.may_carry(order, truck, 0):
                last[truck] = trip._replace(truck=truck)
                assigned.append(last[truck])
                break
        else:
            return None
    return assigned
