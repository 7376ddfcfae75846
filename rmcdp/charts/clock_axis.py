"""The clock across a chart, with plant stops and the present marked on it."""

from collections.abc import Iterable

from rmcdp.charts.style import ACCENT, NEUTRAL, Spec, Window, faded, tick_minutes
from rmcdp.dayfile.day import Day, Plant2
from rmcdp.dayfile.derive import present_minute
from rmcdp.model.clock import DAY_MINUTES, clock, minute, wall_clock

_MOST_TICKS = 16
FULL_HEIGHT = {"yref": "paper", "y0": 0, "y1": 1}


def ticks(window: Window) -> list[int]:
    first, last = window
    step = tick_minutes(last - first, _MOST_TICKS)
    return list(range(max(0, -(-first // step) * step), last + 1, step))


def clock_axis(layout: Spec, day: Day, window: Window) -> None:
    """Make x, in minutes since midnight, read as a clock. On a day under way the past is greyed."""
    first, last = window
    marks, now = ticks(window), present_minute(day)
    texts = [_tick(at) for at in marks]
    if now is not None and now >= first:
        edge = min(now, last)
        _mark_now(layout, first, edge, now)
        texts = [text if abs(at - edge) > (last - first) / 22 else "" for at, text in zip(marks, texts, strict=True)]
    layout["xaxis"] |= {
        "type": "linear",
        "range": [first, last],
        "tickvals": marks,
        "ticktext": texts,
        "tickangle": 0,
        "side": "top",
        "showgrid": True,
    }


def _tick(at: int) -> str:
    days, rest = divmod(at, DAY_MINUTES)
    return f"<sub>+{days} day{'s' if days > 1 else ''}</sub><br>{clock(rest)}" if days else clock(rest)


def _mark_now(layout: Spec, first: int, edge: int, now: int) -> None:
    past = {"type": "rect", "x0": first, "x1": edge, "fillcolor": faded(NEUTRAL, 0.27), "line": {"width": 0}}
    line = {"type": "line", "x0": edge, "x1": edge, "line": {"color": ACCENT, "width": 2}}
    layout.setdefault("shapes", []).extend(
        [past | FULL_HEIGHT | {"name": "Past"}, line | FULL_HEIGHT | {"name": "Now"}]
    )
    layout["annotations"] = [
        {
            "text": f"<b>Now {wall_clock(now)}</b>",
            "x": edge,
            "y": 1,
            "yref": "paper",
            "yanchor": "bottom",
            "showarrow": False,
            "bgcolor": ACCENT,
            "font": {"color": "#ffffff", "size": 12},
        }
    ]


def mark_stops(layout: Spec, window: Window, plants: Iterable[tuple[Plant2, Spec]]) -> None:
    """Each plant comes with the stretch of the y axis that its stops shade."""
    band = {"type": "rect", "fillcolor": faded("#d9a520", 0.2), "layer": "below", "line": {"width": 0}}
    bands = [
        band | extent | {"x0": minute(stop.start), "x1": minute(stop.end), "name": "Plant stop"}
        for plant, extent in plants
        for stop in plant.stops
        if minute(stop.start) < window[1] and minute(stop.end) > window[0]
    ]
    layout.setdefault("shapes", []).extend(band | {"showlegend": band is bands[0]} for band in bands)
