"""An editable table of text that loses no edit.

Streamlit reports all of a table's edits so far, by position in the rows that it was first given. So those rows keep
their places for as long as the table lives, and each report is compared with the one before it.

Drawing a table anew takes the cursor. So while the user is in it, rows from another tab go into its spare rows.
"""

import json
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from rmcdp.editor.afternoons import is_completed
from rmcdp.editor.draft import STATE, YES, Row
from rmcdp.editor.orders.names import is_numbered
from rmcdp.editor.orders.states import OrderState, time_says_will_call
from rmcdp.ui.internals.editors import identify_tables_by_key, sent_by_browser
from rmcdp.ui.orders.editing.on_screen import Widget, on_screen, whole_text
from rmcdp.ui.session import view
from rmcdp.ui.tabs.following import cursor_is_in_a_table, note_cursor

Rows = tuple[Row, ...]
Edits = dict[str, Any]

MARK = "⚠️"
"""Before the text of a cell that must be mended. Streamlit can colour only cells that cannot be edited."""
_STATE_MARKS = {OrderState.ON_HOLD.value: "■ HOLD: ", OrderState.WILL_CALL.value: "□ CALL: "}
"""Before the name of an order that gets no loads, since a narrow window hides its State."""

_LACKS_CHANGES = "Another tab has made changes that this table does not show yet. What you type is still saved."
_ROW_PIXELS = 33
_HEADER_PIXELS = 36
_NO_EDITS: Edits = {"edited_rows": {}, "added_rows": [], "deleted_rows": []}

identify_tables_by_key()


def grid(
    name: str,
    owner: str,
    rows: Callable[[], Sequence[Row]],
    columns: Mapping[str, Any],
    on_edit: Callable[[Rows, Rows], None],
    *,
    rows_in_sight: tuple[int, int],
    spare_rows: int,
    marked: Mapping[str, Collection[str]],
) -> None:
    """Draw the table of `owner`'s rows. `on_edit` gets the rows as the user saw them, and as they left them.

    rows_in_sight: the least and the most. Without spare rows, none can be added or deleted.
    marked: the keys of the cells to mend, by the id of their row.
    """

    def take(table: Widget, reported: Mapping[str, Any]) -> None:
        earlier, table.value = table.value, tidy(reported)
        if earlier != table.value and table.day == owner:
            note_cursor(in_table=True)
            seen, saved = edited(table, earlier), rows()
            typed = _whole_rows(edited(table, table.value), table.columns, saved, seen)
            on_edit(_whole_rows(seen, table.columns, saved), typed)

    screen = on_screen()
    known = screen.widgets.get(name)
    if known and known.key not in st.session_state:
        sent = sent_by_browser().get(known.key)
        if sent and tidy(json.loads(sent)) != known.value:
            take(known, json.loads(sent))
            st.rerun()
        known = known if sent or known.value == _NO_EDITS else None
    known = known if known and known.day == owner else None
    saved, lacks_changes = rows(), False
    if known and _brought_up_to_date(known, saved) and known.columns == list(columns):
        known.times_followed = view().times_followed
    elif known and _keeps_the_cursor(known, columns):
        lacks_changes = not (add_rows_from_elsewhere(known, saved) and known.columns == list(columns))
    else:
        first = [*(_visible(row, list(columns)) for row in saved), *(Row() for _ in range(spare_rows))]
        known = Widget(key=screen.new_key(name), day=owner, value=_NO_EDITS, columns=list(columns), rows=first)
        known.times_followed = view().times_followed
    table = screen.widgets[name] = known
    shown = {key: columns[key] for key in table.columns}
    states = {row.id: _state_mark(row) for row in saved}
    least, most = rows_in_sight
    # A row cut in half shows that there are more.
    height = min(max(least, len(saved) + (2 if spare_rows else 0)), most + 0.6)
    with st.container(key=name):
        st.data_editor(
            pd.DataFrame({key: _column(table.rows, key, config, marked, states) for key, config in shown.items()}),
            key=table.key,
            column_config=shown,
            num_rows="dynamic" if spare_rows else "fixed",
            hide_index=True,
            placeholder="",
            row_height=_ROW_PIXELS,
            height=round(height * _ROW_PIXELS) + _HEADER_PIXELS + 1,
            on_change=lambda: take(table, st.session_state[table.key]),
        )
        if lacks_changes:
            with st.container(key=f"lacks-changes-{name}", horizontal=True, vertical_alignment="center", wrap=False):
                st.warning(_LACKS_CHANGES, icon=":material/sync:")
                # Any click takes the cursor out of the table, which is then drawn anew.
                st.button("Show them", key=f"{name}-redraw")


def _keeps_the_cursor(table: Widget, columns: Collection[str]) -> bool:
    """Whether to go on with a table that another tab has put out of step with the saved rows."""
    has_followed = table.times_followed != view().times_followed
    return has_followed and cursor_is_in_a_table() and set(table.columns) <= set(columns)


def add_rows_from_elsewhere(table: Widget, saved: Sequence[Row]) -> bool:
    """Put the saved rows that the table lacks into its spare rows. Returns whether it now shows all that is saved.

    One row is left free above them: the cursor may be there, and the next key would type over another tab's order.
    """
    in_table = {row.id for row in edited(table, table.value)}
    missing = [row for row in saved if row.filled and row.id not in in_table]
    touched = {*map(int, table.value["edited_rows"]), *table.value["deleted_rows"]}
    used = [index for index, row in enumerate(table.rows) if row.cells or index in touched]
    free = range(max(used, default=-1) + 2, len(table.rows))
    for index, row in zip(free, missing, strict=False):
        table.rows[index] = _visible(row, table.columns)
    named = _as_named(edited(table, table.value), table.columns, saved)
    shown = {row.id: row.cells for row in _with_saved_times(named, saved, named) if row.filled}
    return shown == {row.id: _visible(row, table.columns).cells for row in saved if row.filled}


