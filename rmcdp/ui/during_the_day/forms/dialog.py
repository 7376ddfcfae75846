"""The dialog that a click on a truck, an order or a plant opens: what it is doing, and what can happen to it."""

from collections.abc import Callable
from typing import Literal, NamedTuple

import streamlit as st

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.extras import contact, driver_name, order_label
from rmcdp.dispatch.events.stamps import without_unmade_loads
from rmcdp.store.news import News
from rmcdp.ui import session
from rmcdp.ui.during_the_day.clock.ticking import keep_time
from rmcdp.ui.during_the_day.forms.doubts import SecondLook
from rmcdp.ui.during_the_day.forms.form import FORM, EventReader, Form
from rmcdp.ui.during_the_day.forms.order_events import order_events
from rmcdp.ui.during_the_day.forms.plant_events import plant_events
from rmcdp.ui.during_the_day.forms.truck_events import truck_events
from rmcdp.ui.during_the_day.live_day import SET_THE_TIME, LiveDay, faults_shown
from rmcdp.ui.during_the_day.summaries import pour_summary, truck_summary
from rmcdp.ui.solving import current_plan
from rmcdp.ui.tabs.following import rerun_if_behind
from rmcdp.ui.widgets.text import escape_markdown

_OPEN = "live-open-forms"


class Subject(NamedTuple):
    kind: Literal["truck", "order", "plant"]
    name: str | int
    """A truck's is its number."""


class _Contents(NamedTuple):
    title: str
    summary: str
    events: dict[str, Callable[[Form], EventReader]]
    day: Day
    """That which the events change. As on the whiteboard, the subject's overdue loads have not left."""


def open_forms(live: LiveDay, subject: Subject, event: str | None = None) -> None:
    """Have `forms_dialog` show these forms, until one is recorded or the dialog is closed."""
    live.start_afresh(FORM)
    st.session_state[_OPEN] = live.key(FORM), subject, event


def forms_dialog(live: LiveDay) -> None:
    key, subject, event = st.session_state.get(_OPEN, (None, None, None))
    if key == live.key(FORM) and (contents := _contents(live, subject)):
        st.dialog(escape_markdown(contents.title), width="medium", on_dismiss=_close)(_forms)(subject, event)


def _close() -> None:
    st.session_state.pop(_OPEN, None)


def _contents(live: LiveDay, subject: Subject) -> _Contents | None:
    """None if it has gone from the day."""
    day, state = live.day, live.state
    if subject.kind == "truck" and (truck := state.trucks.get(int(subject.name))):
        title, events = driver_name(day, truck.number), truck_events(truck, state.loads)
        return _Contents(title, truck_summary(day, truck), events, day)
    if subject.kind == "order" and (pour := next((one for one in state.pours if one.site.name == subject.name), None)):
        site, day = pour.site, without_unmade_loads(day, live.plan, state.now, lambda load: load.site == subject.name)
        lines = contact(site), pour_summary(day, pour), site.note and f"Note: {site.note}"
        return _Contents(order_label(site), "\n".join(filter(None, lines)), order_events(day, pour), day)
    if subject.kind == "plant" and (plant := next((one for one in day.plants if one.name == subject.name), None)):
        day = without_unmade_loads(day, live.plan, state.now, lambda load: load.plant == subject.name)
        return _Contents(plant.name, "", plant_events(plant), day)
    return None


def _forms(subject: Subject, event: str | None) -> None:
    live = _as_it_stands_now()
    is_recorded = live is not None and st.session_state.get(_OPEN, (None,))[0] != live.key(FORM)
    if live is None or is_recorded or (contents := _contents(live, subject)) is None:
        st.rerun()
    if contents.summary:
        st.markdown(escape_markdown(contents.summary))
    if live.now is None:
        st.info(SET_THE_TIME, icon=":material/schedule:")
        return
    titles = list(contents.events)
    first = event if event in titles else titles[0] if len(titles) == 1 else None
    if title := st.pills("What happened?", titles, default=first, key=live.key(FORM, "title")):
        _record(live, Form(live, contents.day, title), contents.events[title])


def _as_it_stands_now() -> LiveDay | None:
    """A dialog runs by itself while the page stands still, but the clock goes on."""
    rerun_if_behind()
    session.view().catch_up(News.ANY)
    keep_time(at_once=True)
    day = session.current_day()
    return LiveDay(day, plan) if day and (plan := current_plan(day)) else None


def _record(live: LiveDay, form: Form, draw: Callable[[Form], EventReader]) -> None:
    second_look = SecondLook(form.key())
    with st.form(form.key(), border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        change = draw(form)
        sent = st.form_submit_button("Record", type="primary")
    if sent or second_look.insisted:
        with faults_shown():
            label, changed = change()
            if second_look.passes(form.doubts):
                live.change(label, changed, FORM)
