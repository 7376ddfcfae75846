"""Times for a day's open legs, and what the user should know about them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import ceil

from rmcdp.model.amounts import exact
from rmcdp.model.clock import DAY_MINUTES
from rmcdp.model.faults import InputError, counted
from rmcdp.travel.estimate import estimated_minutes
from rmcdp.travel.legs import RoadLeg
from rmcdp.travel.osrm import Router, RouterError, Seconds

TRUCK_FACTOR = 1.4
"""A truck's time over a car's, as in Tzanetos and Blondin (2023)."""
FACTORS = (0.1, 10.0)


@dataclass
class Times:
    are_estimates: bool
    minutes: dict[RoadLeg, int] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    failure: str | None = None
    """Why the router gave no more."""

    @property
    def summary(self) -> str:
        how = "estimated from the straight line" if self.are_estimates else "taken from the router"
        return f"{counted(len(self.minutes), 'travel time')} {how}."


def estimated_times(legs: Sequence[RoadLeg], speed: float | None, units: str) -> Times:
    """Estimates these legs. An earlier estimate is replaced only if a position or the speed has changed it."""
    minutes = {leg: estimated_minutes(leg, speed, units) for leg in legs}
    return _with_usable(Times(are_estimates=True), {leg: time for leg, time in minutes.items() if time != leg.estimate})


def routed_times(legs: Sequence[RoadLeg], address: str, factor: float) -> Times:
    """Asks a road router for these legs.

    It raises `InputError` for a bad address or factor. A server that fails only ends the work early.
    """
    if not FACTORS[0] <= factor <= FACTORS[1]:
        raise InputError(f"The factor must be a number from {FACTORS[0]:g} to {FACTORS[1]:g}, such as {TRUCK_FACTOR}.")
    router, times = Router(address), Times(are_estimates=False)
    starts, ends = list(dict.fromkeys(leg.start for leg in legs)), list(dict.fromkeys(leg.end for leg in legs))
    seconds: Seconds = {}
    try:
        for table in router.tables(starts, ends):
            seconds |= table
    except RouterError as error:
        left = counted(sum((leg.start, leg.end) not in seconds for leg in legs), "travel time")
        times.failure = f"The router {error}. That leaves {left} as before."
    answered = {leg: seconds[leg.start, leg.end] for leg in legs if (leg.start, leg.end) in seconds}
    return _with_usable(
        times,
        {
            leg: None if seconds is None else ceil(exact(seconds) * exact(factor) / 60)
            for leg, seconds in answered.items()
        },
    )


def _with_usable(times: Times, minutes: dict[RoadLeg, int | None]) -> Times:
    times.minutes = {leg: time for leg, time in minutes.items() if time is not None and time <= DAY_MINUTES}
    for name, plants in _by_place([leg for leg, time in minutes.items() if time is None]):
        times.warnings.append(f"{name} has no road from {plants}. Check the positions, or type the time.")
    for name, plants in _by_place([leg for leg, time in minutes.items() if time is not None and time > DAY_MINUTES]):
        times.warnings.append(f"{name} is more than a day's drive from {plants}. Does the latitude come first?")
    return times


def _by_place(legs: Sequence[RoadLeg]) -> Iterator[tuple[str, str]]:
    plants = defaultdict(list)
    for leg in legs:
        plants[leg.name].append(leg.plant)
    return ((name, ", ".join(sites)) for name, sites in plants.items())
