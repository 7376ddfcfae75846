"""The decorators for compiled functions."""

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any, TypeVar

import numba
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

from rmcdp.solvers.jit.cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])

NAMES: list[str] = []
"""Of every kernel and helper imported so far."""


def kernel(function: Function) -> Function:
    """Called from Python."""
    NAMES.append(name_of(function))
    dispatcher = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True)(function)
    dispatcher._cache = KernelCache(function)
    return dispatcher


def helper(function: Function) -> Function:
    """Called from kernels only. It may not allocate: without reference counting, passing arrays costs nothing."""
    NAMES.append(name_of(function))
    dispatcher = numba.njit(
        error_model="numpy", no_cpython_wrapper=True, no_cfunc_wrapper=True, _nrt=False, pipeline_class=_HelperCompiler
    )(function)
    # Numba would compile it again for each constant that it is called with.
    template = dispatcher.get_call_template
    dispatcher.get_call_template = lambda args, keywords: template(tuple(map(numba.types.unliteral, args)), keywords)
    return dispatcher


def is_cached(compiled: Any) -> bool:
    """Whether a kernel's first call would only have to read its file."""
    return compiled._cache.is_filled()


def can_cache(compiled: Any) -> bool:
    return compiled._cache.can_write()


def name_of(function: Callable[..., Any]) -> str:
    return f"{function.__module__}.{function.__name__}"


class _LinkedOnly(JITCodeLibrary):
    """A helper's code, left for the kernel that calls it to optimise and turn into machine code.

    Numba would do both for each helper, and again for each caller above it.
    """

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        return 0

    @property
    def codegen(self) -> Any:
        """With no machine code, there is nowhere to store the function's environment."""
        return SimpleNamespace(set_env=lambda name, environment: None)


class _HelperCompiler(Compiler):
    def compile_extra(self, function: Callable[..., Any]) -> Any:
        self.state.library = _LinkedOnly(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)
