"""What is said once the last truck is back."""

import streamlit as st

from rmcdp.ui.during_the_day.live_day import LiveDay
from rmcdp.ui.during_the_day.summaries import day_summary
from rmcdp.ui.navigation import page


def day_over(live: LiveDay) -> None:
    if live.state.is_over:
        with st.container(border=True, horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(f"**The day is over.** {day_summary(live.day, live.state)}", width="stretch")
            st.page_link(page("review"), label="Review the day")
