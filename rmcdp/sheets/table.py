"""One worksheet, or one piece of text, as rows of cells."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from rmcdp.sheets.values import Cell

# More than a year of a large plant's tickets. Reading stops after this, so that a huge sheet is refused quickly.
MAX_ROWS = 200_000
MAX_COLUMNS = 200


@dataclass(frozen=True)
class TableRow:
    number: int
    """As a spreadsheet shows it, from 1."""
    cells: tuple[Cell, ...]
    hidden: bool = False
    struck: frozenset[int] = frozenset()
    """The columns whose cells are struck through."""
    merged: frozenset[int] = frozenset()
    """The columns whose values come from a merged cell that starts above."""

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    @cached_property
    def filled(self) -> list[Cell]:
        """The row's own values."""
        return [cell for column, cell in enumerate(self.cells) if cell != "" and column not in self.merged]


@dataclass(frozen=True)
class Table:
    name: str
    rows: tuple[TableRow, ...]
    """Without the empty ones."""
    hidden: bool = False
    hidden_columns: frozenset[int] = frozenset()
    delimiter: str | None = None
    """None for a worksheet."""
    guessed_encoding: str | None = None
    formatting_read: bool = True


def filled_rows(lines: Iterable[Sequence[Cell]]) -> tuple[TableRow, ...]:
    numbered = ((number, line) for number, line in enumerate(lines, 1) if any(line))
    rows = (TableRow(number, _trimmed(line)) for number, line in numbered)
    return tuple(islice((row for row in rows if row.cells.count("") < len(row.cells)), MAX_ROWS + 1))


def column_letter(index: int) -> str:
    before, last = divmod(index, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)


def _trimmed(line: Sequence[Cell]) -> tuple[Cell, ...]:
    # The type is exact, so that a `Formula` stays one.
    return tuple([cell.strip().strip("\ufeff\u200b") if type(cell) is str else cell for cell in line[:MAX_COLUMNS]])
