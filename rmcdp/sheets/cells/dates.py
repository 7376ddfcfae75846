"""Dates in cells and titles. They only tell one day's orders from another day's."""

import datetime
import re
from contextlib import suppress

from rmcdp.sheets.values import Cell, CellError, as_text, fold

Dates = tuple[datetime.date, datetime.date]
"""A date read day first, and read month first; the same twice where there is no doubt."""

EPOCH = datetime.datetime(1899, 12, 30)
"""Spreadsheets count days from here."""
# A leap year that no order has stands in for a missing one, until `near` replaces it.
_NO_YEAR = 1996
_MONTHS = (
    "jan(?:uary?|vier|v|eiro)?|janner|ene(?:ro)?", "feb(?:ruary?|rero|r)?|fev(?:rier|r|ereiro)?",
    "mar(?:ch|s|z|zo|co)?|mrz|maerz?", "apr(?:il)?|avr(?:il)?|abr(?:il)?", "mayo?|maio?", "jun(?:e|i|io|ho)?|juin",
    "jul(?:y|i|io|ho)?|juil(?:let|l)?", "aug(?:ust)?|aout?|ago(?:sto)?",
    "sep(?:t|tember|tembre|tiembre)?|set(?:embro)?",
    "o[ck]t(?:ober|obre|ubre)?|out(?:ubro)?", "nov(?:ember|embr[eo]|iembre)?",
    "de[cz](?:ember|embr[eo])?|dic(?:iembre)?",
)  # fmt: skip
_WEEKDAYS = (
    "mon(?:day|tag)?|mo|lun(?:di|es)?|seg(?:unda)?", "tue(?:s|sday)?|di(?:enstag)?|mar(?:di|tes)?|ter(?:ca)?",
    "wed(?:s|nesday)?|mi(?:ttwoch)?|mer(?:credi)?|mie(?:rcoles)?|qua(?:rta)?",
    "thu(?:r|rs|rsday)?|do(?:nnerstag)?|jeu(?:di)?|jue(?:ves)?|qui(?:nta)?",
    "fri(?:day)?|fr(?:eitag)?|ven(?:dredi)?|vie(?:rnes)?|sex(?:ta)?",
    "sat(?:urday)?|sa(?:mstag)?|sonnabend|sam(?:edi)?|sab(?:ado)?",
    "sun(?:day)?|so(?:nntag)?|dim(?:anche)?|dom(?:ingo)?",
)  # fmt: skip
_FROM_TODAY = (
    "today|aujourd'hui|heute|hoy|hoje",
    "tomorrow|next day|demain|lendemain|morgen|folgetag|nachster tag|manana|dia siguiente|amanha|dia seguinte",
)
_AROUND_A_DAY = re.compile(
    r"\b(orders?|jobs?|pours?|deliveries|for|commandes?|livraisons?|pour|du|de|auftrage|lieferungen|fur|pedidos|entregas"
    r"|para|del|feira|am|pm|morning|afternoon|matin|fruh)\b|'s\b|[^\w' ]"
)
_MONTH = rf"(?P<month>{'|'.join(_MONTHS)})(?![a-z])\.?"
_DAY = r"(?P<day>[0-9]{1,2})(?:st|nd|rd|th|er|o)?"
_YEAR = r"(?P<year>[0-9]{4}|[0-9]{2})(?![0-9:h])"
_FORMS = (
    r"(?P<year>[0-9]{4})[-/.](?P<month>[0-9]{1,2})[-/.](?P<day>[0-9]{1,2})",
    rf"(?P<day>[0-9]{{1,2}})[-/](?P<either>[0-9]{{1,2}})[-/]{_YEAR}",
    # With points, a short year needs a time after it: 07.30.00 alone is a time.
    rf"(?P<day>[0-9]{{1,2}})\.(?P<month>[0-9]{{1,2}})\.(?=[0-9]{{4}}|[0-9]{{2}},? [0-9]){_YEAR}",
    rf"{_DAY}\.?[-/ ]?(?:de |of )?{_MONTH}(?:,?[-/ ](?:de )?{_YEAR})?",
    rf"{_MONTH}[- ]{_DAY}(?:,? {_YEAR})?",
    r"(?P<day>[0-9]{1,2})/(?P<either>[0-9]{1,2})",
    r"(?P<day>[0-9]{1,2})\.(?P<month>[0-9]{1,2})\.",
)
# These could be times or ranges, so they count only where a date is expected.
_BARE_FORMS = (
    r"(?P<day>[0-9]{1,2})\.(?P<month>[0-9]{1,2})(?:\.(?P<year>[0-9]{2}))?",
    r"(?P<day>[0-9]{1,2})-(?P<either>[0-9]{1,2})",
    r"(?P<year>20[0-9]{2})(?P<month>[0-9]{2})(?P<day>[0-9]{2})",
)
_LEADING = [re.compile(rf"(?:[a-z-]+\.?,? )??{form}(?:,? (?:- )?|t|$)") for form in _FORMS]
_WHOLE = [re.compile(rf"(?:[a-z-]+\.?,? )?{form}") for form in _BARE_FORMS]
_WITHIN = [re.compile(rf"(?<![\w/.-]){form}(?![\w/])") for form in (*_FORMS, rf"(?<=[a-z,.] ){_BARE_FORMS[0]}$")]


