"""A latitude and a longitude, as maps show them or inside their links."""

import re
from urllib.parse import unquote_plus

from rmcdp.sheets.values import CellError, fold

_NUMBER = r"[0-9]{1,3}(?:[.,][0-9]+)?"
_ANGLE = rf"([nsew] ?)?([+-]?{_NUMBER}) ?(?:[°o] ?(?:({_NUMBER}) ?' ?(?:({_NUMBER}) ?(?:''|\"|”))?)?)?( ?[nsew])?"
_PAIR = re.compile(rf"[(\[]? ?{_ANGLE}(?: ?[;,/] ?| ){_ANGLE} ?[)\]]?")
_DEGREES = r"(-?[0-9]{1,3}\.[0-9]+)"
# A link may hold both a marked place and the middle of the view, so the marks come first.
_IN_LINKS = [
    re.compile(pattern.replace("#", _DEGREES))
    for pattern in (
        r"!3d#!4d#(?!.*!3d)",
        r"mlat=#&mlon=#",
        r"(?:[?&](?:q|query|destination|daddr|coordinate)=(?:loc:)?|/(?:place|search)/|^geo:|to=ll\.)#, ?#",
        r"(?:@|[?&](?:ll|sll|center|cp)=)#[,~] ?#",
        r"map=[0-9.]+[/,]#[/,]#",
        r"[?&]lat=#&(?:lon|lng)=#",
    )
]
_LONGEST_LINK = 4000


def read_position(text: str) -> list[float]:
    if re.match(r"\s*(https?://|www\.|geo:)", text, re.IGNORECASE):
        latitude, longitude = _from_link(unquote_plus(text.strip()[:_LONGEST_LINK]).lower())
    else:
        latitude, longitude = _from_words(fold(text))
    if abs(latitude) > 90 or abs(longitude) > 180:
        raise CellError("is not a latitude and a longitude. Write the latitude first, as 46.81, -71.21.")
    return [latitude, longitude]


def _from_link(link: str) -> tuple[float, float]:
    for pattern in _IN_LINKS:
        if match := pattern.search(link):
            return float(match[1]), float(match[2])
    raise CellError("is a link with no position in it. Open it, right-click the place and copy its two numbers.")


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
