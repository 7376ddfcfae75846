"""A plan as a file, by the file's ending."""

import json
import re
import unicodedata

from rmcdp.dayfile.day import Day
from rmcdp.reports.contents import Papers
from rmcdp.reports.csv_list import loading_list_csv
from rmcdp.reports.selection import all_papers, paper_named

ENDINGS = (".csv", ".xlsx", ".pdf", ".json", ".html")
ENDINGS_WITHOUT_A_PLAN = (".json", ".html")
"""These can say why there is no plan."""


def export(papers: Papers, ending: str, only: str | None = None) -> bytes:
    """Write any paper but the HTML report, which needs more than a plan. A library is imported only when needed.

    only: the name of the one paper that a PDF is to hold, from `selection.papers_by_name`.
    """
    if ending == ".xlsx":
        from rmcdp.reports.workbook import papers_workbook

        return papers_workbook(papers)
    if ending == ".pdf":
        from rmcdp.reports.pdf import papers_pdf

        return papers_pdf(papers, [paper_named(papers, only)] if only else all_papers(papers))
    if ending == ".json":
        return (json.dumps(papers.plan.to_json(), indent=2) + "\n").encode()
    return loading_list_csv(papers)


def file_name(day: Day, what: str, ending: str) -> str:
    """Name a download. Only letters and digits of `what` and of the day's name go into it."""
    return "-".join([*_words(what), *filter(None, [day.date]), *_words(day.name or "")]) + ending


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", unicodedata.normalize("NFC", text)[:40])
