"""A day as it is typed: text in every cell, whether or not it makes sense yet."""

import secrets
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, SerializeAsAny, field_validator

from rmcdp.dayfile.day import BALANCED, LEAST_WAITING, Day
from rmcdp.dayfile.field import Fields
from rmcdp.dayfile.fields import LISTS, names_of_kind
from rmcdp.dayfile.values import Date, ValueKind
from rmcdp.model.road.draws import USUAL_SPREAD

Cells = dict[str, str]
"""Text by day-file field (see `fields.by_plant`); empty cells are left out."""

TableName = str
"""One of `TABLES`, or of `further_lists()`."""
TABLES = ("rows", "plants", "trucks", "stops")
YES = "yes"
"""A ticked box."""
STATE = "state"
"""The key of the column that shows an order's ticks as one choice. No saved row has it."""

Objective = Literal["least_waiting", "balanced", "own"]
PRESETS = {"least_waiting": LEAST_WAITING, "balanced": BALANCED}
NEW_GAP_WEIGHT = 3
"""For new days. At the file format's 1, the cheapest plan can leave a crew idle for an hour in mid-pour."""

USUAL_DELAYS = {f"spread.{name}": str(percent) for name, percent in USUAL_SPREAD._asdict().items()}
"""The settings of a day that allows for ordinary delays, as new days do."""

_FLAGS = frozenset((*names_of_kind(ValueKind.FLAG), STATE))


def further_lists() -> dict[str, Fields]:
    """Give the columns of each list that is typed into a plain table, with no rules of its own in the editor."""
    return {
        name: records.fields for name, records in LISTS.items() if records.fields and name not in ("sites", *TABLES)
    }


class FrozenModel(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    def but(self, **changes: Any) -> Self:
        return self.model_copy(update=changes)


def new_id() -> str:
    return secrets.token_hex(4)


class Row(FrozenModel):
    id: str = Field(default_factory=new_id)
    """The same in every tab, whatever is typed into the row."""
    cells: Cells = {}
    kept: dict[str, Any] = {}
    """Values from the day file that the editor does not show, or whose text would be read back as another value."""
    origin: str | None = None
    """The name by which the rest of the draft refers to this order, plant or pump."""

    @property
    def name(self) -> str:
        return self.cells.get("name", "")

    @property
    def known_as(self) -> str:
        return self.origin or self.name

    @property
    def filled(self) -> bool:
        """A tick alone is no entry."""
        return not self.cells.keys() <= _FLAGS

    def with_cells(self, changes: Mapping[str, str]) -> Self:
        return self.but(cells={key: text for key, text in {**self.cells, **changes}.items() if text})


class Draft(FrozenModel):
    name: str
    date: Date | None
    units: Literal["metric", "us"]
    objective: Objective = "least_waiting"
    settings: Row
    """The day's single values, and the user's own weights."""
    plants: tuple[Row, ...]
    trucks: tuple[Row, ...]
    stops: tuple[Row, ...]
    rows: tuple[Row, ...]
    """The orders."""
    lists: dict[str, tuple[Row, ...]] = {}
    """The rows of each of `further_lists()` that has any."""
    rest: dict[str, Any] = {}
    """The day file's other fields, such as pins and the loads that have left."""
    under_way: SerializeAsAny[Day] | None = None
    """The day as it stood when the last load was recorded. Loads that have left keep the times that they had in it."""
    imported: str = ""
    """What the importer remembers of the last sheet."""

    @field_validator("rest")
    @classmethod
    def _as_in_a_day_file(cls, rest: dict[str, Any]) -> dict[str, Any]:
        Day.model_validate({"format": 2, "weights": LEAST_WAITING, "plants": [], "trucks": [], "sites": []} | rest)
        return rest

    def table(self, name: TableName) -> tuple[Row, ...]:
        return getattr(self, name) if name in TABLES else self.lists.get(name, ())

    def with_table(self, name: TableName, rows: Sequence[Row]) -> Self:
        if name in TABLES:
            return self.but(**{name: tuple(rows)})
        return self.but(lists={key: kept for key, kept in (self.lists | {name: tuple(rows)}).items() if kept})

    @property
    def order_count(self) -> int:
        return len(filled(self.rows))

    @property
    def plant_names(self) -> list[str]:
        """As the other cells know them. While a name is blank or clashes, that is the name it had before."""
        return _known_names(self.plants)

    @property
    def pump_names(self) -> list[str]:
        """As for the plants."""
        return _known_names(self.table("pumps"))

    @property
    def allows_for_delays(self) -> bool:
        return not self.settings.cells.keys().isdisjoint(USUAL_DELAYS)

    @property
    def has_one_plant(self) -> bool:
        return len(filled(self.plants)) == 1

    @property
    def has_plain_fleet(self) -> bool:
        """Whether the trucks are only a count and a size. An empty count then means as many as needed."""
        return self.has_one_plant and len(self.trucks) == 1 and self.trucks[0].cells.keys() <= {"count", "capacity"}


def filled(rows: Iterable[Row]) -> list[Row]:
    return [row for row in rows if row.filled]


def _known_names(rows: Iterable[Row]) -> list[str]:
    return list(dict.fromkeys(name for row in filled(rows) if (name := row.known_as)))


def renamings(pairs: Iterable[tuple[str | None, str]]) -> dict[str, str]:
    """Pick the true renamings from each row's old and new name. A name that moved to another row was pasted over."""
    names = {old: new for old, new in pairs if old is not None}
    return {old: new for old, new in names.items() if new not in names and old not in names.values()}
