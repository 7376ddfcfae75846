"""The table of orders, with its problems beside it."""

import streamlit as st

from rmcdp.dayfile.fields import ORDER_FIELDS, cell_keys
from rmcdp.dayfile.files import day_to_text
from rmcdp.editor.draft import Draft
from rmcdp.editor.edits import with_typed_orders
from rmcdp.editor.row_reader import CellFault, short
from rmcdp.model.faults import counted
from rmcdp.session.open_day import OpenDay
from rmcdp.session.workspace import Workspace
from rmcdp.store.folder import file_stem
from rmcdp.ui.navigation import page
from rmcdp.ui.orders.columns import IN_OTHER_CELLS, chosen_groups, group_of, shown_fields
from rmcdp.ui.orders.editing.grid import Rows
from rmcdp.ui.orders.editing.inputs import columns_for, draft_table, has_more_columns, in_use, more_columns
from rmcdp.ui.orders.known_sites import filled_in, filled_notice, known_site_picker
from rmcdp.ui.orders.summary import summary
from rmcdp.ui.orders.travel import fill_button
from rmcdp.ui.session import notify
from rmcdp.ui.set_up.topics import topic_in_conflict, topic_of
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.ui.widgets.undo import undo_button

_PROBLEMS_WITHOUT_SCROLLING = 4
_FEW_COLUMNS = 7
_HOW_TO = "Type or paste new orders below the last one. To delete a row, tick its left edge and press Delete."
_HOW_TO_PLANTS = " Under each plant goes the drive from it. A plant that is left empty does not serve the site."


def orders_table(days: Workspace) -> None:
    current = days.current
    draft, book = current.draft, days.site_book.catch_up(but_not=current.key)
    has_few_columns = len(shown_fields(draft, book, ())) <= _FEW_COLUMNS and not has_more_columns("orders")
    table, side = st.columns([5, 2] if draft.has_one_plant and has_few_columns else [9, 2], gap="medium")
    with table:
        with st.container(horizontal=True, vertical_alignment="center"):
            undo_button("orders-undo")
            _download(current)
            wants_more = more_columns("orders")
            known_site_picker(current, book)
        with st.container():
            shown = shown_fields(draft, book, chosen_groups() if wants_more else ())
        keys = cell_keys(shown, draft.plant_names)

        def change(draft: Draft, rows: Rows) -> Draft:
            changed, cleared = with_typed_orders(draft, rows, keys)
            if cleared:
                whose = short(cleared[0]) + (f" and {len(cleared) - 1} more" if len(cleared) > 1 else "")
                notify(f"Typed over: {whose}. Notes and other hidden cells are cleared; Undo brings them back.")
            return filled_in(current, changed, draft, days.site_book.catch_up(but_not=current.key))

        columns = columns_for(keys, ORDER_FIELDS, draft.units, name_plants=not draft.has_one_plant)
        draft_table(current, "orders-table", "rows", columns, change, rows_in_sight=(13, 13), spare_rows=20)
        st.caption(_HOW_TO + ("" if draft.has_one_plant else _HOW_TO_PLANTS))
    with side:
        reading = current.reading
        with st.container(gap="xsmall"):
            fill_button(current, "orders")
            filled_notice(current)
        if reading.day is None:
            _problems(reading.problems, shown)
        else:
            summary(current, reading.day)
        for note in reading.notes:
            st.caption(escape_markdown(note))
        used = in_use(draft.rows).difference(shown, IN_OTHER_CELLS)
        if hidden := [field.label.lower() for name, field in ORDER_FIELDS.items() if name in used]:
            st.caption(f"Under More columns, some orders also have: {', '.join(hidden)}.")


def _download(current: OpenDay) -> None:
    def latest() -> str:
        current.sync()
        return day_to_text(current.work.day)

    st.download_button(
        "Download day file",
        latest,
        f"{file_stem(current.work.day)}.json",
        "application/json",
        icon=":material/download:",
        disabled=current.reading.day is None and not current.unsaved,
        help="Mend the problems first." if current.reading.day is None else None,
        on_click="ignore",
    )


def _problems(problems: tuple[CellFault, ...], shown: list[str]) -> None:
    st.markdown(f"**{counted(len(problems), 'problem')} to mend**")
    if any(topic_of(problem) or topic_in_conflict(problem) for problem in problems):
        st.page_link(page("set_up"), label="Go to Set-up", icon=":material/settings:")
    long = len(problems) > _PROBLEMS_WITHOUT_SCROLLING
    with st.container(key="problems", height=440 if long else "content", border=False, gap="xsmall"):
        for problem in problems:
            st.error(escape_markdown(problem.text) + _where(problem, shown))


def _where(problem: CellFault, shown: list[str]) -> str:
    if topic := topic_of(problem):
        return f" *See Set-up, {topic}.*"
    if problem.field in ORDER_FIELDS.keys() - shown:
        return f" *See More columns, {group_of(problem.field or '')}.*"
    return ""
