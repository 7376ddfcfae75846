"""Small changes that would cut the waiting, each checked by solving the changed day.

A gain is measured against the best plan that any of these searches found for the day as it is, not against the plan on
screen. What the searches gain by luck is thus offered as what it is: a better plan for the same orders.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

from rmcdp.analysis.blockers import Kind
from rmcdp.analysis.causes import Wait, explain, root_minutes
from rmcdp.analysis.changes import AS_TODAY, Changes, OrderChange, changed_day
from rmcdp.analysis.whatif import Effort, WhatIf
from rmcdp.model.clock import END_OF_TIME, minute, wall_clock
from rmcdp.model.day import Day
from rmcdp.model.derive import present_minute
from rmcdp.model.plan import Delivery, Plan
from rmcdp.model.starts.assemble import plan_from_starts, starts_of
from rmcdp.model.starts.problem import round_up
from rmcdp.model.starts.trucks import announced_trucks
from rmcdp.solvers.registry import DEFAULT_SOLVER
from rmcdp.solvers.starts.api import prepare

MOST_REMEDIES = 3
LEAST_GAIN = 5
"""Minutes: less is not worth a telephone call."""
NOISE = 0.05
"""The share of the cost by which two searches of one day may differ."""
THOROUGH = Effort(seconds=1.5, iterations=25_000)
_MOVES = (30, -30, 60)
_SITES_TRIED = 3
_ROUND = 5
"""People are asked to take round times."""


@dataclass(frozen=True)
class Remedy:
    kind: Literal["replan", "open", "truck", "move"]
    action: str
    gain: int
    """Minutes less waiting; for a moved request, those of the other sites."""
    proved: bool
    """Both plans are proved best."""
    day: Day
    plan: Plan

    @property
    def result(self) -> str:
        return f"{self.gain:,} min less {'for the others' if self.kind == 'move' else 'waiting'}"

    @property
    def text(self) -> str:
        return f"{self.action}: {self.result}"


def find_remedies(
    day: Day, plan: Plan, effort: Effort = THOROUGH, should_stop: Callable[[], bool] = lambda: False
) -> list[Remedy]:
    """The greatest gain first."""
    if plan.waiting_minutes < LEAST_GAIN:
        return []
    trials = WhatIf(day, replace(plan, solver=DEFAULT_SOLVER, note=None))
    today = trials.solve(AS_TODAY, effort, should_stop)
    waits = explain(day, today)
    candidates = [*_plant_changes(day, waits), *_best_moves(trials, today, waits, effort, should_stop)]
    for changes in candidates:
        if should_stop():
            return []
        trials.effect(changes, effort, should_stop)
    # Only now, since each search may have improved the plans of the others.
    today = trials.best_known()
    remedies = [_judged(day, today, changes, trials.best_known(changes)) for changes in candidates]
    replan = Remedy("replan", "Use a better plan", plan.waiting_minutes - today.waiting_minutes, False, day, today)
    worthwhile = [remedy for remedy in (replan, *remedies) if remedy and remedy.gain >= LEAST_GAIN]
    return sorted(worthwhile, key=lambda remedy: (remedy.kind != "replan", -remedy.gain))[:MOST_REMEDIES]


def _plant_changes(day: Day, waits: list[Wait]) -> Iterator[Changes]:
    plant, opens = day.plant, minute(day.plant.opens)
    too_early = max((sum(one.kind is Kind.NOT_OPEN for one in wait.minutes) for wait in waits), default=0)
    room = opens - (present_minute(day) or 0)
    # Whole steps keep today's loading times lawful.
    step = plant.step_minutes if plant.step_minutes > 1 else _ROUND
    if (earlier := min(round_up(too_early, step), room // step * step)) > 0:
        yield Changes(opens=-earlier)
    if plant.trucks and root_minutes(waits)[Kind.NO_TRUCK]:
        yield Changes(trucks=plant.trucks + 1)


def _best_moves(
    trials: WhatIf, today: Plan, waits: list[Wait], effort: Effort, should_stop: Callable[[], bool]
) -> list[Changes]:
    """A quick look at a few new times for each site that is most in the way; the best of each site's."""
    glance = effort.halved().halved()
    best = []
    for delivery in _in_the_way(today, waits):
        gains = {}
        for requested in _new_times(trials.day, delivery):
            if should_stop():
                return []
            changes = Changes(order=OrderChange(name=delivery.site, requested=requested))
            after = trials.solve(changes, glance, should_stop)
            if after.found:
                gains[changes] = _gain_of_others(today, after, delivery.site)[0]
        if gains and max(gains.values()) > 0:
            best.append(max(gains, key=gains.__getitem__))
    return best


