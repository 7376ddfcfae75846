"""Whether Numba can be loaded on this computer. Where it cannot, the Priority solver takes the search's place."""

import importlib
import logging
import sys
import threading
from functools import cache

from rmcdp.solvers.jit import windows_runtime

# Two threads that import Numba at once can find it half made.
_importing = threading.Lock()
_notice: str | None = None

_INSTALL_RUNTIME = (
    "Install the Microsoft Visual C++ Redistributable from https://aka.ms/vs/17/release/vc_redist.x64.exe, "
    "and start rmcdp again."
)
_ASK_TO_ALLOW = "A security setting blocks it. Ask whoever looks after this computer to allow the folder {folder}."
_INSTALL_AGAIN = "Close rmcdp and install its libraries again, as docs/install.md describes under Repairing."
_SIGNS_OF_BLOCKING = ("policy", "access is denied", "permission denied", "operation not permitted")


def numba_loads() -> bool:
    """Tries to load Numba, once for the whole process."""
    with _importing:
        return _try_to_load()


def notice() -> str | None:
    """Says why the search is not used and what cures that, once a try has failed. It never waits for a try."""
    return _notice


@cache
def _try_to_load() -> bool:
    global _notice
    if sys.platform == "win32":
        windows_runtime.supply()
    try:
        importlib.import_module("rmcdp.solvers.jit.decorators")
    # A library that is damaged or does not fit can raise anything.
    except Exception as error:
        _notice = explain(error, on_windows=sys.platform == "win32")
        logging.getLogger("rmcdp").warning(_notice)
        return False
    return True


def explain(error: Exception, *, on_windows: bool) -> str:
    """Names the cure for an error in loading Numba."""
    # llvmlite raises an error of its own, with the system's as its context.
    cause = error.__cause__ or error.__context__ or error
    words = " ".join(str(cause).split()).rstrip(".")[:200]
    if any(sign in words.lower() for sign in _SIGNS_OF_BLOCKING):
        cure = _ASK_TO_ALLOW.format(folder=sys.prefix)
    elif on_windows and "dll" in words.lower():
        cure = _INSTALL_RUNTIME
    else:
        cure = _INSTALL_AGAIN
    return (
        "The search cannot run on this computer, so plans are made by the simpler Priority solver. "
        f"They keep every rule, but sites may wait longer. {cure} (Numba did not load: {words}.)"
    )
