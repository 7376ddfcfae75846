"""What a dispatcher sees happen to a truck: Loaded, On site and Back. Each function raises `InputError`."""

from collections.abc import Callable
from dataclasses import replace

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.validate import edited
from rmcdp.dispatch.events.day_changes import truck_back_at
from rmcdp.dispatch.now.loads import LoadStage, LoadState, load_states
from rmcdp.dispatch.observed import stamped, stamps_of, with_observed, with_stamps
from rmcdp.model.clock import clock
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Load, Plan


def mark_loaded(day: Day, plan: Plan, load: Load, now: int, truck: int | None = None) -> Day:
    """Record that the load leaves the plant now, on its planned truck or on this one."""
    truck = truck or load.truck
    states = load_states(day, plan, now)
    state = next(state for state in states if state.load == load)
    if state.stamps:
        return with_stamps(day, load, {"left": now})
    if (group := day.group_of(truck)) is None and day.file_format > 1:
        raise InputError(f"Truck {truck} is not in the fleet.")
    tour = [other for other in states if other.load.truck == truck and other is not state]
    # A load that was only assumed began when the plan said. One that is seen to leave began just before that.
    seen = (time for other in tour for time in other.stamps.values())
    start = min(now, max(now - (load.load_end - load.load_start), *seen, 0))
    volume = min(load.volume, group.capacity) if group else load.volume
    day = _without(day, [state, *(other for other in tour if other.stage <= LoadStage.LOADING and not other.stamps)])
    return with_stamps(day, replace(load, truck=truck, load_start=start, volume=volume), {"left": now})


def expect_back(day: Day, plan: Plan, truck: int, back: int, now: int) -> Day:
    """Record when the truck is back from its trip, or back in service. A time that has come counts as observed."""
    tour = [state for state in load_states(day, plan, now) if state.load.truck == truck]
    last = next((state for state in reversed(tour) if state.stage > LoadStage.TO_LOAD), None)
    is_absent = truck in {out.truck for out in day.trucks_out} | {transfer.truck for transfer in day.transfers}
    day = _without(day, [state for state in tour if state.stage == LoadStage.TO_LOAD])
    if last and back <= now and not is_absent:
        return with_stamps(day, last.load, {"back": back})
    if last and "back" in last.stamps:
        # It did come back, so the delay is in the yard.
        others = [out.to_json() for out in day.trucks_out if out.truck != truck]
        return edited(day, trucks_out=[*others, {"truck": truck, "until": clock(back)}])
    return truck_back_at(day, truck, back, last.load.returns_to if last else None)


def expect_on_site(day: Day, plan: Plan, load: Load, arrive: int, now: int) -> Day:
    """Record that a truck is held up on its way, and when it should arrive. That is not observed."""
    if arrive <= now:
        return with_stamps(day, load, {"on_site": arrive})
    day = without_unmade_loads(day, plan, now, lambda other: other.truck == load.truck)
    key = load.truck, clock(load.load_start)
    fact = next(fact for fact in day.dispatched if (fact.truck, fact.load_start) == key)
    # The loads are timed as if it had been seen then, and the stamp is left out afterwards.
    as_if_seen = stamped(fact, stamps_of(fact) | {"on_site": arrive})
    timed = with_observed(day, [other for other in day.dispatched if other is not fact], [as_if_seen], now)
    really_seen = {"observed": fact.observed and fact.observed.to_json()}
    facts = [one.to_json() | (really_seen if (one.truck, one.load_start) == key else {}) for one in timed.dispatched]
    return edited(timed, dispatched=facts)


def without_unmade_loads(day: Day, plan: Plan, now: int, is_concerned: Callable[[Load], bool]) -> Day:
    """Take back those of these loads that count as left by the plan, but are still awaited at the plant."""
    unmade = (state for state in load_states(day, plan, now) if state.stage == LoadStage.TO_LOAD)
    return _without(day, [state for state in unmade if is_concerned(state.load)])


def _without(day: Day, states: list[LoadState]) -> Day:
    """These loads no longer count as left."""
    unmade = {(state.load.truck, clock(state.load.load_start)) for state in states if state.load.dispatched}
    if not unmade:
        return day
    kept = [fact.to_json() for fact in day.dispatched if (fact.truck, fact.load_start) not in unmade]
    return edited(day, dispatched=kept)
