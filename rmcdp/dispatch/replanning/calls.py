"""Whom to call after a re-plan.

A site is called when its times move by more than the tolerance, unless its own pace moved them. A driver learns his
next load from his ticket, so he is called only when his start or the plant that he is to drive to changes.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import present_minute
from rmcdp.dayfile.pours import pours_in
from rmcdp.dispatch.call_in import drivers_to_call
from rmcdp.model.clock import clock, wall_clock
from rmcdp.model.faults import counted
from rmcdp.model.plan import Load, Plan

TOLERANCE_MINUTES = 5
MOST_TOLERANCE = 30


class Announcement(NamedTuple):
    """What a site and a driver were told about one load. Journals store these as lists, so the order is fixed.

    What is None is not known, as in a journal of an earlier release.
    """

    site: str
    number: int
    truck: int
    load_start: int
    unload_start: int
    plant: str | None = None
    waited: int | None = None
    """The minutes that the site was to wait for it."""
    start: int | None = None
    """Of its driver's shift."""
    next_plant: str | None = None
    """Where its driver goes after it, for his next load or to finish."""


class TimeChange(NamedTuple):
    """`old` is None for what is new, and `new` for what is off."""

    old: int | None
    new: int | None

    def in_words(self) -> tuple[str, str]:
        old, new = ("" if time is None else wall_clock(time) for time in self)
        return old, new

    def to_json(self) -> dict[str, str | None]:
        return {name: None if time is None else clock(time) for name, time in self._asdict().items()}


class LoadChange(NamedTuple):
    site: str
    number: int
    unload_start: TimeChange


@dataclass(frozen=True)
class Call:
    who: str | int
    """A truck's number or a site's name. That of a pour with several mixes is its first order's."""
    due: int
    """The first moment at which an old or a new time comes, of the changes that need the call."""
    loads: tuple[LoadChange, ...] = ()
    """For a site: those that need the call, and then the smaller moves, to be mentioned in passing."""
    mixes: Mapping[str, str] = field(default_factory=dict)
    """For a pour of several orders: what to call each one's concrete."""
    start: TimeChange | None = None
    """For a driver who is still at home."""
    next_plant: tuple[str, str] | None = None
    """For a driver: the old one and the new."""

    @property
    def is_driver(self) -> bool:
        return isinstance(self.who, int)

    def lines(self) -> list[tuple[str, str, str]]:
        """Describes each change in plain text: what it is, the old value and the new. Either may be empty."""
        lines = [(self._subject(load), *load.unload_start.in_words()) for load in self.loads]
        if self.start:
            lines.append(("Call in, to start" if self.start.old is None else "Start", *self.start.in_words()))
        if self.next_plant:
            lines.append(("Next stop", *self.next_plant))
        return lines

    def _subject(self, load: LoadChange) -> str:
        which = "First truck" if load.number == 1 else f"Load {load.number}"
        return f"{which} of {self.mixes[load.site]}" if load.site in self.mixes else which

    def to_json(self) -> dict[str, Any]:
        if not self.is_driver:
            loads = [{"site": load.site, "number": load.number, **load.unload_start.to_json()} for load in self.loads]
            return {"site": self.who, "loads": loads}
        next_plant = self.next_plant and dict(zip(("old", "new"), self.next_plant, strict=True))
        return {"truck": self.who, "start": self.start and self.start.to_json(), "next_plant": next_plant}


def whom_in_words(calls: Collection[Call]) -> str:
    """Says "2 sites and 1 driver", or "nobody"."""
    drivers = sum(call.is_driver for call in calls)
    counts = ((len(calls) - drivers, "site"), (drivers, "driver"))
    return " and ".join(counted(count, noun) for count, noun in counts if count) or "nobody"


def announcements(plan: Plan) -> list[Announcement]:
    """Lists the plan's loads in loading order."""
    starts = {shift.truck: shift.start for shift in plan.shifts}
    next_plants: dict[int, str] = {}
    latest_first = []
    for load in reversed(plan.loads):
        next_plant = next_plants.get(load.truck, load.returns_to)
        basics = load.site, load.number, load.truck, load.load_start, load.unload_start, load.plant
        latest_first.append(Announcement(*basics, load.waited, starts.get(load.truck), next_plant))
        next_plants[load.truck] = load.plant
    return latest_first[::-1]


