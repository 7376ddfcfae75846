"""A driver's shift on the truck's row, with its overtime and its break."""

from collections.abc import Iterator

from rmcdp.charts.gantt.kinds import BarKind
from rmcdp.charts.gantt.model import Bar
from rmcdp.dispatch.events.time_changes import duration
from rmcdp.model.clock import wall_clock
from rmcdp.model.plan import DriverShift


def shift_bars(shift: DriverShift) -> Iterator[Bar]:
    """Yield the bars of one shift. That of a driver who was called in and has no load is as long as it is paid."""
    if shift.minutes:
        about = [f"Shift {wall_clock(shift.start)} to {wall_clock(shift.end)}", duration(shift.minutes)]
    else:
        about = [f"Called in for {wall_clock(shift.start)}", "No loads"]
    if shift.paid_minutes > shift.minutes:
        about.append(f"Paid for {duration(shift.paid_minutes)}")
    if shift.overtime_minutes:
        about.append(f"{duration(shift.overtime_minutes)} of overtime")
    overtime_from = shift.start + (shift.minutes or shift.paid_minutes) - shift.overtime_minutes
    yield Bar(BarKind.SHIFT, shift.start, overtime_from, tuple(about))
    if shift.overtime_minutes:
        yield Bar(BarKind.OVERTIME, overtime_from, shift.end, tuple(about))
    if shift.break_start is not None and shift.break_end is not None:
        times = f"{wall_clock(shift.break_start)} to {wall_clock(shift.break_end)}"
        yield Bar(BarKind.BREAK, shift.break_start, shift.break_end, ("Break", times))
