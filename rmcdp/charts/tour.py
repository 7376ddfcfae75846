"""A loading order as the paper draws it: a tour through the complete graph of loads, from the plant and back."""

from itertools import combinations, pairwise
from math import cos, sin, tau

import plotly.graph_objects as go

from rmcdp.charts.style import ACCENT, GRID, NEUTRAL, escape, new_figure, site_colours, site_numbers
from rmcdp.dayfile.day import Day
from rmcdp.model.clock import wall_clock
from rmcdp.model.plan import Plan

MOST_LOADS = 30
_NODE_PIXELS = 26


def tour_figure(day: Day, plan: Plan, height: int = 460) -> go.Figure:
    """Loads stand on a circle, site by site, each marked with its order's number."""
    loads = [load for delivery in plan.deliveries for load in delivery.loads if not load.dispatched]
    turns = {load: turn for turn, load in enumerate(sorted(loads, key=lambda load: load.load_start), 1)}
    angles = [tau * place / (len(loads) + 1) for place in range(len(loads) + 1)]
    plant, *places = spots = [(sin(angle), cos(angle)) for angle in angles]
    spot_of = dict(zip(loads, places, strict=True))
    colours, numbers = site_colours(day), site_numbers(day)

    figure = new_figure(height)
    edges = [end for pair in combinations(spots, 2) for end in (*pair, (None, None))]
    figure.add_scatter(
        x=[x for x, _ in edges], y=[y for _, y in edges], line={"color": GRID, "width": 0.5}, hoverinfo="skip"
    )
    figure.add_scatter(
        x=[x for x, _ in spots],
        y=[y for _, y in spots],
        mode="markers+text",
        marker={
            "size": [1.6 * _NODE_PIXELS, *[_NODE_PIXELS] * len(loads)],
            "color": [NEUTRAL, *(colours[load.site] for load in loads)],
            "opacity": 1,
        },
        text=["Plant", *(str(numbers[load.site]) for load in loads)],
        textfont={"color": "#ffffff"},
        hoverinfo="text",
        hovertext=["Plant", *(f"{escape(load.site)}: loads at {wall_clock(load.load_start)}" for load in loads)],
    )
    figure.add_scatter(
        x=[1.16 * x for x, _ in places],
        y=[1.16 * y for _, y in places],
        mode="text",
        text=[f"{turns[load]}." for load in loads],
        hoverinfo="skip",
    )
    on_axes = {"axref": "x", "ayref": "y", "standoff": _NODE_PIXELS / 2, "startstandoff": _NODE_PIXELS / 2}
    arrow = on_axes | {"arrowhead": 2, "arrowwidth": 1.6, "arrowcolor": ACCENT, "text": ""}
    legs = pairwise([plant, *(spot_of[load] for load in turns), plant])
    hidden = {"visible": False, "range": [-1.25, 1.25], "fixedrange": True}
    figure.update_layout(
        annotations=[arrow | {"ax": ax, "ay": ay, "x": x, "y": y} for (ax, ay), (x, y) in legs],
        showlegend=False,
        xaxis=hidden,
        yaxis=hidden | {"scaleanchor": "x"},
    )
    return figure
