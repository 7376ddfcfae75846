"""A car's driving times from the table service of an OSRM server."""

import email.utils
import http.client
import json
import math
import ssl
import threading
import time
import urllib.error
import urllib.request
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any
from urllib.parse import urlsplit

from rmcdp.model.faults import InputError, counted
from rmcdp.travel.legs import Coordinates

MOST_COORDINATES = 100
"""In one request. By default a server takes a table of 100 by 100; a lower limit is found by trial."""
PATIENCE_SECONDS = 15.0
FARTHEST_ROAD_METRES = 2000
"""The server moves each position to the nearest road that it knows, however far away."""
PAUSE_SECONDS = 1.0
"""Between requests to another computer. OSRM's public server allows one a second."""
RETRY_SECONDS = (2.0, 4.0, 8.0)
"""The waits before each new try, when a server has too many requests and does not say how long to wait."""
LONGEST_WAIT_SECONDS = 30

_MOST_BYTES = 5_000_000
_THIS_COMPUTER = ("localhost", "127.0.0.1", "::1")
_REFUSALS = {
    401: "asks for a log-in, which rmcdp cannot give",
    403: "refuses requests from this computer, or a firewall does",
    407: "is behind an office proxy that asks for a log-in",
    502: "is out of service just now",
    503: "is out of service just now",
    504: "is out of service just now",
}
_one_request_at_a_time = threading.Lock()
_last_answered: dict[str, float] = {}
"""By server, for all tabs together."""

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
        self._base, self._server = base, parts.netloc
        self._pause = 0 if parts.hostname in _THIS_COMPUTER else PAUSE_SECONDS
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
            status, content = self._fetch_until_admitted(request)
        except (OSError, http.client.HTTPException, ValueError) as error:
            cause = getattr(error, "reason", error)
            if isinstance(cause, TimeoutError):
                raise RouterError(f"gave no answer within {PATIENCE_SECONDS:g} s") from None
            if isinstance(cause, ssl.SSLCertVerificationError):
                raise RouterError("has a certificate that this computer does not trust") from None
            raise RouterError(f"cannot be reached: {getattr(cause, 'strerror', None) or cause}") from None
        try:
            answer = json.loads(content)
        except (ValueError, RecursionError):
            answer = None
        if not (isinstance(answer, dict) and isinstance(answer.get("code"), str)):
            raise RouterError(f"{_REFUSALS.get(status, 'does not answer as an OSRM server does')} (HTTP {status})")
        return answer

    def _fetch_until_admitted(self, request: urllib.request.Request) -> tuple[int, bytes]:
        usual_waits = list(RETRY_SECONDS)
        while True:
            status, retry_after, content = self._fetch_in_turn(request)
            if status != http.HTTPStatus.TOO_MANY_REQUESTS:
                return status, content
            asked_wait = _seconds_to_wait(retry_after)
            if not usual_waits or asked_wait > LONGEST_WAIT_SECONDS:
                minutes = max(1, math.ceil(asked_wait / 60))
                raise RouterError(f"has had too many requests (HTTP 429). Try again in {counted(minutes, 'minute')}")
            # Even a server on this computer has now shown that it wants pauses.
            self._pause = PAUSE_SECONDS
            usual_wait = usual_waits.pop(0)
            time.sleep(asked_wait or usual_wait)

    def _fetch_in_turn(self, request: urllib.request.Request) -> tuple[int, str, bytes]:
        with _one_request_at_a_time:
            since_last = time.monotonic() - _last_answered.get(self._server, -math.inf)
            if since_last < self._pause:
                time.sleep(self._pause - since_last)
            try:
                return self._fetch(request)
            finally:
                _last_answered[self._server] = time.monotonic()

    def _fetch(self, request: urllib.request.Request) -> tuple[int, str, bytes]:
        """Gives the status, the Retry-After header and the body."""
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
        return response.status, response.headers.get("Retry-After", ""), content


def _seconds_to_wait(retry_after: str) -> float:
    """Reads a Retry-After header, which holds seconds or a date. Gives 0 if it holds neither."""
    with suppress(ValueError, OverflowError):
        return max(0.0, float(int(retry_after)))
    with suppress(ValueError, OverflowError, OSError):
        return max(0.0, email.utils.parsedate_to_datetime(retry_after).timestamp() - time.time())
    return 0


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
