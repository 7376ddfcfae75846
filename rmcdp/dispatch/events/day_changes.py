"""What can change during the day. Each function gives the changed day, or raises `InputError`.

A change holds from now on: see `model.past`. Pins that it makes pointless are lifted.
"""

from typing import Any

from rmcdp.dayfile.day import Day, Plant2, Site2
from rmcdp.dayfile.derive import derive, load_sizes, present_minute
from rmcdp.dayfile.pours import pour_with, requested_minute, unsent_orders
from rmcdp.dayfile.validate import edited, parse_edit
from rmcdp.dayfile.values import Json
from rmcdp.dispatch.events.lifting import without_overtaken_pins
from rmcdp.dispatch.events.pour_changes import (
    as_first_order,
    gap_closed,
    orders_after,
    orders_with,
    orders_with_one_more,
    state_handed_on,
)
from rmcdp.dispatch.events.time_changes import refuse_past
from rmcdp.model.amounts import as_number, exact
from rmcdp.model.clock import clock, minute, wall_clock
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Load


def add_order(day: Day, order: Json) -> Day:
    """Adds an order to the day.

    `order` is a `sites[]` entry. With one plant, its distance or travel time may be a plain number.
    """
    ways = {
        field: {day.plants[0].name: order[field]}
        for field in ("distance", "travel_minutes")
        if len(day.plants) == 1 and order.get(field) is not None and not isinstance(order[field], dict)
    }
    return edited(day, sites=orders_with_one_more(day, order | ways))


def change_order(day: Day, name: str, **fields: Any) -> Day:
    """Set an order's fields as format 2 names them: hold it, move it, or have it pour slower."""
    _site(day, name)
    return _with_changes(day, {name: fields})


def _with_changes(day: Day, changes: dict[str, Json]) -> Day:
    return without_overtaken_pins(edited(day, sites=orders_with(day, changes)))


def move_order(day: Day, name: str, requested: int) -> Day:
    """Gives the site another time for its first load, which cannot have passed. Its followers move with it."""
    return change_order(day, name, **_new_time(day, _site(day, name), requested))


def _new_time(day: Day, site: Site2, requested: int) -> Json:
    """A follower can have a time only once the order before it has begun, and is then a pour of its own."""
    refuse_past(day, requested)
    if not site.follows:
        return {"requested": clock(requested)}
    if not volume_gone(day, site.follows):
        first = pour_with(day, site.name)[0].name
        raise InputError(f"{site.name} is poured straight after {site.follows}. The pour's time is that of {first}.")
    return as_first_order(day, site) | {"requested": clock(requested)}


def release_order(day: Day, name: str, requested: int | None = None) -> Day:
    """Makes an order firm that is on hold or on will-call, and so too the will-calls that follow it.

    A new time only applies to one that has not begun. A will-call whose expected time has passed is wanted now.
    """
    site, now = _site(day, name), present_minute(day) or 0
    if site.follows in unsent_orders(day):
        raise InputError(f"{name} follows {site.follows}, which gets no loads yet. Release the pour's first order.")
    if requested is not None and volume_gone(day, name):
        raise InputError(f"{name} has had loads, so its pour goes on as soon as it can. Leave the time empty.")
    is_overdue = site.will_call and not site.follows and requested_minute(day, site) < now
    if requested is None and is_overdue and not volume_gone(day, name):
        requested = now
    time = {} if requested is None else _new_time(day, site, requested)
    changes: dict[str, Json] = {follower.name: {"will_call": False} for follower in orders_after(day, name)}
    return _with_changes(day, changes | {name: {"on_hold": False, "will_call": False} | time})


def cancel_order(day: Day, name: str) -> Day:
    """Takes an order out of the day. One that followed it takes its place.

    An order that has had loads stays in the file: cut to what left, or on hold if all of that was rejected.
    """
    site, delivered = _site(day, name), volume_gone(day, name)
    day = edited(day, pins=[pin.to_json() for pin in day.pins if pin.site != name])
    if delivered:
        cut = {"demand": delivered, "on_hold": False, "will_call": False, "plus": False}
        return _with_changes(day, state_handed_on(day, site) | {name: cut})
    changes = gap_closed(day, site)
    if any(fact.site == name for fact in day.dispatched):
        return _with_changes(day, changes | {name: as_first_order(day, site) | {"on_hold": True}})
    return edited(day, sites=[order for order in orders_with(day, changes) if order["name"] != name])


def cancel_rest_of_pour(day: Day, name: str) -> Day:
    """Cancels an order and those that follow it."""
    for site in reversed([_site(day, name), *orders_after(day, name)]):
        day = cancel_order(day, site.name)
    return day


def enlarge_order(day: Day, name: str, extra: float) -> Day:
    """Adds `extra` to what the site has ordered, or to what it has had if that is more. That settles a "plus"."""
    site = _site(day, name)
    if extra <= 0:
        raise InputError(f"{name}: the extra volume must be above 0.")
    if begun := next((later.name for later in orders_after(day, name) if volume_gone(day, later.name)), None):
        raise InputError(f"{name} can get no more, as loads have left for {begun}, which follows it. Add a new order.")
    so_far = max(site.demand, volume_gone(day, name))
    return change_order(day, name, demand=as_number(exact(so_far) + exact(extra)), on_hold=False, plus=False)


