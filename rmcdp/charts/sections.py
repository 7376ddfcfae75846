"""A plan's orders under the plants that load for them, as the Gantt chart and the board list them."""

from typing import NamedTuple

from rmcdp.charts.style import Window, clock_window, rounded_window
from rmcdp.dayfile.day import Day, Plant2, Site2
from rmcdp.dayfile.formats import upgrade
from rmcdp.model.clock import minute
from rmcdp.model.plan import Delivery, Load, Plan


class Section(NamedTuple):
    plant: Plant2
    loads: list[Load]
    """All that its bay loads, the rejected ones too."""
    deliveries: list[Delivery]
    """By requested time."""


def serves(plant: str, site: Site2) -> bool:
    known = plant in (site.travel_minutes or ()) or plant in (site.distance or ())
    return known and (not site.plants or plant in site.plants)


def sections(day: Day, plan: Plan, only: str | None = None) -> list[Section]:
    """An order from several plants stands under that of its first load; with `only`, under any of them.

    A plant that can serve no order, such as a depot, is left out.
    """
    general, loads = upgrade(day), plan.all_loads
    deliveries = sorted(plan.deliveries, key=lambda delivery: delivery.requested)
    found = []
    for plant in general.plants:
        if only in (None, plant.name):
            loaded_here = [load for load in loads if load.plant == plant.name]
            sites = {load.site for load in loaded_here}
            under = [one for one in deliveries if (one.site in sites if only else one.loads[0].plant == plant.name)]
            if (
                loaded_here
                or only
                or len(general.plants) == 1
                or any(serves(plant.name, site) for site in general.sites)
            ):
                found.append(Section(plant, loaded_here, under))
    return found


def declined_sites(day: Day, plan: Plan, only: str | None = None) -> list[Site2]:
    """By requested time; with `only`, those that this plant may serve."""
    sites = (site for site in upgrade(day).sites if site.name in plan.declined and (not only or serves(only, site)))
    return sorted(sites, key=lambda site: minute(site.requested))


def window_with(plan: Plan, declined: list[Site2]) -> Window:
    """The plan's stretch of the clock, widened to the requests of these orders."""
    times = [minute(site.requested) for site in declined]
    if not times:
        return clock_window(plan)
    first, last = rounded_window(min(times), max(times) + 60)
    of_the_plan = clock_window(plan) if plan.all_loads else (first, last)
    return min(first, of_the_plan[0]), max(last, of_the_plan[1])


def lanes(loads: tuple[Load, ...]) -> list[int]:
    """Trucks that discharge at the same time stand side by side."""
    free_from: dict[int, int] = {}
    found = []
    for load in loads:
        lane = next((lane for lane, since in free_from.items() if since <= load.unload_start), len(free_from))
        free_from[lane] = load.unload_end
        found.append(lane)
    return found
