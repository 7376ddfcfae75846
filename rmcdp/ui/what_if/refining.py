"""A slider's result in two steps: at once today's plan repaired, and then the searched one."""

import streamlit as st

from rmcdp.analysis.changes import Changes
from rmcdp.analysis.effort import THOROUGH, Effort, usual_effort
from rmcdp.analysis.whatif import WhatIf
from rmcdp.ui.background import Task
from rmcdp.ui.kept_task import drop_task, task_for

SEARCH_LONGER = "search-longer"
_RUN = "what-if-run"


def effort_wanted(what_if: WhatIf, asked: list[Changes]) -> Effort | None:
    """None once all that is asked has been searched. The sliders' changes come first."""
    if st.session_state.get(SEARCH_LONGER) and what_if.needs(asked[0], THOROUGH):
        return THOROUGH
    effort = usual_effort(what_if.day)
    if any(what_if.needs(changes, effort) for changes in asked):
        return effort
    drop_task(_RUN)
    return None


def start_search(what_if: WhatIf, asked: list[Changes], effort: Effort) -> Task[None]:
    """It runs while the first look is drawn."""

    def work(task: Task[None]) -> None:
        for changes in asked[:1] if effort == THOROUGH else asked:
            what_if.effect(changes, effort, task.should_stop)

    return task_for(_RUN, (what_if, asked, effort), work)


def redraw_when_done(task: Task[None]) -> None:
    """Holds the page, so call it last. A slider's move cuts it short."""
    while not task.done(0.01):
        # Streamlit ends a run for a newer one only when the session is used.
        st.session_state.get(_RUN)
    drop_task(_RUN)
    task.result()
    st.rerun()
