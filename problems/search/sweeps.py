"""Offering the archive all the good services of a line set, so that one plan fills in a family."""

from hashlib import blake2b

import numpy as np

from problems.compiled.plans import blank_plans, join
from problems.compiled.records import CaseRecord, Plans, Workspace
from problems.search.archive import Archive


def sweep(archive: Archive, plans: Plans, budget: int) -> None:
    """Archive the services of the plans' line sets, within a budget of work for each."""
    case, stairs, results = archive.case, archive.stairs, [blank_plans(0)] * len(plans)

    def job(record: CaseRecord, space: Workspace, rows: slice) -> None:
        results[rows.start] = case.allocator.sweep(record, space, plans[rows.start], stairs, budget)

    case.run(job, len(plans), 1)
    archive.add(join(results))


class NewSetSweeps:
    """Sweeps each line set once, when a plan of it is first seen near the front."""

    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._swept: set[bytes] = set()  # Digests, which keep a pickled problem small.

    def offer(self, plans: Plans) -> None:
        """The nearest go first, for as long as the work allowed for one offer lasts."""
        case, budget = self._archive.case, self._archive.case.params.new_set_work
        margins, keys = self._archive.margins(plans), case.keys(plans)
        near = np.argsort(margins, kind="stable")[: (margins < case.params.new_set_margin).sum()]
        rows: dict[bytes, int] = {}
        for row in near.tolist():
            if (digest := blake2b(keys[row], digest_size=8).digest()) not in self._swept:
                rows.setdefault(digest, row)
        fewest, most = case.params.new_set_batches
        waiting, deadline, size = list(rows.items()), case.work + budget, fewest
        while waiting and (before := case.work) < deadline:
            batch, waiting = dict(waiting[:size]), waiting[size:]
            self._swept.update(batch)
            sweep(self._archive, plans.take(list(batch.values())), budget)
            affordable = len(batch) * (deadline - case.work) // (case.work - before)
            size = min(most, max(fewest, affordable))
