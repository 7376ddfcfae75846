"""The decorators for compiled functions."""

from collections.abc import Callable
from typing import Any, TypeVar

import numba

from rmcdp.solvers.search.kernels.cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Called from Python."""
    dispatcher = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True)(function)
    dispatcher._cache = KernelCache(function)
    return dispatcher


def helper(function: Function) -> Function:
    """Called from kernels only. It may not allocate: without reference counting, passing arrays costs nothing."""
    return numba.njit(error_model="numpy", no_cpython_wrapper=True, no_cfunc_wrapper=True, _nrt=False)(function)


def is_cached(compiled: Any) -> bool:
    """Whether a kernel's first call would only have to read its file."""
    return compiled._cache.is_filled()
