"""Tables, boxes and buttons that change the open day's draft."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st

from rmcdp.dayfile.field import Field, Fields
from rmcdp.dayfile.fields import split_key
from rmcdp.dayfile.values import ValueKind
from rmcdp.editor.afternoons import with_afternoons
from rmcdp.editor.cells import ESTIMATE
from rmcdp.editor.draft import STATE, Draft, Row, TableName
from rmcdp.editor.orders.states import OrderState, with_state_cell, without_state_cell
from rmcdp.editor.reading import cells_to_mend
from rmcdp.editor.row_reader import CellFault
from rmcdp.model.faults import counted
from rmcdp.session.open_day import OpenDay
from rmcdp.ui.internals.editors import sent_by_browser
from rmcdp.ui.orders.editing.grid import Rows, grid
from rmcdp.ui.orders.editing.on_screen import Widget, on_screen, whole_text
from rmcdp.ui.session import notify
from rmcdp.ui.widgets.text import escape_markdown

_WIDTHS = {
    "name": 170,
    "note": 220,
    "position": 160,
    "mix": 70,
    "follows": 100,
    "pumps": 75,
    "customer": 130,
    "phone": 120,
}
_STATE_HELP = "Only firm orders get loads. A will-call is expected, and waits for the customer to ring."
_ALIGNED_LEFT = (
    ValueKind.TEXT,
    ValueKind.NAMES,
    ValueKind.PLANT,
    ValueKind.PLANTS,
    ValueKind.NUMBERS,
    ValueKind.POSITION,
)


def columns_for(keys: Sequence[str], fields: Fields, units: str, *, name_plants: bool) -> dict[str, Any]:
    def column(key: str) -> Any:
        if key == STATE:
            states = [state.value for state in OrderState]
            return st.column_config.SelectboxColumn("State", options=states, width=80, help=_STATE_HELP)
        name, plant = split_key(key)
        field = fields[name]
        if field.kind == ValueKind.FLAG:
            return st.column_config.CheckboxColumn(field.label, default=False, help=field.help)
        named = plant and name_plants
        help_text = field.help + (f" A {ESTIMATE} marks an estimate." if name == "travel_minutes" else "")
        return st.column_config.TextColumn(
            f"{plant} ({field.unit(units)})" if named else field.heading(units),
            help=f"{field.label} from {escape_markdown(plant)}. {help_text}" if named else help_text,
            width=_WIDTHS.get(name),
            alignment="left" if field.kind in _ALIGNED_LEFT else "right",
            pinned=key == keys[0] == "name" and len(keys) > 9,
        )

    return {key: column(key) for key in keys}


def draft_table(
    current: OpenDay,
    name: str,
    table: TableName,
    columns: Mapping[str, Any],
    change: Callable[[Draft, Rows], Draft] | None = None,
    *,
    rows_in_sight: tuple[int, int] = (3, 10),
    spare_rows: int = 2,
) -> None:
    """Draw one of the draft's tables. `change` makes the new draft, if that takes more than the edited rows."""

    def on_edit(seen: Rows, typed: Rows) -> None:
        if STATE in columns:
            seen = _without_states(seen, current.draft.rows)
            typed = _without_states(typed, seen)
        before = current.draft.with_table(table, seen)
        changed = change(before, typed) if change else before.with_table(table, typed)
        current.type(_with_afternoons(changed, before), before)

    def rows() -> Sequence[Row]:
        saved = current.draft.table(table)
        return [with_state_cell(row) for row in saved] if STATE in columns else saved

    marked = cells_to_mend(current.draft, current.reading, table)
    grid(name, current.key, rows, columns, on_edit, rows_in_sight=rows_in_sight, spare_rows=spare_rows, marked=marked)


def _with_afternoons(draft: Draft, before: Draft) -> Draft:
    draft, notices = with_afternoons(draft, before)
    if notices:
        notify(notices[0] + (f" Likewise {counted(len(notices) - 1, 'other cell')}." if notices[1:] else ""))
    return draft


def _without_states(shown: Rows, saved: Sequence[Row]) -> Rows:
    by_id = {row.id: row for row in saved}
    return tuple(without_state_cell(row, by_id.get(row.id, Row())) for row in shown)


def box(current: OpenDay, name: str, field: Field, text: str, change: Callable[[Draft, str], Draft]) -> None:
    def take(shown: Widget, typed: str) -> None:
        earlier, shown.value = shown.value, whole_text(typed)
        if earlier != shown.value and shown.day == current.key:
            current.type(_with_afternoons(change(current.draft, shown.value.strip()), current.draft))

    screen = on_screen()
    known = screen.widgets.get(name)
    sent = sent_by_browser().get(known.key) if known and known.key not in st.session_state else None
    if known and sent is not None and whole_text(sent) != known.value:
        take(known, sent)
        st.rerun()
    if not (known and known.day == current.key and known.value.strip() == text.strip()):
        known = Widget(key=screen.new_key(name), day=current.key, value=text)
    shown = screen.widgets[name] = known
    st.text_input(
        field.heading(current.draft.units),
        shown.value,
        key=shown.key,
        help=field.help or None,
        placeholder=field.when_empty,
        autocomplete="off",
        on_change=lambda: take(shown, st.session_state[shown.key]),
    )


def choice(current: OpenDay, name: str, change: Callable[[Draft, Any], Draft]) -> dict[str, Any]:
    """Give the key and callback of a widget for the draft's field `name`. It is drawn anew when that changes."""
    key = f"{name}-{current.key}-{getattr(current.draft, name)}"
    return {"key": key, "on_change": lambda: current.type(change(current.draft, st.session_state[key]))}


def action(current: OpenDay, label: str, change: Callable[[Draft], Draft], **looks: Any) -> None:
    st.button(label, on_click=lambda: current.type(change(current.draft)), **looks)


def more_columns(name: str) -> bool:
    return st.toggle("More columns", key=on_screen().key(f"more-{name}"), persist_state="session")


def has_more_columns(name: str) -> bool:
    """Whether `more_columns` is on, for what is laid out before it is drawn."""
    return bool(st.session_state.get(on_screen().key(f"more-{name}")))


def in_use(rows: Sequence[Row]) -> set[str]:
    """Give the fields that any of the rows has."""
    return {split_key(key)[0] for row in rows for key in row.cells}


def show_problems(current: OpenDay, *tables: TableName | None) -> None:
    list_problems([problem for problem in current.reading.problems if problem.table in tables])


def list_problems(problems: Sequence[CellFault]) -> None:
    long = len(problems) > 4
    if problems:
        with st.container(height=300 if long else "content", border=False, gap="xsmall"):
            for problem in problems:
                st.error(escape_markdown(problem.text))
