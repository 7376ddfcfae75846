"""The gain at a glance: the headline, the figures, and both days on one clock."""

from html import escape

import streamlit as st

from rmcdp.analysis.compare import Gain
from rmcdp.analysis.money import Rates
from rmcdp.charts.gantt.before_after import Side, before_and_after, rows_that_fit
from rmcdp.model.faults import counted
from rmcdp.ui.widgets.chart import chart
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.wording import gain as wording

_PIXELS = 380
"""What is left of a projector's 1280×720."""
_STYLE = """<style>
.st-key-gain h3 { padding: 0 0 1rem; font-size: 1.45rem; }
.gain-figures { display: flex; flex-wrap: wrap; gap: 0.5rem; margin: 0 !important; padding: 0 !important; }
.gain-figures div { flex: 1; padding: 0.25rem 0.7rem; border: 1px solid rgba(127,140,154,0.35); border-radius: 0.5rem; }
.gain-figures dt, .gain-figures small { font-size: 0.85rem; font-weight: 400; opacity: 0.8; white-space: nowrap; }
.gain-figures dd { margin: 0; white-space: nowrap; line-height: 1.25; }
.gain-figures b { font-size: 1.4rem; font-weight: 600; }
</style>"""


def headline(gain: Gain, rates: Rates) -> None:
    with st.container(key="gain", gap=None):
        st.subheader(escape_markdown(wording.headline(gain, rates)), anchor=False)
        if details := [*wording.details(gain, rates), *_if_worse(gain)]:
            st.markdown(escape_markdown(" ".join(details)))


def _if_worse(gain: Gain) -> list[str]:
    """Why a plan can be worse than first come, first served, and what to do about it."""
    if (gain.judged_cost or 0) >= 0:
        return []
    cause = ["Changes during the day keep the calls few, which can cost waiting."] if gain.day.dispatched else []
    return [*cause, "Solve again, on Plan, looks for a better plan."]


def figures(gain: Gain, rates: Rates) -> None:
    cells = (
        f"<div><dt>{escape(figure.label)}</dt><dd><b>{escape(figure.planned)}</b></dd>"
        f"<dd><small>as booked {escape(figure.booked)}</small></dd></div>"
        for figure in wording.figures(gain, rates)
    )
    st.html(f'{_STYLE}<dl class="gain-figures">{"".join(cells)}</dl>')


def both_days(gain: Gain, rates: Rates) -> None:
    sites, most = [site.site for site in gain.sites], rows_that_fit(_PIXELS)
    sites += [name for name in gain.plan.declined if name not in sites]
    drawing = st.container()
    if len(sites) > most:
        label = f"Show all {counted(len(sites), 'site')}, not only the {most} that wait longest"
        sites = sites if st.toggle(label, key="all-sites") else sites[:most]
    booked = Side("As booked" if gain.booked.found else "As booked: no plan", gain.day, gain.booked)
    if sites:
        with drawing:
            chart(before_and_after(booked, Side("This plan", gain.day, gain.plan), sites, _PIXELS), key="both-days")
    st.caption(escape_markdown("\n".join(filter(None, [wording.worst_hit(gain), *wording.footnotes(gain, rates)]))))
