"""Waiting by site, the longest first."""

import plotly.graph_objects as go

from rmcdp.charts.bars import IDLE, LATE_START, Span, bars, points
from rmcdp.charts.style import escape, figure_of, new_layout, row_axis, site_labels
from rmcdp.dayfile.day import Day
from rmcdp.model.plan import Plan

_THICKNESS = 0.65


def waiting_by_site(day: Day, plan: Plan, *, plant: str | None = None) -> go.Figure:
    """Sites that do not wait are left out."""
    served = (delivery for delivery in plan.deliveries if any(plant in (None, load.plant) for load in delivery.loads))
    waiting = sorted(
        (delivery for delivery in served if delivery.waiting_minutes), key=lambda delivery: -delivery.waiting_minutes
    )
    late, idle = [], []
    for row, delivery in enumerate(waiting):
        minutes = f"{delivery.delay_minutes} min late, {delivery.idle_minutes} min idle mid-pour"
        hover = f"<b>{escape(delivery.site)}</b><br>{minutes}"
        if delivery.delay_minutes:
            late.append(Span(row, 0, delivery.delay_minutes, _THICKNESS, hover))
        if delivery.idle_minutes:
            idle.append(Span(row, delivery.delay_minutes, delivery.waiting_minutes, _THICKNESS, hover))
    totals = [delivery.waiting_minutes for delivery in waiting]
    texts = [f"\u2002{minutes:,} min" for minutes in totals]
    sums = points("Waiting", totals, range(len(waiting)), "text", text=texts, textposition="middle right")
    traces = [bars("Late start", late, LATE_START), bars("Idle mid-pour", idle, IDLE), sums | {"showlegend": False}]
    layout = new_layout(60 + len(waiting) * (28 if len(waiting) <= 10 else 18))
    layout["showlegend"] = True
    labels, longest = site_labels(day), max(totals, default=1)
    row_axis(layout, [labels[delivery.site] for delivery in waiting])
    layout["xaxis"] |= {"range": [0, longest * 1.1], "side": "top", "ticksuffix": " min"}
    layout["xaxis"] |= {"dtick": 1} if longest < 8 else {}
    return figure_of(traces, layout)
