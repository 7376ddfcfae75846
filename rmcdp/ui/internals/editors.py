"""Keeping what is being typed into the Orders page's tables and boxes."""

import functools
import inspect
from typing import Any

from rmcdp.ui.internals.guard import or_do_without

MARK = "~"
"""In the key of each of the editor's own tables and boxes."""


def sent_by_browser() -> dict[str, str]:
    """Return widgets' text by key, also that of widgets which a restarted server has not drawn yet."""
    with or_do_without("take the first edit of a tab that was left open through a restart"):
        from streamlit.runtime.scriptrunner import get_script_run_ctx

        context = get_script_run_ctx()
        states = context.session_state.get_widget_states() if context else []
        return {state.id.split("-", 2)[-1]: state.string_value for state in states if MARK in state.id}
    return {}


def identify_tables_by_key() -> None:
    """Keep a growing table from being drawn anew when its data changes, which loses the cell being typed in."""
    with or_do_without("keep the cursor in a table whose rows change"):
        from streamlit.elements.widgets import data_editor

        module: Any = data_editor
        # Unwrapped, so that a module that is loaded again replaces its wrapper.
        usual = inspect.unwrap(module.compute_and_register_element_id)

        @functools.wraps(usual)
        def element_id(*arguments: Any, **options: Any) -> str:
            if MARK in (options.get("user_key") or "") and "key_as_main_identity" in options:
                options["key_as_main_identity"] = True
            return usual(*arguments, **options)

        module.compute_and_register_element_id = element_id