def split_date(text: str) -> tuple[Dates | None, str]:
    """Give the date that folded text starts with, if any, and the rest."""
    # "mar 16 mars" starts with a Tuesday, so the longest match wins.
    if matches := [match for pattern in _LEADING if (match := pattern.match(text))]:
        match = max(matches, key=re.Match.end)
        return _dates(match.groupdict()), text[match.end() :]
    return None, text


def cell_dates(cell: Cell) -> Dates | None:
    """Give the date in a cell of a column of dates."""
    if isinstance(cell, datetime.date):
        date = cell.date() if isinstance(cell, datetime.datetime) else cell
        return (date, date) if date.year > 1904 else None
    text = fold(as_text(cell))
    if re.fullmatch("[4-6][0-9]{4}", text):
        return cell_dates(EPOCH + datetime.timedelta(days=int(text)))
    try:
        bare = (_dates(match.groupdict()) for pattern in _WHOLE if (match := pattern.fullmatch(text)))
        return split_date(text)[0] or next(bare, None)
    except CellError:
        return None


def is_stand_in(date: datetime.date) -> bool:
    """Whether it is a date that a database writes for none, such as 1 January 1970 or 30 December 1899."""
    turn_of_the_year = (date.month, date.day) in ((1, 1), (12, 30), (12, 31))
    # With two digits for the year, 1970 reads as 2070.
    return turn_of_the_year and date.year != _NO_YEAR and not 2001 < date.year < 2050


def says_no_date(cell: Cell) -> bool:
    """Whether the cell holds only a stand-in date, which a database writes in place of an empty one."""
    with suppress(CellError):
        return any(map(is_stand_in, split_date(fold(as_text(cell)))[0] or ()))
    return False


def title_dates(text: str) -> Dates | None:
    """Give the date anywhere in a title."""
    try:
        return next((_dates(match.groupdict()) for pattern in _WITHIN if (match := pattern.search(fold(text)))), None)
    except CellError:
        return None


def named_day(text: str, today: datetime.date) -> datetime.date | None:
    """Give the date that "Wednesday", "Wed 17" or "tomorrow" means. A weekday is in the week that starts yesterday."""
    words = _day_words(text)
    for days, names in enumerate(_FROM_TODAY):
        if re.fullmatch(names, words):
            return today + datetime.timedelta(days)
    weekday = named_weekday(text)
    return None if weekday is None else from_yesterday(weekday, today)


def named_weekday(text: str) -> int | None:
    """Give the weekday that "Wednesday" or "Wed 17" names. Monday is 0."""
    words = _day_words(text)
    for weekday, names in enumerate(_WEEKDAYS):
        if re.fullmatch(rf"(?:{names})(?: [0-9]{{1,2}}(?:st|nd|rd|th)?)?", words):
            return weekday
    return None


def from_yesterday(weekday: int, today: datetime.date) -> datetime.date:
    """Give the weekday's date in the week that starts yesterday."""
    return today + datetime.timedelta((weekday - today.weekday() + 1) % 7 - 1)


def _day_words(text: str) -> str:
    return " ".join(_AROUND_A_DAY.sub(" ", fold(text)).split())


def near(date: datetime.date, today: datetime.date) -> datetime.date:
    """Give a date that was written without its year, in the year that puts it nearest."""
    if date.year != _NO_YEAR:
        return date
    years = filter(None, (_date(today.year + step, date.month, date.day) for step in (-1, 0, 1)))
    return min(years, key=lambda one: abs(one - today), default=date)


def _dates(parts: dict[str, str]) -> Dates:
    written = parts.get("year") or str(_NO_YEAR)
    year = int(written) + (2000 if len(written) == 2 else 0)
    day, month = int(parts["day"]), _month(parts.get("month") or parts["either"])
    readings = [_date(year, month, day), _date(year, day, month) if "either" in parts else None]
    possible = [date for date in readings if date]
    if not possible:
        raise CellError("has a date that is not in the calendar.")
    return possible[0], possible[-1]


def _month(text: str) -> int:
    if text.isdigit():
        return int(text)
    return next(number for number, names in enumerate(_MONTHS, 1) if re.fullmatch(names, text))


def _date(year: int, month: int, day: int) -> datetime.date | None:
    try:
        return datetime.date(year, month, day)
    except ValueError:
        return None
