"""Faults between the fields of a day: limits that are passed, and names or numbers that refer to nothing."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from math import ceil

from rmcdp.dayfile.day import Day, Site2
from rmcdp.dayfile.derive import haul_minutes, load_sizes
from rmcdp.model.amounts import exact
from rmcdp.model.clock import DAY_MINUTES, minute, wall_clock
from rmcdp.model.faults import Fault
from rmcdp.model.limits import MAX_LOADS, MAX_TRIPS, MAX_TRUCK_NUMBER, MAX_TRUCKS

AFTER_MIDNIGHT = "For a time after midnight add 24 hours: 02:00 is 26:00."
_MOST_NAMED = 8


def limit_faults(day: Day) -> Iterator[Fault]:
    trucks = sum(group.count for group in day.trucks if group.count != "unlimited")
    # Format 1 has always taken a larger number, as a way to say "enough".
    if day.file_format > 1 and trucks > MAX_TRUCKS:
        message = f'The fleet has {trucks:,} trucks; a day can have at most {MAX_TRUCKS:,}, or a count of "unlimited".'
        yield Fault(message, field="trucks", kind="limit")
        return
    totals = {MAX_LOADS: 0, MAX_TRIPS: 0}
    for index, site in enumerate(day.sites):
        if site.on_hold or site.will_call or not (sizes := load_sizes(day, site)):
            continue
        for most, size, trucks_meant in ((MAX_LOADS, sizes[-1], ""), (MAX_TRIPS, sizes[0], " on the smallest truck")):
            loads = ceil(exact(site.demand) / exact(size))
            totals[most] += loads
            if totals[most] > most:
                shown = f"{loads:,}" if loads < 10**12 else "countless"
                message = (
                    f"{site.name}: a demand of {site.demand:g} is {shown} loads{trucks_meant}, which takes the day "
                    f"past the limit of {most:,} loads. Check the demand and the truck size, or split the day."
                )
                yield Fault(message, index, "demand", "limit")
                return


def reference_faults(day: Day) -> Iterator[Fault]:
    if not day.plants or not day.trucks:
        missing = "trucks" if day.plants else "plants"
        yield Fault(f"The day has no {missing}. Give it at least one.", field=missing)
        return
    yield from _plant_faults(day)
    yield from _truck_faults(day)
    seen = set()
    for index, site in enumerate(day.sites):
        if site.name in seen:
            yield Fault(f"{site.name}: two orders have this name. Give each its own.", index, "name")
        seen.add(site.name)
        yield from (Fault(message, index, field) for field, message in _site_faults(day, site))
    yield from _pin_faults(day)
    yield from (Fault(message, field="dispatched") for message in _fact_faults(day))
    yield from (Fault(message, field="transfers") for message in _transfer_faults(day))


def _unknown_plants(day: Day, names: Iterable[str | None]) -> Iterator[str]:
    known = [plant.name for plant in day.plants]
    for name in names:
        if name is not None and name not in known:
            more = ", …" if len(known) > _MOST_NAMED else ""
            yield f'there is no plant "{name}". The plants are: {", ".join(known[:_MOST_NAMED])}{more}.'


def _plant_faults(day: Day) -> Iterator[Fault]:
    for index, plant in enumerate(day.plants):
        faults = [("travel_minutes", text) for text in _unknown_plants(day, plant.travel_minutes or ())]
        if any(plant.name == other.name for other in day.plants[:index]):
            faults.append(("name", "two plants have this name. Give each its own."))
        if minute(plant.closes) <= minute(plant.opens):
            faults.append(("closes", f"closes ({plant.closes}) must be after opens ({plant.opens}). {AFTER_MIDNIGHT}"))
        for stop in plant.stops:
            if minute(stop.end) <= minute(stop.start):
                start = wall_clock(minute(stop.start))
                faults.append(("stops", f"the stop from {start} must end after it starts, not at {stop.end}."))
        yield from (Fault(f"{plant.name}: {text}", field=field, plant=index) for field, text in faults)


def _truck_faults(day: Day) -> Iterator[Fault]:
    for index, group in enumerate(day.trucks):
        faults = [("home", text) for text in _unknown_plants(day, [group.home])]
        if group.until is not None and minute(group.until) <= minute(group.start or "00:00"):
            faults.append(("until", f"until ({group.until}) must be after from. {AFTER_MIDNIGHT}"))
        if group.count != "unlimited" and group.has(MAX_TRUCK_NUMBER + 1):
            faults.append(("count", f"its numbers run past {MAX_TRUCK_NUMBER:,}. Start from a lower one."))
        yield from (Fault(f"Truck {group.number}: {text}", field=field, truck=index) for field, text in faults)
    for (_, lower), (index, group) in pairwise(sorted(enumerate(day.trucks), key=lambda pair: pair[1].number)):
        if lower.has(group.number):
            free = "give it the highest numbers" if lower.count == "unlimited" else None
            advice = f"a group with no limit takes every later number, so {free}" if free else "give each its own"
            among = f" (it is among the trucks numbered on from {lower.number})" if lower.count != 1 else ""
            yield Fault(f"Truck {group.number} is listed twice{among}: {advice}.", field="number", truck=index)
    for out in day.trucks_out:
        if day.group_of(out.truck) is None:
            yield Fault(f"Truck {out.truck} is out of service, but is not in the fleet.", field="trucks_out")


def _site_faults(day: Day, site: Site2) -> Iterator[tuple[str, str]]:
    name = site.name
    for field in ("travel_minutes", "distance", "plants"):
        yield from ((field, f"{name}: {text}") for text in _unknown_plants(day, getattr(site, field) or ()))
    if site.trucks and (unknown := sorted(set(site.trucks).difference(day.groups_of(site.trucks)))):
        yield "trucks", f"{name}: there is no truck {', '.join(map(str, unknown[:_MOST_NAMED]))} in the fleet."
    if site.finish_by and site.requested and not site.follows and minute(site.finish_by) <= minute(site.requested):
        yield "finish_by", f"{name}: finish_by ({site.finish_by}) must be after {site.requested}. {AFTER_MIDNIGHT}"
    by_distance = [plant for plant in site.distance or () if plant not in (site.travel_minutes or ())]
    if not site.travel_minutes and not by_distance:
        yield "distance", f"{name}: distance is missing. Give it, or travel_minutes."
    elif by_distance and site.speed is None and day.speed is None:
        yield "speed", f"{name}: a distance needs a speed. Give the plant or the site one, or give travel_minutes."
    elif any((haul_minutes(day, site, plant) or 0) > DAY_MINUTES for plant in by_distance):
        yield "distance", f"{name} is out of reach: the drive takes more than a day. Check the distance and the speed."


def _pin_faults(day: Day) -> Iterator[Fault]:
    names, seen = {site.name for site in day.sites}, set()
    fleet = day.groups_of(pin.truck for pin in day.pins if pin.truck)
    for pin in day.pins:
        faults = []
        if pin.site not in names:
            faults.append("has no order of that name. Lift the pin, or put the order back.")
        if pin.truck is None and pin.unload_start is None:
            faults.append("pins nothing. Give it a truck, an unload_start or both.")
        if pin.truck is not None and pin.truck not in fleet:
            faults.append(f"names truck {pin.truck}, which is not in the fleet.")
        for field in ("truck", "unload_start"):
            if getattr(pin, field) is not None:
                if (pin.site, pin.number, field) in seen:
                    faults.append(f"is given twice with a {field}. Keep one.")
                seen.add((pin.site, pin.number, field))
        yield from (Fault(f"The pin on load {pin.number} for {pin.site} {text}", field="pins") for text in faults)


def _fact_faults(day: Day) -> Iterator[str]:
    sites = {site.name: site for site in day.sites}
    fleet = day.groups_of(fact.truck for fact in day.dispatched)
    for fact in day.dispatched:
        start, site, group = minute(fact.load_start), sites.get(fact.site), fleet.get(fact.truck)
        load = f"The load for {fact.site} on truck {fact.truck} at {wall_clock(start)}"
        unknown = [f"{load}: {text}" for text in _unknown_plants(day, [fact.plant, fact.returns_to])]
        yield from unknown
        plant = fact.plant or day.plants[0].name
        if site is None:
            yield f"{load} has no order of that name. Put the order back, on hold if it was cancelled."
        elif fact.plant is None and len(day.plants) > 1:
            yield f"{load} must say which plant loaded it."
        elif not unknown and plant not in (site.travel_minutes or {}) | (site.distance or {}):
            yield f"{load} left {plant}, but the order has no travel time or distance from there. Give it one."
        if day.now is not None and start > minute(day.now):
            yield f"{load} cannot have left: it is only {wall_clock(minute(day.now))}. Correct either time."
        if fact.back is not None and minute(fact.back) <= start:
            yield f"{load} cannot be back at {wall_clock(minute(fact.back))}. Correct either time."
        begins = minute(fact.unload_start) if fact.unload_start else start
        is_early = any(minute(text) < start for text in (fact.load_end, fact.arrive, fact.next_due) if text)
        if is_early or begins < start or (fact.unload_end is not None and minute(fact.unload_end) <= begins):
            yield f"{load} cannot unload before it is loaded, nor finish before it begins. Correct its times."
        if group is None:
            yield f"{load} names a truck that is not in the fleet."
        elif fact.volume is not None and fact.volume > group.capacity and not fact.is_observed:
            yield f"{load} cannot carry {fact.volume:g}: a truck holds {group.capacity:g}."


def _transfer_faults(day: Day) -> Iterator[str]:
    for transfer in day.transfers:
        drive = f"The empty drive of truck {transfer.truck}"
        yield from (f"{drive}: {text}" for text in _unknown_plants(day, [transfer.plant]))
        if day.group_of(transfer.truck) is None:
            yield f"{drive} names a truck that is not in the fleet."
        if day.now is None or minute(transfer.leaves) > minute(day.now):
            yield f'{drive} cannot have begun at {transfer.leaves}: "now" is missing or earlier. Correct either time.'
