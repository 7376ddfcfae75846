"""Every solver on the open day, with a typed loading order beside them."""

from dataclasses import replace

import streamlit as st

from rmcdp.analysis.compare import best_plan, run_solvers
from rmcdp.analysis.effort import Effort
from rmcdp.charts.gantt.sites import site_gantt
from rmcdp.charts.style import clock_window, site_numbers
from rmcdp.dayfile.day import Day
from rmcdp.model.faults import InputError, counted
from rmcdp.model.plan import Plan
from rmcdp.session.jobs import BackgroundJob, Priority
from rmcdp.solvers import search
from rmcdp.solvers.registry import SOLVERS
from rmcdp.solvers.sequence import Score, parse_sequence, score_sequence, sequence_of, why_no_sequence
from rmcdp.ui.jobs import follow, tab_jobs
from rmcdp.ui.solving import GETTING_READY
from rmcdp.ui.what_if.versions import offer_better_plan
from rmcdp.ui.widgets.chart import gantt_chart
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.ui.widgets.text_table import text_table
from rmcdp.wording.solvers import TODAYS_PLAN, TYPED_ORDER, solver_note, solver_rows

_RUN = "compare-run"
_SECONDS = (1, 2, 5, 10, 30, 60)
_FAULTS_SHOWN = 5


def solver_table(day: Day, today: Plan) -> None:
    """Holds the page until the solvers have ended, so draw it last."""
    bar, table, notes = st.container(), st.empty(), st.container()
    with st.container(horizontal=True):
        chooser = st.container()
        seconds = st.selectbox(
            "Time for each solver", _SECONDS, 1, "{} s".format, "compare-seconds", width=160, persist_state="session"
        )
    drawing = st.container()
    typed = _typed_order(day, today)
    job = tab_jobs().job_for(_RUN, (day, seconds), lambda job: _work(job, day, Effort(seconds)), Priority.LONG)

    def plans() -> dict[str, Plan]:
        return {TODAYS_PLAN: today} | {SOLVERS[plan.solver].label: plan for plan in job.progress or ()}

    def status() -> tuple[float, str]:
        with table:
            text_table(solver_rows(day, plans(), typed))
        done = len(job.progress or ())
        return done / len(SOLVERS), f"{done} of {len(SOLVERS)} solvers" if search.is_compiled() else GETTING_READY

    with bar:
        follow(job, status, key="stop-comparing")
    job.result()
    status()
    with notes:
        _notes(day, plans(), job.stopped)
    found = {label: plan for label, plan in plans().items() if plan.found}
    found |= {TYPED_ORDER: typed.plan} if typed and typed.plan else {}
    if label := chooser.segmented_control("Show the chart of", list(found), key="compare-chart"):
        with drawing:
            on_one_clock = replace(site_gantt(day, found[label]), window=clock_window(*found.values()))
            gantt_chart(on_one_clock, "compared-gantt", 340)


def _work(job: BackgroundJob[None], day: Day, effort: Effort) -> None:
    plans: list[Plan] = []
    for plan in run_solvers(day, effort, job.should_stop):
        plans.append(plan)
        job.report(tuple(plans))


def _notes(day: Day, plans: dict[str, Plan], stopped: bool) -> None:
    st.caption(escape_markdown(solver_note(day, plans)))
    if stopped:
        st.button("Run all solvers again", on_click=tab_jobs().forget, args=(_RUN,))
    offer_better_plan(day, best_plan(plans.values()), "")


def _typed_order(day: Day, today: Plan) -> Score | None:
    if reason := why_no_sequence(day):
        st.caption(reason)
        return None
    example = sequence_of(day, today)
    if not example:
        return None
    with st.container(key="typed-order", gap="xsmall"):
        text = st.text_input(
            "Score your own loading order",
            placeholder="One order number or name for each load, with commas: "
            + ", ".join(map(str, example[:8]))
            + "…",
            help="Loads go back to back from opening time, in the order that you type.",
            key=f"loading-order-{hash(day)}",
            persist_state="session",
        )
        score = _score(day, text) if text.strip() else None
        with st.expander("Order numbers, and today's loading order to start from"):
            numbers = site_numbers(day)
            left = ((delivery.site, example.count(numbers[delivery.site])) for delivery in today.deliveries)
            st.caption(
                escape_markdown(
                    "; ".join(f"{numbers[site]} = {site} ({counted(loads, 'load')})" for site, loads in left)
                )
            )
            st.code(", ".join(map(str, example)), language=None, wrap_lines=True)
    return score


def _score(day: Day, text: str) -> Score | None:
    try:
        score = score_sequence(day, parse_sequence(day, text))
    except InputError as error:
        st.error(_listed([fault.message for fault in error.faults]))
        return None
    st.markdown(
        f"Your order: **{score.waiting_minutes:,} min** of site waiting, **{score.queue_minutes:,} min** of truck "
        f"queueing, **{counted(score.broken_gaps, 'cold joint')}**."
    )
    if score.faults:
        st.warning(_listed(list(score.faults)))
    return score


def _listed(faults: list[str]) -> str:
    more = [f"… and {len(faults) - _FAULTS_SHOWN} more."] if len(faults) > _FAULTS_SHOWN else []
    return escape_markdown("\n".join(faults[:_FAULTS_SHOWN] + more))
