"""An order as it is being read, and what the user adds to a sheet."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from rmcdp.dayfile.values import Json
from rmcdp.sheets.cells.times import Moment
from rmcdp.sheets.columns.layout import Column
from rmcdp.sheets.orders.statuses import Action
from rmcdp.sheets.table import TableRow


@dataclass(frozen=True)
class KnownSites:
    """Sites whose figures fill a sheet's gaps, as format 2 orders. `source` completes "filled from…"."""

    source: str
    sites: Sequence[Json]


@dataclass(frozen=True)
class Choices:
    unload: int | None = None
    travel: int | None = None
    """This and `unload` are the minutes for orders that get none from anywhere else."""
    statuses: Mapping[str, Action] = field(default_factory=dict)
    """By `statuses.words_of`."""
    date: datetime.date | None = None
    """The day to take from a sheet of several."""
    known: Sequence[KnownSites] = ()
    """The first to have a figure gives it."""
    in_turn: bool = True
    """Whether rows of one site and time with different mixes become one pour."""


@dataclass(frozen=True)
class SheetSection:
    """The titles that are in force at a row."""

    status: TableRow | None = None
    day: TableRow | None = None
    plant: str | None = None
    half: str | None = None


@dataclass(eq=False)
class OrderRow:
    row: TableRow
    section: SheetSection
    moment: Moment | None = None
    """What its time cell says, if that can be read."""
    date: datetime.date | None = None
    fields: Json = field(default_factory=dict)
    """As a format 2 order holds them, once the row is read."""
    sources: dict[str, Column] = field(default_factory=dict)
    """The column of each field that the row gives, readable or not."""
    unread: dict[tuple[str, str | None], str] = field(default_factory=dict)
    """The text of each cell that could not be read, by field and plant."""
    filled: set[str] = field(default_factory=set)
    """The fields that came from elsewhere."""
    is_known: bool = False
    """Whether its name is among the known sites."""
    plants: list[str] = field(default_factory=list)
    number: str = ""
    """The office's own number for the order."""
    sheet_name: str = ""
    """Before a repeated name got its "(2)"."""

    @property
    def held(self) -> bool:
        """Whether it gets no loads for now."""
        return bool(self.fields.get("on_hold") or self.fields.get("will_call"))

    def copy(self) -> "OrderRow":
        """Give an order that can be read further without changing this one."""
        fields, sources, unread = dict(self.fields), dict(self.sources), dict(self.unread)
        return replace(self, fields=fields, sources=sources, unread=unread, filled=set(self.filled))
