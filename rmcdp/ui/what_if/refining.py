"""A slider's result in two steps: that of a brief search, and then that of the usual one."""

import time

import streamlit as st

from rmcdp.analysis.effort import THOROUGH, Effort, first_effort, usual_effort
from rmcdp.analysis.what_if.changes import Changes
from rmcdp.analysis.what_if.effect import Effect
from rmcdp.analysis.what_if.solving import WhatIf
from rmcdp.ui.background import Task
from rmcdp.ui.kept_task import drop_task, task_for

SEARCH_LONGER = "search-longer"
_RUN = "what-if-run"
_DRAWING_SECONDS = 0.08
"""For the first look to reach the screen before the search takes a core."""


def effort_wanted(what_if: WhatIf, asked: list[Changes]) -> Effort | None:
    """None once all that is asked has been searched. The sliders' changes come first."""
    if st.session_state.get(SEARCH_LONGER) and what_if.needs(asked[0], THOROUGH):
        return THOROUGH
    effort = usual_effort(what_if.day)
    if any(what_if.needs(changes, effort) for changes in asked):
        return effort
    drop_task(_RUN)
    return None


def first_look(what_if: WhatIf, changes: Changes) -> Effect:
    effort = first_effort(what_if.day)
    if what_if.needs(changes, effort):
        drop_task(_RUN)
    return what_if.first_look(changes, effort)


def search_and_redraw(what_if: WhatIf, asked: list[Changes], effort: Effort) -> None:
    """Holds the page, so call it last. A slider's move cuts it short."""

    def work(task: Task[None]) -> None:
        time.sleep(_DRAWING_SECONDS)
        for changes in asked[:1] if effort == THOROUGH else asked:
            what_if.effect(changes, effort, task.should_stop)

    task = task_for(_RUN, (what_if, asked, effort), work)
    while not task.done(0.01):
        # Streamlit ends a run for a newer one only when the session is used.
        st.session_state.get(_RUN)
    drop_task(_RUN)
    task.result()
    st.rerun()
