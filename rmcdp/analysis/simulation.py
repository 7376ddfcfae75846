"""Will it hold? The plan played many times over, with drives and unloadings that take more or less time.

Loads keep their order and never start before their planned time. Each takes whichever of the plan's trucks is back
first, and waits for it and for the bay. Every array here has one entry for each run.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rmcdp.analysis.usage import Minutes
from rmcdp.model.clock import END_OF_TIME
from rmcdp.model.day import Day
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Load, Plan
from rmcdp.model.starts.problem import Order, Problem, derive

RUNS = 400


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
    cold_joint_chance: float


@dataclass(frozen=True)
class Outlook:
    waiting: Likely
    queueing: Likely
    cold_joint_chance: float
    """Of one at any site."""
    sites: tuple[SiteOutlook, ...]


def simulate(day: Day, plan: Plan, travel_spread: int, unload_spread: int, seed: int = 0, runs: int = RUNS) -> Outlook:
    """Each drive and unloading is off by up to its spread, in percent, either way. Loads that have left are facts."""
    if not (0 <= travel_spread <= 100 and 0 <= unload_spread <= 100):
        raise InputError("A spread must be from 0 to 100 percent.")
    problem = derive(day)
    random = np.random.default_rng(seed)
    plant = _Plant(problem, plan, runs)
    sites = {order.name: _Site(order, runs) for order in problem.orders}
    spreads = np.array([[travel_spread], [unload_spread], [travel_spread]]) / 100
    for load in plan.loads:
        site = sites[load.site]
        if load.dispatched:
            site.record(load)
            continue
        timing = site.order.timing
        out, unloading, home = 1 + spreads * random.uniform(-1, 1, (3, runs))
        begin = site.receive(plant.load(load.load_start) + _scaled(timing.haul, out), unloading)
        plant.expect_back(begin + _scaled(timing.unload, unloading) + timing.washout + _scaled(timing.haul, home))
    none = np.zeros(runs, np.int64)
    return Outlook(
        _likely(sum((site.waited for site in sites.values()), none)),
        _likely(sum((site.queued for site in sites.values()), none)),
        float(np.mean(sum((site.cold_joint for site in sites.values()), none) > 0)),
        tuple(sites[delivery.site].outlook(delivery.waiting_minutes) for delivery in plan.deliveries),
    )


def _scaled(minutes: int, factors: NDArray[np.float64]) -> Minutes:
    return np.rint(minutes * factors).astype(np.int64)


def _likely(minutes: Minutes) -> Likely:
    median, bad_day = np.percentile(minutes, [50, 90], method="nearest")
    return Likely(int(median), int(bad_day))


class _Plant:
    def __init__(self, problem: Problem, plan: Plan, runs: int) -> None:
        self.loading = problem.loading
        # A load that runs late is still made after closing time.
        self.slots = np.array([*replace(problem, closes=END_OF_TIME).slots, 0])
        trucks = {load.truck for load in plan.loads} - problem.trucks_gone
        self.trucks_free = np.tile([problem.truck_ready.get(truck, 0) for truck in sorted(trucks)], (runs, 1))
        self.bay_free = np.zeros(runs, np.int64)

    def load(self, planned: int) -> Minutes:
        """When the truck leaves the bay."""
        ready = np.maximum(np.maximum(planned, self.bay_free), self.trucks_free.min(axis=1))
        self.bay_free = np.maximum(ready, self.slots[np.searchsorted(self.slots[:-1], ready)]) + self.loading
        return self.bay_free

    def expect_back(self, back: Minutes) -> None:
        self.trucks_free[np.arange(len(back)), self.trucks_free.argmin(axis=1)] = back


class _Site:
    def __init__(self, order: Order, runs: int) -> None:
        self.order = order
        self.wants_truck = np.full(runs, order.requested)
        self.last_arrival = np.zeros(runs, np.int64)
        self.last_begin: Minutes | None = None
        self.waited, self.queued = np.zeros(runs, np.int64), np.zeros(runs, np.int64)
        self.cold_joint = np.zeros(runs, bool)

    def record(self, load: Load) -> None:
        arrive = np.full_like(self.waited, load.arrive)
        self.wants_truck = np.minimum(self.wants_truck, arrive)
        self.receive(arrive, np.ones(len(arrive)))

    def receive(self, arrive: Minutes, unloading: NDArray[np.float64]) -> Minutes:
        """When the truck begins to unload. Trucks share a road, so none overtakes the one before."""
        arrive = self.last_arrival = np.maximum(arrive, self.last_arrival)
        begin = np.maximum(arrive, self.wants_truck)
        self.waited += begin - self.wants_truck
        self.queued += begin - arrive
        if self.last_begin is not None:
            self.cold_joint |= (arrive > self.wants_truck) & (arrive - self.last_begin > self.order.timing.max_gap)
        # The spacing, not the unload time, says when the next truck is wanted: two may discharge at once.
        self.wants_truck = begin + _scaled(self.order.timing.spacing, unloading)
        self.last_begin = begin
        return begin

    def outlook(self, planned: int) -> SiteOutlook:
        chance = float(self.cold_joint.mean())
        return SiteOutlook(self.order.name, planned, _likely(self.waited), _likely(self.queued), chance)
