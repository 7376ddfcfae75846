"""Letting the user say which column of a sheet is which."""

from collections.abc import Mapping
from dataclasses import replace

import streamlit as st

from rmcdp.sheets.columns.layout import Column, Layout
from rmcdp.sheets.columns.memory import recalled, with_remembered
from rmcdp.sheets.fields import LABELS
from rmcdp.sheets.orders.order_row import Choices
from rmcdp.sheets.values import as_text
from rmcdp.ui.session import preference, set_preference
from rmcdp.ui.widgets.text import escape_markdown

_PREFERENCE = "sheet_columns"
_COLUMNS_ON_ONE_LINE = 7
_UNUSED = "Not used"


def choose_columns(found: Layout, key: str) -> tuple[Layout, Choices]:
    remembered = recalled(found, preference(_PREFERENCE))
    start, choices = remembered or (found, Choices())
    title = "**Which column is which**" + (", as last time" if remembered else "") + ". Correct it here."
    # Folded away, a wide sheet leaves room for its orders.
    shown = not start.settled or (not remembered and len(start.columns) <= _COLUMNS_ON_ONE_LINE)
    with st.expander(title, expanded=shown), st.container(horizontal=True):
        columns = tuple(choose_field(start, column, key) for column in start.columns)
    return replace(start, columns=columns), choices


def remember_columns(layout: Layout, choices: Choices) -> None:
    set_preference(_PREFERENCE, with_remembered(layout, choices, preference(_PREFERENCE)))


def choose_field(layout: Layout, column: Column, key: str, labels: Mapping[str, str] = LABELS) -> Column:
    fields = {_UNUSED: None} | {label: field for field, label in labels.items()}
    with st.container(width=150, gap="xxsmall"):
        label = st.selectbox(
            f"**{escape_markdown(short(column.heading or f'Column {column.label}', 18))}**",
            list(fields),
            list(fields.values()).index(column.field),
            key=f"{key}-{column.index}",
        )
        examples = " · ".join(as_text(cell) for cell in layout.values(column)[:3])
        st.caption(escape_markdown(short(examples, 22)) or "empty")
    field = fields[label]
    return column if field == column.field else column.given(field)


def short(text: str, length: int) -> str:
    text = " ".join(text[:200].split())
    return text if len(text) <= length else text[: length - 1] + "…"
