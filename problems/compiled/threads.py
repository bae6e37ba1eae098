"""Spreading work over the cores, and the memory that each thread has to itself."""

import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from typing import TypeVar

import numba

CORES: int = numba.config.NUMBA_NUM_THREADS
Thing = TypeVar("Thing")

_own = threading.local()


def own(make: Callable[..., Thing], *arguments: object) -> Thing:
    """This thread's `make(*arguments)`: made on first use, and kept until the thread ends."""
    key, kept = (make, *arguments), vars(_own).setdefault("kept", {})
    if key not in kept:
        kept[key] = make(*arguments)
    return kept[key]


def cores() -> int:
    """Those over which this thread may spread its work."""
    return 1 if getattr(_own, "alone", False) else CORES


@contextmanager
def on_one_core() -> Iterator[None]:
    """For a thread that shares the machine with others like it."""
    before, _own.alone = getattr(_own, "alone", False), True
    try:
        yield
    finally:
        _own.alone = before


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """One pool for each process, since threads do not survive a fork."""
    return ThreadPoolExecutor(max(1, CORES - 1), thread_name_prefix=f"moo-{process}")


def spread(job: Callable[[slice], None], count: int, chunk: int) -> None:
    """Call `job(rows)` over `count` rows, each core taking the next chunk when free."""
    chunks = iter(range(0, count, chunk))

    def work() -> None:
        for first in chunks:
            job(slice(first, min(first + chunk, count)))

    busy = min(cores(), -(-count // chunk))
    others = [_pool(os.getpid()).submit(work) for _ in range(1, busy)]
    try:
        work()
    finally:
        list(chunks)  # After a failure, leave the other cores nothing more to start.
        for other in others:
            if not other.cancel():
                other.result()
