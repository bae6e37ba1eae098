"""What a job is, and the workers that every user has: this process."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any, Protocol


class Job(Protocol):
    """What all of some tasks share. It must pickle, and a result must depend on its item alone."""

    def prepare(self) -> None:
        """Compile or load the kernels that the tasks need."""

    def __call__(self, item: Any, /) -> Any: ...


class TaskProgress:
    """Where tasks report. This one says nothing."""

    def expect(self, stage: str, tasks: int, seconds: float) -> None:
        pass

    def count(self, stage: str, done: int, total: int) -> None:
        pass

    def tell(self, text: str) -> None:
        pass


class Workers:
    """`slots` is how many tasks run at once."""

    slots, remote = 1, False

    def results(
        self,
        job: Job,
        items: Sequence[Any],
        most_a_task: int = 1,
        stop: Callable[[], bool] = lambda: False,
    ) -> Iterator[tuple[int, Any]]:
        """Each item's place and result, in the order in which they finish, until `stop` says so."""
        for place, item in enumerate(items):
            if place and stop():
                return
            yield place, job(item)


@cache
def edition() -> str:
    """The version, and a digest of the source, since a checkout changes within one version."""
    version, root, digest = "unknown", Path(__file__).parents[2], hashlib.sha256()
    with suppress(metadata.PackageNotFoundError):
        version = metadata.version("moo-transit")
    paths = (path for package in ("moo", "problems") for path in (root / package).rglob("*.py"))
    for path in sorted(paths, key=Path.as_posix):
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return f"{version} ({digest.hexdigest()[:8]})"
