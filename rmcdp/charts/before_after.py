"""Two plans side by side on one clock, a row for each site, with each site's waiting before and after."""

from collections.abc import Mapping, Sequence
from typing import Any

import plotly.graph_objects as go

from rmcdp.charts.bars import IDLE, LATE_START, stripes
from rmcdp.charts.style import (
    ACCENT,
    GRID,
    NEUTRAL,
    Spec,
    clock_window,
    escape,
    figure_of,
    site_colours,
    site_labels,
    tick_minutes,
)
from rmcdp.dayfile.day import Day
from rmcdp.model.clock import DAY_MINUTES, clock, minute, wall_clock
from rmcdp.model.plan import Plan

_FRAME_PIXELS = 84
_ROW_PIXELS = (17, 54)
_PANELS = ([0, 0.385], [0.4, 0.785], [0.81, 1])
_MOST_TICKS = 6


def rows_that_fit(height: int) -> int:
    return (height - _FRAME_PIXELS) // _ROW_PIXELS[0]


def before_and_after(day: Day, plans: Mapping[str, Plan], sites: Sequence[str], height: int) -> go.Figure:
    """`plans` are the two by their titles, and `sites` the rows from the top."""
    first, last = clock_window(*plans.values())
    rows, labels = {site: row for row, site in enumerate(sites)}, site_labels(day)
    row_pixels = min(max((height - _FRAME_PIXELS) / max(1, len(rows)), _ROW_PIXELS[0]), _ROW_PIXELS[1])
    step = tick_minutes(last - first, _MOST_TICKS)
    ticks = [at for at in range(0, last, step) if at > first]
    hours = {"range": [first, last], "tickvals": ticks, "ticktext": [clock(at % DAY_MINUTES) for at in ticks]}
    hours |= {"side": "top", "gridcolor": GRID, "zeroline": False, "tickangle": 0}
    longest = max((delivery.waiting_minutes for plan in plans.values() for delivery in plan.deliveries), default=0)
    titles = [f"<b>{escape(title)}</b>" for title in (*plans, "Waiting, before and after")]
    traces = [trace for panel, plan in enumerate(plans.values()) for trace in _day(day, plan, rows, panel)]
    layout = {
        "template": {},
        "height": round(_FRAME_PIXELS + row_pixels * len(rows)),
        "barmode": "overlay",
        "margin": {"l": 8, "r": 8, "t": 48, "b": 30},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "hovermode": "closest",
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
        "shapes": stripes(len(rows)),
    }
    return figure_of([*traces, *_waiting(plans, rows)], layout)


def _bars(name: str, axis: str, spans: list[tuple[float, int, int, str]], **looks: Any) -> Spec:
    """A span is its row, start, end and hover."""
    return {
        "type": "bar",
        "orientation": "h",
        "name": name,
        "xaxis": axis,
        "y": [row for row, *_ in spans],
        "base": [start for _, start, _, _ in spans],
        "x": [end - start for _, start, end, _ in spans],
        "hovertext": [hover for *_, hover in spans],
        "hoverinfo": "text",
    } | looks


def _words(axis: str, words: list[tuple[int, int, str]]) -> Spec:
    columns = dict(zip(("y", "x", "text"), map(list, zip(*words, strict=True)), strict=False))
    looks = {"mode": "text", "textposition": "middle right", "hoverinfo": "skip", "showlegend": False}
    return {"type": "scatter", "xaxis": axis, "cliponaxis": False, **columns, **looks}


def _day(day: Day, plan: Plan, rows: Mapping[str, int], panel: int) -> list[Spec]:
    axis, colours = ("x", "x2")[panel], site_colours(day)
    loads = [load for delivery in plan.deliveries if delivery.site in rows for load in delivery.loads]
    pours = [
        (rows[load.site], load.unload_start, load.unload_end, f"Load {load.number} at {wall_clock(load.unload_start)}")
        for load in loads
    ]
    marker = {"color": [colours[load.site] for load in loads], "line": {"color": "rgba(255,255,255,0.5)", "width": 0.4}}
    traces = [_bars("Unloading", axis, list(pours), width=0.5, marker=marker, showlegend=False)]
    for name, look, first in (("Late start", LATE_START, True), ("Idle mid-pour", IDLE, False)):
        waits = (load for load in loads if load.waited and (load.number == 1) == first)
        spans: list[tuple[float, int, int, str]] = [
            (rows[load.site], load.unload_start - load.waited, load.unload_start, f"{name}: {load.waited} min")
            for load in waits
        ]
        traces.append(_bars(name, axis, spans, width=0.8, marker=look, showlegend=panel == 0))
    served = {delivery.site for delivery in plan.deliveries}
    absent = [site for site in day.sites if site.name in rows and site.name not in served and plan.found]
    words = [
        (rows[site.name], minute(site.requested), "declined" if site.name in plan.declined else "on hold")
        for site in absent
    ]
    return [*traces, _words(axis, words)] if words else traces


def _waiting(plans: Mapping[str, Plan], rows: Mapping[str, int]) -> list[Spec]:
    minutes = [{delivery.site: delivery.waiting_minutes for delivery in plan.deliveries} for plan in plans.values()]
    traces = []
    for title, waiting, offset, colour in zip(plans, minutes, (-0.19, 0.19), (NEUTRAL, ACCENT), strict=True):
        spans = [
            (row + offset, 0, waiting.get(site, 0), f"{title}: {waiting.get(site, 0):,} min")
            for site, row in rows.items()
        ]
        traces.append(_bars(escape(title), "x3", spans, width=0.36, marker={"color": colour}))
    words = [
        (
            row,
            max(by_site.get(site, 0) for by_site in minutes),
            " → ".join(str(by_site.get(site, "–")) for by_site in minutes),
        )
        for site, row in rows.items()
        if any(site in by_site for by_site in minutes)
    ]
    return [*traces, _words("x3", [(row, at, f"\u2002{text} min") for row, at, text in words])]
