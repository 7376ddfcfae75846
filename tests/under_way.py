"""Days that are under way, and things that can happen to them."""

import random
from functools import cache
from typing import NamedTuple

from rmcdp import Plan, check, solve
from rmcdp.dispatch.events import day_changes
from rmcdp.dispatch.events.departures import Correction, advance
from rmcdp.dispatch.replanning.calls import Told
from rmcdp.dispatch.replanning.replan import push_along
from rmcdp.dispatch.replanning.reshuffle import better_reshuffle
from rmcdp.model.clock import clock, minute
from tests.days import make_day, sample, site
from tests.yards import busy_yard

ITERATIONS = 500


def left(name, truck, load_start, **fields):
    return {"site": name, "truck": truck, "load_start": load_start, **fields}


def trips(loads):
    return [(load.site, load.truck, load.volume, load.load_start) for load in loads]


def starts(plan, name):
    return [clock(load.load_start) for load in plan.loads if load.site == name]


def replanned(day, plan, changed):
    """The plan that the dashboard would take, with everybody knowing `plan`."""
    return push_along(day, plan, changed, Told.of(plan))


def at(day, now):
    """The day solved, and then taken to this time."""
    plan = solve(day, iterations=ITERATIONS)
    later = advance(day, plan, minute(now))
    return later, replanned(day, plan, later)


class Replans(NamedTuple):
    calm: Plan
    offered: Plan | None


def calmly(day, plan, changed, tolerance=5, iterations=ITERATIONS):
    """The pushed plan and the reshuffle that is offered, with everybody knowing `plan`."""
    told = Told.of(plan, tolerance)
    calm = push_along(day, plan, changed, told)
    offer = better_reshuffle(changed, calm, told, iterations=iterations)
    assert check(changed, calm) == [] and not (offer and check(changed, offer.plan))
    return Replans(calm, offer and offer.plan)


def called(day, before, after, tolerance=5):
    return [call.who for group in Told.of(before, tolerance).calls(after, minute(day.now)) for call in group]


@cache
def busy_morning(now):
    """The busy-day sample at this time."""
    day, plan = _busy_day()
    later = advance(day, plan, minute(now))
    return later, replanned(day, plan, later)


@cache
def _busy_day():
    day = sample("busy-day")
    return day, solve(day, iterations=20_000)


@cache
def yard_morning(seed):
    """As `mid_morning`, with several plants and sizes of truck."""
    day = busy_yard(seed)
    plan = solve(day, iterations=ITERATIONS)
    later = advance(day, plan, plan.loads[len(plan.loads) // 3].load_start + 1)
    return later, replanned(day, plan, later)


def random_order(rng, name, around):
    order = site(
        name,
        demand=rng.choice([4, 10, 17.5, 26, 40, 55]),
        travel_minutes=rng.randint(5, 25),
        unload_minutes=rng.randint(8, 20),
        requested=clock(around + 5 * rng.randint(0, 24)),
        priority=rng.choice([1, 1, 3]),
    )
    return order | ({"max_gap_minutes": rng.randint(25, 45)} if rng.random() < 0.5 else {})


@cache
def mid_morning(seed):
    """A random day and its plan, at a moment when some loads have left and some have not."""
    rng = random.Random(seed)
    plant = {"trucks": rng.choice([4, 5, 7, None]), "step_minutes": rng.choice([1, 1, 5]), "washout_minutes": 5}
    orders = [random_order(rng, f"Site {number}", 7 * 60 + 30) for number in range(rng.randint(4, 7))]
    day = make_day(*orders, plant=plant, gap_weight=rng.choice([1, 3]))
    plan = solve(day, iterations=ITERATIONS)
    later = advance(day, plan, rng.choice(plan.loads[1:-2]).load_start + rng.randint(1, 4))
    return later, replanned(day, plan, later)


def mishap(seed):
    """`mid_morning(seed)` after one thing has happened; the seeds go through every kind in turn."""
    day, plan = mid_morning(seed)
    rng, now = random.Random(seed), minute(day.now)
    gone = [load for load in plan.loads if load.dispatched]
    last = gone[-1]
    kinds = [
        lambda: day_changes.add_order(day, random_order(rng, "Caller", now)),
        lambda: day_changes.cancel_order(day, last.site),
        lambda: day_changes.change_order(day, last.site, on_hold=True),
        lambda: day_changes.enlarge_order(day, gone[0].site, 3),
        lambda: day_changes.change_pace(day, last.site, 24),
        lambda: day_changes.truck_back_at(day, last.truck, last.back + 45),
        lambda: day_changes.truck_out_for_the_day(day, last.truck),
        lambda: _all_out_but_one(day),
        lambda: day_changes.stop_plant(day, now, now + rng.randint(10, 120)),
        lambda: day_changes.stop_plant(day, now + 20, now + 120),
        lambda: advance(day, plan, now, [Correction(load, left=False) for load in gone[-2:]]),
        lambda: advance(day, plan, now, [Correction(last, load_start=now, volume=2)]),
    ]
    return kinds[seed % len(kinds)]()


def _all_out_but_one(day):
    for truck in range(2, (day.fleet_size or 4) + 1):
        day = day_changes.truck_out_for_the_day(day, truck)
    return day
