"""XLSX, XLS and ODS files."""

import datetime
import io
import re
import zipfile
import zlib
from dataclasses import replace
from xml.parsers.expat import ExpatError

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from rmcdp.model.faults import InputError
from rmcdp.sheets.files.extents import MAX_CELLS, MAX_UNPACKED_BYTES, check_extents
from rmcdp.sheets.files.formatting import Formatting, ods_formatting, xls_formatting
from rmcdp.sheets.files.formulas import as_formula, with_unsaved_marked
from rmcdp.sheets.files.xlsx_formatting import xlsx_formatting
from rmcdp.sheets.table import MAX_COLUMNS, Table, filled_rows
from rmcdp.sheets.values import Cell

_ZIP = b"PK\x03\x04"
_OLE = b"\xd0\xcf\x11\xe0"
_MAX_PARTS = 2000
_ERROR_TYPE = re.compile(rb"""(\st=)["']e["'](?=[^<>]*>)""")


def is_workbook(content: bytes) -> bool:
    """Whether the content is a workbook. Programs often save CSV under the name .xls, and the other way round."""
    return content.startswith((_ZIP, _OLE))


def tables_from_workbook(content: bytes, name: str) -> list[Table]:
    parts = _unpacked(content, name) if content.startswith(_ZIP) else None
    try:
        readable = content if parts is None else _packed(_with_errors_as_text(parts))
        with CalamineWorkbook.from_filelike(io.BytesIO(readable)) as book:
            sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
            read = [_table(book, sheet.name, sheet.visible != SheetVisibleEnum.Visible) for sheet in sheets]
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # A damaged file can make the reader panic, which is no `Exception`.
        if isinstance(error, PasswordError) or "EncryptedPackage".encode("utf-16-le") in content:
            raise InputError(f"{name} is locked with a password. Save a copy without one.") from None
        raise _damaged(name) from None
    formats = _formatting(content, parts)
    tables = []
    for table in read:
        formatting = formats.get(table.name, Formatting())
        rows, hidden_columns = formatting.applied(table.rows), frozenset(formatting.hidden_columns)
        tables.append(replace(table, rows=rows, hidden_columns=hidden_columns, formatting_read=table.name in formats))
    return tables


def _formatting(content: bytes, parts: dict[str, bytes] | None) -> dict[str, Formatting]:
    try:
        if parts is None:
            return xls_formatting(content)
        if "content.xml" in parts:
            return ods_formatting(parts["content.xml"], parts.get("styles.xml", b""))
        return xlsx_formatting(parts)
    except Exception:  # These readers are stricter than the one for values. The user is told.
        return {}


def _table(book: CalamineWorkbook, name: str, hidden: bool) -> Table:
    sheet = book.get_sheet_by_name(name)
    last_row, last_column = sheet.end or (0, 0)
    if last_row * last_column > MAX_CELLS:
        raise InputError(
            f'The worksheet "{name}" has cells as far as row {last_row + 1:,}. Copy the orders to a new file.'
        )
    lines = sheet.to_python(skip_empty_area=False)
    rows = filled_rows(
        [_as_saved(cell) if type(cell) is str else cell for cell in line[:MAX_COLUMNS]] for line in lines
    )
    return Table(name, rows, hidden)


def _as_saved(cell: str) -> Cell:
    """Restore the formulas that were marked, and ODS times of 24 hours or more, which the reader leaves as text."""
    match = cell.startswith("PT") and re.fullmatch(r"PT([0-9]{2,4})H([0-9]{2})M([0-9]{2})[.0-9]*S", cell)
    if not match:
        return as_formula(cell)
    return datetime.timedelta(hours=int(match[1]), minutes=int(match[2]), seconds=int(match[3]))


def _unpacked(content: bytes, name: str) -> dict[str, bytes]:
    """The readers get an archive packed again from these parts, and so never see a size that may be untrue."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            entries = archive.infolist()
            size = sum(entry.file_size for entry in entries)
            if size > MAX_UNPACKED_BYTES or len(entries) > _MAX_PARTS:
                raise InputError(
                    f"{name} unpacks to {size / 10**6:,.1f} MB in {len(entries):,} parts; the limit is "
                    f"{MAX_UNPACKED_BYTES // 10**6} MB in {_MAX_PARTS:,}. Export fewer days."
                )
            parts = {entry.filename: archive.open(entry).read(entry.file_size) for entry in entries}
        if "xl/workbook.bin" in parts:
            raise InputError(f"{name} is a binary workbook. Save it as XLSX.")
        check_extents(parts, name)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, ExpatError, OSError, EOFError, ValueError, RuntimeError):
        raise _damaged(name) from None
    return parts


def _with_errors_as_text(parts: dict[str, bytes]) -> dict[str, bytes]:
    """The reader drops error cells; as text, a #REF! is reported like any other wrong value."""
    uncalculated = bool(re.search(rb"fullCalcOnLoad=.(1|true)", parts.get("xl/workbook.xml", b"")))
    return {path: with_unsaved_marked(_ERROR_TYPE.sub(rb'\1"str"', part), uncalculated) for path, part in parts.items()}


def _packed(parts: dict[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for path, part in parts.items():
            archive.writestr(zipfile.ZipInfo(path), part)
    return packed.getvalue()


def _damaged(name: str) -> InputError:
    return InputError(f"{name} is damaged, locked or not a spreadsheet. Open it and save it again as XLSX.")
