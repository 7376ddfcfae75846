"""The day that a what-if makes."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from math import ceil, inf
from typing import Any

from rmcdp.analysis.fleet.trucks import PlantAndSize, TruckKind, TruckMinutes, usual_size
from rmcdp.analysis.what_if.changes import AS_TODAY, Changes, OrderChange
from rmcdp.analysis.what_if.fleet_changes import FleetEditor
from rmcdp.analysis.what_if.hours import with_another_pump, with_longer_shift
from rmcdp.dayfile.day import Day, Plant2, Site2
from rmcdp.dayfile.derive import derive, makes_mix, present_minute
from rmcdp.dayfile.format_1 import full_loading_minutes
from rmcdp.dayfile.pours import pour_with, requested_minute, unsent_orders
from rmcdp.dayfile.validate import edited
from rmcdp.dayfile.values import Json
from rmcdp.model.amounts import as_number, exact
from rmcdp.model.checker import tours_of
from rmcdp.model.clock import END_OF_TIME, clock, minute
from rmcdp.model.faults import InputError


@lru_cache(maxsize=512)
def changed_day(day: Day, changes: Changes, work: TruckMinutes = ()) -> Day:
    """Makes the changes to the day. It raises `InputError` where they make the day impossible on its face.

    work: of today's plan. It decides which trucks go or come where the changes do not say.
    """
    if changes == AS_TODAY:
        return day
    if changes.truck_minutes is not None:
        work = changes.truck_minutes
    for part in changes.others or ():
        day = changed_day(day, part, work)
    _check_names(day, changes)
    fleet = _fleet(day.as_format_2(), changes, work)
    finished = {order.name for order in derive(day).orders if not order.left}
    sites = [_site(day, site, changes, site.name in finished) for site in day.sites]
    sites = [_with_trucks(site, fleet.allowed.get(site["name"], set())) for site in sites]
    return edited(
        day,
        **with_longer_shift({"shift": day.shift.to_json()}, changes.shift) if day.shift else {},
        **with_another_pump(day, changes.pump, sites) if changes.pump else {"sites": sites},
        **_given(gap_weight=changes.gap_weight, setting_minutes=changes.setting, stand_minutes=changes.stand),
        speed=_speed_in_traffic(day.speed, changes.traffic or 0),
        plants=[_plant(day, plant, changes) for plant in day.plants],
        trucks=list(_trucks(day, fleet, changes)),
        trucks_out=fleet.out,
        dispatched=list(_facts(day, changes)),
    )


def plants_meant(day: Day, scope: PlantAndSize) -> list[Plant2]:
    return [plant for plant in day.plants if scope.plant in (None, plant.name)]


def total_output(day: Day, scope: PlantAndSize) -> float | None:
    """Adds up the output of those plants in the scope that have a limit. It is None if none has."""
    return as_number(sum((exact(plant.output_per_hour or 0) for plant in plants_meant(day, scope)), Fraction())) or None


def _given(**fields: Any) -> Json:
    return {name: value for name, value in fields.items() if value is not None}


def _check_names(day: Day, changes: Changes) -> None:
    if changes.order and all(site.name != changes.order.name for site in day.sites):
        raise InputError(f"{changes.order.name} is no longer among the orders.")
    if (order := changes.order) and order.requested is not None:
        first = pour_with(day, order.name)[0].name
        if first != order.name:
            raise InputError(f"{order.name} follows another order, and has no time of its own. Move {first}.")
    moved = [changes.move.plant, changes.move.to] if changes.move else []
    for name in (changes.plant, *(changes.closed or ()), *(change.plant for change in changes.fleet or ()), *moved):
        if name is not None and all(plant.name != name for plant in day.plants):
            raise InputError(f"{name} is not among the plants.")
    if all(plant.name in (changes.closed or ()) for plant in day.plants):
        raise InputError("At least one plant must stay open.")


def _fleet(day: Day, changes: Changes, work: TruckMinutes) -> FleetEditor:
    fleet = FleetEditor(day, work)
    if changes.trucks is not None:
        fleet.resize(changes.trucks, changes.scope)
    for change in changes.fleet or ():
        if change.count > 0:
            fleet.add(change.count, TruckKind(change.plant, change.size))
        else:
            fleet.sell(-change.count, PlantAndSize(change.plant, change.size))
    if move := changes.move:
        fleet.move(move.count, PlantAndSize(move.plant, move.size), move.to)
    for name in changes.closed or ():
        fleet.move(None, PlantAndSize(name), nearest_open_plant(day, name, changes))
    return fleet


def nearest_open_plant(day: Day, name: str, changes: Changes) -> str:
    plants = derive(day).plants
    minutes = next(plant.travel for plant in plants if plant.name == name)
    away = {plant.name: inf if far is None else far for plant, far in zip(plants, minutes, strict=True)}
    return min((other for other in away if other not in (changes.closed or ())), key=away.__getitem__)


def _trucks(day: Day, fleet: FleetEditor, changes: Changes) -> Iterator[Json]:
    resized = usual_size(day, changes.scope)
    for group in fleet.groups():
        if changes.truck_size and group["capacity"] == resized and changes.plant in (None, group["home"]):
            group["capacity"] = changes.truck_size
        if changes.unload and group.get("unload_minutes"):
            group["unload_minutes"] = max(1, group["unload_minutes"] + changes.unload)
        yield with_longer_shift(group, changes.shift)


def _with_trucks(site: Json, allowed: set[int]) -> Json:
    return site if allowed == set(site.get("trucks", ())) else site | {"trucks": sorted(allowed)}


def _plant(day: Day, plant: Plant2, changes: Changes) -> Json:
    fields = plant.to_json() | _given(travel_minutes=_minutes_in_traffic(plant.travel_minutes, changes.traffic or 0))
    stops = fields.get("stops", [])
    if changes.plant in (None, plant.name):
        fields |= _loading(day, plant, changes) | _given(step_minutes=changes.step)
        opens = minute(plant.opens) + (changes.opens or 0)
        if opens < 0:
            raise InputError("The plant cannot open before 00:00, when the day begins.")
        fields["opens"] = clock(opens)
        stops = [] if changes.no_stops else stops
        if changes.stop:
            stops.append({"from": clock(changes.stop[0]), "to": clock(min(changes.stop[1], END_OF_TIME))})
    if plant.name in (changes.closed or ()):
        stops.append({"from": clock(present_minute(day) or 0), "to": clock(END_OF_TIME)})
    return fields | {"stops": stops}


def _loading(day: Day, plant: Plant2, changes: Changes) -> Json:
    today, together = plant.output_per_hour, total_output(day, changes.scope)
    if not (today and together):
        return {} if together else _given(output_per_hour=changes.output)
    output = changes.output or today
    if changes.output and today != together:
        output = _rounded_up(exact(today) * exact(changes.output) / exact(together))
    size = usual_size(day, PlantAndSize(plant.name))
    # A least loading time that is a full load's stays one: format 1 loads a part load as slowly.
    if plant.min_loading_minutes != full_loading_minutes(size, today):
        return {"output_per_hour": output}
    size = (changes.truck_size if size == usual_size(day, changes.scope) else None) or size
    return {"output_per_hour": output, "min_loading_minutes": full_loading_minutes(size, output)}


def _rounded_up(rate: Fraction) -> float:
    """A rate rounded down would turn a drive of exactly 33 min into 34."""
    return as_number(Fraction(ceil(rate * 100), 100))


def _speed_in_traffic(speed: float | None, percent: int) -> float | None:
    return _rounded_up(exact(speed) * 100 / (100 + percent)) if speed and percent else speed


def _minutes_in_traffic(table: Mapping[str, int] | None, percent: int) -> Json | None:
    if table is None:
        return None
    return {plant: ceil(Fraction(minutes * (100 + percent), 100)) for plant, minutes in table.items()}


def _site(day: Day, site: Site2, changes: Changes, finished: bool) -> Json:
    fields = site.to_json()
    if not finished:
        fields |= _conditions(day, site, changes) | _plants_left(day, site, changes.closed or ())
    elif changes.traffic and site.distance:
        # Its last load has left, so it must not follow the day's new speed.
        fields["speed"] = site.speed or day.speed
    return fields | _as_asked(day, site, changes.order) if changes.order else fields


def _as_asked(day: Day, site: Site2, order: OrderChange) -> Json:
    """The time by which each mix of a moved pour must end moves with it."""
    fields = {}
    if order.name == site.name:
        requested = None if order.requested is None else clock(order.requested)
        fields = _given(demand=order.demand, on_hold=order.on_hold, will_call=order.will_call, requested=requested)
    if order.requested is not None and site.finish_by and pour_with(day, site.name)[0].name == order.name:
        fields["finish_by"] = clock(minute(site.finish_by) + order.requested - requested_minute(day, site))
    return fields


def _conditions(day: Day, site: Site2, changes: Changes) -> Json:
    traffic = changes.traffic or 0
    fields = _given(
        travel_minutes=_minutes_in_traffic(site.travel_minutes, traffic), speed=_speed_in_traffic(site.speed, traffic)
    )
    if changes.unload and site.unload_minutes:
        fields["unload_minutes"] = max(1, site.unload_minutes + changes.unload)
    if changes.unload and site.pour_rate:
        full = exact(min(usual_size(day), site.load_size or inf, site.demand))
        minutes = max(Fraction(1), 60 * full / exact(site.pour_rate) + changes.unload)
        fields["pour_rate"] = _rounded_up(60 * full / minutes)
    if changes.demand:
        fields["demand"] = as_number(exact(site.demand) * (100 + changes.demand) / 100)
    if changes.setting and site.setting_minutes:
        fields["setting_minutes"] = max(1, site.setting_minutes + changes.setting - day.setting_minutes)
    return fields


def _plants_left(day: Day, site: Site2, closed: tuple[str, ...]) -> Json:
    """An order whose own plants are all closed may come from any other that has a travel time and makes its mix."""
    in_reach = list((site.travel_minutes or {}) | (site.distance or {})) if closed else []
    making = {plant.name for plant in day.plants if makes_mix(plant, site)}
    known = [name for name in in_reach if name in making]
    serving = [name for name in site.plants or known if name in known]
    if not set(serving) & set(closed):
        return {}
    left = [name for name in serving if name not in closed] or [name for name in known if name not in closed]
    if not (left or site.may_decline or site.name in unsent_orders(day)):
        if set(in_reach) - set(closed):
            raise InputError(f"No plant that stays open and can reach {site.name} makes its mix, {site.mix}.")
        raise InputError(f"{site.name} has no travel time or distance from any plant that stays open.")
    return {"plants": left} if left else {}


def _facts(day: Day, changes: Changes) -> Iterator[Json]:
    """The loads that have left, with what they carried and their times spelt out where these would drift."""
    problem = derive(day)
    resized = changes.truck_size or changes.demand or (changes.order and changes.order.demand)
    retimed = changes.truck_size or changes.output or changes.traffic or changes.unload
    spelt: dict[tuple[int, int], Json] = {}
    for truck, tour in tours_of(problem, ()).items():
        for trip, later in zip(tour, [*tour[1:], None], strict=True):
            fields = spelt[problem.trucks[truck].number, trip.load_start] = {}
            if resized:
                fields["volume"] = problem.amount(trip.volume)
            if changes.stand not in (None, day.stand_minutes):
                fields["unload_start"] = clock(trip.unload_start)
            plant = (later or trip).plant if trip.returns_to is None else trip.returns_to
            leg = problem.leg(truck, trip, plant, past=True)
            if retimed and leg and leg.arrive <= (problem.now or 0):
                fields |= {"back": clock(leg.arrive), "returns_to": problem.plants[plant].name}
    for fact in day.dispatched:
        yield fact.to_json() | spelt[fact.truck, minute(fact.load_start)]
