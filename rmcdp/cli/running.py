"""Being told about, and ending, a long solve."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rmcdp.cli.app import printable
from rmcdp.solvers import search
from rmcdp.solvers.registry import SEARCHING_SOLVERS, SOLVERS


def tell(message: str) -> None:
    """On standard error, which leaves standard output to the result."""
    print(printable(message), file=sys.stderr, flush=True)


def load_solver(solver: str) -> None:
    """There is no plan to keep yet, so Ctrl+C ends the program at once."""
    if solver in SEARCHING_SOLVERS and not search.is_compiled():
        tell("Compiling the search for this computer. That takes up to a minute, once.")
    if solver in SOLVERS:
        # Not by KeyboardInterrupt: Python drops one that is raised in a call back from LLVM.
        before = signal.signal(signal.SIGINT, signal.SIG_DFL)
        try:
            SOLVERS[solver].load()
        finally:
            signal.signal(signal.SIGINT, before)


@contextmanager
def stop_on_interrupt() -> Iterator[Callable[[], bool]]:
    """The first Ctrl+C turns the function that is yielded true. A second one ends the program."""
    stopped = threading.Event()

    def stop(*_: object) -> None:
        stopped.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    before = signal.signal(signal.SIGINT, stop)
    try:
        yield stopped.is_set
    finally:
        signal.signal(signal.SIGINT, before)
