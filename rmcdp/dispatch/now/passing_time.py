"""Taking a day and its plan on to a later time, with nothing else changed."""

from rmcdp.dayfile.day import Day
from rmcdp.dispatch.events.departures import advance
from rmcdp.dispatch.replanning.calls import Told, announcements
from rmcdp.dispatch.replanning.replan import replan_calmly
from rmcdp.model.clock import clock
from rmcdp.model.plan import Plan


def moved_on(day: Day, plan: Plan, now: int) -> tuple[Day, Plan]:
    """Give the day at `now`, with the same plan. Raises `InputError`."""
    if day.now == clock(now):
        return day, plan
    later = advance(day, plan, now)
    return later, replan_calmly(day, plan, later, Told.of(plan)).calm


def is_still_open(other: Plan, in_force: Plan, now: int) -> bool:
    """Whether a plan that was offered earlier can still be taken: it agrees on every load that has begun by now."""
    begun = ({load for load in announcements(plan) if load.load_start < now} for plan in (other, in_force))
    return next(begun) == next(begun)
