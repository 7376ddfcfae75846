"""Where the saving comes from, solved in the background."""

from collections.abc import Callable

import streamlit as st

from rmcdp.analysis.compare import Gain
from rmcdp.analysis.effort import ShouldStop, usual_effort
from rmcdp.analysis.savings import SavingStep, saving_steps
from rmcdp.charts.savings import savings_figure
from rmcdp.session.jobs import Priority
from rmcdp.ui.jobs import follow, tab_jobs
from rmcdp.ui.what_if.versions import what_if_of
from rmcdp.ui.widgets.chart import chart
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.wording.gain import steps_note

_RUN, _KNOWN = "savings-run", "savings-known"
_MOST_SEARCHES = 9


def steps_finder(gain: Gain) -> Callable[[ShouldStop], list[SavingStep]]:
    """It may be called on any thread. The page and the report share what it finds, so they agree."""
    if st.session_state.get(_KNOWN, (None,))[0] != gain:
        st.session_state[_KNOWN] = gain, []
    known: list[SavingStep] = st.session_state[_KNOWN][1]
    what_if = what_if_of(gain.day, gain.plan)

    def find(should_stop: ShouldStop) -> list[SavingStep]:
        steps = known or saving_steps(gain, usual_effort(gain.day), should_stop, what_if.offer)
        known[:] = known or steps
        return known

    return find


def savings(gain: Gain) -> None:
    find, seconds = steps_finder(gain), _MOST_SEARCHES * (usual_effort(gain.day).seconds or 1)
    job = tab_jobs().job_for(_RUN, gain, lambda job: find(job.should_stop), Priority.LONG)
    follow(job, lambda: (job.seconds / seconds, "Solving the day again for each step…"), "stop-savings")
    steps = job.result()
    if job.stopped and not steps:
        st.button("Solve the steps", on_click=tab_jobs().forget, args=(_RUN,))
        return
    if steps:
        chart(savings_figure(gain, steps), key="savings")
    st.markdown(escape_markdown(steps_note(gain, steps)))
