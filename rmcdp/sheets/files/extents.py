"""Refuse a small workbook that would be huge in memory: the reader lays each worksheet out as one full grid."""

import re
from collections.abc import Mapping
from xml.parsers import expat

from rmcdp.model.faults import InputError

# Each is above a year's export of a large plant's tickets.
MAX_SHEET_BYTES = 50_000_000
MAX_UNPACKED_BYTES = 250_000_000
MAX_CELLS = 8_000_000

_FILLED_CELL = re.compile(rb"r=[\"']([A-Za-z]{1,9})([0-9]{1,12})[\"'][^<>]*+(?<!/)>(?!</)")
_SHARED_TEXT = re.compile(rb"t=[\"']s[\"'][^<>]*>\s*<(?:\w+:)?v>([0-9]{1,9})<")


def check_extents(parts: Mapping[str, bytes], name: str) -> None:
    if "content.xml" in parts:
        _OpenDocument(name).measure(parts["content.xml"])
        return
    lengths = [len(text) for text in re.split(rb"<(?:\w+:)?si\b", parts.get("xl/sharedStrings.xml", b""))[1:]]
    letters = 0
    for part in parts.values():
        cells = _FILLED_CELL.findall(part)
        rows, columns = {row for _, row in cells}, {column for column, _ in cells}
        letters += sum(lengths[index] for index in map(int, _SHARED_TEXT.findall(part)) if index < len(lengths))
        _check(name, max(map(int, rows), default=0), max(map(column_number, columns), default=0), letters)


def column_number(letters: bytes) -> int:
    """Give 1 for A, and 27 for AA."""
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters.upper())))


def _check(name: str, rows: int, columns: int, letters: int) -> None:
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"{name} has cells as far as row {rows:,} and column {columns:,}; the limit is {MAX_CELLS:,} cells. "
            "Export fewer days, or copy some to a new file."
        )
    if letters > MAX_UNPACKED_BYTES:
        raise InputError(f"{name} unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB of text.")


class _OpenDocument:
    """An ODS file writes a run of equal rows, cells or spaces once, with a count."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.rows = self.column = self.columns = self.letters = 0
        self.row_repeats = self.copies = 1

    def measure(self, xml: bytes) -> None:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._start
        parser.CharacterDataHandler = lambda text: self._count(len(text))
        parser.Parse(xml, True)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.rows = self.columns = 0
        elif tag == "table:table-row":
            self.row_repeats = abs(int(attributes.get("table:number-rows-repeated", 1)))
            self.rows += self.row_repeats
            self.column = 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            repeats = abs(int(attributes.get("table:number-columns-repeated", 1)))
            self.column += repeats
            self.copies = repeats * self.row_repeats
            if any(key.startswith("office:") or key == "table:formula" for key in attributes):
                self.columns = max(self.columns, self.column)
                self._count(1 + len(attributes.get("office:string-value", "")))
                _check(self.name, self.rows, self.columns, 0)
        elif tag == "text:s":
            self._count(abs(int(attributes.get("text:c", 1))))

    def _count(self, letters: int) -> None:
        self.letters += letters * self.copies
        _check(self.name, 0, 0, self.letters)
