"""The Undo button. Every page's goes back through the same history, and says what it takes back."""

from collections.abc import Callable

import streamlit as st

from rmcdp.model.faults import shortened
from rmcdp.store.history import Step
from rmcdp.ui import session
from rmcdp.ui.widgets.text import escape_markdown

_LONGEST_LABEL = 40


def undo_button(key: str, on_undone: Callable[[Step], None] | None = None) -> None:
    """Draw the button. `on_undone` is called with the step once that has been taken back."""
    view, step = session.view(), session.workspace().current.last_step
    if step is None:
        st.button("Undo", key=key, icon=":material/undo:", disabled=True)
        return

    def undo() -> None:
        if view.undo(step) and on_undone:
            on_undone(step)

    label = "Undo: " + escape_markdown(shortened(step.label, _LONGEST_LABEL))
    whole_label = escape_markdown(step.label) if len(step.label) > _LONGEST_LABEL else None
    st.button(label, key=key, icon=":material/undo:", help=whole_label, on_click=undo)
