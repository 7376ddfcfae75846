"""The loading list as CSV."""

import csv
import io
import re

from rmcdp.reports.contents import Papers
from rmcdp.reports.contents.loads import WILL_CALL
from rmcdp.reports.contents.orders import ORDER_HEADINGS
from rmcdp.reports.listing import shown

# Also after a semicolon, where much of Europe's Excel starts a new cell.
_FORMULA_START = re.compile(r"(^|[;\t\r\n])(?=[\s\"]*[=+\-@＝＋－＠])")
_LAST = ("Plant", "Stand (min)", "Back to", *ORDER_HEADINGS)
"""Columns that only some days have. They come last, so that a batching program finds the others in their places."""


def loading_list_csv(papers: Papers) -> bytes:
    """Write the loads, then the orders that get none. Without its byte-order mark, Excel garbles accents."""
    listing = papers.loading_list(with_will_calls=False)
    call_ins = {truck: time for truck, time, *_ in papers.call_ins().rows}
    rows = listing.records()
    for row in rows:
        row["Driver in at"] = call_ins.pop(row["Truck"], "")
    for name, hold in papers.holds.items():
        state = WILL_CALL if hold.is_will_call else "on hold"
        rows.append(papers.orders.cells(name) | {"Load": state, "Note": hold.text})
    for site, volume, requested, *_ in papers.declined().rows:
        note = f"Declined: {shown(volume)} {papers.day.volume_unit} requested for {shown(requested)}"
        rows.append(papers.orders.cells(shown(site)) | {"Load": "declined", "Note": note})
    usual = [heading for heading in (*listing.headings, "Driver in at") if heading not in _LAST]
    headings = [*usual, *(heading for heading in _LAST if heading in listing.headings)]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(headings)
    writer.writerows([_FORMULA_START.sub(r"\1'", shown(row.get(heading))) for heading in headings] for row in rows)
    return text.getvalue().encode("utf-8-sig")
