"""A what-if as data, and the day that it makes."""

from fractions import Fraction
from functools import lru_cache
from math import ceil
from typing import Any

from pydantic import BaseModel, ConfigDict

from rmcdp.model.amounts import exact, plain
from rmcdp.model.clock import END_OF_TIME, clock, minute
from rmcdp.model.day import Day
from rmcdp.model.day import Site1 as Site
from rmcdp.model.derive import present_minute
from rmcdp.model.faults import InputError
from rmcdp.model.starts.facts import trips_made, volume_left
from rmcdp.model.validate import parse_day


class OrderChange(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    name: str
    requested: int | None = None
    demand: int | float | None = None
    on_hold: bool | None = None


class Changes(BaseModel):
    """None leaves a setting as the day has it. Saved scenarios store these fields by name."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    trucks: int | None = None
    output: int | float | None = None
    truck_size: int | float | None = None
    opens: int | None = None
    """Minutes later; negative is earlier."""
    traffic: int | None = None
    """Percent on every travel time."""
    unload: int | None = None
    """Minutes on every unload time."""
    demand: int | None = None
    """Percent on every order."""
    setting: int | None = None
    """The plant's setting time; a site's own moves by as many minutes."""
    gap_weight: int | None = None
    stop: tuple[int, int] | None = None
    order: OrderChange | None = None


AS_TODAY = Changes()


@lru_cache(maxsize=512)
def changed_day(day: Day, changes: Changes) -> Day:
    """Raises `InputError` where the changes make the day impossible on its face."""
    if changes.order and all(site.name != changes.order.name for site in day.sites):
        raise InputError(f"{changes.order.name} is no longer among the orders.")
    return parse_day(
        day.to_json()
        | _given(gap_weight=changes.gap_weight)
        | {
            "plant": _plant(day, changes),
            "sites": [_site(day, site, changes) for site in day.sites],
            "dispatched": _facts(day, changes),
        }
    )


def _given(**fields: Any) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value is not None}


def _plant(day: Day, changes: Changes) -> dict[str, Any]:
    plant = day.plant.to_json() | _given(
        trucks=changes.trucks,
        output_per_hour=changes.output,
        truck_capacity=changes.truck_size,
        setting_minutes=changes.setting,
    )
    if changes.opens:
        opens = minute(day.plant.opens) + changes.opens
        if opens < 0:
            raise InputError("The plant cannot open before 00:00, when the day begins.")
        plant["opens"] = clock(opens)
    if changes.traffic and day.plant.speed:
        plant["speed"] = _speed_in_traffic(day.plant.speed, changes.traffic)
    if changes.stop:
        start, end = changes.stop
        plant["stops"] = [*plant.get("stops", []), {"from": clock(start), "to": clock(min(end, END_OF_TIME))}]
    return plant


def _speed_in_traffic(speed: float, percent: int) -> float:
    """Rounded up, so that a drive of exactly 33 min does not become 34."""
    return plain(Fraction(ceil(exact(speed) * 100 * 100 / (100 + percent)), 100))


def _site(day: Day, site: Site, changes: Changes) -> dict[str, Any]:
    fields = site.to_json()
    made = trips_made(day, site)
    if not made or volume_left(site, made):
        fields |= _conditions(day, site, changes)
    elif changes.traffic and site.travel_minutes is None:
        # Its last load has left, so it must not follow the plant's new speed.
        fields["speed"] = site.speed or day.plant.speed
    if (order := changes.order) and order.name == site.name:
        requested = None if order.requested is None else clock(order.requested)
        fields |= _given(requested=requested, demand=order.demand, on_hold=order.on_hold)
    return fields


def _conditions(day: Day, site: Site, changes: Changes) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    if changes.traffic and site.travel_minutes is not None:
        fields["travel_minutes"] = ceil(Fraction(site.travel_minutes * (100 + changes.traffic), 100))
    if changes.traffic and site.speed:
        fields["speed"] = _speed_in_traffic(site.speed, changes.traffic)
    if changes.unload:
        fields["unload_minutes"] = max(1, site.unload_minutes + changes.unload)
    if changes.demand:
        fields["demand"] = plain(exact(site.demand) * (100 + changes.demand) / 100)
    if changes.setting and site.setting_minutes:
        fields["setting_minutes"] = max(1, site.setting_minutes + changes.setting - day.plant.setting_minutes)
    return fields


def _facts(day: Day, changes: Changes) -> list[dict[str, Any]]:
    """The loads that have left, with what they carried and when they were back spelt out where it would drift."""
    resized = changes.truck_size or changes.demand or (changes.order and changes.order.demand)
    retimed = changes.truck_size or changes.output or changes.traffic or changes.unload
    trips = {(trip.truck, trip.start): trip for site in day.sites for trip in trips_made(day, site)}
    now = present_minute(day) or 0
    facts = []
    for fact in day.dispatched:
        trip = trips[fact.truck, minute(fact.load_start)]
        back = clock(trip.back) if retimed and trip.back <= now else None
        facts.append(fact.to_json() | _given(volume=trip.volume if resized else None, back=back))
    return facts
