"""Which truck and plant a ticket names, and what a day lacks to hold a real load."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import islice

from rmcdp.dayfile.day import Day, Site2, TruckGroup
from rmcdp.dayfile.derive import haul_minutes
from rmcdp.dayfile.derive.hours import traffic_of
from rmcdp.dayfile.format_1 import ONLY_PLANT
from rmcdp.dayfile.validate import edited
from rmcdp.dispatch.observed import Stamps
from rmcdp.dispatch.tickets.questions import Matches
from rmcdp.dispatch.tickets.ticket import Ticket, plain
from rmcdp.model.clock import DAY_MINUTES
from rmcdp.model.limits import MAX_TRUCK_NUMBER

_MOST_LISTED = 300


def written_number(text: str) -> int | None:
    """Give 12 for "012", "T12" or "Mixer 12". A number plate has none."""
    match = re.fullmatch(r"(?:[^\W\d]+ )?([0-9]{1,9})", plain(text))
    return int(match[1]) if match and 0 < int(match[1]) <= MAX_TRUCK_NUMBER else None


class TruckFinder:
    def __init__(self, day: Day, matches: Matches) -> None:
        self.matches = matches
        names = Counter(plain(group.name) for group in day.trucks if group.name)
        self._by_name = {
            plain(group.name): group.number
            for group in day.trucks
            if group.name and group.count == 1 and names[plain(group.name)] == 1
        }

    def number(self, ticket: Ticket) -> int | None:
        """Give the number that the ticket means, which need not be in the fleet."""
        name = plain(ticket.truck)
        chosen = self.matches.ticket_trucks.get(ticket.key) or self.matches.trucks.get(name)
        return chosen or self._by_name.get(name) or written_number(name)


def fleet_numbers(day: Day) -> list[int]:
    """Of a fleet with no limit, only the first."""

    def numbers() -> Iterator[int]:
        for group in day.trucks:
            yield from range(group.number, group.number + (30 if group.count == "unlimited" else group.count))

    return list(islice(numbers(), _MOST_LISTED))


def with_numbers(day: Day, wanted: Collection[int]) -> Day:
    """Give a fleet that was typed as a count alone the numbers that its tickets have, as far as it has trucks."""
    kinds = {group.model_copy(update={"number": 1, "count": 1}) for group in day.trucks}
    is_a_count = [plant.name for plant in day.plants] == [ONLY_PLANT] and len(kinds) == 1
    unknown = [number for number in dict.fromkeys(wanted) if not day.group_of(number)]
    if not (unknown and is_a_count and day.fleet_size) or day.trucks[0].name:
        return day
    named = {
        *wanted,
        *(fact.truck for fact in day.dispatched if fact.is_observed),
        *(out.truck for out in day.trucks_out),
    }
    named |= {pin.truck for pin in day.pins if pin.truck} | {number for site in day.sites for number in site.trucks}
    named |= {driver.truck for driver in day.call_in.drivers} if day.call_in else set()
    at_work, fleet = {fact.truck for fact in day.dispatched}, fleet_numbers(day)
    free = sorted(set(fleet) - named, key=lambda number: (number in at_work, -number))
    renumbered = dict(zip(free, unknown, strict=False))
    if not renumbered or len(fleet) < sum(int(group.count) for group in day.trucks):
        return day
    kind, groups = kinds.pop().to_json(), list[dict[str, int]]()
    for number in sorted(renumbered.get(number, number) for number in fleet):
        if groups and groups[-1]["number"] + groups[-1]["count"] == number:
            groups[-1]["count"] += 1
        else:
            groups.append({"number": number, "count": 1})
    facts = tuple(one.model_copy(update={"truck": renumbered.get(one.truck, one.truck)}) for one in day.dispatched)
    trucks = tuple(TruckGroup.model_validate(kind | group) for group in groups)
    return day.model_copy(update={"trucks": trucks, "dispatched": facts})


def with_truck(day: Day, number: int, tickets: Sequence[Ticket]) -> Day:
    """Add a truck like the fleet's usual one, at the plant of its first ticket. Raises `InputError`."""
    usual = max(day.trucks, key=lambda group: MAX_TRUCK_NUMBER if group.count == "unlimited" else group.count)
    plants = [plant.name for plant in day.plants]
    home = next((ticket.plant for ticket in tickets if ticket.plant in plants), usual.home)
    added = {"number": number, "capacity": usual.capacity, "home": home, "stays_home": usual.stays_home}
    numbered = day.as_format_2()
    return edited(numbered, trucks=[*(group.to_json() for group in numbered.trucks), added])


def plants_in_reach(day: Day, site: Site2) -> list[str]:
    """List the plants from which the order has a drive: those that it allows first, then the nearest."""
    hauls = {plant.name: haul for plant in day.plants if (haul := haul_minutes(day, site, plant.name)) is not None}
    return sorted(hauls, key=lambda name: (bool(site.plants) and name not in site.plants, hauls[name]))


def with_drive_from(day: Day, site: Site2, plant: str, ticket: Ticket) -> Site2:
    """Give the order an estimated drive from a plant that has loaded for it. No further load is planned from there."""
    reached = plants_in_reach(day, site)
    minutes = haul_minutes(day, site, reached[0]) or 0
    if {"left", "on_site"} <= ticket.stamps.keys():
        minutes = min(DAY_MINUTES, ticket.stamps["on_site"] - ticket.stamps["left"])
    fields = {"travel_minutes": {**(site.travel_minutes or {}), plant: minutes}, "estimated": [*site.estimated, plant]}
    return Site2.model_validate(site.to_json() | fields | {"plants": list(site.plants or reached)})


def plant_returned_to(day: Day, site: Site2, loaded_at: str, stamps: Stamps) -> str:
    """Guess from its `unloaded` and `back` stamps where a truck went. Most go back where they loaded."""
    traffic = traffic_of(day)

    def error(plant: str, leaves: int, arrives: int) -> int:
        return abs(traffic.arrival(leaves, haul_minutes(day, site, plant) or 0) - arrives)

    # Another plant must fit better by more than the day's figure was off on the way out.
    doubt = (haul_minutes(day, site, loaded_at) or 0) // 5
    if {"left", "on_site"} <= stamps.keys():
        doubt = 2 * error(loaded_at, stamps["left"], stamps["on_site"])
    leaves = stamps["unloaded"] + day.washout_minutes
    return min(
        plants_in_reach(day, site),
        key=lambda plant: error(plant, leaves, stamps["back"]) + (0 if plant == loaded_at else doubt + 0.5),
    )
