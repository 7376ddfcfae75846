"""Where a chart's rows, bars and words lie. Across is minutes; down is rows, with the first one's middle at 0."""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from rmcdp.charts.gantt.kinds import BarKind
from rmcdp.charts.gantt.model import Bar, Gantt, GanttRow, Note
from rmcdp.charts.style import Window, escape, numbered_label, short, tick_minutes
from rmcdp.model.clock import DAY_MINUTES, clock

_FRAME_PIXELS = 56
_LEAST_ROW_PIXELS, _MOST_ROW_PIXELS, _THIN_ROW_PIXELS = 13, 52, 18
_MOST_TICKS = 16
_LETTERS_ACROSS = 140
"""Roughly how many fit the width of the clock on a laptop."""
_MANY_SITES = 15
"""Among more sites a bay gets the height of two rows, as it is the busiest."""
_SCROLLED_SITES = 35
"""A chart with more sites repeats its clock above each plant."""


class Box(NamedTuple):
    """A bar in its place."""

    bar: Bar
    middle: float
    thickness: float


class Words(NamedTuple):
    """A row's note in its place, on one side of a minute."""

    text: str
    at: int
    middle: float
    side: Literal["left", "right"]
    colour: str


class GanttLayout:
    """`height` is a wish, in pixels: rows never get too thin to read, nor huge. Without one, every row has room."""

    def __init__(self, gantt: Gantt, height: int | None = None) -> None:
        self.window = gantt.window
        self.labels: dict[float, str] = {}
        """As HTML, by the middle of their row."""
        self.boxes: list[Box] = []
        self.shades: list[Box] = []
        self.notes: list[Words] = []
        self.clocks: list[int] = []
        """The rows that repeat the clock."""
        self.dividers: list[float] = []
        self.row_count = 0
        self._place_sections(gantt)
        roomy = 26 if self.row_count <= 20 else 17
        wished = (height - _FRAME_PIXELS) / max(1, self.row_count) if height else roomy
        row_pixels = min(max(wished, _LEAST_ROW_PIXELS), _MOST_ROW_PIXELS)
        self.pixels = round(_FRAME_PIXELS + row_pixels * self.row_count)
        self.is_thin = row_pixels < _THIN_ROW_PIXELS
        self.font_size = 11 if self.is_thin else 13

    def _place_sections(self, gantt: Gantt) -> None:
        sites = sum(row.kind == "site" for row in gantt.rows)
        for section in gantt.sections:
            if self.row_count:
                if section.plant and sites > _SCROLLED_SITES:
                    self.clocks.append(self.row_count + 1)
                    self.row_count += 2
                self.dividers.append(self.row_count - 0.5)
            top = self.row_count - 0.5
            for row in section.rows:
                self._place_row(row, 2 if row.kind == "bay" and sites > _MANY_SITES else 1)
            height = self.row_count - 0.5 - top
            self.shades += (Box(shade, top + height / 2, height) for shade in in_window(section.shades, self.window))

    def _place_row(self, row: GanttRow, height: int) -> None:
        middle = self.row_count + (height - 1) / 2
        self.labels[middle] = row_label(row)
        self.boxes += boxes_of(row.bars, middle, height)
        if row.note:
            self.notes.append(self._beside(row, row.note, middle))
        self.row_count += height

    def _beside(self, row: GanttRow, note: Note, middle: float) -> Words:
        """After the row's bars, or else before them. With little room on either side, the short text."""
        first, last = self.window
        start, end = min(bar.start for bar in row.bars), max(bar.end for bar in row.bars)
        needed = len(note.text) * (last - first) / _LETTERS_ACROSS
        text = note.text if max(last - end, start - first) >= needed else note.short_text
        if last - end >= min(needed, start - first):
            return Words(text, end, middle, "right", note.colour)
        return Words(text, start, middle, "left", note.colour)


def boxes_of(bars: Iterable[Bar], middle: float, height: float = 1) -> Iterator[Box]:
    """Place the bars of one row, which has this middle and this height."""
    bars = list(bars)
    lanes = {bar.kind: bar.lane + 1 for bar in sorted(bars, key=lambda bar: bar.lane) if bar.lane}
    for bar in bars:
        look = bar.kind.look
        thickness = height * look.thickness / lanes.get(bar.kind, 1)
        top = middle + height * (look.drop - look.thickness / 2)
        yield Box(bar, round(top + (bar.lane + 0.5) * thickness, 12), thickness)


def by_kind(boxes: Iterable[Box]) -> dict[BarKind, list[Box]]:
    """Group the boxes in the order of the legend. Kinds that do not occur are left out."""
    groups: dict[BarKind, list[Box]] = {kind: [] for kind in BarKind}
    for box in boxes:
        groups[box.bar.kind].append(box)
    return {kind: group for kind, group in groups.items() if group}


def in_window(bars: Iterable[Bar], window: Window) -> list[Bar]:
    first, last = window
    return [bar for bar in bars if bar.start < last and bar.end > first]


def row_label(row: GanttRow) -> str:
    """Return the row's label as HTML."""
    if row.kind in ("bay", "pump"):
        return f"<b>{short(row.name)}</b>"
    if row.orders:
        return numbered_label(row.name, row.orders)
    return " · ".join(map(short, [row.name, *row.details]))


def hover(bar: Bar, line_break: str) -> str:
    """Return what pointing at the bar shows, as HTML. It is empty for a bar that says nothing."""
    if not bar.about:
        return ""
    heading, *lines = map(escape, (*bar.about, *bar.causes))
    return line_break.join([f"<b>{heading}</b>", *lines])


def ticks(window: Window, most: int = _MOST_TICKS) -> list[int]:
    """List the round times to mark on this stretch of the clock."""
    first, last = window
    step = tick_minutes(last - first, most)
    return list(range(max(0, -(-first // step) * step), last + 1, step))


def tick_labels(gantt: Gantt) -> dict[int, str]:
    """Return the clock's labels as HTML, by minute. Those that the label of the present would cover are empty."""
    first, last = gantt.window
    edge, labels = end_of_past(gantt), {}
    for at in ticks(gantt.window):
        days, rest = divmod(at, DAY_MINUTES)
        later = f"<sub>+{days} day{'s' if days > 1 else ''}</sub><br>" if days else ""
        is_covered = edge is not None and abs(at - edge) <= (last - first) / 22
        labels[at] = "" if is_covered else later + clock(rest)
    return labels


def end_of_past(gantt: Gantt) -> int | None:
    """Return the minute up to which the chart is greyed, or None if none of it is past."""
    first, last = gantt.window
    return min(gantt.now, last) if gantt.now is not None and gantt.now >= first else None
