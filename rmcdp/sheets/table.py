"""One worksheet, or one piece of text, as rows of cells."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

from rmcdp.sheets.values import Cell

# Far more than a day's orders with their titles and totals. Reading stops here, so a huge sheet is refused quickly.
MAX_ROWS = 3000
MAX_COLUMNS = 200


@dataclass(frozen=True)
class Row:
    number: int
    """As a spreadsheet shows it, from 1."""
    cells: tuple[Cell, ...]

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]


@dataclass(frozen=True)
class Table:
    name: str
    rows: tuple[Row, ...]
    """Without the empty ones."""
    hidden: bool = False
    delimiter: str | None = None
    """None for a worksheet."""
    guessed_encoding: str | None = None


def filled_rows(lines: Iterable[Sequence[Cell]]) -> tuple[Row, ...]:
    numbered = ((number, line) for number, line in enumerate(lines, 1) if any(line))
    rows = (Row(number, tuple(_trimmed(cell) for cell in line[:MAX_COLUMNS])) for number, line in numbered)
    return tuple(islice((row for row in rows if row.filled), MAX_ROWS))


def column_letter(index: int) -> str:
    before, last = divmod(index, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)


def _trimmed(cell: Cell) -> Cell:
    return cell.strip().strip("\ufeff\u200b") if isinstance(cell, str) else cell
