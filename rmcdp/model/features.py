"""What a problem has beyond the paper's one bay and alike trucks, and which engines may be run on it.

Every solver, bound and test for an obstacle has a `Scope`. A new field of the problem must be listed here, under a
new feature: a test fails until it is. No scope names that feature yet, so no engine can prove anything false about it.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import Enum
from typing import TYPE_CHECKING, NamedTuple

from rmcdp.model.clock import NO_LIMIT
from rmcdp.model.hours.shifts import NO_RULES

if TYPE_CHECKING:
    from rmcdp.model.problem import Order, Problem, Truck


class Feature(Enum):
    """Each value completes "a day with…"."""

    SEVERAL_PLANTS = "several plants"
    PLANT_STOPS = "plant stops"
    MIXED_TRUCKS = "trucks of different sizes"
    UNEVEN_LOADS = "loads that differ in their loading or unloading time"
    TRUCK_START_TIMES = "trucks that start late or are out of service"
    TRUCK_END_TIMES = "trucks that must be home by a time"
    TRUCK_CHOICE = "orders that take only some trucks"
    STANDING = "standing on site"
    PINS = "pins"
    IDLE_LIMITS = "limits on idle time"
    FINISH_TIMES = "times to finish by"
    DECLINING = "orders that may be declined"
    UNDER_WAY = "loads that have left"
    DRIVING_COST = "a cost for driving"
    TRUCK_COST = "a cost for each truck"
    FREE_WAITING = "no cost for waiting"
    FOLLOWERS = "orders that follow one another"
    PUMPS = "pumps"
    SHIFTS = "drivers' hours"
    PAID_TIME = "a cost for drivers' time"
    CALL_IN = "drivers who have been called in"
    TRAFFIC = "rush hours"


@dataclass(frozen=True)
class Scope:
    """The features with which an engine may be run."""

    supports: frozenset[Feature]
    """It takes these fully into account."""
    relaxes: frozenset[Feature] = frozenset()
    """It ignores these wholly or in part. That is safe in a proof, where they only forbid plans or add to the cost."""

    def missing(self, problem: "Problem") -> list[Feature]:
        """Lists the problem's features that the engine has not declared."""
        return sorted(problem.features - self.supports - self.relaxes, key=lambda feature: feature.value)

    def covers(self, problem: "Problem") -> bool:
        return not self.missing(problem)


YARD_FEATURES = frozenset(
    {
        Feature.SEVERAL_PLANTS,
        Feature.PLANT_STOPS,
        Feature.MIXED_TRUCKS,
        Feature.UNEVEN_LOADS,
        Feature.TRUCK_START_TIMES,
        Feature.TRUCK_END_TIMES,
        Feature.TRUCK_CHOICE,
        Feature.STANDING,
        Feature.PINS,
        Feature.IDLE_LIMITS,
        Feature.FINISH_TIMES,
        Feature.DECLINING,
        Feature.UNDER_WAY,
        Feature.DRIVING_COST,
        Feature.TRUCK_COST,
        Feature.FREE_WAITING,
    }
)
"""Those of plants, trucks and orders, which most engines declare. Never add to it: name a new feature in each scope."""

FULL_DAY_FEATURES = frozenset(
    {Feature.FOLLOWERS, Feature.PUMPS, Feature.SHIFTS, Feature.PAID_TIME, Feature.CALL_IN, Feature.TRAFFIC}
)
"""Those of mixes in turn, pumps, drivers and the roads. Never add to it either."""


class Definition(NamedTuple):
    fields: tuple[str, ...]
    """Those that only matter on a day with the feature. Some features are a mix of values in basic fields instead."""
    is_used: Callable[["Problem"], bool]


def _open_orders(problem: "Problem") -> Iterator["Order"]:
    return (problem.orders[index] for index in problem.open_orders)


def _any_order(test: Callable[["Order"], object]) -> Callable[["Problem"], bool]:
    return lambda problem: any(map(test, _open_orders(problem)))


def _sizes(problem: "Problem") -> list["Truck"]:
    """Lists one truck of each size that is in service."""
    return list({(truck.capacity, truck.unload): truck for truck in problem.trucks if truck.in_service}.values())


def _has_uneven_loads(problem: "Problem") -> bool:
    """Whether two loads take different times in a bay, or none, or two loads of one order different times on site."""
    if len(problem.plants) > 1 or len(sizes := _sizes(problem)) != 1:
        return True
    loadings = set()
    for order in _open_orders(problem):
        first = problem.shape(order, 0, sizes[0], order.left)
        last = problem.shape(order, 0, sizes[0], order.left % first.volume or first.volume)
        loadings |= {first.loading, last.loading}
        if first.unloading != last.unloading:
            return True
    return len(loadings) > 1 or 0 in loadings


