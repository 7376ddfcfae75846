"""An editable table of text that loses no edit."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd
import streamlit as st

from rmcdp.store.draft import Row

HOLD = "on_hold"
_ROW_PIXELS = 33
_HEADER_PIXELS = 36


@dataclass(frozen=True)
class _Start:
    key: str
    rows: tuple[Row, ...]


def grid(
    name: str,
    version: str,
    rows: Sequence[Row],
    columns: Mapping[str, Any],
    on_edit: Callable[[tuple[Row, ...]], None],
    *,
    least_rows: int,
    most_rows: int,
) -> None:
    """`version` must change whenever the rows change by other means than this table.

    Streamlit reports edits against the table that it was first given, and drops them if that table or its columns
    change. So it gets the same starting rows for as long as it lives, and the edits are applied here.
    """
    key = f"{name}-{version}-{hash(str(columns))}"
    start: _Start | None = st.session_state.get(f"{name}-start")
    if start is None or start.key != key or key not in st.session_state:
        spare = max(1, least_rows - len(rows))
        start = st.session_state[f"{name}-start"] = _Start(key, (*rows, *[Row()] * spare))
    first_rows = start.rows
    table = pd.DataFrame(
        {field: [row.on_hold if field == HOLD else row.cells.get(field, "") for row in first_rows] for field in columns}
    )
    # A row cut in half shows that there are more.
    rows_in_sight = min(len(first_rows) + 1, most_rows + 0.6)
    with st.container(key=name):
        st.data_editor(
            table,
            key=key,
            column_config=columns,
            num_rows="dynamic",
            hide_index=True,
            placeholder="",
            row_height=_ROW_PIXELS,
            height=round(rows_in_sight * _ROW_PIXELS) + _HEADER_PIXELS,
            on_change=lambda: on_edit(edited(first_rows, st.session_state[key])),
        )


def edited(rows: Sequence[Row], edits: Mapping[str, Any]) -> tuple[Row, ...]:
    """The rows after a data editor's edits, without the empty ones at the end."""
    changes = {int(index): cells for index, cells in edits["edited_rows"].items()}
    deleted = set(edits["deleted_rows"])
    result = [_changed(row, changes.get(index, {})) for index, row in enumerate(rows) if index not in deleted]
    result += [_changed(Row(), cells) for cells in edits["added_rows"]]
    while result and not result[-1].cells:
        result.pop()
    return tuple(result)


def _changed(row: Row, changes: Mapping[str, Any]) -> Row:
    typed = {field: _whole_text(text) for field, text in changes.items() if field != HOLD}
    cells = {field: text for field, text in (row.cells | typed).items() if text}
    return row.but(cells=cells, on_hold=bool(changes.get(HOLD, row.on_hold)))


def _whole_text(cell: object) -> str:
    """A pasted cell can end in half an emoji, which no file can hold."""
    return str(cell or "").encode(errors="replace").decode().strip()
