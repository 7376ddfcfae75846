"""A plan's headline figures."""

from typing import Literal

import streamlit as st

from rmcdp.model.clock import DAY_MINUTES, clock
from rmcdp.model.day import Day
from rmcdp.model.plan import Plan

_COMPACT = """<style>
[class*="st-key-totals"] [data-testid="stMetric"] > div { padding: 0.4rem 0.8rem; }
[class*="st-key-totals"] [data-testid="stMetricValue"] { font-size: 1.55rem; line-height: 1.25; padding: 0; }
</style>"""


def totals(day: Day, plan: Plan, against: Plan | None = None, *, key: str = "plan") -> None:
    """One row of figures; with `against`, each shows its change from that plan. `key` tells rows on a page apart."""
    other = against if against and against.found else None
    back = plan.last_back or 0
    fleet = f" of {day.plant.trucks:,}" if day.plant.trucks else ""

    def figure(label: str, value: str, field: str, unit: str = " min", more_is: Literal["good", "bad"] = "bad") -> None:
        change = (getattr(plan, field) or 0) - (getattr(other, field) or 0) if other else None
        st.metric(
            label,
            value,
            None if change is None else f"{change:+,}{unit}" if change else f"0{unit}",
            delta_color="off" if not change else "normal" if more_is == "good" else "inverse",
            delta_arrow="auto" if change else "off",
            border=True,
        )

    st.html(_COMPACT)
    with st.container(key=f"totals-of-{key}"):
        columns = iter(st.columns([1, 1, 1, 1, 1, 1.15, 1.6], gap="xsmall"))
        with next(columns):
            figure("Waiting", f"{plan.waiting_minutes:,} min", "waiting_minutes")
        with next(columns):
            figure("Late starts", f"{plan.delay_minutes:,} min", "delay_minutes")
        with next(columns):
            figure("Idle mid-pour", f"{plan.idle_minutes:,} min", "idle_minutes")
        with next(columns):
            figure("Sites on time", f"{plan.sites_on_time} of {len(plan.deliveries)}", "sites_on_time", "", "good")
        with next(columns):
            figure("Trucks used", f"{plan.trucks_used}{fleet}", "trucks_used", "")
        with next(columns):
            days = back // DAY_MINUTES
            figure(
                "Last truck back", clock(back % DAY_MINUTES) + (f" :small[+{days} day]" if days else ""), "last_back"
            )
        with next(columns):
            weighted = plan.status != "optimal" and plan.cost != plan.waiting_minutes
            st.metric(
                "How good (weighted minutes)" if weighted else "How good",
                quality(plan).replace("of best", ":small[of best]"),
                help=_quality_in_full(plan),
                border=True,
                height="stretch",
            )


def quality(plan: Plan) -> str:
    if plan.status == "optimal":
        return "Proved best"
    return f"Within {plan.cost - plan.lower_bound:,} min of best"


def _quality_in_full(plan: Plan) -> str:
    weighted = plan.cost != plan.waiting_minutes
    measure = "weighted waiting" if weighted else "waiting"
    weights = f" With priorities and the gap weight counted, this plan has {plan.cost:,} min." if weighted else ""
    if plan.status == "optimal":
        return f"No plan that keeps the rules has less {measure}.{weights}"
    return (
        f"No plan that keeps the rules has less than {plan.lower_bound:,} min of {measure}.{weights} "
        "This one may already be the best; solving for longer narrows the range."
    )
