"""What an import would do: the sheet's orders, or how they differ from the day's."""

from collections import Counter
from collections.abc import Iterator

import pandas as pd
import streamlit as st

from rmcdp.dayfile.fields import ORDER_FIELDS, cell_keys, split_key
from rmcdp.editor.draft import Draft, Row
from rmcdp.editor.importing.merge import Import, ImportChange
from rmcdp.editor.reading import cells_to_mend, read_draft
from rmcdp.model.faults import counted
from rmcdp.ui.orders.editing.grid import MARK

_TO_MEND = "background-color: rgba(255, 75, 75, 0.2)"
_KINDS = {"new": "New", "changed": "Changed", "gone": "Gone", "under way": "Stays", "deleted here": "Stays out"}
_FIRST = ("name", "demand", "requested", "mix", "follows", "will_call", "on_hold")


def orders_preview(draft: Draft) -> None:
    rows = draft.rows
    marked = cells_to_mend(draft, read_draft(draft))
    used = {key for row in rows for key in (*row.cells, *marked.get(row.id, ()))}
    keys = [key for key in cell_keys(dict.fromkeys([*_FIRST, *ORDER_FIELDS]), draft.plant_names) if key in used]
    texts = [
        [
            f"{MARK} {row.cells.get(key, '')}" if key in marked.get(row.id, ()) else row.cells.get(key, "")
            for key in keys
        ]
        for row in rows
    ]
    table = pd.DataFrame(texts, columns=[_heading(key, draft) for key in keys])
    st.dataframe(table.style.map(lambda text: _TO_MEND if str(text).startswith(MARK) else ""), hide_index=True)


def changes_heading(update: Import) -> str:
    kinds = Counter(change.kind for change in update.changes)
    same = update.recognised - kinds["changed"] - kinds["deleted here"]
    parts = [f"{kinds[kind]} {kind}" for kind in ("new", "changed", "gone") if kinds[kind]]
    return (", ".join(parts) or "Nothing new") + (f"; {counted(same, 'order')} as before" if same > 0 else "")


def changes_preview(update: Import) -> None:
    changes = sorted(update.changes, key=lambda change: list(_KINDS).index(change.kind))
    rows = [(_KINDS[one.kind], one.row.name, " ".join(_details(one, update.draft))) for one in changes]
    widths = {"": st.column_config.TextColumn(width=80), "What happens": st.column_config.TextColumn(width=520)}
    st.dataframe(pd.DataFrame(rows, columns=["", "Site", "What happens"]), hide_index=True, column_config=widths)


def namesake_lines(update: Import) -> list[str]:
    """Name the day's orders that stay beside a row of the sheet for the same site."""
    added = {change.row.id for change in update.changes}
    lines = []
    for staying, row in update.namesakes:
        if row.id not in added:
            theirs = "a row that is cancelled or finished"
        else:
            theirs = _pour(row, update.draft) + _state(row)
        lines.append(f"{staying.name}: the day has {_pour(staying, update.draft)}, and the sheet {theirs}.")
    return lines


def _pour(row: Row, draft: Draft) -> str:
    unit = ORDER_FIELDS["demand"].unit(draft.units)
    mix = f" of {row.cells['mix']}" if "mix" in row.cells else ""
    when = f"after {row.cells['follows']}" if "follows" in row.cells else f"at {row.cells.get('requested', '?')}"
    return f"{row.cells.get('demand', '?')} {unit}{mix} {when}"


def _state(row: Row) -> str:
    return ", on hold" if "on_hold" in row.cells else ", will-call" if "will_call" in row.cells else ""


def _details(change: ImportChange, draft: Draft) -> Iterator[str]:
    order = _pour(change.row, draft)
    if change.kind == "new":
        yield f"{order}{_state(change.row)}."
    elif change.kind == "gone":
        yield f"{order} is taken out."
    elif change.kind == "under way":
        yield "Stopped in the sheet, but loads have left." if change.cells else "Not in the sheet, but loads have left."
    elif change.kind == "deleted here":
        yield "You deleted or moved it, and its row has not changed."
    for key, (before, after) in change.cells.items():
        if key == "on_hold":
            yield "Put on hold." if after else "No longer on hold."
        elif key == "will_call":
            yield "Now will-call." if after else "No longer will-call."
        else:
            yours = "your " if key in change.overwritten else ""
            yield f"{_heading(key, draft)}: {yours}{before or 'empty'} → {after or 'empty'}."
    if change.comes_back:
        yield "You had taken it out. If you moved it, cancel it on its other day."
    if change.takes_loads_along:
        yield "The loads that have left will count for the new site."
    if change.pins_lifted:
        yield f"{counted(change.pins_lifted, 'pin')} lifted."


def _heading(key: str, draft: Draft) -> str:
    name, plant = split_key(key)
    return ORDER_FIELDS[name].heading(draft.units, "" if draft.has_one_plant else plant)
