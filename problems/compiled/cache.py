"""Compiled kernels on disk. A damaged file or a full disk costs a compilation, and nothing more."""

import hashlib
import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, BinaryIO

import numba
from numba.core import caching
from numba.core.runtime import rtsys
from platformdirs import user_cache_dir

from problems.compiled.events import UNSAVED, announce

_WITH_KERNELS = [
    Path(__file__).parent.with_name(name)
    for name in ("domain", "compiled", "models", "allocation", "search", "day")
]
_SEAL_BYTES = hashlib.sha256().digest_size


def cache_for(function: Callable[..., Any]) -> Any:
    """Where numba is to keep a function's compiled forms."""
    # Elsewhere, the edition would not follow changes to what the function calls. And two closures
    # of one function, cached by two processes, could share a symbol's name.
    if Path(function.__code__.co_filename).parent not in _WITH_KERNELS or function.__closure__:
        return caching.NullCache()
    usual = numba.config.CACHE_DIR
    folder = Path(usual or user_cache_dir("moo-transit"))
    numba.config.CACHE_DIR = str(folder / _edition())
    try:
        return _Cache(function)
    except RuntimeError:  # Neither that folder nor numba's own can be written to.
        return _NoFolder(folder)
    finally:
        numba.config.CACHE_DIR = usual


@cache
def _edition() -> str:
    """A name for this very source, with or without checks on bounds.

    numba watches only a function's own file, so after a change to a function that it calls, a
    shared cache would go on giving the old figures.
    """
    sources = sorted(path for package in _WITH_KERNELS for path in package.rglob("*.py"))
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()
    return digest[:16] + ("-checked" if numba.config.BOUNDSCHECK else "")


class _Cache(caching.FunctionCache):
    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file = _SealedFiles(self.cache_path, self._impl.filename_base, _edition())

    def load_overload(self, signature: Any, context: Any) -> Any:
        """numba would first import all that it can compile, and scipy. Loading needs none of it."""
        rtsys.initialize(context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(signature, context)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        try:
            super().save_overload(signature, compiled)
        except OSError as error:
            announce(UNSAVED, f"{self.cache_path}: {error.strerror or error}")


class _NoFolder(caching.NullCache):
    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def save_overload(self, signature: Any, compiled: Any) -> None:
        announce(UNSAVED, f"{self._folder}: It cannot be written to")


class _SealedFiles(caching.IndexDataCacheFile):
    """numba's index and data files, each ending in its digest. One that does not counts as absent.

    Catching errors would not do: garbled machine code loads, and then crashes or miscalculates.
    """

    def save(self, key: Any, data: Any) -> None:
        super().save(key, (self._label(key), data))

    def load(self, key: Any) -> Any:
        label, data = super().load(key) or (None, None)
        return data if label == self._label(key) else None

    def _label(self, key: Any) -> Any:
        """The index is written first, so after a failure it may name another kernel's file."""
        return self._version, self._source_stamp, key

    def _load_index(self) -> Any:
        return super()._load_index() if _is_sealed(self._index_path) else {}

    def _load_data(self, name: str) -> Any:
        return super()._load_data(name) if _is_sealed(self._data_path(name)) else None

    @contextmanager
    def _open_for_write(self, path: str) -> Iterator[BinaryIO]:
        content = io.BytesIO()
        yield content
        with super()._open_for_write(path) as file:
            # pickle reads no further than its own end.
            file.write(content.getvalue() + hashlib.sha256(content.getvalue()).digest())


def _is_sealed(path: str) -> bool:
    try:
        content = Path(path).read_bytes()
    except OSError:
        return False
    return hashlib.sha256(content[:-_SEAL_BYTES]).digest() == content[-_SEAL_BYTES:]
