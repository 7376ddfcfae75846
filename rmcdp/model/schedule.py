"""A plan being built: explicit trips, with each bay's and each truck's timeline. It keeps the rules as trips go in."""

from collections.abc import Container, Iterable, Iterator, Sequence
from copy import copy

from rmcdp.model.features import FULL_DAY_FEATURES, YARD_FEATURES, Scope
from rmcdp.model.fleet import Fleet, Request, TruckOffer
from rmcdp.model.hours.pumps import PumpJob, PumpWindow
from rmcdp.model.problem import NO_LIMIT, Pin, Problem, Trip
from rmcdp.model.timelines import best_start, lawful_starts, span, starts_that_touch
from rmcdp.model.timing import LoadShape

SCHEDULE_SCOPE = Scope(supports=YARD_FEATURES | FULL_DAY_FEATURES)
"""Of `Schedule`, and so of every solver that only builds on it."""

_KINDS_COMPARED = 8
"""Trucks from further away are only asked whether they can come sooner, not whether they add less."""


class Schedule:
    """An order's loads are added in the order of their unloading, and removed from its end. A follower's are added
    after all those of the order that it follows, and removed before them.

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
        self._pump_jobs: dict[int, PumpJob] = {}
        """By the first order of each pour that holds a pump."""
        self._lawful_starts: dict[tuple[int, int], int] = {}
        self._declined = sum(order.decline_cost or 0 for order in problem.orders)
        self._standing = sum(trip.standing for trip in problem.facts)
        self._weighted_waiting = sum(problem.costs.weighted_waiting(order, order.made) for order in problem.orders)
        for trip in problem.facts:
            self.bays[trip.plant] |= span(trip.load_start, trip.load_end)
        for index, order in enumerate(problem.orders):
            if order.pumps and order.made:
                self._count_pump(index)
        for trip in sorted(trips, key=lambda trip: trip.unload_start):
            self.add(trip)

    def copy(self) -> "Schedule":
        twin = copy(self)
        twin.pours, twin.left, twin.bays = list(self.pours), list(self.left), list(self.bays)
        twin.fleet, twin._pump_jobs = self.fleet.copy(), dict(self._pump_jobs)
        return twin

    @property
    def trips(self) -> list[Trip]:
        return [trip for pour in self.pours for trip in pour]

    @property
    def truck_minutes(self) -> int:
        """Of driving and standing."""
        return self.fleet.driving + self._standing

    @property
    def cost(self) -> int:
        """An order that may be declined counts as declined while it has no load."""
        return self.fleet.shift_cost + self.problem.costs.total(
            weighted_waiting=self._weighted_waiting,
            truck_minutes=self.truck_minutes,
            trucks=self.fleet.trucks_used,
            declined=self._declined,
        )

    @property
    def rank(self) -> tuple[int, int, int]:
        """As `Plan.rank`."""
        return self.cost, self.fleet.trucks_used, self.truck_minutes

    @property
    def is_complete(self) -> bool:
        """Whether every pour is served or declined, and every truck can drive its tour."""
        problem = self.problem
        unfinished = (first for first in problem.open_pours if self.next_order(first) is not None)
        are_declined = (
            problem.orders[first].decline_cost is not None and not self.pours[first] for first in unfinished
        )
        return all(are_declined) and not self.fleet.broken_tours

    def next_order(self, index: int) -> int | None:
        """Returns the order that this order's pour goes on with, or None if the pour has all its loads."""
        for other in self.problem.in_turn[index]:
            if self.left[other]:
                return other
        return None

    def whole_pour(self, index: int) -> tuple[Trip, ...]:
        """Returns the loads that have not left of every order in this order's pour, in turn."""
        orders = self.problem.in_turn[index]
        return self.pours[index] if len(orders) == 1 else tuple(trip for one in orders for trip in self.pours[one])

    def last(self, index: int) -> Trip | None:
        """Returns the load, gone or planned, that the order's next comes after. A follower's may be of another."""
        if pour := self.pours[index]:
            return pour[-1]
        return self._handed_on(index) or self.problem.orders[index].last_made

    def _handed_on(self, index: int) -> Trip | None:
        leader = self.problem.waits_for(index)
        if leader is None or not self.pours[leader]:
            return None
        return self.problem.orders[leader].handed_on(self.pours[leader][-1])

    def next_number(self, index: int) -> int:
        """Returns the number that the order's next load will have, counted from 1."""
        return len(self.problem.orders[index].made) + len(self.pours[index]) + 1

    def due(self, index: int) -> int:
        """Returns the earliest time at which the order's next load may begin to unload."""
        order, pour, pin = self.problem.orders[index], self.pours[index], self.pin(index)
        due = order.due_after(pour[-1]) if pour else order.release
        if not pour and (before := self._handed_on(index)):
            due = max(due, order.due_after(before))
        return due if pin is None or pin.unload_start is None else max(due, pin.unload_start)

    def latest(self, index: int) -> int:
        """Returns the latest time for that, by the gap and idle limits. A pin may want it sooner."""
        order, pour = self.problem.orders[index], self.pours[index]
        before = pour[-1] if pour else self._handed_on(index)
        return order.latest_after(before) if before else order.deadline

    def pin(self, index: int) -> Pin | None:
        """Returns the pin on the order's next load."""
        pins = self.problem.orders[index].pins
        return next((pin for pin in pins if pin.number == self.next_number(index)), None) if pins else None

    def open_starts(self, plant: int, loading: int) -> int:
        """Returns the minutes, as bits, at which this plant could begin a loading this long."""
        key = plant, loading
        if key not in self._lawful_starts:
            self._lawful_starts[key] = lawful_starts(self.problem.plants[plant], loading, self.problem.now or 0)
        return self._lawful_starts[key] & ~starts_that_touch(self.bays[plant], loading)

    def pump_windows(self, index: int, due: int) -> list[PumpWindow]:
        """Lists where the order's pour, which needs a pump, could go on from then. The soonest and longest is first."""
        problem, first = self.problem, self.problem.whole_pours[index][0]
        others = [job for order, job in self._pump_jobs.items() if order != first]
        if own := self._pump_jobs.get(first):
            # For a pour that has begun, the pump's hours and other such pours are in its time to finish by.
            pump, later = problem.pumps[own.pump], (job for job in others if job.pump == own.pump)
            starts = [job.start for job in later if job.start > own.start and not (own.has_begun and job.has_begun)]
            end = min([NO_LIMIT + pump.move if own.has_begun else pump.until, *starts]) - pump.move
            return [PumpWindow(own.pump, due, end)]
        free = (window for pump in problem.orders[index].pumps for window in problem.pumps[pump].windows(pump, others))
        windows, least = (
            (window._replace(begin=max(due, window.begin)) for window in free),
            problem.least_unloading(index),
        )
        fitting = (window for window in windows if window.begin + least <= window.end)
        return sorted(fitting, key=lambda window: (window.begin, -window.end))

    def earliest(
        self,
        index: int,
        not_before: int = 0,
        plants: Sequence[int] | None = None,
        *,
        truck: int | None = None,
        load_starts: int = -1,
        pump: int | None = None,
    ) -> Trip | None:
        """Finds the order's next load at its earliest lawful unloading, on the truck that adds least.

        It is None if there is no such load, as when the pour would break off. Whatever is found can be added.
        The arguments are those of `earliest_even_if_late`.
        """
        trip = self.earliest_even_if_late(index, not_before, plants, truck=truck, load_starts=load_starts, pump=pump)
        return trip if trip and trip.unload_start <= self.latest(index) else None

    def earliest_even_if_late(
        self,
        index: int,
        not_before: int = 0,
        plants: Sequence[int] | None = None,
        *,
        truck: int | None = None,
        load_starts: int = -1,
        kinds: Container[int] | None = None,
        pump: int | None = None,
    ) -> Trip | None:
        """Finds a load as `earliest` does, but it may come after `latest`.

        That tells how far to hold the one before back.

        not_before: a time before which it does not unload.
        load_starts: the minutes at which loading may begin, as bits.
        kinds: the kinds of truck to choose from, unless the load is pinned to one.
        pump: the one to take if it is free in time.
        """
        if self.next_order(index) != index:
            return None
        due = max(not_before, self.due(index))
        if not self.problem.orders[index].pumps:
            return self._earliest(index, PumpWindow(-1, due, NO_LIMIT), plants, truck, load_starts, kinds)
        windows = self.pump_windows(index, due)
        for window in sorted(windows, key=lambda window: (window.begin, window.pump != pump)):
            if trip := self._earliest(index, window, plants, truck, load_starts, kinds):
                return trip._replace(pump=window.pump)
        return None

    def _earliest(
        self,
        index: int,
        window: PumpWindow,
        plants: Sequence[int] | None,
        truck: int | None,
        load_starts: int,
        kinds: Container[int] | None,
    ) -> Trip | None:
        pin = self.pin(index)
        if pin and pin.truck is not None:
            if truck not in (None, pin.truck):
                return None
            truck = pin.truck
        latest = NO_LIMIT if pin is None or pin.unload_start is None else pin.unload_start
        best: tuple[tuple[float, ...], Request, TruckOffer] | None = None
        for nearness, kind, request in self._requests(index, window.begin, plants, truck, load_starts):
            if truck is None and kinds is not None and kind not in kinds:
                continue
            limit = min(latest, request.latest, window.end - request.shape.unloading)
            if request.soonest > limit or (best and nearness >= _KINDS_COMPARED and request.soonest == latest):
                continue
            for offer in self.fleet.offers(request, kind, truck, limit):
                preference = self._preference(request, offer)
                if best is None or preference < best[0]:
                    best, latest = (preference, request, offer), offer.unload_start
        if best is None:
            return None
        _, request, offer = best
        return request.shape.trip(index, request.plant, offer.truck, offer.load_start, offer.unload_start)

    def _preference(self, request: Request, offer: TruckOffer) -> tuple[float, ...]:
        """Less is better: the sooner, sparing pinned trucks, the cheaper for its volume, then the larger."""
        problem, shape = self.problem, request.shape
        minutes = offer.driving + offer.unload_start - offer.load_start - shape.lead
        cost = (problem.costs.total(truck_minutes=minutes, trucks=offer.is_new) + offer.shift_cost) / shape.volume
        is_pinned = offer.truck in problem.pinned_trucks
        return offer.unload_start, is_pinned, cost, offer.is_new, -shape.volume, minutes, offer.truck

    def _requests(
        self, index: int, due: int, plants: Sequence[int] | None, only_truck: int | None, load_starts: int
    ) -> Iterator[tuple[int, int, Request]]:
        """Yields a request for each plant and kind of truck that may bring the load, after the kind's nearness."""
        problem, pour = self.problem, self.pours[index]
        order = problem.orders[index]
        allowed = (pour[0].plant,) if pour and not order.split else order.plants
        for plant in allowed if plants is None else (plant for plant in plants if plant in allowed):
            by_size: dict[tuple[int, int], Request | None] = {}
            kinds = problem.kinds_near[plant] if only_truck is None else [problem.kind_of[only_truck]]
            for nearness, kind in enumerate(kinds):
                sample = problem.truck_kinds[kind][0]
                if not problem.may_carry(order, sample, plant):
                    continue
                truck = problem.trucks[sample]
                if (size := (truck.capacity, truck.unload)) not in by_size:
                    shape = problem.shape(order, plant, truck, self.left[index])
                    by_size[size] = self._request(index, plant, shape, due, load_starts)
                if request := by_size[size]:
                    yield nearness, kind, request

    def _request(self, index: int, plant: int, shape: LoadShape, due: int, load_starts: int) -> Request | None:
        """Returns None if no truck could bring such a load from this plant."""
        if shape.stand < 0 or not self._leaves_enough(index, self.left[index] - shape.volume):
            return None
        starts = load_starts & self.open_starts(plant, shape.loading) & shape.fresh_starts
        on_time = shape.starts_for(due)
        if (first_start := best_start(starts, 0, on_time)) is None:
            return None
        soonest = max(due, shape.arrival(first_start))
        return Request(index, plant, shape, starts, due, on_time, first_start, soonest, self._in_time(index, shape))

    def _in_time(self, index: int, shape: LoadShape) -> int:
        """Returns the latest unloading after which the order can still keep its next pinned time, and finish."""
        order = self.problem.orders[index]
        latest = order.limits.finish_by - shape.unloading
        for pin in order.pins:
            loads_between = pin.number - self.next_number(index) - 1
            if loads_between >= 0 and pin.unload_start is not None:
                least_pace = order.spacing or order.shortest_unloading(self.problem.load_sizes(order)[0])
                return min(latest, pin.unload_start - shape.pace - loads_between * least_pace)
        return latest

    def _leaves_enough(self, index: int, left: int) -> bool:
        """Whether the last pinned load can still exist."""
        order = self.problem.orders[index]
        if not order.pins:
            return True
        to_come = order.pins[-1].number - self.next_number(index)
        return to_come <= 0 or left > (to_come - 1) * self.problem.load_sizes(order)[0]

    def add(self, trip: Trip) -> None:
        """Adds the order's next load, which must be one that `earliest` could give."""
        trip, handed_over = self.fleet.add(trip)
        for old, new in handed_over:
            self.pours[old.order] = tuple(new if load == old else load for load in self.pours[old.order])
        self._count(trip, 1)
        self.pours[trip.order] += (trip,)
        if trip.pump is not None:
            self._count_pump(trip.order)

    def remove(self, index: int, keep: int = 0) -> None:
        """Removes all of the order's planned loads but the first `keep`, and with them those of its followers."""
        if len(self.pours[index]) <= keep:
            return
        orders = self.problem.in_turn[index]
        for follower in reversed(orders[orders.index(index) + 1 :]):
            self.remove(follower)
        while len(pour := self.pours[index]) > keep:
            self.pours[index] = pour[:-1]
            self.fleet.remove(pour[-1])
            self._count(pour[-1], -1)
        if self.problem.orders[index].pumps:
            self._count_pump(index)

    def _count_pump(self, index: int) -> None:
        problem, orders = self.problem, self.problem.whole_pours[index]
        trips = [trip for order in orders for trip in (*problem.orders[order].made, *self.pours[order])]
        if trips and (pump := trips[0].pump) is not None:
            self._pump_jobs[orders[0]] = problem.pumps[pump].job(pump, trips)
        else:
            self._pump_jobs.pop(orders[0], None)

    def _count(self, trip: Trip, sign: int) -> None:
        order, before = self.problem.orders[trip.order], self.last(trip.order)
        self.bays[trip.plant] ^= span(trip.load_start, trip.load_end)
        self.left[trip.order] -= sign * trip.volume
        self._weighted_waiting += sign * self.problem.costs.weighted_wait(order, before, trip)
        self._standing += sign * trip.standing
        if not self.pours[trip.order]:
            self._declined -= sign * (order.decline_cost or 0)

    def weighted_waiting(self, index: int, pour: Sequence[Trip]) -> int:
        """Returns that of the order's facts followed by these trips."""
        order = self.problem.orders[index]
        return self.problem.costs.weighted_waiting(order, (*order.made, *pour))
