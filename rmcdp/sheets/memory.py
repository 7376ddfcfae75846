"""The columns that the user settled on, kept for the next sheet with the same headings in any order."""

from collections import Counter
from typing import Any

from pydantic import BaseModel, Field, TypeAdapter, ValidationError

from rmcdp.model.clock import DAY_MINUTES
from rmcdp.sheets.fields import LABELS
from rmcdp.sheets.layout import Layout
from rmcdp.sheets.values import fold

_SHEETS_KEPT = 30


class _Sheet(BaseModel):
    columns: dict[str, str | None]
    unload: int | None = Field(default=None, ge=1, le=DAY_MINUTES)


def recalled(layout: Layout, memory: Any) -> Layout | None:
    keys = _keys(layout)
    for sheet in _sheets(memory):
        if sheet.columns.keys() == set(keys) and set(sheet.columns.values()) <= {None, *LABELS}:
            fields = {column.index: sheet.columns[key] for column, key in zip(layout.columns, keys, strict=True)}
            return layout.corrected(fields, sheet.unload)
    return None


def with_remembered(layout: Layout, memory: Any) -> list[dict[str, Any]]:
    """The memory as JSON, this sheet first."""
    columns = {key: column.field for column, key in zip(layout.columns, _keys(layout), strict=True)}
    others = [sheet for sheet in _sheets(memory) if sheet.columns.keys() != columns.keys()]
    return [
        sheet.model_dump() for sheet in [_Sheet(columns=columns, unload=layout.usual_unload), *others][:_SHEETS_KEPT]
    ]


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
