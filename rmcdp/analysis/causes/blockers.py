"""What, in a given plan, keeps a load from beginning to unload at a given minute.

The load keeps its plant and its volume, and every other load stays where the plan has it. The rules come from where
`Schedule` takes them: `timelines` for a bay, `Problem.leg` and `may_carry` for a truck.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache

import numpy as np

from rmcdp.analysis.causes.free_trucks import FreeTrucks
from rmcdp.analysis.fleet.usage import count_spans
from rmcdp.model.checker import pours_of
from rmcdp.model.problem import Order, Problem, Trip
from rmcdp.model.timelines import lawful_starts, span


class BlockerKind(Enum):
    PINNED = auto()
    """To its time, or to a truck that is not free."""
    PAUSED = auto()
    NOT_OPEN = auto()
    STOPPED = auto()
    NO_TRUCK = auto()
    TRUCK_RESERVED = auto()
    """A truck is at the plant, but another load needs it before it could be back."""
    BAY = auto()
    STEP = auto()
    HELD = auto()
    """This load could go, but the rest of its pour could not follow as closely."""
    REJECTED = auto()
    LEFT_LATE = auto()
    """Nothing was in the way, but the minute has passed."""
    CHEAPER = auto()
    """It could go, but only by calling in another truck, or with more driving or standing, which have a cost."""
    SLACK = auto()
    """Nothing is in the way."""


@dataclass(frozen=True)
class Blocker:
    kind: BlockerKind
    sites: tuple[str, ...] = ()
    """Whose loads are in the way."""
    until: int | None = None
    plant: str | None = None
    """The load's plant, on a day with several."""
    others_free: bool = False
    """For `NO_TRUCK`: trucks are free that are too small, or may not serve the site."""


class Timelines:
    """Each bay's and each truck's day in one plan."""

    def __init__(self, problem: Problem, trips: Sequence[Trip]) -> None:
        self.problem, self.free, self.pours = problem, FreeTrucks(problem, trips), pours_of(problem, trips)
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


