"""Compare: what the plan gains over taking the orders as booked, where that comes from, and how the solvers do."""

import streamlit as st

from rmcdp.analysis.compare import gain_of
from rmcdp.ui.compare.how_it_works import how_it_works
from rmcdp.ui.compare.picture import both_days, figures, headline
from rmcdp.ui.compare.player import player, press_play
from rmcdp.ui.compare.savings import savings
from rmcdp.ui.compare.solvers import solver_table
from rmcdp.ui.compare.will_it_hold import will_it_hold
from rmcdp.ui.solving import require_plan
from rmcdp.ui.what_if.versions import take_better_plan, what_if_of
from rmcdp.ui.widgets.rates import rates_button, saved_rates
from rmcdp.ui.widgets.report import report_button

TAB = "compare-tab"


def play() -> None:
    st.session_state[TAB] = "Playback"
    press_play()


with st.container():
    day, plan = require_plan()
take_better_plan(day, what_if_of(day, plan).best_known())
gain, rates = gain_of(day, plan), saved_rates()
views = {
    "Both days": lambda: both_days(gain, rates),
    "Playback": lambda: player(gain),
    "Where the saving comes from": lambda: savings(gain),
    "Solvers": lambda: solver_table(day, plan),
    "Will it hold?": lambda: will_it_hold(day, plan),
    "How it works": lambda: how_it_works(day, plan),
}

with st.container(gap="xsmall"):
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        headline(gain, rates)
        st.button("Play", on_click=play, type="primary", icon=":material/play_arrow:")
        rates_button(day)
        report_button(day, plan)
    figures(gain, rates)
    # Only the open tab is drawn, as two of them solve.
    for tab, draw in zip(st.tabs(list(views), key=TAB, on_change="rerun"), views.values(), strict=True):
        if tab.open:
            with tab:
                draw()
