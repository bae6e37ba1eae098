"""How the objects of a search are pickled and copied, as pymoo's checkpoints and history do."""

import threading
from functools import cached_property
from typing import Any, Self

from problems.compiled.typed import Handle


class HoldsRecord:
    """Its cached `record` is large and holds addresses in this process, so it is not pickled.

    A deep copy shares everything, since kernels only read it.
    """

    record: Any

    @cached_property
    def handle(self) -> Any:
        """The record, for kernels."""
        return Handle(self.record)

    def __getstate__(self) -> dict[str, Any]:
        return {
            name: value for name, value in vars(self).items() if name not in ("record", "handle")
        }

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        twin = object.__new__(type(self))
        vars(twin).update(vars(self))
        return twin


class HoldsLock:
    """A copy gets a lock of its own."""

    def __init__(self) -> None:
        self._lock = threading.Lock()

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_lock"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _lock=threading.Lock())
