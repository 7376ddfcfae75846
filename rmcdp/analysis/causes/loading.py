"""What keeps one load from being loaded at a plant at a given minute, with every other load where the plan has it.

The rules come from where `Schedule` takes them: `timelines` for a bay, `Problem.leg` and `may_carry` for a truck.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np

from rmcdp.analysis.causes.drivers import costs_more_pay, why_no_driver
from rmcdp.analysis.causes.kinds import Blocker, BlockerKind
from rmcdp.analysis.causes.timelines import Timelines
from rmcdp.analysis.fleet.usage import HORIZON
from rmcdp.model.problem import Trip
from rmcdp.model.timelines import lawful_starts


class LoadingCheck:
    def __init__(self, plan: Timelines, trip: Trip, plant: int, *, has_its_truck: bool = False) -> None:
        """has_its_truck: the load is pinned to its truck."""
        problem = plan.problem
        self.plan, self.problem, self.trip, self.has_its_truck = plan, problem, trip, has_its_truck
        self.order, self.plant_index, self.plant = problem.orders[trip.order], plant, problem.plants[plant]
        self.shape = problem.shape(self.order, plant, problem.trucks[trip.truck], trip.volume)
        self.trucks = frozenset([trip.truck]) if has_its_truck else self.able(trip.volume)
        self.loading, self.round_trip, self.truck_needed_until = self.shape.loading, self.shape.round_trip, HORIZON
        if plant == trip.plant:
            self.loading = trip.load_end - trip.load_start
            self.round_trip = problem.back_at_own_plant(trip._replace(back=None)) - trip.load_start - trip.standing
            # From its planned start on, its own truck makes up for the one that it takes.
            self.truck_needed_until = trip.load_start
        self.at = cache(self._why_no_start)
        self.why_no_driver = cache(self._why_no_driver)

    def able(self, volume: int) -> frozenset[int]:
        """Returns the trucks that may bring the order so much from this plant."""
        allowed = self.plan.carriers(self.order, self.plant_index)
        if self.plant_index == self.trip.plant and self.trip.truck not in allowed:
            allowed |= {self.trip.truck}
        return self.plan.large_enough(allowed, volume)

    def blocker(
        self,
        kind: BlockerKind,
        loads: Sequence[Trip] = (),
        until: int | None = None,
        others_free: bool = False,
    ) -> Blocker:
        sites = tuple(self.problem.orders[trip.order].name for trip in loads)
        return Blocker(kind, sites, until, self.plant.name if len(self.problem.plants) > 1 else None, others_free)

    def has_working_truck(self, start: int, *, anyway: bool) -> bool:
        free = self.plan.free.at(self.plant_index, self.plan.working(self.trucks), anyway=anyway)
        return bool((free[start : min(self.truck_needed_until, start + self.round_trip)] > 0).all())

    def _why_no_start(self, start: int) -> Blocker | None:
        if start < self.plant.opens:
            return self.blocker(BlockerKind.NOT_OPEN, until=self.plant.opens)
        if not lawful_starts(self.plant, self.loading, 0) >> start & 1:
            ends = (end for begin, end in self.plant.stops if begin < start + self.loading)
            return self.blocker(BlockerKind.STOPPED, until=max(ends, default=self.trip.load_start))
        if no_truck := self._why_no_truck(start):
            return no_truck
        # After the trucks: a free bay would be of no use without one.
        near = self.plan.starting(start - self.plan.longest_loading + 1, start + self.loading)
        others = (other for other in near if other is not self.trip)
        in_bay = [other for other in others if other.plant == self.plant_index and other.load_end > start]
        if in_bay:
            return self.blocker(BlockerKind.BAY, in_bay)
        # Last, as it takes by far the longest to work out.
        hours = self.why_no_driver(start)
        return self.blocker(hours) if hours else None

    def _why_no_truck(self, start: int) -> Blocker | None:
        plan, plant = self.plan, self.plant_index
        free = plan.free.at(plant, self.trucks)[start : self.truck_needed_until]
        short = np.flatnonzero(free[: self.round_trip] <= 0)
        if not short.size:
            return None
        if self.has_its_truck:
            return self.blocker(BlockerKind.PINNED)
        takers = [other for other in plan.starting(start, start + int(short[0]) + 1) if other.truck in self.trucks]
        if free[0] > 0 and takers:
            return self.blocker(BlockerKind.TRUCK_RESERVED, takers)
        later = (start + int(minute) for minute in np.flatnonzero(free > 0) if minute > short[0])
        others = plan.free.at(plant, plan.allowed_at(plant))[start] > free[0]
        return self.blocker(BlockerKind.NO_TRUCK, until=next(later, self.trip.load_start), others_free=bool(others))

    def _why_no_driver(self, start: int) -> BlockerKind | None:
        if not self.plan.limits_hours:
            return None
        return why_no_driver(self.plan.free, self.trucks, self.trip, self._moved(start))

    def costs_more_pay(self, start: int) -> bool:
        return self.problem.has_shifts and costs_more_pay(self.plan.free, self.trucks, self.trip, self._moved(start))

    def _moved(self, start: int) -> Trip:
        return self.shape.trip(self.trip.order, self.plant_index, self.trip.truck, start, self.shape.arrival(start))
