"""A Gantt chart as plain HTML, which a browser draws far sooner than a Plotly figure. It has hovers but no zoom."""

import html
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from rmcdp.charts.gantt.kinds import Look
from rmcdp.charts.gantt.layout import Box, GanttLayout, by_kind, end_of_past, hover, tick_labels, ticks
from rmcdp.charts.gantt.model import Gantt
from rmcdp.charts.style import ACCENT, BAND, NEUTRAL, PAST, escape
from rmcdp.model.clock import DAY_MINUTES, clock, wall_clock

STYLE = Path(__file__).with_name("html.css")
_NARROWEST_PLOT_PIXELS = 600
_DIGIT_PIXELS = 7
_BAND_ROWS = 20


def gantt_html(gantt: Gantt, height: int | None = None) -> str:
    """Draw the chart about `height` pixels high, for a page that has `STYLE`."""
    plot = _Plot(GanttLayout(gantt, height))
    return _chart(gantt, plot, plot.rows(range(plot.placed.row_count)))


def gantt_in_bands(gantt: Gantt, height: int | None = None) -> str:
    """Draw the chart with its rows empty. Each `.band` of rows has the HTML that is to replace it in `data-rows`."""
    plot = _Plot(GanttLayout(gantt, height))
    rows = range(plot.placed.row_count)
    bands = [rows[first : first + _BAND_ROWS] for first in rows[::_BAND_ROWS]]
    return _chart(gantt, plot, "".join(map(plot.band, bands)))


def _chart(gantt: Gantt, plot: "_Plot", rows: str) -> str:
    placed, kinds = plot.placed, by_kind(plot.placed.boxes)
    marks = [*plot.background(gantt), rows, *plot.past(gantt)]
    names = "".join(f'<div style="top:{plot.y(middle):.3f}%">{text}</div>' for middle, text in placed.labels.items())
    legend = "".join(_key(kind.look) for kind in (*kinds, *by_kind(placed.shades)) if kind.look.in_legend)
    return (
        f'<div class="static-chart" style="height:{placed.pixels}px;font-size:{placed.font_size}px">'
        f'<div class="names">{names}</div><div class="plot">{"".join(marks)}</div>'
        f'<div class="legend">{legend}</div></div>'
    )


