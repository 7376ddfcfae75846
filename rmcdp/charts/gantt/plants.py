"""What a chart needs to know of a plant: its stops, and the orders that it may serve."""

from rmcdp.charts.gantt.kinds import BarKind
from rmcdp.charts.gantt.model import Bar
from rmcdp.dayfile.day import Day, Plant2, Site2
from rmcdp.dayfile.pours import requested_minute
from rmcdp.model.clock import minute
from rmcdp.model.plan import Plan


def stops(plant: Plant2) -> tuple[Bar, ...]:
    """Return the plant's stops as shades, each once."""
    return tuple(Bar(BarKind.PLANT_STOP, minute(stop.start), minute(stop.end)) for stop in dict.fromkeys(plant.stops))


def serves(plant: str, site: Site2) -> bool:
    """Return whether the plant can reach the site, and is allowed to load for it."""
    known = plant in (site.travel_minutes or ()) or plant in (site.distance or ())
    return known and (not site.plants or plant in site.plants)


def declined_sites(day: Day, plan: Plan, plant: str | None = None) -> list[Site2]:
    """List the declined orders by requested time: all of them, or those that this plant may serve."""
    declined = (site for site in day.sites if site.name in plan.declined)
    shown = (site for site in declined if plant is None or serves(plant, site))
    return sorted(shown, key=lambda site: requested_minute(day, site))