def _column(
    rows: Sequence[Row],
    key: str,
    config: Mapping[str, Any],
    marked: Mapping[str, Collection[str]],
    states: Mapping[str, str],
) -> "pd.Series[Any]":
    if config["type_config"]["type"] == "checkbox":
        return pd.Series([key in row.cells for row in rows], dtype=bool)
    if key == STATE:
        return pd.Series([row.cells.get(key) for row in rows], dtype="string")
    # A row that is being typed into the table has no cells here, and gets no marks.
    marks = (f"{MARK} " if row.cells and key in marked.get(row.id, ()) else "" for row in rows)
    texts = ((states.get(row.id, "") if key == "name" else "") + row.cells.get(key, "") for row in rows)
    return pd.Series([mark + text for mark, text in zip(marks, texts, strict=True)], dtype=str)


def _state_mark(row: Row) -> str:
    state = row.cells.get(STATE, "")
    is_plain_to_see = state == OrderState.WILL_CALL and time_says_will_call(row)
    return _STATE_MARKS.get(state, "") if row.name and not is_plain_to_see else ""


def _without_marks(text: str) -> str:
    text = text.removeprefix(MARK).strip()
    for mark in _STATE_MARKS.values():
        text = text.removeprefix(mark.strip()).strip()
    return text


def tidy(reported: Mapping[str, Any]) -> Edits:
    """Put text in every cell, as JSON can hold it."""

    def texts(cells: Mapping[str, Any]) -> dict[str, str]:
        return {key: YES if cell is True else _without_marks(whole_text(cell)) for key, cell in cells.items()}

    return {
        "edited_rows": {str(index): texts(cells) for index, cells in reported["edited_rows"].items()},
        "added_rows": [texts(cells) for cells in reported["added_rows"]],
        "deleted_rows": list(reported["deleted_rows"]),
    }


def edited(table: Widget, edits: Edits) -> list[Row]:
    """Give the rows that the table shows after these edits."""
    deleted = set(edits["deleted_rows"])
    first = ((str(index), row) for index, row in enumerate(table.rows) if index not in deleted)
    added = (Row(id=f"{table.key}+{index}").with_cells(cells) for index, cells in enumerate(edits["added_rows"]))
    return [*(row.with_cells(edits["edited_rows"].get(index, {})) for index, row in first), *added]


def _visible(row: Row, columns: Sequence[str]) -> Row:
    return Row(id=row.id, cells={key: row.cells[key] for key in columns if key in row.cells})


def _whole_rows(
    shown: Sequence[Row], columns: Sequence[str], saved: Sequence[Row], seen: Sequence[Row] | None = None
) -> Rows:
    """With the cells that the table hides, and without the empty rows at the end.

    seen: the table before the edit that is being taken in, if there is one.
    """
    shown = _with_saved_times(shown, saved, shown if seen is None else seen)
    by_id = {row.id: row for row in saved}
    blank = dict.fromkeys(columns, "")
    rows = [by_id.get(row.id, row).with_cells(blank | row.cells) for row in _as_named(shown, columns, saved)]
    while rows and not rows[-1].filled:
        rows.pop()
    return tuple(rows)


def _with_saved_times(shown: Sequence[Row], saved: Sequence[Row], seen: Sequence[Row]) -> list[Row]:
    """A typed "1:00" is saved as "1:00 PM", and goes on meaning that until its cell is typed into again."""
    saved_cells, seen_cells = ({row.id: row.cells for row in rows} for rows in (saved, seen))

    def as_saved(row: Row) -> Row:
        kept, before = saved_cells.get(row.id, {}), seen_cells.get(row.id, {})
        differing = (key for key, text in row.cells.items() if text == before.get(key) and text != kept.get(key, text))
        times = {key: kept[key] for key in differing if is_completed(kept[key], row.cells[key])}
        return row.with_cells(times) if times else row

    return list(map(as_saved, shown))


def _as_named(shown: Sequence[Row], columns: Sequence[str], saved: Sequence[Row]) -> Sequence[Row]:
    """A second "Mill Lane" is saved as "Mill Lane (2)". Drawing the table anew to show that would take the cursor."""
    if STATE not in columns:
        return shown
    names = {row.id: row.name for row in saved}
    taken = set(names.values())
    return [
        row.with_cells({"name": names[row.id]})
        if row.name in taken and is_numbered(names.get(row.id, ""), row.name)
        else row
        for row in shown
    ]


def _brought_up_to_date(table: Widget, saved: Sequence[Row]) -> bool:
    """Show changes from elsewhere in the cells not typed into. False if the table must be drawn anew for them."""
    by_id = {row.id: _visible(row, table.columns) for row in saved}
    for index, row in enumerate(table.rows):
        typed = {key: row.cells.get(key, "") for key in table.value["edited_rows"].get(str(index), ())}
        table.rows[index] = by_id.get(row.id, Row(id=row.id)).with_cells(typed)
    shown, wanted = (_whole_rows(rows, table.columns, saved) for rows in (edited(table, table.value), saved))
    return shown == wanted and _shows_states(table, shown)


def _shows_states(table: Widget, shown: Sequence[Row]) -> bool:
    """The browser shows a name that was typed into this table as it was typed, so it cannot get its mark."""
    edits = table.value["edited_rows"]
    untouched = {row.id for index, row in enumerate(table.rows) if "name" not in edits.get(str(index), ())}
    return all(row.id in untouched for row in shown if _state_mark(row))
