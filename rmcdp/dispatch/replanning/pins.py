"""The dispatcher's own choices: a move on the board becomes a pin or a restriction of the day, and can be lifted."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from rmcdp.dayfile.day import Day, Site2
from rmcdp.dayfile.derive import makes_mix, present_minute
from rmcdp.dayfile.pours import pour_with, requested_minute
from rmcdp.dayfile.validate import edited
from rmcdp.model.clock import END_OF_TIME, clock, minute, wall_clock
from rmcdp.model.faults import InputError, counted
from rmcdp.model.plan import Load, Plan

PlantsBefore = Mapping[str, Sequence[str]]
"""By site, the plants that its order allowed before it was given to one. Lifting that brings them back."""


class Move(NamedTuple):
    """What is None stays free, or as it was pinned. A plant is for the whole order."""

    site: str
    number: int | None = None
    """The load. None is the whole pour, whose time is that of its first load still to leave."""
    unload_start: int | None = None
    truck: int | None = None
    plant: str | None = None

    @property
    def label(self) -> str:
        what = self.site if self.number is None else f"{self.site}, load {self.number}"
        parts = (
            "" if self.unload_start is None else f"at {wall_clock(self.unload_start)}",
            "" if self.truck is None else f"on truck {self.truck}",
            "" if self.plant is None else f"from {self.plant}",
        )
        return " ".join(filter(None, (what, *parts)))


def with_move(day: Day, plan: Plan, move: Move) -> Day:
    """Returns the day that demands this move. Raises `InputError` where it plainly cannot be kept."""
    load = _load_of(plan, move)
    site = next(site for site in day.sites if site.name == move.site)
    if move.unload_start is None and move.truck is None and move.plant is None:
        raise InputError("Nothing would change. Give a time, a truck or a plant.")
    pins, sites = _merged(day), [site.to_json() for site in day.sites]
    if move.unload_start is not None:
        _check_time(day, site, move.unload_start)
        if move.number is None:
            _shift(pins, load, pour_with(day, site.name), move.unload_start - load.unload_start)
        pins.setdefault((site.name, load.number), {})["unload_start"] = clock(move.unload_start)
    if move.truck is not None:
        _check_truck(day, site, move)
        pins.setdefault((site.name, load.number), {})["truck"] = move.truck
    if move.plant is not None:
        _check_plant(day, site, move.plant)
        sites[day.sites.index(site)]["plants"] = [move.plant]
    return edited(day, pins=_as_json(pins), sites=sites)


def moves_in_force(day: Day, plan: Plan, before: PlantsBefore) -> list[Move]:
    """Returns the pins on loads still to leave, and the orders that were given to a plant. In the orders' order."""
    gone = {(load.site, load.number) for load in plan.loads if load.dispatched}
    moves = [
        Move(site.name, plant=site.plants[0])
        for site in day.sites
        if len(site.plants) == 1 and list(before.get(site.name, site.plants)) != list(site.plants)
    ]
    for (site, number), pin in _merged(day).items():
        if (site, number) not in gone:
            begins = minute(pin["unload_start"]) if "unload_start" in pin else None
            moves.append(Move(site, number, begins, pin.get("truck")))
    places = {site.name: place for place, site in enumerate(day.sites)}
    return sorted(moves, key=lambda move: (places[move.site], move.number or 0))


def without(day: Day, moves: Iterable[Move], before: PlantsBefore) -> Day:
    """Returns the day with these of its `moves_in_force` lifted."""
    pins = _merged(day)
    sites, plants = {site.name: site.to_json() for site in day.sites}, {plant.name for plant in day.plants}
    for move in moves:
        if move.number is None:
            sites[move.site]["plants"] = [plant for plant in before.get(move.site, ()) if plant in plants]
        else:
            pins.pop((move.site, move.number), None)
    return edited(day, pins=_as_json(pins), sites=list(sites.values()))


