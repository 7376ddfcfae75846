"""Asking once more about a form whose times look mistyped."""

from collections.abc import Sequence

import streamlit as st

from rmcdp.ui.widgets.text import escape_markdown


class SecondLook:
    """A form keeps what was sent, so it can be read again on the run in which the user insists."""

    def __init__(self, form_key: str) -> None:
        self._key = f"{form_key}-anyway"
        self.insisted = bool(st.session_state.get(self._key))

    def passes(self, doubts: Sequence[str]) -> bool:
        """Say whether to go ahead. If not, show the doubts and a button to overrule them."""
        if self.insisted or not doubts:
            return True
        with st.container(horizontal=True, vertical_alignment="center"):
            text = f"**Not recorded yet.** {escape_markdown(' '.join(doubts))} Correct it if that is a slip."
            st.warning(text, icon=":material/help:")
            st.button("Record it anyway", key=self._key)
        return False
