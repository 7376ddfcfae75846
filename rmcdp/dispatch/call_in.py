"""Sending the call-in: the drivers' starts become part of the day, and every later plan keeps them."""

from collections.abc import Collection, Iterable
from itertools import pairwise

from rmcdp.dayfile.day import CalledDriver, CallIn, Day
from rmcdp.dayfile.derive import derive, present_minute
from rmcdp.dayfile.validate import edited
from rmcdp.model.clock import clock
from rmcdp.model.plan import DriverShift, Load, Plan
from rmcdp.model.problem import Truck
from rmcdp.solvers.bounds.carried_bound import with_carried_bound
from rmcdp.solvers.stated_plan import plan_from_json

ROUND_TO_MINUTES = 5
_SAME_ON_ANY_CALL_IN = ("solver", "seconds", "note", "warnings", "declined", "sites", "loads")
"""The parts of a plan's JSON that say what is done, and not what it costs."""


def send_call_in(day: Day, plan: Plan) -> tuple[Day, Plan]:
    """Give every driver of the plan a start, rounded down to five minutes where the rules allow it.

    A start that was given before stays. The plan keeps its loads, and is priced anew.
    """
    problem = derive(day, _trucks_of(plan))
    trucks = {truck.number: truck for truck in problem.trucks}
    drivers = {driver.truck: driver.model_copy(update={"pending": False}) for driver in _still_wanted(day, plan)}
    for shift in plan.shifts:
        if trucks[shift.truck].called_for is None:
            tour = [load for load in plan.all_loads if load.truck == shift.truck]
            start = _rounded_start(shift, trucks[shift.truck], tour, problem.now or 0)
            drivers[shift.truck] = CalledDriver(truck=shift.truck, start=clock(start))
    return _with_same_plan(day, plan, _listing(day, drivers.values()))


def take_back_call_in(day: Day, plan: Plan) -> tuple[Day, Plan]:
    """Free every driver's start again. The plan keeps its loads."""
    return _with_same_plan(day, plan, None)


def with_notice(day: Day, plan: Plan, minutes: int) -> tuple[Day, Plan]:
    """Change the notice that a further driver needs. Those whom the plan has already keep their starts."""
    call_in = _listing(day, _with_new_drivers(day, plan))
    return _with_same_plan(day, plan, call_in.model_copy(update={"notice_minutes": minutes}))


def drivers_to_call(day: Day, plan: Plan) -> dict[int, int]:
    """Give the start of each driver whom the plan needs, but whom the call-in has not reached, by truck."""
    if day.call_in is None:
        return {}
    pending = {driver.truck for driver in _with_new_drivers(day, plan) if driver.pending} - _trucks_at_work(plan)
    return {shift.truck: shift.start for shift in plan.shifts if shift.truck in pending}


def note_called_in(day: Day, plan: Plan, trucks: Collection[int]) -> tuple[Day, Plan]:
    """Record that these of the `drivers_to_call` know their starts."""
    known = {driver.truck for driver in _still_wanted(day, plan)}
    drivers = [
        driver.model_copy(update={"pending": False}) if driver.truck in trucks else driver
        for driver in _with_new_drivers(day, plan)
        if driver.truck in trucks or driver.truck in known
    ]
    return _with_same_plan(day, plan, _listing(day, drivers))


def still_at_home(day: Day, plan: Plan, now: int) -> set[int]:
    """Give the trucks of those `drivers_to_call` who can no longer make their starts at `now`.

    A plan that was made before the day began has allowed for no notice.
    """
    notice = day.call_in.notice_minutes if day.call_in and present_minute(day) is None else 0
    return {truck for truck, start in drivers_to_call(day, plan).items() if start < now + notice}


def with_starts_kept(day: Day, plan: Plan, now: int) -> Day:
    """Give the day with a start for each driver whom the plan newly calls in, as it needs before its clock moves.

    Notice counts from the day's time, so a start that was not recorded would slip with every step of the clock.
    A driver who is `still_at_home` loses the start, and needs notice again.
    """
    if day.call_in is None:
        return day
    at_home = still_at_home(day, plan, now)
    drivers = (driver for driver in _with_new_drivers(day, plan) if driver.truck not in at_home)
    return _with_call_in(day, plan, _listing(day, drivers))


def without_pending_drivers(day: Day) -> Day:
    """Give the day with only the starts that drivers were told."""
    if day.call_in is None:
        return day
    return edited(day, call_in=_listing(day, day.call_in.told).to_json())


def _rounded_start(shift: DriverShift, truck: Truck, tour: list[Load], now: int) -> int:
    start, rules = shift.start - shift.start % ROUND_TO_MINUTES, truck.stated_shift
    waits = ((before.back + after.transfer_minutes, after.load_start) for before, after in pairwise(tour))
    has_room_for_break = any(rules.break_in(*wait) is not None for wait in waits)
    keeps_rules = (
        start >= max(truck.start, now)
        and shift.end - start <= rules.longest
        and (has_room_for_break or not rules.needs_break(start, shift.end))
    )
    return start if keeps_rules else max(0, shift.start)


def _still_wanted(day: Day, plan: Plan) -> list[CalledDriver]:
    """A driver who was never told is forgotten once the plan has no load for the truck."""
    working = _trucks_of(plan)
    drivers = day.call_in.drivers if day.call_in else ()
    return [driver for driver in drivers if not driver.pending or driver.truck in working]


def _with_new_drivers(day: Day, plan: Plan) -> list[CalledDriver]:
    """Adds the plan's other drivers as pending, at their exact starts, so that the plan costs what it did."""
    drivers = {driver.truck: driver for driver in _still_wanted(day, plan)}
    working = _trucks_of(plan)
    for shift in plan.shifts:
        if shift.truck in working and shift.truck not in drivers:
            drivers[shift.truck] = CalledDriver(truck=shift.truck, start=clock(max(0, shift.start)), pending=True)
    return list(drivers.values())


def _trucks_of(plan: Plan) -> frozenset[int]:
    return frozenset(load.truck for load in plan.all_loads)


def _trucks_at_work(plan: Plan) -> set[int]:
    return {load.truck for load in plan.all_loads if load.dispatched}


def _listing(day: Day, drivers: Iterable[CalledDriver]) -> CallIn:
    """The day's call-in with these drivers in place of its own."""
    in_order = tuple(sorted(drivers, key=lambda driver: driver.truck))
    return (day.call_in or CallIn()).model_copy(update={"drivers": in_order})


def _with_call_in(day: Day, plan: Plan, call_in: CallIn | None) -> Day:
    if call_in == day.call_in:
        return day
    return edited(day.as_format_2(_trucks_of(plan)), call_in=call_in and call_in.to_json())


def _with_same_plan(day: Day, plan: Plan, call_in: CallIn | None) -> tuple[Day, Plan]:
    changed, stated = _with_call_in(day, plan, call_in), plan.to_json()
    same = plan_from_json(changed, {part: stated[part] for part in _SAME_ON_ANY_CALL_IN}, stored=True)
    return changed, with_carried_bound(day, plan, changed, same)