@dataclass(frozen=True)
class Told:
    """What each site and each driver last heard, and how far a time may move before they must hear again."""

    sites: Sequence[Announcement]
    drivers: Sequence[Announcement]
    """With what their tickets are going to say: see `drivers_after`."""
    tolerance: int = TOLERANCE_MINUTES
    called_in: frozenset[int] = frozenset()
    """The trucks whose drivers have a start from a sent call-in. No plan moves it."""

    @classmethod
    def of(cls, plan: Plan, tolerance: int = TOLERANCE_MINUTES) -> Self:
        """Everybody knows this plan."""
        known = announcements(plan)
        return cls(known, known, tolerance)

    def on(self, day: Day) -> Self:
        """Takes in the day's call-in, and forgets plants that it does not have: a new name is no reason for a call."""
        plants = {plant.name for plant in day.plants}

        def known(plant: str | None) -> str | None:
            return plant if plant in plants else None

        drivers = [load._replace(plant=known(load.plant), next_plant=known(load.next_plant)) for load in self.drivers]
        called_in = frozenset(driver.truck for driver in day.call_in.drivers) if day.call_in else frozenset()
        return replace(self, drivers=drivers, called_in=called_in)

    def calls(self, plan: Plan, now: int) -> tuple[list[Call], list[Call]]:
        """Lists the calls to orders and to drivers, the most pressing first. `call_list` is what a person gets."""
        return _pressing_first(self._site_calls(plan, now)), _pressing_first(self._driver_calls(plan, now))

    def call_list(self, day: Day, plan: Plan) -> tuple[list[Call], list[Call]]:
        """Lists the calls to sites, one a pour, and to drivers, with those whom a sent call-in has not reached."""
        sites, drivers = self.on(day).calls(plan, present_minute(day) or 0)
        if day.call_in:
            # A driver whom the call-in never reached knows of no start that could be off.
            reached = {driver.truck for driver in day.call_in.told}
            reached |= {fact.truck for fact in day.dispatched}
            drivers = [call for call in drivers if call.who in reached]
        return _one_call_a_pour(day, sites), _with_drivers_to_call_in(drivers, drivers_to_call(day, plan))

    def drivers_after(self, plan: Plan, now: int) -> tuple[Announcement, ...]:
        """Returns `drivers` once this plan is in force: whoever needs no call will learn his loads from his tickets.

        His start stays the one that he was told, so that small moves add up.
        """
        to_call = {call.who for call in self._driver_calls(plan, now)}
        starts = {truck: _told_start(tour) for truck, tour in _by_truck(self.drivers).items()}
        learnt = (load._replace(start=starts.get(load.truck, load.start)) for load in announcements(plan))
        waiting = (load for load in self.drivers if load.truck in to_call)
        return *waiting, *(load for load in learnt if load.truck not in to_call)

    def _site_calls(self, plan: Plan, now: int) -> Iterator[Call]:
        told: dict[str, dict[int, Announcement]] = defaultdict(dict)
        for load in self.sites:
            told[load.site][load.number] = load
        followers = {delivery.follows: delivery for delivery in plan.deliveries}
        for first in plan.deliveries:
            delivery, pour = (None if first.follows else first), _PourChanges(self.tolerance, now)
            while delivery:
                if call := pour.call(delivery.site, told.pop(delivery.site, {}), delivery.loads):
                    yield call
                delivery = followers.get(delivery.site)
        yield from filter(None, (_PourChanges(self.tolerance, now).call(site, told[site], ()) for site in told))

    def _driver_calls(self, plan: Plan, now: int) -> Iterator[Call]:
        told, tours = _by_truck(self.drivers), _by_truck(announcements(plan))
        starts = {shift.truck: shift.start for shift in plan.shifts}
        last_made = {load.truck: load for load in plan.all_loads if load.dispatched}
        for truck in sorted({*told, *tours}):
            if last := last_made.get(truck):
                call = _next_plant_call(last, told[truck], tours[truck], now)
            else:
                call = self._first_load_call(truck, told[truck], tours[truck], starts.get(truck), now)
            if call:
                yield call

    def _first_load_call(
        self, truck: int, told: Sequence[Announcement], tour: Sequence[Announcement], new: int | None, now: int
    ) -> Call | None:
        """A driver whose start has come is in the yard already, and waits for a ticket."""
        old = _told_start(told) if told else None
        is_fixed = truck in self.called_in and new is not None
        holds = is_fixed or (old is not None and (old < now or (new is not None and abs(new - old) <= self.tolerance)))
        was, will_be = (told[0].plant, tour[0].plant) if told and tour else (None, None)
        next_plant = (was, will_be) if was and will_be and was != will_be else None
        if holds and not next_plant:
            return None
        due = min(time for time in (old, new) if time is not None)
        return Call(truck, due, start=None if holds else TimeChange(old, new), next_plant=next_plant)


