"""Where random walks start: on the front, and from the best plan of each turning pattern."""

import numpy as np

from moo.search.agenda import Agenda
from moo.search.packing import tight_plans
from moo.search.patterns import Patterns
from problems.compiled.plans import join, reseed
from problems.compiled.records import TOWARDS_FRONT, Plans
from problems.search.walk import walk


class Walks:
    def __init__(self, agenda: Agenda, rng: np.random.Generator) -> None:
        self._agenda, self._rng = agenda, rng
        self._archive, self._case = agenda.archive, agenda.archive.case
        self._patterns = Patterns(agenda.archive, rng, by_service=False)

    def round(self) -> None:
        case, rng, count = self._case, self._rng, self._case.params.walks
        if case.max_lines == 1 or not count or not self._archive.size:
            return
        tight = tight_plans(self._archive, rng)
        self._patterns.breed(tight)
        plans = join([tight[: min(count, len(set(case.keys(tight))))], self._due()])
        # A vehicle more or fewer, on a line that skips some station, leads to the next pattern.
        more = rng.choice([-1, 0, 0, 1], len(plans)).clip(max=case.fleet - plans["total"])
        skipping = case.skipping(plans)
        lines = (rng.random(skipping.shape) * skipping).argmax(axis=1)
        case.allocator.add_vehicles(plans, lines, more * case.allocator.can_spare(plans, lines))
        plans["leaning"] = TOWARDS_FRONT
        budget = round(case.params.walk_share * case.climb_work)
        walk(case, reseed(plans, rng), budget, self._archive.stairs)
        self._agenda.offer(plans)
        self._patterns.keep(plans)

    def _due(self) -> Plans:
        """The patterns that are nearest the front and have had the fewest walks."""
        params, (margins, turns) = self._case.params, self._patterns.standings()
        rank = margins + params.revisit_penalty * turns
        count = min(params.walks, (rank < params.pattern_margin).sum())
        return self._patterns.take_turns(np.argsort(rank, kind="stable")[:count])
