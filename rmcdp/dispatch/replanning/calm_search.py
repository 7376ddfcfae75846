"""The schedule whose cost and calls together weigh least: ruin and recreate around what was announced."""

import random
import time
from collections.abc import Callable, Iterator
from dataclasses import replace

from rmcdp.dispatch.replanning.call_prices import CallPrices
from rmcdp.dispatch.replanning.reinsertion import Preference, Reinsertion
from rmcdp.model.problem import NO_LIMIT, Trip
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.job import Job

_MOST_POURS_RUINED = 5
_NEAR_MINUTES = 40
_PLANTS_TRIED = 3


def calmest(
    prices: CallPrices, repaired: Schedule | None, full: Schedule | None, moves: int, job: Job
) -> Schedule | None:
    """No worse than the old plan `repaired` or the `full` re-plan. None if there is neither, and none is found.

    It searches from the announced plan towards a lower cost, and then from the full re-plan towards fewer calls.
    """
    search = _Search(prices, random.Random(job.seed))
    near = min(filter(None, (*search.as_announced(job.must_stop), repaired)), key=prices.total, default=None)
    starts = [near] if near and (full is None or near.cost <= full.cost) else list(filter(None, (near, full)))
    found = []
    for place, start in enumerate(starts):
        deadline = time.monotonic() + job.seconds_left / (len(starts) - place)
        found.append(search.improved(start, moves // len(starts), replace(job, deadline=deadline).must_stop))
    return min(filter(None, (*found, full)), key=prices.total, default=None)


class _Search:
    def __init__(self, prices: CallPrices, rng: random.Random) -> None:
        self.prices, self.problem, self.rng = prices, prices.problem, rng

    def as_announced(self, must_stop: Callable[[], bool]) -> Iterator[Schedule]:
        """Every load in its announced turn, later where it must be. New orders go in last, or in their turn."""
        empty, times = Schedule(self.problem), self.prices.times
        has_new = not all(times[index] for index in self.problem.open_orders)
        for head_start, share in [(-NO_LIMIT, 1), (-NO_LIMIT, 3), *[(0, 1)] * has_new]:
            preferences = {
                index: Preference(head_start=0 if times[index] else head_start, call_share=share)
                for index in self.problem.open_orders
            }
            if Reinsertion(schedule := empty.copy(), self.prices, preferences).run():
                yield schedule
                if must_stop():
                    return

    def improved(self, start: Schedule, moves: int, must_stop: Callable[[], bool]) -> Schedule:
        best = current = start
        least = now = self.prices.total(start)
        for move in range(moves if self.problem.open_orders else 0):
            if must_stop():
                break
            # A somewhat worse schedule is taken early on, as a way to a better one.
            threshold = self.prices.call * self.rng.random() * (1 - move / moves) / 2
            if (trial := self._neighbour(current)) and (total := self.prices.total(trial)) <= now + threshold:
                current, now = trial, total
                if total < least:
                    best, least = trial, total
        return best

    def _neighbour(self, schedule: Schedule) -> Schedule | None:
        rng, prices = self.rng, self.prices
        sites, drivers = prices.sites_to_call(schedule), prices.drivers_to_call(schedule)
        index, trip = self._centre(schedule, sites, drivers)
        cuts, spared = {index: 0}, None
        if trip:
            if self.problem.costs.per_truck and trip.truck not in self.problem.last_facts and rng.random() < 0.2:
                spared = trip.truck
            cuts = self._cuts(schedule, trip, whole_tour=spared is not None)
        trial = schedule.copy()
        for other, keep in cuts.items():
            trial.remove(other, keep)
        preferences = {other: self._preference(schedule, other, keep, other == index) for other, keep in cuts.items()}
        # Forgetting some of the calls gives those people the chance to be spared theirs.
        sites, drivers = ({other for other in sorted(called) if rng.random() < 0.7} for called in (sites, drivers))
        return trial if Reinsertion(trial, prices, preferences, sites, drivers, spared).run() else None

    def _centre(self, schedule: Schedule, sites: set[int], drivers: set[int]) -> tuple[int, Trip | None]:
        """An order and one of its loads, mostly where somebody waits or needs a call."""
        rng, pours, orders = self.rng, schedule.pours, self.problem.orders
        waiting = [
            trip
            for order, pour in zip(orders, pours, strict=True)
            for before, trip in zip([order.made[-1] if order.made else None, *pour], pour, strict=False)
            if trip.unload_start > order.due_after(before)
        ]
        called = [trip for index in sorted(sites) for trip in pours[index]]
        driven = [trip for truck in sorted(drivers) for trip in schedule.fleet.tours[truck]]
        if trips := rng.choice([waiting, called, driven, driven, []]):
            trip = rng.choice(trips)
            return trip.order, trip
        index = rng.choice(self.problem.open_orders)
        return index, rng.choice(pours[index]) if pours[index] else None

    def _cuts(self, schedule: Schedule, centre: Trip, *, whole_tour: bool) -> dict[int, int]:
        """For each order to be ruined, how many of its loads stay."""
        rng, tours = self.rng, schedule.fleet.tours
        near = [
            trip
            for trip in schedule.trips
            if trip.plant == centre.plant and abs(trip.load_start - centre.load_start) <= _NEAR_MINUTES
        ]
        expected = (
            trip.truck
            for trip in self.prices.trips[centre.order]
            if abs(trip.load_start - centre.load_start) <= _NEAR_MINUTES
        )
        near += [trip for truck in (centre.truck, *expected) for trip in tours[truck]]
        chosen = [centre, *rng.sample(near, min(len(near), rng.randrange(_MOST_POURS_RUINED)))]
        cuts: dict[int, int] = {}
        for trip in (*chosen, *tours[centre.truck] * whole_tour):
            keep = 0 if rng.random() < 0.3 else max(0, schedule.pours[trip.order].index(trip) - rng.randrange(2))
            cuts[trip.order] = min(keep, cuts.get(trip.order, keep))
        return cuts

    def _preference(self, schedule: Schedule, index: int, keep: int, is_centre: bool) -> Preference:
        rng, plants, pour = self.rng, self.problem.orders[index].plants, schedule.pours[index]
        plant = None
        if not keep and len(plants) > 1:
            changes = rng.random() < (0.3 if is_centre else 0.1)
            plant = (
                rng.choice(plants[:_PLANTS_TRIED])
                if changes
                else pour[0].plant
                if pour and rng.random() < 0.7
                else None
            )
        return Preference(
            sooner=rng.choice([0, self.prices.tolerance, NO_LIMIT]),
            head_start=rng.choice([0, 0, rng.randint(-15, 15), -NO_LIMIT, NO_LIMIT]),
            plant=plant,
            call_share=rng.choice([0.3, 1, 1, 3]),
        )
