"""Tasks on `dask.distributed`. All that they need travels with them, so no disk is shared."""

import asyncio
import logging
import pickle
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager, suppress
from queue import Empty, SimpleQueue
from typing import Any

from distributed import Client, KilledWorker

from moo.tasks.remote import keep, other_version, perform
from moo.tasks.workers import Job, Workers, edition
from problems.domain.errors import InputError

CONNECTING = 5.0  # Seconds for a scheduler to answer,
FIRST_WORKER = 10.0  # for a worker to join it at the start,
NEXT_WORKER = 60.0  # for one to come back once all are lost,
SILENCE = 30.0  # and for any answer after the first.
_TASKS_A_SLOT = 10
_POLL = 0.25


def _within(seconds: float, call: Callable[[], Any]) -> Any:
    """Raises TimeoutError. Dask would wait for ever on a port that is open and says nothing."""
    answer = Future[Any]()

    def ask() -> None:
        try:
            answer.set_result(call())
        except BaseException as error:
            answer.set_exception(error)

    threading.Thread(target=ask, daemon=True).start()
    return answer.result(seconds)


def _is_news(record: logging.LogRecord) -> bool:
    """Closing a client whose scheduler is lost logs a long traceback, after our own message."""
    return not (record.exc_info and record.exc_info[0] is asyncio.CancelledError)


@contextmanager
def connected(scheduler: Any) -> Iterator["Cluster"]:
    """A caller's own client is left open."""
    if isinstance(scheduler, Client):
        yield Cluster(scheduler)
        return
    if not isinstance(scheduler, str) or not scheduler.strip():
        raise InputError(
            "The scheduler is an address such as tcp://127.0.0.1:8786 or, in Python, a "
            f"distributed.Client, not {scheduler!r}."
        )
    address = scheduler.strip()
    logging.getLogger("distributed.client").addFilter(_is_news)
    try:
        client = _within(
            CONNECTING + 1, lambda: Client(address, timeout=CONNECTING, set_as_default=False)
        )
    except Exception as error:  # Dask raises many kinds, by the address and by what answers there.
        silent = f"Nothing answered as one within {CONNECTING:g} s"
        cause = str(error) if type(error) is ValueError else silent
        raise InputError(
            f"Cannot reach a Dask scheduler at {scheduler}. {cause.rstrip('.')}. Check the "
            "address, start one as docs/cluster.md shows, or leave --scheduler out."
        ) from None
    try:
        yield Cluster(client)
    finally:
        with suppress(OSError):
            _within(CONNECTING, client.close)


class Cluster(Workers):
    remote = True

    def __init__(self, client: Client) -> None:
        if client.scheduler is None or client.asynchronous:
            raise InputError("The Dask client must be open, and not asynchronous.")
        self._client, self._address = client, client.scheduler.address
        with self._explaining():
            since = time.monotonic()
            while not (threads := _within(SILENCE, client.nthreads)):
                self._wait_for_a_worker(since, FIRST_WORKER)
                time.sleep(_POLL)
            self.slots = sum(threads.values())
            try:
                _within(SILENCE, self._check_versions)
            except TimeoutError:
                raise InputError(
                    f"A worker of the scheduler at {self._address} has not answered in "
                    f"{SILENCE:g} s. Stop it or start it again, and repeat the command."
                ) from None

    def _wait_for_a_worker(self, since: float, seconds: float) -> None:
        if time.monotonic() - since > seconds:
            raise InputError(
                f"The scheduler at {self._address} has had no worker for {seconds:g} s. Start one "
                "as docs/cluster.md shows, and repeat the command."
            )

    def _check_versions(self) -> None:
        """The scheduler opens tasks too, so it needs moo as its workers do."""
        client, found = self._client, dict[str, Any]()
        try:
            found["The scheduler"] = client.run_on_scheduler(edition)
        except (ImportError, AttributeError) as error:
            found["The scheduler"] = error
        for address, theirs in client.run(edition, on_error="return").items():
            if not isinstance(theirs, OSError):  # Which is a worker that has just been lost.
                found[f"The worker at {address}"] = theirs
        for who, theirs in found.items():
            if theirs != edition():
                has = f"moo {theirs}" if isinstance(theirs, str) else "no moo, or an older version"
                raise other_version(who, has, f"moo {edition()}")

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            yield
        except KilledWorker:
            raise InputError(
                "One task has ended every worker that tried it. They may be short of memory: see "
                "their logs, and repeat the command."
            ) from None
        except (OSError, CancelledError):
            raise self._lost() from None

    def _lost(self) -> InputError:
        return InputError(
            f"The scheduler at {self._address} was lost. Start it again, and repeat the command."
        )

    def results(
        self,
        job: Job,
        items: Sequence[Any],
        most_a_task: int = 1,
        stop: Callable[[], bool] = lambda: False,
    ) -> Iterator[tuple[int, Any]]:
        if not items:
            return
        size = max(1, min(most_a_task, len(items) // (_TASKS_A_SLOT * self.slots)))
        client, finished, firsts = self._client, SimpleQueue[Any](), dict[Any, int]()
        try:
            with self._explaining():
                # As bytes, which nothing opens before it has checked its version.
                shared = client.submit(keep, pickle.dumps(job), pure=False)
                for first in range(0, len(items), size):
                    own = pickle.dumps(items[first : first + size])
                    future = client.submit(perform, edition(), shared, own, pure=False)
                    firsts[future] = first
                    future.add_done_callback(finished.put)
            while firsts and (future := self._next(finished, stop)):
                with self._explaining():
                    found = _within(10 * SILENCE, future.result)
                yield from enumerate(found, firsts.pop(future))
                future.release()
        finally:
            if firsts and client.status == "running":
                with suppress(OSError):
                    _within(CONNECTING, lambda: client.cancel([*firsts]))

    def _next(self, finished: "SimpleQueue[Any]", stop: Callable[[], bool]) -> Any:
        """The next task to finish, or None on being asked to stop."""
        since = time.monotonic()
        while not stop():
            with suppress(Empty):
                return finished.get(timeout=_POLL)
            if self._client.status != "running":
                raise self._lost()
            with self._explaining():
                if _within(SILENCE, self._client.nthreads):
                    since = time.monotonic()
            self._wait_for_a_worker(since, NEXT_WORKER)
        return None