class _Plot:
    """Places are in percent of its width and height."""

    def __init__(self, placed: GanttLayout) -> None:
        self.placed = placed
        self.first, self.last = placed.window
        self._boxes: dict[int, list[Box]] = defaultdict(list)
        for box in placed.boxes:
            self._boxes[round(box.middle)].append(box)

    def x(self, minute: float) -> float:
        return 100 * min(max((minute - self.first) / (self.last - self.first), 0), 1)

    def y(self, row: float) -> float:
        return 100 * (row + 0.5) / max(1, self.placed.row_count)

    def _across(self, start: float, end: float) -> str:
        left = self.x(start)
        return f"left:{left:.2f}%;width:{self.x(end) - left:.2f}%"

    def _area(self, box: Box) -> str:
        top, bottom = self.y(box.middle - box.thickness / 2), self.y(box.middle + box.thickness / 2)
        return f"{self._across(box.bar.start, box.bar.end)};top:{top:.3f}%;height:{bottom - top:.3f}%"

    def _spot(self, at: float, row: float) -> str:
        return f"left:{self.x(at):.2f}%;top:{self.y(row):.3f}%"

    def background(self, gantt: Gantt) -> Iterator[str]:
        for at, text in tick_labels(gantt).items():
            yield f'<div class="tick" style="left:{self.x(at):.2f}%"><span>{text}</span></div>'
        for row in range(0, self.placed.row_count, 2):
            extent = f"top:{self.y(row - 0.5):.3f}%;height:{self.y(0.5):.3f}%"
            yield f'<div style="width:100%;{extent};background:{BAND}"></div>'
        for edge in self.placed.dividers:
            yield f'<div style="width:100%;top:{self.y(edge):.3f}%;border-top:1px solid {NEUTRAL}"></div>'
        for box in self.placed.shades:
            yield f'<div style="{self._area(box)};{_paint(box.bar.kind.look)}"></div>'

    def band(self, rows: range) -> str:
        extent = f"top:{self.y(rows.start - 0.5):.3f}%;height:{self.y(len(rows) - 0.5):.3f}%"
        return f'<div class="band" style="width:100%;{extent}" data-rows="{html.escape(self.rows(rows))}"></div>'

    def rows(self, rows: range) -> str:
        kinds = by_kind(box for row in rows for box in self._boxes[row]).items()
        bars = (self._bar(box) for kind, boxes in kinds if not kind.look.marker for box in boxes)
        markers = (self._marker(box) for kind, boxes in kinds if kind.look.marker for box in boxes)
        return "".join([*bars, *markers, *self._words(rows)])

    def _bar(self, box: Box) -> str:
        bar = box.bar
        pixels = _NARROWEST_PLOT_PIXELS * (bar.end - bar.start) / (self.last - self.first)
        text = escape(bar.text) if pixels >= _DIGIT_PIXELS * len(bar.text) else ""
        style = f"{self._area(box)};{_paint(bar.kind.look, bar.colour)}"
        return f'<div class="bar" style="{style}">{text}{self._hover(box)}</div>'

    def _marker(self, box: Box) -> str:
        spot = self._spot((box.bar.start + box.bar.end) / 2, box.middle)
        return f'<div class="marker" style="{spot}"><i class="{box.bar.kind.look.marker}"></i>{self._hover(box)}</div>'

    def _hover(self, box: Box) -> str:
        # A new line is quicker to sanitise than an element for each line break.
        text = hover(box.bar, "\n")
        side = " leftwards" if self.x(box.bar.start) > 50 else ""
        return f'<p class="hover{side}">{text}</p>' if text else ""

    def _words(self, rows: range) -> Iterator[str]:
        for note in (note for note in self.placed.notes if round(note.middle) in rows):
            style = f"{self._spot(note.at, note.middle)};color:{note.colour}"
            yield f'<div class="words {note.side}" style="{style}"><b>\u2002{escape(note.text)}\u2002</b></div>'
        for row in (row for row in self.placed.clocks if row in rows):
            for at in ticks(self.placed.window):
                style = f"{self._spot(at, row)};color:{NEUTRAL}"
                yield f'<div class="words" style="{style}">{clock(at % DAY_MINUTES)}</div>'

    def past(self, gantt: Gantt) -> Iterator[str]:
        edge = end_of_past(gantt)
        if edge is not None and gantt.now is not None:
            paint = f"background:{PAST};border-right:2px solid {ACCENT}"
            yield f'<div class="past" style="{self._across(self.first, edge)};{paint}"></div>'
            style = f"left:{self.x(edge):.2f}%;background:{ACCENT}"
            yield f'<div class="now" style="{style}"><b>Now {wall_clock(gantt.now)}</b></div>'


@cache
def _paint(look: Look, site_colour: str = NEUTRAL) -> str:
    layers = [look.fill(site_colour)]
    if hatch := look.hatch:
        angles = (135, 45) if hatch.shape == "x" else (135,)
        layers[:0] = (f"repeating-linear-gradient({angle}deg,{hatch.colour} 0 1.5px,#0000 0 4px)" for angle in angles)
    outline = f";box-shadow:inset 0 0 0 1px {look.outline}" if look.outline else ""
    return f"background:{','.join(layers)}{outline}"


def _key(look: Look) -> str:
    if look.marker:
        return f'<span><i class="{look.marker}"></i>{look.label}</span>'
    return f'<span><i style="{_paint(look)};height:{max(3, round(13 * look.thickness))}px"></i>{look.label}</span>'
