"""Keeping the day's record of the time and of the loads that have left."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from rmcdp.model.clock import DAY_MINUTES, clock
from rmcdp.model.day import Day
from rmcdp.model.plan import Load, Plan
from rmcdp.model.starts.facts import Trip
from rmcdp.model.starts.timing import site_timing
from rmcdp.model.validate import parse_day

_NIGHT_MARGIN = 6 * 60
_EARLY_MINUTES = 60
_MOST_EARLY = 3


@dataclass(frozen=True)
class Correction:
    """What really became of one of the plan's loads. None leaves a figure as it is."""

    load: Load
    left: bool = True
    load_start: int | None = None
    truck: int | None = None
    volume: float | None = None
    back: int | None = None


def advance(day: Day, plan: Plan, now: int, corrections: Sequence[Correction] = ()) -> Day:
    """The day at `now`: the loads planned before it have left, but for the corrections.

    Raises `InputError` naming facts that contradict each other.
    """
    corrected = {correction.load for correction in corrections}
    assumed = [Correction(load) for load in plan.loads if load not in corrected and _has_left(load, now)]
    trips = [_trip(correction) for correction in (*assumed, *corrections) if correction.left]
    return parse_day(day.to_json() | {"now": clock(now), "dispatched": _records(day, trips, now)})


def rewind(day: Day) -> Day:
    """The day as if it had not begun."""
    return parse_day(day.to_json() | {"now": None, "dispatched": None})


def on_plans_clock(plan: Plan, minutes: int) -> int:
    """During a night pour, 01:30 means the next morning."""
    first = min((load.load_start for load in plan.loads), default=0)
    tomorrow = minutes + DAY_MINUTES
    is_nearer = tomorrow - (plan.last_back or 0) < min(first - minutes, _NIGHT_MARGIN)
    return tomorrow if minutes < min(first, DAY_MINUTES) and is_nearer else minutes


def _has_left(load: Load, now: int) -> bool:
    return load.load_start < now or (load.dispatched and load.load_start == now)


def _trip(correction: Correction) -> Trip:
    load = correction.load
    start = load.load_start if correction.load_start is None else correction.load_start
    return Trip(
        site=load.site,
        truck=load.truck if correction.truck is None else correction.truck,
        volume=load.volume if correction.volume is None else correction.volume,
        start=start,
        back=load.back + start - load.load_start if correction.back is None else correction.back,
    )


def _records(day: Day, trips: Iterable[Trip], now: int) -> list[dict[str, Any]]:
    """Volumes, and the returns of trucks that have unloaded, are written down: no later edit may rewrite them."""
    timings = {site.name: site_timing(day.plant, site) for site in day.sites}
    records = []
    for trip in sorted(trips, key=lambda trip: (trip.start, trip.truck)):
        timing = timings[trip.site]
        record = {"site": trip.site, "truck": trip.truck, "load_start": clock(trip.start), "volume": trip.volume}
        if trip.start + timing.lead + timing.unload <= now or trip.back != trip.start + timing.trip:
            record["back"] = clock(trip.back)
        records.append(record)
    return records


def correctable_loads(plan: Plan, now: int) -> list[Load]:
    """Those that have left, and the next few in case one went early; the latest first."""
    to_come = [load for load in plan.loads if not load.dispatched and load.load_start <= now + _EARLY_MINUTES]
    return [*(load for load in plan.loads if load.dispatched), *to_come[:_MOST_EARLY]][::-1]


def left_during_stops(day: Day, plan: Plan) -> list[Load]:
    """Loads that count as gone although the plant was stopped: most likely they did not leave."""
    stops = [(stop.start, stop.end) for stop in day.plant.stops]
    gone = (load for load in plan.loads if load.dispatched)
    return [load for load in gone if any(start <= clock(load.load_start) < end for start, end in stops)]
