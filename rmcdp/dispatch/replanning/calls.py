"""Whom to call after a re-plan: the sites and the drivers whose times have moved by more than the tolerance."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest
from typing import NamedTuple, Self

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.pours import pours_in
from rmcdp.model.clock import wall_clock
from rmcdp.model.plan import Load, Plan

TOLERANCE_MINUTES = 5


class Announcement(NamedTuple):
    """What a site and a driver were told about one load. Journals store these as lists, so the order is fixed."""

    site: str
    number: int
    truck: int
    load_start: int
    unload_start: int
    plant: str | None = None
    """None where it goes without saying."""

    @classmethod
    def of(cls, load: Load) -> Self:
        return cls(load.site, load.number, load.truck, load.load_start, load.unload_start, load.plant)


class TimeChange(NamedTuple):
    """`old` is None for an added load, `new` for one that is off."""

    old: Announcement | None
    new: Announcement | None


@dataclass(frozen=True)
class Call:
    who: str | int
    """A truck's number or a site's name. That of a pour with several mixes is its first order's."""
    due: int
    """The first moment at which an old or a new time comes, of the moves that need the call."""
    moves: tuple[TimeChange, ...]
    """Those that need the call, and then the smaller ones, to be mentioned in passing."""
    names_plants: bool = False
    start: int | None = None
    """When a driver who is still at home is to start."""
    mixes: Mapping[str, str] = field(default_factory=dict)
    """What to call each order's concrete, by site, where it must be named."""

    @property
    def is_driver(self) -> bool:
        return isinstance(self.who, int)

    def lines(self) -> list[tuple[str, str, str]]:
        """Describes each move in plain text: what it is, the old time and the new."""
        start = [] if self.start is None else [("Call in, to start", "", wall_clock(self.start))]
        return [*start, *((self._subject(move), self._told(move.old), self._told(move.new)) for move in self.moves)]

    def _subject(self, move: TimeChange) -> str:
        load = move.new or move.old
        if self.is_driver or load is None:
            return "Load"
        which = "First truck" if load.number == 1 else f"Load {load.number}"
        return f"{which} of {self.mixes[load.site]}" if load.site in self.mixes else which

    def _told(self, load: Announcement | None) -> str:
        if load is None:
            return ""
        if not self.is_driver:
            return wall_clock(load.unload_start)
        plant = f"{load.plant} → " if self.names_plants and load.plant else ""
        mix = f" · {self.mixes[load.site]}" if load.site in self.mixes else ""
        return f"{wall_clock(load.load_start)} {plant}{load.site}{mix}"


def one_call_a_pour(day: Day, calls: Iterable[Call]) -> list[Call]:
    """Joins the calls to the orders of one pour, as one person answers them all."""
    pours = {site.name: pour for pour in pours_in(day) for site in pour}
    joined: dict[str | int, Call] = {}
    for call in calls:
        pour = pours.get(str(call.who), [])
        if len(pour) > 1:
            earlier = joined.get(pour[0].name, replace(call, moves=()))
            mixes = {site.name: site.mix or site.name for site in pour}
            call = Call(pour[0].name, min(earlier.due, call.due), (*earlier.moves, *call.moves), mixes=mixes)
        joined[call.who] = call
    return _pressing_first(joined.values())


def with_drivers_to_call_in(day: Day, calls: Iterable[Call], starts: Mapping[int, int]) -> list[Call]:
    """Adds the drivers who are still at home, with their `starts` by truck, and names the loads' mixes."""
    mixes = {site.name: site.mix for site in day.sites if site.mix}
    by_truck = {call.who: replace(call, mixes=mixes) for call in calls}
    for truck, start in starts.items():
        call = by_truck.get(truck, Call(truck, start, ()))
        # Such a call cannot wait, as the driver's notice is running.
        by_truck[truck] = replace(call, due=0, start=start)
    return _pressing_first(by_truck.values())


def announcements(plan: Plan) -> list[Announcement]:
    return [Announcement.of(load) for load in plan.loads]


