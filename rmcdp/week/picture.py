"""The dispatcher's picture: what is needed by the quarter hour, against what there is."""

from collections.abc import Iterable

import numpy as np
import plotly.graph_objects as go

from rmcdp.charts.style import (
    ACCENT,
    STANDING,
    WAITING,
    Spec,
    Window,
    faded,
    figure_of,
    new_layout,
    points,
    tick_minutes,
)
from rmcdp.model.clock import wall_clock
from rmcdp.model.plan import Plan
from rmcdp.week.needs import QUARTER, ByQuarter, Need, Spell

WILL_CALL = "#8fc1e8"
_LINE = "#66727f"
_IN_PLAN = "#e0a400"
_USUAL_HOURS = 6 * 60, 18 * 60
_UNITS = {"trucks": "Trucks", "bay": "Minutes of loading", "pumps": "Pumps"}


def window_of(needs: Iterable[Need]) -> Window:
    """Give whole hours that hold all these needs."""
    busy = [quarter for need in needs for quarter in np.flatnonzero(need.with_will_calls).tolist()]
    if not busy:
        return _USUAL_HOURS
    return min(busy) * QUARTER // 60 * 60, (max(busy) * QUARTER // 60 + 1) * 60


def need_figure(need: Need, window: Window, plan: Plan | None, height: int) -> go.Figure:
    """Draw the firm orders' need with the will-calls on top. A plan's use is added as a line."""
    shown = slice(window[0] // QUARTER, window[1] // QUARTER)
    starts = list(range(*window, QUARTER))
    firm, expected = need.firm[shown], need.with_will_calls[shown]
    used = need.in_plan(plan) if plan and plan.found else None
    lines = {"Available": need.available, "In the plan": used}
    hovers = [
        _hover(start, {"Firm orders need": need.firm, "With will-calls": need.with_will_calls} | lines)
        for start in starts
    ]
    middles = [start + QUARTER / 2 for start in starts]
    bar = {"type": "bar", "x": middles, "width": QUARTER - 1.5, "hoverinfo": "text", "hovertext": hovers}
    traces: list[Spec] = [bar | {"name": "Firm orders", "y": firm.tolist(), "marker": {"color": ACCENT}}]
    if (expected > firm).any():
        hatched = {"color": WILL_CALL, "pattern": {"shape": "/", "size": 5, "fillmode": "overlay"}}
        traces.append(bar | {"name": "Will-calls", "base": firm.tolist(), "y": (expected - firm).tolist()})
        traces[-1]["marker"] = hatched
    if need.available is not None and need.overbooked:
        is_short = np.array([any(start <= at < end for start, end in need.overbooked) for at in starts])
        excess = np.maximum(firm - need.available[shown], 0) * is_short
        traces.append(bar | {"name": "Overbooked", "base": (firm - excess).tolist(), "y": excess.tolist()})
        traces[-1]["marker"] = {"color": WAITING}
    for name, style in (("Available", {"color": _LINE, "dash": "dash"}), ("In the plan", {"color": _IN_PLAN})):
        if (counts := lines[name]) is not None:
            heights = [*counts[shown].tolist(), int(counts[shown][-1])]
            traces.append(points(name, [*starts, window[1]], heights, "lines", line=style | {"shape": "hv"}))
    most = max(1, int(expected.max()), *(max(trace["y"]) for trace in traces))
    return figure_of(traces, _layout(need, window, most, height))


def _hover(start: int, figures: dict[str, ByQuarter | None]) -> str:
    lines = [f"{name}: {counts[start // QUARTER]}" for name, counts in figures.items() if counts is not None]
    return "<br>".join([f"<b>{wall_clock(start)}–{wall_clock(start + QUARTER)}</b>", *lines])


def _layout(need: Need, window: Window, most: int, height: int) -> Spec:
    layout = new_layout(height)
    layout["showlegend"] = True
    ticks = list(range(window[0], window[1] + 1, max(60, tick_minutes(window[1] - window[0], 16))))
    layout["xaxis"] |= {"range": list(window), "tickvals": ticks, "ticktext": list(map(wall_clock, ticks))}
    layout["xaxis"] |= {"side": "top", "tickangle": 0}
    layout["yaxis"] |= {"range": [0, most * 1.1], "fixedrange": True, "title": {"text": _UNITS[need.resource]}}
    layout["yaxis"] |= {"dtick": 1} if most < 6 else {}
    layout["margin"]["l"] = 60
    only_with_will_calls = [spell for spell in need.overbooked_with_will_calls if spell not in need.overbooked]
    layout["shapes"] = [*_bands(only_with_will_calls, STANDING, 0.1), *_bands(need.overbooked, WAITING, 0.16)]
    return layout


def _bands(spells: list[Spell], colour: str, opacity: float) -> list[Spec]:
    band = {"type": "rect", "yref": "paper", "y0": 0, "y1": 1, "layer": "below", "line": {"width": 0}}
    return [band | {"x0": start, "x1": end, "fillcolor": faded(colour, opacity)} for start, end in spells]