class Blockers:
    """Of one load, numbered from 1 in its order's pour."""

    def __init__(self, plan: Timelines, order: int, number: int, paused_until: int = 0) -> None:
        self.plan, self.problem, self.paused_until = plan, plan.problem, paused_until
        problem, self.order, self.rest = plan.problem, plan.problem.orders[order], plan.pours[order][number - 1 :]
        self.trip = trip = self.rest[0]
        self.plant, self.loading = problem.plants[trip.plant], trip.load_end - trip.load_start
        self.pin = next((pin for pin in self.order.pins if pin.number == number), None)
        self.later_is_pinned = any(pin.unload_start is not None for pin in self.order.pins if pin.number > number)
        has_its_truck = self.pin is not None and self.pin.truck is not None
        self.trucks = frozenset([trip.truck]) if has_its_truck else self._able(trip.volume)
        self.shape = problem.shape(self.order, trip.plant, problem.trucks[trip.truck], trip.volume)
        self.round_trip = problem.back_at_own_plant(trip._replace(back=None)) - trip.load_start - trip.standing
        self._at_start = cache(self._why_no_start)

    def minutes(self, waited: int) -> Iterator[Blocker]:
        """Yields the cause of each minute of the wait.

        A minute between two steps is lost for the same reason as the step before it.
        """
        trip, plant = self.trip, self.plant
        blocker = self._blocker(BlockerKind.STEP)
        for begin in range(trip.unload_start - waited, trip.unload_start):
            start = begin - (trip.arrive - trip.load_start)
            if begin < self.paused_until <= trip.unload_start:
                yield self._blocker(BlockerKind.PAUSED, until=self.paused_until)
            elif self.pin and self.pin.unload_start is not None:
                yield self._blocker(BlockerKind.PINNED, until=self.pin.unload_start)
            else:
                if start < plant.opens or start >= trip.load_start or (start - plant.opens) % plant.step == 0:
                    blocker = self._at(start)
                yield blocker

    def _able(self, volume: int) -> frozenset[int]:
        allowed = self.plan.carriers(self.order, self.trip.plant)
        if self.trip.truck not in allowed:
            allowed |= {self.trip.truck}
        return self.plan.large_enough(allowed, volume)

    def _blocker(
        self,
        kind: BlockerKind,
        loads: Sequence[Trip] = (),
        until: int | None = None,
        others_free: bool = False,
    ) -> Blocker:
        sites = tuple(self.problem.orders[trip.order].name for trip in loads)
        return Blocker(kind, sites, until, self.plant.name if len(self.problem.plants) > 1 else None, others_free)

    def _at(self, start: int) -> Blocker:
        """For the unloading that a loading at `start` would make with no standing."""
        problem, trip, costs = self.problem, self.trip, self.problem.costs
        # From its planned start on, the load is there and could unload.
        blocked = self._at_start(start) if start < trip.load_start else None
        if blocked:
            earlier = range(max(self.plant.opens, problem.now or 0, start - self.shape.stand), start)
            if all((sooner - self.plant.opens) % self.plant.step or self._at_start(sooner) for sooner in earlier):
                return blocked
        if self._rest_is_blocked(trip.load_start + trip.standing - start):
            return self._blocker(BlockerKind.HELD)
        if start < (problem.now or 0):
            return self._blocker(BlockerKind.REJECTED if self._replaces_a_rejected_load() else BlockerKind.LEFT_LATE)
        is_dearer = costs.per_truck_minute and (blocked or not self._has_truck(start, anyway=True))
        if is_dearer or not costs.per_waiting_minute or (costs.per_truck and not self._has_truck(start, anyway=False)):
            return self._blocker(BlockerKind.CHEAPER)
        return self._blocker(BlockerKind.SLACK)

    def _why_no_start(self, start: int) -> Blocker | None:
        plan, trip = self.plan, self.trip
        if start < self.plant.opens:
            return self._blocker(BlockerKind.NOT_OPEN, until=self.plant.opens)
        if not lawful_starts(self.plant, self.loading, 0) >> start & 1:
            ends = (end for begin, end in self.plant.stops if begin < start + self.loading)
            return self._blocker(BlockerKind.STOPPED, until=max(ends, default=trip.load_start))
        free = plan.free.at(trip.plant, self.trucks)[start : trip.load_start]
        if (short := np.flatnonzero(free[: self.round_trip] <= 0)).size:
            if self.pin and self.pin.truck is not None:
                return self._blocker(BlockerKind.PINNED)
            takers = [other for other in plan.starting(start, start + int(short[0]) + 1) if other.truck in self.trucks]
            if free[0] > 0 and takers:
                return self._blocker(BlockerKind.TRUCK_RESERVED, takers)
            back = next((start + int(later) for later in np.flatnonzero(free > 0) if later > short[0]), trip.load_start)
            others = plan.free.at(trip.plant, plan.allowed_at(trip.plant))[start] > free[0]
            return self._blocker(BlockerKind.NO_TRUCK, until=back, others_free=bool(others))
        # After the trucks: a free bay would be of no use without one.
        near = plan.starting(start - plan.longest_loading + 1, start + self.loading)
        in_bay = [other for other in near if other.plant == trip.plant and other.load_end > start and other is not trip]
        return self._blocker(BlockerKind.BAY, in_bay) if in_bay else None

    def _has_truck(self, start: int, *, anyway: bool) -> bool:
        """Among those that work today."""
        free = self.plan.free.at(self.trip.plant, self.plan.working(self.trucks), anyway=anyway)
        return bool((free[start : min(self.trip.load_start, start + self.round_trip)] > 0).all())

    def _replaces_a_rejected_load(self) -> bool:
        trip, pour = self.trip, self.plan.pours[self.trip.order]
        before = max((other.load_start for other in pour if other.load_start < trip.load_start), default=-1)
        return any(
            rejected.order == trip.order and before < rejected.load_start < trip.load_start
            for rejected in self.problem.rejected
        )

    def _rest_is_blocked(self, sooner: int) -> bool:
        """Whether the later loads would run into something if the pour from here on went so many minutes sooner."""
        problem, later = self.problem, self.rest[1:]
        if not later or self.later_is_pinned:
            return bool(later)
        own_bay = [0] * len(problem.plants)
        for trip in self.rest:
            own_bay[trip.plant] |= span(trip.load_start, trip.load_end)
        moved = [(trip, span(trip.load_start - sooner, trip.load_end - sooner)) for trip in later]
        if any(minutes & span(*stop) for trip, minutes in moved for stop in problem.plants[trip.plant].stops):
            return True
        here = [trip for trip in self.rest if trip.plant == self.trip.plant]
        away = [(trip.load_start, problem.back_at_own_plant(trip)) for trip in here]
        needed = count_spans((start - sooner, end - sooner) for start, end in away)
        free = self.plan.free.at(self.trip.plant, self._able(min(trip.volume for trip in here[:-1] or here)))
        if ((free + count_spans(away) < needed) & (needed > 0)).any():
            return True
        return any(minutes & self.plan.bays[trip.plant] & ~own_bay[trip.plant] for trip, minutes in moved)
