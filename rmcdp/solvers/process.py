"""A child process and a folder that cannot outlive rmcdp, however it ends. PuLP's own call cannot be stopped.

A killed program runs no clean-up. But the system closes its pipes and handles, and that is what is watched for here.
"""

import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any

_POLL_SECONDS = 0.02
_WINDOWS = sys.platform == "win32"
# Out of reach of Ctrl+C and of a closing terminal.
_DETACHED: dict[str, Any]
if sys.platform == "win32":
    _DETACHED = {"creationflags": subprocess.CREATE_NO_WINDOW}
else:
    _DETACHED = {"process_group": 0}
_END_GROUP = "read line; kill -s KILL 0"
# It tries for a while, because Windows refuses until the child has let go of the folder.
_REMOVE_FOLDER = """
import os, shutil, sys, time
sys.stdin.buffer.read()
for _ in range(50):
    shutil.rmtree(sys.argv[1], ignore_errors=True)
    if not os.path.exists(sys.argv[1]):
        break
    time.sleep(0.1)
"""


@contextmanager
def temporary_folder() -> Iterator[Path]:
    with (
        tempfile.TemporaryDirectory(prefix="rmcdp-", ignore_cleanup_errors=True) as name,
        _run_at_exit([sys.executable, "-I", "-S", "-c", _REMOVE_FOLDER, name]) as remover,
    ):
        try:
            yield Path(name)
        finally:
            remover.kill()


@contextmanager
def output_of(command: Sequence[str], folder: Path, must_stop: Callable[[], bool]) -> Iterator[Iterator[str]]:
    """Runs a command and yields its lines, until it ends or `must_stop` says so. Leaving the block ends the process."""
    with (_in_job if _WINDOWS else _in_group)(command, folder) as process:
        yield _lines(process, must_stop)


@contextmanager
def _in_group(command: Sequence[str], folder: Path) -> Iterator["subprocess.Popen[str]"]:
    """Linux and macOS: in the process group of a shell that kills its group."""
    with (
        _run_at_exit(["/bin/sh", "-c", _END_GROUP]) as shell,
        _run(command, folder, process_group=shell.pid) as process,
    ):
        yield process


@contextmanager
def _in_job(command: Sequence[str], folder: Path) -> Iterator["subprocess.Popen[str]"]:
    """Windows: in a job object, which ends its processes when its last handle closes."""
    import win32job

    job = win32job.CreateJobObject(None, "")
    with ExitStack() as stack:
        stack.callback(job.Close)
        limits = win32job.QueryInformationJobObject(job, win32job.JobObjectExtendedLimitInformation)
        limits["BasicLimitInformation"]["LimitFlags"] |= win32job.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
        win32job.SetInformationJobObject(job, win32job.JobObjectExtendedLimitInformation, limits)
        with _run(command, folder) as process:
            # A process that has ended already cannot join.
            with suppress(win32job.error):
                win32job.AssignProcessToJobObject(job, _handle(process))
            yield process


def _handle(process: Any) -> int:
    return int(process._handle)


def _run_at_exit(command: Sequence[str]) -> "subprocess.Popen[bytes]":
    """Starts a command that acts when its standard input closes."""
    silent = subprocess.DEVNULL
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=silent, stderr=silent, **_DETACHED)


@contextmanager
def _run(command: Sequence[str], folder: Path, **options: Any) -> Iterator["subprocess.Popen[str]"]:
    with subprocess.Popen(
        command,
        cwd=folder,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        **(_DETACHED | options),
    ) as process:
        try:
            yield process
        finally:
            process.kill()
            process.wait()


def _lines(process: "subprocess.Popen[str]", must_stop: Callable[[], bool]) -> Iterator[str]:
    lines: SimpleQueue[str | None] = SimpleQueue()

    def read() -> None:
        # The pipe may be closed under this thread once the process has been ended.
        with suppress(ValueError):
            for line in process.stdout or ():
                lines.put(line)
        lines.put(None)

    threading.Thread(target=read, daemon=True).start()
    while not must_stop():
        with suppress(Empty):
            if (line := lines.get(timeout=_POLL_SECONDS)) is None:
                return
            yield line
