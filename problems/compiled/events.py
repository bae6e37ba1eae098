"""News of compiling, which can be listened for without loading numba."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager

COMPILING, UNSAVED = "compiling", "unsaved"
_waiting: dict[str, dict[object, Callable[[str], None]]] = {COMPILING: {}, UNSAVED: {}}


def on_compile(tell: Callable[[], None]) -> AbstractContextManager[None]:
    """Call `tell` once, if and when a kernel has to be compiled."""
    return _on_first(COMPILING, lambda _: tell())


def on_unsaved(tell: Callable[[str], None]) -> AbstractContextManager[None]:
    """Call `tell` once, with the folder and the reason, if a kernel cannot be kept on disk."""
    return _on_first(UNSAVED, tell)


def announce(kind: str, detail: str = "") -> None:
    for key in list(_waiting[kind]):
        if tell := _waiting[kind].pop(key, None):
            tell(detail)


@contextmanager
def _on_first(kind: str, tell: Callable[[str], None]) -> Iterator[None]:
    key = object()
    _waiting[kind][key] = tell
    try:
        yield
    finally:
        _waiting[kind].pop(key, None)
