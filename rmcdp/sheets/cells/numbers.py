"""Numbers as people write them: 7.5, "7,5", "1 200", "1.234,5", "7 1/2"."""

import re
from dataclasses import dataclass
from fractions import Fraction

from rmcdp.sheets.values import CellError

_FRACTION = re.compile(r"(?:([0-9]{1,9})[ -])?([1-3])/([2-4])(?![0-9])")
_NUMBER = re.compile(r"[0-9]{1,3}(?:[ '][0-9]{3})+(?:[.,][0-9]+)?|[0-9.,]*[0-9](?:e[+-]?[0-9]{1,2})?")
_DOUBTFUL = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_GROUPED = re.compile(r"([1-9][0-9]{0,2}([.,])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]+))?")
_DECIMAL = re.compile(r"[0-9]*[.,]?[0-9]+(?:e[+-]?[0-9]{1,2})?")
_LONGEST = 40


@dataclass(frozen=True)
class Marks:
    """What is known of a sheet's points and commas. It only decides numbers such as "1,250"."""

    decimal: str = "."
    thousands: str = ""


@dataclass(frozen=True)
class Number:
    value: Fraction
    unit: str
    """Whatever follows the digits."""
    chosen: bool = False
    """Whether the digits could have been read another way."""


def decimal_mark(text: str) -> str | None:
    """Give the mark in a number that cannot be a thousands mark, if it has one."""
    match = _NUMBER.match(text)
    if match is None or _DOUBTFUL.fullmatch(match[0]):
        return None
    last = re.search(r"([.,])[0-9]+$", match[0])
    return last[1] if last and match[0].count(last[1]) == 1 else None


def read_number(text: str, marks: Marks, believable: int) -> Number:
    """Read folded text. A reading of "12,500" above `believable` is ruled out."""
    if re.match(r"- ?[0-9.,]", text):
        raise CellError("is below 0.")
    if (parts := _FRACTION.match(text)) and parts[2] < parts[3]:
        return Number(int(parts[1] or 0) + Fraction(int(parts[2]), int(parts[3])), text[parts.end() :].strip())
    match = _NUMBER.match(text)
    if match is None or len(match[0]) > _LONGEST:
        raise CellError("is not a number.")
    digits, unit = re.sub("[ ']", "", match[0]), text[match.end() :].strip()
    if doubtful := _DOUBTFUL.fullmatch(digits):
        return _choose(digits, doubtful[1], unit, marks, believable)
    if grouped := _GROUPED.fullmatch(digits):
        return Number(Fraction(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}"), unit)
    if _DECIMAL.fullmatch(digits):
        return Number(Fraction(digits.replace(",", ".")), unit)
    raise CellError("is not a number.")


def _choose(digits: str, mark: str, unit: str, marks: Marks, believable: int) -> Number:
    large = int(digits.replace(mark, ""))
    small = Fraction(large, 1000)
    if mark == marks.decimal:
        return Number(small, unit, chosen=not marks.thousands and large <= believable)
    if large > believable:
        return Number(small, unit, chosen=True)
    if mark == marks.thousands:
        return Number(Fraction(large), unit, chosen=True)
    raise CellError(f"could mean {large} or {float(small):g}. Write {large}, or {digits}0 for the smaller.")
