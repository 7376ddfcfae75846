"""Moving, repeating and cancelling orders across days. Each is one step of Undo, and gives a sentence about it.

All raise `InputError`, with nothing changed, if they cannot be done.
"""

import datetime
from collections.abc import Collection, Sequence

from rmcdp.dayfile.derive import present_minute
from rmcdp.editor.draft import Draft, filled, new_id
from rmcdp.model.clock import minute, wall_clock
from rmcdp.model.faults import InputError, counted
from rmcdp.session.shared_step import DayInStep, StepOnDays, step_on_days
from rmcdp.session.shared_undo import undo_shared
from rmcdp.session.titles import day_title, short_date
from rmcdp.session.workspace import Workspace
from rmcdp.store.history import SharedStep
from rmcdp.week.order_book import OrderBook
from rmcdp.week.pours import (
    Pour,
    has_begun,
    has_the_like,
    pour_name,
    refuse_new_problems,
    typed_pour,
    typed_pours,
    with_only,
    with_pours,
    without_pours,
)

MOST_REPEATS = 100


def move_order(days: Workspace, key: str, row_id: str, date: datetime.date) -> str:
    """Move the pour that has this row to another date, at the same time of day."""
    with step_on_days(days) as step:
        source = step.saved_day(key)
        pour = _unbegun_pour(source.draft, row_id)
        step.label = f"move of {pour[0].name} to {short_date(date)}"
        target = _move(OrderBook(days), step, source, [pour], date)
    arrived = pour_name(target.draft.rows[-len(pour) :])
    renamed = f", as {arrived}" if arrived != pour_name(pour) else ""
    return f"{pour_name(pour)} is moved to {short_date(date)}{renamed}.{_too_late(target, [pour])}"


def cancel_order(days: Workspace, key: str, row_id: str) -> str:
    """Take out the pour that has this row."""
    with step_on_days(days) as step:
        source = step.saved_day(key)
        pour = _unbegun_pour(source.draft, row_id)
        step.label = f"cancelling of {pour[0].name}"
        source.type(without_pours(source.draft, [pour]))
    return f"{pour_name(pour)} is cancelled."


def repeat_dates(after: datetime.date, weekdays: Collection[int], until: datetime.date) -> list[datetime.date]:
    """List the dates after one and up to another that fall on these weekdays, of which Monday is 0."""
    dates = (after + datetime.timedelta(ahead) for ahead in range(1, (until - after).days + 1))
    return [date for date in dates if date.weekday() in weekdays]


def repeat_order(days: Workspace, key: str, row_id: str, dates: Sequence[datetime.date]) -> str:
    """Put a copy of the pour that has this row on each date, unless it is there already."""
    if not dates:
        raise InputError("No day falls on those weekdays until then. Choose a weekday, or a later date.")
    if len(dates) > MOST_REPEATS:
        raise InputError(f"That makes {len(dates):,} days, and the most is {MOST_REPEATS}. Choose an earlier date.")
    with step_on_days(days) as step:
        book, source = OrderBook(days), step.saved_day(key)
        pour = typed_pour(source.draft, row_id)
        added = 0
        for date in dates:
            book.refuse_past(date)
            target = book.day_in_step(step, date, like=source.work)
            if not has_the_like(target.draft, pour):
                # Sheets and tickets find an order by its number, so no two may share one.
                copy = tuple(row.with_cells({"reference": ""}).but(id=new_id()) for row in pour)
                _add(target, source.draft, [copy])
                added += 1
        step.label = f"repeat of {pour[0].name} on {counted(added, 'day')}"
    skipped = f" {counted(len(dates) - added, 'day')} had it already." if added < len(dates) else ""
    return f"{pour_name(pour)} is repeated on {counted(added, 'day')}, until {short_date(dates[-1])}.{skipped}"


def move_day(days: Workspace, key: str, seen: Collection[str], date: datetime.date) -> str:
    """Move all of a day's pours that have not begun. `seen` are the ids of the rows that the user was looking at."""
    with step_on_days(days) as step:
        source = step.saved_day(key)
        pours = _unbegun_pours(source.draft, seen)
        orders = counted(sum(map(len, pours)), "order")
        step.label = f"move of {orders} to {short_date(date)}"
        target = _move(OrderBook(days), step, source, pours, date)
    return f"Moved {orders} to {short_date(date)}.{_too_late(target, pours)}{_staying(source.draft)}"


def cancel_day(days: Workspace, key: str, seen: Collection[str]) -> str:
    """Take out all of a day's pours that have not begun. `seen` is as for `move_day`."""
    with step_on_days(days) as step:
        source = step.saved_day(key)
        pours = _unbegun_pours(source.draft, seen)
        orders = counted(sum(map(len, pours)), "order")
        step.label = f"cancelling of {orders}"
        source.type(without_pours(source.draft, pours))
    return f"Cancelled {orders}.{_staying(source.draft)}"


def undo(days: Workspace, step: SharedStep) -> str:
    """Take back a step of the Week page, whichever day is open."""
    with days.current.up_to_date():
        if days.folder.shared_steps().steps[-1:] != (step,):
            raise InputError("Nothing was undone: another tab has taken a step since. Look again.")
        undo_shared(days.folder, step, open_key=days.current.key)
        days.current.take_in_own_change()
    return f"Undone: {step.label}."


def _move(
    book: OrderBook, step: StepOnDays, source: DayInStep, pours: Sequence[Pour], date: datetime.date
) -> DayInStep:
    """Returns the new day, whose last rows the pours are."""
    book.refuse_past(date)
    if source.draft.date == date.isoformat():
        raise InputError(f"It is on {short_date(date)} already. Choose another date.")
    target = book.day_in_step(step, date, like=source.work)
    _add(target, source.draft, pours)
    source.type(without_pours(source.draft, pours))
    return target


def _too_late(target: DayInStep, pours: Sequence[Pour]) -> str:
    """Name the arrivals that are wanted before the time at which a day under way stands."""
    day = target.work.day
    if (now := present_minute(day)) is None:
        return ""
    arrived = {row.name for row in target.draft.rows[-sum(map(len, pours)) :]}
    timed = (site for site in day.sites if site.name in arrived and not site.follows)
    if late := [site.name for site in timed if site.requested and minute(site.requested) < now]:
        return f" It is {wall_clock(now)} there already: give {', '.join(late)} a new time on During the day."
    return ""


def _add(target: DayInStep, source: Draft, pours: Sequence[Pour]) -> None:
    draft = with_pours(target.draft, source, pours)
    refuse_new_problems([target.draft, with_only(source, pours)], draft)
    target.take_over(draft)


def _unbegun_pour(draft: Draft, row_id: str) -> Pour:
    pour = typed_pour(draft, row_id)
    if has_begun(draft, pour):
        raise InputError(f"Loads have left for {pour_name(pour)}, so it stays. Change it on During the day.")
    return pour


def _unbegun_pours(draft: Draft, seen: Collection[str]) -> list[Pour]:
    if {row.id for row in filled(draft.rows)} != set(seen):
        raise InputError(f"Nothing was changed: another tab has just changed the orders of {day_title(draft)}.")
    if pours := [pour for pour in typed_pours(draft) if not has_begun(draft, pour)]:
        return pours
    raise InputError(f"{day_title(draft)} has no order that has not begun.")


def _staying(draft: Draft) -> str:
    if not draft.order_count:
        return ""
    return f" Loads have left for {counted(draft.order_count, 'order')}, to be ended on During the day."
