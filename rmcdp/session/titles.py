"""Dates and saved days as screens name them."""

import datetime

from rmcdp.editor.draft import Draft
from rmcdp.store.day_index import DaySummary


def short_date(date: datetime.date) -> str:
    """Write a date as "Mon 1 Jun"."""
    return f"{date:%a} {date.day} {date:%b}"


def day_title(draft: Draft | DaySummary) -> str:
    """Name the day, as in "Quarry Lane plant, Mon 1 Jun 2026"."""
    date = datetime.date.fromisoformat(draft.date) if draft.date else None
    parts = [draft.name.strip(), f"{short_date(date)} {date:%Y}" if date else ""]
    return ", ".join(filter(None, parts)) or "Unnamed day"