class _PourChanges:
    """Goes through the orders of one pour in turn, and adds up how much longer it waits than it was told."""

    def __init__(self, tolerance: int, now: int) -> None:
        self.tolerance, self.now = tolerance, now
        self.waits_longer: int | None = None
        """None before its first load."""

    def call(self, site: str, told: Mapping[int, Announcement], loads: Iterable[Load]) -> Call | None:
        planned = {load.number: load for load in loads}
        large, small = [], []
        for number in sorted(told.keys() | planned.keys()):
            was, will_be = told.get(number), planned.get(number)
            times = TimeChange(was.unload_start if was else None, will_be.unload_start if will_be else None)
            # A site needs no call about a truck that is there.
            if will_be and will_be.arrive < self.now:
                self.waits_longer = 0
            elif was is None or will_be is None or self._is_news(was, will_be):
                large.append(LoadChange(site, number, times))
            elif times.old != times.new:
                small.append(LoadChange(site, number, times))
        due = min((time for load in large for time in load.unload_start if time is not None), default=None)
        return None if due is None else Call(site, due, (*large, *small))

    def _is_news(self, was: Announcement, will_be: Load) -> bool:
        """A site that pours slower or faster than planned knows that its later trucks come so too."""
        shift = will_be.unload_start - was.unload_start
        if self.waits_longer is None or was.waited is None:
            self.waits_longer = shift
        else:
            self.waits_longer += will_be.waited - was.waited
        return min(shift, self.waits_longer) > self.tolerance or max(shift, self.waits_longer) < -self.tolerance


def _next_plant_call(last: Load, told: Sequence[Announcement], tour: Sequence[Announcement], now: int) -> Call | None:
    """A driver who took another load than was planned for him learnt his next plant with it."""
    next_plant = next((load.plant for load in tour if load.load_start > last.load_start), None)
    if next_plant is None and last.back <= now:
        return None
    for_the_site = [load for load in told if load.site == last.site]
    # Numbers shift when a load is rejected, so a trip is known by its time first.
    same = [load for load in for_the_site if load.load_start == last.load_start]
    same += [load for load in for_the_site if load.number == last.number]
    old = same[0].next_plant if same else None
    new = next_plant or last.returns_to
    return None if old in (None, new) else Call(last.truck, max(now, last.wash_end), next_plant=(old or "", new))


def _told_start(tour: Sequence[Announcement]) -> int:
    return tour[0].load_start if tour[0].start is None else tour[0].start


def _one_call_a_pour(day: Day, calls: Iterable[Call]) -> list[Call]:
    """Joins the calls to the orders of one pour, as one person answers them all."""
    pours = {site.name: pour for pour in pours_in(day) for site in pour}
    joined: dict[str | int, Call] = {}
    for call in calls:
        pour = pours.get(str(call.who), [])
        if len(pour) > 1:
            earlier = joined.get(pour[0].name, replace(call, loads=()))
            mixes = {site.name: site.mix or site.name for site in pour}
            call = Call(pour[0].name, min(earlier.due, call.due), (*earlier.loads, *call.loads), mixes)
        joined[call.who] = call
    return _pressing_first(joined.values())


def _with_drivers_to_call_in(calls: Iterable[Call], starts: Mapping[int, int]) -> list[Call]:
    """Such a call cannot wait, as the driver's notice is running."""
    by_truck = {call.who: call for call in calls}
    by_truck |= {truck: Call(truck, 0, start=TimeChange(None, start)) for truck, start in starts.items()}
    return _pressing_first(by_truck.values())


def _by_truck(loads: Iterable[Announcement]) -> defaultdict[int, list[Announcement]]:
    tours = defaultdict(list)
    for load in sorted(loads, key=lambda load: load.load_start):
        tours[load.truck].append(load)
    return tours


def _pressing_first(calls: Iterable[Call]) -> list[Call]:
    return sorted(calls, key=lambda call: call.due)
