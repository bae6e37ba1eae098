"""What runs on a Dask worker."""

import pickle
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

import locket
from platformdirs import user_cache_dir

from moo.tasks.workers import Job, edition
from problems.domain.errors import InputError

_opening = threading.Lock()


def other_version(who: str, theirs: str, ours: str) -> InputError:
    return InputError(
        f"{who} has {theirs}, and this machine has {ours}. Their figures could differ. Install the "
        "same there, and start it again."
    )


def keep(payload: bytes) -> bytes:
    """As a task's result, Dask makes it again if the workers that hold it are lost."""
    return payload


def perform(wanted: str, payload: bytes, items: bytes) -> list[Any]:
    """Each thread takes one core. The worker may have joined since all were checked."""
    if edition() != wanted:
        raise other_version("A worker", f"moo {edition()}", f"moo {wanted}")
    from problems.compiled.threads import on_one_core

    with on_one_core():
        with _opening:
            job = _opened(payload)
        own: Sequence[Any] = pickle.loads(items)
        return [*map(job, own)]


@lru_cache(maxsize=2)
def _opened(payload: bytes) -> Job:
    job: Job = pickle.loads(payload)
    with _machines_turn():
        job.prepare()
    return job


@contextmanager
def _machines_turn() -> Iterator[None]:
    """One process compiles, and the others on its machine then load what it saved."""
    import numba

    folder = Path(numba.config.CACHE_DIR or user_cache_dir("moo-transit"))
    with ExitStack() as held:
        with suppress(OSError):  # With no cache to share, each has to compile anyway.
            folder.mkdir(parents=True, exist_ok=True)
            held.enter_context(locket.lock_file(str(folder / "compiling.lock")))
        yield
