"""A slider's result in two steps: that of a brief search, and then that of the usual one."""

import streamlit as st

from rmcdp.analysis.effort import FIRST_LOOK, THOROUGH, Effort, slider_effort
from rmcdp.analysis.what_if.changes import Changes
from rmcdp.analysis.what_if.effect import Effect
from rmcdp.analysis.what_if.solving import WhatIf
from rmcdp.session.jobs import BackgroundJob, Priority
from rmcdp.ui.jobs import awaited, tab_jobs

SEARCH_LONGER = "search-longer"
_RUN = "what-if-run"


def effort_wanted(what_if: WhatIf, asked: list[Changes]) -> Effort | None:
    """Say what to search next, the sliders' changes first, or None once all has been searched."""
    if st.session_state.get(SEARCH_LONGER) and what_if.needs(asked[0], THOROUGH):
        return THOROUGH
    effort = slider_effort(what_if.day)
    if any(what_if.needs(changes, effort) for changes in asked):
        return effort
    return None


def first_look(what_if: WhatIf, changes: Changes) -> Effect:
    with awaited():
        return what_if.first_look(changes, FIRST_LOOK)


def search_and_redraw(what_if: WhatIf, asked: list[Changes], effort: Effort) -> None:
    """Holds the page, so call it last. A slider's move cuts it short."""

    def work(job: BackgroundJob[None]) -> None:
        for changes in asked[:1] if effort == THOROUGH else asked:
            what_if.effect(changes, effort, job.should_stop)

    job = tab_jobs().job_for(_RUN, (what_if, asked, effort), work, Priority.REFINING)
    while not job.done(0.01):
        # Streamlit ends a run for a newer one only when the session is used.
        st.session_state.get(_RUN)
    tab_jobs().forget(_RUN)
    job.result()
    st.rerun()
