"""All the papers as one PDF, each part starting a new page."""

import io
import re
import threading
from collections.abc import Iterator

from reportlab import rl_config
from reportlab.lib import colors
from reportlab.lib.pagesizes import A4, LETTER
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import (
    CondPageBreak,
    Flowable,
    HRFlowable,
    KeepTogether,
    PageBreak,
    Paragraph,
    SimpleDocTemplate,
)

from rmcdp.model.faults import shortened
from rmcdp.reports.contents import Papers
from rmcdp.reports.fonts import BOLD, MISSING, REGULAR, bold_width, load_fonts, markup, one_line, prints_whole
from rmcdp.reports.listing import Listing, shown
from rmcdp.reports.pdf_table import LEADING, PADDING, SIZE, Cell, TableCanvas, table

_MARGIN = 40
_HEAD_LINE = 34
_SITES = ("Site", "First site")
_NAMES = (*_SITES, "Plant", "Back to", "Home", "Loads at", "Name")
"""Columns of users' text, which wraps."""
_NAME_WIDTH, _SITE_WIDTH = 85, 105
"""The most for another name, and the least that a site's should get."""
_ROWS_KEPT_TOGETHER = 14
_TITLE = ParagraphStyle("title", fontName=BOLD, fontSize=17, leading=22, spaceAfter=2)
_SUBTITLE = ParagraphStyle("subtitle", fontName=BOLD, fontSize=12.5, leading=16)
_TEXT = ParagraphStyle("text", fontName=REGULAR, fontSize=10, leading=13, spaceAfter=5)
_WARNING = ParagraphStyle("warning", _TEXT, fontName=BOLD)
_CELL = ParagraphStyle("cell", fontName=REGULAR, fontSize=SIZE, leading=LEADING)
_SMALL = ParagraphStyle("small", _CELL, fontSize=8, leading=10)
# ReportLab's fonts are shared by the process, and each browser tab has its own thread.
_one_at_a_time = threading.Lock()
# Pages stay binary. Spelling them out in ASCII is slow, and makes the file larger.
rl_config.useA85 = 0


class _PagesOf(Flowable):
    """Draws nothing, and says which plants this page and the following ones are for."""

    def __init__(self, plants: str) -> None:
        super().__init__()
        self.plants = plants

    def draw(self) -> None:
        pass


class _Document(SimpleDocTemplate):
    """Every page names its plant and its plan, as pages are handed out one by one."""

    papers: Papers
    _plants = ""

    def afterFlowable(self, flowable: Flowable) -> None:
        if isinstance(flowable, _PagesOf):
            self._plants = flowable.plants

    def afterPage(self) -> None:
        canvas, (width, height) = self.canv, self.pagesize
        canvas.setFont(BOLD, 10)
        canvas.drawString(_MARGIN, height - _HEAD_LINE, shortened(one_line(self._plants), 50))
        canvas.setFont(REGULAR, 9)
        canvas.drawRightString(width - _MARGIN, height - _HEAD_LINE, self.papers.stamp)
        canvas.setFont(REGULAR, 8)
        canvas.drawString(_MARGIN, 26, shortened(one_line(self.papers.heading), 75))
        canvas.drawRightString(width - _MARGIN, 26, f"Page {self.page}")


def papers_pdf(papers: Papers) -> bytes:
    content = io.BytesIO()
    with _one_at_a_time:
        load_fonts()
        document = _Document(
            content,
            pagesize=LETTER if papers.day.units == "us" else A4,
            leftMargin=_MARGIN - 6,
            rightMargin=_MARGIN - 6,
            topMargin=_MARGIN,
            bottomMargin=_MARGIN,
            title=one_line(papers.heading),
            author="",
            creator="rmcdp",
            initialFontName=REGULAR,
        )
        document.papers = papers
        document.build(list(_story(papers, document.pagesize[0] - 2 * _MARGIN)), canvasmaker=TableCanvas)
    return content.getvalue()


def _story(papers: Papers, width: float) -> Iterator[Flowable]:
    call_ins = papers.call_ins()
    for listing in papers.loading_lists():
        yield _PagesOf(listing.plant or papers.plant_names)
        yield from _opening(listing.title, f"{papers.heading} · {listing.summary}")
        yield from _remarks(papers)
        yield _table(listing, width)
        yield PageBreak()
    yield _PagesOf(papers.plant_names)
    for unserved in (papers.on_hold(), papers.declined()):
        if unserved.rows:
            yield from _opening(unserved.title, f"{papers.heading} · {unserved.summary}")
            yield _table(unserved, width)
            yield PageBreak()
    yield from _opening(call_ins.title, f"{papers.heading} · {call_ins.summary}")
    yield _table(call_ins, width)
    for title, slips in (("Run sheets", papers.run_sheets()), ("Site arrivals", papers.arrivals())):
        yield PageBreak()
        yield from _opening(title, papers.heading)
        for slip in slips:
            yield from _slip(slip, papers, width)


