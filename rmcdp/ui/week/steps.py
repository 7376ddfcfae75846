"""Carrying out a click that changes saved days, saying how it went, and taking it back."""

from collections.abc import Callable

import streamlit as st

from rmcdp.model.faults import InputError, shortened
from rmcdp.session.workspace import Workspace
from rmcdp.ui import session
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.week import changes

_REFUSAL = "week-refusal"
_LONGEST_LABEL = 50


def attempt(change: Callable[[], str]) -> None:
    """Make a change that gives a sentence about itself. A refusal stays on the page until the next click."""
    forget_refusal()
    try:
        session.notify(change())
    except InputError as error:
        st.session_state[_REFUSAL] = " ".join(fault.message for fault in error.faults)


def forget_refusal() -> None:
    st.session_state.pop(_REFUSAL, None)


def last_refusal() -> None:
    # Always there, so that a form below keeps its place and its focus.
    with st.container(key="week-refusal-place"):
        say_refusal()


def say_refusal() -> None:
    if refusal := st.session_state.get(_REFUSAL):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.error(escape_markdown(refusal), icon=":material/error:")
            st.button("OK", on_click=forget_refusal)


def week_undo_button(days: Workspace) -> None:
    """Draw the Undo that goes back through this page's steps, whichever days they changed."""
    steps = days.folder.shared_steps().steps
    if not steps:
        st.button("Undo", key="week-undo", icon=":material/undo:", disabled=True)
        return
    step = steps[-1]
    label = "Undo: " + escape_markdown(shortened(step.label, _LONGEST_LABEL))
    st.button(
        label, key="week-undo", icon=":material/undo:", on_click=attempt, args=(lambda: changes.undo(days, step),)
    )
