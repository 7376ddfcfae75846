"""What all charts share. The colours read on white and on near-black, so a figure needs no theme."""

import html
from collections.abc import Iterable

import plotly.graph_objects as go

from rmcdp.model.clock import DAY_MINUTES, clock, minute, wall_clock
from rmcdp.model.day import Day
from rmcdp.model.derive import present_minute
from rmcdp.model.plan import Plan

Window = tuple[int, int]
"""The first and last minute on a clock axis."""

# Red is kept for waiting. The rest follow Okabe and Ito's colour-blind safe set.
WAITING = "#e5322d"
_SITE_COLOURS = ("#2b7bba", "#1a9e82", "#d9a520", "#8672d6", "#56b4e9", "#8f9a3c", "#c583b8")
ACCENT = _SITE_COLOURS[0]
NEUTRAL = "#7f8c9a"
GRID = "rgba(127,140,154,0.22)"
BAND = "rgba(127,140,154,0.09)"
TRUCK_MARGIN = 72
"""Pixels at the left, so that the two charts of trucks line up."""

_MOST_TICKS = 16
_LONGEST_LABEL = 26


def escape(text: str) -> str:
    """Plotly reads ticks, legends and hovers as HTML. Pass hovers as `hovertext`: templates also read `%{…}`."""
    return html.escape(" ".join(text.split()), quote=False)


def short(name: str) -> str:
    """A site's name for an axis, escaped. Long names often differ only at their ends."""
    return escape(name if len(name) <= _LONGEST_LABEL else f"{name[: _LONGEST_LABEL - 8]}…{name[-7:]}")


def site_numbers(day: Day) -> dict[str, int]:
    """Each site's row among the orders, which marks its loads where colour alone would not do."""
    return {site.name: number for number, site in enumerate(day.sites, 1)}


def site_colours(day: Day) -> dict[str, str]:
    return {name: _SITE_COLOURS[(number - 1) % len(_SITE_COLOURS)] for name, number in site_numbers(day).items()}


def site_labels(day: Day) -> dict[str, str]:
    """For an axis: the name, then the number and colour that the site has on every chart."""
    colours = site_colours(day)
    return {
        name: f'{short(name)}  <span style="color:{colours[name]}"><b>#{number}</b></span>'
        for name, number in site_numbers(day).items()
    }


def faded(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def clock_window(*plans: Plan) -> Window:
    """One stretch of the clock that holds all these plans."""
    deliveries = [delivery for plan in plans for delivery in plan.deliveries]
    first = min((min(own.requested, own.loads[0].load_start) for own in deliveries), default=0)
    last = max((max(load.back, load.unload_end) for own in deliveries for load in own.loads), default=DAY_MINUTES)
    return (first - 5) // 15 * 15, -(-(last + 5) // 15) * 15


def new_figure(height: int) -> go.Figure:
    return go.Figure(
        layout={
            "template": "none",
            "height": height,
            "barmode": "overlay",
            "margin": {"l": 8, "r": 8, "t": 8, "b": 8},
            "paper_bgcolor": "rgba(0,0,0,0)",
            "plot_bgcolor": "rgba(0,0,0,0)",
            "hovermode": "closest",
            "hoverlabel": {"align": "left", "bgcolor": "#1c2733", "font": {"color": "#ffffff", "size": 13}},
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
    )


def tick_minutes(span: int, most_ticks: int) -> int:
    return next((step for step in (15, 30, 60, 120, 180) if span / step <= most_ticks), 360)


def clock_axis(figure: go.Figure, window: Window, side: str = "top") -> None:
    """Make x, in minutes since midnight, read as a clock."""
    first, last = window
    step = tick_minutes(last - first, _MOST_TICKS)
    ticks = list(range(max(0, -(-first // step) * step), last + 1, step))
    figure.update_xaxes(
        type="linear",
        range=[first, last],
        tickvals=ticks,
        ticktext=[_tick(at) for at in ticks],
        tickangle=0,
        side=side,
        showgrid=True,
    )


def _tick(at: int) -> str:
    days, rest = divmod(at, DAY_MINUTES)
    return f"<sub>+{days} day{'s' if days > 1 else ''}</sub><br>{clock(rest)}" if days else clock(rest)


def row_axis(figure: go.Figure, labels: Iterable[str], font_size: int = 12) -> None:
    """Rows 0, 1, 2… from the top. Numbers, not categories, so that any name will do and a row can have lanes."""
    texts = list(labels)
    figure.update_yaxes(
        type="linear",
        range=[len(texts) - 0.5, -0.5],
        tickvals=list(range(len(texts))),
        ticktext=texts,
        tickfont={"size": font_size},
        ticklabelstandoff=6,
        showgrid=False,
        fixedrange=True,
    )


def mark_day(figure: go.Figure, day: Day, window: Window) -> None:
    """Plant stops, and on a day under way the "now" line with the past greyed."""
    first, last = window
    full_height = {"yref": "paper", "y0": 0, "y1": 1}
    shapes, named = [], False
    for stop in day.plant.stops:
        start, end = minute(stop.start), minute(stop.end)
        if start < last and end > first:
            band = {"type": "rect", "x0": start, "x1": end, "fillcolor": faded("#d9a520", 0.2), "layer": "below"}
            shapes.append(band | full_height | {"line": {"width": 0}, "name": "Plant stop", "showlegend": not named})
            named = True
    now = present_minute(day)
    if now is not None and now >= first:
        edge = min(now, last)
        past = {"type": "rect", "x0": first, "x1": edge, "fillcolor": faded(NEUTRAL, 0.27), "line": {"width": 0}}
        line = {"type": "line", "x0": edge, "x1": edge, "line": {"color": ACCENT, "width": 2}}
        shapes += [past | full_height | {"name": "Past"}, line | full_height | {"name": "Now"}]
        figure.add_annotation(
            text=f"<b>Now {wall_clock(now)}</b>",
            x=edge,
            y=1,
            yref="paper",
            yanchor="bottom",
            showarrow=False,
            bgcolor=ACCENT,
            font={"color": "#ffffff", "size": 12},
        )
        _clear_ticks_near(figure, edge, (last - first) / 22)
    figure.update_layout(shapes=[*figure.layout.shapes, *shapes])


def _clear_ticks_near(figure: go.Figure, at: int, reach: float) -> None:
    axis = figure.layout.xaxis
    ticks = zip(axis.tickvals or (), axis.ticktext or (), strict=True)
    axis.ticktext = [text if abs(tick - at) > reach else "" for tick, text in ticks]
