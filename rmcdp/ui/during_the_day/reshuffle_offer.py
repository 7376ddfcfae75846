"""Offering a better plan than the one that was pushed along. It is looked for in the background."""

from typing import NamedTuple

import streamlit as st

from rmcdp.dayfile.day import Day
from rmcdp.dispatch.now.passing_time import moved_on, offers_still_hold
from rmcdp.dispatch.replanning.calls import whom_in_words
from rmcdp.dispatch.replanning.reshuffle import better_reshuffle
from rmcdp.model.plan import Plan
from rmcdp.session.jobs import BackgroundJob, Priority
from rmcdp.solvers import search
from rmcdp.ui import session
from rmcdp.ui.during_the_day.clock.ticking import run_again_after
from rmcdp.ui.during_the_day.live_day import LiveDay
from rmcdp.ui.jobs import tab_jobs
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.wording.plan_difference import plan_difference
from rmcdp.wording.totals import has_all_left

RESHUFFLE_SEARCH = "reshuffle-search"
_BASIS, _LOOK_AGAIN = "reshuffle-basis", "reshuffle-look-again"


class _Basis(NamedTuple):
    """What the search began from."""

    day: Day
    plan: Plan


def reshuffle_offer(live: LiveDay) -> None:
    if not live.has_changed or has_all_left(live.plan) or not search.is_compiled(live.day):
        return
    basis = st.session_state.get(_BASIS)
    if basis is None or not offers_still_hold(basis, _found(), live.day, live.plan):
        basis = st.session_state[_BASIS] = _Basis(live.day, live.plan)
    told = live.told(basis.day)

    def look(_: BackgroundJob[Plan | None]) -> Plan | None:
        reshuffle = better_reshuffle(basis.day, basis.plan, told)
        return reshuffle.plan if reshuffle else None

    job = tab_jobs().job_for(RESHUFFLE_SEARCH, basis, look, Priority.ADVICE)
    if not job.done():
        st.session_state.pop(_LOOK_AGAIN, None)
        _redraw_if_found(job)
    elif has_offer(live):
        _offer(live, *moved_on(basis.day, _found()[0], live.now))


def has_offer(live: LiveDay) -> bool:
    """Whether a better plan has been found that can still be taken."""
    basis, found = st.session_state.get(_BASIS), _found()
    if basis is None or not found or not live.has_changed:
        return False
    return offers_still_hold(basis, found, live.day, live.plan)


@st.fragment
def _redraw_if_found(job: BackgroundJob[Plan | None]) -> None:
    """Most searches find nothing, and then the page is left in peace. One that is behind another tab redraws anyway."""
    if not (st.session_state.pop(_LOOK_AGAIN, False) and job.done()):
        run_again_after(1, "reshuffle", _LOOK_AGAIN)
    elif _found() and not session.view().is_behind():
        st.rerun()


def _found() -> list[Plan]:
    job = tab_jobs().find(RESHUFFLE_SEARCH)
    return [plan] if job and job.done() and not job.cancelled and (plan := job.result()) else []


def _offer(live: LiveDay, day: Day, better: Plan) -> None:
    gain = escape_markdown(plan_difference(day, live.plan, better))
    now, then = ([*sites, *drivers] for sites, drivers in (live.open_calls, live.calls(better)))
    calls = f"You would call {whom_in_words(then)}" + (f", in place of {whom_in_words(now)}" if now else "")
    with st.container(border=True, horizontal=True, vertical_alignment="center", wrap=False, key="live-reshuffle"):
        st.markdown(f":material/alt_route: **You could reshuffle the loads:** {gain}. {calls}.", width="stretch")
        if st.button("Reshuffle", help="Until you press this, the plan only has its times pushed along."):
            live.adopt("reshuffle", day, better, "reshuffle")
