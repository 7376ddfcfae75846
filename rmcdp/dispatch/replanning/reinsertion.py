"""Putting pours back into a schedule load by load, as sites and drivers expect them wherever that is worth it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from heapq import heapify, heappop, heappush

from rmcdp.dispatch.replanning.call_prices import CallPrices, ExpectedTrip
from rmcdp.model.problem import NO_LIMIT, Trip
from rmcdp.model.schedule import Schedule
from rmcdp.model.timelines import span
from rmcdp.solvers.construct.placement import place, place_cheapest

_TRUCKS_TRIED = 12
_EXPECTED_WITHIN = 45
"""A trip that a driver expects this near to a load's time is tried for that load."""


@dataclass(frozen=True)
class Preference:
    """How one pour is put back. The search varies it."""

    sooner: int = 0
    """How many minutes before the time that the site expects a load may come."""
    head_start: int = 0
    """Its loads choose as if they were due so many minutes earlier."""
    plant: int | None = None
    """None is wherever drivers expect to load for it, or else any."""
    call_share: float = 1
    """Of a call's price. Less than all, because one call can serve several loads."""


@dataclass
class Reinsertion:
    schedule: Schedule
    prices: CallPrices
    preferences: Mapping[int, Preference]
    """For each order that is to be completed."""
    called_sites: set[int] = field(default_factory=set)
    called_drivers: set[int] = field(default_factory=set)
    """Those who need a call anyway, and can take more changes at no price."""
    spared_truck: int | None = None

    def run(self) -> bool:
        """False if some pour no longer fits."""
        schedule, deferred = self.schedule, []
        kept = {index: len(schedule.pours[index]) for index in self.preferences}
        queue = [(self._turn(index), index) for index in self.preferences if schedule.left[index]]
        heapify(queue)
        while queue:
            index = heappop(queue)[1]
            if (trip := self._best(index)) is None:
                schedule.remove(index, kept[index])
                deferred.append(index)
                continue
            schedule.add(trip)
            if schedule.left[index]:
                heappush(queue, (self._turn(index), index))
        placed = (place(schedule, index) if kept[index] else place_cheapest(schedule, index) for index in deferred)
        return all(placed) and schedule.is_complete

    def _expected_time(self, index: int) -> int | None:
        number = len(self.schedule.problem.orders[index].made) + len(self.schedule.pours[index]) + 1
        return self.prices.times[index].get(number)

    def _target(self, index: int) -> int:
        """When its next load should begin to unload."""
        sooner = (self._expected_time(index) or 0) - self.preferences[index].sooner
        return max(self.schedule.due(index), min(sooner, self.schedule.latest(index)))

    def _load_start(self, index: int, target: int) -> int:
        """Roughly."""
        problem, last = self.schedule.problem, self.schedule.last(index)
        order = problem.orders[index]
        plant = last.plant if last else self.preferences[index].plant
        plant = next((trip.plant for trip in self.prices.trips[index]), order.plants[0]) if plant is None else plant
        return target - (order.hauls[plant] or 0) - problem.plants[plant].loading(min(order.left, order.load_size))

    def _turn(self, index: int) -> int:
        """As the loads were announced, which keeps their order at each bay."""
        target, expected = self._target(index), self._expected_time(index)
        start = self._load_start(index, target if expected is None else expected)
        near = (trip.load_start for trip in self._unmade(index, start))
        return (start if expected is None else next(near, start)) - self.preferences[index].head_start

    def _unmade(self, index: int, start: int) -> list[ExpectedTrip]:
        """The trips that drivers expect and have not got back, the nearest to `start` first."""
        pour, tolerance = self.schedule.pours[index], self.prices.tolerance
        unmade = [
            trip
            for trip in self.prices.trips[index]
            if abs(trip.load_start - start) <= _EXPECTED_WITHIN
            and not any(
                other.truck == trip.truck and abs(other.load_start - trip.load_start) <= tolerance for other in pour
            )
        ]
        return sorted(unmade, key=lambda trip: abs(trip.load_start - start))

    def _best(self, index: int) -> Trip | None:
        schedule, target, latest = self.schedule, self._target(index), self.schedule.latest(index)
        pour, plant = schedule.pours[index], self.preferences[index].plant
        # A day is cut at `now` by load starts, so they follow the order of unloading.
        starts = -1 << pour[-1].load_start if pour else -1
        expected = [
            trip
            for trip in self._unmade(index, self._load_start(index, target))[:3]
            if plant in (None, trip.plant) and trip.truck != self.spared_truck
        ]
        options = [(trip, False) for trip in self._as_expected(index, target, starts, expected)]
        if not any(trip.unload_start == target and not trip.standing for trip, _ in options):
            plants = [plant] if plant is not None else [expected[0].plant] if expected and not pour else None
            others = self._on_any_truck(index, target, starts, plants, [trip.truck for trip in expected])
            options += [(trip, True) for trip in others]
        priced = [
            (self._price(trip, is_news), trip, is_news) for trip, is_news in options if trip.unload_start <= latest
        ]
        if not priced:
            return None
        _, trip, is_news = min(priced, key=lambda option: option[0])
        self.called_drivers |= {trip.truck} if is_news else set()
        self.called_sites |= {index} if self._is_news_to_site(trip) else set()
        return trip

    def _as_expected(self, index: int, target: int, starts: int, expected: Iterable[ExpectedTrip]) -> Iterator[Trip]:
        tolerance = self.prices.tolerance
        for start, truck, plant in expected:
            near = starts & span(start - tolerance, start + tolerance + 1)
            exact = self.schedule.earliest_even_if_late(
                index, target, [plant], truck=truck, load_starts=near & 1 << start
            )
            if exact is None or exact.unload_start > target or self.preferences[index].sooner:
                exact = self.schedule.earliest_even_if_late(index, target, [plant], truck=truck, load_starts=near)
            if exact:
                yield exact

    def _on_any_truck(
        self, index: int, target: int, starts: int, plants: list[int] | None, first: list[int]
    ) -> Iterator[Trip]:
        schedule = self.schedule
        soonest = schedule.earliest_even_if_late(index, target, plants, load_starts=starts)
        if soonest is None:
            return
        # A pool may have made room by handing other loads round, which these trucks must do without.
        trucks, tours = schedule.problem.trucks, schedule.fleet.tours
        kind = schedule.problem.truck_kinds[schedule.problem.kind_of[soonest.truck]]
        is_pool = trucks[soonest.truck].stays_home
        others = (truck for truck in (*self.called_drivers, *kind * is_pool) if not _is_busy(tours[truck], soonest))
        for truck in dict.fromkeys([soonest.truck, *first, *list(others)[:_TRUCKS_TRIED]]):
            if truck != self.spared_truck:
                trip = schedule.earliest_even_if_late(index, target, [soonest.plant], truck=truck, load_starts=starts)
                yield from [trip] if trip else []

    def _is_news_to_site(self, trip: Trip) -> bool:
        return abs(trip.unload_start - (self._expected_time(trip.order) or NO_LIMIT)) > self.prices.tolerance

    def _price(self, trip: Trip, is_news: bool) -> float:
        schedule, index = self.schedule, trip.order
        problem, before, used = schedule.problem, schedule.cost, schedule.fleet.trucks_used
        calls = int(is_news and trip.truck not in self.called_drivers)
        calls += index not in self.called_sites and self._is_news_to_site(trip)
        # A small truck may leave one more load to bring.
        order = problem.orders[index]
        unused = 1 - trip.volume / min(schedule.left[index], order.load_size)
        schedule.add(trip)
        added = (
            schedule.cost
            - before
            + unused * (problem.costs.per_truck_minute * 2 * order.haul(trip.plant) + self.prices.call)
        )
        # A driver who expects work is paid for whichever of those loads comes back first.
        added -= 0 if is_news else problem.costs.per_truck * (schedule.fleet.trucks_used - used)
        schedule.remove(index, len(schedule.pours[index]) - 1)
        return added + calls * self.prices.call * self.preferences[index].call_share


def _is_busy(tour: Iterable[Trip], trip: Trip) -> bool:
    return any(other.load_start < trip.unload_end and trip.load_start < other.unload_end for other in tour)
