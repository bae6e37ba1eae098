"""A study's stages: each is a list of tasks, whose results are kept as they arrive."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from moo.studies.journal import Journal
from moo.tasks.workers import Job, TaskProgress, Workers


class Stages:
    """`home` is where their journals are kept, if anywhere."""

    def __init__(self, workers: Workers, home: Path | None, progress: TaskProgress) -> None:
        self._workers, self._home, self._progress = workers, home, progress
        self._journals: list[Journal] = []

    def do(
        self,
        stage: str,
        job: Job,
        asked: Any,
        items: Sequence[Any],
        seconds_each: float,
        most_a_task: int = 1,
    ) -> list[Any]:
        """The results in the items' order. `asked` states all else that they depend on."""
        workers, progress = self._workers, self._progress
        self._journals.append(journal := Journal(self._home, [stage, asked, *items]))
        done = journal.finished()
        if done:
            progress.tell(f"Going on from {len(done):,} of {len(items):,} {stage}.")
        if left := [place for place in range(len(items)) if place not in done]:
            progress.expect(stage, len(left), seconds_each * -(-len(left) // workers.slots))
            if not workers.remote:
                job.prepare()
            progress.count(stage, len(done), len(items))
        for at, result in workers.results(job, [items[place] for place in left], most_a_task):
            journal.add(left[at], result)
            done[left[at]] = result
            progress.count(stage, len(done), len(items))
        return [done[place] for place in range(len(items))]

    def forget(self) -> None:
        """Once the study is saved."""
        for journal in self._journals:
            journal.discard()
