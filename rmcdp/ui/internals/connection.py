"""Knowing whether a browser tab is still open."""

from collections.abc import Callable

from rmcdp.ui.internals.guard import or_do_without

_FEATURE = "end the searches of a tab that is closed"


def connection_check() -> Callable[[], bool]:
    """Give a function that tells, on any thread, whether this tab is still connected. In doubt, it is."""
    server, session_id = None, ""
    with or_do_without(_FEATURE):
        from streamlit import runtime
        from streamlit.runtime.scriptrunner import get_script_run_ctx

        context = get_script_run_ctx()
        if context is not None and runtime.exists():
            server, session_id = runtime.get_instance(), context.session_id

    def is_connected() -> bool:
        with or_do_without(_FEATURE):
            return server is None or server.is_active_session(session_id)
        return True

    return is_connected
