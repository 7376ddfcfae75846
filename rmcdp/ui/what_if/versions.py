"""The versions of the open day that were tried. All pages share them, so their figures agree."""

import streamlit as st

from rmcdp.analysis.measure import judged_cost
from rmcdp.analysis.what_if.solving import WhatIf
from rmcdp.dayfile.day import Day
from rmcdp.model.plan import Plan
from rmcdp.solvers import search
from rmcdp.ui import session
from rmcdp.ui.solving import GETTING_READY, current_plan, planned_or_failed
from rmcdp.wording.measure import in_brief
from rmcdp.wording.plan_difference import outcome

_MOST_DAYS = 4


def require_what_if() -> WhatIf:
    """Give the day to vary, even one with no plan: that is when one most wants to know what would help."""
    # One container whatever it holds, so that the sliders below keep their place and their focus.
    with st.container():
        day, plan = planned_or_failed()
        if not search.is_ready(day):
            with st.spinner("Starting the search…" if search.is_compiled(day) else GETTING_READY):
                search.load(day)
    return what_if_of(day, plan)


def what_if_of(day: Day, plan: Plan | None) -> WhatIf:
    what_if = _shared(day.model_dump_json(), day, plan)
    if plan is not None:
        what_if.offer(plan)
        session.in_force().note_cost(day, plan)
    return what_if


@st.cache_resource(max_entries=_MOST_DAYS, show_spinner=False)
def _shared(key: str, _day: Day, _plan: Plan | None) -> WhatIf:
    return WhatIf(_day, _plan)


def take_better_plan(day: Day, better: Plan | None) -> None:
    """Accept it and run the page again, unless somebody may rely on the accepted plan or has chosen it."""
    accepted = current_plan(day)
    if accepted is None or better is None or not session.in_force().take_better(day, better):
        return
    session.notify(f"A better plan turned up, with {outcome(day, accepted, better)}. It is now today's plan.")
    st.rerun()


def offer_better_plan(day: Day, better: Plan | None, words: str) -> None:
    """Take it where that does no harm, and otherwise ask. `words` end the notice."""
    take_better_plan(day, better)
    accepted = current_plan(day)
    if better is None or not better.found or (accepted and judged_cost(better) >= judged_cost(accepted)):
        return
    figures = outcome(day, accepted, better) if accepted else in_brief(day, better)
    with st.container(horizontal=True, vertical_alignment="center", key="better-plan"):
        text = f":material/lightbulb: A better plan for today has turned up, with {figures}. {words}"
        st.caption(text, width="content")
        st.button("Use it as today's plan", on_click=session.in_force().choose, args=(day, better), type="tertiary")