def _in_the_way(plan: Plan, waits: list[Wait]) -> list[Delivery]:
    """Sites not yet begun, by the minutes of others' waiting that pass while their loads are being sent."""
    blame: Counter[str] = Counter()
    for wait in waits:
        for one in wait.minutes:
            blame.update(site for site in one.sites if site != wait.load.site)
        due, start = wait.load.load_start - wait.load.waited, wait.load.load_start
        short_of_trucks = sum(one.kind is Kind.NO_TRUCK for one in wait.minutes)
        out = {load.site for load in plan.loads if load.load_start < start and load.back > due} - {wait.load.site}
        blame.update(dict.fromkeys(sorted(out), short_of_trucks // max(1, len(out))))
    free = [own for own in plan.deliveries if blame[own.site] and not own.loads[0].dispatched]
    return sorted(free, key=lambda own: -blame[own.site])[:_SITES_TRIED]


def _new_times(day: Day, delivery: Delivery) -> Iterator[int]:
    first = delivery.loads[0]
    earliest = max(minute(day.plant.opens), present_minute(day) or 0) + first.arrive - first.load_start
    times = ((delivery.requested if move < 0 else first.arrive) // _ROUND * _ROUND + move for move in _MOVES)
    return (time for time in times if earliest <= time < END_OF_TIME)


def _gain_of_others(before: Plan, after: Plan, site: str) -> tuple[int, int]:
    """In minutes and in cost. The moved site gains nothing by definition, but what it loses counts against it."""
    old, new = (_delivery(plan, site) for plan in (before, after))
    minutes = before.waiting_minutes - old.waiting_minutes - (after.waiting_minutes - new.waiting_minutes)
    cost = before.cost - old.cost - (after.cost - new.cost)
    lost = max(0, new.idle_minutes - old.idle_minutes) + max(0, new.delay_minutes % _ROUND - old.delay_minutes)
    return minutes - lost, cost - lost * new.cost // max(1, new.waiting_minutes)


def _delivery(plan: Plan, site: str) -> Delivery:
    return next(own for own in plan.deliveries if own.site == site)


def _judged(day: Day, today: Plan, changes: Changes, after: Plan) -> Remedy | None:
    """None unless the gain is exact, or too large to be the luck of a search."""
    if not after.found:
        return None
    if changes.order:
        minutes, cost = _gain_of_others(today, after, changes.order.name)
    else:
        minutes, cost = today.waiting_minutes - after.waiting_minutes, today.cost - after.cost
    # No search could take more off today's cost than its distance from the bound.
    luck = min(today.cost - today.lower_bound, NOISE * today.cost)
    if cost <= luck:
        return None
    proved = today.status == after.status == "optimal"
    if changes.order:
        return _move(day, changes.order.name, after, minutes, proved)
    if changes.opens:
        return Remedy("open", f"Open {-changes.opens} min earlier", minutes, proved, changed_day(day, changes), after)
    return Remedy("truck", "One more truck", minutes, proved, changed_day(day, changes), after)


def _move(day: Day, site: str, after: Plan, gain: int, proved: bool) -> Remedy | None:
    """The site is asked to take the time at which its first truck will really come, not the one that was tried."""
    delivery = _delivery(after, site)
    arrival = delivery.loads[0].arrive // _ROUND * _ROUND
    order = next(own for own in day.sites if own.name == site)
    if arrival >= END_OF_TIME or arrival == minute(order.requested):
        return None
    moved = changed_day(day, Changes(order=OrderChange(name=site, requested=arrival)))
    problem = prepare(moved, after)
    # Any plan for the later time is one for the earlier, at the cost of the minutes between.
    bound = max(0, after.lower_bound - order.priority * (arrival - delivery.requested))
    trucks = announced_trucks(after.loads)
    plan = plan_from_starts(problem, starts_of(problem, after), after.solver, bound, trucks)
    return Remedy("move", f"Ask {site} to take {wall_clock(arrival)}", gain, proved, moved, plan)
