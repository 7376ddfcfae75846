"""Day files and other JSON that users hand in."""

import json
import locale
import logging
import sys
from collections.abc import Callable
from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import Any

from rmcdp.dayfile.checks.json_limits import shown
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.validate import parse_day
from rmcdp.model.faults import Fault, InputError
from rmcdp.model.limits import MAX_FILE_BYTES, MAX_VALUES, check_size

_log = logging.getLogger(__name__)

Warn = Callable[[str], None]
"""Is told when a file's encoding had to be guessed."""


def read_day(path: str | PathLike[str]) -> Day:
    """Open a day file. Raises `InputError`."""
    return day_from_bytes(read_bytes(path), Path(path).name)


def day_from_bytes(content: bytes, name: str, warn: Warn = _log.warning) -> Day:
    return parse_day(json_from_bytes(content, name, warn))


def day_to_text(day: Day) -> str:
    return json.dumps(day.to_json(), indent=2, ensure_ascii=False) + "\n"


def read_bytes(path: str | PathLike[str]) -> bytes:
    """Read a user's file, no further than the size limit."""
    try:
        with Path(path).open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path} cannot be opened: {error.strerror}.") from None
    check_size(content, Path(path).name)
    return content


def json_from_bytes(content: bytes, name: str, warn: Warn = _log.warning) -> Any:
    """UTF-8, UTF-16 or UTF-32, with or without a byte-order mark; or what Notepad calls ANSI."""
    check_size(content, name)
    if not content.strip():
        raise InputError(f"{name} is empty.")
    text = _text(content, name, warn)
    if text.count("{") + text.count("[") > MAX_VALUES:
        raise InputError([Fault(f"{name} holds more than the limit of {MAX_VALUES:,} values.", kind="limit")])
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(
            f"{name} is not valid JSON at line {error.lineno}, column {error.colno}: {_json_mistake(error)}."
        ) from None
    except (RecursionError, ValueError):
        raise InputError(f"{name} cannot be read: it is nested too deeply, or has an endless number.") from None


def _json_mistake(error: json.JSONDecodeError) -> str:
    before, found = error.doc[: error.pos].rstrip(), error.doc[error.pos : error.pos + 1]
    if found in ("}", "]") and before.endswith(","):
        return "remove the comma before this bracket"
    return "JSON takes no comments" if found in ("/", "#") else error.msg


def _text(content: bytes, name: str, warn: Warn) -> str:
    encoding = json.detect_encoding(content)
    with suppress(UnicodeError):
        return content.decode(encoding, "surrogatepass")
    # Damaged UTF-8 would pass as any code page, with every accent spoilt.
    lenient = content.decode(errors="replace")
    if encoding == "utf-8" and len(lenient) - len(lenient.encode("ascii", "ignore")) < 2 * lenient.count("\ufffd"):
        with suppress(UnicodeError):
            text = content.decode(page := _notepad_code_page())
            warn(f"{name} is not UTF-8, and is read as {page}. If its accents look wrong, save it as UTF-8.")
            return text
    raise InputError(f"{name} is not UTF-8 or UTF-16 text. Save it as UTF-8.")


def _notepad_code_page() -> str:
    page = locale.getencoding() if sys.platform == "win32" else None
    return page if page and page != "cp65001" else "cp1252"


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            raise InputError(f"The field {shown(key)} is given twice in one group. Keep one.")
        fields[key] = value
    return fields
