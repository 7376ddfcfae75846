"""The default solver. Importing this package is cheap; `load` brings in Numba and the compiled kernels."""

import threading

from rmcdp.solvers.job import Solver

_loading = threading.Lock()
_ready = threading.Event()


def load() -> Solver:
    """Compile the kernels, or read them from the cache. Safe to call from several threads."""
    with _loading:
        from rmcdp.solvers.search.run import solve_search
        from rmcdp.solvers.single_bay.warm_up import warm_up

        if not _ready.is_set():
            warm_up()
            _ready.set()
    return solve_search


def is_ready() -> bool:
    """Whether `load` would return at once."""
    return _ready.is_set()


def is_compiled() -> bool:
    """Whether `load` would only have to read the cache."""
    from rmcdp.solvers.single_bay.warm_up import is_cached

    return is_ready() or is_cached()
