"""Will it hold? The plan played many times over, with drives and unloadings that take more or less time.

Loads keep their order and their plant, and never start before their planned time. Each waits for the bay, and for
whichever of the plan's trucks of the same kind is there first. Every array here has one entry for each run.
"""

from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import derive
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Load, Plan
from rmcdp.model.problem import NO_LIMIT, Order, Plant, Problem

RUNS = 400
_ABSENT = 10**9
_Minutes = NDArray[np.int64]
_Factors = NDArray[np.float64]


class Likely(NamedTuple):
    median: int
    bad_day: int
    """The 90th percentile: one run in ten is worse."""


@dataclass(frozen=True)
class SiteOutlook:
    site: str
    planned: int
    waiting: Likely
    queueing: Likely
    """Planned standing included."""
    cold_joint_chance: float


@dataclass(frozen=True)
class Outlook:
    waiting: Likely
    queueing: Likely
    cold_joint_chance: float
    """Of one at any site."""
    sites: tuple[SiteOutlook, ...]


def simulate(day: Day, plan: Plan, travel_spread: int, unload_spread: int, seed: int = 0, runs: int = RUNS) -> Outlook:
    """Plays the plan many times, to see how it holds.

    Each drive and unloading is off by up to its spread, in percent, either way. Loads that have left are facts.
    """
    if not (0 <= travel_spread <= 100 and 0 <= unload_spread <= 100):
        raise InputError("A spread must be from 0 to 100 percent.")
    problem = derive(day, frozenset(load.truck for load in plan.all_loads))
    random = np.random.default_rng(seed)
    bays = {plant.name: _Bay(plant, runs) for plant in problem.plants}
    sites = {order.name: _Site(order, runs) for order in problem.orders}
    trucks = _Trucks(problem, plan, runs)
    spreads = np.array([[travel_spread], [unload_spread], [travel_spread]]) / 100
    on_the_road: dict[Load, tuple[_Minutes, _Factors, _Factors]] = {}
    # Whatever an event waits for is planned before it, so one pass in planned order will do.
    events = [(load.load_start, False, load) for load in plan.loads if not load.dispatched]
    events += [(load.unload_start, True, load) for load in plan.loads]
    for _, unloads, load in sorted(events, key=lambda event: event[:2]):
        if load.dispatched:
            sites[load.site].record(load)
        elif unloads:
            arrive, unloading, home = on_the_road.pop(load)
            end = sites[load.site].receive(load, arrive, unloading)
            trucks.send_back(load, end + load.wash_end - load.unload_end + _scaled(load.back - load.wash_end, home))
        else:
            out, unloading, home = 1 + spreads * random.uniform(-1, 1, (3, runs))
            leaves = bays[load.plant].load(load, trucks.take(load))
            on_the_road[load] = leaves + _scaled(load.arrive - load.load_end, out), unloading, home
    none = np.zeros(runs, np.int64)
    return Outlook(
        _likely(sum((site.waited for site in sites.values()), none)),
        _likely(sum((site.queued for site in sites.values()), none)),
        float(np.mean(sum((site.cold_joint for site in sites.values()), none) > 0)),
        tuple(sites[delivery.site].outlook(delivery.waiting_minutes) for delivery in plan.deliveries),
    )


def _scaled(minutes: int, factors: _Factors) -> _Minutes:
    return np.rint(minutes * factors).astype(np.int64)


def _likely(minutes: _Minutes) -> Likely:
    median, bad_day = np.percentile(minutes, [50, 90], method="nearest")
    return Likely(int(median), int(bad_day))


class _Bay:
    def __init__(self, plant: Plant, runs: int) -> None:
        self.plant, self.free = plant, np.zeros(runs, np.int64)

    def load(self, load: Load, truck_there: _Minutes) -> _Minutes:
        """When the truck leaves the bay. A load that runs late is still made after closing time."""
        plant, loading = self.plant, load.load_end - load.load_start
        start = self._on_step(np.maximum(np.maximum(load.load_start, self.free), truck_there))
        for stop_start, stop_end in plant.stops:
            if stop_end < plant.closes:
                clashes = (start < stop_end) & (start + loading > stop_start)
                start = self._on_step(np.where(clashes, stop_end, start))
        self.free = start + loading
        return self.free

    def _on_step(self, minutes: _Minutes) -> _Minutes:
        return minutes + (self.plant.opens - minutes) % self.plant.step


