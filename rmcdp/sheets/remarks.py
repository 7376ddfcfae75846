"""What the user is told about a sheet: faults, which stop the import, and notices, which do not."""

import re
from collections.abc import Sequence

from rmcdp.model.faults import Fault
from rmcdp.sheets.layout import Column
from rmcdp.sheets.table import Row
from rmcdp.sheets.values import Cell, as_text

_ROWS_NAMED = 12


class Remarks:
    def __init__(self) -> None:
        self._faults: list[tuple[int, Fault]] = []
        self._notices: dict[object, tuple[str, list[int]]] = {}

    def fault(self, message: str, row: Row | None = None, field: str | None = None) -> None:
        self._faults.append((row.number if row else 0, Fault(message, field=field)))

    def cell_fault(self, row: Row, column: Column, problem: str) -> None:
        self.fault(f"{_cell(row, column)} {problem}", row, column.field)

    def notice(self, message: str) -> None:
        self._notices[message] = (message, [])

    def cell_notice(self, row: Row, column: Column, note: str) -> None:
        """Notes that differ only in their figures are said once for a column."""
        key = (column, re.sub(r"[0-9][0-9.:]*", "", note))
        if key in self._notices:
            self._notices[key][1].append(row.number)
        else:
            self._notices[key] = (f"{_cell(row, column)} is {note}.", [])

    @property
    def faults(self) -> tuple[Fault, ...]:
        return tuple(fault for _, fault in sorted(self._faults, key=lambda entry: entry[0]))

    @property
    def notices(self) -> tuple[str, ...]:
        return tuple(f"{text} Likewise {_rows(more)}." if more else text for text, more in self._notices.values())


def quoted(cell: Cell) -> str:
    text = " ".join(as_text(cell)[:200].split())
    return f'"{text}"' if len(text) <= 60 else f'"{text[:60]}…"'


def _cell(row: Row, column: Column) -> str:
    cell = row.cell(column.index)
    return f"Row {row.number}, column {column.label}: {'the cell' if cell == '' else quoted(cell)}"


def _rows(numbers: Sequence[int]) -> str:
    if len(numbers) == 1:
        return f"row {numbers[0]}"
    if numbers[-1] - numbers[0] == len(numbers) - 1 > 1:
        return f"rows {numbers[0]} to {numbers[-1]}"
    more = f" and {len(numbers) - _ROWS_NAMED} more" if len(numbers) > _ROWS_NAMED else ""
    return f"rows {', '.join(map(str, numbers[:_ROWS_NAMED]))}{more}"
