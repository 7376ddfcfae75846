"""Answers every address of a plant's link by itself, so that no link leads on to the dashboard or its socket."""

import datetime
from collections.abc import Callable
from pathlib import Path

from starlette.concurrency import run_in_threadpool
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from rmcdp.access.batcher_list import batcher_list
from rmcdp.access.links import LINK_PATH, PlantLinks
from rmcdp.access.pages import html_page, notice_page
from rmcdp.access.running_days import RunningDays
from rmcdp.model.faults import InputError
from rmcdp.store.folder import Folder

REFRESH_SECONDS = 10


class PlantPages:
    def __init__(
        self, app: ASGIApp, folder: Path, clock: Callable[[], datetime.datetime] = datetime.datetime.now
    ) -> None:
        self._rest, self._clock = app, clock
        self._links, self._days = PlantLinks(folder), RunningDays(Folder(folder))

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        answer: ASGIApp
        if not scope.get("path", "").startswith(LINK_PATH):
            answer = self._rest
        elif scope["type"] == "websocket":
            answer = WebSocketClose()
        elif scope["method"] not in ("GET", "HEAD"):
            answer = Response(status_code=405, headers={"Allow": "GET, HEAD"})
        else:
            answer = await run_in_threadpool(self._page, scope["path"])
        await answer(scope, receive, send)

    def _page(self, path: str) -> Response:
        moment = self._clock()
        try:
            plant = self._links.plant_at(path)
            if plant is None:
                advice = "It has been withdrawn, or was not copied whole. Ask the office for a new one."
                return notice_page(404, "This link does not work", advice)
            lists = [batcher_list(running, plant) for running in self._days.at(plant, moment)]
        except InputError:
            # The error may quote a day, so it is not for whoever asks here.
            plant, lists = None, []
        # Yesterday's day is of no more use once its last load has been batched.
        lists = [*(earlier for earlier in lists[:-1] if earlier.loads), *lists[-1:]]
        values = {"plant": plant, "lists": lists, "time": f"{moment:%H:%M}", "refresh_seconds": REFRESH_SECONDS}
        return html_page("plant", 200 if plant else 503, **values)
