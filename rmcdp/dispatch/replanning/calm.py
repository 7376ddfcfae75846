"""The calm re-plan: the search, with the price of calling sites and drivers as a term of its cost."""

import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from rmcdp.dispatch.replanning.calls import Announcement, Told
from rmcdp.model.problem import Problem, Trip
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.hints import trips_of
from rmcdp.solvers.job import Hint, Job

if TYPE_CHECKING:
    from rmcdp.solvers.search.expectations import Expectations

CALL_MINUTES = 15
"""A call weighs as much as this many minutes of waiting, or of driving where that counts but weighs less."""
_MOVE_MINUTES = 0.25
"""And each time that moves at all weighs this many."""


def call_price(problem: Problem) -> int:
    """Returns what one call weighs, in the units of the day's cost."""
    costs = problem.costs
    return CALL_MINUTES * min(filter(None, (costs.per_waiting_minute, costs.per_truck_minute)), default=1)


def in_turn(problem: Problem, announced: Hint) -> Hint:
    """Keeps each load's truck and its turn at the bay, and puts it later where it must be.

    A delay then spreads in small steps that need no call. A pour stops at a load that would break it off.
    """
    schedule, broken_off = Schedule(problem), set()
    for wish in sorted(trips_of(announced), key=lambda trip: trip.load_start):
        if wish.order not in broken_off:
            starts = -1 << wish.load_start
            trip = schedule.earliest(
                wish.order, wish.unload_start, [wish.plant], truck=wish.truck, load_starts=starts, pump=wish.pump
            )
            if trip:
                schedule.add(trip)
            else:
                broken_off.add(wish.order)
    return tuple(schedule.pours)


def calm_schedules(problem: Problem, told: Told, starts: Sequence[Hint], job: Job) -> list[Schedule]:
    """Searches from each of these plans in turn, sharing the job between them. The calmest result comes first."""
    # Importing the search brings in Numba, which is slow.
    from rmcdp.solvers.search.annealing import Annealing

    if not problem.open_orders:
        return [Schedule(problem)]
    expected, searches = expectations(problem, told), []
    iterations = job.iterations and max(1, job.iterations // len(starts))
    for place, start in enumerate(starts):
        deadline = time.monotonic() + job.seconds_left / (len(starts) - place)
        search = Annealing(
            problem, replace(job, hint=start, deadline=deadline, iterations=iterations), expected=expected
        )
        for _ in search.stages():
            pass
        searches.append(search)
    searches.sort(key=lambda search: search.rank)
    return [schedule for search in searches if (schedule := search.best())]


def expectations(problem: Problem, told: Told) -> "Expectations":
    """Puts what people were told by names and numbers into the problem's indexes."""
    from rmcdp.solvers.search.expectations import Expectations, ExpectedTrip

    orders = {order.name: index for index, order in enumerate(problem.orders)}
    trucks = {truck.number: index for index, truck in enumerate(problem.trucks)}
    plants: dict[str | None, int] = {plant.name: index for index, plant in enumerate(problem.plants)}
    times: dict[int, dict[int, int]] = defaultdict(dict)
    for load in told.sites:
        index = orders.get(load.site)
        if index is not None and load.number > len(problem.orders[index].made):
            times[index][load.number] = load.unload_start
    trips = defaultdict(list)
    for load in told.still_expected(list(_loads_gone(problem)), problem.now or 0):
        if load.truck in trucks:
            trip = ExpectedTrip(orders.get(load.site), plants.get(load.plant, 0), load.load_start)
            trips[trucks[load.truck]].append(trip)
    price = call_price(problem)
    return Expectations(price, price * _MOVE_MINUTES / CALL_MINUTES, told.tolerance, times, trips)


def _loads_gone(problem: Problem) -> Iterator[Announcement]:
    def announced(trip: Trip, number: int) -> Announcement:
        site, plant = problem.orders[trip.order].name, problem.plants[trip.plant].name
        return Announcement(site, number, problem.trucks[trip.truck].number, trip.load_start, trip.unload_start, plant)

    for order in problem.orders:
        for number, trip in enumerate(order.made, 1):
            yield announced(trip, number)
    for trip in problem.rejected:
        yield announced(trip, 0)
