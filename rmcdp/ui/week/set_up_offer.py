"""On the Set-up page: offering a change to the coming days."""

from functools import partial

import streamlit as st

from rmcdp.editor.sample_parts import is_sample
from rmcdp.model.faults import counted
from rmcdp.session.titles import short_date
from rmcdp.session.workspace import Workspace
from rmcdp.store.memory import SET_UP_BEFORE
from rmcdp.ui.week.steps import attempt, say_refusal
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.week.booked_day import BookedDay
from rmcdp.week.order_book import OrderBook
from rmcdp.week.set_up import days_to_offer, set_up_change, share_set_up

_NEW_DAYS = ""
_CHANGES_NAMED = 4
# It keeps to the foot of the window, where it is seen from any table and moves none.
_STYLE = """<style>
[data-testid="stLayoutWrapper"]:has(> .st-key-set-up-offer) { position: sticky; bottom: 0.5rem; z-index: 100; }
.st-key-set-up-offer { max-height: 35vh; overflow-y: auto; background: Canvas; box-shadow: 0 2px 14px #0006; }
</style>"""


def set_up_offer(days: Workspace) -> None:
    """Draw the offer, if the open day's set-up has a change that some coming day lacks."""
    current = days.current
    if not current.work.memory.get(SET_UP_BEFORE) or any(fault.table != "rows" for fault in current.reading.problems):
        return
    # What is tried out on a sample is not meant for the firm's own days.
    change = None if is_sample(current.draft) else set_up_change(current.work)
    coming = {day.key: day for day in days_to_offer(OrderBook(days), change)} if change else {}
    if change is None or not coming:
        # Days that are begun from now on have the change already.
        current.remember(SET_UP_BEFORE, None)
        return
    lines = change.in_words()
    more = f"; and {counted(len(lines) - _CHANGES_NAMED, 'more change')}" if len(lines) > _CHANGES_NAMED else ""
    later = [key for key, day in coming.items() if day.date.isoformat() >= (current.draft.date or "")]
    choice_key = f"set-up-days-{current.key}-{list(coming)}"

    def share() -> str:
        chosen = st.session_state[choice_key]
        return share_set_up(days, [key for key in chosen if key != _NEW_DAYS], for_new_days=_NEW_DAYS in chosen)

    st.html(_STYLE)
    with st.container(key="set-up-offer", border=True, gap="xsmall"):
        st.markdown(
            f"**Does this hold for other days too?** {escape_markdown('; '.join(lines[:_CHANGES_NAMED]) + more)}"
        )
        say_refusal()
        with st.container(horizontal=True, vertical_alignment="center"):
            st.pills(
                "Days",
                [*coming, _NEW_DAYS],
                selection_mode="multi",
                default=[*later, _NEW_DAYS],
                format_func=lambda key: _label(coming[key], list(coming.values())) if key else "Days begun later",
                label_visibility="collapsed",
                key=choice_key,
            )
            st.button("Change these days", type="primary", on_click=attempt, args=(share,))
            st.button("Only this day", on_click=attempt, args=(partial(share_set_up, days, [], for_new_days=False),))
            if len(coming) > 1:
                st.button("Untick all", type="tertiary", on_click=st.session_state.update, args=({choice_key: []},))


def _label(day: BookedDay, coming: list[BookedDay]) -> str:
    same_date = [other for other in coming if other.date == day.date]
    which = f" ({same_date.index(day) + 1}. {escape_markdown(day.work.draft.name)})" if len(same_date) > 1 else ""
    return short_date(day.date) + which
