"""What sites and drivers expect of a plan. Given these, the search adds the price of calling them to its cost."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rmcdp.model.problem import Problem
from rmcdp.solvers.search.kernels.data import EXPECTED_TRIP, NEVER, NONE, ToldArrays


class ExpectedTrip(NamedTuple):
    """One that a driver was told of, by the problem's indexes."""

    order: int | None
    """None if the order is no longer in the day."""
    plant: int
    load_start: int


@dataclass(frozen=True)
class Expectations:
    call_price: float
    move_price: float
    """Of each time that moves at all, so that nothing moves without a gain."""
    tolerance: int
    """A time may move by this many minutes without a call."""
    times: Mapping[int, Mapping[int, int]]
    """By order and load number, the starts of unloading that sites expect of loads that have not left."""
    trips: Mapping[int, Sequence[ExpectedTrip]]
    """By truck."""


NO_EXPECTATIONS = Expectations(0.0, 0.0, 0, {}, {})


def told_arrays(expected: Expectations, problem: Problem, trucks: Sequence[int], orders: np.ndarray) -> ToldArrays:
    """Lays the expectations out by the kernels' trucks and nodes. `orders` are the records of the open orders."""
    places: dict[int | None, int] = {index: place for place, index in enumerate(problem.open_orders)}
    tours = [expected.trips.get(truck, ()) for truck in trucks]
    trips = [(places.get(trip.order, NONE), trip.plant, trip.load_start) for tour in tours for trip in tour]
    times, loads = np.full(orders["end"][-1], NEVER, np.int64), np.zeros(orders["end"][-1], np.int64)
    loads[0 : 2 * len(trucks) : 2] = [len(tour) for tour in tours]
    for index, (first, end) in zip(problem.open_orders, orders[["first", "end"]].tolist(), strict=True):
        site_times = expected.times.get(index, {})
        loads[first] = len(site_times)
        for number, node in enumerate(range(first, end), len(problem.orders[index].made) + 1):
            times[node] = site_times.get(number, NEVER)
    return ToldArrays(
        call_price=float(expected.call_price),
        move_price=float(expected.move_price),
        tolerance=expected.tolerance,
        times=times,
        loads=loads,
        trips=np.array(trips, EXPECTED_TRIP),
        first_trip=np.cumsum([0, *map(len, tours)], dtype=np.int64),
    )
