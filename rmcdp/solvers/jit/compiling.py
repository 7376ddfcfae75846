"""Compiling in other processes, which hand their work over through the cache.

Numba compiles on one core, holds up every other thread meanwhile, and can swallow Ctrl+C.
"""

import gc
import importlib
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from numba.core import event

from rmcdp.solvers.jit import decorators
from rmcdp.solvers.process import output_of
from rmcdp.solvers.search.workers import cores

_CHILD = f"""
import sys
sys.path[:] = sys.argv[3:]
from rmcdp.solvers.jit.availability import numba_loads
if numba_loads():
    from {__name__} import run_child
    run_child(*sys.argv[1:3])
"""
_free_cores = threading.Semaphore(cores())
_compiled: set[str] = set()


class Part:
    """Kernels that compile together, and a function that calls each once."""

    def __init__(self, warm_up: Callable[[], None], *kernels: Any) -> None:
        self.warm_up, self.kernels = warm_up, kernels
        self._lock = threading.Lock()
        self._was_tried = False
        self.is_ready = False

    def is_compiled(self) -> bool:
        return self.is_ready or all(map(decorators.is_cached, self.kernels))

    def compile_apart(self) -> None:
        """Compiles the part in another process. Where this cannot be done, `warm_up` compiles in this process."""
        with self._lock:
            is_python = "python" in Path(sys.executable or "").name.lower()
            if self._was_tried or self.is_compiled() or not (is_python and decorators.can_cache(self.kernels[0])):
                return
            self._was_tried = True
            command = [sys.executable, "-P", "-c", _CHILD, self.warm_up.__module__, self.warm_up.__name__, *sys.path]
            with _free_cores, suppress(OSError), output_of(command, Path(), lambda: False) as lines:
                for line in lines:
                    _compiled.add(line.strip())


def load(parts: Sequence[Part]) -> None:
    """Give the slowest first. Safe to call from several threads."""
    waiting = [part for part in parts if not part.is_ready]
    threads = [threading.Thread(target=part.compile_apart, daemon=True) for part in waiting]
    for thread in threads:
        thread.start()
    for thread in threads:
        # On Windows a wait with no end does not hear Ctrl+C.
        while thread.is_alive():
            thread.join(0.2)
    for part in waiting:
        if not part.is_ready:
            part.warm_up()
            part.is_ready = True


def progress(parts: Sequence[Part]) -> float:
    """Returns the share of their functions that other processes have compiled so far."""
    packages = tuple({kernel.__module__.rpartition(".")[0] for part in parts for kernel in part.kernels})
    names = [name for name in decorators.NAMES if name.startswith(packages)]
    return sum(name in _compiled for name in names) / len(names)


def run_child(module: str, warm_up: str) -> None:
    """Prints each function's name once it is compiled."""
    # The process is short-lived, and collecting would take a tenth of its time.
    gc.disable()
    event.register("numba:compile", _Reporter())
    getattr(importlib.import_module(module), warm_up)()
    gc.freeze()


class _Reporter(event.Listener):
    def on_start(self, started: Any) -> None:
        pass

    def on_end(self, ended: Any) -> None:
        print(decorators.name_of(ended.data["dispatcher"].py_func), flush=True)
