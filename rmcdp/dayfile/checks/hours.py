"""Faults in a day's pumps, shifts, call-in and rush hours."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from rmcdp.dayfile.checks.consistency import AFTER_MIDNIGHT
from rmcdp.dayfile.day import Day, ShiftRecord
from rmcdp.dayfile.derive.hours import shift_record
from rmcdp.model.clock import minute
from rmcdp.model.faults import Fault


def hours_faults(day: Day) -> Iterator[Fault]:
    yield from (Fault(text, field="pumps", entry=("pumps", index)) for index, text in _pump_faults(day))
    yield from (Fault(text, field="traffic", entry=("traffic", index)) for index, text in _traffic_faults(day))
    yield from _shift_faults(day)
    calls = Counter(driver.truck for driver in (day.call_in.drivers if day.call_in else ()))
    for truck in (truck for truck, count in calls.items() if count > 1):
        yield Fault(f"Truck {truck} is called in twice. Keep one start.", field="call_in")


def _pump_faults(day: Day) -> Iterator[tuple[int, str]]:
    for index, pump in enumerate(day.pumps):
        if any(pump.name == other.name for other in day.pumps[:index]):
            yield index, f"{pump.name}: two pumps have this name. Give each its own."
        if pump.until is not None and minute(pump.until) <= minute(pump.start or "00:00"):
            yield index, f"{pump.name}: until ({pump.until}) must be after from. {AFTER_MIDNIGHT}"


def _traffic_faults(day: Day) -> Iterator[tuple[int, str]]:
    for index, spell in enumerate(day.traffic):
        if minute(spell.end) <= minute(spell.start):
            text = f"The rush hour from {spell.start} must end after it starts, not at {spell.end}."
            yield index, f"{text} {AFTER_MIDNIGHT}"
    in_time = sorted(enumerate(day.traffic), key=lambda entry: minute(entry[1].start))
    for (_, earlier), (index, later) in pairwise(in_time):
        if minute(later.start) < minute(earlier.end):
            spells = f"from {earlier.start} to {earlier.end} and from {later.start} to {later.end}"
            yield index, f"The rush hours {spells} overlap. End the one where the other begins."


def _shift_faults(day: Day) -> Iterator[Fault]:
    if day.shift and any(not group.shift for group in day.trucks) and (text := _break_fault(day.shift)):
        yield Fault(f"Drivers: {text}", field="shift")
        return
    for index, group in enumerate(day.trucks):
        if group.shift and (text := _break_fault(shift_record(day, group))):
            yield Fault(f"Truck {group.number}: {text}", field="shift", truck=index)


def _break_fault(shift: ShiftRecord) -> str | None:
    if not shift.break_minutes:
        return None
    if shift.break_from is None or shift.break_by is None:
        return "a break needs the earliest and the latest time at which it may begin (break_from and break_by)."
    if minute(shift.break_by) < minute(shift.break_from):
        return f"the break cannot begin by {shift.break_by} if it begins from {shift.break_from}. {AFTER_MIDNIGHT}"
    return None
