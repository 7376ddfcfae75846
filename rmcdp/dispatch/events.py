"""What can change during the day. Each function gives the changed day, or raises `InputError`."""

from typing import Any

from rmcdp.model.amounts import exact, plain
from rmcdp.model.clock import clock, minute
from rmcdp.model.day import Day
from rmcdp.model.day import Site1 as Site
from rmcdp.model.faults import InputError
from rmcdp.model.starts.facts import trips_made
from rmcdp.model.validate import parse_day


def add_order(day: Day, order: dict[str, Any]) -> Day:
    data = day.to_json()
    return parse_day(data | {"sites": [*data["sites"], order]})


def change_order(day: Day, name: str, **fields: Any) -> Day:
    """Set an order's fields as a day file names them: hold it, move it, or have it pour slower."""
    site = _site(day, name)
    orders = [other.to_json() | (fields if other is site else {}) for other in day.sites]
    return parse_day(day.to_json() | {"sites": orders})


def release_order(day: Day, name: str, requested: int | None = None) -> Day:
    """Take an order off hold. A new time only applies to one that has not begun."""
    if requested is None:
        return change_order(day, name, on_hold=False)
    if volume_gone(day, name):
        raise InputError(f"{name} has had loads, so its pour goes on as soon as it can. Leave the time empty.")
    return change_order(day, name, on_hold=False, requested=clock(requested))


def cancel_order(day: Day, name: str) -> Day:
    """An order that has had loads stays in the file, cut to what left."""
    site = _site(day, name)
    if delivered := volume_gone(day, name):
        return change_order(day, name, demand=delivered, on_hold=False)
    return parse_day(day.to_json() | {"sites": [other.to_json() for other in day.sites if other is not site]})


def enlarge_order(day: Day, name: str, extra: float) -> Day:
    """The site needs so much more than it has ordered, or than it has had if that is more."""
    if extra <= 0:
        raise InputError(f"{name}: the extra volume must be above 0.")
    so_far = max(_site(day, name).demand, volume_gone(day, name))
    return change_order(day, name, demand=plain(exact(so_far) + exact(extra)), on_hold=False)


def change_pace(day: Day, name: str, unload_minutes: int, spacing_minutes: int | None = None) -> Day:
    """Without a new spacing, one that the order has keeps its proportion to the unload time."""
    site = _site(day, name)
    if spacing_minutes is None and site.spacing_minutes:
        spacing_minutes = max(1, round(site.spacing_minutes * unload_minutes / site.unload_minutes))
    return change_order(day, name, unload_minutes=unload_minutes, spacing_minutes=spacing_minutes)


def truck_back_at(day: Day, truck: int, back: int) -> Day:
    """The truck is free from `back` on: late or early from its last trip, or back in service."""
    was_out = any(out.truck == truck for out in day.plant.trucks_out)
    trips = [index for index, fact in enumerate(day.dispatched) if fact.truck == truck]
    if was_out or not trips:
        return _set_truck_out(day, {"truck": truck, "until": clock(back)})
    data = day.to_json()
    data["dispatched"][max(trips, key=lambda index: day.dispatched[index].load_start)]["back"] = clock(back)
    return parse_day(data)


def truck_out_for_the_day(day: Day, truck: int) -> Day:
    return _set_truck_out(day, {"truck": truck})


def stop_plant(day: Day, start: int, end: int) -> Day:
    """A stop with the same start is replaced, so a repair can run over or end early."""
    others = [stop.to_json() for stop in day.plant.stops if minute(stop.start) != start]
    return _with_plant(day, stops=[*others, {"from": clock(start), "to": clock(end)}])


def close_plant_at(day: Day, closes: int) -> Day:
    return _with_plant(day, closes=clock(closes))


def volume_gone(day: Day, name: str) -> float:
    return plain(sum((exact(trip.volume) for trip in trips_made(day, _site(day, name))), exact(0)))


def _site(day: Day, name: str) -> Site:
    for site in day.sites:
        if site.name == name:
            return site
    raise InputError(f"There is no order for {name}.")


def _set_truck_out(day: Day, entry: dict[str, Any]) -> Day:
    others = [out.to_json() for out in day.plant.trucks_out if out.truck != entry["truck"]]
    return _with_plant(day, trucks_out=[*others, entry])


def _with_plant(day: Day, **fields: Any) -> Day:
    return parse_day(day.to_json() | {"plant": day.plant.to_json() | fields})
