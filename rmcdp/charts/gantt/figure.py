"""A Gantt chart as a Plotly figure, which can be zoomed."""

from collections.abc import Iterable, Sequence

import plotly.graph_objects as go

from rmcdp.charts.gantt.kinds import Look
from rmcdp.charts.gantt.layout import Box, GanttLayout, by_kind, end_of_past, hover, tick_labels, ticks
from rmcdp.charts.gantt.model import Gantt
from rmcdp.charts.style import (
    ACCENT,
    BAND,
    NEUTRAL,
    PAST,
    Spec,
    escape,
    figure_of,
    new_layout,
    points,
    row_axis,
    short,
)
from rmcdp.model.clock import DAY_MINUTES, clock, wall_clock

FULL_HEIGHT = {"yref": "paper", "y0": 0, "y1": 1}
_HATCHES = {"x": {"size": 7, "solidity": 0.3}, "/": {"size": 5, "solidity": 0.55}}
_MANY_BARS = 200
_LETTER_PIXELS = 6.9


def gantt_figure(gantt: Gantt, height: int | None = None) -> go.Figure:
    """Draw the chart about `height` pixels high, or without one as high as its rows need."""
    placed = GanttLayout(gantt, height)
    layout = new_layout(placed.pixels)
    divider = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "line": {"color": NEUTRAL, "width": 1}}
    layout["shapes"] = [
        stripes(placed.row_count),
        *(divider | {"y0": edge, "y1": edge} for edge in placed.dividers),
        *shades(placed.shades),
    ]
    layout["uniformtext"] = {"minsize": 9, "mode": "hide"}
    row_axis(layout, placed.labels.values(), placed.font_size)
    layout["yaxis"] |= {"range": [placed.row_count - 0.5, -0.5], "tickvals": list(placed.labels)}
    clock_axis(layout, gantt)
    if any(row.kind == "truck" for row in gantt.rows):
        layout["margin"]["l"] = label_pixels(gantt)
    return figure_of([*traces(placed.boxes, thin=placed.is_thin), *_notes(placed), *_clocks(placed)], layout)


def label_pixels(gantt: Gantt) -> int:
    """Return a left margin that holds the rows' labels, so that another chart can line up with this one."""
    longest = max((len(" · ".join(map(short, [row.name, *row.details]))) for row in gantt.rows), default=0)
    return max(72, round(16 + _LETTER_PIXELS * longest))


def traces(boxes: Iterable[Box], *, thin: bool = False) -> list[Spec]:
    """Make one trace for each kind of bar: a trace for each bar would take seconds to build and draw."""
    found = []
    for kind, group in by_kind(boxes).items():
        look = kind.look
        found.append(_markers(look, group, thin) if look.marker else _bars(look, group))
        if look.in_legend and _is_plain(look):
            # The bars themselves would put the first site's colour in the legend, and not their thickness.
            key = {"color": look.fill(), "width": round(14 * look.thickness)}
            found.append(points(look.label, [None], [None], "lines", line=key))
    return found


def _is_plain(look: Look) -> bool:
    return not (look.marker or look.hatch or look.outline)


def _bars(look: Look, boxes: Sequence[Box]) -> Spec:
    bars = [box.bar for box in boxes]
    trace: Spec = {
        "type": "bar",
        "name": look.label,
        "orientation": "h",
        "y": [box.middle for box in boxes],
        "width": [box.thickness for box in boxes],
        "base": [bar.start for bar in bars],
        # A loading that takes no time still shows.
        "x": [bar.end - bar.start or 0.5 for bar in bars],
        "hovertext": [hover(bar, "<br>") for bar in bars],
        "hoverinfo": "text",
        "marker": _paint(look, boxes),
        "showlegend": look.in_legend and not _is_plain(look),
    }
    if any(bar.text for bar in bars):
        trace |= {
            "text": [bar.text for bar in bars],
            "textposition": "inside",
            "insidetextanchor": "middle",
            "textangle": 0,
            "textfont": {"color": "#ffffff", "size": 11},
        }
    return trace


