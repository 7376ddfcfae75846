"""What both launchers do once they have a Python: set up this download if it is new, and run it.

Usage: start.py PROGRAM_FOLDER [ARGUMENTS OF RMCDP]. It needs only the standard library. The program folder gets:

    libraries-DIGEST/   an environment with the versions of one pinned.txt
    code-DIGEST/        a copy of one download
    last-started.txt    the names of the two that were started last
    set-up.log          what the last set-up printed, in which the launchers look for the cause of a failure

Neither folder changes once it is complete, so an update cannot disturb an rmcdp that is running. The download is
only read.
"""

import hashlib
import os
import shutil
import signal
import sqlite3
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from typing import TextIO

SET_UP_FAILED = 70
"""The exit status on which the launchers read the log."""
UV_IS_MISSING = 71
"""The exit status on which they fetch uv, and run this again."""
PINNED = "launcher/pinned.txt"
PARTS = ("rmcdp", "pages", "sample_instances", ".streamlit", "app.py", "pyproject.toml", PINNED)
_COMPLETE = "complete"
"""A file that is written last, so that a set-up that was cut short is done again."""
_LAST_STARTED = "last-started.txt"
_PYTHON = Path("Scripts", "python.exe") if sys.platform == "win32" else Path("bin", "python")


class SetUpError(Exception):
    pass


class NoUvError(SetUpError):
    pass


def main(download: Path, program: Path, arguments: list[str]) -> int:
    with ExitStack() as until_the_end:
        with _only_set_up(program):
            try:
                code = copy_of_code(download, program)
                libraries = libraries_for(code / PINNED, program)
            except (OSError, SetUpError) as error:
                with _open_log(program) as log:
                    print(error, file=log)
                if isinstance(error, NoUvError):
                    return UV_IS_MISSING
                earlier = _last_started(program)
                if earlier is None or not _wants_the_earlier_version(download, program):
                    return SET_UP_FAILED
                code, libraries = earlier
            else:
                with suppress(OSError):
                    (program / _LAST_STARTED).write_text(f"{code.name} {libraries.name}", "utf-8")
                _remove_other_versions(program, keep=(code, libraries))
            with suppress(sqlite3.OperationalError):
                until_the_end.enter_context(_lock(program / "running.lock", shared=True))
        return _run(code, libraries, arguments)


def copy_of_code(download: Path, program: Path) -> Path:
    """Gives the folder with a copy of this download, which is made if there is none."""
    contents = {path.relative_to(download): path.read_bytes() for path in _files_of(download)}
    named_contents = (part for path, content in contents.items() for part in (os.fsencode(path), content))
    folder = program / f"code-{_digest(*named_contents)}"
    # Looking for each file also finds one that a virus scanner has taken away.
    if not all((folder / path).is_file() for path in (*contents, Path(_COMPLETE))):
        for path, content in contents.items():
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            (folder / path).write_bytes(content)
        (folder / _COMPLETE).touch()
    return folder


def _files_of(download: Path) -> Iterator[Path]:
    for part in (download / name for name in PARTS):
        paths = sorted(part.rglob("*")) if part.is_dir() else [part]
        yield from (path for path in paths if "__pycache__" not in path.parts and not path.is_dir())


def libraries_for(pinned: Path, program: Path) -> Path:
    """Gives the environment with these versions. Only a new one needs uv and the internet."""
    python = os.fsencode(f"{sys.version_info[:2]} {sys.base_prefix}")
    folder = program / f"libraries-{_digest(pinned.read_bytes(), python)}"
    if not ((folder / _COMPLETE).exists() and (folder / _PYTHON).exists()):
        print("Fetching the libraries. This needs the internet and a few minutes, once.", flush=True)
        shutil.rmtree(folder, ignore_errors=True)
        _uv(program, "venv", "--quiet", "--allow-existing", "--python", sys.executable, folder)
        # Without a ready-built package, uv would look for a compiler.
        options = "--only-binary", ":all:", "--compile-bytecode", "--python", folder / _PYTHON
        _uv(program, "pip", "sync", *options, pinned)
        (folder / _COMPLETE).touch()
    return folder


