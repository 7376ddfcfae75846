"""The decorators for compiled functions, and where their machine code is kept."""

import hashlib
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba
import platformdirs

Function = TypeVar("Function", bound=Callable[..., Any])


def _cache_folder() -> Path | None:
    """In the user's own cache, since an install may be read-only; None if that is read-only too.

    Numba misses a change in a called function's file, so the folder is named after all the kernels' text.
    """
    sources = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    root = Path(numba.config.CACHE_DIR or platformdirs.user_cache_path("rmcdp", appauthor=False))
    folder = root / f"kernels-{hashlib.sha256(sources).hexdigest()[:12]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


CACHE_FOLDER = _cache_folder()


def kernel(function: Function) -> Function:
    """Called from Python."""
    configured = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(CACHE_FOLDER or configured)
    try:
        return numba.njit(nogil=True, cache=CACHE_FOLDER is not None, error_model="numpy")(function)
    finally:
        numba.config.CACHE_DIR = configured


def helper(function: Function) -> Function:
    """Called from kernels only. It may not allocate: without reference counting, passing arrays costs nothing."""
    return numba.njit(error_model="numpy", no_cpython_wrapper=True, no_cfunc_wrapper=True, _nrt=False)(function)
