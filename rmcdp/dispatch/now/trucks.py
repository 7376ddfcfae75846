"""Where each truck is."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import count, islice
from typing import Literal

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import minutes_between
from rmcdp.dayfile.derive.hours import traffic_of
from rmcdp.dispatch.now.loads import LoadStage, LoadState
from rmcdp.model.clock import minute
from rmcdp.model.limits import MAX_TRUCKS

TruckPlace = Literal["yard", "loading", "to job", "on site", "returning", "to plant", "out of service"]
"""An empty drive from one plant to another is "to plant"."""

_PLACES: dict[LoadStage, TruckPlace] = {
    LoadStage.LOADING: "loading",
    LoadStage.TO_JOB: "to job",
    LoadStage.ON_SITE: "on site",
    LoadStage.RETURNING: "returning",
}


@dataclass(frozen=True)
class TruckState:
    number: int
    place: TruckPlace
    plant: str
    """Where it stands, or will next."""
    last: LoadState | None
    """The trip that it is on, or else the last that it made."""
    next: LoadState | None
    is_out: bool = False
    """It takes no load for now, though it may still be finishing a trip."""
    out_until: int | None = None
    """None if it is out for the day."""
    lacks_driver: bool = False
    """The call-in has been sent, and this driver has no start, or a later one."""


def truck_states(day: Day, loads: Iterable[LoadState], now: int) -> list[TruckState]:
    """Place every truck, by rising number. Of a fleet with no limit, only those that the day names are listed."""
    tours: dict[int, list[LoadState]] = defaultdict(list)
    for state in loads:
        tours[state.load.truck].append(state)
    listed = (islice(count(group.number), group.count) for group in day.trucks if group.count != "unlimited")
    fleet = set(islice((number for group in listed for number in group), MAX_TRUCKS))
    if day.file_format == 1 and day.fleet_size:
        # There any number may name a truck, so the plan's take the place of others.
        spare = sorted(fleet - tours.keys())
        fleet = set(spare[: max(0, day.fleet_size - len(tours))])
    numbers = {*fleet, *tours, *(out.truck for out in day.trucks_out)}
    return [_truck_state(day, number, tours[number], now) for number in sorted(numbers)]


def _truck_state(day: Day, number: int, tour: Sequence[LoadState], now: int) -> TruckState:
    last = next((state for state in reversed(tour) if state.stage > LoadStage.TO_LOAD), None)
    coming = next((state for state in tour if state.stage == LoadStage.TO_LOAD), None)
    ends = [minute(out.until) if out.until else None for out in day.trucks_out if out.truck == number]
    is_out = any(end is None or end > now for end in ends)
    out_until = max(filter(None, ends)) if is_out and None not in ends else None
    group = day.group_of(number)
    plant = last.load.returns_to if last else group.home if group else day.plants[0].name
    place: TruckPlace = "out of service" if is_out else "yard"
    if last and last.stage in _PLACES:
        place = _PLACES[last.stage]
        plant = last.load.plant if last.stage == LoadStage.LOADING else plant
    elif coming and coming.load.plant != plant and not is_out:
        load = coming.load
        known = (minute(way.leaves) for way in day.transfers if (way.truck, way.plant) == (number, load.plant))
        leaves = next(known, load.load_start - load.transfer_minutes)
        if leaves <= now:
            place, plant = "to plant" if now < leaves + load.transfer_minutes else "yard", load.plant
    elif not coming and not is_out and (way := next((one for one in day.transfers if one.truck == number), None)):
        plants = {one.name: one for one in day.plants}
        arrives = traffic_of(day).arrival(minute(way.leaves), minutes_between(plants[plant], plants[way.plant]) or 0)
        place, plant = "to plant" if now < arrives else "yard", way.plant
    lacks_driver = place == "yard" and last is None and _is_at_home(day, number, now)
    return TruckState(number, place, plant, last, coming, is_out, out_until, lacks_driver)


def _is_at_home(day: Day, number: int, now: int) -> bool:
    if day.call_in is None or day.now is None:
        return False
    return not any(driver.truck == number and minute(driver.start) <= now for driver in day.call_in.told)
