"""A latitude and a longitude, as maps show them or inside their links."""

import re

from rmcdp.sheets.cells.map_links import position_in_link
from rmcdp.sheets.values import CellError, fold

_NUMBER = r"[0-9]{1,3}(?:[.,][0-9]+)?"
_ANGLE = rf"([nsew] ?)?([+-]?{_NUMBER}) ?(?:[°o] ?(?:({_NUMBER}) ?' ?(?:({_NUMBER}) ?(?:''|\"|”))?)?)?( ?[nsew])?"
_PAIR = re.compile(rf"[(\[]? ?{_ANGLE}(?: ?[;,/] ?| ){_ANGLE} ?[)\]]?")
_LETTER_O = re.compile(r"(?<![A-Za-z])O(?![A-Za-z])|(?<=[0-9])o\s*$")


def read_position(text: str) -> list[float]:
    if re.match(r"\s*(https?://|www\.|geo:)", text, re.IGNORECASE):
        latitude, longitude = position_in_link(text)
    elif _LETTER_O.search(text) and re.search("[NSns]", text) and not re.search("[EWew]", text):
        latitude, longitude = _with_west_or_east(text)
    else:
        latitude, longitude = _from_words(fold(re.sub("(?<![A-Za-z])L(?![A-Za-z])", "E", text)))
    if abs(latitude) > 90 or abs(longitude) > 180:
        raise CellError("is not a latitude and a longitude. Write the latitude first, as 46.81, -71.21.")
    return [latitude, longitude]


def _with_west_or_east(text: str) -> tuple[float, float]:
    """The letter O is west in Spanish, French and Portuguese, and east in German. The place decides, where it can."""
    latitude, west = _from_words(fold(_LETTER_O.sub("W", text, count=1)))
    if 45.8 < latitude < 55.1 and 5.8 < -west < 17.2:
        return latitude, -west
    in_western_europe = 27 < latitude < 51.1 and -west < 18.5
    in_the_americas = -west > 34 and (latitude < 13 or -west > 59)
    if not in_western_europe and not in_the_americas:
        raise CellError('has an "O", which may be west or east. Write W or E.')
    return latitude, west


def _from_words(words: str) -> tuple[float, float]:
    match = _PAIR.fullmatch(words)
    # "46,81" alone is one number with a decimal comma.
    if match and not re.fullmatch("-?[0-9]+,[0-9]+", words):
        parts = [(part or "").strip() for part in match.groups()]
        if parts[0] and not parts[5]:
            # In "N 46.8 W 71.2" the second letter belongs to the second number.
            parts[4], parts[5] = "", parts[4]
        (first, its_side), (second, other_side) = _angle(*parts[:5]), _angle(*parts[5:])
        if its_side in "ns" and other_side in "ew":
            return first, second
        if its_side in ("e", "w") and other_side in ("n", "s"):
            return second, first
    raise CellError("is not a latitude and a longitude. Write it as 46.81, -71.21.")


def _angle(before: str, degrees: str, minutes: str, seconds: str, after: str) -> tuple[float, str]:
    whole, sixtieths, finest = (abs(float(part.replace(",", ".") or 0)) for part in (degrees, minutes, seconds))
    if sixtieths >= 60 or finest >= 60:
        raise CellError("has 60 or more minutes or seconds of a degree.")
    size = round(whole + sixtieths / 60 + finest / 3600, 6) if minutes else whole
    side = before + after
    return -size if degrees.startswith("-") or side in ("s", "w") else size, side
