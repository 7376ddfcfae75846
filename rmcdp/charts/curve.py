"""The plans against one setting, and what each fleet would cost."""

from collections.abc import Mapping, Sequence

import plotly.graph_objects as go

from rmcdp.analysis.fleet.advice import FleetCost, cheapest
from rmcdp.analysis.money import Rates
from rmcdp.analysis.what_if.sweep import Curve, Point
from rmcdp.charts.style import ACCENT, NEUTRAL, WAITING, escape, new_figure
from rmcdp.solvers.registry import SOLVERS
from rmcdp.wording.changes import label, position
from rmcdp.wording.fleet.curve_scale import CurveScale
from rmcdp.wording.money import money

_LOOKS = {
    "search": (ACCENT, "circle"),
    "priority": ("#d9a520", "square-open"),
    "greedy": ("#1a9e82", "triangle-up-open"),
    "mip": ("#8672d6", "diamond-open"),
    "booked": ("#c583b8", "cross"),
}
_MOST_LABELS = 22


def curve_figure(curve: Curve, values: Sequence[float], height: int = 380) -> go.Figure:
    """Draw the curve. `values` are all that will be tried, so that the axis holds still as the points arrive."""
    day, slider, scale = curve.day, curve.slider, CurveScale(curve)
    figure = new_figure(height)
    # Evenly spaced, so that one far value does not squeeze the others.
    x = {value: place for place, value in enumerate(values)}
    if bounds := scale.bounds:
        figure.add_scatter(
            name="No plan with the same trucks can have less",
            x=list(x.values()),
            y=[bounds.get(value) for value in values],
            mode="lines+markers",
            line={"color": NEUTRAL, "dash": "dot"},
            marker={"size": 4},
            hovertemplate="No plan has less than %{y:,} min<extra></extra>",
        )
    for solver in curve.solvers:
        labelled = len(curve.solvers) == 1 and len(values) <= _MOST_LABELS
        figure.add_trace(_line(curve, scale, [point for point in curve.points if point.solver == solver], x, labelled))
    if failed := [x[point.value] for point in curve.best if not point.plan.found]:
        figure.add_scatter(
            name="No plan was found",
            x=failed,
            y=[0] * len(failed),
            mode="markers+text" if len(values) <= _MOST_LABELS else "markers",
            text="none found",
            textposition="top center",
            marker={"symbol": "x", "size": 11, "color": WAITING},
            cliponaxis=False,
            hoverinfo="skip",
        )
    if (today := slider.today(day)) is not None and today in x:
        figure.add_vline(x[today], line={"color": NEUTRAL, "width": 1}, annotation_text="Today")
    ticks = values[:: -(-len(values) // _MOST_LABELS)]
    figure.update_xaxes(
        title=escape(label(day, slider)),
        range=[-0.5, len(x) - 0.5],
        tickvals=[x[value] for value in ticks],
        ticktext=[position(day, slider, value) for value in ticks],
    )
    highest = max((scale.height(point.plan) for point in curve.points if point.plan.found), default=0)
    top = max(2 if scale.is_percent else 10, 1.15 * highest)
    figure.update_yaxes(title=scale.title, range=[-0.04 * top, top], tickformat=",")
    figure.update_layout(showlegend=True)
    return figure


def _line(
    curve: Curve, scale: CurveScale, points: Sequence[Point], x: Mapping[float, int], labelled: bool
) -> go.Scatter:
    colour, symbol = _LOOKS[points[0].solver]
    name, day = SOLVERS[points[0].solver].label, curve.day
    return go.Scatter(
        name=f"{name}, with each plan's waiting" if labelled and scale.is_percent else name,
        x=[x[point.value] for point in points],
        y=[scale.height(point.plan) if point.plan.found else None for point in points],
        mode="lines+markers+text" if labelled else "lines+markers",
        line={"color": colour, "width": 2.5},
        marker={"symbol": symbol, "size": 9 if labelled else 11, "line": {"width": 1.5, "color": colour}},
        text=[scale.label(point.plan) for point in points],
        textposition="top center",
        cliponaxis=False,
        hoverinfo="text",
        hovertext=[
            f"{name} at {position(day, curve.slider, point.value)}: {scale.about(point.plan)}" for point in points
        ],
    )


def fleet_cost_figure(costs: Sequence[FleetCost], rates: Rates, height: int = 380) -> go.Figure:
    least, figure = cheapest(list(costs)), new_figure(height)
    trucks = [cost.trucks for cost in costs]
    parts = (
        ("Trucks", ACCENT, [cost.bill.trucks for cost in costs]),
        ("Waiting", WAITING, [cost.bill.waiting for cost in costs]),
        ("Declined orders", NEUTRAL, [cost.bill.declined for cost in costs]),
    )
    for name, colour, amounts in parts:
        hovers = [escape(f"{name}: {money(paid, rates)}") for paid in amounts]
        if any(amounts):
            figure.add_bar(name=name, x=trucks, y=amounts, marker_color=colour, hovertext=hovers, hoverinfo="text")
    totals = [escape(money(cost.bill.total, rates)) for cost in costs]
    figure.add_scatter(
        x=trucks,
        y=[cost.bill.total for cost in costs],
        mode="text",
        text=[
            f"<b>Cheapest<br>found<br>{text}</b>" if cost is least else text
            for cost, text in zip(costs, totals, strict=True)
        ],
        textposition="top center",
        cliponaxis=False,
        hoverinfo="skip",
        showlegend=False,
    )
    highest = max(cost.bill.total for cost in costs)
    figure.update_layout(
        barmode="stack",
        showlegend=True,
        xaxis={"title": "Trucks", "type": "category"},
        yaxis={"title": escape(f"Cost of the day ({rates.currency})"), "range": [0, 1.25 * highest or 1]},
    )
    return figure
