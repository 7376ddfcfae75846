"""A plan's headline figures."""

import re
from collections.abc import Callable

import streamlit as st

from rmcdp.analysis.measure import ON_TIME_MINUTES, is_judged_on_the_road, judged_waiting, sites_on_time
from rmcdp.dayfile.day import Day
from rmcdp.model.clock import DAY_MINUTES, clock
from rmcdp.model.faults import counted
from rmcdp.model.plan import Plan
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.wording.measure import listed
from rmcdp.wording.totals import quality, quality_with_formula

_COMPACT = """<style>
[class*="st-key-totals"] [data-testid="stMetric"] > div { padding: 0.4rem 0.8rem; }
[class*="st-key-totals"] [data-testid="stMetricValue"] { font-size: 1.55rem; line-height: 1.25; padding: 0; }
</style>"""
_MOST_DECLINED_NAMED = 12


def totals(day: Day, plan: Plan, against: Plan | None = None, *, key: str = "plan") -> None:
    """Show one row of figures, each with its change from the plan `against`. `key` tells rows on a page apart."""
    other = against if against and against.found else None
    fleet = day.fleet_size
    orders = len(plan.deliveries) + len(plan.declined)

    def figure(label: str, value: str, count: Callable[[Plan], int], unit: str = " min", about: str = "") -> None:
        change = count(plan) - count(other) if other else None
        next(columns).metric(
            label,
            value,
            None if change is None else f"{change:+,}{unit}" if change else f"0{unit}",
            delta_color="off" if not change else "normal" if count is sites_on_time else "inverse",
            delta_arrow="auto" if change else "off",
            help=about or None,
            border=True,
        )

    st.html(_COMPACT)
    with st.container(key=f"totals-of-{key}", gap="xxsmall"):
        on_the_road = is_judged_on_the_road(plan)
        columns = iter(st.columns([1.6 if on_the_road else 1, 1, 1, 1.1, 1, 1.1, 1.5], gap="xsmall"))
        waiting = f"{plan.waiting_minutes:,} min"
        if on_the_road and (other is None or is_judged_on_the_road(other)):
            figure("Waiting", f"{waiting} :small[likely {judged_waiting(plan):,}]", judged_waiting, " min likely")
        else:
            figure("Waiting", waiting, lambda either: either.waiting_minutes)
        figure("Late starts", f"{plan.delay_minutes:,} min", lambda either: either.delay_minutes)
        figure("Idle mid-pour", f"{plan.idle_minutes:,} min", lambda either: either.idle_minutes)
        on_time = f"Pours that start within {ON_TIME_MINUTES} min of the requested time."
        figure("Sites on time", f"{sites_on_time(plan)} of {orders}", sites_on_time, "", on_time)
        of_fleet = f" of {fleet:,}" if fleet else ""
        figure("Trucks used", f"{plan.trucks_used}{of_fleet}", lambda either: either.trucks_used, "")
        figure("Last truck back", _last_back(plan), lambda either: either.last_back or 0)
        next(columns).metric(
            "How good",
            re.sub(r"of best|on paper|plus buffers|left to plan", r":small[\g<0>]", quality(plan)),
            help=quality_with_formula(day, plan),
            border=True,
            height="stretch",
        )
        if plan.declined:
            names = escape_markdown(listed(plan.declined, most=_MOST_DECLINED_NAMED))
            st.markdown(f":red[**{counted(len(plan.declined), 'order')} declined,** with no delivery:] {names}")


def _last_back(plan: Plan) -> str:
    if plan.last_back is None:
        return "–"
    days, rest = divmod(plan.last_back, DAY_MINUTES)
    return clock(rest) + (f" :small[+{days} day]" if days else "")
