"""How kernels are compiled."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any, TypeVar

import numba
from numba.core import event, types

from problems.compiled.cache import UNSAVED, cache_for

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


def on_compile(tell: Callable[[], None]) -> AbstractContextManager[None]:
    """Call `tell` once, if and when a kernel has to be compiled."""
    return _on_first("numba:compile", lambda _: tell())


def on_unsaved(tell: Callable[[str], None]) -> AbstractContextManager[None]:
    """Call `tell` once, with the folder and the reason, if a kernel cannot be kept on disk."""
    return _on_first(UNSAVED, tell)


def _on_first(kind: str, tell: Callable[[Any], None]) -> AbstractContextManager[None]:
    pending = [tell]

    class Listener(event.Listener):
        def on_start(self, happening: Any) -> None:
            if pending:
                pending.pop()(happening.data)

        def on_end(self, _: Any) -> None:
            pass

    return event.install_listener(kind, Listener())