def change_pace(day: Day, name: str, unload_minutes: int, spacing_minutes: int | None = None) -> Day:
    """Sets how long a full load takes to unload. A pour rate, and a spacing if no new one is given, keep in step."""
    site, usual = _site(day, name), full_unloading(day, name)
    if spacing_minutes is None and site.spacing_minutes:
        spacing_minutes = max(1, round(site.spacing_minutes * unload_minutes / usual))
    if site.pour_rate is None or unload_minutes < 1:
        return change_order(day, name, unload_minutes=unload_minutes, spacing_minutes=spacing_minutes)
    # Rounded up, so that a full load does not take a minute more.
    rate = -(-6000 * exact(_full_load(day, site)) // unload_minutes) / 100
    least = min(unload_minutes, round(site.unload_minutes * unload_minutes / usual))
    return change_order(day, name, unload_minutes=least, pour_rate=rate, spacing_minutes=spacing_minutes)


def full_unloading(day: Day, name: str) -> int:
    """Returns the minutes that the site takes to unload the largest load that it can get."""
    site = _site(day, name)
    pouring = -(-60 * exact(_full_load(day, site)) // exact(site.pour_rate)) if site.pour_rate else 0
    return max(1, site.unload_minutes, pouring)


def _full_load(day: Day, site: Site2) -> float:
    return min(site.demand, load_sizes(day, site)[-1])


def pause_site(day: Day, name: str, until: int) -> Day:
    """Pauses the site until then.

    A truck that is unloading finishes, and no other begins. A new time replaces an earlier one.
    """
    if until < (now := derive(day).now or 0):
        raise InputError(f"{name} cannot pause until {wall_clock(until)}: it is {wall_clock(now)} already.")
    return change_order(day, name, paused_until=clock(until))


def reject_load(day: Day, load: Load, back: int | None = None) -> Day:
    """Records a load as rejected or lost, so that it is sent again. Its truck is away as planned, or until `back`."""
    if not load.dispatched:
        raise InputError(f"Load {load.number} for {load.site} has not left, so it cannot be rejected.")
    # It no longer has a turn at the site from which its times could follow. One that is turned away does not queue.
    begins = min(load.unload_start, max(load.arrive, derive(day).now or 0))
    fields = {"rejected": True, "volume": load.volume, "unload_start": clock(begins)}
    changed = _with_fact(day, load.truck, load.load_start, fields | _return(day, back or load.back, load.returns_to))
    later = [pin.to_json() for pin in changed.pins if pin.site != load.site or pin.number < load.number]
    return parse_edit(changed, edited(changed, pins=later).to_json(), {load.site})


def truck_back_at(day: Day, truck: int, back: int, plant: str | None = None) -> Day:
    """Records that the truck is free from `back` on: late or early from its last trip, or back in service.

    plant: where it comes back from that trip; if none is given, where it was last sent or else where it loaded.
    """
    starts = [minute(fact.load_start) for fact in day.dispatched if fact.truck == truck]
    is_out = any(absence.truck == truck for absence in day.trucks_out)
    if is_out or not starts or any(transfer.truck == truck for transfer in day.transfers):
        return _set_truck_out(day, {"truck": truck, "until": clock(back)})
    return _with_fact(day, truck, max(starts), _return(day, back, plant))


def truck_out_for_the_day(day: Day, truck: int) -> Day:
    return _set_truck_out(day, {"truck": truck})


def stop_plant(day: Day, start: int, end: int, plant: str | None = None) -> Day:
    """Records a plant stop. A stop with the same start is replaced, so a repair can run over or end early."""
    named = _plant(day, plant)
    others = [stop.to_json() for stop in named.stops if minute(stop.start) != start]
    return _with_plant(day, named, stops=[*others, {"from": clock(start), "to": clock(end)}])


def close_plant_at(day: Day, closes: int, plant: str | None = None) -> Day:
    return _with_plant(day, _plant(day, plant), closes=clock(closes))


def volume_gone(day: Day, name: str) -> float:
    """Rejected loads do not count."""
    problem = derive(day)
    _site(day, name)
    return problem.amount(sum(trip.volume for order in problem.orders if order.name == name for trip in order.made))


def _site(day: Day, name: str) -> Site2:
    for site in day.sites:
        if site.name == name:
            return site
    raise InputError(f"There is no order for {name}.")


def _plant(day: Day, name: str | None) -> Plant2:
    plants = day.plants
    if name is None and len(plants) > 1:
        raise InputError("Say which plant it is.")
    for plant in plants:
        if name in (None, plant.name):
            return plant
    raise InputError(f'There is no plant "{name}".')


def _return(day: Day, back: int, plant: str | None) -> Json:
    return {"back": clock(back)} | ({"returns_to": plant} if plant and len(day.plants) > 1 else {})


def _with_fact(day: Day, truck: int, load_start: int, fields: Json) -> Day:
    key, facts = (truck, clock(load_start)), day.dispatched
    return edited(
        day,
        dispatched=[other.to_json() | (fields if (other.truck, other.load_start) == key else {}) for other in facts],
    )


def _set_truck_out(day: Day, entry: Json) -> Day:
    others = [out.to_json() for out in day.trucks_out if out.truck != entry["truck"]]
    return without_overtaken_pins(edited(day, trucks_out=[*others, entry]))


def _with_plant(day: Day, plant: Plant2, **fields: Any) -> Day:
    return edited(day, plants=[other.to_json() | (fields if other == plant else {}) for other in day.plants])
