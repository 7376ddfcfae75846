"""Letting one function judge every click, before any callback or page acts on it."""

import functools
import inspect
from collections.abc import Callable
from typing import Any, NamedTuple

import streamlit as st

from rmcdp.ui.internals.guard import lost, or_do_without

_FEATURE = "refuse a click on a page that another tab has put out of date"


class _Action(NamedTuple):
    """What the user did, as the browser sent it."""

    clicked: list[str]
    without_clicks: object
    in_fragment: bool


def watch_clicks(on_draw: Callable[[str], None], admit: Callable[[list[str]], bool]) -> None:
    """Call `on_draw` with the id of each widget that is drawn, and `admit` with those clicked whenever the user acts.

    Clicks that are not admitted are dropped, and what was typed with them is kept. A component's events are not
    clicks: the board judges its own.
    """

    def register_widget(*arguments: Any, **options: Any) -> Any:
        widget = None
        with or_do_without(_FEATURE):
            widget = arguments[1].id
        if widget is not None:
            on_draw(widget)
        return register(*arguments, **options)

    def on_script_will_rerun(*arguments: Any, **options: Any) -> Any:
        action = None
        with or_do_without(_FEATURE):
            action = _action(arguments[1])
        # If the widgets that are drawn go unseen, every click would be refused.
        if action is None or _FEATURE in lost or admit(action.clicked):
            return receive(*arguments, **options)
        receive(arguments[0], action.without_clicks, *arguments[2:], **options)
        if action.in_fragment:
            st.rerun()
        return None

    with or_do_without(_FEATURE):
        from streamlit.runtime.state.session_state import SessionState

        state: Any = SessionState
        # Unwrapped, so that a module that is loaded again replaces its watch.
        register = inspect.unwrap(state.register_widget)
        receive = inspect.unwrap(state.on_script_will_rerun)
        state.register_widget = functools.wraps(register)(register_widget)
        state.on_script_will_rerun = functools.wraps(receive)(on_script_will_rerun)


def _action(sent: Any) -> _Action | None:
    """None for a run that the user did not cause."""
    from streamlit.runtime.scriptrunner import get_script_run_ctx

    context = get_script_run_ctx(suppress_warning=True)
    if sent is None or context is None:
        return None
    clicked = [widget.id for widget in sent.widgets if widget.trigger_value or widget.string_trigger_value.data]
    in_fragment = bool(context.fragment_ids_this_run)
    # A fragment that runs without a click is mostly on a timer.
    if in_fragment and not clicked:
        return None
    return _Action(clicked, type(sent)(widgets=[one for one in sent.widgets if one.id not in clicked]), in_fragment)
