"""Which of several alike trucks takes which load."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from rmcdp.model.problem import Problem, Trip
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.job import Hint

_Told = dict[Trip, int]
"""The truck already told to take a load."""


def numbered(schedule: Schedule, announced: Hint | None = None) -> list[Trip]:
    """Puts the trips on the fewest and lowest trucks. An announced truck keeps its load at no cost."""
    problem = schedule.problem
    pairs = (pair for pours in zip(schedule.pours, announced or (), strict=False) for pair in zip(*pours, strict=False))
    told = {trip: wish.truck for trip, wish in pairs if problem.kind_of[wish.truck] == problem.kind_of[trip.truck]}
    trips = []
    for kind in problem.truck_kinds:
        of_kind = sorted(
            (trip for truck in kind for trip in schedule.fleet.tours[truck]), key=lambda trip: trip.load_start
        )
        if of_kind and kind[0] not in problem.pooled_trucks:
            trips += _whole_tours(problem, kind, of_kind, told)
        elif of_kind:
            choices = [list(_in_turn(problem, kind, of_kind, wishes)) for wishes in ([told, {}] if told else [told])]
            # The first of the least, so the announced trucks stay unless they are dearer.
            trips += min(choices, key=lambda choice: problem.costs.total(trucks=_called_in(problem, choice)))
    return trips


def _called_in(problem: Problem, trips: list[Trip]) -> int:
    return len({trip.truck for trip in trips} - problem.last_facts.keys())


def _in_turn(problem: Problem, kind: Sequence[int], trips: list[Trip], told: _Told) -> Iterator[Trip]:
    """Another truck is called in only when all that have worked are out.

    Of those that are free, the one that has stood longest goes, which leaves the most room for delays.
    """
    expected: dict[int | None, list[int]] = defaultdict(list)
    for trip in reversed(trips):
        expected[told.get(trip)].append(trip.load_start)
    ready = {truck: problem.first_free_at(truck, trips[0].plant) for truck in kind}
    working = {truck for truck in kind if truck in problem.last_facts or expected[truck]}
    spare = sorted(set(kind) - working, key=lambda truck: (ready[truck], truck), reverse=True)
    for trip in trips:
        truck, back = told.get(trip), problem.back_at_own_plant(trip)
        expected[truck].pop()
        if truck is None or ready[truck] > trip.load_start:
            truck = min(
                (bool(expected[truck]) and expected[truck][-1] < back, truck not in working, ready[truck], truck)
                for truck in (*working, *spare[-1:])
                if ready[truck] <= trip.load_start
            )[-1]
        if truck not in working:
            working.add(spare.pop())
        ready[truck] = back
        yield trip._replace(truck=truck)


def _whole_tours(problem: Problem, kind: Sequence[int], trips: list[Trip], told: _Told) -> list[Trip]:
    """Trucks that are not pooled swap only whole tours, which costs nothing, and only if neither has worked."""
    fresh = sorted(truck for truck in kind if truck not in problem.last_facts)
    new = {truck: truck for truck in kind if truck in problem.last_facts}
    for (truck, wish), _ in Counter((trip.truck, told[trip]) for trip in trips if trip in told).most_common():
        if truck not in new and wish in fresh:
            new[truck] = wish
            fresh.remove(wish)
    for trip in trips:
        if trip.truck not in new:
            new[trip.truck] = fresh.pop(0)
    return [trip._replace(truck=new[trip.truck]) for trip in trips]
