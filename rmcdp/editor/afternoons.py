"""Times that are typed as on a 12-hour clock: "1:00" at a plant that opens at six means 13:00.

The cell gets its "PM" when it is typed, and not when it is read, so a saved time never changes its meaning.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from rmcdp.editor.cells import value_of
from rmcdp.editor.draft import Draft, Row, TableName
from rmcdp.model.clock import DAY_MINUTES, NOON, clock, minute
from rmcdp.sheets.cells.will_call import expected_time
from rmcdp.sheets.orders.days import means_next_night

_SUFFIXES = {" PM": NOON, " +1 day": DAY_MINUTES}
# A leading zero, as in "01:00", is the 24-hour clock.
_BARE_TIME = re.compile(r"[1-7](?:[:.,h]?[0-5][0-9])?")
_NO_ROW = Row()
EARLY_POUR = 5 * 60
"""From then on a bare time may well mean the morning."""
_JUST_BEFORE_OPENING = 60

_STARTS: dict[TableName | None, tuple[str, ...]] = {
    "rows": ("requested",),
    "stops": ("from",),
    "traffic": ("from",),
    "trucks": ("shift.break_from",),
    None: ("shift.break_from",),
}
"""Times that lie within the plants' hours. A pump or a truck may well begin before the plants open."""
_ENDS = {
    "finish_by": "requested",
    "paused_until": "requested",
    "to": "from",
    "until": "from",
    "closes": "opens",
    "shift.break_by": "shift.break_from",
}
"""Times that come after another of their row, or after the first opening if that one is empty."""


class _Completion(NamedTuple):
    key: str
    typed: str
    suffix: str
    minutes: int

    @property
    def notice(self) -> str:
        meant, early = self.minutes + _SUFFIXES[self.suffix], clock(self.minutes)
        taken = clock(meant) if meant < DAY_MINUTES else f"{early} the next day"
        return f'"{self.typed}" is taken as {taken}. For the early morning of this day, type {early}.'


def with_afternoons(draft: Draft, before: Draft) -> tuple[Draft, list[str]]:
    """Complete each time typed since `before` that cannot mean the early morning. Also gives a notice for each."""
    openings = [time for row in draft.plants if (time := _minutes(row, "opens")) is not None]
    if not openings:
        return draft, []
    notices = []

    def completed(table: TableName | None, row: Row, old: Row) -> Row:
        for completion in _completions(table, row, old, min(openings)):
            row = row.with_cells({completion.key: row.cells[completion.key] + completion.suffix})
            notices.append(completion.notice)
        return row

    for table in ("rows", "plants", "trucks", "stops", *draft.lists):
        old = {row.id: row for row in before.table(table)}
        rows = [completed(table, row, old.get(row.id, _NO_ROW)) for row in draft.table(table)]
        draft = draft.with_table(table, rows)
    return draft.but(settings=completed(None, draft.settings, before.settings)), list(dict.fromkeys(notices))


def is_bare_time(text: str) -> bool:
    """Whether it is a time from 1:00 to 7:59 that does not say which half of the day it means."""
    return bool(_BARE_TIME.fullmatch(text.strip()))


def means_afternoon(text: str, time: int, opens: int) -> bool:
    """Whether an order's time that was typed so and read as `time` is in the afternoon, given the first opening."""
    return is_bare_time(text) and _in_opening_hours(time, opens) == " PM"


def is_completed(saved: str, typed: str) -> bool:
    """Whether `with_afternoons` could have made the one text from the other."""
    return any(saved == typed + suffix for suffix in _SUFFIXES)


def _completions(table: TableName | None, row: Row, old: Row, opens: int) -> Iterator[_Completion]:
    if row.cells == old.cells:
        return
    for key in (*_STARTS.get(table, ()), *_ENDS):
        text = row.cells.get(key, "")
        typed, time = expected_time(text) or text, _minutes(row, key)
        if text == old.cells.get(key) or time is None or not is_bare_time(typed):
            continue
        suffix = _after(time, _minutes(row, _ENDS[key]), opens) if key in _ENDS else _in_opening_hours(time, opens)
        if not suffix:
            continue
        # The row goes on with this cell completed, since an end is judged by its start.
        longer = row.with_cells({key: text + suffix})
        if _minutes(longer, key) == time + _SUFFIXES[suffix]:
            row = longer
            yield _Completion(key, typed, suffix, time)


def _in_opening_hours(time: int, opens: int) -> str:
    earliest = opens - _JUST_BEFORE_OPENING
    if time >= earliest or (time >= EARLY_POUR and opens < NOON):
        return ""
    return " PM" if time + NOON >= earliest else " +1 day" if means_next_night(time, opens) else ""


def _after(time: int, start: int | None, opens: int) -> str:
    if time == start:
        return ""
    start = opens if start is None else start
    return "" if time > start else " PM" if time + NOON > start else " +1 day"


def _minutes(row: Row, key: str) -> int | None:
    value = value_of(row, key, "metric") if key in row.cells else None
    return minute(value) if value else None
