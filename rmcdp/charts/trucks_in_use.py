"""Trucks in use through the day, against the fleet."""

import numpy as np
import plotly.graph_objects as go

from rmcdp.analysis.fleet.usage import CountByMinute, trucks_in_service, trucks_in_use
from rmcdp.charts.gantt.figure import FULL_HEIGHT, clock_axis, label_pixels, shades
from rmcdp.charts.gantt.layout import Box, in_window
from rmcdp.charts.gantt.trucks import truck_gantt
from rmcdp.charts.style import ACCENT, NEUTRAL, Spec, Window, faded, figure_of, new_layout, points
from rmcdp.dayfile.day import Day
from rmcdp.model.clock import wall_clock
from rmcdp.model.faults import counted
from rmcdp.model.plan import Plan


def fleet_use(day: Day, plan: Plan, *, plant: str | None = None) -> go.Figure:
    """Draw it to line up under the trucks' Gantt chart.

    With `plant`, it shows the trucks that carry its loads, against those that are based there.
    """
    gantt = truck_gantt(day, plan, plant)
    window = gantt.window
    in_use = trucks_in_use(load for load in plan.all_loads if plant in (None, load.plant))
    filled: Spec = {"fill": "tozeroy", "fillcolor": faded(ACCENT, 0.25)}
    traces: list[Spec] = [_steps("In use", in_use, window, {"color": ACCENT, "width": 2}) | filled]
    if (fleet := trucks_in_service(day, plan, plant)) is not None:
        dashed = {"color": NEUTRAL, "width": 2, "dash": "dash"}
        traces.append(_steps("Based here" if plant else "Fleet", fleet, window, dashed))
    most = max(1, *(count for trace in traces for count in trace["y"]))
    layout = new_layout(230)
    layout["showlegend"] = True
    layout["yaxis"] |= {"range": [0, most * 1.1], "fixedrange": True, "title": {"text": "Trucks in use"}}
    layout["yaxis"] |= {"dtick": 1} if most < 6 else {}
    layout["margin"]["l"] = label_pixels(gantt)
    behind = [Box(shade, 0, 0) for section in gantt.sections for shade in in_window(section.shades, window)]
    layout["shapes"] = [shape | FULL_HEIGHT for shape in shades(behind)]
    clock_axis(layout, gantt)
    return figure_of(traces, layout)


def _steps(name: str, trucks: CountByMinute, window: Window, line: Spec) -> Spec:
    first, last = max(0, window[0]), window[1]
    changes = [first, *(first + 1 + np.flatnonzero(np.diff(trucks[first:last]))).tolist(), last]
    counts = trucks[changes].tolist()
    hovers = [f"{name} at {wall_clock(at)}: {counted(n, 'truck')}" for at, n in zip(changes, counts, strict=True)]
    return points(name, changes, counts, "lines", line=line | {"shape": "hv"}, hoverinfo="text", hovertext=hovers)
