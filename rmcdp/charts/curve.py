"""Waiting against one setting, and what each fleet would cost."""

from collections.abc import Sequence

import plotly.graph_objects as go

from rmcdp.analysis.fleet import FleetCost
from rmcdp.analysis.money import Rates
from rmcdp.analysis.sweep import Curve, Point
from rmcdp.charts.style import ACCENT, NEUTRAL, WAITING, escape, new_figure
from rmcdp.solvers.registry import SOLVERS

_LOOKS = {
    "search": (ACCENT, "circle"),
    "priority": ("#d9a520", "square-open"),
    "greedy": ("#1a9e82", "triangle-up-open"),
    "mip": ("#8672d6", "diamond-open"),
    "booked": ("#c583b8", "cross"),
}
_MOST_LABELS = 22


def curve_figure(curve: Curve, values: Sequence[float], height: int = 380) -> go.Figure:
    """`values` are all that will be tried, so that the axis holds still as the points arrive."""
    day, slider, bounds = curve.day, curve.slider, curve.bounds
    figure = new_figure(height)
    figure.add_scatter(
        name="Lower bound: no plan can do better",
        x=list(values),
        y=[bounds.get(value) for value in values],
        mode="lines+markers",
        line={"color": NEUTRAL, "dash": "dot"},
        marker={"size": 4},
        hovertemplate="No plan has less than %{y:,} min<extra></extra>",
    )
    for solver in curve.solvers:
        labelled = len(curve.solvers) == 1 and len(values) <= _MOST_LABELS
        figure.add_trace(_line(curve, [point for point in curve.points if point.solver == solver], labelled))
    if failed := [point.value for point in curve.best if not point.plan.found]:
        figure.add_scatter(
            name="No plan",
            x=failed,
            y=[0] * len(failed),
            mode="markers+text" if len(values) <= _MOST_LABELS else "markers",
            text="no plan",
            textposition="top center",
            marker={"symbol": "x", "size": 11, "color": WAITING},
            cliponaxis=False,
            hoverinfo="skip",
        )
    if (today := slider.today(day)) in values:
        figure.add_vline(today, line={"color": NEUTRAL, "width": 1}, annotation_text="Today")
    ticks = values[:: -(-len(values) // _MOST_LABELS)]
    margin = (values[-1] - values[0]) / 25 or 1
    figure.update_xaxes(
        title=slider.label,
        range=[values[0] - margin, values[-1] + margin],
        tickvals=list(ticks),
        ticktext=[slider.show(day, value) for value in ticks],
    )
    highest = max((point.plan.cost for point in curve.points), default=0)
    figure.update_yaxes(
        title=f"{curve.cost_name.capitalize()} (min)", range=[0, max(10, 1.15 * highest)], tickformat=","
    )
    figure.update_layout(showlegend=True)
    return figure


def _line(curve: Curve, points: Sequence[Point], labelled: bool) -> go.Scatter:
    colour, symbol = _LOOKS[points[0].solver]
    label = SOLVERS[points[0].solver].label
    return go.Scatter(
        name=label,
        x=[point.value for point in points],
        y=[point.plan.cost if point.plan.found else None for point in points],
        mode="lines+markers+text" if labelled else "lines+markers",
        line={"color": colour, "width": 2.5},
        marker={"symbol": symbol, "size": 9 if labelled else 11, "line": {"width": 1.5, "color": colour}},
        text=[f"{point.plan.cost:,}" for point in points],
        textposition="top center",
        cliponaxis=False,
        hoverinfo="text",
        hovertext=[f"{label} at {curve.slider.show(curve.day, own.value)}: {own.plan.cost:,} min" for own in points],
    )


def fleet_cost_figure(costs: Sequence[FleetCost], rates: Rates, height: int = 300) -> go.Figure:
    cheapest = min(costs, key=lambda cost: cost.total)
    figure = new_figure(height)
    parts = (
        ("Trucks", ACCENT, [cost.for_trucks for cost in costs]),
        ("Waiting", WAITING, [cost.for_waiting for cost in costs]),
    )
    for name, colour, amounts in parts:
        hovers = [escape(f"{name}: {rates.show(amount)}") for amount in amounts]
        trucks = [cost.trucks for cost in costs]
        figure.add_bar(name=name, x=trucks, y=amounts, marker_color=colour, hovertext=hovers, hoverinfo="text")
    figure.add_annotation(x=cheapest.trucks, y=cheapest.total, text="<b>Cheapest</b>", ax=0, ay=-24, arrowcolor=NEUTRAL)
    figure.update_layout(barmode="stack", xaxis={"title": "Trucks", "dtick": 1}, yaxis={"title": "Cost of the day"})
    return figure
