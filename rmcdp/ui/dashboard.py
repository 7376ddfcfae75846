"""The script that Streamlit runs for every page."""

import streamlit as st

from rmcdp.model.faults import InputError
from rmcdp.ui.during_the_day.clock.ticking import keep_time_on_any_page
from rmcdp.ui.frame import frame
from rmcdp.ui.navigation import all_pages
from rmcdp.ui.review.finding import has_something_to_review
from rmcdp.ui.widgets.text import escape_markdown

# An emoji, because Streamlit fetches a Material page icon from the internet.
st.set_page_config(page_icon="🚚", layout="wide")
current = st.navigation(all_pages(lists_review=has_something_to_review()), position="top")
st.set_page_config(page_title=f"{current.title} · rmcdp")
frame(shows_plan=current.url_path not in ("orders", "set-up"))
try:
    keep_time_on_any_page(current.url_path)
    current.run()
except InputError as error:
    st.error(escape_markdown(str(error)))
