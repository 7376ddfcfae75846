"""What the web server does around the pages, however it was started."""

import sys
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

import streamlit as st
from starlette.middleware import Middleware
from starlette.middleware.trustedhost import TrustedHostMiddleware
from starlette.requests import Request
from starlette.responses import PlainTextResponse
from starlette.routing import Route

from rmcdp.access.addresses import url_of, urls_for_others
from rmcdp.access.guard import Guard
from rmcdp.access.plant_pages import PlantPages
from rmcdp.store.disk import data_dir
from rmcdp.store.folder import Folder
from rmcdp.store.serving import serving
from rmcdp.support.bug_report import note_error
from rmcdp.support.version import with_build
from rmcdp.ui.internals.downloads import keep_the_servers_downloads
from rmcdp.ui.other_screens.server import OPEN_TO_ALL, is_open_to_all, listens_on
from rmcdp.ui.support.bug_report import details_to_copy

DASHBOARD = Path(__file__).with_name("dashboard.py")


def guards() -> list[Middleware]:
    """List what every request passes, in turn, before it reaches Streamlit."""
    return [
        # Streamlit checks the Host header of its WebSocket only; this covers downloads and uploads too.
        Middleware(TrustedHostMiddleware, allowed_hosts=st.get_option("server.allowedHosts") or ["*"]),
        Middleware(PlantPages, folder=data_dir()),
        Middleware(Guard, folder=data_dir()),
    ]


def folder_stamp_route() -> Route:
    """Give the address at which tabs/following.js learns whether anything in the data folder has changed."""

    def stamp(_request: Request) -> PlainTextResponse:
        return PlainTextResponse(Folder(data_dir()).whole_stamp())

    return Route("/rmcdp/folder-stamp", stamp)


@asynccontextmanager
async def lifespan(app: st.App) -> AsyncIterator[None]:
    """Set up the server once it has started, and say where it is."""
    keep_the_servers_downloads()
    async with announce(app):
        yield


@asynccontextmanager
async def announce(_app: st.App) -> AsyncIterator[None]:
    address, port = listens_on(), st.get_option("server.port")
    url = url_of({"0.0.0.0": "127.0.0.1", "::": "::1"}.get(address, address), port)
    serving(data_dir()).publish(with_build(url), address)
    print(f"rmcdp is at {url}\nDays are saved in {data_dir()}\nKeep this window open. Ctrl+C stops it.", flush=True)
    if others := urls_for_others(address, port):
        print(f"Other computers reach it at {' or '.join(others)}", flush=True)
    if is_open_to_all():
        print(OPEN_TO_ALL, file=sys.stderr, flush=True)
    if not st.get_option("server.headless"):
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    yield


def show_crash_notice(error: Exception) -> bool:
    """Stands in for the traceback, which Streamlit writes to the terminal."""
    note_error(data_dir(), error)
    with st.container(key="crash"):
        st.error("Something went wrong in rmcdp itself. Your day is saved: reload the page to go on.")
        with st.expander("Details for a bug report"):
            details_to_copy()
    return True
