"""One day's promises against what happened."""

import datetime
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from typing import Literal

from rmcdp.analysis.measure import ON_TIME_MINUTES
from rmcdp.analysis.money import Quantities, quantities_of
from rmcdp.dayfile.day import Day, Site2
from rmcdp.dayfile.pours import unsent_orders
from rmcdp.dispatch.observed import stamps_of
from rmcdp.model.assemble import UnlawfulPlanError
from rmcdp.model.clock import minute
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Delivery, Plan
from rmcdp.review.actual import actual_plan, as_seen
from rmcdp.solvers.stated_plan import plan_from_json
from rmcdp.store.accepted import Accepted, Promise

OrderChange = Literal["added", "moved", "cancelled"]


@dataclass(frozen=True)
class Served:
    """What an order really got. Times are minutes since midnight."""

    arrived: int
    """Its first truck."""
    ended: int
    volume: float
    waiting: int
    standing: int
    arrival_was_seen: bool
    end_was_seen: bool
    all_was_seen: bool
    """Every time that its waiting and standing rest on."""


@dataclass(frozen=True)
class OrderReview:
    site: str
    customer: str | None
    requested: int | None
    """None for an order that follows another."""
    ordered: float
    promise: Promise | None
    served: Served | None
    change: OrderChange | None
    """Since the morning's plan."""

    @property
    def late_minutes(self) -> int | None:
        """Against the promise, or failing that the request. It is None unless the first truck was seen to come."""
        due = self.promise.begins if self.promise else self.requested
        if self.requested is None or due is None or self.served is None or not self.served.arrival_was_seen:
            return None
        return max(0, self.served.arrived - due)


@dataclass(frozen=True)
class DayTotals:
    volume: float = 0
    loads: int = 0
    waiting_minutes: int = 0
    standing_minutes: int = 0
    truck_minutes: int = 0
    """From leaving home until home again, of all trucks."""
    overtime_minutes: int = 0
    quantities: tuple[Quantities, ...] = ()
    """What the bill charges for, a day each."""

    @classmethod
    def of(cls, day: Day, plan: Plan) -> "DayTotals":
        return cls(
            volume=sum(load.volume for load in plan.loads),
            loads=len(plan.loads),
            waiting_minutes=plan.waiting_minutes,
            standing_minutes=plan.standing_minutes,
            truck_minutes=sum(shift.minutes for shift in plan.shifts),
            overtime_minutes=plan.overtime_minutes,
            quantities=(quantities_of(day, plan),),
        )

    def __add__(self, other: "DayTotals") -> "DayTotals":
        return DayTotals(*(getattr(self, field.name) + getattr(other, field.name) for field in fields(self)))


@dataclass(frozen=True)
class DayReview:
    name: str
    date: datetime.date | None
    volume_unit: str
    orders: tuple[OrderReview, ...]
    planned: DayTotals | None
    """By the morning's plan, if that was kept."""
    actual: DayTotals
    loads_left: int
    """With the rejected ones."""
    loads_seen: int
    """Those with any observed time."""
    loads_fully_seen: int
    """Those whose arrival, unloading and return were all observed."""
    is_delivered: bool
    """No order is still owed anything."""

    def is_under_way(self, today: datetime.date) -> bool:
        return not self.is_delivered and (self.date is None or self.date >= today)


def review_of(day: Day, accepted: Accepted | None = None) -> DayReview:
    """Review a day on which loads have left. Without its saved plan, it is held against the requested times."""
    seen = as_seen(day)
    actual, morning = actual_plan(seen), _morning(accepted)
    declined = _declined(accepted)
    served = _served(seen, actual)
    owed = {site.name for site in day.sites} - unsent_orders(day) - declined
    stamps = [stamps_of(fact) for fact in day.dispatched]
    return DayReview(
        name=day.name or "",
        date=datetime.date.fromisoformat(day.date) if day.date else None,
        volume_unit=day.volume_unit,
        orders=_orders(day, morning, accepted.later_promises if accepted else {}, served),
        planned=DayTotals.of(*morning) if morning else None,
        actual=DayTotals.of(seen, replace(actual, declined=tuple(declined - served.keys()))),
        loads_left=len(stamps),
        loads_seen=sum(map(bool, stamps)),
        loads_fully_seen=sum({"on_site", "unloading", "unloaded", "back"} <= seen.keys() for seen in stamps),
        is_delivered=all(
            site.name in served and served[site.name].volume >= round(site.demand, 6)
            for site in day.sites
            if site.name in owed
        ),
    )


def on_time(orders: Iterable[OrderReview]) -> tuple[int, int]:
    """Count the pours whose first truck was on time, and all those whose first truck was seen."""
    late = [order.late_minutes for order in orders if order.late_minutes is not None]
    return sum(minutes <= ON_TIME_MINUTES for minutes in late), len(late)


def _morning(accepted: Accepted | None) -> tuple[Day, Plan] | None:
    # A damaged plan leaves the review without promises, but with what happened.
    with suppress(InputError, UnlawfulPlanError):
        if morning := accepted and accepted.morning_plan:
            return morning.day, plan_from_json(morning.day, morning.plan, stored=True)
    return None


def _declined(accepted: Accepted | None) -> set[str]:
    names = accepted.plan.get("declined") if accepted else None
    return {name for name in names if isinstance(name, str)} if isinstance(names, list) else set()


def _served(seen: Day, actual: Plan) -> dict[str, Served]:
    stamps = {(fact.truck, minute(fact.load_start)): stamps_of(fact) for fact in seen.dispatched}

    def of(delivery: Delivery) -> Served:
        loads = delivery.loads
        first, last = min(loads, key=lambda load: load.arrive), max(loads, key=lambda load: load.unload_end)
        by_load = {load: stamps.get((load.truck, load.load_start), {}) for load in loads}
        arrival = by_load[first].get("on_site", by_load[first].get("unloading"))
        return Served(
            arrived=first.arrive if arrival is None else arrival,
            ended=last.unload_end,
            volume=round(sum(load.volume for load in loads), 6),
            waiting=delivery.waiting_minutes,
            standing=sum(load.standing_minutes for load in loads),
            arrival_was_seen=arrival is not None,
            end_was_seen="unloaded" in by_load[last],
            all_was_seen=all({"on_site", "unloading", "unloaded"} <= times.keys() for times in by_load.values()),
        )

    return {delivery.site: of(delivery) for delivery in actual.deliveries}


def _orders(
    day: Day, morning: tuple[Day, Plan] | None, later: dict[str, Promise], served: dict[str, Served]
) -> tuple[OrderReview, ...]:
    sites_then = {site.name: site for site in morning[0].sites} if morning else {}
    deliveries = morning[1].deliveries if morning else ()
    first = {one.site: Promise.of(sites_then[one.site].requested, one) for one in deliveries}
    sites, unsent = {site.name: site for site in day.sites}, unsent_orders(day)

    def change(name: str) -> OrderChange | None:
        if name not in served and (name not in sites or name in unsent):
            return "cancelled"
        if morning is None:
            return None
        return "added" if name not in first else "moved" if name in later else None

    def reviewed(site: Site2) -> OrderReview:
        name = site.name
        requested = None if site.follows or site.requested is None else minute(site.requested)
        promise = later.get(name) or first.get(name)
        return OrderReview(name, site.customer, requested, site.demand, promise, served.get(name), change(name))

    def begins(order: OrderReview) -> int:
        return order.promise.begins if order.promise else order.served.arrived if order.served else 0

    orders = map(reviewed, (sites_then | sites).values())
    return tuple(sorted((order for order in orders if order.promise or order.served), key=begins))
