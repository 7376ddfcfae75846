"""A stand-in for an OSRM server, on this computer."""

import json
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs

ISLAND, AT_SEA, OFF_THE_MAP = 60.0, 61.0, 62.0
"""Latitudes with no route to them, far from any road, and that the server refuses."""


class Mock:
    """A car takes 6,000 s for each degree of latitude, and twice that for each of longitude."""

    def __init__(self):
        self.table_limit = 100
        self.requests = []
        self.fail_from = None
        self.failure = "hang"
        self.too_many = []
        """The Retry-After headers of the next answers, which are all HTTP 429."""
        self.url = None
        self.stopping = threading.Event()

    def answer(self, path):
        coordinates, _, query = path.removeprefix("/table/v1/driving/").partition("?")
        places = [tuple(map(float, pair.split(",")))[::-1] for pair in coordinates.split(";")]
        chosen = parse_qs(query)
        starts, ends = ([places[int(at)] for at in chosen[name][0].split(";")] for name in ("sources", "destinations"))
        if len(starts) * len(ends) > self.table_limit**2:
            return 400, {"code": "TooBig", "message": "Too many table coordinates"}
        if any(latitude == OFF_THE_MAP for latitude, _ in places):
            return 400, {"code": "NoSegment"}
        durations = [
            [
                None if end[0] == ISLAND else round(6000 * (abs(end[0] - at[0]) + 2 * abs(end[1] - at[1])), 1)
                for end in ends
            ]
            for at in starts
        ]
        snapped = [{"distance": 40_000 if end[0] == AT_SEA else 12.5} for end in ends]
        return 200, {"code": "Ok", "durations": durations, "destinations": snapped}


@contextmanager
def mock_router():
    mock = Mock()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            mock.requests.append(self.path)
            if mock.too_many:
                self.send_response(429)
                self.send_header("Retry-After", mock.too_many.pop(0))
                self.end_headers()
                return
            failing = mock.fail_from is not None and len(mock.requests) > mock.fail_from
            if failing and mock.failure == "hang":
                mock.stopping.wait()
                return
            status, body = mock.failure if failing else mock.answer(self.path)
            with suppress(OSError):
                self.send_response(status)
                self.send_header("Location", f"{mock.url}/elsewhere")
                self.end_headers()
                self.wfile.write(body if isinstance(body, bytes) else json.dumps(body).encode())

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        mock.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield mock
        finally:
            mock.stopping.set()
            server.shutdown()
