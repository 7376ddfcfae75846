"""What has already happened: the loads that have left, and the trucks that they hold."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import count, islice, pairwise

from rmcdp.model.clock import END_OF_TIME, minute, wall_clock
from rmcdp.model.day import Day, Site
from rmcdp.model.faults import Fault
from rmcdp.model.timing import exact, plain, site_timing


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


def present_minute(day: Day) -> int | None:
    """`now`; a file that lists dispatched loads without it is taken to stand at the latest of them."""
    if day.now is not None:
        return minute(day.now)
    return max((minute(fact.load_start) for fact in day.dispatched), default=None)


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


def contradictions(day: Day) -> Iterator[Fault]:
    """Facts that cannot all be true."""
    names = {site.name for site in day.sites}
    for fact in day.dispatched:
        load = f"The load for {fact.site} on truck {fact.truck} at {wall_clock(minute(fact.load_start))}"
        if fact.site not in names:
            yield _fault(f"{load} has no order of that name. Put the order back, on hold if it was cancelled.")
        if day.now is not None and minute(fact.load_start) > minute(day.now):
            yield _fault(f"{load} cannot have left: it is only {wall_clock(minute(day.now))}. Correct either time.")
        if fact.back is not None and minute(fact.back) <= minute(fact.load_start):
            yield _fault(f"{load} cannot be back at {wall_clock(minute(fact.back))}. Correct either time.")
        if fact.volume is not None and fact.volume > day.plant.truck_capacity:
            yield _fault(f"{load} cannot carry {fact.volume:g}: a truck holds {day.plant.truck_capacity:g}.")
    trips = sorted((trip for site in day.sites for trip in trips_made(day, site)), key=lambda t: (t.truck, t.start))
    for earlier, later in pairwise(trips):
        if earlier.truck == later.truck and later.start < earlier.back:
            yield _fault(
                f"Truck {later.truck} is on two trips at once: it loads for {later.site} at {wall_clock(later.start)}, "
                f"but its {wall_clock(earlier.start)} load for {earlier.site} keeps it out until "
                f"{wall_clock(earlier.back)}. Correct the truck or a time, or say when it came back."
            )


def _fault(message: str) -> Fault:
    return Fault(message, field="dispatched")
