"""What a schedule costs once moving an announced time has a price."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from rmcdp.dispatch.replanning.calls import Announcement, Told
from rmcdp.model.problem import Problem, Trip
from rmcdp.model.schedule import Schedule

CALL_MINUTES = 15
"""A call weighs as much as this many minutes of waiting, or of driving where that counts but weighs less."""
_SMALL_MOVE_MINUTES = 0.25
"""So does each time that moves at all, so that nothing moves without a gain."""


class ExpectedTrip(NamedTuple):
    """One that a driver was told of, by the problem's indexes."""

    load_start: int
    truck: int
    plant: int


class CallPrices:
    def __init__(self, problem: Problem, told: Told) -> None:
        self.problem, self.told, self.tolerance = problem, told, told.tolerance
        self._minute = min(filter(None, (problem.costs.per_waiting_minute, problem.costs.per_truck_minute)), default=1)
        self.call = CALL_MINUTES * self._minute
        self._of_site: dict[str, list[Announcement]] = defaultdict(list)
        self._of_truck: dict[int, list[Announcement]] = defaultdict(list)
        for load in told.sites:
            self._of_site[load.site].append(load)
        self.times = [
            {load.number: load.unload_start for load in self._of_site[order.name]} for order in problem.orders
        ]
        """For each order, the time that its site expects, by load number."""
        self.trips: list[list[ExpectedTrip]] = [[] for _ in problem.orders]
        """For each order, in loading order."""
        self._expect_trips()
        self.of_pour, self.of_tour = cache(self._pour_price), cache(self._tour_price)

    def _expect_trips(self) -> None:
        problem = self.problem
        orders = {order.name: index for index, order in enumerate(problem.orders)}
        trucks = {truck.number: index for index, truck in enumerate(problem.trucks)}
        plants: dict[str | None, int] = {plant.name: index for index, plant in enumerate(problem.plants)}
        gone = [self._announced(trip, number) for order in problem.orders for number, trip in enumerate(order.made, 1)]
        gone += [self._announced(trip, 0) for trip in problem.rejected]
        for load in self.told.still_expected(gone, problem.now or 0):
            self._of_truck[load.truck].append(load)
            if (index := orders.get(load.site)) is not None and load.truck in trucks:
                plant = plants.get(load.plant, problem.orders[index].plants[0])
                self.trips[index].append(ExpectedTrip(load.load_start, trucks[load.truck], plant))

    def _announced(self, trip: Trip, number: int) -> Announcement:
        problem = self.problem
        site, plant = problem.orders[trip.order].name, problem.plants[trip.plant].name
        return Announcement(site, number, problem.trucks[trip.truck].number, trip.load_start, trip.unload_start, plant)

    def _pour_price(self, index: int, pour: Sequence[Trip]) -> float:
        order, times = self.problem.orders[index], self.times[index]
        loads = [self._announced(trip, number) for number, trip in enumerate((*order.made, *pour), 1)]
        call = self.told.site_call(order.name, self._of_site[order.name], loads, self.problem.now or 0)
        moved = sum(times.get(load.number, load.unload_start) != load.unload_start for load in loads)
        return self.call * bool(call) + _SMALL_MOVE_MINUTES * self._minute * moved

    def _tour_price(self, truck: int, tour: Sequence[Trip]) -> float:
        number = self.problem.trucks[truck].number
        told, loads = self._of_truck[number], [self._announced(trip, 0) for trip in tour]
        moved = {(load.site, load.load_start) for load in told} - {(load.site, load.load_start) for load in loads}
        return self.call * bool(self.told.driver_call(number, told, loads)) + _SMALL_MOVE_MINUTES * self._minute * len(
            moved
        )

    def total(self, schedule: Schedule) -> float:
        """Its cost, and the price of what it moves."""
        sites = sum(self.of_pour(index, pour) for index, pour in enumerate(schedule.pours))
        return schedule.cost + sites + sum(self.of_tour(truck, tour) for truck, tour in enumerate(schedule.fleet.tours))

    def sites_to_call(self, schedule: Schedule) -> set[int]:
        return {index for index, pour in enumerate(schedule.pours) if self.of_pour(index, pour) >= self.call}

    def drivers_to_call(self, schedule: Schedule) -> set[int]:
        return {truck for truck, tour in enumerate(schedule.fleet.tours) if self.of_tour(truck, tour) >= self.call}
