"""A search's progress bar, on standard error."""

from collections.abc import Iterator
from contextlib import contextmanager

import rich.progress
from rich.console import Console

from moo.reports.terminal import counted, tell
from moo.search.control import Progress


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

    def step(self, stage: str, done: int, total: int | None, plans: int) -> None:
        found = counted(plans, "plan")
        if not self._tasks:
            tell("Searching. Ctrl-C stops, and keeps the front found so far.")
        if stage not in self._tasks:
            self.close_stages()
            self._tasks[stage] = self.bars.add_task(stage, total=total, found=found)
            self.bars.start()
        self.bars.update(self._tasks[stage], completed=done, found=found)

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
