"""A solver's result, as people and programs read it. Times are minutes since midnight."""

import os
from dataclasses import dataclass, replace
from typing import Any, Literal

from rmcdp.model.clock import clock

Status = Literal["optimal", "feasible", "infeasible", "unknown"]

STRICT_VARIABLE = "RMCDP_STRICT"
"""Where this environment variable is set, as it is in the tests, a false bound raises `FalseBoundError`."""
_FALSE_BOUND_WARNING = (
    "This plan keeps every rule, but it is not known how far it is from the best: "
    "rmcdp's own proof of that had a fault."
)


class FalseBoundError(AssertionError):
    """A lawful plan costs less than what was proved to be the least."""


@dataclass(frozen=True)
class Load:
    site: str
    number: int
    truck: int
    volume: float
    load_start: int
    load_end: int
    arrive: int
    unload_end: int
    wash_end: int
    back: int
    waited: int
    """Minutes that the site waited for this load: a late start for a pour's first, otherwise mid-pour idle."""
    dispatched: bool
    plant: str
    unload_start: int
    returns_to: str
    """The plant at which the truck is `back`."""
    transfer_minutes: int
    """The truck's empty drive from another plant before this load, as from its home in the morning."""
    pump: str | None = None
    """That of its pour."""

    @property
    def standing_minutes(self) -> int:
        return self.unload_start - self.arrive

    def to_json(self) -> dict[str, Any]:
        return {
            "site": self.site,
            "number": self.number,
            "truck": self.truck,
            "volume": self.volume,
            "load_start": clock(self.load_start),
            "arrive": clock(self.arrive),
            "back": clock(self.back),
            "dispatched": self.dispatched,
            "plant": self.plant,
            "unload_start": clock(self.unload_start),
            "returns_to": self.returns_to,
        }


@dataclass(frozen=True)
class Delivery:
    """What one site gets."""

    site: str
    requested: int
    cost: int
    """Of its waiting, with all weights."""
    loads: tuple[Load, ...]
    follows: str | None = None
    """The order that it is poured straight after. `requested` is then when its first load was due."""

    @property
    def pump(self) -> str | None:
        return self.loads[0].pump

    @property
    def delay_minutes(self) -> int:
        """A follower has none: the wait for its first load is idle time."""
        return 0 if self.follows else self.loads[0].waited

    @property
    def idle_minutes(self) -> int:
        return sum(load.waited for load in self.loads) - self.delay_minutes

    @property
    def waiting_minutes(self) -> int:
        return self.delay_minutes + self.idle_minutes

    def to_json(self) -> dict[str, Any]:
        return {
            "site": self.site,
            "requested": clock(self.requested),
            "first_arrival": clock(self.loads[0].arrive),
            "delay_minutes": self.delay_minutes,
            "idle_minutes": self.idle_minutes,
            "cost": self.cost,
            **({"pump": self.pump} if self.pump else {}),
        }


@dataclass(frozen=True)
class DriverShift:
    """One truck's day, from leaving home until it is home."""

    truck: int
    start: int
    end: int
    paid_minutes: int
    overtime_minutes: int
    break_start: int | None = None
    break_end: int | None = None

    @property
    def minutes(self) -> int:
        return self.end - self.start

    def to_json(self) -> dict[str, Any]:
        return {
            "truck": self.truck,
            "start": clock(self.start),
            "end": clock(self.end),
            "break_start": None if self.break_start is None else clock(self.break_start),
            "paid_minutes": self.paid_minutes,
            "overtime_minutes": self.overtime_minutes,
        }


@dataclass(frozen=True)
class PumpVisit:
    """A pump at one pour, from the start of its set-up to the end of its move."""

    pump: str
    site: str
    """The pour's first order."""
    start: int
    unload_start: int
    unload_end: int
    end: int


