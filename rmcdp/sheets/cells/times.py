"""Times of day as people and spreadsheets write them."""

import datetime
import re
from dataclasses import dataclass, replace

from rmcdp.model.clock import DAY_MINUTES, END_OF_TIME, NOON, clock, wall_clock
from rmcdp.sheets.cells.dates import EPOCH, Dates, is_stand_in, split_date
from rmcdp.sheets.cells.units import HOURS, MINUTES
from rmcdp.sheets.values import Cell, CellError, as_text, fold

_NOT_A_TIME = "is not a time. Write it as 07:30 or 2:15 PM."
_WORDS = dict.fromkeys(("noon", "12 noon", "midday", "midi", "mittag", "mediodia", "meio-dia", "meio dia"), NOON)
_MIDNIGHT = ("midnight", "minuit", "mitternacht", "medianoche", "meia-noite", "meia noite")
_LEAD_IN = re.compile(r"^(?:'|@ ?|(?:at|a las|a la|as|a|um|ab) )")
_NEXT_DAY = re.compile(r" ?\(?(?:\+ ?1 ?(?:d|day|j|jour|tag|dia)?|next day)\)?$")
# Excel shows a bare time so in a format with a date, and MySQL writes noughts for no date.
_DAY_ZERO = re.compile(r"^(?:0?[01][-/.]0?0[-/.]1900|0?0[-/.]0?1[-/.]1900|1900-01-00|0000-00-00)[ t]")
_SAME_DAY = " same day"
_HALF_DAY = re.compile(r" ?([ap])\.? ?(?:m\.?)?$")
_CLOCK_WORD = re.compile(rf" ?(?:uhr|o'clock|{HOURS}|{MINUTES}|m)\.?$")
_CLOCK = re.compile(rf"([0-9]{{1,2}}) ?(?:[:.,]|{HOURS}|uhr) ?([0-9]{{2}})(?:[:.]([0-5][0-9])(?:[.,][0-9]+)?)?")
_DECIMAL = re.compile(r"([0-9]{1,5})[.,]([0-9]+)")
# "7:30-8:00" is a range, so an offset with a minus needs seconds or a date before it.
_ZONE = re.compile(
    r"(?<=[0-9m]) ?(z|utc|gmt|(?:utc|gmt)?[+-][01][0-9](?::?[0-9]{2})?|[ecmp][sd]?t|[cw]es?t|mes?z|b[rs]t)$"
)
_FIRST_SERIAL = 20_000
# Spreadsheets count a bare time from a day in one of these.
_FIRST_YEARS = (1899, 1900, 1904)


@dataclass(frozen=True)
class Moment:
    minutes: int
    dates: Dates | None = None
    counted: bool = False
    """The cell counts from the day's first midnight, so it leaves no doubt about which day it means."""
    note: str | None = None
    zone: str | None = None
    has_half: bool = False
    """The cell says AM or PM."""


def read_moment(cell: Cell) -> Moment:
    moment = _from_text(fold(as_text(cell))) if isinstance(cell, str | float | int) else _from_clock_cell(cell)
    if not 0 <= moment.minutes <= END_OF_TIME:
        raise CellError(_NOT_A_TIME)
    if moment.dates and any(map(is_stand_in, moment.dates)):
        moment = replace(moment, dates=None)
    return replace(moment, counted=True) if moment.minutes >= DAY_MINUTES else moment


def elapsed(cell: datetime.time | datetime.date | datetime.timedelta) -> datetime.timedelta | None:
    """Give what a time cell counts from midnight; None if it holds a real date."""
    if isinstance(cell, datetime.timedelta):
        return cell
    if isinstance(cell, datetime.time):
        return datetime.datetime.combine(EPOCH, cell.replace(tzinfo=None)) - EPOCH
    if cell.year not in _FIRST_YEARS:
        return None
    moment = cell if isinstance(cell, datetime.datetime) else datetime.datetime.combine(cell, datetime.time())
    # Excel's day 1 is 1 January 1900, or 2 January 1904 on old Macs.
    start = datetime.datetime(1904, 1, 1) if cell.year == 1904 else EPOCH + datetime.timedelta(days=1)
    return moment - (start if moment >= start else EPOCH)


