"""The trucks of a plan that is being played: their drives, their breaks, and when each is back at a plant.

A load takes whichever of the plan's trucks of its size is at the plant first. Where shifts matter, a driver is there
only from the planned start until the last planned load, and each shift ends with the load that was planned to end it.
"""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from rmcdp.model.checker import tours_of
from rmcdp.model.clock import NO_LIMIT
from rmcdp.model.hours.shifts import Shift, shift_of
from rmcdp.model.hours.traffic import Traffic
from rmcdp.model.problem import Problem, Trip
from rmcdp.model.road.draws import ByRun
from rmcdp.model.road.ways import ways_of

_PlantAndCapacity = tuple[int, int]


class _WayBack(NamedTuple):
    plant: int
    minutes: int
    """On a free-flowing road."""
    has_break: bool
    """The driver takes the break on arriving."""
    is_last: bool


class RoadTrucks:
    def __init__(self, problem: Problem, trips: Sequence[Trip], runs: int) -> None:
        """`trips` are the loads that have not left."""
        self.problem, self.runs = problem, runs
        tours = tours_of(problem, trips)
        self.at_work = problem.trucks_at_work.union(tours)
        self.driving = np.zeros(runs)
        """The minutes driven before the draws are applied, since those cancel out in the mean."""
        self._shifts = self._planned_shifts(tours) if problem.has_shifts else {}
        self._shift_ends: dict[int, ByRun] = {}
        self._ways: dict[Trip, _WayBack] = {}
        self.driving += sum(self._add_ways(tour) for tour in tours.values())
        firsts = [first for tour in tours.values() if (first := self._first_arrival(tour))]
        counts = Counter(key for key, _ in firsts)
        counts.update(self._key(way.plant, trip) for trip, way in self._ways.items())
        self._queues = {key: _Queue(count, runs) for key, count in counts.items()}
        for key, there in sorted(firsts):
            self._queues[key].append(there)

    def _planned_shifts(self, tours: dict[int, list[Trip]]) -> dict[int, Shift]:
        shifts = ((truck, shift_of(self.problem, truck, tours.get(truck, ()))) for truck in self.at_work)
        return {truck: shift for truck, shift in shifts if shift}

    def _key(self, plant: int, trip: Trip) -> _PlantAndCapacity:
        return plant, self.problem.trucks[trip.truck].capacity

    def _load_after_break(self, tour: list[Trip]) -> Trip | None:
        shift = self._shifts.get(tour[0].truck)
        if shift is None or shift.break_start is None:
            return None
        return next(trip for trip in tour if trip.load_start > shift.break_start)

    def _add_ways(self, tour: list[Trip]) -> int:
        """Notes the way back of each load that has not left, and returns the tour's planned minutes of driving."""
        after_break, driving = self._load_after_break(tour), 0
        for trip, way, later in zip(tour, ways_of(self.problem, tour), [*tour[1:], None], strict=True):
            driving += way.driving
            if not trip.dispatched:
                minutes = self.problem.way_back(trip, way.returns_to) or 0
                has_break = later is not None and later is after_break
                self._ways[trip] = _WayBack(way.returns_to, minutes, has_break, is_last=later is None)
        return driving

    def _first_arrival(self, tour: list[Trip]) -> tuple[_PlantAndCapacity, int] | None:
        """Says where and when the truck is first ready for a load that has not left, if it ever is."""
        problem, index = self.problem, tour[0].truck
        truck, first = problem.trucks[index], next((trip for trip in tour if not trip.dispatched), None)
        if first is None:
            there = NO_LIMIT if problem.has_shifts else problem.first_free_at(index, truck.home)
            return (self._key(truck.home, tour[0]), there) if there < NO_LIMIT else None
        there = problem.first_free_at(index, first.plant)
        if shift := self._shifts.get(index):
            if first is tour[0] and truck.called_for is None:
                there = first.load_start
            elif first is self._load_after_break(tour):
                there = max(there, (shift.break_start or 0) + shift.rules.break_minutes)
        return self._key(first.plant, first), there

    def take(self, trip: Trip) -> ByRun:
        """Returns when the truck that takes this load is at its plant."""
        return self._queues[self._key(trip.plant, trip)].pop()

    def drive(self, leaves: ByRun, planned_to_leave: int, minutes: int, factors: ByRun) -> ByRun:
        """Returns when a drive ends. One that leaves late may meet more of a rush hour than planned, or less."""
        traffic = self.problem.traffic
        if not traffic:
            return leaves + minutes * factors
        driven = _driven_by_departure(traffic, minutes).take(leaves.astype(np.intp), mode="clip")
        self.driving += driven - traffic.driven(planned_to_leave, minutes)
        return leaves + driven * factors

    def send_back(self, trip: Trip, unload_end: ByRun, factors: ByRun) -> None:
        """Drives the truck on to the plant that the plan names for the load that it carried."""
        problem, way = self.problem, self._ways[trip]
        back = self.drive(unload_end + problem.washout, problem.leaves_site(trip), way.minutes, factors)
        if way.is_last and problem.has_shifts:
            self._shift_ends[trip.truck] = back
            return
        if way.has_break:
            rules = self._shifts[trip.truck].rules
            back = np.maximum(back, rules.break_from) + rules.break_minutes
        self._queues[self._key(way.plant, trip)].insert(back)

    def paid_and_overtime(self) -> tuple[ByRun, ByRun]:
        """Adds up the drivers' minutes once every load is played. Both are 0 on a day where shifts do not matter."""
        paid, overtime = np.zeros(self.runs), np.zeros(self.runs)
        for truck, shift in self._shifts.items():
            minutes = self._shift_ends.get(truck, shift.end) - shift.start
            paid += np.maximum(minutes, shift.rules.min_paid)
            overtime += np.maximum(minutes - shift.rules.overtime_after, 0)
        return paid, overtime


class _Queue:
    """The times at which alike trucks are at one plant. In each run they are sorted, the earliest first."""

    def __init__(self, most: int, runs: int) -> None:
        self._times = np.empty((most, runs))
        self._first = self._end = 0

    def append(self, time: int) -> None:
        """Adds a time that is no earlier than any other."""
        self._times[self._end] = time
        self._end += 1

    def insert(self, time: ByRun) -> None:
        first, end, times = self._first, self._end, self._times
        self._end += 1
        # Each later time moves one place on. Minima and maxima do that for all runs at once.
        moved_on = np.maximum(times[first:end], time)
        times[end] = np.inf
        np.minimum(times[first + 1 : end + 1], moved_on, out=times[first + 1 : end + 1])
        np.minimum(times[first], time, out=times[first])

    def pop(self) -> ByRun:
        self._first += 1
        earliest: ByRun = self._times[self._first - 1]
        return earliest


@lru_cache(maxsize=1024)
def _driven_by_departure(traffic: Traffic, minutes: int) -> ByRun:
    """The minutes that a drive takes for each minute of leaving. The last entry holds for any later one."""
    last = max(spell.end for spell in traffic.spells)
    first = max(0, min(spell.start for spell in traffic.spells) - minutes)
    in_reach = [traffic.driven(leaves, minutes) for leaves in range(first, last + 1)]
    return np.array([minutes] * first + in_reach, np.float64)
