"""Two plans side by side on one clock, a row for each site, with each site's waiting before and after."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import plotly.graph_objects as go

from rmcdp.charts.gantt.figure import stripes, traces
from rmcdp.charts.gantt.kinds import BarKind
from rmcdp.charts.gantt.layout import boxes_of, ticks
from rmcdp.charts.gantt.model import Bar, GanttRow
from rmcdp.charts.gantt.sites import site_gantt
from rmcdp.charts.style import (
    ACCENT,
    GRID,
    HOVER_LABEL,
    NEUTRAL,
    Spec,
    clock_window,
    escape,
    figure_of,
    points,
    site_labels,
)
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.pours import requested_minute
from rmcdp.model.clock import DAY_MINUTES, clock
from rmcdp.model.plan import Plan
from rmcdp.wording.holds import holds

_FRAME_PIXELS = 84
_ROW_PIXELS = (17, 54)
_PANELS = ([0, 0.385], [0.4, 0.785], [0.81, 1])
_MOST_TICKS = 6
_KINDS_SHOWN = (BarKind.UNLOADING, BarKind.LATE_START, BarKind.IDLE)


class Side(NamedTuple):
    """One of the two plans, with the day that it is for."""

    title: str
    day: Day
    plan: Plan


def rows_that_fit(height: int) -> int:
    return (height - _FRAME_PIXELS) // _ROW_PIXELS[0]


def before_and_after(before: Side, after: Side, sites: Sequence[str], height: int) -> go.Figure:
    """Draw both plans, with `sites` as the rows from the top."""
    first, last = clock_window(before.plan, after.plan)
    rows, labels = {site: row for row, site in enumerate(sites)}, site_labels(after.day) | site_labels(before.day)
    row_pixels = min(max((height - _FRAME_PIXELS) / max(1, len(rows)), _ROW_PIXELS[0]), _ROW_PIXELS[1])
    times = [at for at in ticks((first, last), _MOST_TICKS) if first < at < last]
    hours = {"range": [first, last], "tickvals": times, "ticktext": [clock(at % DAY_MINUTES) for at in times]}
    hours |= {"side": "top", "gridcolor": GRID, "zeroline": False, "tickangle": 0}
    deliveries = (*before.plan.deliveries, *after.plan.deliveries)
    longest = max((delivery.waiting_minutes for delivery in deliveries), default=0)
    titles = [f"<b>{escape(title)}</b>" for title in (before.title, after.title, "Waiting, before and after")]
    layout = {
        "template": {},
        "height": round(_FRAME_PIXELS + row_pixels * len(rows)),
        "barmode": "overlay",
        "margin": {"l": 8, "r": 8, "t": 48, "b": 30},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "hovermode": "closest",
        "hoverlabel": HOVER_LABEL,
        "legend": {"orientation": "h", "y": 0, "yanchor": "bottom", "yref": "container", "itemclick": False},
        "xaxis": hours | {"domain": _PANELS[0]},
        "xaxis2": hours | {"domain": _PANELS[1], "matches": "x"},
        "xaxis3": {"domain": _PANELS[2], "range": [0, 1.75 * longest or 1], "visible": False, "fixedrange": True},
        "yaxis": {
            "range": [len(rows) - 0.5, -0.5],
            "tickvals": list(rows.values()),
            "ticktext": [labels[site] for site in rows],
            "ticklabelstandoff": 6,
            "automargin": True,
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
        },
        "annotations": [
            {"text": title, "x": left, "xanchor": "left", "y": 1, "yanchor": "bottom", "yshift": 22}
            | {"xref": "paper", "yref": "paper", "showarrow": False, "font": {"size": 15}}
            for title, (left, _) in zip(titles, _PANELS, strict=True)
        ],
        "shapes": [stripes(len(rows))],
    }
    panels = [*_panel(before, rows, "x"), *_panel(after, rows, "x2")]
    return figure_of([*_each_key_once(panels), *_waiting(before, after, rows)], layout)


def _panel(side: Side, rows: Mapping[str, int], axis: str) -> list[Spec]:
    gantt = site_gantt(side.day, side.plan, causes=False)
    served = {delivery.site: row for row in gantt.rows for delivery in row.deliveries if delivery.site in rows}
    boxes = [box for name, row in served.items() for box in boxes_of(_bars_of(name, row), rows[name])]
    states = {name: hold.state.lower() for name, hold in holds(side.day, side.plan).items()}
    absent = [site for site in side.day.sites if site.name in rows and site.name not in served and side.plan.found]
    words = _words(
        [requested_minute(side.day, site) for site in absent],
        [rows[site.name] for site in absent],
        [states.get(site.name, "declined") for site in absent],
    )
    bars = [trace for trace in traces(boxes) if trace["type"] == "bar"]
    return [trace | {"xaxis": axis} for trace in (*bars, words)]


def _bars_of(order: str, row: GanttRow) -> list[Bar]:
    """Each order of a pour has a row of its own here, as it has its own waiting."""
    return [bar for bar in row.bars if bar.kind in _KINDS_SHOWN and bar.load and bar.load.site == order]


def _each_key_once(panels: Sequence[Spec]) -> list[Spec]:
    first_named = {trace["name"]: trace for trace in reversed(panels)}
    return [trace if trace is first_named[trace["name"]] else trace | {"showlegend": False} for trace in panels]


def _words(across: Sequence[int], rows: Sequence[int], texts: Sequence[str]) -> Spec:
    looks = {"textposition": "middle right", "showlegend": False, "cliponaxis": False}
    return points("Words", across, rows, "text", text=list(texts), **looks)


def _waiting(before: Side, after: Side, rows: Mapping[str, int]) -> list[Spec]:
    was, now = ({one.site: one.waiting_minutes for one in side.plan.deliveries} for side in (before, after))
    served = [site for site in rows if site in was or site in now]
    words = _words(
        [max(was.get(site, 0), now.get(site, 0)) for site in served],
        [rows[site] for site in served],
        [f"\u2002{was.get(site, '–')} → {now.get(site, '–')} min" for site in served],
    )
    bars = [_waiting_bars(before.title, was, rows, -0.19, NEUTRAL), _waiting_bars(after.title, now, rows, 0.19, ACCENT)]
    return [trace | {"xaxis": "x3"} for trace in (*bars, words)]


def _waiting_bars(title: str, waiting: Mapping[str, int], rows: Mapping[str, int], drop: float, colour: str) -> Spec:
    minutes = [waiting.get(site, 0) for site in rows]
    return {
        "type": "bar",
        "orientation": "h",
        "name": escape(title),
        "y": [row + drop for row in rows.values()],
        "x": minutes,
        "width": 0.36,
        "marker": {"color": colour},
        "hovertext": [f"{escape(title)}: {waited:,} min" for waited in minutes],
        "hoverinfo": "text",
    }
