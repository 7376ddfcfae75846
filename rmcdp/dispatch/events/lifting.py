"""Pins give way to what has happened."""

from collections.abc import Iterable

from rmcdp.dayfile.day import Day, PinRecord
from rmcdp.dayfile.derive import derive
from rmcdp.dayfile.pours import requested_minute
from rmcdp.dayfile.validate import edited
from rmcdp.model.clock import minute, wall_clock
from rmcdp.model.plan import Plan
from rmcdp.model.problem import NO_LIMIT, Order, Problem
from rmcdp.solvers.api import solve

_TRIAL_ITERATIONS = 300


def with_pins(day: Day, pins: Iterable[PinRecord]) -> Day:
    return edited(day, pins=[pin.to_json() for pin in pins])


def without_overtaken_pins(day: Day) -> Day:
    """Drops the pins, or the halves of pins, that name a lost truck or a time at which the site takes no load.

    So too for a load that has left in another way than it was pinned, or is no longer needed.
    """
    pins = day.pins
    if not pins:
        return day
    problem = derive(day)
    orders = {order.name: order for order in problem.orders}
    kept = [_what_holds(problem, orders[pin.site], pin) if pin.site in orders else pin for pin in pins]
    return day if tuple(kept) == pins else with_pins(day, (pin for pin in kept if pin.truck or pin.unload_start))


def _what_holds(problem: Problem, order: Order, pin: PinRecord) -> PinRecord:
    time = minute(pin.unload_start) if pin.unload_start else None
    if pin.number <= len(order.made):
        trip = order.made[pin.number - 1]
        keeps_truck, keeps_time = problem.trucks[trip.truck].number == pin.truck, trip.unload_start == time
    else:
        lost = {truck.number for truck in problem.trucks if truck.out_until == NO_LIMIT}
        keeps_truck = bool(order.left) and pin.truck not in lost
        keeps_time = bool(order.left) and time is not None and time >= order.release
    return pin.model_copy(
        update={"truck": pin.truck if keeps_truck else None, "unload_start": pin.unload_start if keeps_time else None}
    )


def without_blocking_pins(day: Day, plan: Plan) -> Day:
    """Keeps only the orders' pins that still fit, those of the earliest orders first.

    It is for a day that has no plan.
    """
    pins, kept = day.pins, list[PinRecord]()

    def has_plan(trial: list[PinRecord]) -> bool:
        return solve(with_pins(day, trial), iterations=_TRIAL_ITERATIONS, start_from=plan).found

    if not pins or not has_plan([]):
        return day
    for site in sorted(day.sites, key=lambda site: requested_minute(day, site)):
        if (of_the_site := [pin for pin in pins if pin.site == site.name]) and has_plan([*kept, *of_the_site]):
            kept += of_the_site
    return with_pins(day, (pin for pin in pins if pin in kept))


def lifted_pins(before: Day, after: Day) -> list[str]:
    """Returns what was pinned before and is no longer, in plain text such as "Quay, load 3 on truck 5"."""
    still = after.pins
    trucks = {(pin.site, pin.number) for pin in still if pin.truck}
    times = {(pin.site, pin.number) for pin in still if pin.unload_start}
    lifted = []
    for pin in before.pins:
        load = pin.site, pin.number
        truck = f" on truck {pin.truck}" if pin.truck and load not in trucks else ""
        time = f" at {wall_clock(minute(pin.unload_start))}" if pin.unload_start and load not in times else ""
        if truck or time:
            lifted.append(f"{pin.site}, load {pin.number}{truck}{time}")
    return lifted
