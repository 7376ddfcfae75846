"""Tickets from a file or a folder that another program keeps writing to."""

import datetime
import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from rmcdp.dayfile.day import Day
from rmcdp.dispatch.tickets.ticket import Export, combined
from rmcdp.model.faults import InputError
from rmcdp.sheets.columns.layout import Layout
from rmcdp.sheets.source import SHEET_ENDINGS, read_sheet_file
from rmcdp.sheets.tickets.reading import open_export, read_tickets

Correction = Callable[[Layout], Layout]
"""Applies the user's word on the columns."""

_MOST_FILES = 3000
_MOST_UNREAD_NAMED = 3


class ExportFile(NamedTuple):
    path: Path
    written: float
    size: int

    @property
    def date(self) -> datetime.date:
        return datetime.date.fromtimestamp(self.written)


def export_files(path: Path, day: Day) -> list[ExportFile]:
    """List the file, or those of the folder that may hold the day's tickets, the oldest first. Raises `InputError`."""
    try:
        if not path.is_dir():
            status = path.stat()
            return [ExportFile(path, status.st_mtime, status.st_size)]
        with os.scandir(path) as entries:
            files = [file for entry in entries if (file := _sheet_file(entry))]
    except (OSError, ValueError) as error:
        raise InputError(f"{path} cannot be opened: {getattr(error, 'strerror', None) or error}.") from None
    newest = max((file.date for file in files), default=datetime.date.min)
    # A day that is still to come, as in a demonstration, takes the newest files.
    first = min(datetime.date.fromisoformat(day.date), datetime.date.today()) if day.date else newest
    return sorted((file for file in files if file.date >= first), key=lambda file: (file.written, file.path))


def _sheet_file(entry: os.DirEntry[str]) -> ExportFile | None:
    """Names with "~" or "." in front are other programs' locks and drafts."""
    if entry.name.startswith(("~", ".")) or entry.name.rpartition(".")[2].lower() not in SHEET_ENDINGS:
        return None
    try:
        status = entry.stat()
    except FileNotFoundError:
        return None
    return ExportFile(Path(entry.path), status.st_mtime, status.st_size) if entry.is_file() else None


def read_file(file: ExportFile, day: Day, correct: Correction, encoding: str | None = None) -> Export:
    """Raises `InputError`."""
    sheet = open_export(read_sheet_file(file.path), file.path.name, encoding)
    return read_tickets(sheet._replace(layout=correct(sheet.layout)), day)


def read_path(path: Path, day: Day, correct: Correction, encoding: str | None = None) -> Export:
    """Read a file, or a folder of them. Raises `InputError` if there are files and none can be read."""
    return read_files(export_files(path, day), lambda file: read_file(file, day, correct, encoding))


def read_files(files: list[ExportFile], read: Callable[[ExportFile], Export]) -> Export:
    """A file that cannot be read is named, and does not stop the others."""
    if len(files) > _MOST_FILES:
        raise InputError(f"The folder has more than {_MOST_FILES:,} files from this day on. Move the others away.")
    exports, errors = [], []
    for file in files:
        try:
            exports.append(read(file))
        except InputError as error:
            errors.append(error)
    if errors and not exports:
        raise errors[-1]
    export = combined(exports)
    # A sheet of something else does not make the tickets incomplete. One that is being written does.
    is_whole = export.is_whole and all(error.faults[0].field == "columns" for error in errors)
    unread = (error.faults[0].message for error in errors[-_MOST_UNREAD_NAMED:])
    return replace(export, notices=(*unread, *export.notices), is_whole=is_whole)
