"""Letting one function judge every click, before any callback or page acts on it.

Streamlit has no public way to do so. Its version is capped, and tests/ui/test_two_tabs.py covers this.
"""

import functools
from collections.abc import Callable
from typing import Any

import streamlit as st
from streamlit.proto.WidgetStates_pb2 import WidgetState, WidgetStates
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.state.session_state import SessionState


def watch_clicks(on_draw: Callable[[str], None], admit: Callable[[list[str]], bool]) -> None:
    """Call `on_draw` with the id of each widget that is drawn, and `admit` with those clicked whenever the user acts.

    Clicks that are not admitted are dropped, and what was typed with them is kept. A component's events are not
    clicks: the board judges its own.
    """
    state: Any = SessionState
    # Unwrapped, so that a module that is loaded again replaces its watch.
    register = getattr(state.register_widget, "__wrapped__", state.register_widget)
    receive = getattr(state.on_script_will_rerun, "__wrapped__", state.on_script_will_rerun)

    @functools.wraps(register)
    def register_widget(self: SessionState, metadata: Any, user_key: str | None) -> Any:
        on_draw(metadata.id)
        return register(self, metadata, user_key)

    @functools.wraps(receive)
    def on_script_will_rerun(self: SessionState, sent: WidgetStates | None, **options: Any) -> None:
        context = get_script_run_ctx(suppress_warning=True)
        in_fragment = bool(context and context.fragment_ids_this_run)
        clicked = [widget.id for widget in sent.widgets if _is_click(widget)] if sent else []
        # A fragment that runs without a click is mostly on a timer.
        if sent is None or context is None or (in_fragment and not clicked) or admit(clicked):
            receive(self, sent, **options)
            return
        receive(self, WidgetStates(widgets=[widget for widget in sent.widgets if not _is_click(widget)]), **options)
        if in_fragment:
            st.rerun()

    state.register_widget, state.on_script_will_rerun = register_widget, on_script_will_rerun


def _is_click(widget: WidgetState) -> bool:
    return bool(widget.trigger_value or widget.string_trigger_value.data)
