"""Waiting by site, the longest first."""

import plotly.graph_objects as go

from rmcdp.charts.bars import IDLE, LATE_START, Span, bars
from rmcdp.charts.style import escape, new_figure, row_axis, site_labels
from rmcdp.model.day import Day
from rmcdp.model.plan import Plan

_THICKNESS = 0.65


def waiting_by_site(day: Day, plan: Plan) -> go.Figure:
    """Sites that do not wait are left out."""
    waiting = sorted((own for own in plan.deliveries if own.waiting_minutes), key=lambda own: -own.waiting_minutes)
    late, idle = [], []
    for row, own in enumerate(waiting):
        hover = f"<b>{escape(own.site)}</b><br>{own.delay_minutes} min late, {own.idle_minutes} min idle mid-pour"
        if own.delay_minutes:
            late.append(Span(row, 0, own.delay_minutes, _THICKNESS, hover))
        if own.idle_minutes:
            idle.append(Span(row, own.delay_minutes, own.waiting_minutes, _THICKNESS, hover))
    totals = [own.waiting_minutes for own in waiting]
    figure = new_figure(60 + len(waiting) * (28 if len(waiting) <= 10 else 18))
    figure.add_traces([bars("Late start", late, LATE_START), bars("Idle mid-pour", idle, IDLE)])
    figure.add_scatter(
        x=totals,
        y=list(range(len(waiting))),
        mode="text",
        text=[f"\u2002{minutes:,} min" for minutes in totals],
        textposition="middle right",
        hoverinfo="skip",
        showlegend=False,
    )
    labels = site_labels(day)
    row_axis(figure, [labels[own.site] for own in waiting])
    longest = max(totals, default=1)
    figure.update_xaxes(range=[0, longest * 1.1], dtick=1 if longest < 8 else None, side="top", ticksuffix=" min")
    figure.update_layout(showlegend=True)
    return figure
