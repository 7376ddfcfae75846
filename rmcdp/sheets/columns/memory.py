"""What the user settled on, kept for the next sheet with the same headings in any order."""

from collections import Counter
from collections.abc import Collection
from typing import Any

from pydantic import BaseModel, TypeAdapter, ValidationError, field_validator

from rmcdp.dayfile.values import Minutes, MinutesOrZero
from rmcdp.sheets.columns.column_values import sample
from rmcdp.sheets.columns.layout import Column, Layout
from rmcdp.sheets.fields import CHANGES, DETAILS, LABELS, OTHER_NAMES
from rmcdp.sheets.orders.order_row import Choices
from rmcdp.sheets.orders.statuses import Action
from rmcdp.sheets.values import fold

_SHEETS_KEPT = 30
# Earlier releases marked a column as unused when they had no field for it, or it stopped no order.
_UNKNOWN_AT_FIRST = ("status", "on_hold", "confirmed", "date", "am_pm", "plant", "ticket")
_UNKNOWN_UNTIL_2 = (*DETAILS, *CHANGES, "order_date", "will_call", "plus", "on_hold")
_VERSION = 2


class _Sheet(BaseModel):
    version: int = 1
    columns: dict[str, str | None]
    unload: Minutes | None = None
    travel: MinutesOrZero | None = None
    statuses: dict[str, Action] | None = None
    in_turn: bool = True
    empty: list[str] = []
    """The unused columns that had no cells. The user has not seen what they may hold, so they are judged again."""

    @field_validator("columns")
    @classmethod
    def _by_their_usual_names(cls, columns: dict[str, str | None]) -> dict[str, str | None]:
        return {heading: field and OTHER_NAMES.get(field, field) for heading, field in columns.items()}


def recalled(layout: Layout, memory: Any, known: Collection[str] = LABELS) -> tuple[Layout, Choices] | None:
    """known: the fields that a column of this kind of sheet can hold."""
    keys = _keys(layout)
    for sheet in _sheets(memory):
        if sheet.columns.keys() == set(keys) and set(sheet.columns.values()) <= {None, *known}:
            fields = {
                column.index: sheet.columns[key]
                for column, key in zip(layout.columns, keys, strict=True)
                if key not in sheet.empty and not _is_outdated(sheet, sheet.columns[key], column)
            }
            return layout.corrected(fields), Choices(
                sheet.unload, sheet.travel, sheet.statuses or {}, in_turn=sheet.in_turn
            )
    return None


def _is_outdated(sheet: _Sheet, remembered: str | None, column: Column) -> bool:
    """Whether an earlier release would have remembered the column so without the user's having chosen it."""
    if sheet.version >= _VERSION:
        return False
    if remembered:
        return (remembered, column.field) == ("on_hold", "will_call")
    if column.doubt:
        return True
    return column.field in _UNKNOWN_UNTIL_2 or (sheet.statuses is None and column.field in _UNKNOWN_AT_FIRST)


def with_remembered(layout: Layout, choices: Choices, memory: Any) -> list[dict[str, Any]]:
    """Give the memory as JSON, this sheet first."""
    by_key = dict(zip(_keys(layout), layout.columns, strict=True))
    columns = {key: column.field for key, column in by_key.items()}
    this = _Sheet(
        version=_VERSION,
        columns=columns,
        unload=choices.unload,
        travel=choices.travel,
        statuses=dict(choices.statuses),
        in_turn=choices.in_turn,
        empty=[key for key, column in by_key.items() if not column.field and not sample(layout, column)],
    )
    others = [sheet for sheet in _sheets(memory) if sheet.columns.keys() != columns.keys()]
    return [sheet.model_dump() for sheet in [this, *others][:_SHEETS_KEPT]]


def _sheets(memory: Any) -> list[_Sheet]:
    try:
        return TypeAdapter(list[_Sheet]).validate_python(memory)
    except ValidationError:
        return []


def _keys(layout: Layout) -> list[str]:
    """A column with no heading, or a repeated one, is known by its place."""
    headings = Counter(fold(column.heading) for column in layout.columns)
    return [
        heading if (heading := fold(column.heading)) and headings[heading] == 1 else f"{heading}#{column.index}"
        for column in layout.columns
    ]
