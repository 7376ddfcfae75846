"""Today's plan and the changed one, together."""

from dataclasses import replace
from functools import lru_cache

import streamlit as st

from rmcdp.analysis.what_if.changes import AS_TODAY
from rmcdp.analysis.what_if.effect import Effect
from rmcdp.charts.gantt.before_after import Side, before_and_after, rows_that_fit
from rmcdp.charts.gantt.html import STYLE, gantt_html
from rmcdp.charts.gantt.sites import site_gantt
from rmcdp.charts.style import Window, clock_window
from rmcdp.dayfile.day import Day
from rmcdp.model.amounts import round_up
from rmcdp.model.plan import Plan
from rmcdp.ui.widgets.chart import chart
from rmcdp.ui.widgets.rates import saved_rates
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.ui.widgets.text_table import text_table
from rmcdp.ui.widgets.totals import totals
from rmcdp.wording import effect as wording
from rmcdp.wording.changes import describe
from rmcdp.wording.measure import no_plan

_GANTT_PIXELS = 250
"""What is left of a screen of 1280×720."""
_CHANGES_PIXELS = 300
_MOST_GANTT_ROWS = 24
# Half the page has no room for every hour's label, or for numbers on the bars.
_HALF_WIDTH = """<style>
.st-key-both-plans .static-chart .tick:nth-child(odd) span { display: none; }
.st-key-both-plans .static-chart .bar { color: transparent; }
.st-key-both-plans .static-chart .legend { flex-wrap: wrap; gap: 4px 12px; }
</style>"""


def verdict(effect: Effect, searching: bool) -> None:
    with st.container(key="verdict", gap=None):
        if effect.changes == AS_TODAY:
            st.markdown("**Move a slider to see what it would change.**")
        elif searching:
            st.markdown(f":gray[**{escape_markdown(wording.first_look(effect))}**]")
        elif effect.after.found:
            colour = "green" if effect.change is None or effect.change < 0 else "red" if effect.change else "gray"
            st.markdown(f":{colour}[**{escape_markdown(wording.verdict(effect))}**]")
        else:
            st.markdown(f":red[**{no_plan(effect.after)} with these settings.**]")
        what = f"{describe(effect.day, effect.changes, effect.changed_day)}."
        remarks = [] if searching else [wording.in_money(effect, saved_rates()), *wording.remarks(effect)]
        st.caption(escape_markdown(" ".join(filter(None, [what, *remarks]))))


def both_plans(effect: Effect, searching: bool) -> None:
    before, after = effect.before, effect.after
    if effect.changed_day is None or not after.found:
        (st.info if searching else st.error)(
            "Looking for a plan…" if searching else escape_markdown(after.reason or "")
        )
    else:
        totals(effect.changed_day, after, against=before, key="what-if")
    for warning in after.warnings:
        st.warning(escape_markdown(warning), icon=":material/warning:")
    with st.container(gap=None, key="both-plans"):
        (_gantts if len(effect.day.sites) <= _MOST_GANTT_ROWS else _greatest_changes)(effect)
    if effect.change is not None:
        with st.container(gap="xsmall", key="sites", width=600):
            st.markdown(f"**Who gains or loses{', as planned' * bool(effect.day.spread)}**")
            if rows := wording.site_rows(effect):
                text_table(rows)
            else:
                st.caption("Every site waits as long as today.")


def _gantts(effect: Effect) -> None:
    first, last = clock_window(effect.before, effect.after)
    # To a whole hour, so that today's chart seldom has to be drawn again.
    window = first, round_up(last, 60)
    st.html(STYLE)
    st.html(_HALF_WIDTH)
    sides = ("Today", effect.day, effect.before), ("With the changes", effect.changed_day, effect.after)
    for column, (title, day, plan) in zip(st.columns(2), sides, strict=True):
        if day and plan.deliveries:
            with column.container(gap=None, key="todays-plan" if title == "Today" else "changed-plan"):
                st.markdown(
                    f"**{title}** &ensp; :gray[{plan.waiting_minutes:,} min of {'planned ' * bool(day.spread)}waiting]"
                )
                st.html(_gantt(day, plan, window))


# Building the two charts is most of the work of going back to an earlier value.
@lru_cache(maxsize=64)
def _gantt(day: Day, plan: Plan, window: Window) -> str:
    return gantt_html(replace(site_gantt(day, plan), window=window), _GANTT_PIXELS)


def _greatest_changes(effect: Effect) -> None:
    """Two whole charts of a large day would fill several screens."""
    sites = sorted(effect.sites, key=lambda site: (-abs(site.change), -max(site.minutes)))[
        : rows_that_fit(_CHANGES_PIXELS)
    ]
    if sites:
        today = Side("Today", effect.day, effect.before)
        changed = Side("With the changes", effect.changed_day or effect.day, effect.after)
        with st.container(key="changed-plan"):
            chart(before_and_after(today, changed, [site.site for site in sites], _CHANGES_PIXELS), key="changes")
        st.caption(f"The {len(sites)} sites whose waiting changes most, and then those that wait longest.")
