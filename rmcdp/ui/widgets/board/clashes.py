"""What a move that found no plan ran into, where that is another mix, a pump or a driver's start.

A solver can only list all the rules of the order. These are facts of the plan on screen, and prove nothing.
"""

from collections.abc import Iterator

from rmcdp.dayfile.day import Day, Site2
from rmcdp.dayfile.derive.hours import called_starts, pump_of, shift_rules
from rmcdp.dayfile.pours import pour_with
from rmcdp.dispatch.replanning.pins import Move
from rmcdp.model.clock import wall_clock
from rmcdp.model.plan import Load, Plan, PumpVisit


def clash_of(day: Day, plan: Plan, move: Move) -> str | None:
    """Name the first clash of a move that `pins.with_move` has taken, if it has one of these."""
    pour = pour_with(day, move.site)
    loads = [load for load in plan.loads if load.site == move.site and not load.dispatched]
    load = next(load for load in loads if move.number in (None, load.number))
    begins = load.unload_start if move.unload_start is None else move.unload_start
    clashes = (
        *_with_earlier_mix(plan, pour, load, begins),
        *_with_pump(day, plan, pour, load, begins),
        *_with_drivers(day, load, begins, move.truck),
    )
    return next(iter(clashes), None)


def _with_earlier_mix(plan: Plan, pour: list[Site2], load: Load, begins: int) -> Iterator[str]:
    leader = next(site.follows for site in pour if site.name == load.site)
    ends = max((other.unload_end for other in plan.loads if other.site == leader), default=0)
    if begins < ends:
        yield f"{load.site} is poured after {leader}, which ends at {wall_clock(ends)}. Move {leader} first."


def _with_pump(day: Day, plan: Plan, pour: list[Site2], load: Load, begins: int) -> Iterator[str]:
    visit = next((visit for visit in plan.pump_visits if visit.site == pour[0].name), None)
    if visit is None or len(pour[0].pumps) > 1:
        return
    pump = pump_of(next(record for record in day.pumps if record.name == visit.pump))
    # The rest of the pour moves along with the load, and the loads before it only if they must.
    minutes = begins - load.unload_start
    start = visit.start + (minutes if load.unload_start == visit.unload_start else min(0, minutes))
    end = visit.end + minutes
    if start < pump.start:
        yield f"{pump.name} would have to set up at {wall_clock(start)}, but works from {wall_clock(pump.start)}."
    if end > pump.until:
        yield f"{pump.name} would be needed until {wall_clock(end)}, but works only until {wall_clock(pump.until)}."
    for other in plan.pump_visits:
        is_in_the_way = other.pump == pump.name and other != visit and other.start < end and start < other.end
        if is_in_the_way and (why := _why_fixed(day, plan, other)):
            spell = f"from {wall_clock(other.start)} to {wall_clock(other.end)}"
            yield f"{pump.name} is needed for {other.site} {spell}, and that pour {why}."


def _why_fixed(day: Day, plan: Plan, visit: PumpVisit) -> str | None:
    names = {site.name for site in pour_with(day, visit.site)}
    if any(load.dispatched and load.site in names for load in plan.loads):
        return "has begun"
    return "is pinned" if any(pin.site in names and pin.unload_start for pin in day.pins) else None


def _with_drivers(day: Day, load: Load, begins: int, truck: int | None) -> Iterator[str]:
    starts, minutes = called_starts(day), begins - load.unload_start
    loads_at, back = load.load_start + minutes, load.back + minutes
    if truck is None:
        if starts and len(starts) == day.fleet_size and loads_at < (first := min(starts.values())):
            yield (
                f"It would load at about {wall_clock(loads_at)}, but the first driver starts at {wall_clock(first)}. "
                "For earlier starts, take back the call-in under Papers."
            )
    elif truck in starts and (group := day.group_of(truck)):
        start, longest = starts[truck], shift_rules(day, group).longest
        if loads_at < start:
            yield f"It would load at about {wall_clock(loads_at)}, but truck {truck} starts at {wall_clock(start)}."
        if back > start + longest:
            yield (
                f"Truck {truck} would be back at about {wall_clock(back)}, "
                f"but its shift must end by {wall_clock(start + longest)}."
            )
