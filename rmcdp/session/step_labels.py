"""A few words for an edit, to follow "Undo:" on a button."""

from collections.abc import Sequence

from rmcdp.dayfile.fields import SHIFT_KEYS
from rmcdp.editor.draft import Draft, Row, filled
from rmcdp.model.faults import counted


def edit_label(before: Draft, after: Draft) -> str:
    """Name what changed. An edit often reaches into further tables, so the likeliest cause is named."""
    parts = {
        "change of units": (before.units, after.units),
        "change to the plants": (_cells(before.plants), _cells(after.plants)),
        "change to the pumps": (_cells(before.table("pumps")), _cells(after.table("pumps"))),
        "change to the rush hours": (_cells(before.table("traffic")), _cells(after.table("traffic"))),
        _orders_label(before, after): (_cells(before.rows), _cells(after.rows)),
        "change to the trucks": (_cells(before.trucks), _cells(after.trucks)),
        "change to the plant stops": (_cells(before.stops), _cells(after.stops)),
        "change of the day's name": (before.name, after.name),
        "change of date": (before.date, after.date),
        "change of what to plan for": (before.objective, after.objective),
        "change to the drivers' hours": (_hours(before), _hours(after)),
        "change to the settings": (before.settings.cells, after.settings.cells),
        "change to the pins": (before.rest.get("pins"), after.rest.get("pins")),
    }
    return next((label for label, (old, new) in parts.items() if old != new), "change to the day")


def _hours(draft: Draft) -> list[str | None]:
    return [draft.settings.cells.get(key) for key in SHIFT_KEYS]


def _cells(rows: Sequence[Row]) -> list[dict[str, str]]:
    return [row.cells for row in filled(rows)]


def _orders_label(before: Draft, after: Draft) -> str:
    old = {row.id: row for row in filled(before.rows)}
    new = {row.id: row for row in filled(after.rows)}
    added = [row for key, row in new.items() if key not in old]
    removed = [row for key, row in old.items() if key not in new]
    changed = [row for key, row in new.items() if key in old and row.cells != old[key].cells]
    if added and not removed and not changed:
        return f"entry of {_orders(added)}"
    if removed and not added and not changed:
        return f"removal of {_orders(removed)}"
    return f"change to {_orders(changed) if changed and not added and not removed else 'the orders'}"


def _orders(rows: Sequence[Row]) -> str:
    return rows[0].name if len(rows) == 1 and rows[0].name else counted(len(rows), "order")
