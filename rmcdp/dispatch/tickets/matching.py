"""From a day's tickets to records of loads. A ticket that names what the day lacks becomes a question."""

from collections.abc import Iterator, Sequence
from math import ceil
from typing import NamedTuple

from rmcdp.dayfile.day import Day, Dispatched2, Site2
from rmcdp.dayfile.derive import haul_minutes
from rmcdp.dayfile.extras import order_label, truck_name
from rmcdp.dispatch.observed import stamped, stamps_of
from rmcdp.dispatch.tickets.equipment import (
    TruckFinder,
    fleet_numbers,
    plants_in_reach,
    with_drive_from,
    with_numbers,
)
from rmcdp.dispatch.tickets.orders import OrderFinder, arrival_of
from rmcdp.dispatch.tickets.questions import Matches, OpenQuestion, Reply, leaving_out, order_key
from rmcdp.dispatch.tickets.ticket import Ticket, plain
from rmcdp.model.amounts import as_number, exact
from rmcdp.model.clock import clock
from rmcdp.model.faults import counted

LIKELY_REPLIES = 3
_MOST_OVERLOAD = 1.5
"""A larger volume is that of the whole order, or in another unit."""


class TicketedLoad(NamedTuple):
    ticket: Ticket
    fact: Dispatched2
    """With just what the ticket says. Its volume may be missing."""


