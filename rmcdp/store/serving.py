"""Whether this computer already serves a data folder, and at which address."""

import hashlib
import socket
from contextlib import suppress
from functools import cache
from pathlib import Path

from filelock import FileLock, Timeout

from rmcdp.store.disk import write_together


class Serving:
    """The system drops the lock when its process ends, so a crash leaves no stale claim."""

    def __init__(self, folder: Path) -> None:
        # Several computers may share one folder, each with its own dashboard.
        computer = hashlib.sha256(socket.gethostname().encode(errors="replace")).hexdigest()[:12]
        self._address = folder / "running" / f"{computer}.txt"
        self._listens_on = self._address.with_suffix(".listens")
        self._lock = FileLock(self._address.with_suffix(".lock"), blocking=False, thread_local=False)

    def claim(self) -> bool:
        """Claim the folder, or return False if another process serves it. A read-only one is served all the same."""
        if self._lock.is_locked:
            return True
        try:
            self._address.parent.mkdir(parents=True, exist_ok=True)
            self._lock.acquire()
            self._address.unlink(missing_ok=True)
        except OSError as error:
            return not isinstance(error, Timeout)
        return True

    def publish(self, url: str, listens_on: str = "") -> None:
        if self.claim():
            with suppress(OSError):
                write_together({self._listens_on: listens_on.encode(), self._address: url.encode()})

    def url(self) -> str | None:
        """Give the server's address, or None while the process that has the claim is still starting."""
        with suppress(OSError, ValueError):
            if (url := self._address.read_text("utf-8")).startswith("http://"):
                return url
        return None

    def listens_on(self) -> str:
        """Give the --address of the server that has published its URL."""
        with suppress(OSError, ValueError):
            return self._listens_on.read_text("utf-8")
        return ""


@cache
def serving(folder: Path) -> Serving:
    """Give this process's one claim, which it keeps to the end."""
    return Serving(folder)
