"""Saying, above every page, that a day is a sample or still has parts of one."""

import datetime

import streamlit as st

from rmcdp.editor.sample_parts import sample_orders, without_sample_orders
from rmcdp.model.faults import counted
from rmcdp.session.workspace import Workspace
from rmcdp.store.set_up import CONFIRMED, STEP
from rmcdp.ui.navigation import page
from rmcdp.ui.orders.editing.inputs import action


def sample_notice(days: Workspace) -> None:
    current = days.current
    draft = current.draft
    left = len(sample_orders(draft))
    if not left and (current.work.memory.get(STEP) or days.has_own_plants(draft)):
        return
    with st.container(key="sample-notice", horizontal=True, vertical_alignment="center"):
        if not left:
            st.markdown(":orange-badge[Sample] The plant and the trucks are still a sample's.", width="content")
            if st.button("Enter mine", key="enter-plants"):
                current.remember(STEP, 1)
                st.switch_page(page("orders"))
            st.button("They are right", type="tertiary", on_click=days.set_preference, args=(CONFIRMED, True))
        elif left < draft.order_count:
            text = f"{counted(left, 'order')} of these {draft.order_count} {'is' if left == 1 else 'are'} a sample's."
            st.markdown(f":orange-badge[Sample] {text}", width="content")
            action(current, "Remove the sample's orders", without_sample_orders)
        else:
            st.markdown(":orange-badge[Sample] This day is only an example. Try anything on it.", width="content")
            if st.button("Start my own day", key="start-own-day"):
                days.new("", datetime.date.today())
                st.switch_page(page("orders"))
