"""Loads as learning sees them: nothing but their observed times."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import derive
from rmcdp.dispatch.observed import stamps_of
from rmcdp.model.clock import minute

CUBIC_METRES = {"metric": 1.0, "us": 0.764554857984}
"""In one unit of a day's volume."""


class SeenLoad(NamedTuple):
    date: str
    site: str
    plant: str
    cubic_metres: float | None
    stamps: dict[str, int]
    """Minutes since midnight, by the names in `dispatch.observed.STAMPS`."""
    is_site_known: bool = True
    """If not, `site` is only an order's number, which tells the loads of one pour from the others."""

    def minutes(self, start: str, end: str) -> int | None:
        """Give the time between two stamps. Equal ones were pressed together, and measure nothing."""
        if start in self.stamps and end in self.stamps and self.stamps[end] > self.stamps[start]:
            return self.stamps[end] - self.stamps[start]
        return None


def seen_on(day: Day) -> list[SeenLoad]:
    """List the day's loads that have an observed time. A rejected load tells only of its drive."""
    if not any(fact.observed for fact in day.dispatched):
        return []
    problem, loads = derive(day), []
    trips = {(problem.trucks[trip.truck].number, trip.load_start): trip for trip in problem.facts}
    for fact in day.dispatched:
        trip, stamps = trips[fact.truck, minute(fact.load_start)], stamps_of(fact)
        if fact.rejected:
            stamps.pop("unloaded", None)
        volume = problem.amount(trip.volume) * CUBIC_METRES[day.units]
        loads.append(SeenLoad(day.date or "", fact.site, problem.plants[trip.plant].name, volume, stamps))
    return [load for load in loads if load.stamps]


def each_once(loads: Iterable[SeenLoad]) -> list[SeenLoad]:
    """Join the records of one load, as in a saved day and in an export. The first keeps its names.

    Records of one date are of one load if they share two stamps or more, and differ in none.
    """
    kept: list[SeenLoad] = []
    places: dict[tuple[str, str, int], set[int]] = defaultdict(set)
    for load in loads:
        near = sorted({place for stamp in load.stamps.items() for place in places[load.date, *stamp]})
        place = next((place for place in near if _is_same(kept[place], load)), len(kept))
        if place == len(kept):
            kept.append(load)
        else:
            kept[place] = kept[place]._replace(stamps=load.stamps | kept[place].stamps)
        for stamp in load.stamps.items():
            places[load.date, *stamp].add(place)
    return kept


def _is_same(one: SeenLoad, other: SeenLoad) -> bool:
    shared = one.stamps.keys() & other.stamps.keys()
    return len(shared) >= 2 and all(one.stamps[name] == other.stamps[name] for name in shared)
