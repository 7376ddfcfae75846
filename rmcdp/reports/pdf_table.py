"""A table for the PDF. ReportLab's own styles and draws each cell by itself, which is slow for thousands of loads."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import Any, NamedTuple, TypeAlias

from reportlab.lib import colors
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable, Paragraph

from rmcdp.reports.fonts import BOLD, REGULAR

SIZE, LEADING, PADDING = 9.5, 12, 5
_ABOVE, _BELOW = 2, 3
_STRIPE = colors.Color(0.93, 0.93, 0.93)
GHOST = colors.Color(0.38, 0.38, 0.38)

Cell: TypeAlias = str | Paragraph
"""Plain text, which breaks only at its new lines, or a paragraph, which wraps."""


class Footnote(NamedTuple):
    """Small print under some of a row's cells."""

    text: Paragraph
    columns: slice


class PrintedRow(NamedTuple):
    cells: Sequence[Cell]
    footnote: Footnote | None = None
    is_ghost: bool = False
    """It is set in grey, in a dashed frame."""


class _Row(NamedTuple):
    content: PrintedRow
    height: float


class TableCanvas(Canvas):
    """What tables are drawn on. It encodes each text once, as the same times and names fill many cells."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self._encoded: dict[tuple[str, str], str] = {}

    def write_cell(self, text: str, font: str, left: float, baseline: float) -> None:
        if (text, font) not in self._encoded:
            lines = self.beginText()
            lines.setFont(font, SIZE, LEADING)
            lines.textLines(text)
            self._encoded[text, font] = lines.getCode()
        # In PDF's operators: save the state, move the origin, write, and restore the state.
        self.addLiteral(f"q 1 0 0 1 {left:.2f} {baseline:.2f} cm {self._encoded[text, font]} Q")


def table(rows: Sequence[PrintedRow], widths: Sequence[float]) -> Flowable:
    """Make a table with its first row and column in bold. The first row is repeated on each page."""
    return _Table([_Row(row, _ABOVE + _row_height(row, widths) + _BELOW) for row in rows], widths)


def _row_height(row: PrintedRow, widths: Sequence[float]) -> float:
    heights = list(map(_height, row.cells, widths))
    if note := row.footnote:
        heights.append(max(heights[note.columns]) + _height(note.text, sum(widths[note.columns])))
    return max(heights)


def _height(cell: Cell, width: float) -> float:
    if isinstance(cell, str):
        return LEADING * (cell.count("\n") + 1)
    return float(cell.wrap(width - 2 * PADDING, 0)[1])


class _Table(Flowable):
    def __init__(self, rows: Sequence[_Row], widths: Sequence[float]) -> None:
        super().__init__()
        self.rows, self.widths = rows, widths
        self.width, self.height = sum(widths), sum(row.height for row in rows)

    def split(self, width: float, height: float) -> list[Flowable]:
        """Part it where the page ends. There are no parts if only the headings would fit."""
        fitting = bisect_right(list(accumulate(row.height for row in self.rows)), height)
        if fitting < 2:
            return []
        if fitting == len(self.rows):
            return [self]
        return [_Table(self.rows[:fitting], self.widths), _Table([self.rows[0], *self.rows[fitting:]], self.widths)]

    def draw(self) -> None:
        canvas, rows = self.canv, list(self._rows_with_tops())
        canvas.setFillColor(_STRIPE)
        for row, top in rows[2::2]:
            if not row.content.is_ghost:
                canvas.rect(0, top - row.height, self.width, row.height, stroke=0, fill=1)
        canvas.setFillColor(colors.black)
        for place, (row, top) in enumerate(rows):
            if row.content.is_ghost:
                self._write_ghost(row, top)
            else:
                self._write(row, top - _ABOVE, BOLD if place == 0 else REGULAR)
        below_headings = self.height - self.rows[0].height
        canvas.setLineWidth(0.8)
        canvas.line(0, below_headings, self.width, below_headings)

    def _rows_with_tops(self) -> Iterator[tuple[_Row, float]]:
        top = self.height
        for row in self.rows:
            yield row, top
            top -= row.height

    def _write_ghost(self, row: _Row, top: float) -> None:
        canvas = self.canv
        canvas.saveState()
        canvas.setFillColor(GHOST)
        canvas.setStrokeColor(GHOST)
        canvas.setLineWidth(0.6)
        canvas.setDash(2, 2)
        canvas.rect(0, top - row.height, self.width, row.height)
        self._write(row, top - _ABOVE, REGULAR)
        canvas.restoreState()

    def _write(self, row: _Row, top: float, font: str) -> None:
        lefts = list(accumulate(self.widths[:-1], initial=PADDING))
        cells, note, _ = row.content
        for column, (cell, left) in enumerate(zip(cells, lefts, strict=True)):
            if not isinstance(cell, str):
                cell.drawOn(self.canv, left, top - cell.height)
            elif cell:
                self.canv.write_cell(cell, font if column else BOLD, left, top - SIZE)
        if note:
            below_cells = top - max(map(_height, cells[note.columns], self.widths[note.columns]))
            note.text.drawOn(self.canv, lefts[note.columns.start], below_cells - note.text.height)
