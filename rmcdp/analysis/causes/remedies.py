"""Small changes that would cut the waiting, each checked by solving the changed day.

A gain is measured against the best plan that any of these searches found for the day as it is, not against the plan on
screen. What the searches gain by luck is thus offered as what it is: a better plan for the same orders.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Literal

from rmcdp.analysis.causes.bottleneck import Bottleneck, easings_of, find_bottleneck
from rmcdp.analysis.causes.kinds import BlockerKind
from rmcdp.analysis.causes.waits import Wait, each_wait
from rmcdp.analysis.effort import Effort, ShouldStop, never
from rmcdp.analysis.measure import measure_of
from rmcdp.analysis.what_if.changes import AS_TODAY, Changes, OrderChange
from rmcdp.analysis.what_if.effect import luck
from rmcdp.analysis.what_if.solving import WhatIf
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import derive
from rmcdp.model.clock import END_OF_TIME
from rmcdp.model.plan import Delivery, Plan
from rmcdp.model.problem import NO_LIMIT
from rmcdp.solvers.bounds.carried_bound import with_carried_bound
from rmcdp.solvers.registry import DEFAULT_SOLVER

MOST_REMEDIES = 3
LEAST_GAIN = 5
"""Minutes of waiting, or their worth: less is not worth a telephone call."""
EFFORT = Effort(seconds=1.5, iterations=25_000)
_MOVES = (30, -30, 60)
_SITES_TRIED = 3
_MOST_ROUNDS = 5
_ROUND = 5
"""People are asked to take round times."""


@dataclass(frozen=True)
class Remedy:
    kind: Literal["replan", "open", "truck", "move"]
    changes: Changes
    gain: int
    """In cost; for a moved request, without the moved site's own."""
    minutes: int
    """The same in plain waiting."""
    proved: bool
    """Both plans are proved best."""
    day: Day
    plan: Plan


def find_remedies(
    day: Day, plan: Plan, effort: Effort = EFFORT, should_stop: ShouldStop = never, what_if: WhatIf | None = None
) -> list[Remedy]:
    """Tries changes that could improve the plan, and lists them with the greatest gain first."""
    if plan.waiting_minutes < LEAST_GAIN and not plan.declined:
        return []
    trials = what_if or WhatIf(day, plan)
    today = trials.solve(AS_TODAY, effort, should_stop)
    candidates = [changes for suspect, changes in easings_of(day, today) if suspect in ("fleet", "opening")]
    waits = list(takewhile(lambda _: not should_stop(), each_wait(day, today)))
    candidates += _best_moves(trials, today, waits, effort, should_stop)
    for changes in candidates:
        if should_stop():
            return []
        trials.effect(changes, effort, should_stop)
    if should_stop():
        return []
    # Only now, since each search may have improved the plans of the others.
    today = trials.best_known()
    gains = plan.cost - today.cost, plan.waiting_minutes - today.waiting_minutes
    replan = Remedy("replan", AS_TODAY, *gains, False, day, replace(today, solver=DEFAULT_SOLVER, note=None))
    remedies = [replan, *(_judged(trials, today, changes) for changes in candidates)]
    worthwhile = [remedy for remedy in remedies if remedy and _is_worth_a_call(day, remedy)]
    return sorted(worthwhile, key=lambda remedy: (remedy.kind != "replan", -remedy.gain))[:MOST_REMEDIES]


def find_help(
    what_if: WhatIf, plan: Plan, effort: Effort = EFFORT, should_stop: ShouldStop = never
) -> tuple[Bottleneck | None, list[Remedy]]:
    """Returns the bottleneck and the remedies, both measured against the same plan for today.

    The searches for either can improve on today's plan, so both are read again until it stands still.
    """
    for _ in range(_MOST_ROUNDS):
        found = find_bottleneck(what_if, effort, should_stop)
        if found is None:
            return None, []
        remedies = find_remedies(what_if.day, plan, effort, should_stop, what_if)
        if _still_holds(what_if, found):
            break
    return found, remedies


def _still_holds(what_if: WhatIf, found: Bottleneck) -> bool:
    plans = {AS_TODAY: found.today} | {trial.changes: trial.plan for trial in found.trials}
    return all(what_if.best_known(changes).cost == plan.cost for changes, plan in plans.items())


def _is_worth_a_call(day: Day, remedy: Remedy) -> bool:
    if measure_of(day) == "cost":
        return remedy.gain >= max(1, LEAST_GAIN * day.weights.waiting)
    return min(remedy.gain, remedy.minutes) >= LEAST_GAIN


