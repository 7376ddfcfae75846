"""Which mixes each plant makes."""

import streamlit as st

from rmcdp.dayfile.fields import PLANT_FIELDS
from rmcdp.editor.mixes import mixes_ordered
from rmcdp.editor.row_reader import short
from rmcdp.session.open_day import OpenDay
from rmcdp.ui.orders.editing.inputs import draft_table
from rmcdp.ui.set_up.plants import plant_box
from rmcdp.ui.widgets.text import escape_markdown

_MOST_NAMED = 20


def mixes(current: OpenDay) -> None:
    draft = current.draft
    st.caption(
        "List the mixes of a plant that makes only some, with commas between. A plant with no list makes every mix, "
        "and an order with no mix may come from any plant."
    )
    if draft.has_one_plant:
        plant_box(current, "mixes")
    else:
        columns = {
            "name": st.column_config.TextColumn("Plant", width=200, disabled=True),
            "mixes": st.column_config.TextColumn("Mixes", width=900, help=PLANT_FIELDS["mixes"].help),
        }
        draft_table(current, "mixes-table", "plants", columns, rows_in_sight=(2, 10), spare_rows=0)
    if ordered := mixes_ordered(draft):
        listed = ", ".join(map(short, ordered[:_MOST_NAMED])) + (", …" if len(ordered) > _MOST_NAMED else ".")
        st.caption(escape_markdown(f"This day's orders have: {listed}"))
