"""What a cell holds, and what reading it gives."""

import datetime
import unicodedata
from dataclasses import dataclass
from typing import Any

Cell = str | float | bool | datetime.time | datetime.date | datetime.timedelta

_PLAIN_SIGNS = str.maketrans("⁄’′−–—٫٬،", "/''---.',")
# No figure or heading is this long, and a cell can hold megabytes.
_LONGEST_MATCHED = 400


class Formula(str):
    """A formula whose value the file does not hold."""


class CellError(ValueError):
    """The message follows the cell's value in a sentence: `"soon" is not a time. Write…`."""


@dataclass(frozen=True)
class Reading:
    """`value` is what a day file holds, None for an empty cell. `note` names a conversion or a choice."""

    value: Any
    note: str | None = None


def as_text(cell: Cell) -> str:
    """Give the cell much as a spreadsheet shows it."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, int | float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime.timedelta):
        return "{}:{:02d}".format(*divmod(round(cell.total_seconds() / 60), 60))
    if isinstance(cell, datetime.datetime):
        return cell.isoformat(" ", "minutes")
    return cell.isoformat("minutes") if isinstance(cell, datetime.time) else cell.isoformat()


def fold(text: str) -> str:
    """Lower case without accents or odd spaces, "m³" as "m3" and "7½" as "7 1/2": the form in which text is matched."""
    if text.isascii():
        return " ".join(text[:_LONGEST_MATCHED].lower().split())
    spaced = "".join(f" {char}" if char in "¼½¾" else char for char in text[:_LONGEST_MATCHED])
    letters = unicodedata.normalize("NFKD", spaced).casefold().translate(_PLAIN_SIGNS)
    kept = (char for char in letters if unicodedata.category(char) not in ("Mn", "Cf"))
    return " ".join("".join(str(int(char)) if char.isdecimal() else char for char in kept).split())
