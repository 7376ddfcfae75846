"""Why a site waits. Every minute of waiting gets exactly one cause, read from the plan itself."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, lru_cache

from rmcdp.analysis.causes.blockers import Blockers
from rmcdp.analysis.causes.kinds import Blocker
from rmcdp.analysis.causes.timelines import Timelines
from rmcdp.analysis.plan_trips import problem_and_trips
from rmcdp.dayfile.day import Day, Site2
from rmcdp.dayfile.derive import haul_minutes, makes_mix
from rmcdp.model.plan import Load, Plan


@dataclass(frozen=True)
class Wait:
    """A late start or a mid-pour gap."""

    load: Load
    minutes: tuple[Blocker, ...]
    """One for each minute that the site waits for this load."""
    is_late_start: bool


@lru_cache(maxsize=16)
def explain(day: Day, plan: Plan) -> tuple[Wait, ...]:
    """Cached, as a page's charts, tables and sentences all ask."""
    return tuple(each_wait(day, plan))


def each_wait(day: Day, plan: Plan) -> Iterator[Wait]:
    """Yield the waits one by one, for work that may have to stop. Those found before a stop are not traced again."""
    if plan.waiting_minutes:
        waited_for = (load for delivery in plan.deliveries for load in delivery.loads if load.waited)
        yield from map(_tracer(day, plan), waited_for)


@lru_cache(maxsize=2)
def _tracer(day: Day, plan: Plan) -> Callable[[Load], Wait]:
    timelines = Timelines(*problem_and_trips(day, plan))
    orders = {order.name: index for index, order in enumerate(timelines.problem.orders)}
    sites = {site.name: site for site in day.sites}

    @cache
    def wait(load: Load) -> Wait:
        blockers = Blockers(timelines, orders[load.site], load.number, _plants_without_the_mix(day, sites[load.site]))
        return Wait(load, tuple(blockers.minutes(load.waited)), is_late_start=blockers.begins_pour)

    return wait


def _plants_without_the_mix(day: Day, site: Site2) -> list[int]:
    """Lists the plants that nothing but its mix keeps from serving the order."""
    return [
        index
        for index, plant in enumerate(day.plants)
        if not makes_mix(plant, site)
        and (not site.plants or plant.name in site.plants)
        and haul_minutes(day, site, plant.name) is not None
    ]
