"""Taking a day and its plan on to a later time, with nothing else changed."""

from collections.abc import Iterable

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import present_minute
from rmcdp.dispatch.events.departures import advance
from rmcdp.dispatch.replanning.calls import Told
from rmcdp.dispatch.replanning.replan import push_along
from rmcdp.model.clock import NO_LIMIT
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Plan


def moved_on(day: Day, plan: Plan, now: int | None) -> tuple[Day, Plan]:
    """Give the day at `now`, with the same plan. Raises `InputError`."""
    if now is None or now == present_minute(day):
        return day, plan
    later = advance(day, plan, now)
    return later, push_along(day, plan, later, Told.of(plan))


def offers_still_hold(then: tuple[Day, Plan], offered: Iterable[Plan], day: Day, plan: Plan) -> bool:
    """Whether plans that were offered for the day as it was `then` can be `moved_on` and taken now.

    That is so if only time has passed, and they agree with `plan` on every load that has begun since.
    """
    if _trips(then[1]) != _trips(plan):
        return False
    now = present_minute(day)
    if then[0] == day or now is None:
        return then[0] == day
    try:
        is_the_same_day = advance(*then, now) == day
    except InputError:
        return False
    return is_the_same_day and all(_trips(other, now) == _trips(plan, now) for other in offered)


def _trips(plan: Plan, before: int = NO_LIMIT) -> set[tuple[object, ...]]:
    """An empty drive to the plant counts as the beginning of a trip."""
    begun = (load for load in plan.all_loads if load.load_start - load.transfer_minutes < before)
    return {(load.site, load.truck, load.plant, load.volume, load.load_start, load.unload_start) for load in begun}
