"""Bare `rmcdp`: the dashboard."""

import errno
import os
import socket
import time
import webbrowser
from contextlib import suppress
from pathlib import Path
from typing import Annotated
from urllib.parse import urldefrag, urlsplit

import typer

from rmcdp.cli.app import app, printable
from rmcdp.dayfile.bundled import ROOT
from rmcdp.model.faults import InputError
from rmcdp.store import disk
from rmcdp.store.serving import serving
from rmcdp.support.version import build_id

LOOPBACK = "127.0.0.1"
USUAL_PORTS = range(8501, 8601)
_STARTING_SECONDS = 120
_ANOTHER_BUILD = (
    "Another version of rmcdp is still running, at {url}\n"
    "Close the window that it was started from. Your days are saved, and this version then starts by itself."
)


@app.callback(invoke_without_command=True)
def serve(
    context: typer.Context,
    port: Annotated[
        int | None, typer.Option(min=1, max=65535, help="By default, the first free one from 8501.", show_default=False)
    ] = None,
    address: Annotated[str, typer.Option(help="0.0.0.0 lets other computers in. Set a password first.")] = LOOPBACK,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open a browser.")] = False,
    data_dir: Annotated[
        Path | None, typer.Option(help="Save days here, not in your user data folder.", show_default=False)
    ] = None,
) -> None:
    """Plan ready-mixed concrete deliveries. With no command, opens the dashboard."""
    if data_dir is not None:
        os.environ[disk.DATA_DIR_VARIABLE] = str(_usable_folder(data_dir))
    if context.invoked_subcommand is not None:
        return
    if url := running_dashboard(disk.data_dir()):
        print(printable(f"rmcdp is running already, at {url}"), flush=True)
        if address in (LOOPBACK, serving(disk.data_dir()).listens_on()) and port in (None, urlsplit(url).port):
            if not no_browser:
                webbrowser.open(url)
            return
        print("Starting a second dashboard on the same days, as --port or --address asks.", flush=True)
    _rescue_days()
    arguments = streamlit_arguments(address, free_port(address, port), open_browser=not no_browser)

    from click import Abort
    from streamlit.web.cli import main

    # Ctrl+C is the ordinary way to stop.
    with suppress(Abort):
        main(arguments, prog_name="streamlit", standalone_mode=False)


def running_dashboard(folder: Path) -> str | None:
    """Returns the address of the dashboard that serves this folder.

    If there is none, it claims the folder for this process. It waits for a dashboard of another build to be closed:
    opening that would hide an update, and running beside it would mix two formats in one folder.
    """
    deadline, is_waiting = time.monotonic() + _STARTING_SECONDS, False
    while not serving(folder).claim():
        if published := serving(folder).url():
            url, build = urldefrag(published)
            if build == build_id():
                return url
            if not is_waiting:
                print(printable(_ANOTHER_BUILD.format(url=url)), flush=True)
            deadline, is_waiting = time.monotonic() + _STARTING_SECONDS, True
        if time.monotonic() > deadline:
            raise InputError("Another rmcdp is stuck in starting. Close its window, and start again.")
        time.sleep(0.1)
    return None


def streamlit_arguments(address: str, port: int, *, open_browser: bool) -> list[str]:
    """Lists Streamlit's arguments. The rest of its settings are in .streamlit/config.toml, beside app.py."""
    options = [f"--server.address={address}", f"--server.port={port}", f"--server.headless={not open_browser}"]
    if address not in (LOOPBACK, "localhost"):
        # Other computers reach this one by names that cannot be known here.
        options.append("--server.allowedHosts=*")
    return ["run", str(ROOT / "app.py"), *options]


def free_port(address: str, wanted: int | None) -> int:
    if not address.strip():
        raise InputError(f"--address is empty. Leave it out to listen on {LOOPBACK} only.")
    for port in [wanted] if wanted else USUAL_PORTS:
        try:
            family = socket.AF_INET6 if ":" in address else socket.AF_INET
            socket.create_server((address, port), family=family).close()
        except (OSError, TypeError) as error:
            if getattr(error, "errno", None) not in (errno.EADDRINUSE, errno.EACCES):
                raise InputError(f"{address} is not an address of this computer. Check --address.") from None
        else:
            return port
    if wanted:
        raise InputError(
            f"Port {wanted} is in use or reserved. If rmcdp is running already, it is at http://{LOOPBACK}:{wanted}. "
            "Otherwise choose another --port, or leave it out."
        )
    raise InputError(f"Ports {USUAL_PORTS[0]} to {USUAL_PORTS[-1]} are all in use. Choose another with --port.")


def _rescue_days() -> None:
    from rmcdp.support.store_python import rescue_days

    if not os.environ.get(disk.DATA_DIR_VARIABLE):
        for message in rescue_days(disk.data_dir()):
            print(printable(message), flush=True)


def _usable_folder(path: Path) -> Path:
    folder = path.expanduser().resolve()
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = "it is a file" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(f"Days cannot be saved in {folder}: {cause}. Choose another --data-dir.") from None
    return folder