def plants_before(day: Day, plan: Plan, move: Move, before: PlantsBefore) -> dict[str, list[str]]:
    """Updates `before` for this move on this day."""
    kept = {site: list(plants) for site, plants in before.items()}
    is_given = any(made.site == move.site and made.plant for made in moves_in_force(day, plan, before))
    if move.plant is not None and not is_given:
        kept[move.site] = next(list(site.plants) for site in day.sites if site.name == move.site)
    return kept


def only_adds_pins(day: Day, changed: Day) -> bool:
    """Whether every plan of the changed day is one of the day."""
    new = _merged(changed)
    kept = all(pin.items() <= new.get(load, {}).items() for load, pin in _merged(day).items())
    return kept and day.sites == changed.sites


_Pins = dict[tuple[str, int], dict[str, Any]]


def _merged(day: Day) -> _Pins:
    """By site and load. A file may give a load's truck and its time as two pins."""
    pins: _Pins = {}
    for pin in day.pins:
        fields = {"truck": pin.truck, "unload_start": pin.unload_start}
        pins.setdefault((pin.site, pin.number), {}).update((name, value) for name, value in fields.items() if value)
    return pins


def _as_json(pins: _Pins) -> list[dict[str, Any]]:
    return [{"site": site, "number": number, **pin} for (site, number), pin in pins.items()]


def _shift(pins: _Pins, first: Load, pour: Sequence[Site2], minutes: int) -> None:
    """A pour takes its later pinned times along, those of the mixes that follow too."""
    turns = {site.name: turn for turn, site in enumerate(pour)}
    for (site, number), pin in pins.items():
        if (turns.get(site, -1), number) > (turns[first.site], first.number) and "unload_start" in pin:
            pin["unload_start"] = clock(max(0, minute(pin["unload_start"]) + minutes))


def _load_of(plan: Plan, move: Move) -> Load:
    loads = next((delivery.loads for delivery in plan.deliveries if delivery.site == move.site), ())
    if not loads:
        raise InputError(f"{move.site} has no loads in this plan.")
    if move.number is not None and not 1 <= move.number <= len(loads):
        raise InputError(f"{move.site} has {counted(len(loads), 'load')}, so there is no load {move.number}.")
    meant = loads if move.number is None else loads[move.number - 1 : move.number]
    if (load := next((load for load in meant if not load.dispatched), None)) is None:
        what = "Every load" if move.number is None else f"Load {move.number}"
        raise InputError(f"{what} for {move.site} has left. If that is wrong, correct it on During the day.")
    return load


def _check_time(day: Day, site: Site2, begins: int) -> None:
    if begins < requested_minute(day, site):
        raise InputError(
            f"{site.name} asked for {wall_clock(requested_minute(day, site))}, and nothing is unloaded before that. "
            "If the site takes it sooner, change its requested time."
        )
    if (now := present_minute(day)) is not None and begins < now:
        raise InputError(f"{wall_clock(begins)} has passed: it is {wall_clock(now)}.")
    if begins >= 2 * END_OF_TIME:
        raise InputError(f"{wall_clock(begins)} is too far from this day.")


def _check_plant(day: Day, site: Site2, name: str) -> None:
    if name not in (site.travel_minutes or {}) | (site.distance or {}):
        raise InputError(f"{site.name} has no travel time from {name}. Give it one on the Orders page.")
    if not any(plant.name == name and makes_mix(plant, site) for plant in day.plants):
        raise InputError(f"{name} does not make {site.mix}, which is the mix for {site.name}.")


def _check_truck(day: Day, site: Site2, move: Move) -> None:
    if move.number is None:
        raise InputError("A truck takes one load at a time. Choose the load that it is to take.")
    if move.truck is None or day.group_of(move.truck) is None:
        raise InputError(f"There is no truck {move.truck} in the fleet.")
    if site.trucks and move.truck not in site.trucks:
        allowed = ", ".join(map(str, site.trucks))
        raise InputError(f"Truck {move.truck} may not serve {site.name}: its order allows only {allowed}.")
