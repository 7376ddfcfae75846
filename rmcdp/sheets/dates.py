"""Dates in cells. They only tell one day's orders from the next day's."""

import datetime
import re

from rmcdp.sheets.values import CellError

Dates = tuple[datetime.date, datetime.date]
"""A date read day first, and read month first; the same twice where there is no doubt."""

_MONTHS = (
    "jan|ene", "feb|fev", "mar|mrz|maer", "apr|avr|abr", "may|mai", "jun|juin",
    "jul|juil", "aug|aou|ago", "sep|set", "oct|okt|out", "nov", "dec|dez|dic",
)  # fmt: skip
_MONTH = rf"(?P<month>(?:{'|'.join(_MONTHS)})[a-z]*)\.?"
_YEAR = r"(?P<year>[0-9]{4}|[0-9]{2})(?![0-9:])"
_FORMS = (
    r"(?P<year>[0-9]{4})[-/.](?P<month>[0-9]{1,2})[-/.](?P<day>[0-9]{1,2})",
    rf"(?P<day>[0-9]{{1,2}})[-/](?P<either>[0-9]{{1,2}})[-/]{_YEAR}",
    # With points, a short year needs a time after it: 07.30.00 alone is a time.
    rf"(?P<day>[0-9]{{1,2}})\.(?P<month>[0-9]{{1,2}})\.(?=[0-9]{{4}}|[0-9]{{2}},? [0-9]){_YEAR}",
    rf"(?P<day>[0-9]{{1,2}})\.?[- ](?:de )?{_MONTH}[- ](?:de )?{_YEAR}",
    rf"{_MONTH} (?P<day>[0-9]{{1,2}}),? {_YEAR}",
)
_PATTERNS = [re.compile(rf"(?:[a-z-]+\.?,? )??{form}(?:,? (?:- )?|t|$)") for form in _FORMS]


def split_date(text: str) -> tuple[Dates | None, str]:
    """The date that folded text starts with, if any, and the rest."""
    for pattern in _PATTERNS:
        if match := pattern.match(text):
            return _dates(match.groupdict()), text[match.end() :]
    return None, text


def _dates(parts: dict[str, str]) -> Dates:
    year = int(parts["year"]) + (2000 if len(parts["year"]) == 2 else 0)
    day, month = int(parts["day"]), _month(parts.get("month") or parts["either"])
    readings = [_date(year, month, day), _date(year, day, month) if "either" in parts else None]
    possible = [date for date in readings if date]
    if not possible:
        raise CellError("has a date that is not in the calendar.")
    return possible[0], possible[-1]


def _month(text: str) -> int:
    if text.isdigit():
        return int(text)
    return next(number for number, names in enumerate(_MONTHS, 1) if re.match(names, text))


def _date(year: int, month: int, day: int) -> datetime.date | None:
    try:
        return datetime.date(year, month, day)
    except ValueError:
        return None
