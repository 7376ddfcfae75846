"""A car's driving times from the table service of an OSRM server."""

import http.client
import json
import math
import time
import urllib.error
import urllib.request
from collections.abc import Iterator, Sequence
from typing import Any
from urllib.parse import urlsplit

from rmcdp.model.faults import InputError
from rmcdp.travel.legs import Coordinates

MOST_COORDINATES = 100
"""In one request. By default a server takes a table of 100 by 100; a lower limit is found by trial."""
PATIENCE_SECONDS = 15.0
FARTHEST_ROAD_METRES = 2000
"""The server moves each position to the nearest road that it knows, however far away."""

_MOST_BYTES = 5_000_000
_THIS_COMPUTER = ("localhost", "127.0.0.1", "::1")

Seconds = dict[tuple[Coordinates, Coordinates], float | None]
"""By start and end; None where there is no road."""


class RouterError(Exception):
    """Its text follows "The router"."""


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """The positions go to the server that the user named, and to no other."""

    def redirect_request(self, *_: Any, **__: Any) -> None:
        return None


class Router:
    def __init__(self, address: str) -> None:
        """Raises `InputError` for an address that cannot be a server's."""
        base = address.strip().partition("/table/v1")[0].rstrip("/")
        try:
            parts = urlsplit(base)
            is_plain = base.isascii() and base.isprintable() and not {*" ?#@"} & {*base} and parts.port != 0
        except ValueError:
            is_plain = False
        if not (is_plain and parts.scheme in ("http", "https") and parts.hostname):
            raise InputError("The router's address must look like http://localhost:5000, with no password or query.")
        self._base = base
        direct = [urllib.request.ProxyHandler({})] if parts.hostname in _THIS_COMPUTER else []
        self._opener = urllib.request.build_opener(_NoRedirects, *direct)

    def tables(self, starts: Sequence[Coordinates], ends: Sequence[Coordinates]) -> Iterator[Seconds]:
        """Piece by piece, so that what came before a `RouterError` is kept."""
        room = MOST_COORDINATES - len(starts)
        for first in range(0, len(ends), room):
            yield from self._table(starts, ends[first : first + room])

    def _table(self, starts: Sequence[Coordinates], ends: Sequence[Coordinates]) -> Iterator[Seconds]:
        answer = self._ask(starts, ends)
        code = answer.get("code")
        if code == "Ok":
            yield _seconds(answer, starts, ends)
        elif code not in ("TooBig", "NoSegment", "NoTable") or (code == "TooBig" and len(starts) == len(ends) == 1):
            raise RouterError(f"refused the request: {str(answer.get('message') or code)[:200].rstrip('.')}")
        elif len(starts) == len(ends) == 1:
            yield {(starts[0], ends[0]): None}
        elif len(ends) >= len(starts):
            yield from self._table(starts, ends[: len(ends) // 2])
            yield from self._table(starts, ends[len(ends) // 2 :])
        else:
            yield from self._table(starts[: len(starts) // 2], ends)
            yield from self._table(starts[len(starts) // 2 :], ends)

    def _ask(self, starts: Sequence[Coordinates], ends: Sequence[Coordinates]) -> dict[str, Any]:
        places = ";".join(f"{longitude:.6f},{latitude:.6f}" for latitude, longitude in (*starts, *ends))
        numbers = [str(number) for number in range(len(starts) + len(ends))]
        query = f"sources={';'.join(numbers[: len(starts)])}&destinations={';'.join(numbers[len(starts) :])}"
        request = urllib.request.Request(
            f"{self._base}/table/v1/driving/{places}?{query}", headers={"User-Agent": "rmcdp"}
        )
        try:
            status, content = self._fetch(request)
        except (OSError, http.client.HTTPException, ValueError) as error:
            cause = getattr(error, "reason", error)
            if isinstance(cause, TimeoutError):
                raise RouterError(f"gave no answer within {PATIENCE_SECONDS:g} s") from None
            raise RouterError(f"cannot be reached: {getattr(cause, 'strerror', None) or cause}") from None
        try:
            answer = json.loads(content)
        except (ValueError, RecursionError):
            answer = None
        if not (isinstance(answer, dict) and isinstance(answer.get("code"), str)):
            raise RouterError(f"does not answer as an OSRM server does (HTTP {status})")
        return answer

    def _fetch(self, request: urllib.request.Request) -> tuple[int, bytes]:
        deadline = time.monotonic() + PATIENCE_SECONDS
        try:
            response = self._opener.open(request, timeout=PATIENCE_SECONDS)
        except urllib.error.HTTPError as refusal:
            response = refusal
        content = b""
        with response:
            while len(content) <= _MOST_BYTES and (piece := response.read1(2**16)):
                content += piece
                if time.monotonic() > deadline:
                    raise TimeoutError
        return response.status, content


def _seconds(answer: dict[str, Any], starts: Sequence[Coordinates], ends: Sequence[Coordinates]) -> Seconds:
    try:
        off_road = {
            position
            for positions, found in ((starts, answer.get("sources")), (ends, answer.get("destinations")))
            for position, waypoint in zip(positions, found or (), strict=False)
            if waypoint.get("distance", 0) > FARTHEST_ROAD_METRES
        }
        table = {
            (start, end): None if off_road & {start, end} else seconds
            for start, row in zip(starts, answer["durations"], strict=True)
            for end, seconds in zip(ends, row, strict=True)
        }
        if all(seconds is None or 0 <= seconds < math.inf for seconds in table.values()):
            return table
    except (AttributeError, KeyError, TypeError, ValueError):
        pass
    raise RouterError("sent a table that does not fit the question")
