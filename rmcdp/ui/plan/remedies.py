"""The remedies on offer, looked for in the background while the dispatcher reads the plan."""

import streamlit as st

from rmcdp.analysis.remedies import LEAST_GAIN, Remedy, find_remedies
from rmcdp.model.day import Day
from rmcdp.model.plan import Plan
from rmcdp.ui import session, solving
from rmcdp.ui.background import Task
from rmcdp.ui.kept_task import drop_task, task_for
from rmcdp.ui.navigation import page
from rmcdp.ui.text import plain

_SEARCH = "mends-search"


def remedies(day: Day, plan: Plan) -> None:
    task = task_for(_SEARCH, (day, plan), lambda task: find_remedies(day, plan, should_stop=task.should_stop))
    with st.container(key="mends"):
        if not task.done():
            _looking(task)
        elif offers := task.result():
            _offer(day, offers)
        else:
            st.markdown(f"No small change that was tried would surely save {LEAST_GAIN} min or more.")
            st.page_link(page("what_if"), label="Try a faster plant or other changes", icon=":material/tune:")


def stop_looking() -> None:
    """Leave the processor to a solve, whose plan will need remedies of its own."""
    drop_task(_SEARCH)


@st.fragment(run_every=1)
def _looking(task: Task[list[Remedy]]) -> None:
    if task.done():
        st.rerun()
    st.markdown(":gray[Trying an earlier opening, one more truck and other times for the sites…]")


def _offer(day: Day, offers: list[Remedy]) -> None:
    for number, (column, remedy) in enumerate(zip(st.columns(3), offers, strict=False)):
        with column.container(border=True, height="stretch", gap="xsmall"):
            st.markdown(f"**{plain(remedy.action)}:** {remedy.result}")
            st.caption(_basis(remedy), width="stretch")
            st.space("stretch")
            st.button("Apply", key=f"mend-{number}", on_click=_apply, args=(day, remedy))
    note = "Each was checked by solving, on its own: the gains do not add up."
    if offers[0].kind == "replan":
        note += " The others are counted on top of the better plan."
    st.caption(note)


def _basis(remedy: Remedy) -> str:
    total = f"The day's waiting becomes {remedy.plan.waiting_minutes:,} min."
    if remedy.kind == "replan":
        return f"Same orders, same plant. {total}"
    return f"{total} {'Both plans are proved best.' if remedy.proved else 'Best plans found, not proved best.'}"


def _apply(day: Day, remedy: Remedy) -> None:
    if session.current_day() != day or solving.running(day):
        session.notify("The day has changed meanwhile, so the mend was not applied.")
        return
    session.set_day(remedy.day, remedy.plan)
    calls = " During the day lists whom to call." if day.now else ""
    undo = " Undo is on the Orders page." if remedy.day != day and not day.now else ""
    session.notify(f"Applied. {remedy.text}.{calls}{undo}")
