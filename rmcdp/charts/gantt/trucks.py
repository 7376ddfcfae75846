"""The plan by truck: load, drive, unload, wash, return, and the driver's shift."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import count, islice, takewhile

from rmcdp.charts.gantt.kinds import BarKind
from rmcdp.charts.gantt.loads import LoadBars
from rmcdp.charts.gantt.model import Bar, Gantt, GanttRow, Section
from rmcdp.charts.gantt.plants import rush_hours, stops
from rmcdp.charts.gantt.shifts import shift_bars
from rmcdp.charts.style import clock_window, widened
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import present_minute
from rmcdp.dayfile.extras import has_driver_hours, truck_details, truck_name
from rmcdp.model.plan import Load, Plan

_MOST_SPARE_TRUCKS = 10
"""The most rows for trucks of one size and home that have no load. An unlimited fleet gets one."""


@lru_cache(maxsize=2)
def truck_gantt(day: Day, plan: Plan, plant: str | None = None, *, spare: bool = False) -> Gantt:
    """Build the chart of all trucks that work, or the whole day of each that loads at this plant.

    With `spare`, the plant's other trucks get rows too: those that work elsewhere, and some that have no load.
    """
    tours = defaultdict(list)
    for load in plan.all_loads:
        tours[load.truck].append(load)
    shown = {truck for truck, tour in tours.items() if any(plant in (None, load.plant) for load in tour)}
    shifts = {shift.truck: shift for shift in plan.shifts} if has_driver_hours(day) or day.call_in else {}
    without_loads = day.groups_of(shifts.keys() - tours.keys())
    shown.update(truck for truck, group in without_loads.items() if plant in (None, group.home))
    if spare:
        shown.update(_other_trucks(day, {*tours, *shifts}, plant))
    load_bars, rows = LoadBars(day, plan), []
    for truck in sorted(shown):
        bars = tuple(bar for load in tours[truck] for bar in _stages(load, load_bars))
        if truck in shifts:
            bars += tuple(shift_bars(shifts[truck]))
        rows.append(GanttRow("truck", truck_name(day, truck), bars, truck, details=tuple(truck_details(day, truck))))
    plants = [candidate for candidate in day.plants if plant in (None, candidate.name)]
    shades = stops(plants[0]) if len(plants) == 1 else ()
    window = widened(clock_window(plan), (time for shift in shifts.values() for time in (shift.start, shift.end)))
    return Gantt((Section(tuple(rows), (*shades, *rush_hours(day))),), window, present_minute(day))


def _stages(load: Load, load_bars: LoadBars) -> Iterator[Bar]:
    ends = (
        (BarKind.TRUCK_TRANSFERS, load.load_start),
        (BarKind.TRUCK_LOADS, load.load_end),
        (BarKind.TRUCK_DRIVES, load.arrive),
        (BarKind.TRUCK_STANDS, load.unload_start),
        (BarKind.TRUCK_UNLOADS, load.unload_end),
        (BarKind.TRUCK_WASHES, load.wash_end),
        (BarKind.TRUCK_RETURNS, load.back),
    )
    start = load.load_start - load.transfer_minutes
    for kind, planned_end in ends:
        # A truck may be recorded as back before the order's times would have it on site.
        end = min(planned_end, load.back)
        if end > start:
            yield load_bars.bar(kind, load, start, end, numbered=kind is BarKind.TRUCK_UNLOADS)
            start = end


def _other_trucks(day: Day, working: set[int], home: str | None) -> Iterator[int]:
    offered = Counter[tuple[float, str]]()
    for group in day.trucks:
        if home not in (None, group.home):
            continue
        yield from filter(group.has, working)
        idle = (number for number in takewhile(group.has, count(group.number)) if number not in working)
        if group.count == "unlimited":
            yield from islice(idle, 1)
        else:
            spare = list(islice(idle, _MOST_SPARE_TRUCKS - offered[group.capacity, group.home]))
            offered[group.capacity, group.home] += len(spare)
            yield from spare
