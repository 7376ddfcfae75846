"""What happened on a day, as a plan of nothing but the loads that have left."""

from dataclasses import replace

from rmcdp.dayfile.day import Day, Dispatched2
from rmcdp.dayfile.derive import derive
from rmcdp.dispatch.observed import STAMPS, stamps_of
from rmcdp.model.assemble import plan_from_trips
from rmcdp.model.clock import clock, minute
from rmcdp.model.plan import Plan

_PLANNING_TIMES = dict(
    zip(STAMPS, ("load_start", "load_end", "arrive", "unload_start", "unload_end", "back"), strict=True)
)


def has_observed_times(day: Day) -> bool:
    return any(map(stamps_of, day.dispatched))


def as_seen(day: Day) -> Day:
    """Give the day with nothing left to plan, and with each observed time in place of the assumed one."""
    return day.model_copy(
        update={
            "sites": tuple(site.model_copy(update={"on_hold": True}) for site in day.sites),
            "dispatched": tuple(map(_with_observed_times, day.dispatched)),
            "pins": (),
            "transfers": (),
            "spread": None,
        }
    )


def _with_observed_times(fact: Dispatched2) -> Dispatched2:
    """An assumed time that contradicts an observed one gives way to it."""
    seen, times = stamps_of(fact), {}
    for place, (stamp, field) in enumerate(_PLANNING_TIMES.items()):
        if stamp in seen:
            times[field] = clock(seen[stamp])
        elif assumed := getattr(fact, field):
            earliest = max([minute(assumed), *(seen[name] for name in STAMPS[:place] if name in seen)])
            times[field] = clock(min([earliest, *(seen[name] for name in STAMPS[place:] if name in seen)]))
    return fact.model_copy(update=times)


def actual_plan(seen: Day) -> Plan:
    """Add up a day from `as_seen`. Unlike a plan of a day under way, it counts the minutes that were really driven."""
    # With a present time, a truck that ended at another plant would only now set out for home.
    plan = plan_from_trips(replace(derive(seen), now=None), (), "tickets")
    loads = plan.all_loads
    driving = sum(load.transfer_minutes + load.arrive - load.load_end + load.back - load.wash_end for load in loads)
    last_back = {load.truck: load.back for load in loads}
    driving += sum(max(0, shift.end - last_back[shift.truck]) for shift in plan.shifts if shift.truck in last_back)
    return replace(plan, driving_minutes=driving)
