"""A row for each truck: load, drive, unload, wash, return."""

from itertools import pairwise

import plotly.graph_objects as go

from rmcdp.charts.bars import Span, bars, legend_key, load_hovers, stripes
from rmcdp.charts.clock_axis import FULL_HEIGHT, clock_axis, mark_stops
from rmcdp.charts.style import (
    NEUTRAL,
    STANDING,
    Spec,
    Window,
    clock_window,
    faded,
    figure_of,
    new_layout,
    row_axis,
    short,
    site_colours,
    site_numbers,
)
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.extras import truck_details, truck_name
from rmcdp.dayfile.formats import upgrade
from rmcdp.model.plan import Load, Plan

# Each stage has its own thickness and strength of colour, which is the site's unless one is given.
_STAGES = {
    "Empty to another plant": (0.36, 1, NEUTRAL),
    "Load": (0.52, 0.75, None),
    "Drive": (0.2, 0.9, None),
    "Stand": (0.36, 1, STANDING),
    "Unload": (0.78, 1, None),
    "Wash": (0.52, 0.35, None),
    "Return": (0.2, 0.35, None),
}
_LETTER_PIXELS = 6.4


def truck_gantt(day: Day, plan: Plan, *, window: Window | None = None, plant: str | None = None) -> go.Figure:
    """With `plant`, the whole day of each truck that loads there."""
    window = window or clock_window(plan)
    labels = _labels(day, plan, plant)
    rows = {truck: row for row, truck in enumerate(labels)}
    colours, numbers, hovers = site_colours(day), site_numbers(day), load_hovers(day, plan)
    spans: dict[str, list[Span]] = {stage: [] for stage in _STAGES}
    for load in (load for load in plan.all_loads if load.truck in rows):
        colour, mark = (colours[load.site], str(numbers[load.site])) if load.number else (NEUTRAL, "×")
        for (stage, (thickness, strength, stage_colour)), (start, end) in zip(
            _STAGES.items(), _times(load), strict=True
        ):
            if end > start:
                shade, text = faded(stage_colour or colour, strength), mark if stage == "Unload" else ""
                spans[stage].append(Span(rows[load.truck], start, end, thickness, hovers[load], shade, text))
    traces = []
    for stage, (thickness, strength, stage_colour) in _STAGES.items():
        if spans[stage]:
            traces.append(bars(stage, spans[stage], {"color": [one.colour for one in spans[stage]]}, showlegend=False))
            traces.append(legend_key(stage, faded(stage_colour or NEUTRAL, strength), round(13 * thickness)))

    layout = new_layout(60 + len(rows) * (26 if len(rows) <= 20 else 17))
    layout |= {"shapes": stripes(len(rows)), "uniformtext": {"minsize": 9, "mode": "hide"}}
    row_axis(layout, labels.values())
    truck_frame(layout, day, plan, window, plant)
    return figure_of(traces, layout)


def truck_frame(layout: Spec, day: Day, plan: Plan, window: Window, plant: str | None) -> None:
    """The clock, the stops and one left margin, so that the two charts of trucks line up."""
    longest = max(map(len, _labels(day, plan, plant).values()), default=0)
    layout["margin"]["l"] = max(72, round(16 + _LETTER_PIXELS * longest))
    plants = [candidate for candidate in upgrade(day).plants if plant in (None, candidate.name)]
    mark_stops(layout, window, [(plants[0], FULL_HEIGHT)] if len(plants) == 1 else [])
    clock_axis(layout, day, window)


def _labels(day: Day, plan: Plan, plant: str | None) -> dict[int, str]:
    trucks = sorted({load.truck for load in plan.all_loads if plant in (None, load.plant)})
    return {truck: " · ".join(map(short, [truck_name(day, truck), *truck_details(day, truck)])) for truck in trucks}


def _times(load: Load) -> list[tuple[int, int]]:
    sets_off = load.load_start - load.transfer_minutes
    moments = [sets_off, load.load_start, load.load_end, load.arrive, load.unload_start, load.unload_end, load.wash_end]
    # A truck may be recorded as back before the order's times would have it on site.
    return list(pairwise(min(moment, load.back) for moment in (*moments, load.back)))
