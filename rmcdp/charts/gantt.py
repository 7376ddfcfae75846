"""The plan on one clock: the loading bay on top, and a row for each site below."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import plotly.graph_objects as go

from rmcdp.analysis.causes import Wait, explain
from rmcdp.charts.bars import IDLE, LATE_START, Span, bars, legend_key, load_hover, stripes
from rmcdp.charts.style import (
    NEUTRAL,
    WAITING,
    Window,
    clock_axis,
    clock_window,
    escape,
    mark_day,
    new_figure,
    row_axis,
    site_colours,
    site_labels,
    site_numbers,
)
from rmcdp.model.clock import wall_clock
from rmcdp.model.day import Day
from rmcdp.model.plan import Delivery, Load, Plan

_FRAME_PIXELS = 56
_ROW_PIXELS = (13, 52)
_THICKNESS = 0.62
_WAIT_THICKNESS = 0.86
_LETTERS_ACROSS = 140
"""Roughly how many fit the width of the clock on a laptop."""


class _Label(NamedTuple):
    at: int
    side: str
    words: str


def gantt(day: Day, plan: Plan, *, window: Window | None = None, height: int = 470) -> go.Figure:
    """`window` puts several plans on one clock. `height` is a wish: rows never get too thin to read, nor huge."""
    window = window or clock_window(plan)
    deliveries = sorted(plan.deliveries, key=lambda delivery: delivery.requested)
    rows = {delivery.site: row for row, delivery in enumerate(deliveries, 1)}
    # Among many thin rows the bay gets two, as it is the busiest.
    bay_rows = 2 if len(rows) > 15 else 1
    bay = (1 - bay_rows) / 2
    row_pixels = min(max((height - _FRAME_PIXELS) / (len(rows) + bay_rows), _ROW_PIXELS[0]), _ROW_PIXELS[1])
    font_size = 11 if row_pixels < 18 else 13
    waits = explain(day, plan)

    figure = new_figure(round(_FRAME_PIXELS + row_pixels * (len(rows) + bay_rows)))
    figure.add_traces(
        [
            bars("Loading", list(_loadings(day, plan, bay, bay_rows * _THICKNESS)), showlegend=False),
            bars("Unloading", list(_unloadings(day, deliveries, rows)), showlegend=False),
            _requests(deliveries, rows, row_pixels),
            legend_key("Unloading", NEUTRAL),
            bars("Late start", [_waiting(wait, rows) for wait in waits if wait.is_late_start], LATE_START),
            bars("Idle mid-pour", [_waiting(wait, rows) for wait in waits if not wait.is_late_start], IDLE),
            _waiting_labels(deliveries, rows, window, font_size),
        ]
    )
    figure.update_layout(shapes=stripes(len(rows) + 1, top=0.5 - bay_rows), uniformtext={"minsize": 9, "mode": "hide"})
    labels = site_labels(day)
    row_axis(figure, ["<b>Loading bay</b>", *(labels[site] for site in rows)], font_size)
    figure.update_yaxes(range=[len(rows) + 0.5, 0.5 - bay_rows], tickvals=[bay, *rows.values()])
    clock_axis(figure, window)
    mark_day(figure, day, window)
    return figure


def _loadings(day: Day, plan: Plan, row: float, thickness: float) -> Iterator[Span]:
    colours, numbers = site_colours(day), site_numbers(day)
    for delivery in plan.deliveries:
        for load in delivery.loads:
            hover, text = load_hover(day, load, len(delivery.loads)), str(numbers[load.site])
            yield Span(row, load.load_start, load.load_end, thickness, hover, colours[load.site], text)


def _unloadings(day: Day, deliveries: Sequence[Delivery], rows: Mapping[str, int]) -> Iterator[Span]:
    colours = site_colours(day)
    for delivery in deliveries:
        lanes = _lanes(delivery.loads)
        thickness = _THICKNESS / (max(lanes) + 1)
        for load, lane in zip(delivery.loads, lanes, strict=True):
            row = rows[load.site] - _THICKNESS / 2 + (lane + 0.5) * thickness
            hover = load_hover(day, load, len(delivery.loads))
            yield Span(row, load.arrive, load.unload_end, thickness, hover, colours[load.site])


def _lanes(loads: Sequence[Load]) -> list[int]:
    """Trucks that discharge at the same time stand side by side."""
    free_from: dict[int, int] = {}
    lanes = []
    for load in loads:
        lane = next((lane for lane, since in free_from.items() if since <= load.arrive), len(free_from))
        free_from[lane] = load.unload_end
        lanes.append(lane)
    return lanes


def _waiting(wait: Wait, rows: Mapping[str, int]) -> Span:
    load = wait.load
    what = "late" if wait.is_late_start else f"idle before load {load.number}"
    lines = [
        f"<b>{escape(load.site)}: {load.waited} min {what}</b>",
        f"Due at {wall_clock(load.arrive - load.waited)}, arrives at {wall_clock(load.arrive)}",
        *(f"{cause.minutes} min: {escape(cause.text)}" for cause in wait.causes),
    ]
    return Span(rows[load.site], load.arrive - load.waited, load.arrive, _WAIT_THICKNESS, "<br>".join(lines))


def _requests(deliveries: Sequence[Delivery], rows: Mapping[str, int], row_pixels: float) -> go.Scatter:
    return go.Scatter(
        name="Requested time",
        x=[delivery.requested for delivery in deliveries],
        y=[rows[delivery.site] for delivery in deliveries],
        mode="markers",
        marker={
            "symbol": "diamond",
            "size": 7 if row_pixels < 18 else 9,
            "color": "#ffffff",
            "line": {"color": "#1c2733", "width": 1.5},
        },
        # A marker's hover would win over that of a short late start beneath it.
        hoverinfo=["skip" if delivery.delay_minutes else "text" for delivery in deliveries],
        hovertext=[f"<b>{escape(own.site)}</b><br>Requested for {wall_clock(own.requested)}" for own in deliveries],
    )


def _waiting_labels(deliveries: Sequence[Delivery], rows: Mapping[str, int], window: Window, size: int) -> go.Scatter:
    """In words beside each row, as a wait of two minutes is only a sliver."""
    waiting = [delivery for delivery in deliveries if delivery.waiting_minutes]
    labels = [_label(delivery, window) for delivery in waiting]
    return go.Scatter(
        name="Waiting",
        x=[label.at for label in labels],
        y=[rows[delivery.site] for delivery in waiting],
        mode="text",
        text=[f"<b>\u2002{label.words}\u2002</b>" for label in labels],
        textposition=[label.side for label in labels],
        textfont={"color": WAITING, "size": size},
        hoverinfo="skip",
        showlegend=False,
        cliponaxis=False,
    )


def _label(delivery: Delivery, window: Window) -> _Label:
    """After the pour, or else before it; with little room on either side, only the sum."""
    first, last = window
    start, end = min(delivery.requested, delivery.loads[0].arrive), delivery.loads[-1].unload_end
    parts = ((delivery.delay_minutes, "late"), (delivery.idle_minutes, "idle"))
    words = ", ".join(f"{minutes} min {what}" for minutes, what in parts if minutes)
    needed = len(words) * (last - first) / _LETTERS_ACROSS
    if max(last - end, start - first) < needed:
        words = f"{delivery.waiting_minutes} min"
    if last - end >= min(needed, start - first):
        return _Label(end, "middle right", words)
    return _Label(start, "middle left", words)
