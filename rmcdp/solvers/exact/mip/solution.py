"""Between a schedule and the values of the variables."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import pairwise

from rmcdp.model.checker import broken_rules
from rmcdp.model.problem import Trip
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.exact.mip.variables import ONE, TimeVariables, Variables
from rmcdp.solvers.truck_numbers import numbered


def values_of(variables: Variables, schedule: Schedule) -> dict[int, int]:
    """Gives each variable its value in this schedule, which must lie within the windows."""
    problem, values = variables.problem, dict.fromkeys(range(1, len(variables.most)), 0)
    trips, tours = sorted(numbered(schedule), key=lambda trip: trip.unload_start), defaultdict(list)
    group_of = {truck: group for group, members in variables.trucks.groups.items() for truck in members}
    for trip in trips:
        tours[trip.truck].append(trip)
    returns_to = {trip: later.plant for tour in tours.values() for trip, later in pairwise(tour)}
    for truck, tour in tours.items() if variables.counts_trucks else ():
        values[variables.at_work[group_of[truck], tour[0].plant]] += 1
    states = {index: choices[0].arc.source for index, choices in variables.pours.items() if choices}
    for trip in trips:
        way = problem.kind_of[trip.truck], trip.plant, returns_to.get(trip, problem.trucks[trip.truck].home)
        arc, start, begin = next(
            choice
            for choice in variables.pours[trip.order]
            if choice.arc.source == states[trip.order]
            and (choice.arc.load.pool, choice.arc.load.plant, choice.arc.returns_to) == way
        )
        states[trip.order] = arc.target or arc.source
        for moment, minute in ((start, trip.load_start), (begin, trip.unload_start)):
            values |= {term: int(minute <= time) for time, term in zip(*moment, strict=True) if term != ONE}
    return values


def schedule_from(variables: Variables, values: Mapping[int, int]) -> Schedule | None:
    """Reads a schedule from the variables' values. It returns None if rounding has made it unlawful."""
    problem, values = variables.problem, {**values, ONE: 1}

    def minute(moment: TimeVariables) -> int:
        return next(time for time, term in zip(*moment, strict=True) if values.get(term))

    waiting: dict[tuple[int, int], dict[int, int]] = defaultdict(dict)
    for group, members in variables.trucks.groups.items():
        trucks = iter(members)
        for plant, arrive in enumerate(group.arrivals):
            count = (
                values.get(variables.at_work.get((group, plant), -1), 0) if variables.counts_trucks else len(members)
            )
            waiting[group.kind, plant] |= {truck: arrive for _, truck in zip(range(count), trucks, strict=False)}
    sent = [
        (minute(choice.start), minute(choice.begin), choice.arc)
        for choice in variables.choices
        if values.get(choice.is_sent)
    ]
    trips: list[Trip] = []
    worked = set(problem.last_facts)
    for start, begin, arc in sorted(sent, key=lambda load: load[0]):
        order, kind, plant = problem.orders[arc.order], arc.load.pool, arc.load.plant
        ready = [truck for truck, since in waiting[kind, plant].items() if since <= start]
        if (truck := min(ready, key=lambda truck: (truck not in worked, truck), default=None)) is None:
            return None
        volume = order.volume(problem.trucks[truck], order.left - arc.source.poured)
        trips.append(problem.trip(arc.order, plant, truck, volume, start, begin))
        worked.add(truck)
        del waiting[kind, plant][truck]
        waiting[kind, arc.returns_to][truck] = problem.leaves_site(trips[-1]) + arc.way_back
    return None if broken_rules(problem, trips) else Schedule(problem, trips)
