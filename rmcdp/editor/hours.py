"""Lengths of a shift. People give them in hours, and a day file holds minutes."""

import re

from rmcdp.sheets.values import CellError, fold

_HOURS_AND_MINUTES = re.compile(r"([0-9]{1,2}) ?(?::|h|hrs?|hours?) ?([0-5]?[0-9]) ?(?:h|m|mins?|minutes)?")
_HOURS = re.compile(r"([0-9]{1,4}(?:[.,][0-9]+)?) ?(h|hrs?|hours?)?")
_LOOKS_LIKE_MINUTES = re.compile(r"[.,](?:10|15|20|30|40|45)$")
_MOST_BARE_HOURS = 24


def hours_text(minutes: int) -> str:
    """Write 600 as "10" and 545 as "9:05"."""
    hours, rest = divmod(minutes, 60)
    return f"{hours}:{rest:02}" if rest else str(hours)


def minutes_in(text: str) -> int | None:
    """Read "10", "9.5" or "9:30" as hours. None if it is something else, such as "600" or "45 min"."""
    text = fold(text)
    if match := _HOURS_AND_MINUTES.fullmatch(text):
        return 60 * int(match[1]) + int(match[2])
    if (match := _HOURS.fullmatch(text)) is None:
        return None
    if _LOOKS_LIKE_MINUTES.search(match[1]):
        raise CellError("could be decimal hours, or hours and minutes. Write nine and a half as 9:30 or 9.5.")
    hours = float(match[1].replace(",", "."))
    return round(60 * hours) if match[2] or hours <= _MOST_BARE_HOURS else None
