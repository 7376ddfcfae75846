"""The limits on a day's lists, tables and texts. They are checked first, because the other checks take far longer."""

import json
from collections.abc import Iterator
from typing import Any

from rmcdp.dayfile.fields import LISTS
from rmcdp.model.faults import shortened
from rmcdp.model.limits import (
    MAX_DEPTH,
    MAX_ENTRIES,
    MAX_FIELDS,
    MAX_NOTE,
    MAX_TEXT,
    MAX_VALUES,
)

JsonPath = tuple[str | int, ...]
"""The field names and row indexes that lead to a value."""

_MOST_ENTRIES = {name: records.most for name, records in LISTS.items()}
_SHOWN = 40


def too_large(data: Any) -> tuple[JsonPath, str] | None:
    """Give the first place that passes a limit, and what to say of it."""
    for count, (place, value) in enumerate(_values((), data)):
        if count == MAX_VALUES:
            return (), f"holds more than the limit of {MAX_VALUES:,} values. Split the day"
        if type(value) is not int and (complaint := _complaint(place, value)):
            return place, complaint
    return None


def in_words(place: JsonPath) -> str:
    """Name a place for a message, as in "loads no. 3, truck"."""
    return " ".join(f"no. {part + 1}," if isinstance(part, int) else str(part) for part in place)


def shown(value: object) -> str:
    """Give the start of a value, for a message."""
    text = ""
    for part in json.JSONEncoder(ensure_ascii=False, default=str).iterencode(value):
        if len(text := text + part) > _SHOWN:
            break
    return shortened(text.encode(errors="replace").decode(), _SHOWN)


def _values(place: JsonPath, value: Any) -> Iterator[tuple[JsonPath, Any]]:
    yield place, value
    if isinstance(value, dict | list | tuple):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _values((*place, key), inner)


def _complaint(place: JsonPath, value: Any) -> str | None:
    field = place[-1] if place else None
    if isinstance(value, str) and len(value) > (most := MAX_NOTE if field == "note" else MAX_TEXT):
        return f"has {len(value):,} characters; the limit is {most:,}. Shorten it"
    if isinstance(value, list | tuple) and len(value) > (most := _MOST_ENTRIES.get(str(field), MAX_ENTRIES)):
        return f"has {len(value):,} entries; the limit is {most:,}"
    if isinstance(value, dict):
        if len(value) > MAX_FIELDS:
            return f"has {len(value):,} fields; the limit is {MAX_FIELDS}"
        if long := next((key for key in value if isinstance(key, str) and len(key) > MAX_TEXT), None):
            return f"has a field {shown(long)} of {len(long):,} characters; the limit is {MAX_TEXT:,}"
    return "is nested too deeply" if len(place) > MAX_DEPTH else None
