"""Trucks in use through the day, against the fleet."""

import numpy as np
import plotly.graph_objects as go

from rmcdp.analysis.usage import Minutes, trucks_in_service, trucks_in_use
from rmcdp.charts.style import (
    ACCENT,
    NEUTRAL,
    TRUCK_MARGIN,
    Window,
    clock_axis,
    clock_window,
    faded,
    mark_day,
    new_figure,
)
from rmcdp.model.clock import wall_clock
from rmcdp.model.day import Day
from rmcdp.model.faults import counted
from rmcdp.model.plan import Plan
from rmcdp.model.starts.problem import derive


def fleet_use(day: Day, plan: Plan, *, window: Window | None = None) -> go.Figure:
    window = window or clock_window(plan)
    in_use, fleet = trucks_in_use(plan.loads), trucks_in_service(derive(day), plan)
    figure = new_figure(230)
    figure.add_trace(_steps("In use", in_use, window, {"color": ACCENT, "width": 2}))
    figure.update_traces(fill="tozeroy", fillcolor=faded(ACCENT, 0.25))
    if fleet is not None:
        figure.add_trace(_steps("Fleet", fleet, window, {"color": NEUTRAL, "width": 2, "dash": "dash"}))
    most = max(int(in_use.max()), day.plant.trucks or 0)
    figure.update_yaxes(range=[0, most * 1.1], dtick=1 if most < 6 else None, fixedrange=True, title="Trucks in use")
    figure.update_layout(showlegend=True, margin_l=TRUCK_MARGIN)
    clock_axis(figure, window)
    mark_day(figure, day, window)
    return figure


def _steps(name: str, trucks: Minutes, window: Window, line: dict[str, object]) -> go.Scatter:
    first, last = max(0, window[0]), window[1]
    changes = [first, *(first + 1 + np.flatnonzero(np.diff(trucks[first:last]))).tolist(), last]
    counts = trucks[changes].tolist()
    return go.Scatter(
        name=name,
        x=changes,
        y=counts,
        mode="lines",
        line=line | {"shape": "hv"},
        hoverinfo="text",
        hovertext=[
            f"{name} at {wall_clock(at)}: {counted(count, 'truck')}" for at, count in zip(changes, counts, strict=True)
        ],
    )
