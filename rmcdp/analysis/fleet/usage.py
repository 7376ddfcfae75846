"""The trucks through the day, as arrays with one entry a minute."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from rmcdp.dayfile.day import Day, TruckGroup
from rmcdp.dayfile.derive import present_minute
from rmcdp.model.clock import END_OF_TIME, minute
from rmcdp.model.plan import Load, Plan

CountByMinute = NDArray[np.int64]
# The last load may start on the second day and be recorded as back two days later.
HORIZON = 3 * END_OF_TIME


def count_spans(spans: Iterable[tuple[int, int]]) -> CountByMinute:
    """Counts the spans that cover each minute."""
    starts, ends = np.array(list(spans), np.int64).reshape(-1, 2).clip(0, HORIZON).T
    begun, ended = (np.bincount(times, minlength=HORIZON + 1) for times in (starts, np.maximum(starts, ends)))
    return np.cumsum(begun - ended, dtype=np.int64)[:HORIZON]


def trucks_in_use(loads: Iterable[Load]) -> CountByMinute:
    """Counts the trucks at work in each minute. An empty drive to a load's plant counts."""
    return count_spans((load.load_start - load.transfer_minutes, load.back) for load in loads)


def trucks_in_service(day: Day, plan: Plan, home: str | None = None) -> CountByMinute | None:
    """Returns the trucks on shift less those out of service, of one plant or of all. None if they are unlimited."""
    groups = [group for group in day.trucks if home in (None, group.home)]
    trucks = np.zeros(HORIZON, np.int64)
    for group in groups:
        if group.count == "unlimited":
            return None
        trucks[slice(*_shift(group))] += group.count
    out_until: dict[int, int] = {}
    for out in day.trucks_out:
        until = minute(out.until) if out.until and minute(out.until) < END_OF_TIME else HORIZON
        out_until[out.truck] = max(out_until.get(out.truck, 0), until)
    back = {load.truck: load.back for load in plan.all_loads if load.dispatched}
    for number, until in out_until.items():
        if (its_group := day.group_of(number)) and its_group in groups:
            # The day does not record since when a truck has been out of service.
            start, end = _shift(its_group)
            trucks[max(start, present_minute(day) or 0, back.get(number, 0)) : min(end, until)] -= 1
    return trucks


def _shift(group: TruckGroup) -> tuple[int, int]:
    return minute(group.start) if group.start else 0, minute(group.until) if group.until else HORIZON
