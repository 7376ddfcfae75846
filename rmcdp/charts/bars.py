"""Spans of time as bars. Many go into one trace: a trace for each would take seconds to build and draw."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import plotly.graph_objects as go

from rmcdp.charts.style import BAND, WAITING, escape, faded
from rmcdp.model.clock import wall_clock
from rmcdp.model.day import Day
from rmcdp.model.plan import Load

# Only waiting is hatched, so it stands out for those who see no red.
LATE_START = {
    "color": WAITING,
    "pattern": {"shape": "x", "fgcolor": "#8f1512", "bgcolor": WAITING, "fgopacity": 0.7, "size": 7, "solidity": 0.3},
}
IDLE = {
    "color": WAITING,
    "pattern": {"shape": "/", "fgcolor": WAITING, "bgcolor": faded(WAITING, 0.3), "size": 5, "solidity": 0.55},
    "line": {"color": WAITING, "width": 1},
}


class Span(NamedTuple):
    row: float
    start: int
    end: int
    thickness: float
    hover: str
    colour: str = WAITING
    text: str = ""


def bars(name: str, spans: Sequence[Span], marker: dict[str, Any] | None = None, **options: Any) -> go.Bar:
    # Among very many bars, the outlines would be all that shows.
    outline = {"color": "rgba(255,255,255,0.55)", "width": 0.7 if len(spans) < 200 else 0.2}
    return go.Bar(
        name=name,
        orientation="h",
        y=[span.row for span in spans],
        base=[span.start for span in spans],
        x=[span.end - span.start for span in spans],
        width=[span.thickness for span in spans],
        hovertext=[span.hover for span in spans],
        hoverinfo="text",
        text=[span.text for span in spans],
        textposition="inside",
        insidetextanchor="middle",
        textangle=0,
        textfont={"color": "#ffffff", "size": 11},
        marker=marker or {"color": [span.colour for span in spans], "line": outline},
        **options,
    )


def legend_key(name: str, colour: str, thickness: int = 10) -> go.Scatter:
    """For bars that take their sites' colours, which would put the first site's in the legend."""
    line = {"color": colour, "width": thickness}
    return go.Scatter(name=name, x=[None], y=[None], mode="lines", line=line, hoverinfo="skip")


def stripes(rows: int, top: float = -0.5) -> list[dict[str, Any]]:
    """Every other row shaded, to lead the eye from a name to its bars."""
    path = "".join(f"M0,{row - 0.5 if row else top}H1V{row + 0.5}H0Z" for row in range(0, rows, 2))
    return [{"type": "path", "path": path, "xref": "paper", "fillcolor": BAND, "line": {"width": 0}, "layer": "below"}]


def load_hover(day: Day, load: Load, of: int) -> str:
    return (
        f"<b>{escape(load.site)}</b><br>Load {load.number} of {of}, {load.volume:g} {day.volume_unit}, "
        f"truck {load.truck}{' (has left)' if load.dispatched else ''}<br>Loads at {wall_clock(load.load_start)}<br>"
        f"On site {wall_clock(load.arrive)} to {wall_clock(load.unload_end)}<br>Back at {wall_clock(load.back)}"
    )
