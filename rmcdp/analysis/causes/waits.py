"""Why a site waits. Every minute of waiting gets exactly one cause, read from the plan itself."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, lru_cache

from rmcdp.analysis.causes.blockers import Blocker, Blockers, Timelines
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import derive
from rmcdp.model.clock import minute
from rmcdp.model.plan import Load, Plan
from rmcdp.solvers.hints import hint_of, trips_of


@dataclass(frozen=True)
class Wait:
    """A late start or a mid-pour gap."""

    load: Load
    minutes: tuple[Blocker, ...]
    """One for each minute that the site waits for this load."""

    @property
    def is_late_start(self) -> bool:
        return self.load.number == 1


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
    problem = derive(day)
    if not (numbers := {load.truck for load in plan.all_loads}) <= {truck.number for truck in problem.trucks}:
        problem = derive(day, frozenset(numbers))
    timelines = Timelines(problem, trips_of(hint_of(problem, plan.loads)))
    orders = {order.name: index for index, order in enumerate(problem.orders)}
    pauses = {site.name: minute(site.paused_until) for site in day.sites if site.paused_until}

    @cache
    def wait(load: Load) -> Wait:
        blockers = Blockers(timelines, orders[load.site], load.number, pauses.get(load.site, 0))
        return Wait(load, tuple(blockers.minutes(load.waited)))

    return wait
