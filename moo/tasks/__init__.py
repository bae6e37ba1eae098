"""Independent tasks, done in this process or on a Dask cluster."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from moo.tasks.workers import Workers
from problems.domain.errors import InputError


@contextmanager
def workers_at(scheduler: Any) -> Iterator[Workers]:
    """`scheduler` is an address or a `distributed.Client`. None means this process."""
    if scheduler is None:
        yield Workers()
        return
    try:
        from moo.tasks.cluster import connected
    except ImportError as error:
        raise InputError(
            f"A scheduler needs Dask, and {error.name} is not installed. Install moo with its "
            'extra cluster, as in: pip install ".[cluster]"'
        ) from None
    with connected(scheduler) as cluster:
        yield cluster
