"""The bottleneck and the remedies on offer, looked for in the background while the dispatcher reads the plan."""

import streamlit as st

from rmcdp.analysis.causes.bottleneck import find_bottleneck
from rmcdp.analysis.causes.remedies import EFFORT, LEAST_GAIN, Remedy, find_help
from rmcdp.analysis.measure import judged_cost
from rmcdp.analysis.what_if.solving import WhatIf
from rmcdp.dayfile.day import Day
from rmcdp.model.plan import Plan
from rmcdp.session.jobs import BackgroundJob, Priority
from rmcdp.ui import session, solving
from rmcdp.ui.jobs import redraw_when_done, tab_jobs
from rmcdp.ui.navigation import page
from rmcdp.ui.what_if.versions import take_better_plan, what_if_of
from rmcdp.ui.widgets.rates import saved_rates
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.wording.bottleneck import bottleneck_sentence, remedy_action, remedy_basis, remedy_result

_SEARCH = "mends-search"


def bottleneck_line(day: Day, plan: Plan) -> None:
    """Name the bottleneck. It starts a search, so it is only for the accepted plan of the open day.

    When the search ends it draws the page again, which brings the remedies.
    """
    if not plan.waiting_minutes and not plan.declined:
        on_time = "every truck arrives when it is wanted"
        st.markdown(f"As planned, {on_time}." if day.spread else f"No site waits: {on_time}.")
    elif (job := _job(day, plan)).done():
        take_better_plan(day, what_if_of(day, plan).best_known())
        _show_bottleneck(job, plan)
    else:
        redraw_when_done(job, lambda: _show_bottleneck(job, plan))


def remedies(day: Day, plan: Plan) -> None:
    job = _job(day, plan)
    with st.container(key="mends"):
        if not job.done():
            st.markdown(":gray[Trying small changes, such as one more truck and other times for the sites…]")
        elif offers := job.result():
            _offer(day, offers)
        else:
            tried = "such as one more truck or another time for a site"
            st.markdown(f"None of the changes tried, {tried}, would surely save {LEAST_GAIN} min or more.")
            st.page_link(page("what_if"), label="Try a faster plant or other changes", icon=":material/tune:")


def _job(day: Day, plan: Plan) -> BackgroundJob[list[Remedy]]:
    what_if = what_if_of(day, plan)
    return tab_jobs().job_for(_SEARCH, (day, plan), lambda job: _work(job, what_if, plan), Priority.ADVICE)


def _work(job: BackgroundJob[list[Remedy]], what_if: WhatIf, plan: Plan) -> list[Remedy]:
    found = find_bottleneck(what_if, EFFORT, job.should_stop)
    # A better plan is not spoken of while later searches can still change what it gains.
    if found and judged_cost(found.today) == judged_cost(plan):
        job.report(found)
    found, offers = find_help(what_if, plan, EFFORT, job.should_stop)
    if found:
        job.report(found)
    return offers


def _show_bottleneck(job: BackgroundJob[list[Remedy]], plan: Plan) -> None:
    if found := job.progress:
        st.markdown(escape_markdown(bottleneck_sentence(found, plan, saved_rates())))
    else:
        st.markdown(":gray[Solving again to find the bottleneck…]")


def _offer(day: Day, offers: list[Remedy]) -> None:
    for number, (column, remedy) in enumerate(zip(st.columns(3), offers, strict=False)):
        with column.container(border=True, height="stretch", gap="xsmall"):
            action, result = remedy_action(remedy), remedy_result(day, remedy, saved_rates())
            st.markdown(f"**{escape_markdown(action)}:** {escape_markdown(result)}")
            st.caption(remedy_basis(remedy), width="stretch")
            st.space("stretch")
            st.button("Apply", key=f"mend-{number}", on_click=_apply, args=(day, remedy))
    note = "Each was checked by solving, on its own: the gains do not add up."
    if offers[0].kind == "replan":
        note += " The others are counted on top of the better plan."
    st.caption(note)


def _apply(day: Day, remedy: Remedy) -> None:
    if session.current_day() != day or solving.running(day):
        session.notify("The day has changed meanwhile, so nothing was applied.")
        return
    session.set_day(f'remedy "{remedy_action(remedy)}"', remedy.day, remedy.plan)
    calls = " During the day lists whom to call." if day.now else ""
    undo = " Undo is on the Orders page." if not day.now else ""
    session.notify(f"Applied. {remedy_action(remedy)}: {remedy_result(day, remedy, saved_rates())}.{calls}{undo}")
