"""The Plan page's first screen: the solver's controls, notices, the totals and the Gantt chart."""

import time

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from rmcdp.analysis.simulation import most_at_risk
from rmcdp.charts.gantt.sites import site_gantt
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.pours import unsent_orders
from rmcdp.dispatch.expected_orders import will_call_orders
from rmcdp.model.faults import counted
from rmcdp.model.plan import Plan
from rmcdp.solvers import search
from rmcdp.solvers.jit.availability import numba_loads
from rmcdp.solvers.registry import SOLVERS
from rmcdp.ui import session, solving
from rmcdp.ui.navigation import page
from rmcdp.ui.plan.controls import chosen_settings, controls
from rmcdp.ui.plan.long_waits import long_waits
from rmcdp.ui.plan.plant_choice import chosen_plant, plant_choice
from rmcdp.ui.widgets.board.moves import lift_without_a_plan
from rmcdp.ui.widgets.board.steps import steps_for
from rmcdp.ui.widgets.board.view import chart_or_board, view_choice
from rmcdp.ui.widgets.call_in import drivers_not_called
from rmcdp.ui.widgets.chart import gantt_chart
from rmcdp.ui.widgets.rates import saved_rates
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.ui.widgets.totals import totals
from rmcdp.wording.plan_difference import plan_difference
from rmcdp.wording.totals import in_money, truck_hours

_PREVIEW_AFTER_SECONDS = 0.7
_PREVIEW_EVERY_SECONDS = 2
_GANTT_PIXELS = 518
"""What is left of a screen of 1366×768."""
_NOTICE_PIXELS, _NOTE_PIXELS, _LONG_WAITS_PIXELS = 62, 30, 52
_OUT_OF_DATE = "**This plan is out of date:** the orders or the set-up have changed since it was made."


def planner(day: Day) -> tuple[Plan, DeltaGenerator]:
    """Return the day's accepted plan, and the place for its bottleneck. Without such a plan the page ends here."""
    plan, stale = session.in_force().plan(day), session.in_force().out_of_date(day)
    if not (plan or stale or solving.running(day) or solving.failure(day)):
        solving.start(day, chosen_settings())
    run = solving.running(day)

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        status = st.container()
        plant_choice(day)
        controls(day, stale=stale is not None, busy=run is not None)
    if run:
        body = st.empty()
        # A plan that is out of date is not shown meanwhile, as it would be taken for the new one.
        if plan:
            with body.container(gap="xsmall"):
                _overview(day, plan)
        with status:
            solving.finish(run, None if plan else _Preview(body, run))
        st.rerun()

    # Everything that comes and goes has a container that stays, so that the board is not built anew.
    with st.container(gap="xsmall"):
        with st.container(gap="xsmall"):
            if failed := solving.failure(day):
                solving.show_failure(failed, "The plan below still stands." if plan else "")
            taken = _NOTICE_PIXELS * bool(failed) + (_notices(day, plan) + _offer_worse(day, plan) if plan else 0)
        if plan is None:
            status.page_link(page("orders"), label="Go to the orders", icon=":material/edit_note:")
            if failed and (freer := lift_without_a_plan(day, failed)):
                session.set_day("lifting of pins", freer)
                solving.start(freer, chosen_settings())
                st.rerun()
            if stale:
                advice = "" if failed else " Press **Update the plan** to catch up."
                st.warning(f"{_OUT_OF_DATE}{advice}", icon=":material/history:")
                _overview(*stale, taken + _NOTICE_PIXELS)
            st.stop()
        status.markdown(_summary(day, plan))
        line = _accepted(day, plan, taken)
    solving.prepare_search(day)
    return plan, line


def _accepted(day: Day, plan: Plan, taken: int) -> DeltaGenerator:
    """`taken`: the pixels of the first screen that notices have used. Returns the place for the bottleneck."""
    totals(day, plan, key="gantt")
    taken += _NOTE_PIXELS * _money_and_hours(day, plan)
    steps = steps_for(day, plan)
    taken += _LONG_WAITS_PIXELS * long_waits(steps)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        line = st.container()
        view_choice(day)
    at_risk = {site.site for site in most_at_risk(day, plan)}
    chart_or_board(steps, height=_chart_height(plan, taken), key="gantt", at_risk=at_risk)
    return line


