"""What all charts share. The colours read on white and on near-black, so a figure needs no theme."""

import html
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import plotly.graph_objects as go

from rmcdp.dayfile.day import Day
from rmcdp.model.clock import DAY_MINUTES
from rmcdp.model.faults import shortened
from rmcdp.model.plan import Plan

Spec = dict[str, Any]
"""A trace, a layout or a part of one, as plotly.js reads it."""
Window = tuple[int, int]
"""The first and last minute on a clock axis."""

# Red is kept for waiting. The rest follow Okabe and Ito's colour-blind safe set.
WAITING = "#e5322d"
_SITE_COLOURS = ("#2b7bba", "#1a9e82", "#d9a520", "#8672d6", "#56b4e9", "#8f9a3c", "#c583b8")
ACCENT = _SITE_COLOURS[0]
NEUTRAL = "#7f8c9a"
STANDING = "#c2610c"
GRID = "rgba(127,140,154,0.22)"
BAND = "rgba(127,140,154,0.09)"
PAST = "rgba(127,140,154,0.27)"
HOVER_LABEL = {"align": "left", "bgcolor": "#1c2733", "font": {"color": "#ffffff", "size": 13}}

_LONGEST_LABEL, _LONGEST_MIX = 26, 14
_MOST_MIXES_NAMED = 3


class OrderMark(NamedTuple):
    """What tells an order from the others on every chart."""

    number: int
    colour: str
    mix: str


def escape(text: str) -> str:
    """Plotly reads ticks, legends and hovers as HTML. Pass hovers as `hovertext`: templates also read `%{…}`."""
    return html.escape(" ".join(text.split()), quote=False)


def short(name: str) -> str:
    """Shorten and escape a site's name for an axis. Long names often differ only at their ends."""
    return escape(name if len(name) <= _LONGEST_LABEL else f"{name[: _LONGEST_LABEL - 8]}…{name[-7:]}")


def site_numbers(day: Day) -> dict[str, int]:
    """Give each site's row among the orders, which marks its loads where colour alone would not do."""
    return {name: number for number, name in enumerate((site.name for site in day.sites), 1)}


def series_colour(index: int) -> str:
    return _SITE_COLOURS[index % len(_SITE_COLOURS)]


def site_colours(day: Day) -> dict[str, str]:
    return {name: series_colour(number - 1) for name, number in site_numbers(day).items()}


def order_marks(day: Day) -> dict[str, OrderMark]:
    colours, numbers = site_colours(day), site_numbers(day)
    return {site.name: OrderMark(numbers[site.name], colours[site.name], site.mix or "") for site in day.sites}


def numbered_label(name: str, orders: Sequence[OrderMark]) -> str:
    """Label a pour on an axis: its name, then each order's mix with its number in its colour."""
    marks = [
        f'{escape(shortened(order.mix, _LONGEST_MIX))} <span style="color:{order.colour}"><b>#{order.number}</b></span>'
        for order in orders
    ]
    if len(marks) > _MOST_MIXES_NAMED:
        marks[1:-1] = ["…"]
    return f"{short(name)}{' · ' if orders[0].mix else ' '}{' → '.join(marks)}"


def site_labels(day: Day) -> dict[str, str]:
    return {name: numbered_label(name, [mark]) for name, mark in order_marks(day).items()}


def faded(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def clock_window(*plans: Plan) -> Window:
    """Give one stretch of the clock that holds all these plans."""
    loads = [load for plan in plans for load in plan.all_loads]
    requests = [delivery.requested for plan in plans for delivery in plan.deliveries]
    first = min((*requests, *(load.load_start - load.transfer_minutes for load in loads)), default=0)
    last = max((max(load.back, load.unload_end) for load in loads), default=DAY_MINUTES)
    return rounded_window(first, last)


def widened(window: Window, times: Iterable[int]) -> Window:
    """Give the stretch of the clock that holds these minutes too."""
    first, last = window
    for time in times:
        if not first <= time <= last:
            around = rounded_window(time, time)
            first, last = min(first, around[0]), max(last, around[1])
    return first, last


def rounded_window(first: int, last: int) -> Window:
    return (first - 5) // 15 * 15, -(-(last + 5) // 15) * 15


def tick_minutes(span: int, most_ticks: int) -> int:
    return next((step for step in (15, 30, 60, 120, 180) if span / step <= most_ticks), 360)


def new_layout(height: int) -> Spec:
    return {
        # Plotly's "none". Without a template it would add its default.
        "template": {"data": {"scatter": [{"type": "scatter"}]}},
        "height": height,
        "barmode": "overlay",
        "margin": {"l": 8, "r": 8, "t": 8, "b": 8},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "hovermode": "closest",
        "hoverlabel": HOVER_LABEL,
        "legend": {
            "orientation": "h",
            "x": 1,
            "xanchor": "right",
            "y": 0,
            "yanchor": "bottom",
            "yref": "container",
            "traceorder": "normal",
            "itemclick": False,
            "itemdoubleclick": False,
        },
        "xaxis": {"automargin": True, "gridcolor": GRID, "zeroline": False},
        "yaxis": {"automargin": True, "gridcolor": GRID, "zeroline": False},
    }


def new_figure(height: int) -> go.Figure:
    """Begin a small figure that is built with Plotly's own methods."""
    return go.Figure(layout=new_layout(height))


def figure_of(traces: list[Spec], layout: Spec) -> go.Figure:
    """Make a figure without validating it, which takes ten times as long. The tests validate each kind of chart."""
    return go.Figure({"data": traces, "layout": layout}, _validate=False)


def points(name: str, x: Sequence[float | None], y: Sequence[float | None], mode: str, **options: Any) -> Spec:
    """Make a scatter trace. Unless `options` say otherwise, pointing at it shows nothing."""
    return {"type": "scatter", "name": name, "x": list(x), "y": list(y), "mode": mode, "hoverinfo": "skip"} | options


def row_axis(layout: Spec, labels: Iterable[str], font_size: int = 12) -> None:
    """Rows 0, 1, 2… from the top. Numbers, not categories, so that any name will do and a row can have lanes."""
    texts = list(labels)
    layout["yaxis"] |= {
        "type": "linear",
        "range": [len(texts) - 0.5, -0.5],
        "tickvals": list(range(len(texts))),
        "ticktext": texts,
        "tickfont": {"size": font_size},
        "ticklabelstandoff": 6,
        "showgrid": False,
        "fixedrange": True,
    }
