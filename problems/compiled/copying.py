"""How the objects of a search are pickled and copied, as pymoo's checkpoints and history do."""

import threading
from typing import Any, Self


class HoldsRecord:
    """Its cached `record` is large and holds addresses in this process, so it is not pickled.

    A deep copy shares everything, since kernels only read it.
    """

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "record"}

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
