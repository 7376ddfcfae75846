"""A table with its headings found, and which column holds what."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from rmcdp.dayfile.fields import BY_PLANT
from rmcdp.sheets.fields import FILLABLE, NEEDED, REPEATABLE
from rmcdp.sheets.table import Table, TableRow, column_letter
from rmcdp.sheets.values import Cell, fold


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    field: str | None = None
    sure: bool = True
    plant: str | None = None
    """The plant that a distance or a travel time is from, if the heading names one."""
    doubt: str | None = None
    """Why a column that may matter is not used. It follows the column's label in a sentence."""

    @property
    def label(self) -> str:
        return f'"{self.heading}"' if self.heading else column_letter(self.index)

    def given(self, field: str | None) -> "Column":
        """Give the column as the user says that it is."""
        return Column(self.index, self.heading, field, plant=self.plant if field in BY_PLANT else None)


@dataclass(frozen=True)
class Layout:
    table: Table
    titles: tuple[TableRow, ...]
    header: tuple[TableRow, ...]
    """No row, one, or two where the headings or their units run on to a second."""
    body: tuple[TableRow, ...]
    columns: tuple[Column, ...]
    _values: dict[int, list[Cell]] = field(default_factory=dict, compare=False, repr=False)
    """By column, once asked for. Layouts that differ only in their columns' fields share it."""

    def column_called(self, name: str) -> Column | None:
        """Find a column by its heading, or else by its letter."""
        by_heading = (column for column in self.columns if name and fold(column.heading) == fold(name))
        by_letter = (column for column in self.columns if column_letter(column.index) == name.upper())
        return next(by_heading, None) or next(by_letter, None)

    def holding(self, *fields: str) -> list[Column]:
        return [column for column in self.columns if column.field in fields]

    def values(self, column: Column) -> list[Cell]:
        """Give the column's cells that are not empty."""
        if column.index not in self._values:
            self._values[column.index] = [cell for row in self.body if (cell := row.cell(column.index)) != ""]
        return self._values[column.index]

    @property
    def missing(self) -> list[str]:
        """What only the sheet can give, and no column does."""
        return [need for need, fields in NEEDED.items() if not self.holding(*fields)]

    @property
    def unused(self) -> list[Column]:
        return [column for column in self.columns if not column.field and self.values(column)]

    @property
    def rivals(self) -> list[list[Column]]:
        """Columns that claim the same field."""
        claims = Counter((column.field, column.plant) for column in self.columns if column.field)
        contested = [claim for claim, count in claims.items() if count > 1 and claim[0] not in REPEATABLE]
        return [[column for column in self.columns if (column.field, column.plant) == claim] for claim in contested]

    @property
    def settled(self) -> bool:
        """Whether the columns leave the user nothing to decide."""
        return not self.missing and not self.rivals and all(one.sure and not one.doubt for one in self.columns)

    def with_columns(self, changed: Iterable[Column]) -> "Layout":
        """Give the layout with these columns in place of those with the same index."""
        by_index = {column.index: column for column in changed}
        return replace(self, columns=tuple(by_index.get(column.index, column) for column in self.columns))

    def corrected(self, fields: Mapping[int, str | None]) -> "Layout":
        """Take the user's word on some columns, by index. A column that held the same field gives way."""
        chosen = {one.index: one.given(fields[one.index]) for one in self.columns if one.index in fields}
        taken = {(column.field, column.plant) for column in chosen.values() if column.field not in REPEATABLE}
        columns = (
            chosen.get(column.index)
            or (replace(column, field=None) if (column.field, column.plant) in taken else column)
            for column in self.columns
        )
        return replace(self, columns=tuple(columns))


def best_layout(layouts: Sequence[Layout]) -> Layout:
    """Give the worksheet that is most like a list of orders; the first of several."""

    def lacks(layout: Layout) -> tuple[bool, int, bool, int]:
        to_fill = sum(not layout.holding(*fields) for fields in FILLABLE.values())
        return not layout.body, len(layout.missing), layout.table.hidden, to_fill

    return min(layouts, key=lacks)
