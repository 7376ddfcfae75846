"""Volumes, distances, speeds and durations, brought to the day's units."""

import math
import re
from dataclasses import dataclass, field
from fractions import Fraction

from rmcdp.model.amounts import as_number
from rmcdp.model.clock import DAY_MINUTES
from rmcdp.model.limits import MAX_AMOUNT
from rmcdp.sheets.cells.numbers import Marks, Number, read_number
from rmcdp.sheets.cells.times import elapsed
from rmcdp.sheets.cells.units import HOUR, HOURS, METRE, MINUTE, MINUTES, Quantity, Unit, day_unit, find_unit
from rmcdp.sheets.values import Cell, CellError, Reading, as_text, fold

# In the day's units: a "12,500" that would be more than this has a decimal comma.
_BELIEVABLE: dict[Quantity, int] = {"volume": 9999, "distance": 999, "duration": DAY_MINUTES, "speed": 999, "rate": 999}
_EVERY = re.compile(r"^(?:every|each|alle|toutes les|aux|a cada|cada) ")
_PER_LOAD = re.compile(r" ?(?:apart|each|(?:/|per |par |pro |je |por ) ?(?:load|truck|camion|toupie|lkw|caminhao))$")
_SPAN = re.compile(
    rf"([0-9]{{1,2}}) ?(?::|(?:{HOURS})\.?) ?([0-5]?[0-9])(?::([0-5][0-9]))? ?(?:{MINUTES}|{HOURS}|m)?\.?"
)
# "20:00" is more likely 20 minutes than 20 hours, but that is a guess.
_LONGEST_SPAN = 5 * 60


@dataclass(frozen=True)
class Setting:
    """What surrounds a cell: the day's units, the unit in the column's heading, and the sheet's way with numbers."""

    units: str = "metric"
    unit: Unit | None = None
    marks: Marks = field(default_factory=Marks)


def read_amount(cell: Cell, kind: Quantity, setting: Setting) -> Reading:
    """Read a volume, distance, speed or rate. A conversion is rounded to two decimals."""
    number, unit = _measure(cell, kind, setting)
    wanted = day_unit(kind, setting.units)
    value = number.value * unit.size / wanted.size
    if value > MAX_AMOUNT:
        raise CellError("is too large.")
    if unit != wanted:
        value = round(value, 2) or value
        return Reading(as_number(value), f"converted from {unit.symbol} to {as_number(value):g} {wanted.symbol}")
    return Reading(as_number(value), f"read as {as_number(value):g}" if number.chosen else None)


def read_minutes(cell: Cell, setting: Setting) -> Reading:
    """Whole minutes, rounded up like every duration in the model."""
    minutes = _clock_span(cell)
    chosen = False
    if minutes is None:
        number, unit = _measure(_bare(cell) if isinstance(cell, str) else cell, "duration", setting)
        if unit == HOUR and re.match(r"[0-9]+[.,](10|15|20|30|40|45)(?![0-9])", fold(as_text(cell))):
            raise CellError("could be decimal hours, or hours and minutes. Write it in minutes.")
        minutes, chosen = number.value * unit.size, number.chosen or unit != MINUTE
        if 0 < minutes < 1:
            minutes, chosen = _part_of_day(minutes), True
    whole = math.ceil(round(minutes, 1))
    if whole != round(minutes, 1):
        return Reading(whole, f"rounded up to {whole} min")
    return Reading(whole, f"read as {whole} min" if chosen else None)


def read_whole(cell: Cell) -> Reading:
    match = re.fullmatch(r"([0-9]{1,9})(?:[.,]0{1,2})?", fold(as_text(cell)))
    if match is None:
        raise CellError("is not a whole number.")
    return Reading(int(match[1]))


def unit_in(cell: Cell, kind: Quantity) -> Unit | None:
    """Give the unit of this kind that follows the cell's number."""
    match = re.fullmatch(r"[0-9.,' /]*[0-9] ?(.+)", fold(cell)) if isinstance(cell, str) else None
    return find_unit(match[1], kind) if match else None


def _bare(text: str) -> str:
    return _PER_LOAD.sub("", _EVERY.sub("", fold(text)))


def _clock_span(cell: Cell) -> Fraction | None:
    """The minutes in "0:20", "1h30" or a time cell."""
    if isinstance(cell, str | int | float):
        match = _SPAN.fullmatch(_bare(as_text(cell)))
        if match is None:
            return None
        minutes = int(match[1]) * 60 + int(match[2]) + Fraction(int(match[3] or 0), 60)
    elif (span := elapsed(cell)) is not None:
        minutes = Fraction(round(span.total_seconds()), 60)
    else:
        raise CellError("is a date, not a number of minutes.")
    if minutes >= _LONGEST_SPAN:
        raise CellError("could be hours and minutes, or minutes and seconds. Write it in minutes, as 20.")
    return minutes


def _part_of_day(days: Fraction) -> Fraction:
    """A time cell that lost its format: 0.013889 is 20 minutes."""
    minutes = days * DAY_MINUTES
    if (days * 100).denominator == 1 or abs(minutes - round(minutes)) > Fraction(1, 10):
        raise CellError("is less than a minute. Write it in minutes, as 20.")
    return Fraction(round(minutes))


def _measure(cell: Cell, kind: Quantity, setting: Setting) -> tuple[Number, Unit]:
    if not isinstance(cell, str | int | float):
        raise CellError("is a date or a time, not a number. Type it again in a cell formatted as a number.")
    text = fold(as_text(cell)).removeprefix("'")
    wanted = day_unit(kind, setting.units)
    unit = unit_in(text, kind) or (setting.unit if setting.unit and setting.unit.kind == kind else wanted)
    # A number cell has no marks to doubt.
    marks = setting.marks if isinstance(cell, str) else Marks(".", ",")
    number = read_number(text, marks, int(_BELIEVABLE[kind] * wanted.size / unit.size))
    if number.unit and not find_unit(number.unit, kind):
        raise CellError(f"is not one number in a known unit. Write it as 12, or 12 {wanted.symbol}.")
    if unit == METRE and number.unit in ("m", "") and 0 < number.value < 100:
        raise CellError("could be metres or miles. Write km or miles.")
    return number, unit
