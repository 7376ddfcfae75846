"""The markers and words on the Gantt chart's rows. `thin` says that the rows have little room."""

from collections.abc import Mapping
from typing import NamedTuple

from rmcdp.charts.bars import points
from rmcdp.charts.clock_axis import ticks
from rmcdp.charts.style import NEUTRAL, WAITING, Spec, Window, escape
from rmcdp.dayfile.day import Day, Site2
from rmcdp.dayfile.formats import upgrade
from rmcdp.model.clock import DAY_MINUTES, clock, minute, wall_clock
from rmcdp.model.plan import Delivery

_LETTERS_ACROSS = 140
"""Roughly how many fit the width of the clock on a laptop."""
_OUTLINE = {"color": "#1c2733", "width": 1.5}


class _Label(NamedTuple):
    site: str
    at: int
    side: str
    words: str


def requests(deliveries: list[Delivery], declined: list[Site2], rows: Mapping[str, int], thin: bool) -> Spec:
    asked = [(delivery.site, delivery.requested, delivery.delay_minutes) for delivery in deliveries]
    asked += [(site.name, minute(site.requested), 0) for site in declined]
    return points(
        "Requested time",
        [at for _, at, _ in asked],
        [rows[site] for site, _, _ in asked],
        "markers",
        marker={"symbol": "diamond", "size": 7 if thin else 9, "color": "#ffffff", "line": _OUTLINE},
        # A marker's hover would win over that of a short late start beneath it.
        hoverinfo=["skip" if delay else "text" for _, _, delay in asked],
        hovertext=[f"<b>{escape(site)}</b><br>Requested for {wall_clock(at)}" for site, at, _ in asked],
    )


def pins(day: Day, deliveries: list[Delivery], rows: Mapping[str, int], thin: bool) -> list[Spec]:
    pinned = {(pin.site, pin.number) for pin in upgrade(day).pins}
    loads = [load for delivery in deliveries for load in delivery.loads if (delivery.site, load.number) in pinned]
    middles = [(load.unload_start + load.unload_end) / 2 for load in loads]
    marker = {"symbol": "triangle-down", "size": 8 if thin else 11, "color": "#ffffff", "line": _OUTLINE}
    return [points("Pinned", middles, [rows[load.site] for load in loads], "markers", marker=marker)] if loads else []


def clocks(rows: list[int], window: Window) -> list[Spec]:
    """The clock again, on these rows."""
    spots = [(at, row) for row in rows for at in ticks(window)]
    text = [clock(at % DAY_MINUTES) for at, _ in spots]
    style = {"text": text, "textfont": {"color": NEUTRAL, "size": 11}, "showlegend": False}
    return [points("Clock", [at for at, _ in spots], [row for _, row in spots], "text", **style)] if rows else []


def waiting_labels(
    day: Day, deliveries: list[Delivery], declined: list[Site2], rows: Mapping[str, int], window: Window, thin: bool
) -> Spec:
    """In words beside each row, as a wait of two minutes is only a sliver."""
    labels = [_waiting(delivery, window) for delivery in deliveries if delivery.waiting_minutes]
    for site in declined:
        at = minute(site.requested)
        labels.append(_beside(site.name, at, at, f"declined, {site.demand:g} {day.volume_unit}", "declined", window))
    return points(
        "Waiting",
        [label.at for label in labels],
        [rows[label.site] for label in labels],
        "text",
        text=[f"<b>\u2002{label.words}\u2002</b>" for label in labels],
        textposition=[label.side for label in labels],
        textfont={"color": WAITING, "size": 11 if thin else 13},
        showlegend=False,
        cliponaxis=False,
    )


def _waiting(delivery: Delivery, window: Window) -> _Label:
    start, end = min(delivery.requested, delivery.loads[0].arrive), delivery.loads[-1].unload_end
    parts = ((delivery.delay_minutes, "late"), (delivery.idle_minutes, "idle"))
    words = ", ".join(f"{minutes} min {what}" for minutes, what in parts if minutes)
    return _beside(delivery.site, start, end, words, f"{delivery.waiting_minutes} min", window)


def _beside(site: str, start: int, end: int, words: str, fewer_words: str, window: Window) -> _Label:
    """After this stretch, or else before it; with little room on either side, the fewer words."""
    first, last = window
    needed = len(words) * (last - first) / _LETTERS_ACROSS
    if max(last - end, start - first) < needed:
        words = fewer_words
    if last - end >= min(needed, start - first):
        return _Label(site, end, "middle right", words)
    return _Label(site, start, "middle left", words)
