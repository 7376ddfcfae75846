"""Two tabs' changes to one draft, put together cell by cell."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

from rmcdp.editor.draft import TABLES, Draft, Row
from rmcdp.editor.orders.following import with_leaders_kept
from rmcdp.editor.orders.names import with_own_names
from rmcdp.editor.renaming import plant_renamings, pump_renamings, renamed, with_pumps_renamed

Value = TypeVar("Value")
_Versions = tuple[Draft, Draft, Draft]
"""The draft at the start, in this tab, and in the other."""


class ClashError(Exception):
    """Both changed the same thing, each in their own way."""


def merged_value(start: Value, mine: Value, theirs: Value) -> Value:
    if mine != start and theirs != start and mine != theirs:
        raise ClashError
    return theirs if mine == start else mine


def merged_mapping(start: Mapping[str, Any], mine: Mapping[str, Any], theirs: Mapping[str, Any]) -> dict[str, Any]:
    values = {key: merged_value(start.get(key), mine.get(key), theirs.get(key)) for key in {**theirs, **mine}}
    return {key: value for key, value in values.items() if value is not None}


def merged_draft(start: Draft, mine: Draft, theirs: Draft) -> Draft:
    """Raises `ClashError`."""
    if start in (mine, theirs):
        return theirs if mine == start else mine
    versions = _with_the_same_names((start, mine, theirs), plant_renamings, renamed, start.plant_names)
    versions = _with_the_same_names(versions, pump_renamings, with_pumps_renamed, start.pump_names)
    ways: dict[str, Any] = {"settings": _row, "lists": _lists, "rest": merged_mapping} | dict.fromkeys(TABLES, _rows)
    merged = mine.but(
        **{
            name: ways.get(name, merged_value)(*(getattr(version, name) for version in versions))
            for name in Draft.model_fields
        }
    )
    # Each may have added an order for one site, or a follower of an order that the other renamed.
    rows = with_own_names(merged.rows, theirs.rows)
    return merged.but(rows=with_leaders_kept(with_leaders_kept(rows, mine.rows), theirs.rows))


def _with_the_same_names(
    versions: _Versions,
    renamings: Callable[[Draft, Draft], dict[str, str]],
    rename: Callable[[Draft, Mapping[str, str], Sequence[str]], Draft],
    known: Sequence[str],
) -> _Versions:
    """Carry each tab's new names into the other versions, so that a renaming is no change to what refers to it."""
    start, mine, theirs = versions
    by_me, by_them = renamings(start, mine), renamings(start, theirs)
    return (
        rename(start, by_me | by_them, known),
        rename(mine, {old: new for old, new in by_them.items() if old not in by_me}, known),
        rename(theirs, {old: new for old, new in by_me.items() if old not in by_them}, known),
    )


def _lists(*versions: Mapping[str, Sequence[Row]]) -> dict[str, tuple[Row, ...]]:
    names = dict.fromkeys(name for version in versions for name in version)
    return {name: rows for name in names if (rows := _rows(*(version.get(name, ()) for version in versions)))}


def _row(start: Row, mine: Row, theirs: Row) -> Row:
    return mine.but(
        cells=merged_mapping(start.cells, mine.cells, theirs.cells),
        kept=merged_mapping(start.kept, mine.kept, theirs.kept),
        origin=merged_value(start.origin, mine.origin, theirs.origin),
    )


def _rows(start: Sequence[Row], mine: Sequence[Row], theirs: Sequence[Row]) -> tuple[Row, ...]:
    """Rows that both added come after each other, theirs first."""
    was, my, their = ({row.id: row for row in rows} for rows in (start, mine, theirs))
    i_reordered = [key for key in my if key in was] != [key for key in was if key in my]
    rows = []
    for key in my | their if i_reordered else their | my:
        first = was.get(key, Row(id=key))
        if key in my and key in their:
            rows.append(_row(first, my[key], their[key]))
        elif key not in was:
            rows.append(my.get(key) or their[key])
        elif (left := my.get(key) or their[key]).cells != first.cells:
            if first.filled:
                raise ClashError
            rows.append(left)
    return tuple(rows)
