"""A finished plan, laid out for asking what was free when."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, cached_property

from rmcdp.analysis.causes.free_trucks import FreeTrucks
from rmcdp.model.checker import pours_of, pump_jobs
from rmcdp.model.hours.traffic import FREE_FLOWING
from rmcdp.model.problem import NO_LIMIT, Order, Problem, Trip
from rmcdp.model.timelines import span


class Timelines:
    """Each bay's and each truck's day in one plan."""

    def __init__(self, problem: Problem, trips: Sequence[Trip]) -> None:
        self.problem, self.free, self.pours = problem, FreeTrucks(problem, trips), pours_of(problem, trips)
        self.limits_hours = any(truck.shift.break_minutes or truck.shift.longest < NO_LIMIT for truck in problem.trucks)
        self.pump_jobs = pump_jobs(problem, self.pours)
        self.trips = sorted((*problem.facts, *trips), key=lambda trip: trip.load_start)
        self.starts = [trip.load_start for trip in self.trips]
        self.longest_loading = max((trip.load_end - trip.load_start for trip in self.trips), default=0)
        self.bays = [0] * len(problem.plants)
        for trip in self.trips:
            self.bays[trip.plant] |= span(trip.load_start, trip.load_end)
        # A large day asks for the same few sets of trucks for thousands of loads.
        self.large_enough = cache(self._large_enough)
        self.allowed_at = cache(self._allowed_at)
        self.working = cache(frozenset(self.free.tours).intersection)
        self._sets: dict[frozenset[int], frozenset[int]] = {}
        self._carriers: dict[tuple[object, int], frozenset[int]] = {}

    @cached_property
    def without_traffic(self) -> "Timelines":
        """The same loads, with every truck driving back on a free-flowing road."""
        return Timelines(
            replace(self.problem, traffic=FREE_FLOWING), [trip for trip in self.trips if not trip.dispatched]
        )

    def carriers(self, order: Order, plant: int) -> frozenset[int]:
        """Return the trucks that may bring the order a load from this plant."""
        # Orders share an answer, so the key must hold all that `may_carry` reads of an order.
        problem, key = self.problem, (order.trucks, plant)
        if key not in self._carriers:
            trucks = range(len(problem.trucks))
            self._carriers[key] = frozenset(truck for truck in trucks if problem.may_carry(order, truck, plant))
        return self._carriers[key]

    def _large_enough(self, trucks: frozenset[int], volume: int) -> frozenset[int]:
        large = frozenset(truck for truck in trucks if self.problem.trucks[truck].capacity >= volume)
        # Equal sets are made the same object, which a cache finds without comparing their trucks.
        return self._sets.setdefault(large, large)

    def _allowed_at(self, plant: int) -> frozenset[int]:
        trucks = enumerate(self.problem.trucks)
        return frozenset(index for index, truck in trucks if not truck.stays_home or truck.home == plant)

    def starting(self, first: int, end: int) -> list[Trip]:
        return self.trips[bisect_left(self.starts, first) : bisect_left(self.starts, end)]
