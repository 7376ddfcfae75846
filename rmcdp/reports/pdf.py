"""Papers as one PDF, each starting a new page."""

import io
import threading
from collections.abc import Iterator, Sequence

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

from rmcdp.dayfile.extras import contact
from rmcdp.model.faults import shortened
from rmcdp.reports.contents import Papers
from rmcdp.reports.fonts import BOLD, MISSING, REGULAR, load_fonts, markup, one_line, prints_whole
from rmcdp.reports.listing import Listing
from rmcdp.reports.pdf_listing import listing_table
from rmcdp.reports.pdf_table import TableCanvas
from rmcdp.reports.selection import Paper

_MARGIN = 40
_HEAD_LINE = 34
_ROWS_KEPT_TOGETHER = 14
_TITLE = ParagraphStyle("title", fontName=BOLD, fontSize=17, leading=22, spaceAfter=2)
_SUBTITLE = ParagraphStyle("subtitle", fontName=BOLD, fontSize=12.5, leading=16)
_TEXT = ParagraphStyle("text", fontName=REGULAR, fontSize=10, leading=13, spaceAfter=5)
_WARNING = ParagraphStyle("warning", _TEXT, fontName=BOLD)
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


def papers_pdf(papers: Papers, chosen: Sequence[Paper]) -> bytes:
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
        document.build(list(_story(papers, chosen, document.pagesize[0] - 2 * _MARGIN)), canvasmaker=TableCanvas)
    return content.getvalue()


def _story(papers: Papers, chosen: Sequence[Paper], width: float) -> Iterator[Flowable]:
    for place, paper in enumerate(chosen):
        if place:
            yield PageBreak()
        if paper.slip_name:
            yield _PagesOf(papers.plant_names)
            yield from _opening(paper.title, papers.heading)
            for slip in paper.listings:
                yield from _slip(slip, papers, width)
        else:
            [listing] = paper.listings
            yield _PagesOf(listing.plant or papers.plant_names)
            yield from _opening(paper.title, f"{papers.heading} · {listing.summary}")
            yield from _remarks(papers) if paper.is_loading_list else ()
            yield listing_table(listing, width)


def _remarks(papers: Papers) -> Iterator[Flowable]:
    """These head every plant's list, since a batcher sees no other."""
    yield from (Paragraph(markup(warning), _WARNING) for warning in papers.plan.warnings)
    if held := [f"{site} ({hold.owed_text})" for site, hold in papers.holds.items() if not hold.is_will_call]:
        yield Paragraph(markup(f"On hold: {', '.join(held)}."), _WARNING)
    if declined := papers.plan.declined:
        yield Paragraph(markup(f"Declined, with no delivery: {', '.join(declined)}."), _WARNING)
    day = papers.day
    texts = [text for site in day.sites for text in (site.name, site.note, site.mix, contact(site))]
    texts += [
        *(plant.name for plant in day.plants),
        *(pump.name for pump in day.pumps),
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
        listing_table(listing, width),
    ]
    return [KeepTogether(parts)] if len(listing.rows) <= _ROWS_KEPT_TOGETHER else [CondPageBreak(160), *parts]