def _from_clock_cell(cell: datetime.time | datetime.date | datetime.timedelta) -> Moment:
    if (span := elapsed(cell)) is not None:
        return Moment(round(span.total_seconds() / 60), counted=isinstance(cell, datetime.timedelta))
    if not isinstance(cell, datetime.datetime):
        raise CellError("is a date with no time of day. Add the time.")
    rounded = cell + datetime.timedelta(seconds=30)
    return Moment(rounded.hour * 60 + rounded.minute, (rounded.date(), rounded.date()))


def _from_text(text: str) -> Moment:
    is_stamp = bool(re.search("[0-9]t[0-9]|^[0-9]{4}-.* -[0-9]|:[0-9]{2}:[0-9]{2}", text))
    dates, text = split_date(_DAY_ZERO.sub("", text))
    zone = _ZONE.search(text)
    if zone and (is_stamp or not zone[1].startswith("-")):
        text = text[: zone.start()]
    else:
        zone = None
    if dates and not text:
        raise CellError("is a date with no time of day. Add the time.")
    text, next_day = _NEXT_DAY.subn("", _LEAD_IN.sub("", text))
    moment = _time_of_day(text.removesuffix(_SAME_DAY))
    if next_day and moment.minutes >= DAY_MINUTES:
        raise CellError(_NOT_A_TIME)
    moment = replace(moment, minutes=moment.minutes + next_day * DAY_MINUTES, counted=text.endswith(_SAME_DAY))
    if dates and dates[0].year in _FIRST_YEARS:
        return replace(moment, minutes=moment.minutes + _from_clock_cell(min(dates)).minutes)
    return replace(moment, dates=dates or moment.dates, zone=zone[1] if zone else None)


def _time_of_day(text: str) -> Moment:
    if text in _WORDS:
        return Moment(_WORDS[text])
    if text in _MIDNIGHT:
        return Moment(DAY_MINUTES, note="read as the midnight that ends the day")
    half = _HALF_DAY.search(text)
    moment = _digits(_CLOCK_WORD.sub("", text[: half.start()] if half else text))
    if half is None:
        return replace(moment, note=f"read as {clock(moment.minutes)}") if re.fullmatch("[0-9]{1,2}", text) else moment
    morning = half[1] == "a"
    if moment.minutes >= (13 * 60 if morning else DAY_MINUTES) or (not morning and moment.minutes < 60):
        raise CellError("mixes the 24-hour clock with AM or PM. Use one or the other.")
    return replace(moment, minutes=moment.minutes % NOON + (0 if morning else NOON), has_half=True)


def _digits(text: str) -> Moment:
    if text in ("0.25", "0,25", "0.75", "0,75") or not (match := _CLOCK.fullmatch(text)):
        return _number(text)
    if int(match[2]) > 59:
        raise CellError(_NOT_A_TIME)
    minutes = int(match[1]) * 60 + int(match[2]) + (int(match[3] or 0) >= 30)
    if re.fullmatch("[0-9]+[.,]25", text):
        return Moment(minutes, note=f"read as {clock(minutes)}, not as a quarter past")
    return Moment(minutes, note=f"rounded to {wall_clock(minutes)}" if int(match[3] or 0) else None)


def _number(text: str) -> Moment:
    if re.fullmatch("[0-9]{1,2}", text):
        if int(text) > 24:
            raise CellError("could be hours or minutes. Write the time with a colon, as 07:30.")
        return Moment(int(text) * 60)
    if re.fullmatch("[0-9]{3,4}", text):
        return _digits(f"{text[:-2]}:{text[-2:]}")
    match = _DECIMAL.fullmatch(text)
    if match is None:
        raise CellError(_NOT_A_TIME)
    whole, decimals, value = int(match[1]), match[2], float(text.replace(",", "."))
    if whole >= _FIRST_SERIAL:
        return _from_clock_cell(EPOCH + datetime.timedelta(days=value))
    if decimals == "0":
        return _number(match[1])
    if (whole < 2 and len(decimals) > 2) or value in (0.25, 0.5, 0.75):
        minutes = round(value * DAY_MINUTES)
        return Moment(minutes, note=f"read as a spreadsheet's part of a day, {wall_clock(minutes)}")
    if decimals == "5" and whole < 48:
        raise CellError(f"could mean {whole}:30 or {whole}:50. Write it with a colon.")
    if decimals in ("1", "2", "3", "4"):
        # A spreadsheet takes 7.30 for a number and drops the 0.
        minutes = whole * 60 + int(decimals) * 10
        return Moment(minutes, note=f"read as {clock(minutes)}")
    raise CellError(_NOT_A_TIME)
