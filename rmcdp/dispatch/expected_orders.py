"""Will-calls: orders that get no loads until the customer rings, and when they would be poured if it were on time."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import takewhile
from math import ceil

from rmcdp.dayfile.day import Day, Plant2, Site2
from rmcdp.dayfile.derive import haul_minutes, load_sizes, makes_mix, present_minute
from rmcdp.dayfile.derive.hours import traffic_of
from rmcdp.dayfile.pours import pours_in, requested_minute, unsent_orders
from rmcdp.model.amounts import exact
from rmcdp.model.plan import Load, Plan


@dataclass(frozen=True)
class ExpectedOrder:
    """An estimate for charts and papers: the largest trucks from the nearest plant, with nothing in their way."""

    site: Site2
    plant: str
    load_start: int
    unload_start: int
    unload_end: int


def will_call_orders(day: Day) -> frozenset[str]:
    """Name the orders that are on will-call or follow one. A hold on the way overrules that."""
    unsent = unsent_orders(day)
    not_held = (site for pour in pours_in(day) for site in takewhile(lambda site: not site.on_hold, pour))
    return frozenset(site.name for site in not_held if site.name in unsent)


def volume_owed(site: Site2, loads: tuple[Load, ...]) -> Fraction:
    """Give the part of the order that these loads do not bring."""
    return exact(site.demand) - sum((exact(load.volume) for load in loads), exact(0))


def expected_orders(day: Day, plan: Plan) -> list[ExpectedOrder]:
    """List the will-calls that are still owed concrete, the earliest first. One that is overdue is expected now."""
    will_calls = will_call_orders(day)
    if not will_calls:
        return []
    delivered = {delivery.site: delivery.loads for delivery in plan.deliveries}
    expected = []
    for pour in pours_in(day):
        if pour[0].name in plan.declined:
            continue
        due = requested_minute(day, pour[0])
        for site in pour:
            loads = delivered.get(site.name, ())
            due = max([due, *(load.unload_end for load in loads)])
            owed = volume_owed(site, loads)
            if site.name in will_calls and owed > 0:
                expected.append(_expected(day, site, owed, due))
                due = expected[-1].unload_end
    return sorted(expected, key=lambda order: order.load_start)


def _expected(day: Day, site: Site2, owed: Fraction, due: int) -> ExpectedOrder:
    plant, traffic = _nearest_plant(day, site), traffic_of(day)
    haul = haul_minutes(day, site, plant.name) or 0
    full_load = min(owed, exact(load_sizes(day, site)[-1]))
    loading = _minutes_for(full_load, plant.output_per_hour, plant.min_loading_minutes)
    load_start = max(traffic.last_departure(due, haul) - loading, present_minute(day) or 0)
    unload_start = max(due, traffic.arrival(load_start + loading, haul))
    loads_before_last = ceil(owed / full_load) - 1
    spacing = site.spacing_minutes or _minutes_for(full_load, site.pour_rate, site.unload_minutes)
    last_unloading = _minutes_for(owed - loads_before_last * full_load, site.pour_rate, site.unload_minutes)
    unload_end = unload_start + loads_before_last * spacing + max(1, last_unloading)
    return ExpectedOrder(site, plant.name, load_start, unload_start, unload_end)


def _nearest_plant(day: Day, site: Site2) -> Plant2:
    """Prefers a plant that may serve the order. An order that is not planned yet need not have one."""

    def remoteness(plant: Plant2) -> tuple[bool, int]:
        haul = haul_minutes(day, site, plant.name)
        is_allowed = makes_mix(plant, site) and (not site.plants or plant.name in site.plants)
        return haul is None or not is_allowed, haul or 0

    return min(day.plants, key=remoteness)


def _minutes_for(volume: Fraction, per_hour: float | None, least: int) -> int:
    return max(least, ceil(60 * volume / exact(per_hour))) if per_hour else least
