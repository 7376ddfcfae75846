"""The loading list as CSV."""

import csv
import io
import re

from rmcdp.reports.contents import Papers
from rmcdp.reports.listing import shown

# Also after a semicolon, where much of Europe's Excel starts a new cell.
_FORMULA_START = re.compile(r"(^|[;\t\r\n])(?=[\s\"]*[=+\-@＝＋－＠])")
_LAST = ("Plant", "Stand (min)", "Back to")
"""Columns that only some days have. They come last, so that a batching program finds the others in their places."""


def loading_list_csv(papers: Papers) -> bytes:
    """Write the loads, then held and declined orders. Without its byte-order mark, Excel garbles accents."""
    listing = papers.loading_list()
    call_ins = {truck: time for truck, time, *_ in papers.call_ins().rows}
    rows = [dict(zip(listing.headings, row, strict=True)) for row in listing.rows]
    for row in rows:
        row["Driver in at"] = call_ins.pop(row["Truck"], "")
    for hold in papers.holds.values():
        rows.append({"Site": hold.site.name, "Load": "on hold", "Note": f"On hold: {hold.owed_text}"})
    for site, volume, requested, _ in papers.declined().rows:
        note = f"Declined: {shown(volume)} {papers.day.volume_unit} requested for {shown(requested)}"
        rows.append({"Site": site, "Load": "declined", "Note": note})
    headings = sorted([*listing.headings, "Driver in at"], key=lambda heading: heading in _LAST)
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(headings)
    writer.writerows([_FORMULA_START.sub(r"\1'", shown(row.get(heading))) for heading in headings] for row in rows)
    return text.getvalue().encode("utf-8-sig")
