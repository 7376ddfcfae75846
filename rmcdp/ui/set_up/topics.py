"""The tabs of the Set-up page, and which of them a problem is mended on."""

from enum import StrEnum

import streamlit as st

from rmcdp.dayfile.fields import WEIGHT_FIELDS
from rmcdp.editor.row_reader import CellFault
from rmcdp.model.faults import counted
from rmcdp.session.open_day import OpenDay
from rmcdp.ui.navigation import page
from rmcdp.ui.orders.editing.inputs import list_problems
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.ui.widgets.undo import undo_button


class Topic(StrEnum):
    YARD = "Plants and trucks"
    DRIVERS = "Drivers' hours"
    MIXES = "Mixes"
    PUMPS = "Pumps"
    RUSH_HOURS = "Rush hours"
    AIMS = "What to plan for"
    OTHER_SCREENS = "Other screens"


_MOST_OF_ORDERS = 3
_BY_TABLE = {"pumps": Topic.PUMPS, "traffic": Topic.RUSH_HOURS}
_BY_ORDER_FIELD = {"mix": Topic.MIXES, "pumps": Topic.PUMPS, "shift": Topic.DRIVERS}
_BY_FIELD = {"shift": Topic.DRIVERS, "mixes": Topic.MIXES} | dict.fromkeys(
    (*WEIGHT_FIELDS, "gap_weight", "stand_minutes", "min_loading_minutes"), Topic.AIMS
)


def topic_of(problem: CellFault) -> Topic | None:
    """None for a problem with an order, or with a load that has left."""
    if problem.table == "rows" or problem.field == "dispatched":
        return None
    field = (problem.field or "").partition(".")[0]
    return _BY_TABLE.get(problem.table or "") or _BY_FIELD.get(field, Topic.YARD)


def topic_in_conflict(problem: CellFault) -> Topic | None:
    """For a problem with an order, give the tab on which it could be mended instead."""
    return _BY_ORDER_FIELD.get(problem.field or "") if problem.table == "rows" else None


def heading(current: OpenDay) -> None:
    """Draw one line whatever it says, so that nothing below it moves while the user types."""
    topics = [topic_of(problem) for problem in current.reading.problems]
    with st.container(horizontal=True, vertical_alignment="center"):
        undo_button("set-up-undo")
        if here := [topic for topic in Topic if topic in topics]:
            count = counted(len(topics) - topics.count(None), "problem")
            st.markdown(f":red[**{count} to mend under {', '.join(here)}.**]")
        elif topics:
            st.markdown(f":orange[**The orders have {counted(len(topics), 'problem')} to mend.**]", width="content")
            st.page_link(page("orders"), label="Go to the orders", icon=":material/edit_note:")
        else:
            st.caption("This is the set-up of the open day. Each new day starts with it.")


def topic_problems(current: OpenDay, topic: Topic) -> None:
    """Show the tab's own problems, and those that orders have with what it holds."""
    problems = current.reading.problems
    with st.container():
        list_problems([problem for problem in problems if topic_of(problem) is topic])
        of_orders = [problem for problem in problems if topic_in_conflict(problem) is topic]
        for problem in of_orders[:_MOST_OF_ORDERS]:
            st.warning(escape_markdown(f"Orders, {problem.text[0].lower()}{problem.text[1:]}"))
