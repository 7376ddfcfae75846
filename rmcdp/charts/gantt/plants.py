"""What a chart needs to know of a plant: its stops, the rush hours, and the orders that it may serve."""

from rmcdp.charts.gantt.kinds import BarKind
from rmcdp.charts.gantt.model import Bar
from rmcdp.dayfile.day import Day, Plant2, Site2
from rmcdp.dayfile.derive import makes_mix
from rmcdp.dayfile.derive.hours import traffic_of
from rmcdp.dayfile.pours import requested_minute
from rmcdp.model.clock import minute
from rmcdp.model.plan import Plan


def stops(plant: Plant2) -> tuple[Bar, ...]:
    """Return the plant's stops as shades, each once."""
    return tuple(Bar(BarKind.PLANT_STOP, minute(stop.start), minute(stop.end)) for stop in dict.fromkeys(plant.stops))


def rush_hours(day: Day) -> tuple[Bar, ...]:
    """Return the day's rush hours as shades."""
    return tuple(Bar(BarKind.RUSH_HOUR, spell.start, spell.end) for spell in traffic_of(day).spells)


def serves(plant: Plant2, site: Site2) -> bool:
    """Return whether the plant can reach the site, makes its mix, and is allowed to load for it."""
    known = plant.name in (site.travel_minutes or ()) or plant.name in (site.distance or ())
    return known and makes_mix(plant, site) and (not site.plants or plant.name in site.plants)


def declined_sites(day: Day, plan: Plan, plant: str | None = None) -> list[Site2]:
    """List the declined orders by requested time: all of them, or those that this plant may serve."""
    declined = (site for site in day.sites if site.name in plan.declined)
    plants = [candidate for candidate in day.plants if candidate.name == plant]
    shown = (site for site in declined if all(serves(chosen, site) for chosen in plants))
    return sorted(shown, key=lambda site: requested_minute(day, site))
