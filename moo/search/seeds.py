"""Independent searches from several seeds, here or on a cluster."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from moo.runs.run import RunData, Search
from moo.search import compile_for, search
from moo.search.control import Progress
from moo.signals import Interruption
from moo.tasks import workers_at
from moo.tasks.workers import Workers
from problems.domain.corridor import Corridor
from problems.domain.errors import InputError, NoPlanError
from problems.domain.settings import checked_number

MOST_SEEDS = 1000


@dataclass(frozen=True)
class _Searches:
    corridor: Corridor
    asked: Search
    force: bool
    earlier: Sequence[Any]
    progress: Progress | None

    def prepare(self) -> None:
        compile_for(self.corridor, self.asked)

    def __call__(self, seed: int) -> RunData | NoPlanError:
        if self.progress:
            self.progress.heading = f"seed {seed}"
        asked = replace(self.asked, seed=seed)
        try:
            return search(self.corridor, asked, self.force, self.progress, earlier=self.earlier)
        except NoPlanError as error:  # Another seed may find one.
            return error


def search_seeds(
    corridor: Corridor,
    asked: Search,
    seeds: int,
    scheduler: Any,
    force: bool = False,
    progress: Progress | None = None,
    started: float | None = None,
    earlier: Sequence[Any] = (),
) -> RunData:
    """From `asked.seed` and the seeds after it. They share any time limit."""
    if (seeds := checked_number("seeds", seeds, whole=True)) > MOST_SEEDS:
        raise InputError(f"seeds must be at most {MOST_SEEDS:,}, not {seeds:,}.")
    if seeds > 1 and asked.method == "exact":
        raise InputError("--method exact gives the same front from any seed. Drop --seeds.")
    if seeds == 1 and scheduler is None:
        return search(corridor, asked, force, progress, started, earlier)
    from moo.search.merging import merged  # Which loads all that a day needs.

    started, progress = time.monotonic() if started is None else started, progress or Progress()
    with workers_at(scheduler) as workers:
        job = _Searches(corridor, asked, force, earlier, None if workers.remote else progress)
        if not workers.remote:
            job.prepare()
        if asked.time_limit is not None:
            left = max(asked.time_limit - (time.monotonic() - started), asked.time_limit / 10)
            job = replace(job, asked=replace(asked, time_limit=left / -(-seeds // workers.slots)))
        found = _results(workers, job, range(asked.seed, asked.seed + seeds), progress)
    if not found:
        raise KeyboardInterrupt
    runs = {seed: run if isinstance(run, RunData) else None for seed, run in sorted(found.items())}
    if not any(runs.values()):
        raise NoPlanError(str(found[min(found)]))
    run = merged(runs, asked.weights) if seeds > 1 else runs[asked.seed]
    assert run is not None
    stopped_by = "interrupt" if len(found) < seeds else run.outcome.stopped_by
    seconds = round(time.monotonic() - started, 3)
    outcome = replace(run.outcome, seconds=seconds, stopped_by=stopped_by)
    return replace(run, search=asked, outcome=outcome)


def _results(
    workers: Workers, job: _Searches, seeds: range, progress: Progress
) -> dict[int, RunData | NoPlanError]:
    """By seed. An interruption keeps those that are finished, and one under way in this process."""
    found, interruption = dict[int, RunData | NoPlanError](), Interruption()
    count = progress.count if workers.remote else Progress().count  # Or each has a bar of its own.
    count("seeds", 0, len(seeds))
    with interruption.catching():
        try:
            for place, result in workers.results(job, seeds, stop=lambda: interruption.asked):
                found[seeds[place]] = result
                count("seeds", len(found), len(seeds))
        except InputError as error:  # The cluster has failed, and what it sent is still good.
            if not any(isinstance(each, RunData) for each in found.values()):
                raise
            progress.tell(f"{error} The {len(found):,} seeds that were finished are merged.")
    return found
