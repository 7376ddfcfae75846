"""The loads of a past export, as learning takes them. They need match no saved day."""

import datetime
from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from rmcdp.dayfile.day import Day
from rmcdp.dispatch.tickets.ticket import Export, Ticket, plain
from rmcdp.model.clock import END_OF_TIME
from rmcdp.model.faults import counted
from rmcdp.review.learning.seen_loads import CUBIC_METRES, SeenLoad
from rmcdp.wording.measure import listed


class PastLoads(NamedTuple):
    loads: list[SeenLoad]
    remarks: list[str]
    """On the tickets that are left out, or that teach less than the others."""


def sites_by_order_number(day: Day) -> dict[tuple[str, str], str]:
    """Give the sites' names by date and plain order number."""
    return {(day.date or "", plain(site.reference)): site.name for site in day.sites if site.reference}


def unknown_plants(export: Export, day: Day) -> list[str]:
    """List the export's plants that the day lacks. A firm's only plant may have any name in the batch computer."""
    names = {ticket.plant for ticket in export.tickets if not ticket.void and not ticket.fault} - {""}
    return [] if len(names) == len(day.plants) == 1 else sorted(names - {plant.name for plant in day.plants})


def past_loads(
    export: Export, day: Day, sites: Mapping[tuple[str, str], str], undated: datetime.date | None = None
) -> PastLoads:
    """day: it gives the plants and the units. undated: the date of the tickets that have none."""
    plants = [plant.name for plant in day.plants]
    dated = [(date or undated, ticket) for date, tickets in export.by_date().items() for ticket in tickets]
    unknown = set(unknown_plants(export, day))
    loads, elsewhere = [], Counter[str]()
    for date, ticket in dated:
        if ticket.plant in unknown:
            elsewhere[ticket.plant] += 1
        elif date:
            site = sites.get((date.isoformat(), plain(ticket.order)), ticket.site)
            loads.append(_load(ticket, date, site, plants[0] if len(plants) == 1 else ticket.plant, day.units))
    faults = [ticket.fault for ticket in export.tickets if ticket.fault]
    counts = {
        f"left out, being from {listed(list(elsewhere))}, which Set-up has no plant for": elsewhere.total(),
        f"left out. {faults[0] if faults else ''}".rstrip("."): len(faults),
        "left out, having no date": sum(date is None for date, _ in dated),
        "with no site: used only for the rush hours and the spread": sum(not load.is_site_known for load in loads),
        "with no plant: not used for a site's drive": sum(not load.plant for load in loads),
    }
    remarks = [f"{counted(count, 'ticket')} {what}." for what, count in counts.items() if count]
    return PastLoads([load for load in loads if len(load.stamps) > 1], remarks)


def _load(ticket: Ticket, date: datetime.date, site: str, plant: str, units: str) -> SeenLoad:
    stamps = {name: time for name, time in ticket.stamps.items() if 0 <= time <= 2 * END_OF_TIME}
    if ticket.rejected:
        stamps.pop("unloaded", None)
    volume = ticket.volume * CUBIC_METRES[units] if ticket.volume and ticket.volume > 0 else None
    name = site or ticket.order or ticket.customer or ticket.key
    return SeenLoad(date.isoformat(), name, plant, volume, stamps, is_site_known=bool(site))