class Matcher:
    """`day` gains the truck numbers and the drives that the tickets need."""

    def __init__(self, day: Day, matches: Matches, tickets: Sequence[Ticket], orders: OrderFinder) -> None:
        self.matches, self.trucks = matches, TruckFinder(day, matches)
        self.orders, self.notices = orders, list[str]()
        of_orders = (ticket for ticket in tickets if self.orders.candidates(ticket))
        self.day = with_numbers(day, [number for ticket in of_orders if (number := self.trucks.number(ticket))])
        self._recorded: dict[str, list[Dispatched2]] = {}
        for fact in self.day.dispatched:
            self._recorded.setdefault(plain(fact.ticket or ""), []).append(fact)
        self._last_plants = {fact.site: fact.plant for fact in self.day.dispatched}
        self._unknown: dict[tuple[str, str], list[Ticket]] = {}
        self.loads = [load for ticket in tickets if (load := self._load(ticket))]

    def record_of(self, ticket: Ticket) -> Dispatched2 | None:
        """Find the load from an earlier reading of the ticket. Another plant's ticket may have the same number."""
        truck, plant = self.trucks.number(ticket), self._named_plant(ticket)
        same = self._recorded.get(plain(ticket.number), [])
        if not plain(ticket.number):
            sites = {site.name for site in self.orders.candidates(ticket)}
            alike = (fact for fact in same if fact.truck == truck and fact.site in sites)
            return next((fact for fact in alike if min(stamps_of(fact).values(), default=-1) == ticket.start), None)
        if plant is None:
            return next((fact for fact in same if fact.truck == truck), next(iter(same), None))
        at_the_plant = (fact for fact in same if (fact.plant or self.day.plants[0].name) == plant)
        return min(at_the_plant, key=lambda fact: fact.truck != truck, default=None)

    def _named_plant(self, ticket: Ticket) -> str | None:
        names = [plant.name for plant in self.day.plants]
        name = self.matches.plants.get(plain(ticket.plant), ticket.plant)
        return names[0] if len(names) == 1 else name if name in names else None

    def _load(self, ticket: Ticket) -> TicketedLoad | None:
        recorded, truck, plant = self.record_of(ticket), self.trucks.number(ticket), self._named_plant(ticket)
        sites = self.orders.candidates(ticket)
        if recorded and (not sites or any(site.name == recorded.site for site in sites)):
            sites = [self.orders.sites[recorded.site]]
        if recorded and not ticket.truck:
            truck = recorded.truck
        group = self.day.group_of(truck) if truck else None
        if not sites:
            return self._ask("order", order_key(ticket), ticket)
        if not truck or not group:
            return self._ask("truck", plain(ticket.truck) or ticket.key, ticket)
        if ticket.plant and not plant:
            return self._ask("plant", plain(ticket.plant), ticket)
        site = self.orders.sites[self.orders.choose(ticket, sites).name]
        plant = plant or (recorded and recorded.plant) or self._likely_plant(site, group.home)
        site = self._reached_from(site, plant, ticket)
        volume = as_number(exact(ticket.volume)) if ticket.volume else None
        if volume and volume > _MOST_OVERLOAD * group.capacity:
            self.notices.append(f"{ticket.label}: {volume:g} cannot be one load, so it is taken as a full truck.")
            volume = None
        if not recorded and not ticket.rejected:
            self.orders.note(site.name, volume or group.capacity, arrival_of(ticket))
        self._last_plants[site.name] = plant
        start = ticket.start - self._minutes_before(ticket, site, plant, volume or group.capacity)
        fields = {"site": site.name, "truck": truck, "plant": plant, "volume": volume, "rejected": ticket.rejected}
        fact = Dispatched2.model_validate(
            fields | {"load_start": clock(max(0, start)), "ticket": ticket.number or None}
        )
        return TicketedLoad(ticket, stamped(fact, ticket.stamps))

    def _ask(self, kind: str, key: str, ticket: Ticket) -> TicketedLoad | None:
        self._unknown.setdefault((kind, key), []).append(ticket)
        return None

    def _likely_plant(self, site: Site2, home: str) -> str:
        reached = plants_in_reach(self.day, site)
        is_allowed = home in reached and (not site.plants or home in site.plants)
        return self._last_plants.get(site.name) or (home if is_allowed else reached[0])

    def _reached_from(self, site: Site2, plant: str, ticket: Ticket) -> Site2:
        if haul_minutes(self.day, site, plant) is not None:
            return site
        site = self.orders.sites[site.name] = with_drive_from(self.day, site, plant, ticket)
        self.day = self.day.model_copy(update={"sites": tuple(self.orders.sites.values())})
        minutes = haul_minutes(self.day, site, plant)
        self.notices.append(
            f"{plant} loaded for {site.name}, which had no drive from there. It is taken as {minutes} min."
        )
        return site

    def _minutes_before(self, ticket: Ticket, site: Site2, plant_name: str, volume: float) -> int:
        """From the start of loading to the ticket's first stamp, as the day has it."""
        plant = next(plant for plant in self.day.plants if plant.name == plant_name)
        batching = ceil(60 * exact(volume) / exact(plant.output_per_hour)) if plant.output_per_hour else 0
        pouring = ceil(60 * exact(volume) / exact(site.pour_rate)) if site.pour_rate else 0
        haul, loading = haul_minutes(self.day, site, plant_name) or 0, max(batching, plant.min_loading_minutes)
        unloaded = loading + haul + max(pouring, site.unload_minutes)
        leads = {"loading": 0, "left": loading, "on_site": loading + haul, "unloading": loading + haul}
        leads |= {"unloaded": unloaded, "back": unloaded + self.day.washout_minutes + haul}
        return min(leads[name] for name in ticket.stamps)

    def questions(self) -> Iterator[OpenQuestion]:
        asking = {"order": self._which_order, "truck": self._which_truck, "plant": self._which_plant}
        return (asking[kind](key, tuple(tickets)) for (kind, key), tickets in self._unknown.items())

    def _which_order(self, key: str, tickets: tuple[Ticket, ...]) -> OpenQuestion:
        first = tickets[0]
        replies = [
            Reply(order_label(site), Matches(orders={key: site.name})) for site in self.orders.by_likeness(first)
        ]
        name = first.order or first.site or first.customer
        problem = f'the day has no order "{name}"' if name else "no order is named"
        text = f"{_subject(tickets)}: {problem}."
        likely = (*replies[:LIKELY_REPLIES], leaving_out(key))
        return OpenQuestion("order", text, tickets, likely, tuple(replies[LIKELY_REPLIES:]))

    def _which_truck(self, key: str, tickets: tuple[Ticket, ...]) -> OpenQuestion:
        first, in_use = tickets[0], {load.fact.truck for load in self.loads}
        replies = [
            Reply(
                truck_name(self.day, number),
                Matches(trucks={key: number}) if first.truck else Matches(ticket_trucks={key: number}),
            )
            for number in sorted(fleet_numbers(self.day), key=lambda number: number in in_use)
        ]
        number = self.trucks.number(first)
        likely = [Reply(f"Add truck {number}", Matches(), number)] if number else []
        count = LIKELY_REPLIES - len(likely)
        likely += [*replies[:count], leaving_out(*(ticket.key for ticket in tickets))]
        problem = f'the fleet has no truck "{first.truck}"' if first.truck else "no truck is named"
        return OpenQuestion("truck", f"{_subject(tickets)}: {problem}.", tickets, tuple(likely), tuple(replies[count:]))

    def _which_plant(self, key: str, tickets: tuple[Ticket, ...]) -> OpenQuestion:
        homes = [group.home for one in tickets if (group := self.day.group_of(self.trucks.number(one) or 0))]
        names = sorted((plant.name for plant in self.day.plants), key=lambda name: -homes.count(name))
        replies = [Reply(name, Matches(plants={key: name})) for name in names]
        likely = (*replies[:LIKELY_REPLIES], leaving_out(*(ticket.key for ticket in tickets)))
        text = f'{_subject(tickets)}: the day has no plant "{tickets[0].plant}".'
        return OpenQuestion("plant", text, tickets, likely, tuple(replies[LIKELY_REPLIES:]))


def _subject(tickets: Sequence[Ticket]) -> str:
    return tickets[0].label + (f" and {counted(len(tickets) - 1, 'more ticket')}" if len(tickets) > 1 else "")
