"""Offering a change in one day's set-up to the coming days.

Only what was changed is carried over, so a day keeps what is special to it, such as a truck that is away.
"""

import datetime
import time
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from rmcdp.dayfile.field import Fields
from rmcdp.dayfile.fields import DAY_FIELDS, PLANT_FIELDS, STOP_FIELDS, TRUCK_FIELDS, WEIGHT_FIELDS, split_key
from rmcdp.editor.draft import Draft, Row, TableName, filled, further_lists, new_id
from rmcdp.editor.edits import next_day
from rmcdp.editor.renaming import with_plants, with_pumps
from rmcdp.model.faults import InputError, counted
from rmcdp.session.shared_step import step_on_days
from rmcdp.session.titles import day_title
from rmcdp.session.workspace import Workspace
from rmcdp.store.memory import SET_UP_BEFORE
from rmcdp.store.set_up import ONLY_FOR_THE_DAY, EarlierSetUp
from rmcdp.store.work import Work
from rmcdp.week.booked_day import BookedDay
from rmcdp.week.order_book import OrderBook
from rmcdp.week.pours import refuse_new_problems

_WITH_TABLE: dict[TableName, Callable[[Draft, Sequence[Row]], Draft]] = {"plants": with_plants, "pumps": with_pumps}
"""For the tables whose names other cells refer to."""
_NOUNS = {"plants": "Plant", "stops": "Daily stop", "pumps": "Pump", "traffic": "Rush hour"}


@dataclass(frozen=True)
class SetUpChange:
    """One day's set-up before and after, as drafts with no orders."""

    before: Draft
    after: Draft
    was_only_for_the_day: bool

    def applied_to(self, work: Work) -> Draft:
        """Give another day's draft with the same change."""
        draft, before = work.draft, self.before
        has_own_trucks = work.changed.plants == ONLY_FOR_THE_DAY or self.was_only_for_the_day
        for table in _tables():
            old, new = filled(before.table(table)), filled(self.after.table(table))
            if _cells(old) != _cells(new):
                rows = _changed_rows(old, new, filled(draft.table(table)), by_difference=has_own_trucks)
                put = _WITH_TABLE.get(table, lambda day, rows, table=table: day.with_table(table, rows))
                # A plant's new name reaches into the other tables, where it must not count as a change of their own.
                draft, before = put(draft, rows), put(before, new)
        objective = draft.objective if before.objective == self.after.objective else self.after.objective
        return draft.but(
            objective=objective, settings=_changed_row(before.settings, self.after.settings, draft.settings)
        )

    def in_words(self) -> list[str]:
        """Give a short line for each thing that changed."""
        before = self.before
        lines: list[str] = []
        for table, fields in _tables().items():
            old, new = filled(before.table(table)), filled(self.after.table(table))
            lines += _rows_in_words(table, fields, old, new)
            before = _WITH_TABLE[table](before, new) if table in _WITH_TABLE else before
        lines += _cells_in_words(DAY_FIELDS | WEIGHT_FIELDS, before.settings, self.after.settings)
        return lines + ["What the plan aims for"] * (before.objective != self.after.objective)


def set_up_change(work: Work) -> SetUpChange | None:
    """Give what has changed in the day's set-up since it was last offered. Other units restate it all, so are none."""
    with suppress(ValueError):
        earlier = EarlierSetUp.model_validate(work.memory.get(SET_UP_BEFORE))
        if earlier.draft.units == work.draft.units:
            return SetUpChange(earlier.draft, next_day(work.draft), earlier.changed == ONLY_FOR_THE_DAY)
    return None


def days_to_offer(book: OrderBook, change: SetUpChange) -> list[BookedDay]:
    """List the other days, from today on, to which the change would make a difference."""
    dates = sorted(date for date in book.summaries if date >= book.today)
    others = (day for date in dates for day in book.on(date) if day.key != book.days.current.key)
    alike = (day for day in others if _is_the_same_yard(day.work.draft, change))
    return [day for day in alike if _set_up_cells(change.applied_to(day.work)) != _set_up_cells(day.work.draft)]


def share_set_up(days: Workspace, keys: Collection[str], *, for_new_days: bool) -> str:
    """Make the open day's change on these days too, as one step of Undo. Raises `InputError`, with nothing changed."""
    with step_on_days(days) as step:
        source = step.saved_day(days.current.key)
        if (change := set_up_change(source.work)) is None:
            raise InputError("Nothing was changed: another tab has dealt with this change already.")
        changed = time.time() if for_new_days else ONLY_FOR_THE_DAY
        for key in keys:
            day = step.saved_day(key)
            if (day.draft.date or "") < datetime.date.today().isoformat():
                raise InputError(f"Nothing was changed, because {day_title(day.draft)} has passed.")
            draft = change.applied_to(day.work)
            refuse_new_problems([day.draft], draft)
            day.take_over(draft)
            if day.work.changed.plants != ONLY_FOR_THE_DAY:
                day.mark_set_up(changed)
        others = counted(len(keys), "other day")
        step.label = f"set-up change on {others}" if keys else "keeping the set-up change to one day"
        source.change_memory("", "edit", {SET_UP_BEFORE: None})
        source.mark_set_up(ONLY_FOR_THE_DAY if change.was_only_for_the_day and keys else changed)
    return f"The change is made on {others} too." if keys else "The change is kept to this day."


