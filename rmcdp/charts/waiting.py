"""Waiting by site, the longest first."""

import plotly.graph_objects as go

from rmcdp.charts.gantt.figure import traces
from rmcdp.charts.gantt.kinds import BarKind
from rmcdp.charts.gantt.layout import Box
from rmcdp.charts.gantt.model import Bar
from rmcdp.charts.style import figure_of, new_layout, points, row_axis, site_labels
from rmcdp.dayfile.day import Day
from rmcdp.model.plan import Delivery, Plan

MOST_SITES = 60
_THICKNESS = 0.65


def sites_that_wait(plan: Plan, plant: str | None = None) -> list[Delivery]:
    """List them with the longest wait first: all, or those that get a load from this plant."""
    served = (delivery for delivery in plan.deliveries if any(plant in (None, load.plant) for load in delivery.loads))
    waiting = (delivery for delivery in served if delivery.waiting_minutes)
    return sorted(waiting, key=lambda delivery: -delivery.waiting_minutes)


def waiting_by_site(day: Day, plan: Plan, *, plant: str | None = None) -> go.Figure:
    """Draw the sites that wait, up to `MOST_SITES` of them."""
    waiting = sites_that_wait(plan, plant)[:MOST_SITES]
    boxes = [Box(bar, row, _THICKNESS) for row, delivery in enumerate(waiting) for bar in _bars(delivery)]
    totals = [delivery.waiting_minutes for delivery in waiting]
    texts = [f"\u2002{minutes:,} min" for minutes in totals]
    sums = points("Waiting", totals, range(len(waiting)), "text", text=texts, textposition="middle right")
    layout = new_layout(60 + len(waiting) * (28 if len(waiting) <= 10 else 18))
    layout["showlegend"] = True
    labels, longest = site_labels(day), max(totals, default=1)
    row_axis(layout, [labels[delivery.site] for delivery in waiting])
    layout["xaxis"] |= {"range": [0, longest * 1.1], "side": "top", "ticksuffix": " min"}
    layout["xaxis"] |= {"dtick": 1} if longest < 8 else {}
    return figure_of([*traces(boxes), sums | {"showlegend": False}], layout)


def _bars(delivery: Delivery) -> list[Bar]:
    about = delivery.site, f"{delivery.delay_minutes} min late, {delivery.idle_minutes} min idle mid-pour"
    late = Bar(BarKind.LATE_START, 0, delivery.delay_minutes, about)
    idle = Bar(BarKind.IDLE, delivery.delay_minutes, delivery.waiting_minutes, about)
    return [bar for bar in (late, idle) if bar.end > bar.start]
