"""The versions and the last error, as text for the user to copy. Nothing is sent anywhere."""

import datetime
import platform
import sysconfig
import traceback
from contextlib import suppress
from importlib import metadata
from pathlib import Path

from rmcdp.solvers.jit import availability
from rmcdp.store.disk import write_together
from rmcdp.support.version import build_id

LAST_ERROR = "last-error.txt"
_LIBRARIES = ("streamlit", "numba", "llvmlite", "numpy", "pandas", "plotly", "pydantic", "pulp", "cbcbox")
_MOST_CHARACTERS = 8000
_unsaved_errors: dict[Path, str] = {}
"""By data folder. A full disk may be the very error."""


def note_error(folder: Path, error: BaseException) -> None:
    """Keeps an error for the report, through a restart too."""
    heading = f"Last error, at {datetime.datetime.now():%Y-%m-%d %H:%M} in build {build_id()}:"
    trace = "".join(traceback.format_exception(error))
    if len(trace) > _MOST_CHARACTERS:
        trace = f"{trace[: _MOST_CHARACTERS // 2]}\n...\n{trace[-_MOST_CHARACTERS // 2 :]}"
    content = f"{heading}\n{trace}".encode(errors="replace")
    _unsaved_errors[folder] = content.decode()
    with suppress(OSError):
        write_together({folder / LAST_ERROR: content})
        _unsaved_errors.pop(folder, None)


def bug_report(folder: Path) -> str:
    """Gives the report for this data folder. The user's home folder, which holds their name, is written as ~."""
    availability.numba_loads()
    lines = [
        f"rmcdp build {build_id()}",
        f"{platform.platform()}, Python {platform.python_version()} for {sysconfig.get_platform()}",
        ", ".join(f"{name} {_version_of(name)}" for name in _LIBRARIES),
        f"Data folder: {folder}",
        availability.notice() or "The search loads.",
        "",
        _last_error(folder),
    ]
    report, home = "\n".join(lines).strip(), Path.home()
    return report.replace(str(home), "~") if home.name else report


def _version_of(library: str) -> str:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return "missing"


def _last_error(folder: Path) -> str:
    try:
        return _unsaved_errors.get(folder) or (folder / LAST_ERROR).read_text("utf-8", errors="replace")
    except OSError:
        return "No error has been recorded."
