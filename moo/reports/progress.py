"""Progress bars, on standard error."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

import rich.progress
from rich.console import Console

from moo.reports.terminal import counted, duration, tell
from moo.search.control import Progress

_QUIET = 10.0  # Seconds that may pass without a word.


class _Bars(Progress):
    """A bar for each stage, from its first step."""

    def __init__(self) -> None:
        self.bars = rich.progress.Progress(
            rich.progress.TextColumn("{task.description:<12}"),
            rich.progress.BarColumn(bar_width=28),
            rich.progress.MofNCompleteColumn(),
            rich.progress.TextColumn("{task.fields[found]}"),
            console=Console(stderr=True, soft_wrap=False),
            redirect_stdout=False,
        )
        self._tasks: dict[str, rich.progress.TaskID] = {}
        self._began: dict[str, tuple[float, int]] = {}
        self._told = 0.0

    def step(self, stage: str, done: int, total: int | None, plans: int) -> None:
        found = counted(plans, "plan")
        if not self._tasks:
            tell("Searching. Ctrl-C stops, and keeps the front found so far.")
        if self.heading:  # One bar for each of several searches.
            self._update(self.heading, done, total, f"{found}, {stage}")
        else:
            self._update(stage, done, total, found)

    def expect(self, stage: str, tasks: int, seconds: float) -> None:
        if seconds > _QUIET:
            tell(
                f"The {tasks:,} {stage} will take roughly {duration(seconds)}. Ctrl-C stops, and "
                "repeating the command goes on from those that are finished."
            )

    def count(self, stage: str, done: int, total: int) -> None:
        """Where no bar can be redrawn, as in a log, long work says how far it is now and then."""
        now = time.monotonic()
        since, first = self._began.setdefault(stage, (now, done))
        left = ""
        if first < done < total:
            left = f"about {duration((now - since) * (total - done) / (done - first))} left"
        self._update(stage, done, total, left)
        if left and not self.bars.console.is_terminal and now > max(since, self._told) + _QUIET:
            self._told = now
            tell(f"{done:,} of {total:,} {stage}; {left}.")

    def _update(self, name: str, done: int, total: int | None, found: str) -> None:
        if name not in self._tasks:
            self.close_stages()
            self._tasks[name] = self.bars.add_task(name, total=total, found=found)
            self.bars.start()
        self.bars.update(self._tasks[name], completed=done, found=found)
        self.bars.tasks[self._tasks[name]].total = total  # `update` cannot make it unknown.

    def tell(self, text: str) -> None:
        tell(text)

    def close_stages(self) -> None:
        """A stage of unknown length is as long as it turned out to be."""
        for task in self.bars.tasks:
            if task.total is None:
                self.bars.update(task.id, total=task.completed)


@contextmanager
def progress_bar() -> Iterator[Progress]:
    progress = _Bars()
    try:
        yield progress
    finally:
        if progress.bars.tasks:
            progress.close_stages()
            progress.bars.stop()
