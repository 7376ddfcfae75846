"""`read_day` and `parse_day` as programs get them: the day keeps the format of its file."""

from os import PathLike
from typing import Any

from rmcdp.dayfile import files, validate
from rmcdp.dayfile.day import AnyDay


def read_day(path: str | PathLike[str]) -> AnyDay:
    """Open a day file. Raises `InputError`."""
    return files.read_day(path).as_written()


def parse_day(data: Any) -> AnyDay:
    """Check a day file's parsed JSON. Raises `InputError` with every fault found."""
    return validate.parse_day(data).as_written()
