"""A chart of rows under a clock as plain HTML, for a page that is drawn again at every move of a slider.

It reads the traces and layout that Plotly would get. Plotly takes 0.2 s to draw twenty orders, and this a tenth of
that. It has hovers but no zoom.
"""

import re
from collections.abc import Iterator
from pathlib import Path

from rmcdp.charts.style import Spec

STYLE = Path(__file__).with_name("static.css")
_NARROWEST_PLOT_PIXELS = 600
_DIGIT_PIXELS = 7
_NEW_LINE = "\n"
"""Quicker to sanitise than an element for each line break."""
_STRIPE = re.compile(r"M0,([-\d.]+)H1V([-\d.]+)")


def as_html(traces: list[Spec], layout: Spec) -> str:
    """Texts in a figure are HTML already, with users' words escaped."""
    plot, clock, rows = _Plot(layout), layout["xaxis"], layout["yaxis"]
    ticks = zip(clock["tickvals"], clock["ticktext"], strict=True)
    labels = zip(rows["tickvals"], rows["ticktext"], strict=True)
    marks = [
        *(f'<div class="tick" style="left:{plot.x(at):.2f}%"><span>{text}</span></div>' for at, text in ticks),
        *(mark for shape in layout["shapes"] for mark in plot.shape(shape)),
        *(mark for trace in traces for mark in (plot.bars if trace["type"] == "bar" else plot.points)(trace)),
        *(
            f'<div class="now" style="left:{plot.x(note["x"]):.2f}%;background:{note["bgcolor"]}">{note["text"]}</div>'
            for note in layout.get("annotations", ())
        ),
    ]
    names = "".join(f'<div style="top:{plot.y(row):.2f}%">{text}</div>' for row, text in labels)
    return (
        f'<div class="static-chart" style="height:{layout["height"]}px;font-size:{rows["tickfont"]["size"]}px">'
        f'<div class="names">{names}</div><div class="plot">{"".join(marks)}</div>'
        f'<div class="legend">{"".join(_legend(traces, layout))}</div></div>'
    )


class _Plot:
    """Places are in percent of its width and height."""

    def __init__(self, layout: Spec) -> None:
        self.first, self.last = layout["xaxis"]["range"]
        self.bottom, self.top = layout["yaxis"]["range"]

    def x(self, minute: float) -> float:
        return 100 * min(max((minute - self.first) / (self.last - self.first), 0), 1)

    def y(self, row: float) -> float:
        return 100 * (row - self.top) / (self.bottom - self.top)

    def _box(self, start: float, end: float, top: float, bottom: float) -> str:
        left, above = self.x(start), self.y(top)
        return f"left:{left:.2f}%;width:{self.x(end) - left:.2f}%;top:{above:.2f}%;height:{self.y(bottom) - above:.2f}%"

    def shape(self, shape: Spec) -> Iterator[str]:
        across = (self.first, self.last) if shape.get("xref") == "paper" else (shape["x0"], shape["x1"])
        if shape["type"] == "path":
            extents = [(float(top), float(bottom)) for top, bottom in _STRIPE.findall(shape["path"])]
        else:
            extents = [(self.top, self.bottom) if shape.get("yref") == "paper" else (shape["y0"], shape["y1"])]
        line = shape["line"]
        paint = f"outline:{line['width'] / 2}px solid {line['color']}" if line["width"] else _fill(shape["fillcolor"])
        layer = "" if shape.get("layer") == "below" else ' class="above"'
        return (f'<div{layer} style="{self._box(*across, *extent)};{paint}"></div>' for extent in extents)

    def bars(self, trace: Spec) -> Iterator[str]:
        marker, texts = trace["marker"], trace.get("text") or [""] * len(trace["y"])
        columns = zip(trace["y"], trace["base"], trace["x"], trace["width"], trace["hovertext"], texts, strict=True)
        for place, (row, start, minutes, thickness, hover, text) in enumerate(columns):
            box = self._box(start, start + minutes, row - thickness / 2, row + thickness / 2)
            paint = _fill(marker["color"][place]) if isinstance(marker["color"], list) else _paint(marker)
            fits = _NARROWEST_PLOT_PIXELS * minutes / (self.last - self.first) >= _DIGIT_PIXELS * len(text)
            yield f'<div class="bar" style="{box};{paint}">{text if fits else ""}{_hover(hover)}</div>'

    def points(self, trace: Spec) -> Iterator[str]:
        for place, (at, row) in enumerate(zip(trace["x"], trace["y"], strict=True) if trace["mode"] != "lines" else ()):
            spot = f"left:{self.x(at):.2f}%;top:{self.y(row):.2f}%"
            if trace["mode"] == "markers":
                hover = _hover(trace["hovertext"][place]) if "hovertext" in trace else ""
                yield f'<div class="marker" style="{spot}"><i class="{trace["marker"]["symbol"]}"></i>{hover}</div>'
            else:
                side = trace["textposition"][place] if "textposition" in trace else "middle center"
                colour = trace["textfont"]["color"]
                yield f'<div class="words {side}" style="{spot};color:{colour}">{trace["text"][place]}</div>'


def _fill(colour: str) -> str:
    return f"background:{colour}"


def _paint(marker: Spec) -> str:
    if not (pattern := marker.get("pattern")):
        return _fill(marker["color"])
    angles = (135, 45) if pattern["shape"] == "x" else (135,)
    lines = (f"repeating-linear-gradient({angle}deg,{pattern['fgcolor']} 0 1.5px,#0000 0 4px)" for angle in angles)
    return _fill(",".join([*lines, pattern["bgcolor"]]))


def _hover(text: str) -> str:
    return f'<p class="hover">{text.replace("<br>", _NEW_LINE)}</p>'


def _legend(traces: list[Spec], layout: Spec) -> Iterator[str]:
    for trace in traces:
        if trace.get("showlegend", True) and trace["x"]:
            if trace.get("mode") == "markers":
                key = f'<i class="{trace["marker"]["symbol"]}"></i>'
            else:
                paint = _paint(trace["marker"]) if trace["type"] == "bar" else _fill(trace["line"]["color"])
                key = f'<i style="{paint}"></i>'
            yield f"<span>{key}{trace['name']}</span>"
    for shape in layout["shapes"]:
        if shape.get("showlegend"):
            yield f'<span><i style="{_fill(shape["fillcolor"])}"></i>{shape["name"]}</span>'
