"""Small changes that would cut the waiting, each checked by solving the changed day.

A gain is measured against the best plan that any of these searches found for the day as it is, not against the plan on
screen. What the searches gain by luck is thus offered as what it is: a better plan for the same orders.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Literal

from rmcdp.analysis.causes.bottleneck import Bottleneck, Suspect, easings_of, find_bottleneck
from rmcdp.analysis.causes.moves import times_to_try
from rmcdp.analysis.causes.waits import Wait, each_wait
from rmcdp.analysis.effort import Effort, ShouldStop, never
from rmcdp.analysis.measure import is_proved_best, judged_cost, judged_waiting, measure_of
from rmcdp.analysis.what_if.changes import AS_TODAY, Changes, OrderChange
from rmcdp.analysis.what_if.effect import luck
from rmcdp.analysis.what_if.hours import ROUND_MINUTES, times_out_of_the_rush
from rmcdp.analysis.what_if.solving import WhatIf
from rmcdp.dayfile.day import Day
from rmcdp.model.clock import END_OF_TIME
from rmcdp.model.plan import Delivery, Plan
from rmcdp.solvers.bounds.carried_bound import with_carried_bound
from rmcdp.solvers.registry import DEFAULT_SOLVER

MOST_REMEDIES = 3
LEAST_GAIN = 5
"""Minutes of waiting, or their worth: less is not worth a telephone call."""
EFFORT = Effort(seconds=1.5, iterations=25_000)
_MOST_ROUNDS = 5
_KINDS: dict[Suspect, Literal["open", "truck", "pump", "shift"]] = {
    "opening": "open",
    "fleet": "truck",
    "pump": "pump",
    "shift": "shift",
}


@dataclass(frozen=True)
class Remedy:
    kind: Literal["replan", "open", "truck", "pump", "shift", "move", "rush"]
    """`rush` is a move that takes a pour out of the rush hour."""
    changes: Changes
    gain: int
    """In cost; for a moved request, without the moved pour's own."""
    minutes: int
    """The same in plain waiting."""
    proved: bool
    """Both plans are proved best."""
    day: Day
    plan: Plan
    before: Plan
    """The plan for today that the gain is measured against."""


def find_remedies(
    day: Day, plan: Plan, effort: Effort = EFFORT, should_stop: ShouldStop = never, what_if: WhatIf | None = None
) -> list[Remedy]:
    """Tries changes that could improve the plan, and lists them with the greatest gain first."""
    if plan.waiting_minutes < LEAST_GAIN and not plan.declined:
        return []
    trials = what_if or WhatIf(day, plan)
    today = trials.solve(AS_TODAY, effort, should_stop)
    easings = {changes: suspect for suspect, changes in easings_of(day, today) if suspect in _KINDS}
    waits = list(takewhile(lambda _: not should_stop(), each_wait(day, today)))
    moves = _best_moves(trials, today, waits, effort, should_stop)
    for changes in (*easings, *moves):
        if should_stop():
            return []
        trials.effect(changes, effort, should_stop)
    if should_stop():
        return []
    # Only now, since each search may have improved the plans of the others.
    today = trials.best_known()
    gains = judged_cost(plan) - judged_cost(today), judged_waiting(plan) - judged_waiting(today)
    replan = Remedy("replan", AS_TODAY, *gains, False, day, replace(today, solver=DEFAULT_SOLVER, note=None), plan)
    remedies = [replan, *(_eased(trials, today, changes, suspect) for changes, suspect in easings.items())]
    remedies += (_moved(trials, today, changes) for changes in moves)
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
    return all(judged_cost(what_if.best_known(changes)) == judged_cost(plan) for changes, plan in plans.items())


def _is_worth_a_call(day: Day, remedy: Remedy) -> bool:
    if measure_of(day) == "cost":
        return remedy.gain >= max(1, LEAST_GAIN * day.weights.waiting)
    return min(remedy.gain, remedy.minutes) >= LEAST_GAIN


def _best_moves(
    trials: WhatIf, today: Plan, waits: Sequence[Wait], effort: Effort, should_stop: ShouldStop
) -> list[Changes]:
    """A quick look at a few new times for each pour that is most in the way; the best of each pour's."""
    glance = effort.halved().halved()
    best = []
    for site, times in times_to_try(trials.day, today, waits).items():
        gains = {}
        for requested in times:
            if should_stop():
                return []
            changes = Changes(order=OrderChange(name=site, requested=requested))
            gains[changes] = _gain_of_others(today, trials.solve(changes, glance, should_stop), site)[0]
        if gains and max(gains.values()) > 0:
            best.append(max(gains, key=gains.__getitem__))
    return best


def _gain_of_others(before: Plan, after: Plan, site: str) -> tuple[int, int]:
    """In cost and in minutes. The moved pour gains nothing by definition, but what it loses counts against it."""
    old, new = (_pour(plan, site) for plan in (before, after))
    if not (old and new):
        return 0, 0
    old_cost, new_cost = (sum(mix.cost for mix in pour) for pour in (old, new))
    old_idle, new_idle = (sum(mix.idle_minutes for mix in pour) for pour in (old, new))
    old_waiting, new_waiting = old[0].delay_minutes + old_idle, new[0].delay_minutes + new_idle
    minutes = judged_waiting(before) - old_waiting - (judged_waiting(after) - new_waiting)
    cost = judged_cost(before) - old_cost - (judged_cost(after) - new_cost)
    lost = max(0, new_idle - old_idle) + max(0, new[0].delay_minutes % ROUND_MINUTES - old[0].delay_minutes)
    return cost - lost * new_cost // max(1, new_waiting), minutes - lost


def _pour(plan: Plan, site: str) -> list[Delivery]:
    """The deliveries of the pour that begins with this order, in turn."""
    pour = [delivery for delivery in plan.deliveries if delivery.site == site]
    followers = {delivery.follows: delivery for delivery in plan.deliveries}
    while pour and pour[-1].site in followers:
        pour.append(followers[pour[-1].site])
    return pour


def _eased(trials: WhatIf, today: Plan, changes: Changes, suspect: Suspect) -> Remedy | None:
    """None unless the gain is exact, or too large to be the luck of a search."""
    after, day = trials.known(changes)
    gain, minutes = judged_cost(today) - judged_cost(after), judged_waiting(today) - judged_waiting(after)
    if not after.found or gain <= luck(today):
        return None
    return Remedy(
        _KINDS[suspect], changes, gain, minutes, is_proved_best(today) and is_proved_best(after), day, after, today
    )


def _moved(trials: WhatIf, today: Plan, changes: Changes) -> Remedy | None:
    """Likewise. The site is asked to take the time at which its first truck will really come, not the one tried."""
    assert changes.order, "it is a move"
    site, (after, day) = changes.order.name, trials.known(changes)
    if not after.found or _gain_of_others(today, after, site)[0] <= luck(today):
        return None
    arrival = _pour(after, site)[0].loads[0].unload_start // ROUND_MINUTES * ROUND_MINUTES
    if arrival >= END_OF_TIME or arrival == _pour(today, site)[0].requested:
        return None
    asked = Changes(order=OrderChange(name=site, requested=arrival))
    plan, asked_day = trials.known(asked)
    plan = with_carried_bound(day, after, asked_day, plan)
    if not plan.deliveries:
        return None
    leaves_rush = site in times_out_of_the_rush(trials.day) and site not in times_out_of_the_rush(asked_day)
    gain, minutes = _gain_of_others(today, plan, site)
    proved = is_proved_best(today) and is_proved_best(after)
    return Remedy("rush" if leaves_rush else "move", asked, gain, minutes, proved, asked_day, plan, today)