def _overview(day: Day, plan: Plan, taken: int = 0, key: str = "gantt") -> None:
    """Of a plan that cannot be moved: one that is out of date, or the best so far."""
    totals(day, plan, key=key)
    gantt_chart(site_gantt(day, plan, chosen_plant(day)), key, _chart_height(plan, taken))


def _money_and_hours(day: Day, plan: Plan) -> bool:
    """Whether there was anything to show."""
    paid = escape_markdown(in_money(day, plan, saved_rates()))
    parts = [*([f"**{paid}**"] if paid else []), *(f":gray[{hours}]" for hours in truck_hours(day, plan))]
    # The place is kept in any case, so that the board below is not built anew.
    place = st.empty()
    if parts:
        place.markdown(" · ".join(parts))
    return bool(parts)


def _chart_height(plan: Plan, taken: int) -> int:
    taken += _NOTE_PIXELS * bool(plan.declined)
    return max(_GANTT_PIXELS - taken, _GANTT_PIXELS * 3 // 4)


def _summary(day: Day, plan: Plan) -> str:
    solver = SOLVERS[plan.solver].label if plan.solver in SOLVERS else plan.solver
    volume = round(sum(load.volume for load in plan.loads), 2)
    will_calls = len(will_call_orders(day))
    held = len(unsent_orders(day)) - will_calls
    parts = [
        f"{counted(len(plan.loads), 'load')}, {volume:,.12g} {day.volume_unit}",
        *([f"{counted(held, 'order')} on hold"] if held else []),
        *([counted(will_calls, "will-call")] if will_calls else []),
        f"planned by {escape_markdown(solver)}" + (f" in {plan.seconds:.1f} s" if plan.seconds >= 0.05 else ""),
    ]
    return f":gray[{' · '.join(parts)} ·] [Print](#papers)"


def _notices(day: Day, plan: Plan) -> int:
    """Returns the height that they take."""
    for warning in plan.warnings:
        st.warning(escape_markdown(warning), icon=":material/warning:")
    if not_called := drivers_not_called(day, plan):
        st.warning(f"{not_called} [Send the call-in again](#papers).", icon=":material/call:")
    height = _NOTICE_PIXELS * (len(plan.warnings) + bool(not_called))
    if session.in_force().is_stand_in and plan.status != "optimal" and numba_loads():
        if search.is_ready(day):
            st.info("The search is ready. Press **Solve again** to look for a better plan than this first one.")
        else:
            _getting_ready(day)
        return height + _NOTICE_PIXELS
    if plan.note:
        st.caption(escape_markdown(plan.note))
    return height + _NOTE_PIXELS * bool(plan.note)


def _offer_worse(day: Day, plan: Plan) -> int:
    """Returns the height that it takes."""
    if (worse := session.in_force().worse_plan(plan)) is None:
        return 0
    with st.container(horizontal=True, vertical_alignment="center", key="worse-plan"):
        found = f"{SOLVERS[worse.solver].label} found a worse plan: {plan_difference(day, plan, worse)}"
        st.info(f"**Your plan is kept.** {escape_markdown(found)}.", icon=":material/verified:")
        if st.button("Use it anyway", key="use-worse"):
            session.in_force().choose(day, worse)
            st.rerun()
        st.button("Dismiss", type="tertiary", on_click=session.in_force().forget_worse_plan)
    return _NOTICE_PIXELS


@st.fragment(run_every=1)
def _getting_ready(day: Day) -> None:
    if search.is_ready(day):
        st.rerun()
    text = f"This is a first plan, by the Priority solver. {solving.GETTING_READY} **{search.progress(day):.0%} done.**"
    st.info(text, icon=":material/hourglass_top:")


class _Preview:
    """Draws the best plan so far now and then, so that a long solve is not a blank page."""

    def __init__(self, slot: DeltaGenerator, run: solving.Run) -> None:
        self.slot, self.day = slot, run.basis.day
        self.next_at = time.monotonic() + _PREVIEW_AFTER_SECONDS - run.job.seconds
        self.cost: float | None = None

    def __call__(self, best: Plan) -> None:
        if time.monotonic() >= self.next_at and (self.cost is None or best.likely_cost < self.cost):
            with self.slot.container(gap="xsmall"):
                _overview(self.day, best, key=f"best-so-far-{best.likely_cost}")
            self.next_at, self.cost = time.monotonic() + _PREVIEW_EVERY_SECONDS, best.likely_cost
