"""What has already happened: the loads that have left, and the trucks that they hold."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import count, islice

from rmcdp.model.amounts import exact, plain
from rmcdp.model.clock import END_OF_TIME, minute
from rmcdp.model.day import Day
from rmcdp.model.day import Site1 as Site
from rmcdp.model.starts.timing import site_timing


@dataclass(frozen=True)
class Trip:
    """A truck's journey with one load."""

    site: str
    truck: int
    volume: float
    start: int
    back: int


def trips_made(day: Day, site: Site) -> tuple[Trip, ...]:
    """The site's dispatched loads in time order, with what the file leaves out filled in."""
    trips = []
    capacity, left = exact(day.plant.truck_capacity), exact(site.demand)
    for fact in sorted((fact for fact in day.dispatched if fact.site == site.name), key=lambda fact: fact.load_start):
        volume = exact(fact.volume) if fact.volume else left if 0 < left < capacity else capacity
        left -= volume
        start = minute(fact.load_start)
        back = minute(fact.back) if fact.back else start + site_timing(day.plant, site).trip
        trips.append(Trip(site.name, fact.truck, plain(volume), start, back))
    return tuple(trips)


def volume_left(site: Site, made: tuple[Trip, ...]) -> Fraction:
    if site.on_hold:
        return Fraction(0)
    return max(Fraction(0), exact(site.demand) - sum(exact(trip.volume) for trip in made))


def truck_ready_times(day: Day, made: list[Trip], loads_left: int) -> dict[int, int]:
    """Each truck that can still work, and the minute from which it is free.

    Truck numbers are labels: the fleet is those that the day names, filled up with the lowest unused numbers.
    """
    ready: dict[int, int] = {}
    for trip in made:
        ready[trip.truck] = max(ready.get(trip.truck, 0), trip.back)
    for out in day.plant.trucks_out:
        ready[out.truck] = max(ready.get(out.truck, 0), minute(out.until) if out.until else END_OF_TIME)
    enough = len(ready) + loads_left
    size = min(day.plant.trucks or enough, enough)
    unused = (number for number in count(1) if number not in ready)
    fleet = islice([*sorted(ready), *islice(unused, size)], size)
    return {truck: ready.get(truck, 0) for truck in sorted(fleet) if ready.get(truck, 0) < END_OF_TIME}
