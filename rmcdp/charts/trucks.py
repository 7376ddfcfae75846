"""A row for each truck: load, drive, unload, wash, return."""

from itertools import pairwise

import plotly.graph_objects as go

from rmcdp.charts.bars import Span, bars, legend_key, load_hover, stripes
from rmcdp.charts.style import (
    NEUTRAL,
    TRUCK_MARGIN,
    Window,
    clock_axis,
    clock_window,
    faded,
    mark_day,
    new_figure,
    row_axis,
    site_colours,
    site_numbers,
)
from rmcdp.model.day import Day
from rmcdp.model.plan import Load, Plan

# Each stage has its own thickness and strength of the site's colour.
_STAGES = {"Load": (0.52, 0.75), "Drive": (0.2, 0.9), "Unload": (0.78, 1), "Wash": (0.52, 0.35), "Return": (0.2, 0.35)}


def truck_gantt(day: Day, plan: Plan, *, window: Window | None = None) -> go.Figure:
    window = window or clock_window(plan)
    rows = {truck: row for row, truck in enumerate(sorted({load.truck for load in plan.loads}))}
    colours, numbers = site_colours(day), site_numbers(day)
    spans: dict[str, list[Span]] = {stage: [] for stage in _STAGES}
    for delivery in plan.deliveries:
        for load in delivery.loads:
            hover = load_hover(day, load, len(delivery.loads))
            for stage, (start, end) in zip(_STAGES, _stage_times(load), strict=True):
                thickness, strength = _STAGES[stage]
                text = str(numbers[load.site]) if stage == "Unload" else ""
                if end > start:
                    colour = faded(colours[load.site], strength)
                    spans[stage].append(Span(rows[load.truck], start, end, thickness, hover, colour, text))

    figure = new_figure(60 + len(rows) * (26 if len(rows) <= 20 else 17))
    for stage, own in spans.items():
        if own:
            thickness, strength = _STAGES[stage]
            figure.add_trace(bars(stage, own, {"color": [span.colour for span in own]}, showlegend=False))
            figure.add_trace(legend_key(stage, faded(NEUTRAL, strength), round(13 * thickness)))
    figure.update_layout(shapes=stripes(len(rows)), margin_l=TRUCK_MARGIN, uniformtext={"minsize": 9, "mode": "hide"})
    row_axis(figure, [f"Truck {truck}" for truck in rows])
    clock_axis(figure, window)
    mark_day(figure, day, window)
    return figure


def _stage_times(load: Load) -> list[tuple[int, int]]:
    moments = [load.load_start, load.load_end, load.arrive, load.unload_end, load.wash_end, load.back]
    # A truck may be recorded as back before the order's times would have it on site.
    return list(pairwise(min(moment, load.back) for moment in moments))
