"""How kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar

import numba
from numba.core import event, types

from problems.compiled.cache import cache_for
from problems.compiled.events import COMPILING, announce

Function = TypeVar("Function", bound=Callable[..., Any])

# No fastmath: a figure must not depend on where its code was inlined. Without reference counts
# (_nrt) a kernel cannot allocate, and its calls cost nothing.
_OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def _cached(function: Function, **options: bool) -> Function:
    compiled = numba.njit(**_OPTIONS, **options)(function)
    compiled._cache = cache_for(function)  # noqa: SLF001 - numba has no public way to choose one.
    return compiled


def _for_any_constant(compiled: Any) -> Any:
    """numba would compile the function again for each constant that a caller passes."""
    template = compiled.get_call_template
    compiled.get_call_template = lambda args, kws: template((*map(types.unliteral, args),), kws)
    return compiled


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep the result on disk."""
    return _cached(function, nogil=True)


def inner(function: Function) -> Function:
    """Compile a function that only kernels call, into each of them."""
    return _for_any_constant(numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """An `inner` function that is always copied into its callers, where its loops may unroll."""
    options = {"no_cpython_wrapper": True, "forceinline": True, **_OPTIONS}
    return _for_any_constant(numba.njit(**options)(function))


def step(function: Function) -> Function:
    """Compile, on its own, a function that kernels call by its address; see `steps.py`."""
    return _for_any_constant(_cached(function, no_cpython_wrapper=True))


class _Announcer(event.Listener):
    def on_start(self, _: Any) -> None:
        announce(COMPILING)

    def on_end(self, _: Any) -> None:
        pass


event.register("numba:compile", _Announcer())
