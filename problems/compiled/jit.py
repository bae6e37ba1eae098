"""How kernels are compiled, and where the results are kept."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core import event, types
from platformdirs import user_cache_dir

Function = TypeVar("Function", bound=Callable[..., Any])

# No fastmath: a figure must not depend on where its code was inlined. Without reference counts
# (_nrt) a kernel cannot allocate, and its calls cost nothing.
_OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_WITH_KERNELS = [
    Path(__file__).parent.with_name(name)
    for name in ("domain", "compiled", "models", "allocation", "search")
]


@cache
def _cache_folder() -> str:
    """A folder for this very source, with or without checks on bounds.

    numba watches only a function's own file, so after a change to a function that it calls, a
    shared cache would go on giving the old figures.
    """
    sources = sorted(path for package in _WITH_KERNELS for path in package.glob("*.py"))
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()
    name = digest[:16] + ("-checked" if numba.config.BOUNDSCHECK else "")
    return str(Path(numba.config.CACHE_DIR or user_cache_dir("moo-transit")) / name)


def _cached(function: Function, **options: bool) -> Function:
    # Elsewhere, the folder's name would not follow changes to what the function calls. And two
    # closures of one function, cached by two processes, could share a symbol's name.
    ours = Path(function.__code__.co_filename).parent in _WITH_KERNELS and not function.__closure__
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, _cache_folder()
    try:
        return numba.njit(cache=ours, **_OPTIONS, **options)(function)
    except RuntimeError:  # No folder can be written to.
        return numba.njit(**_OPTIONS, **options)(function)
    finally:
        numba.config.CACHE_DIR = usual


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


def step(function: Function) -> Function:
    """Compile, on its own, a function that kernels call by its address; see `steps.py`."""
    return _for_any_constant(_cached(function, no_cpython_wrapper=True))


@contextmanager
def on_compile(tell: Callable[[], None]) -> Iterator[None]:
    """Call `tell` once, if and when a kernel has to be compiled."""
    pending = [tell]

    class Listener(event.Listener):
        def on_start(self, _: Any) -> None:
            if pending:
                pending.pop()()

        def on_end(self, _: Any) -> None:
            pass

    with event.install_listener("numba:compile", Listener()):
        yield