def _remarks(papers: Papers) -> Iterator[Flowable]:
    """These head every plant's list, since a batcher sees no other."""
    yield from (Paragraph(markup(warning), _WARNING) for warning in papers.plan.warnings)
    if held := [f"{site} ({hold.owed_text})" for site, hold in papers.holds.items()]:
        yield Paragraph(markup(f"On hold: {', '.join(held)}."), _WARNING)
    if declined := papers.plan.declined:
        yield Paragraph(markup(f"Declined, with no delivery: {', '.join(declined)}."), _WARNING)
    day = papers.day
    texts = [text for site in day.sites for text in (site.name, site.note)]
    texts += [
        *(plant.name for plant in day.plants),
        *(text for group in day.trucks for text in (group.name, group.driver)),
    ]
    if not all(prints_whole(text) for text in texts if text):
        yield Paragraph(
            f'A "{MISSING}" may stand for a letter that cannot be printed. The workbook has them all.', _TEXT
        )


def _opening(title: str, text: str) -> Iterator[Flowable]:
    yield Paragraph(markup(title), _TITLE)
    yield Paragraph(markup(text), _TEXT)


def _slip(listing: Listing, papers: Papers, width: float) -> list[Flowable]:
    """One truck's or one site's part, under a line to cut along."""
    about = " · ".join(filter(None, (papers.day.date, listing.summary, papers.stamp)))
    parts = [
        HRFlowable(width="100%", thickness=0.5, color=colors.grey, dash=(3, 3), spaceBefore=10, spaceAfter=7),
        Paragraph(markup(listing.title), _SUBTITLE),
        *(Paragraph(markup(text), _TEXT) for text in (about, listing.note) if text),
        _table(listing, width),
    ]
    return [KeepTogether(parts)] if len(listing.rows) <= _ROWS_KEPT_TOGETHER else [CondPageBreak(160), *parts]


def _table(listing: Listing, width: float) -> Flowable:
    """A note goes under its site's name, where it has the room that a column of its own would not."""
    texts = zip(listing.headings, *([shown(entry) for entry in row] for row in listing.rows), strict=True)
    columns = {re.sub(r"^Volume \((.*)\)$", r"\1", heading): column for heading, *column in texts}
    notes, blanks = columns.pop("Note", None), [""] * len(listing.rows)
    widths = _widths(columns, width)
    if any(
        column_width < _SITE_WIDTH for heading, column_width in zip(columns, widths, strict=True) if heading in _SITES
    ):
        columns = {_two_lines(heading): _days_below(heading, column) for heading, column in columns.items()}
        widths = _widths(columns, width)
    cells: list[list[Cell]] = []
    for (heading, column), column_width in zip(columns.items(), widths, strict=True):
        if heading in _NAMES:
            named = zip(column, notes if notes and heading in _SITES else blanks, strict=True)
            cells.append([heading, *(_name(name, note, column_width) for name, note in named)])
        else:
            cells.append([heading, *column])
    return table(list(zip(*cells, strict=True)), widths)


def _two_lines(heading: str) -> str:
    return heading if heading in _NAMES else heading.replace(" ", "\n", 1)


def _days_below(heading: str, column: list[str]) -> list[str]:
    return column if heading in _NAMES else [re.sub(r" (?=[+-]\d day)", "\n", text) for text in column]


def _name(name: str, note: str, width: float) -> Cell:
    """A paragraph is slow to lay out, so a name that needs no second line is plain text."""
    if not note and bold_width(line := one_line(name), SIZE) <= width - 2 * PADDING:
        return line
    return [Paragraph(markup(text), style) for text, style in ((name, _CELL), (note, _SMALL)) if text] or ""


def _widths(columns: dict[str, list[str]], width: float) -> list[float]:
    """Figures never wrap, other names get what they need up to a point, and the site's name takes what is left."""

    def needed(heading: str) -> float:
        lines = {line for text in (heading, *columns[heading]) for line in text.split("\n")}
        return float(max(bold_width(line, SIZE) for line in lines) + 2.4 * PADDING)

    figures = {heading: needed(heading) for heading in columns if heading not in _NAMES}
    names = [heading for heading in columns if heading in _NAMES and heading not in _SITES]
    most = min(_NAME_WIDTH, (width - sum(figures.values())) / (len(names) + 1))
    fixed = figures | {heading: min(most, needed(heading)) for heading in names}
    spare = width - sum(fixed.values())
    if len(fixed) == len(columns):
        return [fixed[heading] + spare / len(fixed) for heading in columns]
    return [fixed.get(heading, spare) for heading in columns]
