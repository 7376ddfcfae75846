"""When the things that later days take over were last entered in a day: its plants, and its sites' figures.

A day's date cannot tell that, since tomorrow's day is often made before today's is corrected.
"""

from collections.abc import Iterator
from typing import Self

from pydantic import Field

from rmcdp.dayfile.fields import split_key
from rmcdp.editor.draft import Draft, FrozenModel, Row, filled
from rmcdp.editor.edits import next_day
from rmcdp.editor.renaming import plant_renamings

SITE_FIGURES = ("travel_minutes", "distance", "unload_minutes", "pour_rate", "position")
"""The fields of an order that the site book learns."""

CellTimes = dict[str, float]
"""By the key of each cell."""


class ChangeTimes(FrozenModel):
    """In seconds since 1970. What an older release saved has none, which counts as 0."""

    plants: float = 0
    """Of the plants, trucks, daily stops, pumps, rush hours and settings."""
    orders: dict[str, CellTimes] = Field(default_factory=dict)
    """By the id of each order's row."""

    def after(self, before: Draft, after: Draft, now: float) -> Self:
        """Give the times once the draft has been changed."""
        by_id = {row.id: row for row in before.rows}
        by_name = {row.name: row for row in before.rows}
        new_plant_names = set(plant_renamings(before, after).values())
        orders = {}
        for row in after.rows:
            # A draft that was made anew from its day file has other ids.
            old = by_id.get(row.id) or by_name.get(row.name) or Row()
            times = {key: at for key, at in self.orders.get(old.id, {}).items() if key in row.cells}
            for key in _figures(row):
                is_only_restated = before.units != after.units or split_key(key)[1] in new_plant_names
                if row.cells[key] != old.cells.get(key) and not is_only_restated:
                    times[key] = now
            if times:
                orders[row.id] = times
        return self.but(plants=self.plants if _taken_over(before) == _taken_over(after) else now, orders=orders)

    def merged(self, start: Self, theirs: Self) -> Self:
        """Put together this tab's and another's changes since `start`."""
        orders = {}
        for row in theirs.orders | self.orders:
            first, my, their = (times.orders.get(row, {}) for times in (start, self, theirs))
            cells = {key: (their if my.get(key) == first.get(key) else my).get(key) for key in their | my}
            if times := {key: at for key, at in cells.items() if at}:
                orders[row] = times
        return self.but(plants=theirs.plants if self.plants == start.plants else self.plants, orders=orders)


def all_entered(draft: Draft, now: float) -> ChangeTimes:
    """Give the times of a draft that is new as a whole."""
    return ChangeTimes(plants=now, orders={row.id: dict.fromkeys(_figures(row), now) for row in draft.rows})


def _figures(row: Row) -> Iterator[str]:
    return (key for key in row.cells if split_key(key)[0] in SITE_FIGURES)


def _taken_over(draft: Draft) -> tuple[object, ...]:
    new = next_day(draft)
    tables = ([row.cells for row in filled(rows)] for rows in (new.plants, new.trucks, new.stops))
    lists = {name: cells for name, rows in new.lists.items() if (cells := [row.cells for row in filled(rows)])}
    return new.units, new.objective, new.settings.cells, lists, *tables
