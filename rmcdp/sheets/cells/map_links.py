"""The place that a map's link points to. The middle of its view counts only where the link names no place."""

import re
from urllib.parse import unquote_plus

from rmcdp.sheets.values import CellError

_Position = tuple[float, float]

_LONGEST_LINK = 4000
_DEGREES = r"(-?[0-9]{1,3}(?:\.[0-9]+)?)"
_NO_POSITION = "is a link with no position in it. Open it, right-click the place and copy its two numbers."
_ONLY_THE_VIEW = (
    "is a link that gives only the middle of the map, not the site. "
    "Open it, right-click the site and copy its two numbers."
)


def _patterns(*forms: str) -> list[re.Pattern[str]]:
    return [re.compile(form.replace("#", _DEGREES)) for form in forms]


(_PAIR, _STOP, _NAMED_STOP) = _patterns(r"#, ?#", r"(?:loc:|pos\.|ll\.)?#[,_] ?#(?:[_(].*| \(.*)?", r"!2m2!1d#!2d#")
_MARKS = _patterns(
    r"!3d#!4d#(?!.*!3d)",
    r"mlat=#&mlon=#",
    r"(?:[?&](?:q|query|coordinate|where1)=(?:loc:)?|/(?:place|search)/)#, ?#(?=$|[&/?;( \x23])",
    r"[?&](?:sp=point\.|ppois=)#_#(?![^&]*~)",
    r"^geo:(?!0,0\b)#,#",
)
_VIEWS = _patterns(r"(?:@|[?&](?:ll|center|cp)=)#[,~] ?#", r"map=[0-9.]+[/,]#[/,]#", r"[?&]lat=#&(?:lon|lng)=#")
_NAMES_A_PLACE = re.compile(
    r"/(?:place|search|org|node|way|relation|house)\b|[?&](?:q|query|text|where1|address|sp|pt|ss|sll)=[^&]"
)
_ANY_PLACE = re.compile(r"-?[0-9]{1,3}\.[0-9]+[,~_] ?-?[0-9]{1,3}\.[0-9]+")
_DIRECTIONS = re.compile(r"/(?:dir|directions|route|routes)\b|[?&](?:saddr|origin|from)=")
# Each of these lists a route's stops, of which the last is the destination.
_STOPS = re.compile(r"[?&](?:destination|daddr|route|rtp|rtext|to)=([^&#]*)")
_BETWEEN_STOPS = re.compile(r"[;~]| to:")
(_YANDEX_MARK, _YANDEX_VIEW) = _patterns(r"[?&](?:pt|(?:whatshere|poi)\[point\])=#,#(?![^&]*~)", r"[?&]ll=#,#")


def position_in_link(text: str) -> _Position:
    """Give the latitude and longitude of a link's destination or mark. Raises `CellError` if it has neither."""
    link = unquote_plus(text.strip()[:_LONGEST_LINK]).lower()
    host = re.sub(r"^https?://", "", link).partition("/")[0]
    if _STOPS.search(link) or _DIRECTIONS.search(link):
        position = _destination(link)
    elif "yandex." in host:
        # Yandex writes the longitude first, except in a route.
        match = _YANDEX_MARK.search(link) or (None if _NAMES_A_PLACE.search(link) else _YANDEX_VIEW.search(link))
        position = match and (float(match[2]), float(match[1]))
    else:
        # Apple's `ll` is the mark itself, which `q` only labels.
        view_is_the_place = not _NAMES_A_PLACE.search(link) or ("apple." in host and re.search("[?&]ll=", link))
        # Another place beside the view is a mark or a stop, in a form that is not known here.
        has_other_places = len(set(_ANY_PLACE.findall(link))) > 1 and "apple." not in host
        patterns = [*_MARKS, *(_VIEWS if view_is_the_place and not has_other_places else ())]
        position = next((_position(match) for pattern in patterns if (match := pattern.search(link))), None)
    if position is None:
        raise CellError(_ONLY_THE_VIEW if re.search(r"[0-9]\.[0-9]", link) else _NO_POSITION)
    return position


def _destination(link: str) -> _Position | None:
    if listed := _STOPS.search(link):
        match = _STOP.fullmatch(_BETWEEN_STOPS.split(listed[1])[-1].strip())
        return match and _position(match)
    path = re.search(r"/dir/(.*?)/?(?:/@|/data=|/am=|\?|$)", link)
    stops = [stop.strip("' ") for stop in path[1].split("/")] if path else []
    if len(stops) < 2 or not stops[-1]:
        return None
    if match := _PAIR.fullmatch(stops[-1]):
        return _position(match)
    # Google lists the stops that have names again, with the longitude first.
    placed = _NAMED_STOP.findall(link)
    if len(placed) < sum(bool(stop) and not _PAIR.fullmatch(stop) for stop in stops):
        return None
    return float(placed[-1][1]), float(placed[-1][0])


def _position(match: re.Match[str]) -> _Position:
    return float(match[1]), float(match[2])
