"""Day files and other JSON that users hand in."""

import json
from os import PathLike
from pathlib import Path
from typing import Any

from rmcdp.model.day import Day
from rmcdp.model.faults import InputError
from rmcdp.model.limits import MAX_FILE_BYTES, check_size
from rmcdp.model.validate import parse_day


def read_day(path: str | PathLike[str]) -> Day:
    """Open a day file. Raises `InputError`."""
    return day_from_bytes(read_bytes(path), Path(path).name)


def day_from_bytes(content: bytes, name: str) -> Day:
    return parse_day(json_from_bytes(content, name))


def day_to_text(day: Day) -> str:
    return json.dumps(day.to_json(), indent=2, ensure_ascii=False) + "\n"


def read_bytes(path: str | PathLike[str]) -> bytes:
    """A user's file, read no further than the size limit."""
    try:
        with Path(path).open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path} cannot be opened: {error.strerror}.") from None
    check_size(content, Path(path).name)
    return content


def json_from_bytes(content: bytes, name: str) -> Any:
    """UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""
    check_size(content, name)
    if not content.strip():
        raise InputError(f"{name} is empty.")
    try:
        return json.loads(content, object_pairs_hook=_without_repeats)
    except InputError:
        raise
    except UnicodeDecodeError:
        raise InputError(f"{name} is not UTF-8 or UTF-16 text. Save it as UTF-8.") from None
    except json.JSONDecodeError as error:
        raise InputError(
            f"{name} is not valid JSON at line {error.lineno}, column {error.colno}: {error.msg}."
        ) from None
    except (RecursionError, ValueError):
        raise InputError(f"{name} cannot be read: it is nested too deeply, or has an endless number.") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            raise InputError(f"The field {json.dumps(key)} is given twice in one group. Keep one.")
        fields[key] = value
    return fields
