"""A day's shifts, pumps and rush hours, in minutes."""

from dataclasses import replace

from rmcdp.dayfile.day import Day, PumpRecord, ShiftRecord, TruckGroup
from rmcdp.model.clock import NO_LIMIT, minute
from rmcdp.model.hours.pumps import Pump
from rmcdp.model.hours.shifts import ShiftRules, break_is_past_saving
from rmcdp.model.hours.traffic import RushHour, Traffic
from rmcdp.model.problem import Problem


def traffic_of(day: Day) -> Traffic:
    spells = (RushHour(minute(spell.start), minute(spell.end), spell.percent) for spell in day.traffic)
    return Traffic(tuple(sorted(spell for spell in spells if spell.percent)))


def pump_of(record: PumpRecord) -> Pump:
    until = minute(record.until) if record.until else NO_LIMIT
    return Pump(record.name, record.set_up_minutes, record.move_minutes, minute(record.start or "00:00"), until)


def shift_record(day: Day, group: TruckGroup) -> ShiftRecord:
    """Gives the day's `shift`, with the fields that these trucks have for themselves in place of its own."""
    own = group.shift.to_json() if group.shift else {}
    return (day.shift or ShiftRecord()).model_copy(update=own)


def shift_rules(day: Day, group: TruckGroup) -> ShiftRules:
    record = shift_record(day, group)
    rules = ShiftRules(
        longest=record.max_minutes or NO_LIMIT,
        min_paid=record.min_paid_minutes or 0,
        overtime_after=NO_LIMIT if record.overtime_after_minutes is None else record.overtime_after_minutes,
    )
    if not (record.break_minutes and record.break_from and record.break_by):
        return rules
    times = minute(record.break_from), minute(record.break_by)
    return rules._replace(break_minutes=record.break_minutes, break_from=times[0], break_by=times[1])


def called_starts(day: Day) -> dict[int, int]:
    """Gives the start of each driver who was called in, by the truck's number.

    A truck that has since left the fleet is not listed.
    """
    drivers = day.call_in.drivers if day.call_in else ()
    fleet = day.groups_of(driver.truck for driver in drivers)
    return {driver.truck: minute(driver.start) for driver in drivers if driver.truck in fleet}


def with_missed_breaks_waived(problem: Problem) -> Problem:
    """Lets a driver who has already missed the break work on. The plan warns of it."""
    trucks = list(problem.trucks)
    for index in problem.last_facts:
        if trucks[index].shift.break_minutes and break_is_past_saving(problem, index):
            trucks[index] = replace(trucks[index], shift=trucks[index].shift._replace(break_minutes=0))
    return problem if trucks == list(problem.trucks) else replace(problem, trucks=tuple(trucks))