@dataclass(frozen=True)
class Plan:
    """With the status `infeasible` or `unknown` it has no loads, and `reason` says why."""

    solver: str
    status: Status
    deliveries: tuple[Delivery, ...] = ()
    lower_bound: int = 0
    seconds: float = 0.0
    reason: str | None = None
    note: str | None = None
    """What the solver has to say about how it worked."""
    warnings: tuple[str, ...] = ()
    declined: tuple[str, ...] = ()
    """The orders that are left out. They have no delivery."""
    rejected: tuple[Load, ...] = ()
    """Loads that left and count for nothing. They are not among `loads`, and have the number 0."""
    driving_minutes: int = 0
    truck_cost: int = 0
    """Of the trucks used, their minutes and their drivers' time."""
    declined_cost: int = 0
    warned_sites: frozenset[str] = frozenset()
    """Those that `warnings` are about."""
    shifts: tuple[DriverShift, ...] = ()
    """Of each truck that has a load or was called in, by its number."""
    pump_visits: tuple[PumpVisit, ...] = ()
    """By their starts."""
    expected_cost: float | None = None
    expected_waiting_minutes: float | None = None
    """On a day with a `spread`, the means when the plan is played on the road."""
    unbuffered_cost: int | None = None
    """Where the search added buffers, the least `cost` that it found without them. Measure the bound against this."""

    @property
    def found(self) -> bool:
        return self.status in ("optimal", "feasible")

    @property
    def loads(self) -> tuple[Load, ...]:
        """In loading order."""
        loads = (load for delivery in self.deliveries for load in delivery.loads)
        return tuple(sorted(loads, key=lambda load: load.load_start))

    @property
    def all_loads(self) -> tuple[Load, ...]:
        """All that the bays and the trucks do, in loading order: the rejected loads too."""
        return tuple(sorted((*self.loads, *self.rejected), key=lambda load: load.load_start))

    @property
    def cost(self) -> int:
        return sum(delivery.cost for delivery in self.deliveries) + self.truck_cost + self.declined_cost

    @property
    def standing_minutes(self) -> int:
        return sum(load.standing_minutes for load in self.all_loads)

    @property
    def paid_minutes(self) -> int:
        return sum(shift.paid_minutes for shift in self.shifts)

    @property
    def overtime_minutes(self) -> int:
        return sum(shift.overtime_minutes for shift in self.shifts)

    @property
    def likely_cost(self) -> float:
        """What plans of one day are compared by: the cost on the road if the day has a `spread`, and else on paper."""
        return self.cost if self.expected_cost is None else self.expected_cost

    @property
    def rank(self) -> tuple[float, int, int]:
        """Less is better: by likely cost, then trucks, then truck minutes."""
        return self.likely_cost, self.trucks_used, self.driving_minutes + self.standing_minutes

    @property
    def delay_minutes(self) -> int:
        return sum(delivery.delay_minutes for delivery in self.deliveries)

    @property
    def idle_minutes(self) -> int:
        return sum(delivery.idle_minutes for delivery in self.deliveries)

    @property
    def waiting_minutes(self) -> int:
        return self.delay_minutes + self.idle_minutes

    @property
    def sites_on_time(self) -> int:
        """Sites whose first truck arrives when they asked."""
        return sum(delivery.delay_minutes == 0 for delivery in self.deliveries)

    @property
    def trucks_used(self) -> int:
        return len({load.truck for load in self.all_loads})

    @property
    def last_back(self) -> int | None:
        return max((load.back for load in self.all_loads), default=None)

    def with_bound(self, bound: int) -> "Plan":
        """Returns the plan with this lower bound, where that is higher than its own.

        A bound above the cost is false. The plan is then returned with no bound at all, and a warning.
        """
        if bound < self.lower_bound:
            return self
        if not self.found:
            return replace(self, lower_bound=bound)
        if bound <= self.cost:
            return replace(self, lower_bound=bound, status="optimal" if bound == self.cost else "feasible")
        if os.environ.get(STRICT_VARIABLE):
            raise FalseBoundError(f"The lower bound, {bound}, is above the cost, {self.cost}.")
        warnings = tuple(dict.fromkeys([*self.warnings, _FALSE_BOUND_WARNING]))
        return replace(self, lower_bound=0, status="feasible", warnings=warnings)

    def to_json(self) -> dict[str, Any]:
        totals = {
            "cost": self.cost,
            "waiting_minutes": self.waiting_minutes,
            "delay_minutes": self.delay_minutes,
            "idle_minutes": self.idle_minutes,
            "trucks_used": self.trucks_used,
            "driving_minutes": self.driving_minutes,
            "standing_minutes": self.standing_minutes,
            "paid_minutes": self.paid_minutes,
            "overtime_minutes": self.overtime_minutes,
        }
        on_the_road = {
            "expected_cost": self.expected_cost,
            "expected_waiting_minutes": self.expected_waiting_minutes,
            "unbuffered_cost": self.unbuffered_cost,
        }
        return {
            "solver": self.solver,
            "status": self.status,
            **(totals if self.found else dict.fromkeys(totals)),
            **{name: round(value, 1) for name, value in on_the_road.items() if value is not None},
            "lower_bound": self.lower_bound,
            "seconds": round(self.seconds, 3),
            "reason": self.reason,
            "note": self.note,
            "warnings": list(self.warnings),
            "declined": list(self.declined),
            "sites": [delivery.to_json() for delivery in self.deliveries],
            "loads": [load.to_json() for load in self.loads],
            "shifts": [shift.to_json() for shift in self.shifts],
            **({"rejected": [load.to_json() for load in self.rejected]} if self.rejected else {}),
        }