def _tables() -> dict[TableName, Fields]:
    return {"plants": PLANT_FIELDS, "trucks": TRUCK_FIELDS, "stops": STOP_FIELDS} | further_lists()


def _is_the_same_yard(draft: Draft, change: SetUpChange) -> bool:
    """A firm may keep a day for each of its plants."""
    plants = {*change.before.plant_names, *change.after.plant_names}
    return draft.units == change.after.units and not plants.isdisjoint(draft.plant_names)


def _cells(rows: Sequence[Row]) -> list[dict[str, str]]:
    return [row.cells for row in filled(rows)]


def _set_up_cells(draft: Draft) -> list[object]:
    return [draft.objective, draft.settings.cells, *(_cells(draft.table(table)) for table in _tables())]


def _identity(row: Row) -> tuple[str, ...]:
    """What tells a row on every day: a truck's number, a plant's or a pump's name, or else the hours of a spell."""
    if "capacity" in row.cells:
        return (row.cells.get("number", "1"),)
    return (row.name,) if row.name else tuple(row.cells.get(key, "") for key in ("plant", "from", "to"))


def _pairs(old: Sequence[Row], new: Sequence[Row]) -> Iterator[tuple[Row | None, Row | None]]:
    """Yields each row before and after. One that was added or removed has None on the other side."""
    by_id = {row.id: row for row in old}
    left = {_identity(row): row for row in old if all(other.id != row.id for other in new)}
    for row in new:
        yield by_id.get(row.id) or left.pop(_identity(row), None), row
    yield from ((row, None) for row in left.values())


def _changed_rows(old: Sequence[Row], new: Sequence[Row], own: Sequence[Row], *, by_difference: bool) -> list[Row]:
    """Give a day's `own` rows with what changed from `old` to `new`."""
    places = {_identity(row): place for place, row in enumerate(own)}
    rows: list[Row | None] = list(own)
    for was, now in _pairs(old, new):
        place = places.pop(_identity(was), None) if was else None
        if now is None:
            if place is not None:
                rows[place] = None
        elif was and place is not None:
            rows[place] = _changed_row(was, now, own[place], by_difference=by_difference)
        elif was is None and _identity(now) not in places:
            rows.append(now.but(id=new_id()))
    return [row for row in rows if row]


def _changed_row(was: Row, now: Row, own: Row, *, by_difference: bool = False) -> Row:
    """With `by_difference`, a day that has five of the six trucks gets six of seven."""
    changes = {key: now.cells.get(key, "") for key in was.cells | now.cells if was.cells.get(key) != now.cells.get(key)}
    counts = [row.cells.get("count", "") for row in (was, now, own)]
    if by_difference and "count" in changes and all(count.isdecimal() for count in counts):
        changes["count"] = str(int(counts[2]) + int(counts[1]) - int(counts[0]))
    return own.with_cells(changes).but(kept=own.kept | {key: now.kept[key] for key in changes if key in now.kept})


def _rows_in_words(table: TableName, fields: Fields, old: Sequence[Row], new: Sequence[Row]) -> Iterator[str]:
    for was, now in _pairs(old, new):
        name = _row_name(table, now or was or Row())
        if was is None or now is None:
            yield f"{name} is {'new' if now else 'removed'}"
        else:
            is_the_only_one = len(old) == len(new) == 1 and table in ("plants", "trucks")
            yield from (line if is_the_only_one else f"{name}, {line}" for line in _cells_in_words(fields, was, now))


def _row_name(table: TableName, row: Row) -> str:
    """A row of several trucks goes by its first, as the same row may stand elsewhere in another day's table."""
    if table != "trucks":
        return " ".join(filter(None, (_NOUNS.get(table, "Row"), *_identity(row))))
    if "number" not in row.cells:
        return "A row of trucks"
    return f"{'Truck' if row.cells.get('count') == '1' else 'The row that starts at truck'} {row.cells['number']}"


def _cells_in_words(fields: Fields, was: Row, now: Row) -> Iterator[str]:
    for key in was.cells | now.cells:
        field, plant = split_key(key)
        if was.cells.get(key) != now.cells.get(key) and field in fields:
            label = f"{fields[field].label} {plant}".strip()
            yield f"{label}: {was.cells.get(key, 'empty')} → {now.cells.get(key, 'empty')}"
