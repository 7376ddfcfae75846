"""All that the editor takes from inside Streamlit. Its version is capped, and the browser tests cover both."""

import functools
from typing import Any

from streamlit.elements.widgets import data_editor
from streamlit.runtime.scriptrunner import get_script_run_ctx

MARK = "~"
"""In the key of each of the editor's own tables and boxes."""


def sent_by_browser() -> dict[str, str]:
    """Widgets' text by key, also that of widgets which a restarted server has not drawn yet."""
    context = get_script_run_ctx()
    states = context.session_state.get_widget_states() if context else []
    return {state.id.split("-", 2)[-1]: state.string_value for state in states if MARK in state.id}


def identify_tables_by_key() -> None:
    """A table that can grow is otherwise drawn anew whenever its data changes, and loses the cell being typed in."""
    module: Any = data_editor
    usual = module.compute_and_register_element_id
    if hasattr(usual, "__wrapped__"):
        return

    @functools.wraps(usual)
    def element_id(*arguments: Any, **options: Any) -> str:
        identity = {"key_as_main_identity": True} if MARK in (options.get("user_key") or "") else {}
        return usual(*arguments, **options | identity)

    module.compute_and_register_element_id = element_id