class _Trucks:
    """For each plant and kind of truck, when those that the plan sends there will arrive."""

    def __init__(self, problem: Problem, plan: Plan, runs: int) -> None:
        self.runs = np.arange(runs)
        working = {load.truck for load in plan.all_loads}
        trucks = {index: truck for index, truck in enumerate(problem.trucks) if truck.number in working}
        limits = [order.trucks for order in problem.orders if order.trucks]
        self.kinds: dict[int, Hashable] = {
            truck.number: (truck.capacity, truck.unload, truck.until, *(index in allowed for allowed in limits))
            for index, truck in trucks.items()
        }
        self.counts = Counter(self.kinds.values())
        self.arrivals: dict[tuple[str, Hashable], _Minutes] = {}
        plants = {plant.name: index for index, plant in enumerate(problem.plants)}
        firsts = {load.truck: plants[load.plant] for load in reversed(plan.loads) if not load.dispatched}
        for index, truck in trucks.items():
            plant = firsts.get(truck.number, truck.home)
            if (free := problem.first_free_at(index, plant)) < NO_LIMIT:
                self._expect(problem.plants[plant].name, truck.number, np.full(runs, free))

    def take(self, load: Load) -> _Minutes:
        arrivals = self.arrivals[load.plant, self.kinds[load.truck]]
        first = arrivals.argmin(axis=1)
        there = arrivals[self.runs, first]
        arrivals[self.runs, first] = _ABSENT
        return there

    def send_back(self, load: Load, back: _Minutes) -> None:
        self._expect(load.returns_to, load.truck, back)

    def _expect(self, plant: str, truck: int, at: _Minutes) -> None:
        kind = self.kinds[truck]
        if (plant, kind) not in self.arrivals:
            self.arrivals[plant, kind] = np.full((len(at), self.counts[kind]), _ABSENT)
        arrivals = self.arrivals[plant, kind]
        arrivals[self.runs, arrivals.argmax(axis=1)] = at


class _Site:
    def __init__(self, order: Order, runs: int) -> None:
        self.order = order
        self.wants_truck = np.full(runs, order.requested)
        self.before: Load | None = None
        self.last_arrival = self.last_begin = np.zeros(runs, np.int64)
        self.waited, self.queued = np.zeros(runs, np.int64), np.zeros(runs, np.int64)
        self.cold_joint = np.zeros(runs, bool)

    def record(self, load: Load) -> None:
        self.wants_truck = np.minimum(self.wants_truck, load.unload_start)
        self.last_arrival = np.zeros_like(self.waited)
        self.receive(load, np.full_like(self.waited, load.arrive), np.ones(len(self.waited)))
        made = next(trip for trip in self.order.made if trip.unload_start == load.unload_start)
        self.wants_truck = np.full_like(self.waited, self.order.due_after(made))

    def receive(self, load: Load, arrive: _Minutes, unloading: _Factors) -> _Minutes:
        """When the unloading ends. Trucks from one plant share a road, so none overtakes the one before."""
        before, spacing = self.before, self.order.spacing
        if before and before.plant == load.plant and before.arrive <= load.arrive:
            arrive = np.maximum(arrive, self.last_arrival)
        # Only a pin, a pause or a fact makes a truck stand while the site waits.
        held_until = load.unload_start if load.waited and load.standing_minutes else 0
        begin = np.maximum(np.maximum(arrive, self.wants_truck), held_until)
        self.waited += begin - self.wants_truck
        self.queued += begin - arrive
        if before:
            self.cold_joint |= (begin > self.wants_truck) & (begin - self.last_begin > self.order.limits.max_gap)
        end = begin + _scaled(load.unload_end - load.unload_start, unloading)
        self.wants_truck = begin + _scaled(spacing, unloading) if spacing else end
        self.before, self.last_arrival, self.last_begin = load, arrive, begin
        return end

    def outlook(self, planned: int) -> SiteOutlook:
        chance = float(self.cold_joint.mean())
        return SiteOutlook(self.order.name, planned, _likely(self.waited), _likely(self.queued), chance)
