"""Today's plan and the changed one, together."""

from functools import lru_cache

import streamlit as st

from rmcdp.analysis.changes import AS_TODAY
from rmcdp.analysis.effect import Effect
from rmcdp.analysis.sliders import describe
from rmcdp.analysis.tables import site_rows
from rmcdp.charts.gantt import gantt
from rmcdp.charts.style import clock_window
from rmcdp.ui.chart import chart
from rmcdp.ui.text import plain
from rmcdp.ui.text_table import text_table
from rmcdp.ui.totals import totals

_GANTT_PIXELS = 170
# Building the two charts is most of the work of going back to an earlier value.
_gantt = lru_cache(maxsize=64)(gantt)


def verdict(effect: Effect) -> None:
    with st.container(key="verdict", gap=None):
        if effect.changes == AS_TODAY:
            st.markdown("**Move a slider to see what it would change.**")
        elif effect.after.found:
            colour = "green" if effect.change is None or effect.change < 0 else "red" if effect.change else "gray"
            st.markdown(f":{colour}[**{plain(effect.verdict)}**]")
        else:
            st.markdown(":red[**No plan with these settings.**]")
        st.caption(plain(" ".join([f"{describe(effect.day, effect.changes)}.", *effect.remarks])))


def both_plans(effect: Effect) -> None:
    before, after = effect.before, effect.after
    if effect.changed_day is None or not after.found:
        st.error(plain(after.reason or ""), icon=":material/block:")
    elif after.deliveries:
        totals(effect.changed_day, after, against=before, key="what-if")
    for warning in after.warnings:
        st.warning(plain(warning), icon=":material/warning:")
    window = clock_window(before, after)
    charts, sites = st.columns([3, 1], gap="medium")
    for title, day, plan in (("With the changes", effect.changed_day, after), ("Today", effect.day, before)):
        if day and plan.deliveries:
            with charts.container(gap=None):
                st.markdown(f"**{title}** &ensp; :gray[{plan.waiting_minutes:,} min of waiting]")
                chart(_gantt(day, plan, window=window, height=_GANTT_PIXELS), key=f"gantt-{title}")
    if effect.change is not None:
        with sites.container(gap="xsmall", key="sites"):
            st.markdown("**Who gains or loses**")
            if rows := site_rows(effect):
                text_table(rows)
            else:
                st.caption("Every site waits as long as today.")
