"""Waiting that a good total can hide: a long idle spell in a pour, or one site that waits for all the others.

Each mend changes the day's own weights or limits, so that it lasts through later re-plans.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.validate import edited
from rmcdp.model.clock import minute
from rmcdp.model.plan import Delivery, Load, Plan
from rmcdp.model.problem import NO_LIMIT

LONG_IDLE = 20
"""Minutes of idling between two loads. More than this is named."""
UNBROKEN_GAP_WEIGHT = 3
LONG_WAIT = 60
_LARGE_SHARE, _TIMES_THE_OTHERS = 0.25, 3
_FAIRER = 0.8
"""A plan is fairer if its longest wait is at most this share of the present one."""
_ROUNDS = 5
_HIGHEST_WEIGHT = 20

Solve = Callable[[Day, Plan], Plan]
"""A day's plan, from a plan to start with."""


class Mend(NamedTuple):
    day: Day
    plan: Plan


def long_idles(day: Day, plan: Plan) -> list[Load]:
    """Returns the loads still to leave that come after a long idle spell, the longest first. A pause does not count."""
    pauses = {site.name: minute(site.paused_until) for site in day.sites if site.paused_until}

    def beyond_pause(load: Load) -> int:
        pause = pauses.get(load.site, 0)
        return min(load.waited, load.unload_start - pause) if pause <= load.unload_start else load.waited

    later = (load for delivery in plan.deliveries for load in delivery.loads if load.number > 1 or delivery.follows)
    idles = (load for load in later if not load.dispatched and beyond_pause(load) > LONG_IDLE)
    return sorted(idles, key=lambda load: -load.waited)


def shorten_idles(day: Day, plan: Plan, solve: Solve) -> Mend | None:
    """Returns the first change that leaves no long idle spell, or else the one that leaves the least.

    None if none helps.
    """
    best, least = None, _long_idle_minutes(day, plan)
    for changed in _days_against_idling(day):
        new = solve(changed, best.plan if best else plan)
        if new.found and len(new.declined) <= len(plan.declined) and (minutes := _long_idle_minutes(day, new)) < least:
            best, least = Mend(changed, new), minutes
        if not least:
            break
    return best


def _long_idle_minutes(day: Day, plan: Plan) -> int:
    return sum(load.waited for load in long_idles(day, plan))


def _days_against_idling(day: Day) -> Iterator[Day]:
    """A weight first, as it can make no day impossible."""
    weight = max(day.gap_weight, UNBROKEN_GAP_WEIGHT)
    if weight > day.gap_weight:
        yield edited(day, gap_weight=weight)
    sites = [
        site.to_json()
        | {"max_idle_minutes": min(LONG_IDLE, NO_LIMIT if site.max_idle_minutes is None else site.max_idle_minutes)}
        for site in day.sites
    ]
    # Under way, a limit that the past has broken would turn into warnings.
    if day.now is None:
        yield edited(day, gap_weight=weight, sites=sites)
    if weight < _HIGHEST_WEIGHT:
        yield edited(day, gap_weight=3 * weight)


def unfair_wait(plan: Plan) -> Delivery | None:
    """Returns the site that has far more than its share of the waiting, if its pour has not begun."""
    if len(plan.deliveries) < 3:
        return None
    worst = longest_wait(plan)
    minutes, others = worst.waiting_minutes, plan.waiting_minutes - worst.waiting_minutes
    is_large = minutes >= max(LONG_WAIT, _LARGE_SHARE * plan.waiting_minutes)
    stands_out = minutes >= _TIMES_THE_OTHERS * others / (len(plan.deliveries) - 1)
    return worst if is_large and stands_out and not worst.loads[0].dispatched else None


def longest_wait(plan: Plan) -> Delivery:
    return max(plan.deliveries, key=lambda delivery: delivery.waiting_minutes)


def fairer(day: Day, plan: Plan, solve: Solve) -> Mend | None:
    """Round by round, the sites that wait longest get a higher priority. None if that hardly helps."""
    longest, tried, last = longest_wait(plan).waiting_minutes, [], Mend(day, plan)
    for _ in range(_ROUNDS):
        most = longest_wait(last.plan).waiting_minutes
        raised = {
            delivery.site for delivery in last.plan.deliveries if delivery.waiting_minutes > max(most, longest) / 2
        }
        sites = [
            site.to_json() | ({"priority": site.priority + 1 + site.priority // 2} if site.name in raised else {})
            for site in last.day.sites
        ]
        if not raised or any(site.name in raised and site.priority > _HIGHEST_WEIGHT for site in last.day.sites):
            break
        changed = edited(day, sites=sites)
        last = Mend(changed, solve(changed, last.plan))
        if not last.plan.found or len(last.plan.declined) > len(plan.declined):
            break
        tried.append(last)
    fair = [mend for mend in tried if longest_wait(mend.plan).waiting_minutes <= _FAIRER * longest]
    return min(fair, key=lambda mend: _unfairness(mend.plan), default=None)


def _unfairness(plan: Plan) -> int:
    """A minute off the longest wait is worth ten more in all."""
    return 10 * longest_wait(plan).waiting_minutes + plan.waiting_minutes
