"""Review: what was promised against what happened, and the times that can be learned from it."""

import streamlit as st

from rmcdp.review.saved import observed_days
from rmcdp.ui.review.days import several_days, this_day
from rmcdp.ui.review.learning import learned_times
from rmcdp.ui.session import view, workspace

TAB, LEARN = "review-tab", "Learned times"

view().note_other_days_drawn()
observed = observed_days(workspace().entries(), workspace().current.draft)
if st.query_params.pop("tab", None) == "learn":
    st.session_state[TAB] = LEARN
day, span, learning = st.tabs(["This day", "Several days", LEARN], key=TAB, on_change="rerun")
if day.open:
    with day:
        this_day(observed)
if span.open:
    with span:
        several_days(observed)
if learning.open:
    with learning:
        learned_times(observed)
