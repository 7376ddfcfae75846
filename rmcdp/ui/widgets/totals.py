"""A plan's headline figures."""

import re
from typing import Literal

import streamlit as st

from rmcdp.analysis.measure import measure_of
from rmcdp.dayfile.day import Day
from rmcdp.model.clock import DAY_MINUTES, clock
from rmcdp.model.faults import counted
from rmcdp.model.plan import Plan
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.wording.measure import amount, listed
from rmcdp.wording.totals import made_of, quality, quality_in_full

_COMPACT = """<style>
[class*="st-key-totals"] [data-testid="stMetric"] > div { padding: 0.4rem 0.8rem; }
[class*="st-key-totals"] [data-testid="stMetricValue"] { font-size: 1.55rem; line-height: 1.25; padding: 0; }
</style>"""
_MOST_DECLINED_NAMED = 12


def totals(day: Day, plan: Plan, against: Plan | None = None, *, key: str = "plan") -> None:
    """Show one row of figures, each with its change from the plan `against`. `key` tells rows on a page apart."""
    other = against if against and against.found else None
    measure, fleet = measure_of(day), day.fleet_size
    orders = len(plan.deliveries) + len(plan.declined)

    def figure(label: str, value: str, field: str, unit: str = " min", more_is: Literal["good", "bad"] = "bad") -> None:
        change = (getattr(plan, field) or 0) - (getattr(other, field) or 0) if other else None
        next(columns).metric(
            label,
            value,
            None if change is None else f"{change:+,}{unit}" if change else f"0{unit}",
            delta_color="off" if not change else "normal" if more_is == "good" else "inverse",
            delta_arrow="auto" if change else "off",
            border=True,
        )

    st.html(_COMPACT)
    with st.container(key=f"totals-of-{key}", gap="xxsmall"):
        columns = iter(st.columns([1, 1, 1, 1, 1, 1.15, 1.6], gap="xsmall"))
        figure("Waiting", f"{plan.waiting_minutes:,} min", "waiting_minutes")
        figure("Late starts", f"{plan.delay_minutes:,} min", "delay_minutes")
        figure("Idle mid-pour", f"{plan.idle_minutes:,} min", "idle_minutes")
        figure("Sites on time", f"{plan.sites_on_time} of {orders}", "sites_on_time", "", "good")
        figure("Trucks used", f"{plan.trucks_used}{f' of {fleet:,}' if fleet else ''}", "trucks_used", "")
        figure("Last truck back", _last_back(plan), "last_back")
        weighted = plan.status != "optimal" and measure == "weighted waiting"
        next(columns).metric(
            "How good (weighted minutes)" if weighted else "How good",
            re.sub(r"(points? )?of best", r":small[\g<0>]", quality(day, plan)),
            help=quality_in_full(day, plan),
            border=True,
            height="stretch",
        )
        if parts := made_of(day, plan):
            st.markdown(f"**Cost: {amount(measure, plan.cost)}** :gray[= {parts}]")
        if plan.declined:
            names = escape_markdown(listed(plan.declined, most=_MOST_DECLINED_NAMED))
            st.markdown(f":red[**{counted(len(plan.declined), 'order')} declined,** with no delivery:] {names}")


def _last_back(plan: Plan) -> str:
    if plan.last_back is None:
        return "–"
    days, rest = divmod(plan.last_back, DAY_MINUTES)
    return clock(rest) + (f" :small[+{days} day]" if days else "")
