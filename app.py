"""The dashboard, for `streamlit run app.py` and for `rmcdp`.

Its script is not this file: beside a pages/ folder, Streamlit would skip it on a first visit to a page's address.
"""

import streamlit as st

from rmcdp.ui.hosting import DASHBOARD, folder_stamp_route, guards, lifespan, show_crash_notice

app = st.App(
    DASHBOARD,
    lifespan=lifespan,
    routes=[folder_stamp_route()],
    middleware=guards(),
    on_script_error=show_crash_notice,
)
