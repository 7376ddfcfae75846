"""The loading list as CSV."""

import csv
import io
import re

from rmcdp.reports.contents import Papers, shown

# Also after a semicolon, where much of Europe's Excel starts a new cell.
_FORMULA_START = re.compile(r"(^|[;\t\r\n])(?=[\s\"]*[=+\-@＝＋－＠])")


def loading_list_csv(papers: Papers) -> bytes:
    """With a byte-order mark, without which Excel garbles accents."""
    listing = papers.loading_list()
    call_ins = {truck: shown(time) for truck, time, *_ in papers.call_ins().rows}
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow([*listing.headings, "Driver in at"])
    for row in listing.rows:
        writer.writerow([*(_FORMULA_START.sub(r"\1'", shown(entry)) for entry in row), call_ins.pop(row[1], "")])
    return text.getvalue().encode("utf-8-sig")
