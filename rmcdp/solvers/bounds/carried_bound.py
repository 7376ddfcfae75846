"""When a lower bound that was proved for one day holds for a changed day too.

It does if every plan of the changed day gives a plan of the first that is no dearer. Each change that ensures this
has a function here, which takes it back. If the days then still differ in anything at all, nothing carries over.
"""

from collections.abc import Iterator
from typing import Any

from rmcdp.dayfile.day import Day, Dispatched2, Site2
from rmcdp.dayfile.derive import derive, present_minute
from rmcdp.model.checker import broken_rules
from rmcdp.model.clock import clock, minute
from rmcdp.model.features import FULL_DAY_FEATURES, YARD_FEATURES, Scope
from rmcdp.model.plan import Load, Plan
from rmcdp.model.problem import Problem
from rmcdp.solvers.hints import hint_of, trips_of

SCOPE = Scope(supports=YARD_FEATURES | FULL_DAY_FEATURES)


def with_carried_bound(day: Day, plan: Plan, changed: Day, new_plan: Plan) -> Plan:
    """Returns `new_plan`, which is for `changed`, with as much of the bound of `plan` for `day` as holds for it."""
    if plan.lower_bound <= new_plan.lower_bound:
        return new_plan
    if changed.call_in and not day.call_in:
        # A call-in only forbids plans and lengthens shifts, so a bound for the day without it holds.
        changed = changed.model_copy(update={"call_in": None})
    if changed.spread != day.spread:
        # It changes no rule and no cost.
        day, changed = (either.model_copy(update={"spread": None}) for either in (day, changed))
    numbers = frozenset(load.truck for load in new_plan.all_loads)
    saving = _most_saved(day.as_format_2(numbers), plan, changed.as_format_2(numbers))
    if saving is None:
        return new_plan
    problem = derive(changed, numbers)
    if not SCOPE.covers(problem) or _may_concede(problem, new_plan):
        return new_plan
    return new_plan.with_bound(plan.lower_bound - saving)


def _may_concede(problem: Problem, plan: Plan) -> bool:
    """A day under way may be allowed a cold joint, and then has plans that the first day did not."""
    if problem.now is None or (plan.found and not plan.warnings):
        return False
    return not plan.found or bool(broken_rules(problem, trips_of(hint_of(problem, plan.loads))))


def _most_saved(day: Day, plan: Plan, changed: Day) -> int | None:
    """Returns the most by which a plan can be cheaper on the changed day; None where that is not known."""
    if changed == day:
        return 0
    sites = {site.name: site for site in changed.sites}
    taken_back: dict[str, Any] = {}
    if _only_time_passed(day, plan, changed):
        taken_back |= {"now": day.now, "dispatched": day.dispatched, "transfers": day.transfers}
    if _keeps_pins(day, changed):
        taken_back["pins"] = day.pins
    if changed.stand_minutes <= day.stand_minutes and (
        changed.stand_minutes == day.stand_minutes or not day.dispatched
    ):
        taken_back["stand_minutes"] = day.stand_minutes
    if all(site.name in sites and _is_narrowed(day, site, sites[site.name]) for site in day.sites):
        is_larger = len(sites) > len(day.sites)
        # One more order makes no day cheaper, unless its trips can take trucks from one plant to another. Nor does it
        # allow more plans, unless a trip of it can come before the break of a driver whose start is fixed.
        stay_home = len(day.plants) == 1 or all(group.stays_home for group in changed.trucks)
        if not is_larger or (stay_home and not changed.call_in):
            taken_back["sites"] = day.sites
    fleet = {"trucks": day.trucks, "trucks_out": day.trucks_out}
    if changed.model_copy(update=taken_back | fleet) != day or not _has_no_other_trucks(day, changed):
        return None
    # A plan for a later request is one for the earlier, at the cost of the minutes between.
    later = sum(site.priority * _minutes_later(site, sites[site.name]) for site in day.sites)
    return derive(day).costs.total(weighted_waiting=later)


def _minutes_later(site: Site2, changed: Site2) -> int:
    """A follower's requested time plays no part."""
    if site.follows or site.requested is None or changed.requested is None:
        return 0
    return minute(changed.requested) - minute(site.requested)


