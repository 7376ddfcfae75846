"""Slowing down whoever guesses at the password. Those who have logged in are not held up."""

import math
import threading
import time
from collections import deque
from collections.abc import Callable

from rmcdp.access.password import StoredPassword
from rmcdp.model.faults import InputError, counted

FREE_TRIES = 5
LONGEST_WAIT_SECONDS = 300
MOST_TRIES_A_MINUTE = 20
"""Of all computers together, since one computer can take many addresses."""
_FORGOTTEN_AFTER_SECONDS = 24 * 3600


class TooManyTriesError(InputError):
    def __init__(self, seconds: float) -> None:
        self.seconds = math.ceil(seconds)
        wait = counted(self.seconds, "second") if seconds <= 90 else counted(math.ceil(seconds / 60), "minute")
        super().__init__(f"Too many wrong passwords. Wait {wait}, and try again.")


class Guesses:
    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock, self._lock = clock, threading.Lock()
        self._wrong: dict[tuple[str, str], tuple[int, float]] = {}
        """How many tries in a row, and when the last was, by the computer and the password's salt."""
        self._latest: deque[float] = deque(maxlen=MOST_TRIES_A_MINUTE)

    def is_right(self, stored: StoredPassword, text: str, computer: str) -> bool:
        """Checks a try. Raises `TooManyTriesError`, without checking, if it comes too soon."""
        guesser = computer, stored.salt
        # It counts as wrong until it is known to be right, or many could be sent at once.
        tried_at = self._count(guesser)
        if not stored.matches(text):
            return False
        with self._lock:
            self._wrong.pop(guesser, None)
            if tried_at in self._latest:
                self._latest.remove(tried_at)
        return True

    def _count(self, guesser: tuple[str, str]) -> float:
        with self._lock:
            now = self._clock()
            self._wrong = {
                key: tries for key, tries in self._wrong.items() if now - tries[1] < _FORGOTTEN_AFTER_SECONDS
            }
            count, last = self._wrong.get(guesser, (0, now))
            allowed_at = last + _wait_after(count)
            if len(self._latest) == MOST_TRIES_A_MINUTE:
                allowed_at = max(allowed_at, self._latest[0] + 60)
            if now < allowed_at:
                raise TooManyTriesError(allowed_at - now)
            self._wrong[guesser] = count + 1, now
            self._latest.append(now)
            return now


def _wait_after(wrong_tries: int) -> int:
    return 0 if wrong_tries < FREE_TRIES else min(LONGEST_WAIT_SECONDS, 5 * 2 ** (wrong_tries - FREE_TRIES))


GUESSES = Guesses()
"""The server's one count, for the log-in page and for changing the password."""
