"""CSV, TSV and text pasted from a spreadsheet."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator

from rmcdp.sheets.columns.headings import known_fields
from rmcdp.sheets.table import Table, filled_rows

_DELIMITERS = "\t;|,"
_SEP_LINE = re.compile(r'"?sep=([^\r\n"])"?[,;\t ]*(?:\r\n|\r|\n)', re.IGNORECASE)
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')
_SAMPLE = 8000


def table_from_text(text: str, name: str, guessed_encoding: str | None = None) -> Table:
    if stated := _SEP_LINE.match(text):
        text, delimiter = text[stated.end() :], stated[1]
    else:
        sample = text.lstrip()[:_SAMPLE]
        delimiter = max(_DELIMITERS, key=lambda candidate: _fit(sample, candidate))
    return Table(name, filled_rows(_records(text, delimiter)), delimiter=delimiter, guessed_encoding=guessed_encoding)


def _fit(sample: str, delimiter: str) -> tuple[int, int]:
    """The most headings that one row then shows, and the most rows of one width."""
    rows = [row for row in filled_rows(_records(sample, delimiter)) if len(row.cells) >= 3]
    headings = max((len(known_fields(row.cells)) for row in rows[:30]), default=0)
    return headings if headings >= 3 else 0, max(Counter(len(row.cells) for row in rows).values(), default=0)


def _records(text: str, delimiter: str) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline="")
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != " ", strict=True)
    while (start := lines.tell()) < len(text):
        try:
            cells = next(reader)
        except csv.Error:
            # A stray quote must not swallow the rows below it.
            lines.seek(start)
            cells = _split_loosely(lines.readline().rstrip("\r\n"), delimiter)
        yield [match[1] if cell[:1] == "=" and (match := _KEPT_AS_TEXT.fullmatch(cell)) else cell for cell in cells]


def _split_loosely(line: str, delimiter: str) -> list[str]:
    mark = re.escape(delimiter)
    cells = re.findall(rf'(?:^|{mark})(?: *"((?:[^"]|"")*+)" *(?={mark}|$)|([^{mark}]*))', line)
    return [quoted.replace('""', '"') or bare for quoted, bare in cells]
