"""A solver's result, as people and programs read it. Times are minutes since midnight."""

from dataclasses import dataclass
from typing import Any, Literal

from rmcdp.model.clock import clock

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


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
    """Minutes that the site waited for this load: a late start for number 1, otherwise mid-pour idle."""
    dispatched: bool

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
        }


@dataclass(frozen=True)
class Delivery:
    """What one site gets."""

    site: str
    requested: int
    cost: int
    loads: tuple[Load, ...]

    @property
    def delay_minutes(self) -> int:
        return self.loads[0].waited

    @property
    def idle_minutes(self) -> int:
        return sum(load.waited for load in self.loads[1:])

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
        }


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

    @property
    def found(self) -> bool:
        return self.status in ("optimal", "feasible")

    @property
    def loads(self) -> tuple[Load, ...]:
        """In loading order."""
        loads = (load for delivery in self.deliveries for load in delivery.loads)
        return tuple(sorted(loads, key=lambda load: load.load_start))

    @property
    def cost(self) -> int:
        return sum(delivery.cost for delivery in self.deliveries)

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
        return len({load.truck for load in self.loads})

    @property
    def last_back(self) -> int | None:
        return max((load.back for load in self.loads), default=None)

    def to_json(self) -> dict[str, Any]:
        totals = {
            "cost": self.cost,
            "waiting_minutes": self.waiting_minutes,
            "delay_minutes": self.delay_minutes,
            "idle_minutes": self.idle_minutes,
            "trucks_used": self.trucks_used,
        }
        return {
            "solver": self.solver,
            "status": self.status,
            **(totals if self.found else dict.fromkeys(totals)),
            "lower_bound": self.lower_bound,
            "seconds": round(self.seconds, 3),
            "reason": self.reason,
            "note": self.note,
            "warnings": list(self.warnings),
            "sites": [delivery.to_json() for delivery in self.deliveries],
            "loads": [load.to_json() for load in self.loads],
        }
