"""All the papers as one PDF, each part starting a new page."""

import io
import threading
from collections.abc import Iterator
from typing import Any

from reportlab.lib import colors
from reportlab.lib.pagesizes import A4, LETTER
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import (
    CondPageBreak,
    Flowable,
    HRFlowable,
    KeepTogether,
    LongTable,
    PageBreak,
    Paragraph,
    SimpleDocTemplate,
)

from rmcdp.reports.contents import Listing, Papers, shown
from rmcdp.reports.fonts import BOLD, MISSING, REGULAR, load_fonts, markup, one_line, prints_whole

_MARGIN = 40
_SIZE = 9.5
_PADDING = 5
_SITES = ("Site", "First site")
_ROWS_KEPT_TOGETHER = 14
_TITLE = ParagraphStyle("title", fontName=BOLD, fontSize=17, leading=22, spaceAfter=2)
_SUBTITLE = ParagraphStyle("subtitle", fontName=BOLD, fontSize=12.5, leading=16)
_TEXT = ParagraphStyle("text", fontName=REGULAR, fontSize=10, leading=13, spaceAfter=5)
_WARNING = ParagraphStyle("warning", _TEXT, fontName=BOLD)
_CELL = ParagraphStyle("cell", fontName=REGULAR, fontSize=_SIZE, leading=12)
_SMALL = ParagraphStyle("small", _CELL, fontSize=8, leading=10)
_TABLE_STYLE = (
    ("FONT", (0, 0), (-1, -1), REGULAR, _SIZE, 12),
    ("FONT", (0, 0), (-1, 0), BOLD, _SIZE, 12),
    ("FONT", (0, 0), (0, -1), BOLD, _SIZE, 12),
    ("VALIGN", (0, 0), (-1, -1), "TOP"),
    ("LEFTPADDING", (0, 0), (-1, -1), _PADDING),
    ("RIGHTPADDING", (0, 0), (-1, -1), _PADDING),
    ("TOPPADDING", (0, 0), (-1, -1), 2),
    ("LINEBELOW", (0, 0), (-1, 0), 0.8, colors.black),
    ("ROWBACKGROUNDS", (0, 1), (-1, -1), (colors.white, colors.Color(0.93, 0.93, 0.93))),
)
# ReportLab's fonts are shared by the process, and each browser tab has its own thread.
_one_at_a_time = threading.Lock()


def papers_pdf(papers: Papers) -> bytes:
    content = io.BytesIO()
    with _one_at_a_time:
        load_fonts()
        document = SimpleDocTemplate(
            content,
            pagesize=LETTER if papers.day.units == "us" else A4,
            leftMargin=_MARGIN - 6,
            rightMargin=_MARGIN - 6,
            topMargin=_MARGIN - 6,
            bottomMargin=_MARGIN,
            title=one_line(papers.heading),
            author="",
            creator="rmcdp",
            initialFontName=REGULAR,
        )

        def footer(canvas: Any, _: Any) -> None:
            canvas.setFont(REGULAR, 8)
            canvas.drawString(_MARGIN, 26, _shortened(one_line(papers.heading), 75))
            canvas.drawRightString(document.pagesize[0] - _MARGIN, 26, f"Page {document.page}")

        story = list(_story(papers, document.pagesize[0] - 2 * _MARGIN))
        document.build(story, onFirstPage=footer, onLaterPages=footer)
    return content.getvalue()


def _story(papers: Papers, width: float) -> Iterator[Flowable]:
    loading_list, call_ins = papers.loading_list(), papers.call_ins()
    yield from _opening(loading_list.title, f"{papers.heading} · {loading_list.summary}")
    yield from (Paragraph(markup(warning), _WARNING) for warning in papers.plan.warnings)
    if not all(prints_whole(f"{site.name} {site.note or ''}") for site in papers.day.sites):
        yield Paragraph(
            f'A "{MISSING}" may stand for a letter that cannot be printed. The workbook has them all.', _TEXT
        )
    yield _table(loading_list, width)
    yield PageBreak()
    yield from _opening(call_ins.title, f"{papers.heading} · {call_ins.summary}")
    yield _table(call_ins, width)
    for title, slips in (("Run sheets", papers.run_sheets()), ("Site arrivals", papers.arrivals())):
        yield PageBreak()
        yield from _opening(title, papers.heading)
        for slip in slips:
            yield from _slip(slip, papers.day.date, width)


def _opening(title: str, text: str) -> Iterator[Flowable]:
    yield Paragraph(title, _TITLE)
    yield Paragraph(markup(text), _TEXT)


def _slip(listing: Listing, date: str | None, width: float) -> list[Flowable]:
    """One truck's or one site's part, under a line to cut along."""
    parts = [
        HRFlowable(width="100%", thickness=0.5, color=colors.grey, dash=(3, 3), spaceBefore=10, spaceAfter=7),
        Paragraph(markup(listing.title), _SUBTITLE),
        *(
            Paragraph(markup(text), _TEXT)
            for text in (" · ".join(filter(None, (date, listing.summary))), listing.note)
            if text
        ),
        _table(listing, width),
    ]
    return [KeepTogether(parts)] if len(listing.rows) <= _ROWS_KEPT_TOGETHER else [CondPageBreak(160), *parts]


def _table(listing: Listing, width: float) -> Flowable:
    """A note goes under its site's name, where it has the room that a column of its own would not."""
    texts = zip(listing.headings, *([shown(entry) for entry in row] for row in listing.rows), strict=True)
    columns = {heading.removeprefix("Volume (").removesuffix(")"): column for heading, *column in texts}
    notes = columns.pop("Note", [""] * len(listing.rows))
    cells = [
        [heading, *(map(_site, column, notes) if heading in _SITES else column)] for heading, column in columns.items()
    ]
    rows = [list(row) for row in zip(*cells, strict=True)]
    return LongTable(rows, _widths(columns, width), style=_TABLE_STYLE, repeatRows=1, hAlign="LEFT")


def _site(name: str, note: str) -> list[Flowable]:
    return [Paragraph(markup(text), style) for text, style in ((name, _CELL), (note, _SMALL)) if text]


def _widths(columns: dict[str, list[str]], width: float) -> list[float]:
    """Figures never wrap, and the site's name takes what is left."""
    figures = {
        heading: max(stringWidth(text, BOLD, _SIZE) for text in {heading, *column}) + 3 * _PADDING
        for heading, column in columns.items()
        if heading not in _SITES
    }
    spare = width - sum(figures.values())
    if len(figures) == len(columns):
        return [own + spare / len(figures) for own in figures.values()]
    return [figures.get(heading, spare) for heading in columns]


def _shortened(text: str, length: int) -> str:
    return text if len(text) <= length else text[:length] + "…"