@dataclass(frozen=True)
class Told:
    """What each site and each driver last heard, and how far a time may move before they must hear again."""

    sites: Sequence[Announcement]
    drivers: Sequence[Announcement]
    tolerance: int = TOLERANCE_MINUTES
    names_plants: bool = False

    @classmethod
    def of(cls, plan: Plan, tolerance: int = TOLERANCE_MINUTES) -> Self:
        """Everybody knows this plan."""
        return cls(announcements(plan), announcements(plan), tolerance)

    def calls(self, plan: Plan, now: int) -> tuple[list[Call], list[Call]]:
        """Lists the calls to sites and to drivers, the most pressing first."""
        pours, told_pours = _by(announcements(plan), "site"), _by(self.sites, "site")
        sites = [self.site_call(name, told_pours[name], pours[name], now) for name in sorted({*pours, *told_pours})]
        tours = _by((Announcement.of(load) for load in plan.loads if not load.dispatched), "truck")
        gone = [Announcement.of(load) for load in plan.all_loads if load.dispatched]
        told_tours = _by(self.still_expected(gone, now), "truck")
        drivers = [self.driver_call(truck, told_tours[truck], tours[truck]) for truck in sorted({*tours, *told_tours})]
        return _pressing_first(sites), _pressing_first(drivers)

    def still_expected(self, gone: Sequence[Announcement], now: int) -> list[Announcement]:
        """Returns the trips that drivers were told and have not made, in loading order."""
        took = {(load.site, load.number): load.truck for load in gone}
        starts = defaultdict(list)
        for load in gone:
            starts[load.site, load.truck].append(load.load_start)
        exact = {(load.site, load.load_start) for load in gone}

        def is_made(told: Announcement) -> bool:
            taken_by = took.get((told.site, told.number))
            if taken_by is not None and (taken_by == told.truck or told.load_start < now):
                return True
            # Numbers shift when a load is rejected, so a trip is also known by its truck and time.
            near = (abs(start - told.load_start) <= self.tolerance for start in starts[told.site, told.truck])
            return any(near) or (told.load_start <= now and (told.site, told.load_start) in exact)

        return sorted((told for told in self.drivers if not is_made(told)), key=lambda told: told.load_start)

    def site_call(self, site: str, told: Iterable[Announcement], pour: Iterable[Announcement], now: int) -> Call | None:
        """Returns the call that this site needs, or None if its loads are within the tolerance of what it was told."""
        old, new = ({load.number: load for load in loads} for loads in (told, pour))
        large, small = [], []
        for number in sorted(old.keys() | new.keys()):
            was, will_be = old.get(number), new.get(number)
            if will_be and will_be.unload_start < now:
                continue
            shift = abs(was.unload_start - will_be.unload_start) if was and will_be else None
            if shift is None or shift > self.tolerance:
                large.append(TimeChange(was, will_be))
            elif shift:
                small.append(TimeChange(was, will_be))
        return Call(site, min(load.unload_start for load in _loads(large)), (*large, *small)) if large else None

    def driver_call(self, truck: int, told: Iterable[Announcement], tour: Iterable[Announcement]) -> Call | None:
        """Returns the call that this driver needs, or None if the tour is within the tolerance of what was told."""
        dropped, added, small = list(told), [], []
        for load in tour:
            was = next((old for old in dropped if self._is_near(old, load)), None)
            if was is None:
                added.append(load)
                continue
            dropped.remove(was)
            if was.load_start != load.load_start:
                small.append(TimeChange(was, load))
        if not (large := [TimeChange(*pair) for pair in zip_longest(dropped, added)]):
            return None
        return Call(truck, min(load.load_start for load in _loads(large)), (*large, *small), self.names_plants)

    def _is_near(self, old: Announcement, new: Announcement) -> bool:
        same_way = old.site == new.site and old.plant in (None, new.plant)
        return same_way and abs(old.load_start - new.load_start) <= self.tolerance


def _by(loads: Iterable[Announcement], name: str) -> defaultdict:
    groups = defaultdict(list)
    for load in loads:
        groups[getattr(load, name)].append(load)
    return groups


def _pressing_first(calls: Iterable[Call | None]) -> list[Call]:
    return sorted(filter(None, calls), key=lambda call: call.due)


def _loads(moves: Sequence[TimeChange]) -> Iterator[Announcement]:
    return (load for move in moves for load in move if load is not None)