def _paint(look: Look, boxes: Sequence[Box]) -> Spec:
    paint: Spec = {"color": look.fill() if look.colour else [look.fill(box.bar.colour) for box in boxes]}
    if look.outline:
        paint["line"] = {"color": look.outline, "width": 1}
    elif not look.colour and look.opacity == 1:
        # A seam parts loads that follow each other. Among very many bars, wide seams would be all that shows.
        paint["line"] = {"color": "rgba(255,255,255,0.55)", "width": 0.7 if len(boxes) < _MANY_BARS else 0.2}
    if hatch := look.hatch:
        colours = {"fgcolor": hatch.colour, "fgopacity": 1, "bgcolor": look.fill()}
        paint["pattern"] = {"shape": hatch.shape} | colours | _HATCHES[hatch.shape]
    return paint


def _markers(look: Look, boxes: Sequence[Box], thin: bool) -> Spec:
    size = (7 if thin else 9) + (0 if look.marker == "diamond" else 2)
    return points(
        look.label,
        [(box.bar.start + box.bar.end) / 2 for box in boxes],
        [box.middle for box in boxes],
        "markers",
        marker={"symbol": look.marker, "size": size, "color": "#ffffff", "line": {"color": "#1c2733", "width": 1.5}},
        hoverinfo=["text" if box.bar.about else "skip" for box in boxes],
        hovertext=[hover(box.bar, "<br>") for box in boxes],
    )


def _notes(placed: GanttLayout) -> list[Spec]:
    notes = placed.notes
    trace = points(
        "Waiting",
        [note.at for note in notes],
        [note.middle for note in notes],
        "text",
        text=[f"<b>\u2002{escape(note.text)}\u2002</b>" for note in notes],
        textposition=[f"middle {note.side}" for note in notes],
        textfont={"color": [note.colour for note in notes], "size": placed.font_size},
        showlegend=False,
        cliponaxis=False,
    )
    return [trace] if notes else []


def _clocks(placed: GanttLayout) -> list[Spec]:
    spots = [(at, row) for row in placed.clocks for at in ticks(placed.window)]
    trace = points(
        "Clock",
        [at for at, _ in spots],
        [row for _, row in spots],
        "text",
        text=[clock(at % DAY_MINUTES) for at, _ in spots],
        textfont={"color": NEUTRAL, "size": 11},
        showlegend=False,
    )
    return [trace] if spots else []


def stripes(rows: int) -> Spec:
    """Shade every other row, to lead the eye from a name to its bars."""
    path = "".join(f"M0,{row - 0.5}H1V{row + 0.5}H0Z" for row in range(0, rows, 2))
    return {"type": "path", "path": path, "xref": "paper", "fillcolor": BAND, "line": {"width": 0}, "layer": "below"}


def shades(boxes: Iterable[Box]) -> list[Spec]:
    """Make shapes that lie behind the bars. The first of each kind stands in the legend."""
    return [
        {
            "type": "rect",
            "name": kind.look.label,
            "x0": box.bar.start,
            "x1": box.bar.end,
            "y0": box.middle - box.thickness / 2,
            "y1": box.middle + box.thickness / 2,
            "fillcolor": kind.look.fill(),
            "line": {"width": 0},
            "layer": "below",
            "showlegend": place == 0,
        }
        for kind, group in by_kind(boxes).items()
        for place, box in enumerate(group)
    ]


def clock_axis(layout: Spec, gantt: Gantt) -> None:
    """Make x, in minutes since midnight, read as this chart's clock. On a day under way the past is greyed."""
    labels = tick_labels(gantt)
    layout["xaxis"] |= {
        "type": "linear",
        "range": list(gantt.window),
        "tickvals": list(labels),
        "ticktext": list(labels.values()),
        "tickangle": 0,
        "side": "top",
        "showgrid": True,
    }
    edge = end_of_past(gantt)
    if edge is None or gantt.now is None:
        return
    past = {"type": "rect", "name": "Past", "x0": gantt.window[0], "x1": edge, "fillcolor": PAST, "line": {"width": 0}}
    line = {"type": "line", "name": "Now", "x0": edge, "x1": edge, "line": {"color": ACCENT, "width": 2}}
    layout["shapes"] += [past | FULL_HEIGHT, line | FULL_HEIGHT]
    layout["annotations"] = [
        {
            "text": f"<b>Now {wall_clock(gantt.now)}</b>",
            "x": edge,
            "y": 1,
            "yref": "paper",
            "yanchor": "bottom",
            "showarrow": False,
            "bgcolor": ACCENT,
            "font": {"color": "#ffffff", "size": 12},
        }
    ]