def _is_narrowed(day: Day, site: Site2, changed: Site2) -> bool:
    """Whether the order is the same, but for being requested later or tied to fewer plants before it has begun."""
    if changed == site:
        return True
    fewer_plants = not site.plants or (bool(changed.plants) and set(changed.plants) <= set(site.plants))
    return (
        fewer_plants
        and _minutes_later(site, changed) >= 0
        and changed.model_copy(update={"plants": site.plants, "requested": site.requested}) == site
        and all(fact.site != site.name for fact in day.dispatched)
    )


def _keeps_pins(day: Day, changed: Day) -> bool:
    return set(_pinned(day)) <= set(_pinned(changed))


def _pinned(day: Day) -> Iterator[tuple[str, int, int | str]]:
    """Of two pins that give one load a truck, or a time, the later counts."""
    trucks = {(pin.site, pin.number): pin.truck for pin in day.pins if pin.truck}
    times = {(pin.site, pin.number): pin.unload_start for pin in day.pins if pin.unload_start}
    return ((*load, value) for fixed in (trucks, times) for load, value in fixed.items())


def _has_no_other_trucks(day: Day, changed: Day) -> bool:
    """Whether each truck that is in service on the changed day is one of the first day's."""
    if (changed.trucks, changed.trucks_out) == (day.trucks, day.trucks_out):
        return True
    before = derive(day)
    after = derive(day.model_copy(update={"trucks": changed.trucks, "trucks_out": changed.trucks_out}))
    in_service = {truck for truck in after.trucks if truck.in_service}
    return before.unit == after.unit and before.facts == after.facts and in_service <= set(before.trucks)


def _only_time_passed(day: Day, plan: Plan, changed: Day) -> bool:
    """Whether the loads that have left since did so as planned, which only takes choices away."""
    if (changed.now, changed.dispatched, changed.transfers) == (day.now, day.dispatched, day.transfers):
        return False
    if (present_minute(changed) or 0) < (present_minute(day) or 0):
        return False
    loads = {(load.truck, load.load_start): load for load in plan.all_loads}
    known = {(fact.truck, fact.load_start): fact.to_json() for fact in day.dispatched}
    for fact in changed.dispatched:
        load = loads.get((fact.truck, minute(fact.load_start)))
        if load is None or not _is_as_planned(fact, load, known.pop((fact.truck, fact.load_start), {})):
            return False
    problem = derive(changed)
    begins = {(problem.trucks[trip.truck].number, trip.load_start): trip.unload_start for trip in problem.facts}
    return (
        not known
        and all(loads[key].unload_start == begin for key, begin in begins.items())
        and _transfers_as_planned(day, plan, changed)
        and not _has_short_cut(problem)
        and all(truck.shift == truck.stated_shift for truck in problem.trucks)
    )


def _is_as_planned(fact: Dispatched2, load: Load, known: dict[str, Any]) -> bool:
    """known: what the first day recorded of the load."""
    planned = load.to_json() | {"pump": load.pump} | known
    recorded = fact.to_json()
    return known.keys() <= recorded.keys() and all(planned.get(name) == value for name, value in recorded.items())


def _transfers_as_planned(day: Day, plan: Plan, changed: Day) -> bool:
    """Whether each truck that is on its way to another plant set out when the plan or the first day had it."""
    planned = {(load.truck, load.plant, clock(load.load_start - load.transfer_minutes)) for load in plan.loads}
    planned |= {(transfer.truck, transfer.plant, transfer.leaves) for transfer in day.transfers}
    return all((transfer.truck, transfer.plant, transfer.leaves) in planned for transfer in changed.transfers)


def _has_short_cut(problem: Problem) -> bool:
    """Whether a truck's recorded return takes it to some plant sooner than the direct way, which opens new plans."""
    for trip in problem.last_facts.values():
        if trip.returns_to is not None and problem.traffic and len(problem.plants) > 1:
            # It may wait at that plant until a rush hour is over.
            return True
        if trip.returns_to is not None and (there := problem.way_back(trip, trip.returns_to)) is not None:
            for plant, onward in enumerate(problem.plants[trip.returns_to].travel):
                direct = problem.way_back(trip, plant)
                if onward is not None and (direct is None or there + onward < direct):
                    return True
    return False
