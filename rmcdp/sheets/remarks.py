"""What the user is told about a sheet: faults, which must be mended, and notices, which should be read."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from rmcdp.model.faults import Fault, shortened
from rmcdp.sheets.columns.layout import Column
from rmcdp.sheets.table import TableRow
from rmcdp.sheets.values import Cell, as_text

Topic = Literal["columns", "statuses", "date", "all days", "in turn", "encoding", "travel", "unload"]
"""A choice with which the user can overrule the reader."""

FEW_ORDERS = 8
"""So many rows that are left out are named. More are only counted, so that they do not bury the warnings."""
_ROWS_NAMED = 40


@dataclass(frozen=True)
class _Notice:
    text: str
    kind: object
    """Notices of one kind are said once, with the other rows' numbers."""
    row: int
    turn: int
    """Notices are listed in the order in which they were made."""


class Remarks:
    """Faults and notices are kept by their row's number, which is 0 for the sheet as a whole."""

    def __init__(self) -> None:
        self._faults: dict[int, list[tuple[int, Fault]]] = {}
        """With the column's index."""
        self._notices: dict[int, list[_Notice]] = {}
        self._turn = 0
        self.topics: set[Topic] = set()
        self.routine: set[str] = set()
        """The notices that report what was done and leave no doubt. They are listed last."""

    def about(self, rows: Iterable[int]) -> "Remarks":
        """Give a copy that has only the remarks on these rows and on the sheet as a whole."""
        copy = Remarks()
        copy._turn, copy.topics, copy.routine = self._turn, set(self.topics), set(self.routine)
        for number in (0, *rows):
            if number in self._faults:
                copy._faults[number] = list(self._faults[number])
            if number in self._notices:
                copy._notices[number] = list(self._notices[number])
        return copy

    def fault(self, message: str, row: TableRow | None = None, field: str | None = None) -> None:
        self._faults.setdefault(row.number if row else 0, []).append((0, Fault(message, field=field)))

    def cell_fault(self, row: TableRow, column: Column, problem: str) -> None:
        fault = Fault(f"{_cell(row, column)} {problem}", field=column.field)
        self._faults.setdefault(row.number, []).append((column.index, fault))

    def notice(self, message: str, topic: Topic | None = None, *, routine: bool = False) -> None:
        self._add(message, message, 0)
        if routine:
            self.routine.add(message)
        self.topics.update([topic] if topic else [])

    def row_notice(self, row: TableRow, message: str, kind: object = None) -> None:
        self._add(message, kind or message, row.number)

    def _add(self, message: str, kind: object, number: int) -> None:
        self._turn += 1
        self._notices.setdefault(number, []).append(_Notice(message, kind, number, self._turn))

    def cell_notice(self, row: TableRow, column: Column, note: str, *, by_value: bool = False) -> None:
        """Notes that differ only in their figures are said once for a column, or once for each value in it."""
        kind = (column, re.sub(r"[0-9][0-9.:]*", "", note), by_value and row.cell(column.index))
        self.row_notice(row, f"{_cell(row, column)} is {note}.", kind)

    def faults_of(self, row: TableRow | None) -> list[Fault]:
        """List the faults of one row, or of the sheet as a whole."""
        return [fault for _, fault in self._faults.get(row.number if row else 0, ())]

    def forget(self, row: TableRow) -> None:
        """Drop the remarks on a row that is left out after all."""
        self._faults.pop(row.number, None)
        self._notices.pop(row.number, None)

    @property
    def faults(self) -> tuple[Fault, ...]:
        by_column = (sorted(self._faults[number], key=lambda entry: entry[0]) for number in sorted(self._faults))
        return tuple(fault for entries in by_column for _, fault in entries)

    @property
    def notices(self) -> tuple[str, ...]:
        kinds: dict[object, list[_Notice]] = {}
        notices = (notice for of_row in self._notices.values() for notice in of_row)
        for notice in sorted(notices, key=lambda one: (one.text in self.routine, one.turn)):
            kinds.setdefault(notice.kind, []).append(notice)
        return tuple(
            f"{first.text} Likewise {rows_named(more)}."
            if (more := [one.row for one in rest if one.row])
            else first.text
            for first, *rest in kinds.values()
        )


def quoted(cell: Cell) -> str:
    text = " ".join(as_text(cell)[:200].split())
    return f'"{shortened(text, 60)}"'


def rows_named(numbers: Sequence[int]) -> str:
    if len(numbers) == 1:
        return f"row {numbers[0]}"
    if numbers[-1] - numbers[0] == len(numbers) - 1 > 5:
        return f"rows {numbers[0]} to {numbers[-1]}"
    more = f" and {len(numbers) - _ROWS_NAMED} more" if len(numbers) > _ROWS_NAMED else ""
    return f"rows {', '.join(map(str, numbers[:_ROWS_NAMED]))}{more}"


def orders_named(rows: Sequence[TableRow], column: Column) -> str:
    """Name the orders by their rows and their names, which are in `column`."""
    names = list(dict.fromkeys(quoted(row.cell(column.index)) for row in rows))
    listed = ", ".join(names[:_ROWS_NAMED]) + (", …" if len(names) > _ROWS_NAMED else "")
    return f"{listed} ({rows_named([row.number for row in rows])})"


def _cell(row: TableRow, column: Column) -> str:
    cell = row.cell(column.index)
    return f"Row {row.number}, column {column.label}: {'the cell' if cell == '' else quoted(cell)}"
