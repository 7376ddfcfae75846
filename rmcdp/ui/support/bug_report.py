"""The versions and the last error, ready to copy."""

import streamlit as st

from rmcdp.store.disk import data_dir
from rmcdp.support.bug_report import bug_report


def report_a_problem() -> None:
    """Draw the report, which is put together only once it is opened."""
    box = st.expander("Report a problem", key="report-a-problem", on_change="rerun")
    if box.open:
        with box:
            details_to_copy()


def details_to_copy() -> None:
    st.caption(
        "Point at the text and press the copy button at its top right. Paste it into your message, and say what you "
        "were doing. rmcdp sends nothing itself. An error may name one of your sites."
    )
    st.code(bug_report(data_dir()), language=None, wrap_lines=True, height=260)
