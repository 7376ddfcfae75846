"""The pours that are most in the others' way, and other times to try for them."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from rmcdp.analysis.causes.kinds import BlockerKind
from rmcdp.analysis.causes.waits import Wait
from rmcdp.analysis.what_if.hours import ROUND_MINUTES, times_out_of_the_rush
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import derive
from rmcdp.model.clock import END_OF_TIME
from rmcdp.model.plan import Delivery, Plan
from rmcdp.model.problem import NO_LIMIT, Problem

_MOVES = (30, -30, 60)
_POURS_TRIED = 3
_POURS_IN_THE_RUSH_TRIED = 2
_FURTHEST_FROM_THE_RUSH = 150
"""No customer is asked to move by more minutes than this."""
_SHORT_OF_TRUCKS = (BlockerKind.NO_TRUCK, BlockerKind.RUSH, BlockerKind.BREAK, BlockerKind.SHIFT)


def times_to_try(day: Day, plan: Plan, waits: Sequence[Wait]) -> dict[str, list[int]]:
    """Gives a few new requested times for each of a few pours, by the pour's first order."""
    problem = derive(day)
    pours = zip(problem.orders, problem.whole_pours, strict=True)
    first_of = {order.name: problem.orders[pour[0]].name for order, pour in pours}
    bound = (order for order in problem.orders if order.made or order.pins or order.limits.finish_by < NO_LIMIT)
    movable = set(first_of.values()) - {first_of[order.name] for order in bound}
    free = [delivery for delivery in plan.deliveries if delivery.site in movable]
    blame = _blame(plan, waits, first_of)
    in_the_way = sorted((pour for pour in free if blame[pour.site]), key=lambda pour: -blame[pour.site])
    times = {pour.site: list(_near_times(problem, pour)) for pour in in_the_way[:_POURS_TRIED]}
    clear, lost = _times_out_of_the_rush(day, free), _minutes_lost_to_the_rush(problem, plan, first_of)
    for site in sorted(clear, key=lambda site: -blame[site] - lost[site])[:_POURS_IN_THE_RUSH_TRIED]:
        times[site] = [*clear[site], *times.get(site, ())]
    return times


def _blame(plan: Plan, waits: Sequence[Wait], first_of: dict[str, str]) -> Counter[str]:
    """Counts for each pour the minutes of others' waiting that pass while its loads are being sent."""
    loads_at = defaultdict(list)
    for load in plan.loads:
        for plant in {load.plant, load.returns_to}:
            loads_at[plant].append(load)
    blame: Counter[str] = Counter()
    for wait in waits:
        pour = first_of[wait.load.site]
        blame.update(first_of[site] for one in wait.minutes for site in one.sites if first_of[site] != pour)
        due, start = wait.load.load_start - wait.load.waited, wait.load.load_start
        short_of_trucks = sum(one.kind in _SHORT_OF_TRUCKS for one in wait.minutes)
        near = loads_at[wait.load.plant]
        out = {first_of[load.site] for load in near if load.load_start < start and load.back > due} - {pour}
        blame.update(dict.fromkeys(sorted(out), short_of_trucks // max(1, len(out))))
    return blame


def _near_times(problem: Problem, delivery: Delivery) -> Iterator[int]:
    first = delivery.loads[0]
    opens = next(plant.opens for plant in problem.plants if plant.name == first.plant)
    earliest = max(opens, problem.now or 0) + first.arrive - first.load_start
    for move in _MOVES:
        time = (delivery.requested if move < 0 else first.unload_start) // ROUND_MINUTES * ROUND_MINUTES + move
        if earliest <= time < END_OF_TIME:
            yield time


def _times_out_of_the_rush(day: Day, deliveries: list[Delivery]) -> dict[str, list[int]]:
    in_the_rush, near = times_out_of_the_rush(day), defaultdict(list)
    for delivery in deliveries:
        for time in in_the_rush.get(delivery.site, ()):
            if time is not None and abs(time - delivery.requested) <= _FURTHEST_FROM_THE_RUSH:
                near[delivery.site].append(time)
    return near


def _minutes_lost_to_the_rush(problem: Problem, plan: Plan, first_of: dict[str, str]) -> Counter[str]:
    """Counts for each pour how much longer its loaded drives take than on free-flowing roads."""
    orders = {order.name: order for order in problem.orders}
    plants = {plant.name: index for index, plant in enumerate(problem.plants)}
    lost: Counter[str] = Counter()
    for load in plan.loads:
        lost[first_of[load.site]] += load.arrive - load.load_end - orders[load.site].haul(plants[load.plant])
    return lost
