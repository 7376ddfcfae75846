"""A simulated firm whose typed figures are wrong, and the tickets of its days on the true road."""

import datetime
import random
from dataclasses import dataclass

import numpy as np

from rmcdp.analysis.plan_trips import problem_and_trips
from rmcdp.dayfile.derive import derive
from rmcdp.dayfile.validate import parse_day
from rmcdp.editor.drafting import draft_of
from rmcdp.editor.reading import read_draft
from rmcdp.editor.site_book.book import SiteBook
from rmcdp.model.clock import clock
from rmcdp.model.road.draws import Spread
from rmcdp.model.road.simulator import Simulator
from rmcdp.review.learning.lessons import Lessons
from rmcdp.review.learning.offers import Offers
from rmcdp.review.learning.seen_loads import SeenLoad
from rmcdp.review.learning.taking import ChosenOffers

TRUE_SPREAD = Spread(travel=15, unload=25)
TRUE_TRAFFIC = [{"from": "07:15", "to": "09:00", "percent": 45}]
FIRST_DATE = datetime.date(2026, 3, 2)
_PLANTS = ("North", "South")


@dataclass(frozen=True)
class FirmSite:
    name: str
    plant: str
    drive: int
    unloading: int
    typed_drive: int
    typed_unloading: int


class Firm:
    """Typed figures are 60 to 120% of the true ones, and no rush hour is typed."""

    def __init__(self, seed, sites=24, orders=10, trucks=16, outliers=0.05, traffic=TRUE_TRAFFIC):
        self.seed, self.orders, self.trucks, self.outliers, self.traffic = seed, orders, trucks, outliers, traffic
        rng = random.Random(seed)
        true = [(rng.randint(10, 30), rng.randint(9, 20)) for _ in range(sites)]
        self.sites = [
            FirmSite(f"Site {n + 1}", _PLANTS[n % 2], *times, *(round(time * rng.uniform(0.6, 1.2)) for time in times))
            for n, times in enumerate(true)
        ]

    def day(self, number, *, true=False):
        rng = random.Random(f"{self.seed} day {number}")
        sites = [
            {
                "name": site.name,
                "demand": rng.choice([8, 16, 22, 32, 48, 60]),
                "requested": clock(405 + 15 * rng.randint(0, 24)),
                "travel_minutes": {site.plant: site.drive if true else site.typed_drive},
                "unload_minutes": site.unloading if true else site.typed_unloading,
            }
            for site in rng.sample(self.sites, self.orders)
        ]
        fleet = {"count": self.trucks // 2, "capacity": 8, "stays_home": True}
        return parse_day(
            {
                "format": 2,
                "date": str(FIRST_DATE + datetime.timedelta(days=number + 2 * (number // 5))),
                "weights": {"waiting": 3, "truck_minute": 1, "truck": 120, "declined": 0},
                "gap_weight": 3,
                "setting_minutes": 120,
                "washout_minutes": 8,
                "stand_minutes": 10,
                "plants": [{"name": name, "opens": "06:00", "output_per_hour": 120} for name in _PLANTS],
                "trucks": [fleet | {"number": 100 * n + 1, "home": name} for n, name in enumerate(_PLANTS)],
                "sites": sites,
                "traffic": self.traffic if true else [],
            }
        )

    def played(self, number, day, plan, runs):
        """Plays a plan that was made from `day`'s figures on the true road."""
        _, trips = problem_and_trips(day, plan)
        true = derive(self.day(number, true=True), frozenset(load.truck for load in plan.loads))
        trips = [trip._replace(unload_end=trip.unload_start + true.orders[trip.order].unload) for trip in trips]
        return Simulator(true, TRUE_SPREAD, runs, seed=1000 * self.seed + number).play(trips)

    def tickets(self, number, plan):
        """The loads of a day that was planned from the typed figures, with their stamps."""
        day, rng = self.day(number), random.Random(f"{self.seed} tickets {number}")
        result, problem = self.played(number, day, plan, runs=1), derive(day)
        times = np.hstack([result.leaves, result.arrives, result.begins, result.ends])
        return [
            SeenLoad(
                day.date,
                problem.orders[trip.order].name,
                problem.plants[trip.plant].name,
                problem.amount(trip.volume),
                self._as_recorded([round(time) for time in row], rng),
            )
            for trip, row in zip(result.trips, times, strict=True)
        ]

    def _as_recorded(self, times, rng):
        """Now and then a button is pressed 20 to 120 minutes late, or not at all."""
        for place in (1, 3):
            if rng.random() < self.outliers:
                delay = rng.randint(20, 120)
                times[place:] = [time + delay for time in times[place:]]
        stamps = zip(("left", "on_site", "unloading", "unloaded"), times, strict=True)
        return {name: time for name, time in stamps if rng.random() >= self.outliers}

    def offers(self, loads, days):
        """Gives all that differs from what is typed in these days, as a user who takes every offer has it."""
        lessons = Lessons(loads)
        offers = Offers(lessons, days[0], [draft_of(day) for day in days], SiteBook(format=2))
        rush = offers.traffic()
        traffic = rush.learned if rush else derive(days[0]).traffic
        sites = tuple(offer for offer in offers.sites(traffic) if offer.differs)
        return ChosenOffers(lessons.site_key, sites, rush, offers.spread(traffic))


def with_offers(day, chosen):
    reading = read_draft(chosen.in_draft(draft_of(day), day))
    assert reading.day, reading.problems
    return reading.day
