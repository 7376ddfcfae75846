"""A child process that is read as it runs and cannot outlive its caller. PuLP's own call cannot be stopped."""

import atexit
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from queue import Empty, SimpleQueue

_POLL_SECONDS = 0.02
if sys.platform == "win32":
    _NO_CONSOLE = subprocess.CREATE_NO_WINDOW
else:
    _NO_CONSOLE = 0


@contextmanager
def output_of(command: Sequence[str], folder: Path, must_stop: Callable[[], bool]) -> Iterator[Iterator[str]]:
    """The command's lines, until it ends or `must_stop` says so. Leaving the block ends the process."""
    with subprocess.Popen(
        command,
        cwd=folder,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        creationflags=_NO_CONSOLE,
    ) as process:

        def end() -> None:
            process.kill()
            process.wait()

        try:
            # A background thread is dropped at exit without running its `finally`.
            atexit.register(end)
            yield _lines(process, must_stop)
        finally:
            end()
            atexit.unregister(end)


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
