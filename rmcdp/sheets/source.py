"""A file or pasted text, opened as one layout for each worksheet."""

import re
from collections.abc import Sequence
from pathlib import Path

from rmcdp.model.faults import InputError
from rmcdp.sheets.columns.header import find_layout
from rmcdp.sheets.columns.layout import Layout
from rmcdp.sheets.files.decoding import decode
from rmcdp.sheets.files.delimited import table_from_text
from rmcdp.sheets.files.extents import MAX_SHEET_BYTES
from rmcdp.sheets.files.workbooks import is_workbook, tables_from_workbook
from rmcdp.sheets.table import Table

SHEET_ENDINGS = ("csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods")

_NOT_SHEETS = {
    r"%PDF": "a PDF. Ask for the orders as XLSX or CSV",
    # A web grid's export may start with any tag, or with a line of text before its table.
    r"\s*<(\?xml|!|[a-z][\w:]*(\s[^<>]*)?/?>(?![,;\t|]))|mime-version:"
    r"|[\s\S]*?<tr\b[^<>]*>\s*<t[dh]\b": "a web page or XML inside. Open it in Excel and save it as XLSX",
    r'\s*(\[\s*)?\{\s*"': "a day file or other JSON, not an order sheet",
}
_START = 20_000


def read_sheet_file(path: Path) -> bytes:
    """Read a user's file, no further than `open_sheet` needs to refuse it for its size."""
    try:
        with path.open("rb") as file:
            return file.read(MAX_SHEET_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path} cannot be opened: {error.strerror}.") from None


def open_sheet(content: bytes, name: str, encoding: str | None = None, plants: Sequence[str] = ()) -> list[Layout]:
    """Raises `InputError` if there is nothing to read. A heading may name one of the `plants`."""
    if len(content) > MAX_SHEET_BYTES:
        raise InputError(f"{name} is larger than the limit of {MAX_SHEET_BYTES // 10**6} MB. Export fewer days.")
    if is_workbook(content):
        return _layouts(tables_from_workbook(content, name), name, plants)
    _refuse_other_kinds(content[:_START].decode("utf-8-sig", errors="replace"), name)
    text, guessed_encoding = decode(content, name, encoding)
    _refuse_other_kinds(text[:_START], name)
    return _layouts([table_from_text(text, name, guessed_encoding)], name, plants)


def _refuse_other_kinds(start: str, name: str) -> None:
    for pattern, what in _NOT_SHEETS.items():
        if re.match(pattern, start, re.IGNORECASE):
            raise InputError(f"{name} is {what}.")


def other_worksheets_notice(chosen: Layout, layouts: list[Layout]) -> str | None:
    rest = [one for one in layouts if one is not chosen and one.body and not one.missing]
    # The other papers in rmcdp's own workbook list loads, with the truck of each.
    others = [f'"{one.table.name}"' for one in rest if chosen.holding("ticket") or not one.holding("ticket")]
    if not others:
        return None
    return f'Only the worksheet "{chosen.table.name}" is read. There are orders on {", ".join(others)} too.'


def _layouts(tables: list[Table], name: str, plants: Sequence[str]) -> list[Layout]:
    if layouts := [find_layout(table, plants) for table in tables if table.rows]:
        return layouts
    raise InputError(f"{name} is empty.")
