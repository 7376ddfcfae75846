"""The day in whole minutes and whole loads: what every solver works on."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from rmcdp.model.clock import END_OF_TIME, minute
from rmcdp.model.day import Day
from rmcdp.model.day import Site1 as Site
from rmcdp.model.derive import present_minute
from rmcdp.model.starts.facts import Trip, trips_made, truck_ready_times, volume_left
from rmcdp.model.starts.timing import Timing, load_volumes, loading_minutes, site_timing

Starts = tuple[tuple[int, ...], ...]
"""A solver's answer: for each of `Problem.pours`, the load starts of its `volumes`."""


@dataclass(frozen=True)
class Order:
    """A site that has loads in the plan, gone or to come."""

    name: str
    timing: Timing
    requested: int
    priority: int
    made: tuple[Trip, ...]
    volumes: tuple[float, ...]
    """Of the loads still to plan."""

    def waits(self, starts: Sequence[int]) -> list[int]:
        """How long the site waits for each load. A load that came too soon earns no credit."""
        due = [self.requested - self.timing.lead, *(start + self.timing.spacing for start in starts)]
        return [max(0, start - wanted) for start, wanted in zip(starts, due, strict=False)]

    def cost(self, starts: Sequence[int], gap_weight: int) -> int:
        waits = self.waits(starts)
        return self.priority * (sum(waits[:1]) + gap_weight * sum(waits[1:]))


@dataclass(frozen=True)
class Pour:
    """An order's loads still to plan. All times are load starts."""

    order: Order
    loads: int
    trip: int
    release: int
    """The earliest start of the first of them."""
    deadline: int
    """The latest start of the first of them: a pour under way must go on in time."""
    min_gap: int
    """The spacing, or what the bay and the step make of it."""
    max_gap: int
    last_weight: int
    first_credit: int
    offset: int
    foothold: tuple[int, ...] = ()
    """For a pour under way, starts that are known to fit beside the other such pours."""

    @property
    def name(self) -> str:
        return self.order.name

    def cost(self, starts: Sequence[int]) -> int:
        """Idle time telescopes, so only the first and the last start matter."""
        return self.offset + self.last_weight * starts[-1] - self.first_credit * starts[0]


@dataclass(frozen=True)
class Problem:
    orders: tuple[Order, ...]
    pours: tuple[Pour, ...]
    loading: int
    opens: int
    closes: int
    step: int
    stops: tuple[tuple[int, int], ...]
    now: int | None
    gap_weight: int
    fleet: int | None
    """As the day gives it; None is unlimited."""
    truck_ready: dict[int, int]
    """The trucks that may take a new load, and from when. An unlimited fleet has one for every load."""
    trucks_gone: frozenset[int]
    """The trucks that the day names and that take no further load."""

    @cached_property
    def slots(self) -> tuple[int, ...]:
        """Every minute at which a new load may start, by the hours, the step, the stops and the facts."""
        bay_free = (trip.start + self.loading for order in self.orders for trip in order.made)
        earliest = max([self.now or 0, *bay_free])
        blocked = bytearray(END_OF_TIME + 1)
        for begin, end in self.stops:
            first = max(0, begin - self.loading + 1)
            blocked[first:end] = b"\1" * (end - first)
        steps = range(self.opens, self.closes - self.loading + 1, self.step)
        return tuple(start for start in steps if start >= earliest and not blocked[start])

    @property
    def bay_minutes(self) -> int:
        """The least time from one load start to the next."""
        return round_up(self.loading, self.step)

    @property
    def settled_cost(self) -> int:
        """The cost of the orders that have nothing left to plan."""
        settled = (order for order in self.orders if not order.volumes)
        return sum(order.cost([trip.start for trip in order.made], self.gap_weight) for order in settled)

    def cost(self, starts: Starts) -> int:
        return self.settled_cost + sum(pour.cost(own) for pour, own in zip(self.pours, starts, strict=True))


def round_up(minutes: int, step: int) -> int:
    return -(-minutes // step) * step


def derive(day: Day) -> Problem:
    plant = day.plant
    orders = tuple(_orders(day))
    made = [trip for order in orders for trip in order.made]
    ready = truck_ready_times(day, made, sum(len(order.volumes) for order in orders))
    named = {trip.truck for trip in made} | {out.truck for out in plant.trucks_out}
    return Problem(
        orders=orders,
        pours=tuple(_pour(day, order) for order in orders if order.volumes),
        loading=loading_minutes(plant),
        opens=minute(plant.opens),
        closes=minute(plant.closes),
        step=plant.step_minutes,
        stops=tuple(sorted((minute(stop.start), minute(stop.end)) for stop in plant.stops)),
        now=present_minute(day),
        gap_weight=day.gap_weight,
        fleet=plant.trucks,
        truck_ready=ready,
        trucks_gone=frozenset(named - ready.keys()),
    )


def _orders(day: Day) -> Iterator[Order]:
    for site in day.sites:
        made = trips_made(day, site)
        if made or not site.on_hold:
            yield _order(day, site, made)


def _order(day: Day, site: Site, made: tuple[Trip, ...]) -> Order:
    volumes = load_volumes(day.plant, volume_left(site, made))
    return Order(site.name, site_timing(day.plant, site), minute(site.requested), site.priority, made, volumes)


def _pour(day: Day, order: Order) -> Pour:
    timing, loads, step = order.timing, len(order.volumes), day.plant.step_minutes
    past = [trip.start for trip in order.made]
    idle_weight = order.priority * day.gap_weight
    if past:
        due, deadline = past[-1] + timing.spacing, past[-1] + timing.max_gap
        last_weight, first_credit = idle_weight, 0
    else:
        due, deadline = order.requested - timing.lead, END_OF_TIME
        last_weight = idle_weight if loads > 1 else order.priority
        first_credit = last_weight - order.priority
    ideal_last = due + (loads - 1) * timing.spacing
    return Pour(
        order=order,
        loads=loads,
        trip=timing.trip,
        release=max(due, minute(day.plant.opens), present_minute(day) or 0),
        deadline=min(deadline, END_OF_TIME),
        min_gap=round_up(max(timing.spacing, timing.loading), step),
        max_gap=timing.max_gap // step * step,
        last_weight=last_weight,
        first_credit=first_credit,
        offset=order.cost(past, day.gap_weight) - last_weight * ideal_last + first_credit * due,
    )
