"""A Dask scheduler and one-core workers on loopback, started as docs/cluster.md says."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from distributed import Client

ROOT = Path(__file__).resolve().parent.parent
LOOPBACK = ("--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0")


@dataclass(frozen=True)
class Started:
    """`add_worker` takes the folder from which that worker imports moo."""

    client: Client
    address: str
    scheduler: "subprocess.Popen[bytes]"
    add_worker: Callable[..., "subprocess.Popen[bytes]"]


@contextmanager
def cluster() -> Iterator[Started]:
    """It has no workers yet. They work in an empty folder, and none that dies is started again."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))

        def start(*words: str, source: Path = ROOT) -> "subprocess.Popen[bytes]":
            process = subprocess.Popen(
                [sys.executable, "-m", "dask", *words, *LOOPBACK],
                cwd=folder,
                env=os.environ | {"PYTHONPATH": str(source)},
                stderr=subprocess.DEVNULL,
            )
            stack.callback(process.wait)
            stack.callback(process.kill)
            return process

        def add_worker(source: Path = ROOT) -> "subprocess.Popen[bytes]":
            count = len(client.nthreads())
            worker = start("worker", address, "--nthreads", "1", "--no-nanny", source=source)
            client.wait_for_workers(count + 1, timeout=120)
            return worker

        file = folder / "scheduler.json"
        scheduler = start("scheduler", "--port", "0", "--scheduler-file", str(file))
        while not file.exists():
            if scheduler.poll() is not None:
                raise SystemExit("The Dask scheduler did not start.")
            time.sleep(0.05)
        client = Client(scheduler_file=str(file), set_as_default=False, timeout=30)
        stack.callback(client.close, timeout=5)
        address = client.scheduler.address
        yield Started(client, address, scheduler, add_worker)


class Idle:
    """A job whose tasks do nothing."""

    def prepare(self) -> None:
        pass

    def __call__(self, item: int) -> int:
        return item
