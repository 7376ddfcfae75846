"""Which row of a sheet is which order of the last import, though the office has changed and sorted it."""

from collections.abc import Callable, Sequence
from difflib import SequenceMatcher

from rmcdp.sheets.filling import name_key
from rmcdp.store.sheet_rows import SheetRow

_ALIKE = 0.85


def matched(new: Sequence[SheetRow], old: Sequence[SheetRow]) -> dict[int, int]:
    """Indexes into `old`, by index into `new`. The surest likeness is tried first."""
    pairs: dict[int, int] = {}
    for key in _KEYS:
        taken = set(pairs.values())
        waiting: dict[object, list[int]] = {}
        for index, row in enumerate(old):
            if index not in taken and key(row):
                waiting.setdefault(key(row), []).append(index)
        for index, row in enumerate(new):
            rivals = [] if index in pairs else waiting.get(key(row), [])
            if (found := next((one for one in rivals if _may_be_same(row, old[one])), None)) is not None:
                pairs[index] = found
                rivals.remove(found)
    return pairs


def _name(row: SheetRow) -> str:
    return name_key(row.row.name)


def _cells(row: SheetRow, *keys: str) -> tuple[str | None, ...]:
    return tuple(map(row.row.cells.get, keys))


_KEYS: tuple[Callable[[SheetRow], object], ...] = (
    lambda row: (row.number, frozenset(row.own_cells.items())),
    lambda row: (_name(row), *_cells(row, "requested")),
    lambda row: (_name(row), *_cells(row, "demand")),
    lambda row: row.number,
    _name,
    lambda row: _cells(row, "requested", "demand"),
)


def _may_be_same(new: SheetRow, old: SheetRow) -> bool:
    """Another customer may take the same slot, so a new name must be a mended spelling, or keep the order's number."""
    if new.number and old.number:
        return new.number == old.number
    first, second = _name(new), _name(old)
    if not first or not second or first == second:
        return True
    same_figures = [char for char in first if char.isdigit()] == [char for char in second if char.isdigit()]
    return same_figures and (first.startswith(second) or SequenceMatcher(None, first, second).ratio() >= _ALIKE)
