"""The line that says whether the day holds if every will-call rings. It is worked out in the background."""

import streamlit as st

from rmcdp.analysis.effort import Effort, usual_effort
from rmcdp.analysis.will_calls import HARMLESS_WAITING, WillCallOutlook, expected_work, holds, will_call_outlook
from rmcdp.dayfile.day import Day
from rmcdp.model.plan import Plan
from rmcdp.session.jobs import BackgroundJob, Priority
from rmcdp.ui.jobs import redraw_when_done, tab_jobs
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.wording.will_calls import if_all_comes, will_call_answer

_SEARCH = "will-call-search"
_LEAST_SECONDS = 1.5
_HELP = (
    "The day was planned again with each will-call at its expected time, and a full load more for each “+” order. "
    f"It holds if that plan has at most {HARMLESS_WAITING} min more waiting in all, though its loads may be arranged "
    "differently. Your plan is not changed."
)


def will_call_line(day: Day, plan: Plan) -> None:
    """Show nothing on a day with no will-call and no "plus" order."""
    work = expected_work(day)
    if not work:
        return

    def look(job: BackgroundJob[WillCallOutlook]) -> WillCallOutlook:
        effort = Effort(seconds=max(_LEAST_SECONDS, usual_effort(day).seconds or 0))
        return will_call_outlook(day, plan, effort, should_stop=job.should_stop)

    job = tab_jobs().job_for(_SEARCH, (day, plan), look, Priority.ADVICE)
    with st.container(key="will-call-line"):
        if job.done():
            outlook = job.result()
            colour = "green" if holds(plan, outlook.own_fleet) else "red"
            answer = escape_markdown(will_call_answer(day, outlook))
            st.markdown(f":{colour}[**{if_all_comes(work)},**] {answer}", help=_HELP)
        else:
            st.markdown(f"**{if_all_comes(work)}:** :gray[working out whether the day still holds…]")
            redraw_when_done(job)
