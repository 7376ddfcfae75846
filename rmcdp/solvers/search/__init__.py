"""The default solver. Importing this package is cheap; its functions bring in Numba.

Each takes the day or problem that is to be solved, and covers only the kernels that it needs; with none, all.
"""

import threading
from collections.abc import Sequence
from typing import TYPE_CHECKING

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import derive
from rmcdp.model.features import FULL_DAY_FEATURES, YARD_FEATURES, Scope
from rmcdp.model.problem import Problem
from rmcdp.solvers.jit.availability import numba_loads

if TYPE_CHECKING:
    from rmcdp.solvers.jit.compiling import Part

SCOPE = Scope(supports=YARD_FEATURES | FULL_DAY_FEATURES)

# Two threads that import the kernels at once can find them half made.
_importing = threading.Lock()


def load(day: Day | Problem | None = None) -> None:
    """Compile the kernels, or read them from the cache. Safe to call from several threads."""
    if not (parts := _parts(day)):
        return
    from rmcdp.solvers.jit import compiling

    compiling.load(parts)


def is_ready(day: Day | Problem | None = None) -> bool:
    """Whether `load` would return at once."""
    return all(part.is_ready for part in _parts(day))


def is_compiled(day: Day | Problem | None = None) -> bool:
    """Whether `load` would only have to read the cache."""
    return all(part.is_compiled() for part in _parts(day))


def progress(day: Day | Problem | None = None) -> float:
    """Returns how far compiling has come, from 0 to 1."""
    if not (parts := _parts(day)):
        return 1
    from rmcdp.solvers.jit import compiling

    return compiling.progress(parts)


def _parts(day: Day | Problem | None) -> "Sequence[Part]":
    if not numba_loads():
        return ()
    with _importing:
        from rmcdp.solvers.search.warm_up import EVERY_PART, parts_for
    if day is None or all(part.is_ready for part in EVERY_PART):
        return EVERY_PART
    return parts_for(derive(day) if isinstance(day, Day) else day)