def _is_under_way(problem: "Problem") -> bool:
    is_waiting = _any_order(lambda order: order.paused_until or order.deadline < NO_LIMIT)
    return problem.now is not None or is_waiting(problem)


DEFINITIONS = {
    Feature.SEVERAL_PLANTS: Definition(
        ("Plant.travel", "Truck.stays_home", "Order.split"), lambda problem: len(problem.plants) > 1
    ),
    Feature.PLANT_STOPS: Definition(("Plant.stops",), lambda problem: any(plant.stops for plant in problem.plants)),
    Feature.MIXED_TRUCKS: Definition((), lambda problem: len(_sizes(problem)) > 1),
    Feature.UNEVEN_LOADS: Definition((), _has_uneven_loads),
    Feature.TRUCK_START_TIMES: Definition(
        ("Truck.start", "Truck.out_until"), lambda problem: any(truck.ready for truck in problem.trucks)
    ),
    Feature.TRUCK_END_TIMES: Definition(
        ("Truck.until",), lambda problem: any(truck.in_service and truck.until < NO_LIMIT for truck in problem.trucks)
    ),
    Feature.TRUCK_CHOICE: Definition(("Order.trucks",), _any_order(lambda order: order.trucks is not None)),
    Feature.STANDING: Definition(("Order.stand",), _any_order(lambda order: order.stand)),
    Feature.PINS: Definition(
        ("Order.pins", "Pin.number", "Pin.truck", "Pin.unload_start"), _any_order(lambda order: order.pins)
    ),
    Feature.IDLE_LIMITS: Definition(("Limits.max_idle",), _any_order(lambda order: order.limits.max_idle < NO_LIMIT)),
    Feature.FINISH_TIMES: Definition(
        ("Limits.finish_by",), _any_order(lambda order: order.limits.finish_by < NO_LIMIT)
    ),
    Feature.DECLINING: Definition(
        ("Order.decline_cost", "CostEvaluator.per_declined_volume"),
        _any_order(lambda order: order.decline_cost is not None),
    ),
    Feature.UNDER_WAY: Definition(
        (
            *("Problem.now", "Problem.rejected", "Problem.urgent_trips", "Truck.transfer"),
            *("Order.made", "Order.deadline", "Order.paused_until", "Order.stated_limits"),
            *("Trip.dispatched", "Trip.returns_to", "Trip.back", "Trip.next_due"),
        ),
        _is_under_way,
    ),
    Feature.DRIVING_COST: Definition(
        ("CostEvaluator.per_truck_minute",), lambda problem: bool(problem.costs.per_truck_minute)
    ),
    Feature.TRUCK_COST: Definition(("CostEvaluator.per_truck",), lambda problem: bool(problem.costs.per_truck)),
    Feature.FREE_WAITING: Definition((), lambda problem: not problem.costs.per_waiting_minute),
    Feature.FOLLOWERS: Definition(
        ("Order.follows", "Order.before"), _any_order(lambda order: order.follows is not None)
    ),
    Feature.PUMPS: Definition(("Problem.pumps", "Order.pumps", "Trip.pump"), _any_order(lambda order: order.pumps)),
    Feature.SHIFTS: Definition(
        ("Truck.shift", "Truck.stated_shift"), lambda problem: any(truck.shift != NO_RULES for truck in problem.trucks)
    ),
    Feature.PAID_TIME: Definition(
        ("CostEvaluator.per_paid_minute", "CostEvaluator.per_overtime_minute"),
        lambda problem: bool(problem.costs.per_paid_minute or problem.costs.per_overtime_minute),
    ),
    Feature.CALL_IN: Definition(
        ("Truck.called_for",), lambda problem: any(truck.called_for is not None for truck in problem.trucks)
    ),
    Feature.TRAFFIC: Definition(("Problem.traffic",), lambda problem: bool(problem.traffic)),
}

BASIC_FIELDS = {
    "Problem": ("plants", "trucks", "orders", "costs", "washout", "unit", "fleet"),
    "Plant": ("name", "opens", "closes", "step", "output", "min_loading"),
    "Truck": ("number", "capacity", "home", "unload"),
    "Order": (
        *("name", "requested", "priority", "left", "hauls", "plants", "load_size"),
        *("unload", "pour_rate", "spacing", "setting", "release", "limits"),
    ),
    "Limits": ("max_gap",),
    "Trip": ("order", "plant", "truck", "volume", "load_start", "load_end", "arrive", "unload_start", "unload_end"),
    "CostEvaluator": ("per_waiting_minute", "gap_weight"),
}
"""Every engine takes these into account, so a new field never belongs here."""

ADVISORY_FIELDS = ("Problem.spread",)
"""These change no rule and no cost, so any engine may ignore them."""


def features_of(problem: "Problem") -> frozenset[Feature]:
    return frozenset(feature for feature, definition in DEFINITIONS.items() if definition.is_used(problem))