def _uv(program: Path, *arguments: str | Path) -> None:
    """Runs uv, logs all that it prints, and shows its downloads."""
    uv = shutil.which("uv")
    if uv is None:
        raise NoUvError("uv was not found.")
    with (
        _open_log(program) as log,
        subprocess.Popen(
            [uv, *arguments],
            cwd=program,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        ) as process,
    ):
        for line in process.stdout or ():
            log.write(line)
            if line.lstrip().startswith(("Downloading", "Installed")):
                print(" ", line.strip(), flush=True)
    if process.returncode:
        raise SetUpError(f"uv ended with status {process.returncode}.")


def _open_log(program: Path) -> TextIO:
    return (program / "set-up.log").open("a", encoding="utf-8", errors="replace")


def _last_started(program: Path) -> tuple[Path, Path] | None:
    """Gives the code and the libraries that ran last, if they are whole. No later version has touched the days."""
    with suppress(OSError, ValueError):
        code, libraries = (program / name for name in (program / _LAST_STARTED).read_text("utf-8").split())
        if all(path.exists() for path in (code / _COMPLETE, libraries / _COMPLETE, libraries / _PYTHON)):
            return code, libraries
    return None


def _wants_the_earlier_version(download: Path, program: Path) -> bool:
    """Asks, because an update that fails must neither stop the day's work nor go unnoticed."""
    log = program / "set-up.log"
    print(f"\nThe update could not be set up. {_cause_in(log, download)}\nThe log is {log}")
    try:
        input("Press Enter to start the version that you had before. The next start tries the update again.\n")
    except (EOFError, KeyboardInterrupt):
        return False
    return True


def _cause_in(log: Path, download: Path) -> str:
    """Finds it as the launchers do."""
    with suppress(OSError):
        logged = log.read_text("utf-8", errors="replace")
        for line in (download / "launcher" / "causes.txt").read_text("utf-8").splitlines():
            sign, _, advice = line.partition("|")
            if advice and sign in logged:
                return advice
    return "The log says why."


def _remove_other_versions(program: Path, keep: tuple[Path, ...]) -> None:
    """Frees their space, unless any rmcdp is running."""
    with suppress(OSError, sqlite3.OperationalError), _lock(program / "running.lock"):
        for folder in {*program.glob("code-*"), *program.glob("libraries-*")}.difference(keep):
            (folder / _COMPLETE).unlink(missing_ok=True)
            shutil.rmtree(folder, ignore_errors=True)


def _run(code: Path, libraries: Path, arguments: list[str]) -> int:
    # Settings that were made for another Python would bring in its libraries.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONHOME"}
    environment["PYTHONPATH"] = str(code)
    # Ctrl+C reaches rmcdp too, which decides what it means. The lock must be held until rmcdp has ended.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call([libraries / _PYTHON, "-P", "-m", "rmcdp", *arguments], env=environment)


@contextmanager
def _only_set_up(program: Path) -> Iterator[None]:
    """Waits for any other set-up, as after a second double-click."""
    with ExitStack() as stack:
        has_said_so = False
        while True:
            try:
                stack.enter_context(_lock(program / "set-up.lock", seconds=1))
                break
            except sqlite3.OperationalError as error:
                # A disk that has no locks, or no room, must not keep an installed rmcdp from starting.
                if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                    break
                if not has_said_so:
                    print("Another window is setting up rmcdp. Waiting for it...", flush=True)
                has_said_so = True
        yield


@contextmanager
def _lock(path: Path, *, shared: bool = False, seconds: float = 0) -> Iterator[None]:
    """Holds a lock that ends with this process. Raises `sqlite3.OperationalError` if it cannot be had.

    SQLite's are the only shared locks in the standard library that work on every system.
    """
    with closing(sqlite3.connect(path, timeout=seconds, isolation_level=None)) as connection:
        connection.execute("BEGIN" if shared else "BEGIN EXCLUSIVE")
        connection.execute("SELECT * FROM sqlite_master").fetchall()
        yield


def _digest(*parts: bytes) -> str:
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:10]


if __name__ == "__main__":
    sys.exit(main(Path(__file__).absolute().parents[1], Path(sys.argv[1]), sys.argv[2:]))
