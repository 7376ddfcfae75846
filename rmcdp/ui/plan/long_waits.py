"""Above the chart: a long idle spell in a pour and a site that waits unfairly long, each with its mend."""

import streamlit as st

from rmcdp.analysis.causes.long_waits import Mend, Solve, fairer, long_idles, longest_wait, shorten_idles, unfair_wait
from rmcdp.dayfile.day import Day
from rmcdp.model.clock import wall_clock
from rmcdp.model.faults import counted
from rmcdp.model.plan import Delivery, Load, Plan
from rmcdp.session.jobs import BackgroundJob, Priority
from rmcdp.solvers import search
from rmcdp.solvers.api import solve
from rmcdp.solvers.registry import DEFAULT_SOLVER
from rmcdp.ui.jobs import awaited, redraw_when_done, tab_jobs
from rmcdp.ui.widgets.board.steps import Steps
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.wording.measure import listed

_MEND_SECONDS, _ROUND_SECONDS = 3, 1
_IDLES_NAMED = 3
FAIRER_SEARCH = "fairer-search"


def long_waits(steps: Steps, *, fairness: bool = True) -> bool:
    """Whether there was anything to show."""
    idles, worst = long_idles(steps.day, steps.plan), unfair_wait(steps.plan) if fairness else None
    # One container whatever it holds, so that the board below keeps its place.
    with st.container(horizontal=True, vertical_alignment="center", gap="medium", key="long-waits"):
        if idles:
            _idles(steps, idles)
        if worst:
            _unfair(steps, worst)
    return bool(idles or worst)


def _solver(seconds: float, job: BackgroundJob[Mend | None] | None = None) -> Solve:
    def solved(day: Day, start: Plan) -> Plan:
        solver = DEFAULT_SOLVER if search.is_compiled(day) else "priority"
        return solve(day, solver, seconds, start_from=start, should_stop=job.should_stop if job else None)

    return solved


def _idles(steps: Steps, idles: list[Load]) -> None:
    named = [f"{load.site} ({load.waited} min from {wall_clock(load.unload_start - load.waited)})" for load in idles]
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False, key="long-holes"):
        heading = "A pour stands idle" if len({load.site for load in idles}) == 1 else "Pours stand idle"
        st.markdown(f":red[**{heading}:**] {escape_markdown(listed(named, most=_IDLES_NAMED))}.", width="stretch")
        about = "Plans again with idle time mid-pour counting for more. Some pours then start later."
        if not st.button("Keep pours going", key="close-holes", help=about):
            return
        with awaited(), st.spinner("Planning…"):
            mend = shorten_idles(steps.day, steps.plan, _solver(_MEND_SECONDS))
    if mend is None:
        steps.refuse(
            "No plan with less idle time was found. A pin, or too few trucks, may force it.", "Nothing changed."
        )
    else:
        steps.keep(_idle_change(steps.day, mend.day), *mend, same_weights=False)


def _idle_change(day: Day, changed: Day) -> str:
    limited = day.sites != changed.sites
    weight = f"an idle minute mid-pour now counts {changed.gap_weight} times"
    return f"{weight}, and each order has a limit on it" if limited else weight


def _unfair(steps: Steps, worst: Delivery) -> None:
    day, plan = steps.day, steps.plan

    def look(job: BackgroundJob[Mend | None]) -> Mend | None:
        return fairer(day, plan, _solver(_ROUND_SECONDS, job))

    job = tab_jobs().job_for(FAIRER_SEARCH, (day, plan), look, Priority.ADVICE)
    text = (
        f":red[**{escape_markdown(worst.site)} waits far longer than the rest:**] "
        f"{worst.waiting_minutes:,} of the {plan.waiting_minutes:,} min."
    )
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False, key="unfair"):
        if not job.done():
            st.markdown(f"{text} :gray[Looking for a fairer plan…]", width="stretch")
            redraw_when_done(job)
        elif (mend := job.result()) is None:
            st.markdown(f"{text} No fairer plan was found.", width="stretch")
        else:
            st.markdown(f"{text} {_offer(plan, mend.plan)}", width="stretch")
            pairs = zip(day.sites, mend.day.sites, strict=True)
            sites = listed([new.name for old, new in pairs if new.priority > old.priority])
            if st.button("Use fairer plan", key="use-fairer", help=escape_markdown(f"Raises the priority of {sites}.")):
                steps.keep(f"raised the priority of {sites}", *mend, same_weights=False)


def _offer(plan: Plan, fair: Plan) -> str:
    more = fair.waiting_minutes - plan.waiting_minutes
    price = [f"{abs(more):,} min {'less' if more < 0 else 'more'} in all"]
    if (trucks := fair.trucks_used - plan.trucks_used) > 0:
        price.append(f"{counted(trucks, 'truck')} more")
    return f"Fairer: nobody waits over {longest_wait(fair).waiting_minutes:,} min, for {listed(price)}."
