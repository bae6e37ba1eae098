"""Packing the stops of each turning pattern in turn, and stepping to those a vehicle away.

`packing.py` follows the front's own line sets for as long as that gains. This is for a search whose
climbs are cheap enough to visit every pattern near the front.
"""

from collections.abc import Callable

import numpy as np

from moo.search.agenda import Agenda
from moo.search.packing import tight_plans
from moo.search.patterns import Patterns
from problems.compiled.plans import join, reseed
from problems.compiled.records import TOWARDS_FRONT, Plans
from problems.search import spoiling
from problems.search.climb import PACKING, Style, allocate, climb
from problems.search.squeeze import squeeze


class Ladders:
    def __init__(
        self, agenda: Agenda, rng: np.random.Generator, must_stop: Callable[[], bool]
    ) -> None:
        self._agenda, self._rng = agenda, rng
        self._archive, self._case = agenda.archive, agenda.archive.case
        self._patterns = Patterns(agenda.archive, rng, by_service=True)
        self._must_stop = must_stop
        self._reached: set[int] = set()

    def round(self) -> None:
        case, rng, patterns = self._case, self._rng, self._patterns
        if case.max_lines == 1 or not self._archive.size:
            return
        patterns.keep_tightened(tight := tight_plans(self._archive, rng))
        patterns.sow()
        patterns.breed(tight)
        patterns.recombine()
        plans = self._due()
        self._reached.update(patterns.hashes(plans).tolist())
        plans["leaning"] = rng.random(len(plans))
        self._pack(plans)
        self._loosen(join([plans]))
        packed, onward = [plans], plans
        for _ in range(case.params.most_rungs):  # On from those that are beyond the front.
            if not len(onward) or self._must_stop():
                break
            packed.append(steps := self._steps(onward))
            onward = steps.take(np.flatnonzero(self._pack(steps) < -case.params.least_gain))
        plans = join(packed)
        near = np.flatnonzero(self._archive.margins(plans) < case.params.far_shift_margin)
        plans = plans.take(near[: 0 if self._must_stop() else None])
        plans["leaning"] = TOWARDS_FRONT
        self._pack(plans)

    def _due(self) -> Plans:
        """More turns go to patterns near the front, and to those of few lines, which are cheap.

        After its first turn, a pattern's plan is ruined before it is packed.
        """
        params, (margins, turns) = self._case.params, self._patterns.standings()
        ahead = np.arange(params.most_turns_at_once)
        ranks = (margins + params.least_pattern_margin) * (self._patterns.line_counts - 1) ** 1.5
        ranks = ranks[:, None] * (1 + turns[:, None] + ahead) ** 2
        rows, later = np.divmod(
            np.argsort(ranks, None, kind="stable")[: params.ladders], len(ahead)
        )
        plans, again = reseed(self._patterns.take_turns(rows), self._rng), turns[rows] + later > 0
        ruined = plans.take(np.flatnonzero(again))
        spoiling.ruin(self._case, ruined, params.ladder_ruin * self._case.stations, self._rng)
        return join([plans.take(np.flatnonzero(~again)), ruined])

    def _pack(self, plans: Plans) -> np.ndarray:
        """Returns the margins that they reached."""
        case = self._case
        if not len(plans):
            return np.zeros(0)
        climb(case, reseed(plans, self._rng), case.climb_work, PACKING, self._archive.stairs)
        margins = self._archive.margins(plans)
        self._agenda.offer(plans)
        self._patterns.keep_tightened(plans)
        return margins

    def _loosen(self, plans: Plans) -> None:
        """A pattern that is poor at its least service may be the best with more."""
        case, rng = self._case, self._rng
        plans["total"] += ((case.fleet - plans["total"] + 1) * rng.random(len(plans)) ** 2).astype(
            int
        )
        plans["leaning"] = rng.random(len(plans))
        allocate(case, reseed(plans, rng))
        margins = self._archive.margins(plans)
        plans = plans.take(np.argsort(margins, kind="stable")[: case.params.loosened])
        climb(case, plans, case.climb_work, Style.HOLD_ENDS)
        self._agenda.offer(plans)

    def _steps(self, plans: Plans) -> Plans:
        """Each line that skips a station with a vehicle fewer and one more, where that is new."""
        case = self._case
        parents, lines = (rows.repeat(2) for rows in np.nonzero(case.skipping(plans)))
        steps, more = plans.take(parents), np.resize([-1, 1], len(parents))
        case.allocator.add_vehicles(steps, lines, more)
        firsts = {pattern: row for row, pattern in enumerate(self._patterns.hashes(steps).tolist())}
        rows = np.array([row for key, row in firsts.items() if key not in self._reached], int)
        self._reached.update(firsts)
        up, down = (
            rows[(more[rows] > 0) & (steps["total"][rows] <= case.fleet)],
            rows[more[rows] < 0],
        )
        fewer = reseed(plans.take(parents[down]), self._rng)
        squeeze(case, fewer, lines[down])
        return join([steps.take(up), fewer.take(np.flatnonzero(fewer["fitness"] < np.inf))])
