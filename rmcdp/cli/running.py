"""Messages during a long solve, and Ctrl+C."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager

from rmcdp.cli.app import printable
from rmcdp.dayfile.day import Day
from rmcdp.solvers import search
from rmcdp.solvers.registry import DEFAULT_SOLVER


def tell(message: str) -> None:
    """Prints a message on standard error, which leaves standard output to the result."""
    print(printable(message), file=sys.stderr, flush=True)


def load_solver(solver: str, day: Day | None = None) -> None:
    """Compiles the search if need be. There is no plan to keep yet, so Ctrl+C ends the program at once."""
    if solver != DEFAULT_SOLVER:
        return
    # Not by KeyboardInterrupt: Python drops one that is raised in a call back from LLVM.
    before = signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        if not search.is_compiled(day):
            tell("Compiling the search for this computer. That happens only once.")
            _compile_with_progress(day)
        search.load(day)
    finally:
        signal.signal(signal.SIGINT, before)


def _compile_with_progress(day: Day | None) -> None:
    if not sys.stderr.isatty():
        return
    with ThreadPoolExecutor(1) as pool:
        loading = pool.submit(search.load, day)
        while not wait([loading], 0.2).done:
            print(f"\r{search.progress(day):4.0%}", end="", file=sys.stderr, flush=True)
    print("\r    \r", end="", file=sys.stderr, flush=True)


@contextmanager
def stop_on_interrupt() -> Iterator[Callable[[], bool]]:
    """Yields a function that the first Ctrl+C turns true. A second one ends the program."""
    stopped = threading.Event()

    def stop(*_: object) -> None:
        stopped.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    before = signal.signal(signal.SIGINT, stop)
    try:
        yield stopped.is_set
    finally:
        signal.signal(signal.SIGINT, before)
