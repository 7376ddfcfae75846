"""Gives loads back to the trucks that an earlier plan had for them, wherever that costs nothing."""

from collections.abc import Sequence

from rmcdp.model.checker import broken_rules
from rmcdp.model.hours.shifts import shift_of
from rmcdp.model.problem import Problem, Trip
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.hints import trips_of
from rmcdp.solvers.job import Hint

_MOST_ROUNDS = 3


def on_planned_trucks(schedule: Schedule, planned: Hint) -> list[Trip]:
    """Returns the schedule's trips, with the same times and no higher cost."""
    problem = schedule.problem
    pairs = (pair for pours in zip(schedule.pours, planned, strict=True) for pair in zip(*pours, strict=False))
    wanted = {_key(trip): old.truck for trip, old in pairs if _may_take(problem, old.truck, trip)}
    trips = trips_of(tuple(schedule.pours))
    all_back = [trip._replace(truck=wanted.get(_key(trip), trip.truck)) for trip in trips]
    if all_back == trips:
        return trips
    if not broken_rules(problem, all_back) and Schedule(problem, all_back).cost <= schedule.cost:
        return all_back
    tours = _Tours(problem, schedule.fleet.tours, wanted)
    for _ in range(_MOST_ROUNDS):
        if not sum(tours.give_back(key) for key in sorted(wanted)):
            break
    return [trip for tour in tours.tours for trip in tour]


def _key(trip: Trip) -> tuple[int, int, int]:
    """The same for a trip on any truck, and in loading order."""
    return trip.load_start, trip.order, trip.unload_start


def _may_take(problem: Problem, index: int, trip: Trip) -> bool:
    """Whether the trip would be the very same on this truck."""
    order, truck, own = problem.orders[trip.order], problem.trucks[index], problem.trucks[trip.truck]
    is_pinned = any(pin.truck == trip.truck for pin in order.pins)
    is_alike = (truck.capacity, truck.unload) == (own.capacity, own.unload)
    return is_alike and not is_pinned and problem.may_carry(order, index, trip.plant)


class _Tours:
    def __init__(
        self, problem: Problem, tours: Sequence[Sequence[Trip]], wanted: dict[tuple[int, int, int], int]
    ) -> None:
        self.problem, self.wanted, self.tours = problem, wanted, [list(tour) for tour in tours]
        self.truck_of = {_key(trip): trip.truck for tour in tours for trip in tour}

    def give_back(self, key: tuple[int, int, int]) -> bool:
        """Lets the load's truck and its planned one trade their loads from it on, or only the next few."""
        own, other = self.truck_of[key], self.wanted[key]
        if own == other:
            return False
        both = sorted((*self.tours[own], *self.tours[other]), key=_key)
        begin = next(place for place, trip in enumerate(both) if _key(trip) == key)
        cost = sum(self._cost(truck, self.tours[truck]) or 0 for truck in (own, other))
        # The planned truck's last load before this one may be in the way, and then goes too.
        for first in range(begin, max(-1, begin - 2), -1):
            for end in range(len(both), begin, -1):
                traded = [trip._replace(truck=own + other - trip.truck) for trip in both[first:end]]
                gain = self._as_planned(traded) - self._as_planned(both[first:end])
                if (gain > 0 or (gain == 0 and first == begin)) and all(
                    _may_take(self.problem, own + other - trip.truck, trip) for trip in both[first:end]
                ):
                    trips = [*both[:first], *traded, *both[end:]]
                    if self._adopt({truck: [t for t in trips if t.truck == truck] for truck in (own, other)}, cost):
                        return True
        return False

    def _as_planned(self, trips: Sequence[Trip]) -> int:
        return sum(self.wanted.get(_key(trip)) == trip.truck for trip in trips)

    def _adopt(self, tours: dict[int, list[Trip]], most: int) -> bool:
        for truck, tour in tours.items():
            if (cost := self._cost(truck, tour)) is None:
                return False
            most -= cost
        if most < 0:
            return False
        for truck, tour in tours.items():
            self.tours[truck] = tour
            self.truck_of |= {_key(trip): truck for trip in tour}
        return True

    def _cost(self, index: int, tour: Sequence[Trip]) -> int | None:
        """Prices the truck, its empty drives and its driver's time. It is None if the truck cannot drive this tour."""
        problem, truck = self.problem, self.problem.trucks[index]
        before, driving = problem.last_facts.get(index), 0
        for trip in tour:
            leg = problem.leg(index, before, trip.plant, by=trip.load_start)
            if leg is None or max(leg.arrive, truck.out_until) > trip.load_start:
                return None
            before, driving = trip, driving + leg.driving
        if tour and ((home := problem.leg(index, before, truck.home)) is None or home.arrive > truck.until):
            return None
        driving += problem.empty_driving(index, before, truck.home) if before else 0
        shift = shift_of(problem, index, [*problem.facts_by_truck.get(index, ()), *tour])
        if tour and shift and not shift.is_lawful:
            return None
        return problem.costs.total(truck_minutes=driving, trucks=shift is not None) + problem.costs.of_shift(shift)
