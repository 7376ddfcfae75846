"""A plan being built: explicit trips, with each bay's and each truck's timeline. It keeps the rules as trips go in."""

from collections.abc import Container, Iterable, Iterator, Sequence
from copy import copy

from rmcdp.model.fleet import Fleet, Request
from rmcdp.model.problem import NO_LIMIT, Order, Pin, Problem, Trip
from rmcdp.model.timelines import best_start, lawful_starts, span, starts_that_touch

_KINDS_COMPARED = 8
"""Trucks from further away are only asked whether they can come sooner, not whether they add less."""


class Schedule:
    """An order's loads are added in the order of their unloading, and removed from its end.

    Adding a trip may pass others to alike trucks, so read `pours` afresh.
    """

    def __init__(self, problem: Problem, trips: Iterable[Trip] = ()) -> None:
        """`trips` must be lawful together."""
        self.problem = problem
        self.pours: list[tuple[Trip, ...]] = [()] * len(problem.orders)
        """For each order, its loads that have not left."""
        self.left = [order.left for order in problem.orders]
        self.fleet = Fleet(problem)
        self.bays = [0] * len(problem.plants)
        """For each plant, the minutes in which it is loading."""
        self._starts: dict[tuple[int, int], int] = {}
        self._declined = sum(order.decline_cost or 0 for order in problem.orders)
        self._standing = sum(trip.standing for trip in problem.facts)
        self._waiting = sum(
            self.weighted_waiting(index, ()) for index, order in enumerate(problem.orders) if order.made
        )
        for trip in problem.facts:
            self.bays[trip.plant] |= span(trip.load_start, trip.load_end)
        for trip in sorted(trips, key=lambda trip: trip.unload_start):
            self.add(trip)

    def copy(self) -> "Schedule":
        twin = copy(self)
        twin.pours, twin.left, twin.bays = list(self.pours), list(self.left), list(self.bays)
        twin.fleet = self.fleet.copy()
        return twin

    @property
    def trips(self) -> list[Trip]:
        return [trip for pour in self.pours for trip in pour]

    @property
    def cost(self) -> int:
        """An order that may be declined counts as declined while it has no load."""
        weights, fleet = self.problem.weights, self.fleet
        trucks = weights.truck_minute * (fleet.driving + self._standing)
        trucks += weights.truck * fleet.trucks_used if weights.truck else 0
        return weights.waiting * self._waiting + trucks + self._declined

    @property
    def rank(self) -> tuple[int, int, int]:
        """As `Plan.rank`."""
        return self.cost, self.fleet.trucks_used, self.fleet.driving + self._standing

    @property
    def is_complete(self) -> bool:
        """Every order is served or declined, and every truck can drive its tour."""
        orders = zip(self.problem.orders, self.pours, self.left, strict=True)
        served = all(not left or (order.decline_cost is not None and not pour) for order, pour, left in orders)
        return served and not self.fleet.missed_legs

    def last(self, index: int) -> Trip | None:
        """The order's latest load, gone or planned."""
        loads = self.pours[index] or self.problem.orders[index].made
        return loads[-1] if loads else None

    def due(self, index: int) -> int:
        """The earliest time at which the order's next load may begin to unload."""
        order, pour, pin = self.problem.orders[index], self.pours[index], self.pin(index)
        return max(order.due_after(pour[-1]) if pour else order.release, (pin and pin.unload_start) or 0)

    def latest(self, index: int) -> int:
        """The latest time for that, by the gap and idle limits. A pin may want it sooner."""
        order, pour = self.problem.orders[index], self.pours[index]
        if not pour:
            return order.deadline
        return min(pour[-1].unload_start + order.limits.max_gap, order.due_after(pour[-1]) + order.limits.max_idle)

    def pin(self, index: int) -> Pin | None:
        """On the order's next load."""
        order = self.problem.orders[index]
        number = len(order.made) + len(self.pours[index]) + 1
        return next((pin for pin in order.pins if pin.number == number), None) if order.pins else None

    def open_starts(self, plant: int, loading: int) -> int:
        """The minutes at which this plant could begin a loading this long."""
        if (plant, loading) not in self._starts:
            self._starts[plant, loading] = lawful_starts(self.problem.plants[plant], loading, self.problem.now or 0)
        return self._starts[plant, loading] & ~starts_that_touch(self.bays[plant], loading)

    def earliest(
        self,
        index: int,
        not_before: int = 0,
        plants: Sequence[int] | None = None,
        *,
        truck: int | None = None,
        load_starts: int = -1,
        kinds: Container[int] | None = None,
    ) -> Trip | None:
        """The order's next load at its earliest unloading, on the truck that adds least. It may be after `latest`.

        load_starts: the minutes at which loading may begin, as bits.
        kinds: the kinds of truck to choose from, unless the load is pinned to one.
        """
        problem, pin = self.problem, self.pin(index)
        if pin and pin.truck is not None:
            if truck not in (None, pin.truck):
                return None
            truck = pin.truck
        due, weights = max(not_before, self.due(index)), problem.weights
        latest, best = NO_LIMIT if pin is None or pin.unload_start is None else pin.unload_start, None
        for place, kind, volume, request in self._requests(index, due, plants, truck, load_starts):
            if truck is None and kinds is not None and kind not in kinds:
                continue
            by = min(latest, self._in_time(index, request.on_site - problem.washout))
            if request.soonest > by or (best and place >= _KINDS_COMPARED and request.soonest == latest):
                continue
            for begin, start, taker, driving, is_new in self.fleet.offers(request, kind, truck, by):
                minutes = driving + begin - start - request.lead
                cost = (weights.truck_minute * minutes + weights.truck * is_new) / volume
                key = begin, taker in problem.pinned_trucks, cost, is_new, -volume, minutes, taker
                if best is None or key < best[0]:
                    best, latest = (key, (index, request.plant, taker, volume, start, begin)), begin
        return problem.trip(*best[1]) if best else None

    def _in_time(self, index: int, unloading: int) -> int:
        """The latest start of an unloading this long after which the order can still keep its next pinned time."""
        order = self.problem.orders[index]
        latest, number = order.limits.finish_by - unloading, len(order.made) + len(self.pours[index]) + 1
        for pin in order.pins:
            if pin.number > number and pin.unload_start is not None:
                least = order.spacing or order.shortest_unloading(self.problem.load_sizes(order)[0])
                return min(latest, pin.unload_start - (order.spacing or unloading) - (pin.number - number - 1) * least)
        return latest

    def _requests(
        self, index: int, due: int, plants: Sequence[int] | None, only: int | None, load_starts: int
    ) -> Iterator[tuple[int, int, int, Request]]:
        """For each plant and kind of truck that may bring the load, with the kind's place by nearness."""
        problem, pour, left = self.problem, self.pours[index], self.left[index]
        order = problem.orders[index]
        allowed = (pour[0].plant,) if pour and not order.split else order.plants
        for plant in allowed if plants is None else (own for own in plants if own in allowed):
            requests: dict[tuple[int, int], tuple[int, Request | None]] = {}
            for place, kind in enumerate(problem.kinds_near[plant] if only is None else [problem.kind_of[only]]):
                sample = problem.truck_kinds[kind][0]
                if problem.may_carry(order, sample, plant):
                    truck = problem.trucks[sample]
                    if (shape := (truck.capacity, truck.unload)) not in requests:
                        volume = order.volume(truck, left)
                        unloading = order.unloading(truck, volume)
                        requests[shape] = volume, self._request(index, plant, volume, unloading, due, load_starts)
                    volume, request = requests[shape]
                    if request:
                        yield place, kind, volume, request

    def _request(self, index: int, plant: int, volume: int, unloading: int, due: int, starts: int) -> Request | None:
        """None if no truck could bring this volume from this plant."""
        problem, order = self.problem, self.problem.orders[index]
        loading = problem.plants[plant].loading(volume)
        lead = loading + order.haul(plant)
        stand = min(order.stand, order.setting - lead - unloading)
        if stand < 0 or not self._leaves_enough(index, self.left[index] - volume):
            return None
        starts &= self.open_starts(plant, loading)
        first = best_start(starts, 0, due - lead, stand)
        return (
            None
            if first is None
            else Request(index, plant, starts, due, lead, stand, unloading + problem.washout, first)
        )

    def _leaves_enough(self, index: int, left: int) -> bool:
        """Whether the last pinned load can still exist."""
        order = self.problem.orders[index]
        if not order.pins:
            return True
        to_come = order.pins[-1].number - len(order.made) - len(self.pours[index]) - 1
        return to_come <= 0 or left > (to_come - 1) * self.problem.load_sizes(order)[0]

    def add(self, trip: Trip) -> None:
        """As the order's next load. It must be one that `earliest` could give."""
        trip, handed = self.fleet.add(trip)
        for old, new in handed:
            self.pours[old.order] = tuple(new if own == old else own for own in self.pours[old.order])
        self._count(trip, 1)
        self.pours[trip.order] += (trip,)

    def remove(self, index: int, keep: int = 0) -> None:
        """All of the order's planned loads but the first `keep`."""
        while len(pour := self.pours[index]) > keep:
            self.pours[index] = pour[:-1]
            self.fleet.remove(pour[-1])
            self._count(pour[-1], -1)

    def _count(self, trip: Trip, sign: int) -> None:
        order, before = self.problem.orders[trip.order], self.last(trip.order)
        self.bays[trip.plant] ^= span(trip.load_start, trip.load_end)
        self.left[trip.order] -= sign * trip.volume
        self._waiting += sign * self._weighted_wait(order, before, trip)
        self._standing += sign * (trip.unload_start - trip.arrive)
        if before is None:
            self._declined -= sign * (order.decline_cost or 0)

    def weighted_waiting(self, index: int, pour: Sequence[Trip]) -> int:
        """Of the order's facts followed by these trips."""
        order = self.problem.orders[index]
        loads = [*order.made, *pour]
        return sum(self._weighted_wait(order, *pair) for pair in zip([None, *loads], loads, strict=False))

    def _weighted_wait(self, order: Order, before: Trip | None, trip: Trip) -> int:
        # A load that left too early counts as zero waiting.
        weight = order.priority * (self.problem.gap_weight if before else 1)
        return weight * max(0, trip.unload_start - order.due_after(before))