def _best_moves(
    trials: WhatIf, today: Plan, waits: Sequence[Wait], effort: Effort, should_stop: ShouldStop
) -> list[Changes]:
    """A quick look at a few new times for each site that is most in the way; the best of each site's."""
    glance = effort.halved().halved()
    best = []
    for delivery in _in_the_way(trials.day, today, waits):
        gains = {}
        for requested in _new_times(trials.day, delivery):
            if should_stop():
                return []
            changes = Changes(order=OrderChange(name=delivery.site, requested=requested))
            gains[changes] = _gain_of_others(today, trials.solve(changes, glance, should_stop), delivery.site)[0]
        if gains and max(gains.values()) > 0:
            best.append(max(gains, key=gains.__getitem__))
    return best


def _in_the_way(day: Day, plan: Plan, waits: Sequence[Wait]) -> list[Delivery]:
    """Sites that are free to move, by the minutes of others' waiting that pass while their loads are being sent."""
    loads_at = defaultdict(list)
    for load in plan.loads:
        for plant in {load.plant, load.returns_to}:
            loads_at[plant].append(load)
    blame: Counter[str] = Counter()
    for wait in waits:
        blame.update(site for one in wait.minutes for site in one.sites if site != wait.load.site)
        due, start = wait.load.load_start - wait.load.waited, wait.load.load_start
        short_of_trucks = sum(one.kind is BlockerKind.NO_TRUCK for one in wait.minutes)
        near = loads_at[wait.load.plant]
        out = {load.site for load in near if load.load_start < start and load.back > due} - {wait.load.site}
        blame.update(dict.fromkeys(sorted(out), short_of_trucks // max(1, len(out))))
    bound = {
        order.name for order in derive(day).orders if order.made or order.pins or order.limits.finish_by < NO_LIMIT
    }
    free = [delivery for delivery in plan.deliveries if blame[delivery.site] and delivery.site not in bound]
    return sorted(free, key=lambda delivery: -blame[delivery.site])[:_SITES_TRIED]


def _new_times(day: Day, delivery: Delivery) -> Iterator[int]:
    first, problem = delivery.loads[0], derive(day)
    opens = next(plant.opens for plant in problem.plants if plant.name == first.plant)
    earliest = max(opens, problem.now or 0) + first.arrive - first.load_start
    times = ((delivery.requested if move < 0 else first.unload_start) // _ROUND * _ROUND + move for move in _MOVES)
    return (time for time in times if earliest <= time < END_OF_TIME)


def _gain_of_others(before: Plan, after: Plan, site: str) -> tuple[int, int]:
    """In cost and in minutes. The moved site gains nothing by definition, but what it loses counts against it."""
    old, new = (_delivery(plan, site) for plan in (before, after))
    if old is None or new is None:
        return 0, 0
    minutes = before.waiting_minutes - old.waiting_minutes - (after.waiting_minutes - new.waiting_minutes)
    cost = before.cost - old.cost - (after.cost - new.cost)
    lost = max(0, new.idle_minutes - old.idle_minutes) + max(0, new.delay_minutes % _ROUND - old.delay_minutes)
    return cost - lost * new.cost // max(1, new.waiting_minutes), minutes - lost


def _delivery(plan: Plan, site: str) -> Delivery | None:
    return next((delivery for delivery in plan.deliveries if delivery.site == site), None)


def _judged(trials: WhatIf, today: Plan, changes: Changes) -> Remedy | None:
    """None unless the gain is exact, or too large to be the luck of a search."""
    after, day = trials.known(changes)
    if changes.order:
        gain, minutes = _gain_of_others(today, after, changes.order.name)
    else:
        gain, minutes = today.cost - after.cost, today.waiting_minutes - after.waiting_minutes
    if not after.found or gain <= luck(today):
        return None
    proved = today.status == after.status == "optimal"
    if not changes.order:
        return Remedy("open" if changes.opens else "truck", changes, gain, minutes, proved, day, after)
    # The site is asked to take the time at which its first truck will really come, not the one that was tried.
    old, new = (_delivery(plan, changes.order.name) for plan in (today, after))
    assert old and new, "or there is no gain"
    arrival = new.loads[0].unload_start // _ROUND * _ROUND
    if arrival >= END_OF_TIME or arrival == old.requested:
        return None
    asked = Changes(order=OrderChange(name=new.site, requested=arrival))
    plan, asked_day = trials.known(asked)
    plan, day = with_carried_bound(day, after, asked_day, plan), asked_day
    return (
        Remedy("move", asked, *_gain_of_others(today, plan, new.site), proved, day, plan) if plan.deliveries else None
    )
